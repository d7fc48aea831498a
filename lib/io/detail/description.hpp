#pragma once

#include <meniscus/io/detail/text/json.hpp>
#include <meniscus/problem/detail/parameters.hpp>
#include <meniscus/solver/simulation.hpp>

// Describes a run in JSON, for summary.json and for the header of a checkpoint.

namespace meniscus::detail {

class CheckedProblem;

Json value_of(const Parameter& parameter, int dimension);
/// Adds the parameters of some tables to a description, up to those of the scope `widest`.
void add_parameters(Json& description, const ParameterTables& tables, int dimension,
                    Scope widest = Scope::rank);

/// Returns the version, the back end and the processor.
Json describe_build();
/// Returns the fluid and the scheme, with every default and with what follows from them.
Json describe(const Properties& properties);
/// Returns every resolved parameter. With `Scope::flow` it has only what a checkpoint compares.
Json describe(const CheckedProblem& checked, Execution execution, Scope widest = Scope::rank);
/// Returns each rank's build, its block, and what it sends. All ranks must call it.
Json describe_ranks(const Simulation& simulation);

}  // namespace meniscus::detail
