#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>
#include <cmath>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {

void require_finite(double value, std::string_view name) {
  if (!std::isfinite(value)) {
    throw InputError(fmt::format("{} is {}: give a finite number", name, value));
  }
}

void require_positive(double value, std::string_view name) {
  require_finite(value, name);
  if (value <= 0) {
    throw InputError(fmt::format("{} is {}: give a number above 0", name, value));
  }
}

void require_vector(const Vector& value, int dimension, std::string_view name) {
  for (const double component : value) require_finite(component, name);
  if (dimension == 2 && value[2] != 0) {
    throw InputError(fmt::format(
        "{} has the z component {}, but the domain is two-dimensional: remove it", name, value[2]));
  }
}

std::string folded(std::string_view name) {
  std::string result;
  for (const char c : name) {
    if (c == '-' || c == '_' || c == ' ' || c == '\t') continue;
    result += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  }
  return result;
}

std::string node_text(const Coordinates& node, int dimension) {
  return fmt::format("({})", fmt::join(node.begin(), node.begin() + dimension, ", "));
}

std::string size_text(const Coordinates& size, int dimension) {
  return fmt::to_string(fmt::join(size.begin(), size.begin() + dimension, " x "));
}

}  // namespace meniscus::detail
