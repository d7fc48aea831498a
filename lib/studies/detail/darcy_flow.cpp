#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <meniscus/analysis/statistics.hpp>
#include <meniscus/domain/detail/sampled/parts.hpp>
#include <meniscus/solver/state.hpp>
#include <meniscus/studies/detail/darcy_flow.hpp>
#include <meniscus/studies/detail/sample.hpp>
#include <unordered_map>
#include <utility>

namespace meniscus::detail::studies {
namespace {

/// A steady flow depends on the relaxation rates only through (tau - 1/2) (1/s_q - 1/2), the "magic
/// parameter" of Ginzburg. With the first value, a slit between halfway walls has the exact flux,
/// however narrow it is. With the second its nodes have the exact velocities, which serves
/// interpolated walls better.
constexpr double for_exact_flux = 1.0 / 8, for_exact_velocity = 3.0 / 16;

Problem with_magic_parameter(Problem problem, double parameter) {
  problem.scheme.rates.third_order = 1 / (0.5 + parameter / (problem.fluid.tau - 0.5));
  return problem;
}

/// The permeability belongs to the solids alone, so the case's fluid is replaced by the lattice's
/// own ideal gas, which has no interaction force, and the fastest sound.
Problem one_phase_problem(const Study& study) {
  constexpr double negligible = 1e-12;
  Problem problem = periodic_sample(study.sample, study.axis);
  // A real liquid's relaxation time may be close to 1/2, with which the flow would settle slowly.
  const double tau = problem.units ? 1 : problem.fluid.tau;
  if (problem.units) {
    // With this density the field files show a creeping flow of the liquid's viscosity.
    const Properties liquid = derive_properties(problem.fluid, problem.scheme);
    problem.units->density *=
        liquid.two_phase.value().lattice.liquid_density * liquid.viscosity / ((tau - 0.5) / 3);
  }
  problem.fluid = {};
  problem.fluid.tau = tau;
  problem.fluid.scale = 1;
  problem.fluid.temperature = (1 - 1000 * negligible) / 3;
  problem.fluid.a = problem.fluid.b = negligible;
  problem.scheme = {};
  problem.scheme.source = Source::none;
  problem.initial.fill = 1.0;
  for_each_wall(problem, [](Wall& wall) { wall = {}; });
  return with_magic_parameter(problem,
                              problem.has_earlier_defaults ? for_exact_velocity : for_exact_flux);
}

/// Returns the densities at the faces of all ranks' blocks, by the numbers of their nodes.
std::unordered_map<Index, double> densities_at_faces(const Solver& solver, const Fields& own) {
  struct Entry {
    Index node;
    double density;
  };
  std::vector<Entry> entries;
  for (std::size_t i = 0; i < own.density.size(); ++i) {
    if (!own.is_solid(i) && solver.block().is_on_face(own.node(i)))
      entries.push_back({solver.checked().grid().number_of(own.node(i)), own.density[i]});
  }
  std::unordered_map<Index, double> densities;
  for (const Bytes& part : solver.ranks().gather(to_bytes(entries))) {
    for (const auto& [node, density] : from_bytes<Entry>(part)) densities[node] = density;
  }
  return densities;
}

}  // namespace

// The simulation's warnings are left out, since they are about two phases or a given force.
DarcyFlow::DarcyFlow(Study& study)
    : simulation(study.start(one_phase_problem(study))),
      space(simulation),
      pores(fluid_nodes(simulation)),
      connected(space.crossing_part(pores, study.axis)),
      porosity(count_of(pores) / static_cast<double>(pores.size())),
      connected_porosity(count_of(connected) / static_cast<double>(pores.size())),
      radius(space.hydraulic_radius(connected, pores)),
      study_(study) {
  check_ends();
  if (connected_porosity == 0) return;
  if (std::isinf(radius))
    throw InputError("nothing resists the flow, since the case has no solid or wall: add one");

  const Fields at_rest = simulation.fields();
  if (suits_exact_velocity()) {
    Solver& solver = Solver::of(simulation);
    CheckedProblem changed(with_magic_parameter(simulation.problem(), for_exact_velocity));
    changed.set_survey(solver.checked().survey());
    solver.set_scheme(std::move(changed));
  }
  // The first force gives a slit of this hydraulic radius a Reynolds number of 0.003. The second
  // keeps a long sample from compressing the fluid, and a wide crack in it from having inertia.
  const double viscosity = simulation.properties().viscosity;
  const auto length = static_cast<double>(space.grid.size()[study.axis]);
  force_ = viscosity * viscosity * std::min(0.01 / std::pow(radius, 3), 3e-4 / length);
  Force force;
  force.body.at(study.axis) = force_;
  simulation.set_force(force);
  // The velocity includes half the force. If the fluid did not start again from rest, it would have
  // staggered momentum, which never decays, and which looks like a flow in every sealed pore.
  set_state(simulation, at_rest);
}

/// Joining the ends of a scan throttles its flow, and only a case that asks for that may get it.
void DarcyFlow::check_ends() const {
  if (!space.has_mismatched_ends(pores, study_.axis)) return;
  const std::string fault = fmt::format(
      "the domain is periodic along {}, but the pores at its two ends do not match, which "
      "throttles the flow: ",
      study_.axis_name());
  if (!study_.input.states_periodic && !study_.sample.has_earlier_defaults) {
    throw InputError(
        fault + "give domain.periodic = false for a scan, or true to join the ends all the same" +
        (study_.input.path.empty() ? ", with states_periodic in a Case" : ""));
  }
  study_.warn(fault + "make domain.periodic false along that axis");
}

bool DarcyFlow::suits_exact_velocity() const {
  if (4 * space.walls.interpolated <= space.walls.count) return false;
  // An image's throats may have halfway walls, whatever its other pores have. From this width on,
  // their flux is too high by 1% at most.
  constexpr int wide_throat = 7;
  const auto is_image = [](const Solid& solid) {
    return is_any_of<PixelDistance, SampledDistance, PartDistance>(solid.shape);
  };
  return std::none_of(study_.sample.solids.begin(), study_.sample.solids.end(), is_image) ||
         count_of(space.crossing_part(space.wide_part(connected, wide_throat), study_.axis)) > 0;
}

Outcome DarcyFlow::settle(Stage& stage, const porous::PermeabilityOptions& search) {
  study_.show_status("one phase");
  const Index steps = study_.input.steps > 0 ? study_.input.steps : SteadyStateOptions().max_steps;
  const Outcome outcome = stage.settle(steps, search, [&] {
    const double now = permeability();
    study_.show_status("permeability " + study_.words.amount(now, Quantity::area, ".6g"));
    return std::vector{now};
  });
  if (const double reynolds = reynolds_number(); reynolds > 1) {
    study_.warn(fmt::format(
        "the widest pore has the Reynolds number {:.2g}, so inertia may lower the permeability: "
        "crop that pore away, or coarsen the sample",
        reynolds));
  }
  return outcome;
}

Json DarcyFlow::porosities() const {
  return {{"porosity", porosity}, {"connected_porosity", connected_porosity}};
}

double DarcyFlow::permeability() const {
  const double flux =
      statistics(simulation).momentum.at(study_.axis) / static_cast<double>(pores.size());
  return simulation.properties().viscosity * flux / force_;
}

/// Each path counts by its flux, so this is the share of the power u . (force - grad p).
double DarcyFlow::narrow_throat_share() const {
  const Solver& solver = Solver::of(simulation);
  const Vector& force = simulation.problem().force.body;
  const NodeSet wide = space.wide_part(connected, 3);
  const Fields own = simulation.fields();
  const std::unordered_map<Index, double> at_faces = densities_at_faces(solver, own);
  const auto density_at = [&](Index number) {
    const auto [x, y, z] = space.grid.node_numbered(number);
    return solver.block().owns({x, y, z}) ? own.density[own.index(x, y, z)] : at_faces.at(number);
  };
  double narrow = 0, all = 0;
  for (std::size_t i = 0; i < own.density.size(); ++i) {
    if (own.is_solid(i)) continue;
    const Coordinates node = own.node(i);
    all += dot(own.velocity[i], force);
    if (wide[space.grid.number_of(node)]) continue;
    for (int a = 0; a < space.grid.dimension(); ++a) {
      double rise = 0, run = 0;
      for (const int sign : {-1, 1}) {
        const std::optional<Index> next = space.next_of(pores, node, a, sign);
        if (!next) continue;
        rise += sign * (density_at(*next) - own.density[i]) / 3;
        ++run;
      }
      narrow += own.velocity[i][a] * (force[a] - rise / std::max(run, 1.0));
    }
  }
  solver.ranks().add_up({&narrow, &all});
  return std::clamp(narrow / all, 0.0, 1.0);
}

double DarcyFlow::reynolds_number() const {
  const double speed = statistics(simulation).max_speed;
  const double viscosity = simulation.properties().viscosity;
  return speed * std::sqrt(8 * viscosity * speed / force_) / viscosity;
}

std::string DarcyFlow::not_steady_text() const {
  return fmt::format(
      "the permeability, {} so far, is not steady after {} steps: raise run.steps{}, or raise "
      "--tolerance",
      study_.words.amount(permeability(), Quantity::area), simulation.step(),
      study_.writes ? " and add --resume" : "");
}

}  // namespace meniscus::detail::studies
