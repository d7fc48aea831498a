#pragma once

#include "convert/values.hpp"

// NumPy arrays are indexed [y, x] or [z, y, x], and the components of a vector come last.
// Everything here needs the GIL.

namespace meniscus::python {

/// The nodes along x and y, or along x, y and z.
using Size = std::vector<Index>;

bool is_array(nb::handle value);

/// Each of these copies an array, with x varying fastest. It refuses one of another shape.
std::vector<double> scalars_from(nb::handle array, const Size& size, const std::string& name);
std::vector<Vector> vectors_from(nb::handle array, const Size& size, const std::string& name);

/// Makes an array that owns the values. A `components` of 0 adds no axis.
nb::object array_of(std::vector<double> values, const Size& size, Index components = 0);

/// Makes a shape from an array of booleans.
Shape mask_from(nb::handle array, const std::string& name);
/// Takes a `Shape` or an array of booleans. A mask must have the size of the domain.
Shape shape_from(nb::handle value, const Size& size, const std::string& name);

/// Takes a Python `Fields` of this size, and converts it to lattice units if it is in SI.
Fields fields_from(nb::handle given, const Size& size, const std::optional<Units>& units,
                   const std::string& name);

}  // namespace meniscus::python
