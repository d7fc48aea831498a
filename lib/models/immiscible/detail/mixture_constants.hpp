#pragma once

#include <meniscus/support/detail/portability.hpp>

namespace meniscus::detail {

/// What the kernels need to know of the two fluids and the forces.
template <class Real>
struct MixtureConstants {
  struct OneFluid {
    Real density, per_density, tau;
    Real viscosity, per_viscosity;  // dynamic
    /// The share of the third moments' departure from equilibrium that a collision leaves.
    Real kept_of_third;
  };

  template <class T>
  [[nodiscard]] MENISCUS_INLINE T density_at(const T& fraction) const {
    return gas.density + density_gap * fraction;
  }
  /// These are the dynamic viscosities of a laminate: for shear along its layers, and for the rest.
  template <class T>
  [[nodiscard]] MENISCUS_INLINE T viscosity_along(const T& share) const {
    return Real(1) / (share * liquid.per_viscosity + (Real(1) - share) * gas.per_viscosity);
  }
  template <class T>
  [[nodiscard]] MENISCUS_INLINE T viscosity_across(const T& share) const {
    return share * liquid.viscosity + (Real(1) - share) * gas.viscosity;
  }
  /// The amount of the denser fluid is conserved, since it is the harder to compress. This is the
  /// share of a node that it has, or minus that if it is the gas.
  template <class T>
  [[nodiscard]] MENISCUS_INLINE T dense_share(const T& fraction) const {
    return fraction - fraction_of_lighter;
  }
  /// Of a volume that flows into a mixed node, this share adds to the amount. The rest of the
  /// denser fluid's part compresses that.
  template <class T>
  [[nodiscard]] MENISCUS_INLINE T uncompressed_share(const T& fraction) const {
    return density_gap * per_greater_density * fraction * (Real(1) - fraction);
  }

  template <class Other>
  [[nodiscard]] MixtureConstants<Other> in_precision() const {
    const auto real = [](Real value) { return static_cast<Other>(value); };
    const auto of_fluid = [&](const OneFluid& one) -> typename MixtureConstants<Other>::OneFluid {
      return {real(one.density),   real(one.per_density),   real(one.tau),
              real(one.viscosity), real(one.per_viscosity), real(one.kept_of_third)};
    };
    const auto of_vector = [&](const Array<Real, 3>& v) -> Array<Other, 3> {
      return {{real(v[0]), real(v[1]), real(v[2])}};
    };
    return {of_fluid(gas),
            of_fluid(liquid),
            real(density_gap),
            real(per_greater_density),
            real(fraction_of_lighter),
            real(surface_tension),
            real(slope),
            real(per_slope),
            real(mobility),
            real(eddy_coefficient),
            of_vector(gravity),
            of_vector(body_force)};
  }

  OneFluid gas, liquid;
  Real density_gap, per_greater_density, fraction_of_lighter;
  Real surface_tension;
  Real slope, per_slope;  // of the level
  Real mobility;
  Real eddy_coefficient;  // see IncompressibleNode::with_eddies
  /// The body force includes the buoyancy of the reference density.
  Array<Real, 3> gravity, body_force;
};

}  // namespace meniscus::detail
