// The commands that describe a fluid or a case without running it.

#include <meniscus/engine/detail/memory.hpp>
#include <meniscus/model/detail/initial_state.hpp>
#include <meniscus/solver/detail/partition.hpp>

#include "commands.hpp"

namespace meniscus::apps {
namespace {

void report_line(App& app, const std::string& name, const std::string& value) {
  app.report(fmt::format("{:22}{}", name, value));
}

Json report_fluid(App& app, const detail::Model& model) {
  const Properties& properties = model.properties();
  const Fluid& fluid = properties.fluid;
  const auto line = [&](const std::string& name, double value) {
    report_line(app, name, fmt::format("{:.6g}", value));
  };
  report_line(app, "equation of state", name_of(fluid.eos, detail::eos_names()));
  line("reduced temperature", fluid.reduced_temperature.value());
  line("critical temperature", properties.critical_temperature);
  line("critical density", properties.critical_density);
  line("scale", fluid.scale.value());
  line("viscosity", properties.viscosity);
  line("epsilon", properties.scheme.epsilon.value());
  line("k1", properties.scheme.k1.value());
  Json json = {{"critical_temperature", properties.critical_temperature},
               {"critical_density", properties.critical_density},
               {"epsilon", properties.scheme.epsilon.value()}};
  if (!properties.two_phase) {
    report_line(app, "phases", "one");
    return json;
  }
  const TwoPhaseProperties& phases = *properties.two_phase;
  const auto densities = [&](const std::string& name, const Coexistence& both) {
    report_line(app, name + " densities",
                fmt::format("gas {:.6g}, liquid {:.6g}, ratio {:.4g}", both.gas_density,
                            both.liquid_density, both.liquid_density / both.gas_density));
    json[name] = detail::describe(both);
  };
  densities("maxwell", phases.maxwell);
  densities("lattice", phases.lattice);
  if (phases.continuum) densities("continuum", *phases.continuum);
  line("vapour sound speed",
       json["vapour_sound_speed"] = std::sqrt(model.eos().stiffness(phases.lattice.gas_density)));
  line("surface tension", json["surface_tension"] = phases.surface_tension);
  line("interface width", json["interface_width"] = phases.interface_width);
  return json;
}

/// The checks that need a pass over the nodes, as a run would make them. Returns the fluid nodes.
Index check_nodes(App& app, detail::Case& input, const detail::Block& block) {
  const detail::CheckedProblem& checked = input.checked;
  const Problem& problem = checked.problem();
  const detail::Geometry geometry(checked.grid(), block, problem.domain.wall, problem.solids);
  const detail::Boundaries boundaries = boundaries_of(checked, geometry, 1024);
  const Index fluid_nodes = count_fluid_nodes(app.ranks(), boundaries);
  detail::StateRange start;
  for (const detail::Run& run : boundaries.runs) {
    for (Index i = 0; i < run.count; ++i)
      start.include(initial_state(checked, block.node_at_site(run.site + i)));
  }
  warn_of(app, input, survey_of(app.ranks(), checked, geometry, start));
  return fluid_nodes;
}

/// This rank's block. No speed is measured, so the shares are equal unless weights are given.
detail::Block block_of(const App& app, const detail::Case& input) {
  const detail::Ranks& ranks = app.ranks();
  const detail::Grid& grid = input.checked.grid();
  std::vector<double> weights = app.distribution().weights;
  if (weights.empty()) weights.assign(ranks.count(), 1);
  const detail::Decomposition cuts(grid, shares_of(ranks, weights, input.checked, input.execution),
                                   app.distribution().blocks);
  return detail::aligned_block(cuts, ranks.own(), input.execution.precision);
}

}  // namespace

int check_command(int argc, char** argv) {
  App app("meniscus check",
          "Validates a case, and prints its derived properties, memory and warnings.");
  const CaseFlags given(app);
  return app.run(argc, argv, [&] {
    detail::Case input = given.read(app);
    app.start_without_backend();
    const detail::Grid& grid = input.checked.grid();
    const Precision precision = input.execution.precision;
    const detail::Block block = block_of(app, input);
    require_memory(app.ranks(), block, precision, false);
    if (input.steady) require_memory_for_copies(app.ranks(), block, *input.steady);
    const Index fluid_nodes = check_nodes(app, input, block);
    const double bytes =
        app.ranks().sum(state_bytes(block, precision, false) +
                        (input.steady ? bytes_of_copies(block, *input.steady) : 0));

    Json summary = report_fluid(app, input.checked.model());
    report_line(app, "fluid nodes", fmt::format("{} of {}", fluid_nodes, grid.nodes()));
    report_line(app, "memory", fmt::format("{:.1f} MB", bytes / 1e6));
    app.report(fmt::format("{} can be run.", given.path.string()));
    summary.update({{"case", given.path.string()},
                    {"fluid_nodes", fluid_nodes},
                    {"memory_bytes", bytes},
                    {"parameters", parameters_of(input)}});
    app.write_summary(summary);
    return done;
  });
}

int eos_command(int argc, char** argv) {
  App app("meniscus eos", "The densities, surface tension and interface width of a fluid.");
  Fluid fluid;
  Scheme scheme;
  double reduced_temperature = 0.7;
  CommandLine& flags = app.flags();
  flags.choice("--eos", fluid.eos, detail::eos_names(),
               "Equation of state (default van-der-waals)");
  flags.option("--reduced-temperature", reduced_temperature, "T / Tc");
  flags.option("--epsilon", "NUMBER|maxwell", "Tunes the densities (default maxwell)",
               [&](const std::string& word) {
                 if (detail::folded(word) != "maxwell")
                   scheme.epsilon = number_from(word, "--epsilon");
               });
  flags.option("--k1", scheme.k1, "Tunes the surface tension (default -epsilon/16)");
  flags.option("--scale", fluid.scale, "The factor on the pressure");
  flags.option("--interface-width", fluid.interface_width, "In place of --scale");
  flags.option("--surface-tension", fluid.surface_tension, "In place of --k1");
  flags.option("--acentric-factor", fluid.acentric_factor, "For Peng-Robinson and Soave");
  return app.run(argc, argv, [&] {
    fluid.reduced_temperature = reduced_temperature;
    const detail::Model model(fluid, scheme);
    model.require_two_phases("coexistence");
    app.start_without_backend();
    Json summary = report_fluid(app, model);
    summary["parameters"] = detail::describe(model.properties());
    app.write_summary(summary);
    return done;
  });
}

}  // namespace meniscus::apps
