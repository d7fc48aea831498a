#pragma once

#include <meniscus/case/detail/text/section.hpp>
#include <meniscus/domain/detail/grid.hpp>

namespace meniscus::detail {

struct CaseShape {
  Shape shape;
  /// Only a round shape has a centre, about which it can turn.
  std::optional<Vector> center;
  /// Empty, unless the shape is an image whose values are in doubt.
  std::string warning;
};

struct MaskSource {
  std::filesystem::path folder;
  /// See read_any_mask.
  bool signs_ignored = false;
};

/// Reads the shape of a [[liquid]], [[gas]] or [[solid]], which may hold `other_keys` too. Only a solid
/// has `masks`, and so may be an image.
CaseShape read_shape(const Section& section, const Grid& grid, const Keys& other_keys,
                     const std::optional<MaskSource>& masks);

}  // namespace meniscus::detail
