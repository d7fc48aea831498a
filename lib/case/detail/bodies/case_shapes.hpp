#pragma once

#include <meniscus/case/detail/text/section.hpp>
#include <meniscus/domain/detail/grid.hpp>

namespace meniscus::detail {

struct CaseShape {
  Shape shape;
  /// Only a round shape has a centre, about which it can rotate.
  std::optional<Vector> center;
  /// The warning is empty unless the shape is an image whose values may have been misinterpreted.
  std::string warning;
};

struct MaskSource {
  std::filesystem::path folder;
  /// This flag is passed on to `read_any_mask`, which explains it.
  bool signs_ignored = false;
};

/// Reads the shape of a [[liquid]], [[gas]], [[solid]] or [[side]] table, which may also hold
/// `other_keys`. `masks` is given only for a solid, so only a solid can be read from an image.
CaseShape read_shape(const Section& section, const Grid& grid, const Keys& other_keys,
                     const std::optional<MaskSource>& masks);

/// Returns whether a table has any key of a shape, for a table in which the shape is optional.
bool has_shape(const Section& section);

}  // namespace meniscus::detail
