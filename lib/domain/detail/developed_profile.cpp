#include <fmt/format.h>

#include <algorithm>
#include <meniscus/domain/detail/developed_profile.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>
#include <numeric>
#include <utility>

namespace meniscus::detail {
namespace {

/// One row of the discrete -laplacian(u) = 1. The velocity vanishes on a wall that cuts the link to
/// a neighbour at the fraction q, which adds 1 / q to the diagonal (Gibou et al. 2002).
struct Equation {
  static constexpr Index wall = -1;

  std::array<Index, 4> neighbours{};  // both ways along each tangential axis
  double diagonal = 0;
  double source = 1;
};

using Values = std::vector<double>;

std::vector<Equation> equations_of(const Geometry& geometry, int normal_axis,
                                   const std::vector<Coordinates>& nodes,
                                   const std::unordered_map<Index, Index>& place_of) {
  std::vector<Equation> equations(nodes.size());
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    Equation& equation = equations[n];
    std::size_t link = 0;
    for (int a = 0; a < 3; ++a) {
      if (a == normal_axis) continue;
      double span = 0;
      for (const Index sign : {-1, 1}) {
        Coordinates next = nodes[n];
        if (a < geometry.grid().dimension()) next[a] += sign;
        const SideMap::Image image = geometry.sides().image_of(next);
        const auto found = place_of.find(geometry.grid().number_of(image.node));
        const bool is_solid = image.wall || found == place_of.end();
        const bool is_wall = is_solid || (next != nodes[n] && geometry.has_thin_walls() &&
                                          is_cut(geometry, std::min(nodes[n], next), a));
        const double to_solid =
            is_solid ? std::max(geometry.fraction_to_solid(nodes[n], next), 1e-3) : 0.5;
        const double fraction = is_wall ? to_solid : 1;
        equation.neighbours.at(link++) = is_wall ? Equation::wall : found->second;
        equation.diagonal += 1 / fraction;
        span += fraction;
      }
      equation.source *= span / 2;  // which makes the parabola in a slit exact
    }
  }
  return equations;
}

double inner(const Values& a, const Values& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

Values solve_by_conjugate_gradients(const std::vector<Equation>& equations) {
  const std::size_t count = equations.size();
  Values solution(count), residual(count), product(count);
  for (std::size_t n = 0; n < count; ++n) residual[n] = equations[n].source;
  Values direction = residual;
  double squared = inner(residual, residual);
  const double small_enough = 1e-28 * squared;
  for (std::size_t round = 0; round < 10 * count + 100 && squared > small_enough; ++round) {
    for (std::size_t n = 0; n < count; ++n) {
      product[n] = equations[n].diagonal * direction[n];
      for (const Index next : equations[n].neighbours) {
        if (next != Equation::wall) product[n] -= direction[next];
      }
    }
    const double length = squared / inner(direction, product);
    for (std::size_t n = 0; n < count; ++n) {
      solution[n] += length * direction[n];
      residual[n] -= length * product[n];
    }
    const double before = std::exchange(squared, inner(residual, residual));
    for (std::size_t n = 0; n < count; ++n)
      direction[n] = residual[n] + squared / before * direction[n];
  }
  return solution;
}

/// The peak usually lies between nodes, at the vertex of a parabola along each axis.
double peak_of(const std::vector<Equation>& equations, const Values& u) {
  const auto top = std::max_element(u.begin(), u.end()) - u.begin();
  double peak = u[top];
  for (const std::size_t link : {0, 2}) {
    const Index before = equations[top].neighbours[link];
    const Index after = equations[top].neighbours[link + 1];
    if (before == Equation::wall || after == Equation::wall) continue;
    const double bend = 2 * u[top] - u[before] - u[after];
    if (bend > 1e-9) peak += std::pow(u[after] - u[before], 2) / (8 * bend);
  }
  return peak;
}

}  // namespace

std::unordered_map<Index, double> developed_profile(const Geometry& geometry, int side) {
  const SidePlace place = geometry.sides().sides()[side].at;
  std::vector<Coordinates> nodes;
  std::unordered_map<Index, Index> place_of;
  for (const Coordinates& node : geometry.sides().nodes_of(side)) {
    if (!geometry.is_fluid_node(node)) continue;
    place_of[geometry.grid().number_of(node)] = static_cast<Index>(nodes.size());
    nodes.push_back(node);
  }
  if (nodes.empty()) return {};
  const std::vector<Equation> equations = equations_of(geometry, axis_of(place), nodes, place_of);
  const auto touches_wall = [](const Equation& equation) {
    return *std::min_element(equation.neighbours.begin(), equation.neighbours.end()) < 0;
  };
  if (std::none_of(equations.begin(), equations.end(), touches_wall)) {
    throw InputError(
        fmt::format("side number {} has a parabolic profile, but no wall bounds it: give it a "
                    "shape, or walls beside it, or profile = \"uniform\"",
                    side + 1));
  }
  const Values u = solve_by_conjugate_gradients(equations);
  const double peak = peak_of(equations, u);
  std::unordered_map<Index, double> profile;
  for (const auto& [number, n] : place_of) profile[number] = u[n] / peak;
  return profile;
}

}  // namespace meniscus::detail
