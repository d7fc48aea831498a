#pragma once

#include <meniscus/io/detail/images/image.hpp>

namespace meniscus::detail {

/// Returns the numbers of nodes that so many voxels of a file cover. Throws InputError if the size
/// of a voxel is in doubt, contradicts the spacing, or is absurd.
Coordinates resampled_size(const std::filesystem::path& path, const MaskOptions& options,
                           const StatedVoxel& stated, const Coordinates& voxels);

/// Returns the voxel that holds the centre of a node. Labels cannot be averaged, and in this way
/// the masks of one scan neither overlap nor leave gaps.
inline Index voxel_at(Index node, Index nodes, Index voxels) {
  return (2 * node + 1) * voxels / (2 * nodes);
}

}  // namespace meniscus::detail
