#include "convert/functions.hpp"

#include <algorithm>

#include "solver_thread.hpp"

namespace meniscus::python {
namespace {

template <class Value>
struct FromPython {
  Value operator()(const Vector& position) const {
    return function(math::scaled(position, 1 / spacing));
  }

  Held original;
  OfPosition<Value> function;
  bool is_array = false;
  double spacing = 1;
};

template <class Value>
void space_array(OfPosition<Value>& function, double spacing) {
  auto* const given = function.template target<FromPython<Value>>();
  if (given != nullptr && given->is_array) given->spacing = spacing;
}

std::size_t nearest_node(const Vector& position, const Size& size) {
  Index number = 0;
  for (std::size_t a = size.size(); a-- > 0;)
    number = number * size[a] + std::clamp<Index>(std::lround(position.at(a)), 0, size[a] - 1);
  return number;
}

template <class Value>
OfPosition<Value> looking_up(std::vector<Value> values, const Size& size) {
  return [all = std::make_shared<std::vector<Value>>(std::move(values)),
          size](const Vector& position) { return all->at(nearest_node(position, size)); };
}

/// `read_result` converts what a Python function returns, and `read_other` anything that is none.
template <class Value, class ReadResult, class ReadOther>
OfPosition<Value> function_from(nb::handle given, const std::string& name,
                                const ReadResult& read_result, const ReadOther& read_other) {
  if (given.is_none()) return {};
  if (nb::isinstance<NativeFunction>(given)) {
    const auto* native =
        std::get_if<OfPosition<Value>>(&nb::cast<const NativeFunction&>(given).function);
    if (native == nullptr) refuse(given, name, "a function that returns this kind of value");
    return *native;
  }
  const Held held(given);
  if (PyCallable_Check(given.ptr()) == 0) return FromPython<Value>{held, read_other(), true};
  return FromPython<Value>{
      held, [held, read_result, result = "the result of " + name](const Vector& position) {
        const nb::gil_scoped_acquire acquired;
        return read_result(held.get()(tuple_of(position)), result);
      }};
}

NodeState state_from(nb::handle state, const std::string& name) {
  if (!nb::isinstance(state, from_package("NodeState"))) return {number_from(state, name)};
  return {number_from(state.attr("density"), name), vector_from(state.attr("velocity"), name),
          number_from(state.attr("temperature"), name), number_from(state.attr("pressure"), name),
          number_from(state.attr("liquid_fraction"), name)};
}

}  // namespace

OfPosition<double> scalar_function_from(nb::handle given, const Size& size,
                                        const std::string& name) {
  return function_from<double>(given, name, &number_from,
                               [&] { return looking_up(scalars_from(given, size, name), size); });
}

OfPosition<Vector> vector_function_from(nb::handle given, const Size& size,
                                        const std::string& name) {
  const auto dimension = static_cast<int>(size.size());
  const auto read = [dimension](nb::handle value, const std::string& its_name) {
    return vector_from(value, its_name, dimension);
  };
  return function_from<Vector>(given, name, read, [&]() -> OfPosition<Vector> {
    if (is_array(given) && nb::cast<int>(nb::getattr(given, "ndim", nb::int_(2))) > 1)
      return looking_up(vectors_from(given, size, name), size);
    return [uniform = read(given, name)](const Vector& /*position*/) { return uniform; };
  });
}

OfPosition<NodeState> state_function_from(nb::handle given, const Problem& problem,
                                          const std::string& name) {
  return function_from<NodeState>(given, name, &state_from, [&]() -> OfPosition<NodeState> {
    const Size& size = problem.domain.size;
    const nb::object fields = is_array(given) ? from_package("Fields")(given) : nb::borrow(given);
    return [all = std::make_shared<Fields>(fields_from(fields, size, problem.units, name)),
            size](const Vector& position) {
      const std::size_t n = nearest_node(position, size);
      return NodeState{all->density.at(n), all->velocity.at(n),
                       all->temperature.empty() ? 0 : all->temperature.at(n),
                       all->pressure.empty() ? 0 : all->pressure.at(n),
                       all->liquid_fraction.empty() ? -1 : all->liquid_fraction.at(n)};
    };
  });
}

void space_arrays(Problem& problem, double spacing) {
  space_array(problem.initial.state, spacing);
  space_array(problem.initial.temperature, spacing);
  space_array(problem.force.field, spacing);
  space_array(problem.domain.wall.velocity, spacing);
  for (Solid& solid : problem.solids) space_array(solid.wall.velocity, spacing);
  for (Side& side : problem.sides) space_array(side.wall.velocity, spacing);
}

template <class Value>
nb::object object_of(const OfPosition<Value>& function) {
  if (!function) return nb::none();
  if (const auto* given = function.template target<FromPython<Value>>())
    return nb::borrow(given->original.get());
  NativeFunction native;
  native.function.emplace<OfPosition<Value>>(function);
  return nb::cast(native);
}

template nb::object object_of(const OfPosition<double>&);
template nb::object object_of(const OfPosition<Vector>&);
template nb::object object_of(const OfPosition<NodeState>&);

nb::object object_of(const NodeState& state) {
  return from_package("NodeState")(state.density, tuple_of(state.velocity), state.temperature,
                                   state.pressure, state.liquid_fraction);
}

void bind_native_function(nb::module_& module) {
  const auto call = [](const NativeFunction& native, const Py<Point>& position) {
    const Vector point = vector_from(position.object, "the position");
    const auto evaluate = [&](const auto& function) -> nb::object {
      const auto value = run([&] { return function(point); });
      if constexpr (std::is_same_v<decltype(value), const double>) {
        return nb::float_(value);
      } else if constexpr (std::is_same_v<decltype(value), const Vector>) {
        return tuple_of(value);
      } else {
        return object_of(value);
      }
    };
    return std::visit(evaluate, native.function);
  };
  nb::class_<NativeFunction>(module, "NativeFunction",
                             "A function of the position that was made from a case.")
      .def("__call__", call, "position"_a, "Returns the value at a position.")
      .def(
          "__deepcopy__", [](const NativeFunction& native, nb::handle /*memo*/) { return native; },
          "memo"_a);
}

}  // namespace meniscus::python
