#pragma once

#include <meniscus/io/mask.hpp>

namespace meniscus::detail {

/// Implements read_mask_as, with one more option. If `signs_ignored` is true, the signed samples of
/// a TIFF are read as unsigned. This is needed to resume a checkpoint whose run read its mask that
/// way, because a run can continue only with the same solid nodes.
Mask read_any_mask(const std::filesystem::path& path, const std::vector<Index>& size,
                   const MaskOptions& options, bool signs_ignored);

}  // namespace meniscus::detail
