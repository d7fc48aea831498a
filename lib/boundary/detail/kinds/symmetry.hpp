#pragma once

#include <algorithm>
#include <meniscus/boundary/detail/boundary_rule.hpp>

namespace meniscus::detail {

/// A plane of symmetry, half a spacing beyond the last node. With R the reflection in that plane,
///
///   f_i(x, t + 1) = f*_Ri(R (x - e_i), t),
///
/// where f* is the population after the collision. The halo beyond the plane holds the mirror
/// image too. Half of a symmetric problem then gives the result of the whole.
class Symmetry final : public BoundaryKind {
 public:
  /// One population of each of `count` consecutive nodes.
  struct Copy {
    PopulationSlot to, from;
    Index count;
  };

  Directions claim_links(const BoundaryNode& at, Directions offered,
                         BoundarySearch& search) override {
    const int dimension = search.block.dimension();
    const Directions claimed = offered & at.from_mirror;
    for (int i = 1; i < direction_count(dimension); ++i) {
      if (!contains(claimed, i)) continue;
      const PopulationSlot from =
          search.slot_leaving(neighbour(dimension, at.node, opposite(i)), i);
      add(at.row, {{at.site, i}, from, 1}, search.longest_copy);
    }
    return claimed;
  }

  [[nodiscard]] bool acts_within_sweep() const override { return true; }

  struct Rule : BoundaryRule {
    static constexpr bool completes_links = true;

    Rule(const Symmetry& found, RuleSetup& setup) : list("mirror_links", found.copies_, setup) {}

    template <class State>
    MENISCUS_INLINE void apply(CompleteLinks /*pass*/, Index k, const State& state) const {
      const Copy copy = list.records(k);
      for (Index n = 0; n < copy.count; ++n) {
        state.population(copy.to.direction, copy.to.site + n) =
            state.population(copy.from.direction, copy.from.site + n);
      }
    }

    DeviceRowList<Copy> list;
  };

 private:
  /// Extends the same copy of the previous node, if there is one.
  void add(Index row, const Copy& copy, int longest_copy) {
    constexpr Index most_copies_of_two_nodes = 20;
    const auto end = static_cast<Index>(copies_.records.size());
    const Index oldest = std::max(copies_.open_row(row), end - most_copies_of_two_nodes);
    for (Index i = end - 1; i >= oldest; --i) {
      Copy& earlier = copies_.records[i];
      const auto continues = [&](const PopulationSlot& first, const PopulationSlot& next) {
        return first.direction == next.direction && first.site + earlier.count == next.site;
      };
      if (continues(earlier.to, copy.to) && continues(earlier.from, copy.from) &&
          earlier.count < longest_copy) {
        ++earlier.count;
        return;
      }
    }
    copies_.add(row, copy);
  }

  RowList<Copy> copies_;
};

}  // namespace meniscus::detail
