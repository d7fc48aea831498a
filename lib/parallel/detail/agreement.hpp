#pragma once

#include <meniscus/parallel/detail/ranks.hpp>
#include <string_view>
#include <utility>

namespace meniscus::detail {

/// Pairs of a name and the value that one rank has for it.
using Facts = std::vector<std::pair<std::string, std::string>>;

/// Throws an InputError on every rank if any rank differs from rank 0 in a fact. The message names
/// the first such fact, and ends with `fix`. Numbers need to agree only closely, because another
/// build rounds differently.
void require_agreement(const Ranks& ranks, const Facts& own, std::string_view fix);

/// Throws likewise unless all ranks were built from the same source.
void require_same_version(const Ranks& ranks);

}  // namespace meniscus::detail
