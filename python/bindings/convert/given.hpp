#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <meniscus/meniscus.hpp>

// The classes that hold parameters and results are plain Python dataclasses, so that they can be
// printed, copied and changed like any others. The bindings convert them at each call.

namespace meniscus::python {

namespace nb = nanobind;
using namespace nb::literals;

/// A Python object that stands for a `T`. Its type serves only to name it in the type stubs.
template <class T>
struct Py {
  nb::object object;
};

template <class T>
struct PythonName;

#define MENISCUS_PYTHON_NAME(Type, text)                        \
  template <>                                                   \
  struct PythonName<Type> {                                     \
    static constexpr auto value = nb::detail::const_name(text); \
  }
#define MENISCUS_DATACLASS(module, Type) MENISCUS_PYTHON_NAME(Type, "meniscus." #module "." #Type)

struct AnyArray;
struct Array;
struct Callback;
struct Point;
struct ProblemOrCase;
struct ShapeOrMask;

MENISCUS_PYTHON_NAME(AnyArray, "numpy.typing.ArrayLike");
MENISCUS_PYTHON_NAME(Array, "numpy.typing.NDArray[numpy.float64]");
MENISCUS_PYTHON_NAME(Callback, "collections.abc.Callable[..., typing.Any]");
MENISCUS_PYTHON_NAME(Communicator, "typing.Any");
MENISCUS_PYTHON_NAME(Point, "collections.abc.Sequence[float]");
MENISCUS_PYTHON_NAME(ProblemOrCase, "meniscus.parameters.Problem | meniscus.parameters.Case");
MENISCUS_PYTHON_NAME(ShapeOrMask, "Shape | numpy.typing.NDArray[numpy.bool_]");
MENISCUS_DATACLASS(fields, Fields);
MENISCUS_DATACLASS(parameters, Case);
MENISCUS_DATACLASS(options, Distribution);
MENISCUS_DATACLASS(parameters, Domain);
MENISCUS_DATACLASS(parameters, Execution);
MENISCUS_DATACLASS(parameters, Fluid);
MENISCUS_DATACLASS(parameters, Force);
MENISCUS_DATACLASS(parameters, OutputPlan);
MENISCUS_DATACLASS(parameters, Problem);
MENISCUS_DATACLASS(parameters, Scheme);
MENISCUS_DATACLASS(parameters, Side);
MENISCUS_DATACLASS(parameters, Solid);
MENISCUS_DATACLASS(parameters, StatedUnits);
MENISCUS_DATACLASS(parameters, Units);
MENISCUS_DATACLASS(measures, BuildInfo);
MENISCUS_DATACLASS(measures, CaseCheck);
MENISCUS_DATACLASS(measures, Coexistence);
MENISCUS_DATACLASS(measures, Drop);
MENISCUS_DATACLASS(measures, HeatFlow);
MENISCUS_DATACLASS(measures, HeatProperties);
MENISCUS_DATACLASS(measures, NodeState);
MENISCUS_DATACLASS(measures, Properties);
MENISCUS_DATACLASS(measures, RunResult);
MENISCUS_DATACLASS(measures, SideFlow);
MENISCUS_DATACLASS(measures, SolidLoad);
MENISCUS_DATACLASS(measures, WallLinks);
MENISCUS_DATACLASS(measures, Sphere);
MENISCUS_DATACLASS(measures, Statistics);
MENISCUS_DATACLASS(measures, SteadyState);

/// Returns a class or a function of the package.
inline nb::object from_package(const char* name) {
  return nb::module_::import_("meniscus").attr(name);
}

}  // namespace meniscus::python

template <class T>
struct nanobind::detail::type_caster<meniscus::python::Py<T>> {
  NB_TYPE_CASTER(meniscus::python::Py<T>, meniscus::python::PythonName<T>::value)

  bool from_python(handle source, uint32_t /*flags*/, cleanup_list* /*cleanup*/) noexcept {
    value.object = borrow(source);
    return true;
  }
  static handle from_cpp(const Value& given, rv_policy /*policy*/,
                         cleanup_list* /*cleanup*/) noexcept {
    return given.object.inc_ref();
  }
};
