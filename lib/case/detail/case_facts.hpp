#pragma once

#include <meniscus/case/detail/text/document.hpp>
#include <meniscus/parallel/detail/agreement.hpp>

namespace meniscus::detail {

/// What ranks must have read alike in a valid case: every key but the schedule, and what the masks
/// hold, wherever each rank keeps them.
Facts facts_of(const Entry& document, const std::filesystem::path& folder);

}  // namespace meniscus::detail
