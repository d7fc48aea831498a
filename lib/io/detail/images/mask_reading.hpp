#pragma once

#include <meniscus/io/mask.hpp>

namespace meniscus::detail {

/// See read_mask_as. `signs_ignored` takes a TIFF's signed samples for unsigned ones: a checkpoint
/// that was made with such a solid cannot go on with any other.
Mask read_any_mask(const std::filesystem::path& path, const std::vector<Index>& size,
                   const MaskOptions& options, bool signs_ignored);

}  // namespace meniscus::detail
