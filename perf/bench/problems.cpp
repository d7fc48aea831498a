#include "bench/problems.hpp"

#include <algorithm>
#include <cmath>
#include <meniscus/problem/detail/checked_problem.hpp>
#include <meniscus/support/detail/hash.hpp>
#include <meniscus/support/detail/vector_math.hpp>

#include "common/annulus.hpp"
#include "common/study.hpp"

namespace meniscus::perf {
namespace {

/// Spheres at random places leave the share exp(-V) free, where V is their volume over the grid's.
void fill_with_rock(Problem& problem) {
  constexpr double radius = 8, porosity = 0.2;
  const std::vector<Index>& size = problem.domain.size;
  double count =
      -std::log(porosity) /
      (size.size() == 2 ? detail::pi * radius * radius : 4 * detail::pi / 3 * std::pow(radius, 3));
  Vector half{};
  for (std::size_t a = 0; a < size.size(); ++a) {
    count *= static_cast<double>(size[a]);
    half[a] = static_cast<double>(a == 0 ? size[a] / 2 : size[a]);
  }
  for (Index k = 0; k < std::lround(count); ++k) {
    Vector center{};
    for (std::size_t a = 0; a < size.size(); ++a)
      center[a] = detail::random_at({k, 0, 0}, static_cast<int>(a)) * static_cast<double>(size[a]);
    problem.solids.push_back({ball(center, radius), {60}});
  }
  problem.initial.regions = {{Phase::liquid, box({}, half)}};
}

Shape ball_in_the_middle(const std::vector<Index>& size) {
  Vector center{};
  for (std::size_t a = 0; a < size.size(); ++a) center[a] = static_cast<double>(size[a] - 1) / 2;
  return ball(center, static_cast<double>(*std::min_element(size.begin(), size.end())) / 4);
}

Problem rising_bubble(const std::vector<Index>& size) {
  Problem problem;
  problem.fluid.model = FluidModel::immiscible;
  problem.fluid.liquid_density = 1;
  problem.fluid.gas_density = 1e-3;
  problem.fluid.tau = 0.6;
  problem.fluid.gas_tau = 1;
  problem.fluid.surface_tension = 1e-3;
  problem.domain.size = size;
  problem.domain.periodic = {false, true, true};
  problem.domain.wall.contact_angle = 60;
  problem.initial.fill = Phase::liquid;
  problem.initial.regions = {{Phase::gas, ball_in_the_middle(size)}};
  problem.force.gravity = {0, -1e-8};
  return problem;
}

}  // namespace

Problem benchmark_problem(Benchmark benchmark, const std::vector<Index>& size, Source source,
                          std::optional<double> reduced_temperature) {
  if (benchmark == Benchmark::bubble) return rising_bubble(size);
  Problem problem = apps::paper_problem();
  problem.scheme.source = source;
  if (reduced_temperature) problem.fluid.reduced_temperature = reduced_temperature;
  if (benchmark == Benchmark::annulus) {
    const double radius = static_cast<double>(size[0]) / 2;
    if (size != std::vector{size[0], size[0]} || radius < 32) {
      throw InputError("the annulus needs a square --size of at least 64x64");
    }
    // The force is scaled by 1 / radius^2, so that the flow has the paper's speeds at every size.
    apps::Annulus{radius / 4, radius, apps::Annulus{}.force * std::pow(256 / radius, 2)}.build(
        problem);
    return problem;
  }
  // Its energy costs more than that of the paper's fluid, and its pseudopotential the same.
  if (benchmark == Benchmark::heat)
    problem.fluid = {Eos::peng_robinson, 0.86, {}, problem.fluid.tau};
  problem.domain.size = size;
  if (benchmark == Benchmark::rock) {
    problem.fluid = {Eos::van_der_waals, 0.8, {}, problem.fluid.tau};
    fill_with_rock(problem);
    return problem;
  }
  problem.domain.periodic = {false, true, true};
  problem.domain.wall.density = apps::phases_of(problem).gas_density;
  problem.initial.regions = {{Phase::liquid, ball_in_the_middle(size)}};
  problem.force.gravity = {0, -1e-7};
  if (benchmark == Benchmark::channel) return problem;
  if (benchmark == Benchmark::table) {
    const detail::EquationOfState eos = detail::CheckedProblem(problem).model().eos();
    problem.fluid = {Eos::custom, {}, {}, problem.fluid.tau};
    problem.fluid.isotherm = {[eos](double density) { return eos.pressure(density); },
                              eos.packing_density()};
    return problem;
  }
  if (benchmark == Benchmark::heat) {
    problem.heat = Heat{};
    problem.sides = {{SidePlace::x_min}, {SidePlace::x_max}};
    problem.sides[0].wall.reduced_temperature = 0.87;
    problem.sides[1].wall.reduced_temperature = 0.85;
    return problem;
  }

  const bool across = benchmark == Benchmark::open;
  problem.domain.periodic[1] = across;
  problem.sides = {{across ? SidePlace::x_min : SidePlace::y_min, SideType::velocity,
                    across ? Vector{1e-3, 0} : Vector{0, 1e-3}},
                   {across ? SidePlace::x_max : SidePlace::y_max, SideType::outflow}};
  return problem;
}

}  // namespace meniscus::perf
