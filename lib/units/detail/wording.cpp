#include <fmt/format.h>

#include <meniscus/units/detail/wording.hpp>

namespace meniscus::detail {

std::string Wording::amount(double value, Quantity quantity, const std::string& format) const {
  const double converted = value * unit_of(quantity, units_);
  // All the digits of a converted value would show its round-off.
  const std::string pattern = "{:" + (is_si() && format.empty() ? ".6g" : format) + '}';
  const std::string number = fmt::vformat(pattern, fmt::make_format_args(converted));
  return is_si() ? number + ' ' + symbol_of(quantity) : number;
}

std::string Wording::temperature(double value) const {
  return either("reduced temperature ", "temperature ") + amount(value, Quantity::temperature);
}

}  // namespace meniscus::detail
