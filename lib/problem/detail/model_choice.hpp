#pragma once

#include <meniscus/problem/detail/parameters.hpp>

namespace meniscus::detail {

/// Returns the model of a problem in SI that names none.
FluidModel default_model_in_si(const Problem& problem);

/// Throws InputError if a problem has anything that only the other model takes.
void refuse_other_model(const Problem& problem);
[[noreturn]] void refuse_as_foreign(const std::string& table, const std::string& key,
                                    FluidModel owner);

}  // namespace meniscus::detail
