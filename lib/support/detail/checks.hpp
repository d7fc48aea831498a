#pragma once

#include <meniscus/support/vector.hpp>
#include <string>
#include <string_view>

namespace meniscus::detail {

// Each of these checks throws an InputError whose message refers to the value as `name`.
void require_finite(double value, std::string_view name);
void require_positive(double value, std::string_view name);
/// Requires finite components and, in two dimensions, a z component of 0.
void require_vector(const Vector& value, int dimension, std::string_view name);

/// Formats the coordinates of a node for a message, as "(3, 4)" or "(3, 4, 5)".
std::string node_text(const Coordinates& node, int dimension);
/// Formats the size of a grid for a message, as "3 x 4" or "3 x 4 x 5".
std::string size_text(const Coordinates& size, int dimension);

/// Returns a name in lower case and without hyphens, underscores and spaces, which is the form in
/// which names are compared.
std::string folded(std::string_view name);

}  // namespace meniscus::detail
