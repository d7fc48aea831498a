#pragma once

#include "convert/arrays.hpp"

// Converts the dataclasses of meniscus.parameters, both ways. All of it needs the GIL. Where a
// function of C++ has a default argument, None stands for that.

namespace meniscus::python {

Domain domain_from(nb::handle given);
Fluid fluid_from(nb::handle given);
Scheme scheme_from(nb::handle scheme);
Solid solid_from(nb::handle given, const Size& size);
Side side_from(nb::handle given, const Size& size);
Force force_from(nb::handle given, const Size& size);
std::optional<Units> units_from(nb::handle units);
StatedUnits stated_units_from(nb::handle stated);
/// This leaves the masks of regions as they are, since to smooth them needs the solids in nodes.
Problem unsmoothed_problem_from(nb::handle given);
Problem problem_from(nb::handle given);
Execution execution_from(nb::handle execution);
OutputPlan output_from(nb::handle output);
Case case_from(nb::handle given);
Distribution distribution_from(nb::handle given, nb::handle communicator);

nb::object record_of(Fluid fluid);
nb::object record_of(Scheme scheme);
nb::object record_of(std::optional<Units> units);
nb::object record_of(Problem problem);
nb::object record_of(Execution execution);
nb::object record_of(const Case& input);

/// Describes the tables of parameters, from which tools/write_python_api.py makes the dataclasses.
nb::dict describe_parameters();
/// Describes them under the headings of a case file, for tools/write_case_keys.py.
nb::dict describe_case_keys();

}  // namespace meniscus::python
