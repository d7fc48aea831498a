#pragma once

#include <meniscus/case/detail/text/document.hpp>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/problem/detail/parameters.hpp>

namespace meniscus::detail {

/// Returns what all ranks must have read alike in a valid case: every key that is not of
/// `Scope::rank`, and the content of each mesh, wherever each rank keeps its copy.
Facts facts_of(const Entry& document, const ParameterTables& tables,
               const std::filesystem::path& folder);

}  // namespace meniscus::detail
