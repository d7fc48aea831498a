#pragma once

#include <meniscus/domain/detail/side_map.hpp>
#include <meniscus/models/immiscible/detail/start/layers.hpp>

namespace meniscus::detail {

/// A problem's solids and fluids at the start, on a grid of cells that is so coarse that every rank
/// can hold all of it. It keeps references to its arguments.
class Sketch {
 public:
  struct Cell {
    [[nodiscard]] Phase phase() const { return depth > 0 ? Phase::liquid : Phase::gas; }

    double depth;  // in the liquid
    bool is_solid;
  };

  Sketch(const Problem& problem, const Mixture& mixture);

  [[nodiscard]] const Grid& grid() const { return grid_; }
  /// The grid whose nodes are the cells. It has no shift.
  [[nodiscard]] const Grid& coarse() const { return coarse_; }
  [[nodiscard]] const Layers& layers() const { return layers_; }
  [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }
  /// The length of a cell along each axis, in nodes.
  [[nodiscard]] const Vector& spacing() const { return spacing_; }
  [[nodiscard]] double cell_volume() const { return spacing_[0] * spacing_[1] * spacing_[2]; }

  /// The cell may lie beyond a side.
  [[nodiscard]] Vector center_of(const Coordinates& cell) const;
  /// Returns the number of the cell beyond a face, unless a side is there.
  [[nodiscard]] std::optional<Index> next_of(Index cell, int face) const;
  /// Returns the side beyond a face that has no next cell, or null for the domain's wall.
  [[nodiscard]] const Side* side_at(Index cell, int face) const;
  [[nodiscard]] bool is_solid(const Vector& position) const;

 private:
  const Problem& problem_;
  Grid grid_, coarse_;
  Vector spacing_{};
  Block whole_;
  SideMap sides_;
  ShapeIndex solids_;
  Layers layers_;
  std::vector<Cell> cells_;
};

}  // namespace meniscus::detail
