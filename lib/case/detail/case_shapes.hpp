#pragma once

#include <meniscus/case/detail/text/section.hpp>
#include <meniscus/domain/detail/grid.hpp>

namespace meniscus::detail {

struct CaseShape {
  Shape shape;
  /// Of a ball, or of the ball that is as large as an ellipsoid; 0 for other shapes.
  double radius = 0;
  /// Of a round shape.
  std::optional<Vector> center;
  /// Of an image; mostly empty.
  std::string warning;
};

struct MaskSource {
  std::filesystem::path folder;
  /// See read_any_mask.
  bool signs_ignored = false;
};

/// The shape of a [[liquid]], [[gas]] or [[solid]], which may hold `other_keys` too. Only a solid
/// has `masks`, and so may be an image.
CaseShape read_shape(const Section& section, const Grid& grid, const Keys& other_keys,
                     const std::optional<MaskSource>& masks);

}  // namespace meniscus::detail
