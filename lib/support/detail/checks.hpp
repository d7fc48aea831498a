#pragma once

#include <meniscus/support/vector.hpp>
#include <string>
#include <string_view>

namespace meniscus::detail {

// Each throws an InputError that calls the value by `name`.
void require_finite(double value, std::string_view name);
void require_positive(double value, std::string_view name);
/// Finite, and without a z component in two dimensions.
void require_vector(const Vector& value, int dimension, std::string_view name);

/// "(3, 4)" or "(3, 4, 5)"
std::string node_text(const Coordinates& node, int dimension);
/// "3 x 4" or "3 x 4 x 5"
std::string size_text(const Coordinates& size, int dimension);

}  // namespace meniscus::detail
