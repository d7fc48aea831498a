#pragma once

#include <meniscus/case/case.hpp>
#include <meniscus/case/detail/text/document.hpp>
#include <meniscus/problem/detail/parameters.hpp>

// A case with [units] is rewritten as its twin in lattice units, which the reader then takes like
// any other case. Every function throws an InputError with the file and the line.

namespace meniscus::detail {

/// Gives the case the fluid and the units that [units] asks for, and converts every other value of
/// the document. `tables` must point into `input`.
void convert_from_si(Entry& document, const ParameterTables& tables, Case& input, bool needs_fluid);

/// Refuses a key that takes seconds, in a case that has no [units].
void refuse_keys_of_si(const Entry& document, const ParameterTables& tables);

}  // namespace meniscus::detail
