#pragma once

#include <array>
#include <meniscus/engine/detail/engine.hpp>
#include <vector>

namespace meniscus::detail {

/// The rows of a block that hold fluid, with their costs and their neighbours. They are numbered as
/// in `Boundaries::row_starts`. A "line" of the block along x is thus one inner row, which has the
/// line's number, and a border row if some of its nodes have a neighbour on another rank.
class RowGraph {
 public:
  explicit RowGraph(const EngineSetup& setup);

  [[nodiscard]] Index size() const { return static_cast<Index>(costs_.size()); }
  [[nodiscard]] Index lines() const { return static_cast<Index>(border_rows_.size()); }
  [[nodiscard]] Index line_of(Index row) const {
    return row < lines() ? row : lines_of_border_rows_[row - lines()];
  }
  /// The cost of an update, in units of one node. It is 0 for a row without fluid.
  [[nodiscard]] const std::vector<Index>& costs() const { return costs_; }

  /// Returns the inner rows in the order of a sweep.
  [[nodiscard]] const std::vector<Index>& inner_rows() const { return inner_rows_; }

  /// Tells whether `test(line)` holds for a row's own line and for each line next to it.
  template <class Test>
  [[nodiscard]] bool all_lines_around(Index row, const Test& test) const {
    const Index line = line_of(row);
    const auto ny = static_cast<Index>(next_y_.size());
    for (const Index z : next_z_[line / ny]) {
      for (const Index y : next_y_[line % ny]) {
        if (y != none && z != none && !test(y + z * ny)) return false;
      }
    }
    return true;
  }
  /// Does the same for the rows of those lines.
  template <class Test>
  [[nodiscard]] bool all_around(Index row, const Test& test) const {
    return all_lines_around(row, [&](Index line) {
      return (costs_[line] == 0 || test(line)) &&
             (border_rows_[line] == none || test(border_rows_[line]));
    });
  }
  template <class Visit>
  void for_each_around(Index row, const Visit& visit) const {
    static_cast<void>(all_around(row, [&](Index next) { return visit(next), true; }));
  }

 private:
  static constexpr Index none = -1;
  using Neighbours = std::vector<std::array<Index, 3>>;

  static Neighbours neighbours_along(int axis, const EngineSetup& setup);
  void order_inner_rows(const EngineSetup& setup);

  std::vector<Index> costs_, inner_rows_, border_rows_, lines_of_border_rows_;
  Neighbours next_y_, next_z_;
};

}  // namespace meniscus::detail
