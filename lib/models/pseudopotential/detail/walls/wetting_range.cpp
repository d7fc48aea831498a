#include <algorithm>
#include <cmath>
#include <meniscus/models/pseudopotential/detail/walls/wetting_range.hpp>
#include <meniscus/support/detail/numerics.hpp>

namespace meniscus::detail {

WettingRange wetting_range(const EquationOfState& eos, const FlatInterface* interface) {
  // Without an interface there is no contact angle, and every wall is neutral.
  if (interface == nullptr) return {};
  // The margins leave room for phases that are slightly compressed or expanded.
  const double gas = eos.pseudopotential(interface->phases().gas_density);
  const double liquid = eos.pseudopotential(interface->phases().liquid_density);
  const double margin = 0.05 * (liquid - gas);
  WettingRange range{std::max(gas - margin, gas / 2), liquid + margin};
  const auto level_of = [&](double psi) {
    return std::log((psi - range.low) / (range.high - psi));
  };
  const auto level_at = [&](double distance) {
    return level_of(eos.pseudopotential(interface->density_at(distance)));
  };
  range.floor = range.low;
  range.gas = level_of(gas);
  range.liquid = level_of(liquid);
  const double far = 12 * interface->width();
  for (int i = 1; i < WettingRange::steps; ++i) {
    const double level = range.gas + (range.liquid - range.gas) * i / WettingRange::steps;
    const double distance = bisect(
        -far, far, [&](double x) { return level_at(x) > level; }, 50);
    range.slopes[i] = level_at(distance - 0.5) - level_at(distance + 0.5);
  }
  return range;
}

}  // namespace meniscus::detail
