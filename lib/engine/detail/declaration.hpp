#pragma once

#include <meniscus/lattice/detail/velocity_set.hpp>
#include <vector>

namespace meniscus::detail {

/// A field's place among those of a run. A model numbers its own from 1.
enum class Field {};
constexpr int most_fields = 11;

namespace field {
constexpr Field populations{0};
}

/// A `deviator` is a symmetric tensor without a trace.
enum class Components { one, per_axis, deviator, per_direction };

/// The sites at which a field has values. Sparse storage holds no others.
enum class LivesOn {
  fluid,
  links,                 ///< each component streams along its direction
  fluid_and_neighbours,  ///< also the solid and halo sites around the fluid
};

struct StoredField {
  enum Use : unsigned {
    /// It is allocated when it is first written, and not before.
    on_demand = 1U,
    /// It is part of the state, and cannot be recomputed from the other fields.
    in_checkpoints = 2U,
    in_field_files = 4U,
  };

  [[nodiscard]] bool is(Use use) const { return (uses & use) != 0; }
  [[nodiscard]] int components(int dimension) const {
    if (shape == Components::per_direction) return direction_count(dimension);
    if (shape == Components::deviator) return dimension - 1 + plane_count(dimension);
    return shape == Components::per_axis ? dimension : 1;
  }

  Field id;
  /// It names the View, and the dataset in files.
  const char* name;
  Components shape;
  LivesOn sites;
  unsigned uses;
  /// The field starts this many cache lines into a page. Give each field another number, because a
  /// load waits for an earlier store to the same place in any other page.
  int page_offset;
};

/// What the models of a problem ask of the engine. Allocation, the memory estimate, the messages
/// between ranks, checkpoints and field files all follow from it.
struct Declaration {
  std::vector<StoredField> fields{{field::populations, "populations", Components::per_direction,
                                   LivesOn::links, StoredField::in_checkpoints, 0}};
  /// For each stage of a step, the fields that it reads at a node's neighbours. There are at least
  /// two stages. The first streams the populations, and the last derives what the first reads.
  std::vector<std::vector<Field>> reads;
  /// Whether the last stage may be done twice for a node, so that messages can leave early.
  bool may_repeat_last_stage = true;
  /// Whether the next step may begin before this one has ended, so that a CPU takes two in one
  /// pass.
  bool may_work_ahead = true;
};

}  // namespace meniscus::detail
