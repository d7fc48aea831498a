#pragma once

#include <meniscus/models/pseudopotential/detail/thermo/equation_of_state.hpp>
#include <meniscus/support/detail/device.hpp>
#include <meniscus/support/detail/simd/table.hpp>

namespace meniscus::detail {

/// The pseudopotential of a density, as kernels evaluate it; see `SquaredPseudopotential`. Its
/// square is 2 (rho / 3 - p), which gives the fluid the pressure p(rho) of its equation of state.
template <class Real>
struct PsiLaw {
  PsiLaw(const SquaredPseudopotential& squared, DeviceArrays& arrays)
      : intervals_per_density(static_cast<Real>(squared.intervals_per_density)),
        table(arrays.upload("meniscus::pseudopotential::table",
                            std::vector<Real>(squared.table.begin(), squared.table.end()))) {
    for (int i = 0; i < 5; ++i) n[i] = static_cast<Real>(squared.ratio.numerator[i]);
    for (int i = 0; i < 4; ++i) d[i] = static_cast<Real>(squared.ratio.denominator[i]);
  }

  [[nodiscard]] MENISCUS_INLINE bool has_table() const { return table.size() != 0; }

  /// A density that is negative or too high gives NaN or infinity.
  template <class Lanes, class T>
  [[nodiscard]] MENISCUS_INLINE T at(const T& rho, bool from_table) const {
    if (from_table) {
      const T squared =
          rho * piecewise_cubic(table.data(), length_of(table) / 4, rho * intervals_per_density);
      return Lanes::sqrt_of_ratio(squared, Real(1) - T{});
    }
    return Lanes::sqrt_of_ratio(
        rho * (n[0] + rho * (n[1] + rho * (n[2] + rho * (n[3] + n[4] * rho)))),
        d[0] + rho * (d[1] + rho * (d[2] + d[3] * rho)));
  }

  Array<Real, 5> n;
  Array<Real, 4> d;
  Real intervals_per_density;
  DeviceSpan<const Real*> table;
};

}  // namespace meniscus::detail
