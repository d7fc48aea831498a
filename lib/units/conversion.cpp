#include <cmath>
#include <meniscus/units/detail/quantities.hpp>

namespace meniscus {

using namespace detail;

double unit_of(Quantity quantity, const std::optional<Units>& units, int dimension) {
  if (!units) return 1;
  const QuantityKind& kind = kind_of(quantity);
  const int lengths = kind.length + (kind.is_total() ? dimension : 0);
  return std::pow(units->spacing, lengths) * std::pow(units->time_step, kind.time) *
         std::pow(units->density, kind.density) *
         std::pow(units->critical_temperature, kind.temperature) *
         std::pow(units->specific_energy, kind.specific_energy);
}

std::string symbol_of(Quantity quantity, int dimension) {
  const QuantityKind& kind = kind_of(quantity);
  return kind.is_total() && dimension == 2 ? kind.symbol_per_depth : kind.symbol;
}

}  // namespace meniscus
