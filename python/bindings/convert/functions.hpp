#pragma once

#include "convert/arrays.hpp"

// Where C++ takes a function of the position, Python may give a function or an array. None stands
// for an empty function. Everything here needs the GIL, but the functions that it returns do not.

namespace meniscus::python {

template <class Value>
using OfPosition = std::function<Value(const Vector&)>;

/// A function that C++ has made, such as the initial state of a file. Python passes it back as it
/// is.
struct NativeFunction {
  std::variant<OfPosition<double>, OfPosition<Vector>, OfPosition<NodeState>> function;
};

OfPosition<double> scalar_function_from(nb::handle given, const Size& size,
                                        const std::string& name);
/// This also takes one vector for all positions.
OfPosition<Vector> vector_function_from(nb::handle given, const Size& size,
                                        const std::string& name);
/// This takes a `Fields` in place of an array.
OfPosition<NodeState> state_function_from(nb::handle given, const Problem& problem,
                                          const std::string& name);

/// Makes the arrays of a problem in SI look their nodes up by a position in metres.
void space_arrays(Problem& problem, double spacing);

/// Returns what a function was made from, or else a `NativeFunction`.
template <class Value>
nb::object object_of(const OfPosition<Value>& function);

nb::object object_of(const NodeState& state);

void bind_native_function(nb::module_& module);

}  // namespace meniscus::python
