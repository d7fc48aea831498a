// The commands that describe a fluid or a case without running it.

#include <fmt/ranges.h>

#include "commands.hpp"
#include "common/validation.hpp"

namespace meniscus::apps {
namespace {

void report_line(App& app, const std::string& name, const std::string& value) {
  app.report(fmt::format("{:22}{}", name, value));
}

/// Prints the values of a problem in its units, and keeps them for the summary.
struct Report {
  void line(const std::string& name, double value, Quantity quantity = Quantity::number) const {
    report_line(app, name, amount(value, quantity, problem));
  }
  void keep(const std::string& name, const std::string& key, double value,
            Quantity quantity = Quantity::number) {
    line(name, value, quantity);
    json[key] = value * unit_of(quantity, problem.units);
  }

  App& app;
  const Problem& problem;
  Json json = Json::object();
};

Json report_phases(App& app, const Problem& problem, const TwoPhaseProperties& phases) {
  Report report{app, problem};
  const auto densities = [&](const std::string& name, Coexistence both) {
    report_line(app, name + " densities",
                fmt::format("gas {}, liquid {}, ratio {:.4g}",
                            amount(both.gas_density, Quantity::density, problem),
                            amount(both.liquid_density, Quantity::density, problem),
                            both.liquid_density / both.gas_density));
    const double unit = unit_of(Quantity::density, problem.units);
    report.json[name] =
        describe(Coexistence{unit * both.gas_density, unit * both.liquid_density,
                             unit_of(Quantity::pressure, problem.units) * both.pressure});
  };
  densities("maxwell", phases.maxwell);
  densities("lattice", phases.lattice);
  if (phases.continuum) densities("continuum", *phases.continuum);
  report.line("saturation pressure", phases.lattice.pressure, Quantity::pressure);
  report.keep("vapour sound speed", "vapour_sound_speed", phases.vapour_sound_speed,
              Quantity::velocity);
  report.keep("surface tension", "surface_tension", phases.surface_tension,
              Quantity::surface_tension);
  report.keep("interface width", "interface_width", phases.interface_width, Quantity::length);
  // Without heat, a case in SI has no unit for it.
  if (phases.latent_heat && (problem.heat || !problem.units))
    report.keep("latent heat", "latent_heat", *phases.latent_heat, Quantity::latent_heat);
  return report.json;
}

Json report_fluid(App& app, const Problem& problem, const Properties& properties) {
  const Fluid& fluid = properties.fluid;
  const Report report{app, problem};
  report_line(app, "equation of state", name_of(fluid.eos, eos_names()));
  report.line("reduced temperature", fluid.reduced_temperature.value());
  if (problem.units) {
    report.line("tau", fluid.tau);
    report.line("gas_tau", fluid.gas_tau.value());
  } else {
    report.line("critical temperature", properties.critical_temperature);
    report.line("critical density", properties.critical_density);
    report.line("viscosity", properties.viscosity);
    if (fluid.gas_tau != fluid.tau) report.line("viscosity of the gas", properties.viscosity_at(0));
  }
  report.line("scale", fluid.scale.value());
  report.line("epsilon", properties.scheme.epsilon.value());
  report.line("k1", properties.scheme.k1.value());
  Json json = {{"critical_temperature", properties.critical_temperature},
               {"critical_density", properties.critical_density},
               {"epsilon", properties.scheme.epsilon.value()}};
  if (properties.two_phase) {
    json.update(report_phases(app, problem, *properties.two_phase));
  } else {
    report_line(app, "phases", "one");
  }
  return json;
}

Json report_conversion(App& app, const Problem& problem) {
  Report report{app, problem};
  report.keep("spacing", "spacing", 1, Quantity::length);
  report.keep("time step", "time_step", 1, Quantity::time);
  report.keep("unit of velocity", "velocity", 1, Quantity::velocity);
  report.keep("unit of density", "density", 1, Quantity::density);
  report.keep("unit of pressure", "pressure", 1, Quantity::pressure);
  if (problem.heat) {
    report.keep("critical temperature", "critical_temperature", 1, Quantity::temperature);
    report.keep("unit of heat flux", "heat_flux", 1, Quantity::heat_flux);
  }
  std::vector<std::string> sides;
  sides.reserve(problem.domain.size.size());
  for (const Index nodes : problem.domain.size)
    sides.push_back(amount(static_cast<double>(nodes), Quantity::length, problem));
  report_line(app, "domain", fmt::to_string(fmt::join(sides, " x ")));
  return report.json;
}

Json report_numbers(App& app, const Problem& problem, const FlowNumbers& numbers) {
  Report report{app, problem};
  report.keep("typical length", "length", numbers.length, Quantity::length);
  report.keep("typical speed", "speed", numbers.speed, Quantity::velocity);
  report.keep("Reynolds number", "reynolds", numbers.reynolds);
  if (numbers.weber) report.keep("Weber number", "weber", *numbers.weber);
  if (numbers.capillary) report.keep("capillary number", "capillary", *numbers.capillary);
  if (numbers.ohnesorge) report.keep("Ohnesorge number", "ohnesorge", *numbers.ohnesorge);
  if (numbers.bond) report.keep("Bond number", "bond", *numbers.bond);
  report.keep("Mach number", "mach", numbers.mach);
  return report.json;
}

std::string duration_text(double seconds) {
  if (seconds < 120) return fmt::format("{:.3g} s", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} minutes", seconds / 60);
  return seconds < 172'800 ? fmt::format("{:.0f} hours", seconds / 3600)
                           : fmt::format("{:.0f} days", seconds / 86'400);
}

std::string bytes_text(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.1f} MB", bytes / 1e6)
                     : fmt::format("{:.1f} GB", bytes / 1e9);
}

Json report_cost(App& app, const Case& input, const CaseCheck& check) {
  const auto steps = static_cast<double>(input.steps);
  const double updates = steps * static_cast<double>(check.fluid_nodes);
  Index nodes = 1;
  for (const Index side : input.problem.domain.size) nodes *= side;
  report_line(app, "fluid nodes", fmt::format("{} of {}", check.fluid_nodes, nodes));
  report_line(app, "steps",
              fmt::format("{}{}", input.steps,
                          input.problem.units
                              ? ", which last " + amount(steps, Quantity::time, input.problem)
                              : ""));
  report_line(app, "cost",
              fmt::format("{:.3g} node updates, which take {} at 100 MLUPS", updates,
                          duration_text(updates / 1e8)));
  report_line(app, "memory", fmt::format("{:.1f} MB", check.memory_bytes / 1e6));
  const char* const bound = input.steady ? "at most " : "";
  report_line(app, "field files",
              fmt::format("{}{}, which take {}{}", bound, check.field_files,
                          input.output.compress_fields ? "at most " : bound,
                          bytes_text(check.field_bytes)));
  return {{"fluid_nodes", check.fluid_nodes}, {"steps", input.steps},
          {"node_updates", updates},          {"memory_bytes", check.memory_bytes},
          {"field_files", check.field_files}, {"field_bytes", check.field_bytes}};
}

/// Returns how far the temperatures that a case names are from the fluid's, at most.
double largest_difference(const Problem& problem, double own) {
  double largest = 0;
  const auto include = [&](const std::optional<double>& temperature) {
    largest = std::max(largest, std::abs(temperature.value_or(own) - own));
  };
  include(problem.domain.wall.reduced_temperature);
  include(problem.initial.reduced_temperature);
  for (const Solid& solid : problem.solids) include(solid.wall.reduced_temperature);
  for (const Side& side : problem.sides) include(side.wall.reduced_temperature);
  for (const Region& region : problem.initial.regions) include(region.reduced_temperature);
  return largest;
}

Json report_heat(App& app, const Problem& problem, const Properties& properties) {
  const HeatProperties heat = heat_properties(problem);
  const double temperature = properties.fluid.reduced_temperature.value();
  Report report{app, problem};
  const auto report_phase = [&](const std::string& phase, double density, double conductivity) {
    const double capacity = heat.heat_capacity(density, temperature);
    report.keep(phase + " conductivity", phase + "_conductivity", conductivity,
                Quantity::conductivity);
    report.keep(phase + " Prandtl number", phase + "_prandtl_number",
                properties.viscosity_at(density) * density * capacity / conductivity);
    return capacity;
  };
  if (!properties.two_phase) {
    const Heat& given = problem.heat.value();
    const double fill_density = heat.gas_conductivity / given.gas_diffusivity /
                                (given.specific_heat * properties.critical_temperature);
    report_phase("gas", fill_density, heat.gas_conductivity);
    return report.json;
  }
  const Coexistence& phases = properties.two_phase->lattice;
  const double capacity = report_phase("liquid", phases.liquid_density, heat.liquid_conductivity);
  report_phase("gas", phases.gas_density, heat.gas_conductivity);
  report.keep("Jakob number", "jakob_number",
              capacity * largest_difference(problem, temperature) /
                  properties.two_phase->latent_heat.value());
  return report.json;
}

}  // namespace

int check_command(int argc, char** argv) {
  App app("meniscus check",
          "Validates a case, and prints its units, properties, dimensionless numbers, cost and "
          "warnings.");
  const CaseFlags given(app);
  return app.run(argc, argv, [&] {
    const Case input = given.read(app);
    app.start_without_backend();
    const CaseCheck check = check_case(input, app.distribution());
    for (const std::string& warning : check.warnings) app.warn(warning);
    const Problem& problem = input.problem;
    Json summary = Json::object();
    if (problem.units) summary["units"] = report_conversion(app, problem);
    summary.update(report_fluid(app, problem, check.properties));
    if (problem.heat) summary["heat"] = report_heat(app, problem, check.properties);
    summary["numbers"] = report_numbers(app, problem, check.numbers);
    summary.update(report_cost(app, input, check));
    for (const std::string& suggestion : check.suggestions) app.report("Suggestion: " + suggestion);
    app.report(fmt::format("{} can be run.", given.path.string()));
    summary.update({{"case", given.path.string()},
                    {"suggestions", check.suggestions},
                    {"parameters", Json::parse(check.parameters)}});
    app.write_summary(summary);
    return done;
  });
}

int eos_command(int argc, char** argv) {
  App app("meniscus eos",
          "The densities, surface tension, interface width and latent heat of a fluid.");
  Fluid fluid;
  Scheme scheme;
  double reduced_temperature = 0.7;
  CommandLine& flags = app.flags();
  flags.choice("--eos", fluid.eos, eos_names(), "Equation of state (default van-der-waals)");
  flags.option("--reduced-temperature", reduced_temperature, "T / Tc");
  flags.option("--epsilon", "NUMBER|maxwell", "Tunes the densities (default maxwell)",
               [&](const std::string& word) {
                 if (!is_same_name(word, "maxwell"))
                   scheme.epsilon = number_from(word, "--epsilon");
               });
  flags.choice("--scheme", scheme.source, source_names(), "The source term (default invariant)");
  add_k1_flag(app, scheme);
  flags.option("--scale", fluid.scale, "The factor on the pressure");
  flags.option("--interface-width", fluid.interface_width, "In place of --scale");
  flags.option("--surface-tension", fluid.surface_tension, "In place of --k1");
  flags.option("--acentric-factor", fluid.acentric_factor, "For Peng-Robinson and Soave");
  return app.run(argc, argv, [&] {
    fluid.reduced_temperature = reduced_temperature;
    const Properties properties = derive_properties(fluid, scheme);
    two_phase_of(properties, "coexistence");
    app.start_without_backend();
    Json summary = report_fluid(app, {}, properties);
    summary["parameters"] = describe(properties);
    app.write_summary(summary);
    return done;
  });
}

}  // namespace meniscus::apps
