#include "darcy_flow.hpp"

#include "pores/throats.hpp"
#include "sample.hpp"

namespace meniscus::apps {
namespace {

/// A steady flow depends on the relaxation rates only through (tau - 1/2) (1/s_q - 1/2), the "magic
/// parameter" of Ginzburg. With the first value, a slit between halfway walls has the exact flux,
/// however narrow it is. With the second its nodes have the exact velocities, which serves
/// interpolated walls better.
constexpr double for_exact_flux = 1.0 / 8, for_exact_velocity = 3.0 / 16;

/// The permeability belongs to the solids alone, so the case's fluid is replaced by the lattice's
/// own ideal gas, which has no interaction force, and the fastest sound.
Problem one_phase_problem(const Study& study, double magic_parameter) {
  constexpr double negligible = 1e-12;
  Problem problem = periodic_sample(study.sample(), study.axis());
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
  problem.scheme.rates.third_order = 1 / (0.5 + magic_parameter / (tau - 0.5));
  problem.initial.fill = 1.0;
  for_each_wall(problem, [](Wall& wall) { wall = {}; });
  return problem;
}

// The library's warnings are left out, since they are about two phases or a given force.
Simulation one_phase_flow(Study& study, double magic_parameter) {
  if (study.sample().has_earlier_defaults) magic_parameter = for_exact_velocity;
  return {one_phase_problem(study, magic_parameter), study.input().execution,
          study.app().distribution()};
}

/// Joining the ends of a scan throttles its flow, and only a case that asks for that may get it.
void check_ends(Study& study, const NodeGrid& grid, const NodeSet& pores) {
  if (!grid.has_mismatched_ends(pores, study.axis())) return;
  const std::string fault = fmt::format(
      "the domain is periodic along {}, but the pores at its two ends do not match, which "
      "throttles the flow: ",
      study.axis_name());
  if (!study.input().states_periodic && !study.sample().has_earlier_defaults) {
    throw InputError(
        fault + "give domain.periodic = false for a scan, or true to join the ends all the same");
  }
  study.app().warn(fault + "make domain.periodic false along that axis");
}

}  // namespace

DarcyFlow::DarcyFlow(Study& study)
    : study_(study),
      simulation_(one_phase_flow(study, for_exact_flux)),
      walls_(wall_links(simulation_)),
      grid_(simulation_.problem(), walls_.closed) {
  const Fields at_rest = simulation_.fields();
  pores_ = grid_.gather(study.app().job(), at_rest, [](double) { return true; });
  check_ends(study, grid_, pores_);
  connected_ = grid_.crossing_part(pores_, study.axis());
  const auto nodes = static_cast<double>(grid_.nodes());
  porosity_ = static_cast<double>(count_of(pores_)) / nodes;
  connected_porosity_ = static_cast<double>(count_of(connected_)) / nodes;
  if (!has_path()) return;
  const double radius = grid_.hydraulic_radius(connected_, pores_);
  if (std::isinf(radius))
    throw InputError("nothing resists the flow, since the case has no solid or wall: add one");

  if (suits_exact_velocity()) {
    static_cast<void>(Simulation(std::move(simulation_)));  // two may not fit in the memory
    simulation_ = one_phase_flow(study, for_exact_velocity);
  }
  // The first force gives a slit of this hydraulic radius a Reynolds number of 0.003. The second
  // keeps a long sample from compressing the fluid, and a wide crack in it from having inertia.
  const double viscosity = simulation_.properties().viscosity;
  const auto length = static_cast<double>(simulation_.problem().domain.size[study.axis()]);
  force_ = viscosity * viscosity * std::min(0.01 / std::pow(radius, 3), 3e-4 / length);
  Force force;
  force.body.at(study.axis()) = force_;
  simulation_.set_force(force);
  // The velocity includes half the force. If the fluid did not start again from rest, it would have
  // staggered momentum, which never decays, and which looks like a flow in every sealed pore.
  set_state(simulation_, at_rest);
}

bool DarcyFlow::suits_exact_velocity() const {
  if (4 * walls_.interpolated <= walls_.count) return false;
  // An image's throats may have halfway walls, whatever its other pores have. From this width on,
  // their flux is too high by 1% at most.
  constexpr int wide_throat = 7;
  return !study_.input().has_image_solid ||
         count_of(grid_.crossing_part(grid_.wide_part(connected_, wide_throat), study_.axis())) > 0;
}

Json DarcyFlow::porosities() const {
  return {{"porosity", porosity_}, {"connected_porosity", connected_porosity_}};
}

Outcome DarcyFlow::settle(Stage& stage, const Search& search) {
  stage.describe("one phase", std::nullopt);
  const Outcome outcome = stage.settle(study_.input().steps, search, [&] {
    const double now = permeability();
    stage.describe("permeability " + study_.text_of(now, Quantity::area, 6), std::nullopt);
    return std::vector{now};
  });
  if (reynolds_number() > 1) {
    study_.app().warn(fmt::format(
        "the widest pore has the Reynolds number {:.2g}, so inertia may lower the permeability: "
        "crop that pore away, or coarsen the sample",
        reynolds_number()));
  }
  return outcome;
}

double DarcyFlow::permeability() const {
  const double flux =
      statistics(simulation_).momentum.at(study_.axis()) / static_cast<double>(pores_.size());
  return simulation_.properties().viscosity * flux / force_;
}

double DarcyFlow::narrow_throat_share() const {
  return share_of_narrow_throats(study_.app().job(), grid_, pores_, grid_.wide_part(connected_, 3),
                                 simulation_.fields(), simulation_.problem().force.body);
}

double DarcyFlow::reynolds_number() const {
  const double speed = statistics(simulation_).max_speed;
  const double viscosity = simulation_.properties().viscosity;
  return speed * std::sqrt(8 * viscosity * speed / force_) / viscosity;
}

std::string DarcyFlow::not_steady_text() const {
  return fmt::format(
      "the permeability, {} so far, is not steady after {} steps: raise run.steps and add "
      "--resume, or raise --tolerance",
      study_.text_of(permeability(), Quantity::area, 4), simulation_.step());
}

}  // namespace meniscus::apps
