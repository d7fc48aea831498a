#include <algorithm>
#include <meniscus/boundary/detail/wetting_stencil.hpp>
#include <meniscus/support/detail/least_squares.hpp>
#include <meniscus/support/detail/numerics.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {
namespace {

struct Neighbour {
  Coordinates node;
  /// The offset points from the solid site to the fluid node.
  Vector offset;
  double weight;
};

/// Returns a node's weight in the least-squares fit, given its squared distance r^2 from the solid
/// site. In two dimensions the weight is 1 / r^4. The three-dimensional weights add up to the
/// two-dimensional ones when they are summed along any axis, so a flow that is uniform along an
/// axis gives the two-dimensional result. See step 1 of "Wetting" in docs/method.md.
double weight_at(int dimension, bool wide, std::size_t squared) {
  constexpr std::array<double, 7> near_2d{0, 1, 1.0 / 4};
  constexpr std::array<double, 7> wide_2d{0, 1, 1.0 / 4, 0, 1.0 / 16, 1.0 / 25};
  constexpr std::array<double, 7> near_3d{0, 1.0 / 2, 1.0 / 4};
  constexpr std::array<double, 7> wide_3d{0, 0.455, 0.24125, 0, 0, 1.0 / 32, 0.004375};
  if (squared >= near_2d.size()) return 0;
  if (dimension == 2) return (wide ? wide_2d : near_2d)[squared];
  return (wide ? wide_3d : near_3d)[squared];
}

/// Returns the fluid nodes that are one link away or, if `wide`, up to two nodes away along each
/// axis.
std::vector<Neighbour> fluid_around(const Geometry& geometry, const Coordinates& solid, bool wide) {
  const int dimension = geometry.grid().dimension();
  const Index reach = wide ? 2 : 1;
  const Index z_reach = dimension == 3 ? reach : 0;
  std::vector<Neighbour> found;
  found.reserve(wide ? 48 : 18);
  for (Index z = -z_reach; z <= z_reach; ++z) {
    for (Index y = -reach; y <= reach; ++y) {
      for (Index x = -reach; x <= reach; ++x) {
        const Coordinates node{solid[0] + x, solid[1] + y, solid[2] + z};
        const double weight = weight_at(dimension, wide, x * x + y * y + z * z);
        if (weight == 0 || !geometry.is_fluid_node(node)) continue;
        found.push_back({node, position_of({x, y, z}), weight});
      }
    }
  }
  return found;
}

void normalise_weights(std::vector<Neighbour>& neighbours) {
  double total = 0;
  for (const Neighbour& neighbour : neighbours) total += neighbour.weight;
  for (Neighbour& neighbour : neighbours) neighbour.weight /= total;
}

Vector centroid_of(const std::vector<Neighbour>& neighbours) {
  Vector sum{};
  for (const Neighbour& neighbour : neighbours)
    sum = moved(sum, neighbour.offset, neighbour.weight);
  return sum;
}

/// `open_side` is the centroid of the fluid around a solid node, relative to that node. It is short
/// only if there is fluid on both sides. Such a node has one pseudopotential for both sides, so it
/// is treated as a neutral wall; see "Thin walls" in docs/method.md.
bool has_fluid_on_both_sides(const Vector& open_side) { return norm(open_side) < 0.45; }

/// Returns each neighbour's weight in the gradient of the least-squares plane through the
/// neighbours' values. These are the g_j of step 2 of "Wetting" in docs/method.md.
std::vector<Vector> gradient_weights(const std::vector<Neighbour>& neighbours,
                                     const Vector& centroid) {
  // The small diagonal keeps the gradient at 0 along a direction in which the neighbours hardly
  // spread.
  std::vector<std::vector<double>> spread{{1e-3, 0, 0}, {0, 1e-3, 0}, {0, 0, 1e-3}};
  for (const Neighbour& neighbour : neighbours) {
    const Vector r = difference(neighbour.offset, centroid);
    for (std::size_t a = 0; a < 3; ++a) {
      for (std::size_t b = 0; b < 3; ++b) spread[a][b] += neighbour.weight * r[a] * r[b];
    }
  }
  // The inverse is symmetric, so its columns can be stored as rows.
  std::array<Vector, 3> inverse{};
  for (std::size_t a = 0; a < 3; ++a) {
    std::vector<double> unit(3);
    unit[a] = 1;
    std::copy_n(solve_normal_equations(spread, unit).begin(), 3, inverse[a].begin());
  }
  std::vector<Vector> weights;
  weights.reserve(neighbours.size());
  for (const Neighbour& neighbour : neighbours) {
    const Vector r = scaled(difference(neighbour.offset, centroid), neighbour.weight);
    weights.push_back({dot(inverse[0], r), dot(inverse[1], r), dot(inverse[2], r)});
  }
  return weights;
}

/// Returns whether the neighbours form the layer of nodes in front of a grid-aligned wall.
bool face_squarely(const std::vector<Neighbour>& neighbours, const Vector& normal, int dimension) {
  return static_cast<int>(neighbours.size()) >= 2 * dimension - 1 &&
         std::all_of(neighbours.begin(), neighbours.end(), [&](const Neighbour& neighbour) {
           return std::abs(dot(neighbour.offset, normal) - 1) < 1e-6;
         });
}

}  // namespace

WettingRange wetting_range(const EquationOfState& eos, const FlatInterface* interface) {
  // Without an interface there is no contact angle, and every wall is neutral.
  if (interface == nullptr) return {};
  // The margins leave room for phases that are slightly compressed or expanded.
  const double gas = eos.pseudopotential(interface->phases().gas_density);
  const double liquid = eos.pseudopotential(interface->phases().liquid_density);
  const double margin = 0.05 * (liquid - gas);
  WettingRange range{std::max(gas - margin, gas / 2), liquid + margin};
  const auto level_of = [&](double psi) {
    return std::log((psi - range.low) / (range.high - psi));
  };
  const auto level_at = [&](double distance) {
    return level_of(eos.pseudopotential(interface->density_at(distance)));
  };
  range.gas = level_of(gas);
  range.liquid = level_of(liquid);
  const double far = 12 * interface->width();
  for (int i = 1; i < WettingRange::steps; ++i) {
    const double level = range.gas + (range.liquid - range.gas) * i / WettingRange::steps;
    const double distance = bisect(
        -far, far, [&](double x) { return level_at(x) > level; }, 50);
    range.slopes[i] = level_at(distance - 0.5) - level_at(distance + 0.5);
  }
  return range;
}

bool is_thin_wall(const Geometry& geometry, const Coordinates& solid_node) {
  const auto is_neutral = [&](const Coordinates& node) {
    std::vector<Neighbour> neighbours = fluid_around(geometry, node, false);
    normalise_weights(neighbours);
    return !neighbours.empty() && has_fluid_on_both_sides(centroid_of(neighbours));
  };
  if (!is_neutral(solid_node)) return false;
  for (int a = 0; a < geometry.grid().dimension(); ++a) {
    for (const Index side : {-1, 1}) {
      Coordinates next = solid_node;
      next[a] += side;
      if (!geometry.is_fluid_node(next) && !is_neutral(next)) return false;
    }
  }
  return true;
}

WettingStencil wetting_stencil(const Geometry& geometry, const Coordinates& solid_node) {
  const double angle_in_degrees =
      geometry.wall_at(geometry.block().site(solid_node)).contact_angle.value_or(90);
  std::vector<Neighbour> neighbours = fluid_around(geometry, solid_node, false);
  normalise_weights(neighbours);
  const Vector open_side = centroid_of(neighbours);
  std::vector<StencilNode> terms;
  if (has_fluid_on_both_sides(open_side)) {
    for (const Neighbour& neighbour : neighbours)
      terms.push_back({neighbour.node, neighbour.weight, {}});
    return {terms};
  }

  Vector normal = geometry.normal_at(solid_node);
  const bool shape_has_normal = dot(normal, open_side) > 0.5 * norm(open_side);
  if (!shape_has_normal) normal = scaled(open_side, 1 / norm(open_side));
  const bool square = face_squarely(neighbours, normal, geometry.grid().dimension());
  if (!square) {
    neighbours = fluid_around(geometry, solid_node, true);
    const auto behind = [&](const Neighbour& n) { return dot(n.offset, open_side) < -1e-9; };
    neighbours.erase(std::remove_if(neighbours.begin(), neighbours.end(), behind),
                     neighbours.end());
    normalise_weights(neighbours);
  }
  const Vector centroid = centroid_of(neighbours);
  if (!shape_has_normal) normal = scaled(centroid, 1 / norm(centroid));

  const double cotangent = std::abs(std::tan((90 - angle_in_degrees) * pi / 180));
  const std::vector<Vector> gradients = gradient_weights(neighbours, centroid);
  terms.reserve(neighbours.size());
  for (std::size_t i = 0; i < neighbours.size(); ++i) {
    const Neighbour& neighbour = neighbours[i];
    const Vector along_wall = moved(gradients[i], normal, -dot(gradients[i], normal));
    double weight = neighbour.weight - dot(along_wall, centroid);
    if (square) weight = norm(neighbour.offset) == 1 ? 1 : 0;
    const Vector rise = scaled(along_wall, dot(centroid, normal) * cotangent);
    if (weight == 0 && cotangent == 0) continue;
    terms.push_back({neighbour.node, weight, rise});
  }
  return {terms, dot(centroid, normal) * std::sin((90 - angle_in_degrees) * pi / 180)};
}

}  // namespace meniscus::detail
