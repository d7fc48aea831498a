#include <nanobind/stl/function.h>

#include "bindings.hpp"
#include "convert/records.hpp"

namespace meniscus::python {
namespace {

void bind_drops(nb::module_& module) {
  module.def(
      "measure_drop",
      [](const PySimulation& self) -> Py<Drop> {
        const Drop drop = self.with(measure_drop);
        const int axes = self.dimension();
        return {from_package("Drop")(drop.mass, drop.mean_density, tuple_of(drop.center, axes),
                                     tuple_of(drop.velocity, axes), drop.angular_velocity,
                                     tuple_of(drop.spread, axes))};
      },
      "simulation"_a, "Measures the liquid as one body. Raises RunError if none is left.");
  module.def(
      "density_near",
      [](const PySimulation& self, const Py<Point>& given) {
        const Vector point = vector_from(given.object, "the point", self.dimension());
        return self.with([&](const Simulation& own) { return density_near(own, point); });
      },
      "simulation"_a, "point"_a, "Returns the density of the node that is nearest to a point.");
  module.def(
      "fit_sphere",
      [](const PySimulation& self, const Py<Callback>& given) -> Py<Sphere> {
        const auto counts = [&](const Vector& point) {
          const nb::gil_scoped_acquire acquired;
          return given.object.is_none() ||
                 static_cast<bool>(nb::bool_(given.object(tuple_of(point))));
        };
        const Sphere sphere =
            self.with([&](const Simulation& own) { return fit_sphere(own, counts); });
        return {from_package("Sphere")(tuple_of(sphere.center, self.dimension()), sphere.radius)};
      },
      "simulation"_a, "counts"_a = nb::none(),
      "Fits a circle or a sphere to those points of the liquid's surface for which `counts` "
      "holds.");
}

void bind_flows(nb::module_& module) {
  module.def(
      "side_flows",
      [](const PySimulation& self) {
        std::vector<Py<SideFlow>> flows;
        for (const SideFlow& flow : self.with(side_flows))
          flows.push_back({from_package("SideFlow")(flow.name, flow.mass_flux, flow.mass_in)});
        return flows;
      },
      "simulation"_a, "Returns the mass that has entered through each open side.");
  module.def(
      "solid_loads",
      [](const PySimulation& self) {
        std::vector<Py<SolidLoad>> loads;
        for (const SolidLoad& load : self.with(solid_loads))
          loads.push_back({from_package("SolidLoad")(
              load.name, tuple_of(load.force, self.dimension()), tuple_of(load.torque))});
        return loads;
      },
      "simulation"_a,
      "Returns the force and the torque on each named solid and wall, in the last step.");
  module.def(
      "wall_links",
      [](const PySimulation& self) -> Py<WallLinks> {
        const WallLinks links = self.with(wall_links);
        return {from_package("WallLinks")(links.count, links.interpolated, links.closed)};
      },
      "simulation"_a, "Returns how the walls meet the links of the lattice.");
  module.def(
      "heat_flows",
      [](const PySimulation& self) {
        std::vector<Py<HeatFlow>> flows;
        for (const HeatFlow& flow : self.with(heat_flows))
          flows.push_back({from_package("HeatFlow")(flow.name, flow.heat_flow, flow.heat_in)});
        return flows;
      },
      "simulation"_a, "Returns the energy that has entered from each side and named solid.");
}

nb::object coexistence_record(const std::optional<Coexistence>& phases) {
  if (!phases) return nb::none();
  return from_package("Coexistence")(phases->gas_density, phases->liquid_density, phases->pressure);
}

Py<HeatProperties> thermal_properties(const Py<Problem>& given) {
  const Problem problem = problem_from(given.object);
  const HeatProperties heat = run([&] { return heat_properties(problem); });
  const auto density = [of_phase = heat.density](const std::string& phase, double pressure,
                                                 double temperature) {
    return of_phase(choice_from(phase, phase_names(), "the phase"), pressure, temperature);
  };
  return {from_package("HeatProperties")(heat.liquid_conductivity, heat.gas_conductivity,
                                         heat.pressure, heat.enthalpy, nb::cpp_function(density),
                                         heat.heat_capacity)};
}

}  // namespace

nb::object record_of(const Properties& properties) {
  nb::object two_phase = nb::none();
  if (const auto& phases = properties.two_phase) {
    two_phase = from_package("TwoPhaseProperties")(
        coexistence_record(phases->maxwell), coexistence_record(phases->continuum),
        coexistence_record(phases->lattice), phases->surface_tension, phases->interface_width,
        phases->vapour_sound_speed, phases->latent_heat);
  }
  return from_package("Properties")(
      record_of(properties.fluid), record_of(properties.scheme), properties.critical_temperature,
      properties.critical_density, properties.viscosity, two_phase, properties.pressure,
      properties.viscosity_at,
      nb::module_::import_("json").attr("loads")(parameters_as_json(properties)));
}

void bind_analysis(nb::module_& module) {
  module.def(
      "statistics",
      [](const PySimulation& self) -> Py<Statistics> {
        const Statistics now = self.with(statistics);
        return {from_package("Statistics")(
            now.mass, now.density_min, now.density_max, now.max_speed, now.kinetic_energy,
            tuple_of(now.momentum, self.dimension()), now.liquid_nodes, now.energy,
            now.temperature_min, now.temperature_max, now.liquid_volume, now.gas_volume)};
      },
      "simulation"_a, "Returns totals and extremes over the fluid nodes of all ranks.");
  bind_drops(module);
  bind_flows(module);
}

void bind_properties(nb::module_& module) {
  module.def(
      "derive_properties",
      [](const Py<Fluid>& given_fluid, const Py<Scheme>& given_scheme) -> Py<Properties> {
        const Fluid fluid = fluid_from(given_fluid.object);
        const Scheme scheme = scheme_from(given_scheme.object);
        return {record_of(run([&] { return derive_properties(fluid, scheme); }))};
      },
      "fluid"_a, "scheme"_a = nb::none(),
      "Returns a fluid's densities, surface tension and defaults, without a simulation.");
  module.def(
      "maxwell_coexistence",
      [](const Py<Fluid>& given) -> Py<Coexistence> {
        const Fluid fluid = fluid_from(given.object);
        return {coexistence_record(run([&] { return maxwell_coexistence(fluid); }))};
      },
      "fluid"_a, "Returns the two phases of the Maxwell construction.");
  module.def(
      "continuum_coexistence",
      [](const Py<Fluid>& given, double epsilon) {
        const Fluid fluid = fluid_from(given.object);
        const std::optional<Coexistence> phases =
            run([&] { return continuum_coexistence(fluid, epsilon); });
        return phases ? std::optional(Py<Coexistence>{coexistence_record(phases)}) : std::nullopt;
      },
      "fluid"_a, "epsilon"_a,
      "Returns the two phases of the scheme's continuum limit, if there are any.");
  module.def(
      "heat_properties", &thermal_properties, "problem"_a,
      "Returns the conductivities and the thermal equation of state of a problem with heat.");
}

}  // namespace meniscus::python
