#include <algorithm>
#include <meniscus/boundary/detail/wetting/wetting_stencil.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {
namespace {

struct Neighbour {
  Coordinates node;
  /// The offset points from the solid site to the fluid node.
  Vector offset;
  double weight;
};

/// The bases come in three families, each with one for every offset in a cube: those of the wide
/// and the near stencil, and those of a wall that faces the grid squarely.
enum class BasisFamily { wide, near, square };

constexpr Index reach_of(BasisFamily family) { return family == BasisFamily::wide ? 2 : 1; }

std::uint8_t basis_of(BasisFamily family, const Vector& offset) {
  constexpr std::array<int, 3> first{1, 1 + 125, 1 + 125 + 27};
  const auto reach = static_cast<double>(reach_of(family));
  const double side = 2 * reach + 1;
  return static_cast<std::uint8_t>(first[static_cast<int>(family)] + offset[0] + reach +
                                   side * (offset[1] + reach + side * (offset[2] + reach)));
}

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

/// Returns the sum that the weights had.
double normalise_weights(std::vector<Neighbour>& neighbours) {
  double total = 0;
  for (const Neighbour& neighbour : neighbours) total += neighbour.weight;
  for (Neighbour& neighbour : neighbours) neighbour.weight /= total;
  return total;
}

Vector centroid_of(const std::vector<Neighbour>& neighbours) {
  Vector sum{};
  for (const Neighbour& neighbour : neighbours)
    sum = moved(sum, neighbour.offset, neighbour.weight);
  return sum;
}

/// `open_side` is the centroid of the fluid around a solid node, relative to that node. It is short
/// only if there is fluid on both sides. Such a node has one value for both sides, so it
/// is treated as a neutral wall; see "Thin walls" in docs/method.md.
bool has_fluid_on_both_sides(const Vector& open_side) { return norm(open_side) < 0.45; }

/// Returns the rows of the inverse of the neighbours' covariance. It turns the weighted sum of
/// v_j (offset_j - centroid) into the gradient of the least-squares plane through the values v_j;
/// see step 2 of "Wetting" in docs/method.md.
std::array<Vector, 3> inverse_spread(const std::vector<Neighbour>& neighbours,
                                     const Vector& centroid) {
  // The small diagonal keeps the gradient at 0 along a direction in which the neighbours hardly
  // spread.
  std::array<Vector, 3> spread{{{1e-3, 0, 0}, {0, 1e-3, 0}, {0, 0, 1e-3}}};
  for (const Neighbour& neighbour : neighbours) {
    const Vector r = difference(neighbour.offset, centroid);
    for (std::size_t a = 0; a < 3; ++a) spread[a] = moved(spread[a], r, neighbour.weight * r[a]);
  }
  const double per_determinant = 1 / dot(spread[0], cross(spread[1], spread[2]));
  std::array<Vector, 3> inverse{};
  for (std::size_t a = 0; a < 3; ++a)
    inverse[a] = scaled(cross(spread[(a + 1) % 3], spread[(a + 2) % 3]), per_determinant);
  return inverse;
}

/// Returns two unit vectors that are normal to each other and to a given one.
std::array<Vector, 2> tangents_of(const Vector& normal) {
  const Vector across =
      cross(normal, std::abs(normal[2]) < 0.7 ? Vector{0, 0, 1} : Vector{1, 0, 0});
  const Vector first = scaled(across, 1 / norm(across));
  return {first, cross(normal, first)};
}

/// Returns whether the neighbours form the layer of nodes in front of a grid-aligned wall.
bool face_squarely(const std::vector<Neighbour>& neighbours, const Vector& normal, int dimension) {
  return static_cast<int>(neighbours.size()) >= 2 * dimension - 1 &&
         std::all_of(neighbours.begin(), neighbours.end(), [&](const Neighbour& neighbour) {
           return std::abs(dot(neighbour.offset, normal) - 1) < 1e-6;
         });
}

}  // namespace

std::vector<StencilSums> stencil_basis(int dimension) {
  std::vector<StencilSums> basis(1);
  for (const BasisFamily family : {BasisFamily::wide, BasisFamily::near, BasisFamily::square}) {
    const Index reach = reach_of(family);
    const Index side = 2 * reach + 1;
    for (Index i = 0; i < side * side * side; ++i) {
      const Vector r =
          position_of({i % side - reach, i / side % side - reach, i / side / side - reach});
      // A square wall's offsets count from the node in front of the site, which alone gives the
      // value.
      const bool is_square = family == BasisFamily::square;
      const auto squared = static_cast<std::size_t>(dot(r, r)) + (is_square ? 1 : 0);
      const double w = weight_at(dimension, family == BasisFamily::wide, squared);
      const double in_value = squared == 1 ? 1 : 0;
      basis.push_back({{is_square ? in_value : w, w * r[0], w * r[1], w * r[2]}});
    }
  }
  return basis;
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
  double total = normalise_weights(neighbours);
  const Vector open_side = centroid_of(neighbours);
  WettingStencil stencil;
  if (has_fluid_on_both_sides(open_side)) {
    for (const Neighbour& neighbour : neighbours)
      stencil.nodes.push_back({neighbour.node, basis_of(BasisFamily::near, neighbour.offset)});
    stencil.coefficients[0][0] = 1 / total;
    return stencil;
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
    total = normalise_weights(neighbours);
  }
  const Vector centroid = centroid_of(neighbours);
  if (!shape_has_normal) normal = scaled(centroid, 1 / norm(centroid));

  const double cotangent = std::abs(std::tan((90 - angle_in_degrees) * pi / 180));
  stencil.depth = dot(centroid, normal) * std::sin((90 - angle_in_degrees) * pi / 180);
  const Vector front{std::rint(normal[0]), std::rint(normal[1]), std::rint(normal[2])};
  stencil.nodes.reserve(neighbours.size());
  for (const auto& [node, offset, weight] : neighbours) {
    if (!square) {
      stencil.nodes.push_back({node, basis_of(BasisFamily::wide, offset)});
    } else if (offset == front || cotangent != 0) {
      stencil.nodes.push_back({node, basis_of(BasisFamily::square, difference(offset, front))});
    }
  }

  StencilSums& value = stencil.coefficients[0];
  value[0] = square ? 1 : 1 / total;
  const std::array<Vector, 3> inverse = inverse_spread(neighbours, centroid);
  const std::array<Vector, 2> tangents = tangents_of(normal);
  for (int k = 0; k < 2; ++k) {
    const Vector& t = tangents[k];
    const Vector row =
        scaled({dot(inverse[0], t), dot(inverse[1], t), dot(inverse[2], t)}, 1 / total);
    const StencilSums slope{{square ? 0 : -dot(row, centroid), row[0], row[1], row[2]}};
    for (int i = 0; i < 4; ++i) {
      if (!square) value[i] -= dot(t, centroid) * slope[i];
      stencil.coefficients[1 + k][i] = dot(centroid, normal) * cotangent * slope[i];
    }
  }
  return stencil;
}

}  // namespace meniscus::detail
