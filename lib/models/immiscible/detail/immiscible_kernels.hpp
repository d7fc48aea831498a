#pragma once

#include <meniscus/models/detail/fluid_kernels.hpp>
#include <meniscus/models/immiscible/detail/mixture_constants.hpp>
#include <vector>

namespace meniscus::detail {

namespace field {
/// The liquid's fraction lies between 0 and 1. The amount is the same without those limits, and so
/// is conserved. The second stage reads a copy of the fraction, because it changes that.
constexpr Field level{1}, fraction{3}, earlier_fraction{4}, amount{5};
/// These are `PackedFlags`. Each moving direction has one, which is set if the link that leaves in
/// it meets a wall or an open side.
constexpr Field flags{6};
/// The moments of what an interface has reflected, which join those of the next collision.
constexpr Field reflected_momentum{7}, reflected_stress{8};
/// See `Interface::Node`.
constexpr Field flatness{9}, roughness{10};
}  // namespace field

/// This flag is set if a node or one of its neighbours was not pure in the last step.
constexpr int is_mixed_flag = 0;

/// The first stage collides, reflects and streams. The second carries the fraction.
inline void declare_immiscible(Declaration& declaration) {
  constexpr LivesOn around = LivesOn::fluid_and_neighbours, own = LivesOn::fluid;
  constexpr unsigned saved = StoredField::in_checkpoints;
  declaration.fields.insert(
      declaration.fields.end(),
      {{field::level, "level", Components::one, around, 0, 2},
       stored_force,
       {field::fraction, "fraction", Components::one, around, saved, 25},
       {field::earlier_fraction, "earlier_fraction", Components::one, around, 0, 39},
       {field::flatness, "flatness", Components::one, around, 0, 59},
       {field::roughness, "roughness", Components::one, around, 0, 32},
       {field::amount, "amount", Components::one, own, saved, 53},
       {field::flags, "flags", Components::one, own, saved, 10},
       {field::reflected_momentum, "reflected_momentum", Components::per_axis, own, saved, 45},
       {field::reflected_stress, "reflected_stress", Components::deviator, own, saved, 5}});
  declaration.reads = {{field::level, field::fraction},
                       {field::earlier_fraction, field::flatness, field::roughness}};
  declaration.may_repeat_last_stage = false;
}

/// The flow has these values beyond the density and the velocity, in this order.
struct MixtureExtras {
  enum { fraction, pressure, count };
};

BoundaryKinds immiscible_kinds();

/// The condition on one open side.
struct MixtureSide : SideDrive {
  /// The pressure before the ramp, and after it.
  double first_pressure = 0, pressure = 0;
  /// If this is false, what flows in is more of the fluid that is there.
  bool has_own_fluid = true;
  bool is_outlet = false;
};

/// Sums over a block's fluid nodes.
struct MixtureSums {
  /// The liquid's volume if the denser fluid were at the pressure 0, which is conserved, and its
  /// volume as it is.
  double amount = 0, volume = 0;
  /// The sums of the pressure times each fluid's fraction.
  double in_gas = 0, in_liquid = 0;
};

class ImmiscibleKernels : public FluidKernels {
 public:
  /// These two must be called before `Engine::start`. There is one entry for each side.
  virtual void set_constants(const MixtureConstants<double>& constants) = 0;
  virtual void set_sides(const std::vector<MixtureSide>& sides) = 0;

  [[nodiscard]] virtual MixtureSums sums() const = 0;
};

}  // namespace meniscus::detail
