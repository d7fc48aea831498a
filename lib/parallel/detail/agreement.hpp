#pragma once

#include <meniscus/parallel/detail/ranks.hpp>
#include <string_view>
#include <utility>

namespace meniscus::detail {

/// Names, and what one rank takes them to be.
using Facts = std::vector<std::pair<std::string, std::string>>;

/// Throws on every rank an InputError with the first fact in which a rank differs from the first
/// rank. Numbers need only agree closely, since another build rounds differently.
void require_agreement(const Ranks& ranks, const Facts& own, std::string_view fix);

}  // namespace meniscus::detail
