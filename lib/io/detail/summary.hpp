#pragma once

#include <meniscus/solver/simulation.hpp>
#include <nlohmann/json.hpp>

// The parts of summary.json that every program shares.

namespace meniscus::detail {

class CheckedProblem;

using Json = nlohmann::ordered_json;

Json or_null(const std::optional<double>& value);

/// The version, the back end and the processor.
Json describe_build();
Json describe(const Coexistence& phases);
/// The fluid and the scheme, with every default filled in.
Json describe(const Properties& properties);
/// Every resolved parameter.
Json describe(const Simulation& simulation);
Json describe(const CheckedProblem& checked, const Execution& execution);
/// Each rank's build, its block, and what it sends. All ranks must call it.
Json describe_ranks(const Simulation& simulation);

/// Bytes that are not UTF-8, as a file name may have, become U+FFFD.
std::string to_text(const Json& json);

}  // namespace meniscus::detail
