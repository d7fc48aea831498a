#pragma once

#include <array>
#include <meniscus/lattice/detail/velocity_set.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/equation_of_state.hpp>
#include <meniscus/problem/problem.hpp>

// Every field is registered here, once. Allocation, the memory estimate, the halo exchange,
// checkpoints and field files all loop over these two tables.

namespace meniscus::detail {

/// The fields that are stored at every site, in the order of `stored_fields`.
enum class Field { populations, psi, force, energy, temperature, enthalpy };

enum class Components { one, per_axis, per_direction };

/// What a field needs from beyond the block in each step.
enum class Halo {
  none,
  streamed,    // the components move along their directions, so only those that cross are sent
  neighbours,  // a node reads its neighbours' values, so the halo holds copies of them
};

struct StoredField {
  enum Use : unsigned {
    /// It is allocated when it is first written, and not before.
    optional = 1U,
    /// It is part of the state, and cannot be recomputed from the other fields.
    in_checkpoints = 2U,
    in_field_files = 4U,
    /// It is an optional field that every run with heat has.
    of_heat = 8U,
    /// It is written and read within one step, so its halo is not filled at the end of that.
    within_step = 16U,
  };

  [[nodiscard]] constexpr bool is(Use use) const { return (uses & use) != 0; }
  [[nodiscard]] constexpr int components(int dimension) const {
    if (shape == Components::per_direction) return direction_count(dimension);
    return shape == Components::per_axis ? dimension : 1;
  }

  Field id;
  /// It names the View, and the dataset in files.
  const char* name;
  Components shape;
  Halo halo;
  unsigned uses;
  /// The field starts this many cache lines into a page. Give each field another number, because a
  /// load waits for an earlier store to the same place in any other page.
  int page_offset;
};

inline constexpr std::array stored_fields{
    StoredField{Field::populations, "populations", Components::per_direction, Halo::streamed,
                StoredField::in_checkpoints, 0},
    StoredField{Field::psi, "psi", Components::one, Halo::neighbours, 0, 2},
    StoredField{Field::force, "force", Components::per_axis, Halo::none,
                StoredField::optional | StoredField::in_checkpoints, 16},
    StoredField{Field::energy, "energy", Components::one, Halo::none,
                StoredField::optional | StoredField::of_heat | StoredField::in_checkpoints, 25},
    StoredField{Field::temperature, "temperature", Components::one, Halo::neighbours,
                StoredField::optional | StoredField::of_heat | StoredField::in_checkpoints |
                    StoredField::in_field_files,
                39},
    StoredField{Field::enthalpy, "enthalpy", Components::one, Halo::neighbours,
                StoredField::optional | StoredField::of_heat | StoredField::within_step, 53}};

constexpr int field_count = static_cast<int>(stored_fields.size());

constexpr const StoredField& stored_field(Field id) {
  return stored_fields[static_cast<std::size_t>(id)];
}

/// A field that is not stored, but computed from a node's state for field files.
struct DerivedField {
  const char* name;
  int components;
  /// It holds only 0 and 1, and is written as bytes.
  bool is_flag;
  /// A solid node has the density 0.
  double (*value)(const NodeState& node, int component, const EquationOfState& eos);
};

inline constexpr std::array derived_fields{
    DerivedField{"density", 1, false,
                 [](const NodeState& node, int, const EquationOfState&) { return node.density; }},
    DerivedField{
        "velocity", 3, false,
        [](const NodeState& node, int a, const EquationOfState&) { return node.velocity[a]; }},
    DerivedField{"pressure", 1, false,
                 [](const NodeState& node, int, const EquationOfState& eos) {
                   return node.density == 0 ? 0.0 : eos.pressure(node.density, node.temperature);
                 }},
    DerivedField{"solid", 1, true, [](const NodeState& node, int, const EquationOfState&) {
                   return node.density == 0 ? 1.0 : 0.0;
                 }}};

}  // namespace meniscus::detail
