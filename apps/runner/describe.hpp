#pragma once

#include <algorithm>
#include <cctype>

#include "common/case_flags.hpp"
#include "common/study.hpp"

// The commands that describe a fluid or a case without running it.

namespace meniscus::apps {

inline std::string duration_text(double seconds) {
  if (seconds < 120) return fmt::format("{:.3g} s", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} minutes", seconds / 60);
  return seconds < 172'800 ? fmt::format("{:.0f} hours", seconds / 3600)
                           : fmt::format("{:.0f} days", seconds / 86'400);
}

inline std::string bytes_text(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.1f} MB", bytes / 1e6)
                     : fmt::format("{:.1f} GB", bytes / 1e9);
}

/// Returns how far the temperatures that a case names are from the fluid's, at most.
inline double largest_difference(const Problem& problem, double own) {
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

/// Prints the values of a problem in its units, and returns those that belong in the summary.
struct Report {
  App& app;
  const Problem& problem;

  void line(const std::string& name, const std::string& text) const {
    app.report(fmt::format("{:22}{}", name, text));
  }
  /// Prints a value that is in lattice units, and returns it in the case's. Its key is the name in
  /// lower case and with underscores, unless one is given.
  Cell line(const std::string& name, double value, Quantity quantity = Quantity::number,
            std::string key = "") const {
    line(name, amount(value, quantity, problem));
    if (key.empty()) {
      for (const char c : name) key += c == ' ' ? '_' : static_cast<char>(std::tolower(c));
    }
    return {key, value * unit_of(quantity, problem.units)};
  }

  [[nodiscard]] Cell densities(const std::string& name, const Coexistence& both) const {
    line(name + " densities", fmt::format("vapour {}, liquid {}, ratio {:.4g}",
                                          amount(both.gas_density, Quantity::density, problem),
                                          amount(both.liquid_density, Quantity::density, problem),
                                          both.liquid_density / both.gas_density));
    const double unit = unit_of(Quantity::density, problem.units);
    return {name, row_of({unit * both.gas_density, unit * both.liquid_density,
                          unit_of(Quantity::pressure, problem.units) * both.pressure})};
  }

  [[nodiscard]] Row phases(const TwoPhaseProperties& two) const {
    Row row{densities("maxwell", two.maxwell), densities("lattice", two.lattice)};
    if (two.continuum) row += {densities("continuum", *two.continuum)};
    line("saturation pressure", two.lattice.pressure, Quantity::pressure);
    row += {line("vapour sound speed", two.vapour_sound_speed, Quantity::velocity),
            line("surface tension", two.surface_tension, Quantity::surface_tension),
            line("interface width", two.interface_width, Quantity::length)};
    // Without heat, a case in SI has no unit for it.
    if (two.latent_heat && (problem.heat || !problem.units))
      row += {line("latent heat", *two.latent_heat, Quantity::latent_heat)};
    return row;
  }

  [[nodiscard]] Row two_fluids(const Properties& properties) const {
    const Fluid& given = properties.fluid;
    Row row{line("liquid density", given.liquid_density.value(), Quantity::density),
            line("gas density", given.gas_density.value(), Quantity::density),
            line("tau", given.tau), line("gas_tau", given.gas_tau.value()),
            line("interface width", given.interface_width.value(), Quantity::length)};
    if (given.surface_tension)
      row += {line("surface tension", *given.surface_tension, Quantity::surface_tension)};
    if (const double constant = properties.scheme.smagorinsky.value(); constant > 0)
      line("subgrid viscosity", fmt::format("Smagorinsky's, with the constant {}", constant));
    return row;
  }

  [[nodiscard]] Row fluid(const Properties& properties) const {
    const Fluid& given = properties.fluid;
    const bool is_immiscible = given.model == FluidModel::immiscible;
    line("model", is_immiscible ? "immiscible" : "pseudopotential: a liquid and its own vapour");
    if (is_immiscible) return two_fluids(properties);
    line("equation of state", name_of(given.eos, eos_names()));
    line("reduced temperature", given.reduced_temperature.value());
    if (problem.units) {
      line("tau", given.tau);
      line("gas_tau", given.gas_tau.value());
    } else {
      line("critical temperature", properties.critical_temperature);
      line("critical density", properties.critical_density);
      line("viscosity", properties.viscosity);
      if (given.gas_tau != given.tau) line("viscosity of the gas", properties.viscosity_at(0));
    }
    line("scale", given.scale.value());
    line("epsilon", properties.scheme.epsilon.value());
    line("k1", properties.scheme.k1.value());
    if (!properties.two_phase) line("phases", "one");
    const Row row{{"critical_temperature", properties.critical_temperature},
                  {"critical_density", properties.critical_density},
                  {"epsilon", properties.scheme.epsilon}};
    return properties.two_phase ? row + phases(*properties.two_phase) : row;
  }

  [[nodiscard]] Row conversion() const {
    Row row{line("spacing", 1, Quantity::length), line("time step", 1, Quantity::time),
            line("unit of velocity", 1, Quantity::velocity, "velocity"),
            line("unit of density", 1, Quantity::density, "density"),
            line("unit of pressure", 1, Quantity::pressure, "pressure")};
    if (problem.heat) {
      row += {line("critical temperature", 1, Quantity::temperature),
              line("unit of heat flux", 1, Quantity::heat_flux, "heat_flux")};
    }
    std::string sides;
    for (const Index nodes : problem.domain.size)
      sides += (sides.empty() ? "" : " x ") +
               amount(static_cast<double>(nodes), Quantity::length, problem);
    line("domain", sides);
    return row;
  }

  [[nodiscard]] Row numbers(const FlowNumbers& flow) const {
    Row row{line("typical length", flow.length, Quantity::length, "length"),
            line("typical speed", flow.speed, Quantity::velocity, "speed")};
    const auto add = [&](const std::string& name, const char* key, std::optional<double> value) {
      if (value) row += {line(name + " number", *value, Quantity::number, key)};
    };
    add("Reynolds", "reynolds", flow.reynolds);
    add("Weber", "weber", flow.weber);
    add("capillary", "capillary", flow.capillary);
    add("Ohnesorge", "ohnesorge", flow.ohnesorge);
    add("Bond", "bond", flow.bond);
    add("Mach", "mach", flow.mach);
    return row;
  }

  [[nodiscard]] Row cost(const Case& input, const CaseCheck& check) const {
    const auto steps = static_cast<double>(input.steps);
    const double updates = steps * static_cast<double>(check.fluid_nodes);
    Index nodes = 1;
    for (const Index side : problem.domain.size) nodes *= side;
    line("fluid nodes", fmt::format("{} of {}", check.fluid_nodes, nodes));
    line("steps",
         std::to_string(input.steps) +
             (problem.units ? ", which last " + amount(steps, Quantity::time, problem) : ""));
    line("cost", fmt::format("{:.3g} node updates, which take {} at 100 MLUPS", updates,
                             duration_text(updates / 1e8)));
    line("memory", fmt::format("{:.1f} MB", check.memory_bytes / 1e6));
    const char* const bound = input.steady ? "at most " : "";
    line("field files", fmt::format("{}{}, which take {}{}", bound, check.field_files,
                                    input.output.compress_fields ? "at most " : bound,
                                    bytes_text(check.field_bytes)));
    return {{"fluid_nodes", check.fluid_nodes}, {"steps", input.steps},
            {"node_updates", updates},          {"memory_bytes", check.memory_bytes},
            {"field_files", check.field_files}, {"field_bytes", check.field_bytes}};
  }

  [[nodiscard]] Row heat(const Properties& properties) const {
    const HeatProperties thermal = heat_properties(problem);
    const double temperature = properties.fluid.reduced_temperature.value();
    const auto of_phase = [&](const std::string& phase, double density, double conductivity) {
      const double capacity = thermal.heat_capacity(density, temperature);
      const double prandtl = properties.viscosity_at(density) * density * capacity / conductivity;
      return Row{line(phase + " conductivity", conductivity, Quantity::conductivity),
                 line(phase + " Prandtl number", prandtl)};
    };
    if (!properties.two_phase) {
      const Heat& given = problem.heat.value();
      const double fill_density = thermal.gas_conductivity / given.gas_diffusivity /
                                  (given.specific_heat * properties.critical_temperature);
      return of_phase("gas", fill_density, thermal.gas_conductivity);
    }
    const Coexistence& both = properties.two_phase->lattice;
    const double jakob = thermal.heat_capacity(both.liquid_density, temperature) *
                         largest_difference(problem, temperature) /
                         properties.two_phase->latent_heat.value();
    Row row = of_phase("liquid", both.liquid_density, thermal.liquid_conductivity);
    row += of_phase("gas", both.gas_density, thermal.gas_conductivity);
    return row += {line("Jakob number", jakob)};
  }
};

struct CheckCase : Command {
  static constexpr const char* description =
      "Validates a case, and prints its units, properties, dimensionless numbers, cost and "
      "warnings.";
  using Command::Command;

  CaseFlags given{app};

  ExitStatus run() override {
    const Case input = given.read(app);
    app.start_without_backend();
    const CaseCheck check = check_case(input, app.distribution());
    for (const std::string& warning : check.warnings) app.warn(warning);
    const Report report{app, input.problem};
    Row summary;
    if (input.problem.units) summary += {{"units", report.conversion()}};
    summary += report.fluid(check.properties);
    if (input.problem.heat) summary += {{"heat", report.heat(check.properties)}};
    summary += {{"numbers", report.numbers(check.numbers)}};
    summary += report.cost(input, check);
    for (const std::string& suggestion : check.suggestions) app.report("Suggestion: " + suggestion);
    app.report(fmt::format("{} can be run.", given.path.string()));
    summary += {{"case", given.path.string()},
                {"suggestions", check.suggestions},
                {"parameters", Json::parse(check.parameters)}};
    return app.finish(summary);
  }
};

struct DescribeFluid : Command {
  static constexpr const char* description =
      "The densities, surface tension, interface width and latent heat of a fluid.";

  Fluid fluid;
  Scheme scheme;
  double& reduced_temperature = flags.add("--reduced-temperature", 0.7, "T / Tc");

  explicit DescribeFluid(App& of_program) : Command(of_program) {
    flags.option("--eos", fluid.eos, eos_names(), "Equation of state (default van-der-waals)");
    const auto read_epsilon = [this](const std::string& word) {
      if (!is_same_name(word, "maxwell")) scheme.epsilon = number_from(word, "--epsilon");
    };
    flags.option("--epsilon", "NUMBER|maxwell", "Tunes the densities (default maxwell)",
                 read_epsilon);
    flags.option("--scheme", scheme.source, source_names(), "The source term (default invariant)");
    add_k1_flag(flags, scheme);
    flags.option("--scale", fluid.scale, "The factor on the pressure");
    flags.option("--interface-width", fluid.interface_width, "In place of --scale");
    flags.option("--surface-tension", fluid.surface_tension, "In place of --k1");
    flags.option("--acentric-factor", fluid.acentric_factor, "For Peng-Robinson and Soave");
  }

  ExitStatus run() override {
    fluid.reduced_temperature = reduced_temperature;
    const Properties properties = derive_properties(fluid, scheme);
    two_phase_of(properties, "coexistence");
    app.start_without_backend();
    return app.finish(Report{app, {}}.fluid(properties) + Row{parameters_of(properties)});
  }
};

}  // namespace meniscus::apps
