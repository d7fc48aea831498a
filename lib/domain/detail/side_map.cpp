#include <algorithm>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/node_box.hpp>
#include <meniscus/domain/detail/side_map.hpp>

namespace meniscus::detail {
namespace {

Index reflected_once(Index coordinate, Index size) {
  return coordinate < 0 ? -1 - coordinate : 2 * size - 1 - coordinate;
}

/// Numbers the nodes of a face.
std::size_t place_in(int face, const Coordinates& node, const Grid& grid) {
  const int first = (face / 2 + 1) % 3;
  return node[first] + grid.size()[first] * node[(first + 1) % 3];
}

}  // namespace

Wall wall_with_defaults(const Side& side, const Wall& domain_wall) {
  Wall wall = side.wall;
  if (!wall.contact_angle && !wall.density) {
    wall.contact_angle = domain_wall.contact_angle;
    wall.density = domain_wall.density;
  }
  if (side.type == SideType::wall && !wall.reduced_temperature && !wall.heat_flux) {
    wall.reduced_temperature = domain_wall.reduced_temperature;
    wall.heat_flux = domain_wall.heat_flux;
  }
  return wall;
}

SideMap::SideMap(const Grid& grid, const Wall& domain_wall, const std::vector<Side>& sides)
    : grid_(grid), sides_(sides), walls_{domain_wall} {
  whole_sides_.fill(unlisted);
  for (int i = 0; i < static_cast<int>(sides.size()); ++i) {
    const Side& side = sides[i];
    Wall& wall = walls_.emplace_back(wall_with_defaults(side, domain_wall));
    if (side.velocity != Vector{})
      wall.velocity = [velocity = side.velocity](const Vector&) { return velocity; };
    const int face = face_of(side.at);
    if (!side.shape) {
      whole_sides_[face] = i;
      continue;
    }
    patches_[face].resize(grid.nodes() / grid.size()[face / 2], unlisted);
    for (const Coordinates& node : nodes_covered_by(side, grid))
      patches_[face][place_in(face, node, grid)] = i;
  }
}

int SideMap::side_at(int face, const Coordinates& node) const {
  const int patch = patches_[face].empty() ? unlisted : patches_[face][place_in(face, node, grid_)];
  return patch == unlisted ? whole_sides_[face] : patch;
}

std::vector<Coordinates> SideMap::nodes_of(int side) const {
  std::vector<Coordinates> nodes = nodes_covered_by(sides_[side], grid_);
  const auto is_of_another = [&](const Coordinates& node) {
    return side_at(face_of(sides_[side].at), node) != side;
  };
  nodes.erase(std::remove_if(nodes.begin(), nodes.end(), is_of_another), nodes.end());
  return nodes;
}

SideMap::Image SideMap::image_of(const Coordinates& node) const {
  const Coordinates& size = grid_.size();
  const auto is_beyond = [&](int a, Index x) {
    return !grid_.periodic()[a] && (x < 0 || x >= size[a]);
  };
  Image image{node, node};
  for (int a = 0; a < 3; ++a) {
    Index& x = image.reflected[a];
    while (is_beyond(a, x)) x = reflected_once(x, size[a]);
  }
  image.node = grid_.wrap(image.reflected).value();
  for (int a = 0; a < 3; ++a) {
    for (Index x = node[a]; is_beyond(a, x); x = reflected_once(x, size[a])) {
      const int side = side_at(2 * a + (x < 0 ? 0 : 1), image.node);
      if (type_of(side) == SideType::wall) {
        image.wall = image.wall.value_or(side);
        image.wall_normal[a] = node[a] < 0 ? 1 : -1;
        break;
      }
      image.mirrored_axes ^= 1U << a;
      if (type_of(side) == SideType::symmetry) {
        image.symmetric_axes ^= 1U << a;
      } else {
        image.open = image.open.value_or(side);
      }
    }
  }
  if (image.wall) image.wall_normal = scaled(image.wall_normal, 1 / norm(image.wall_normal));
  return image;
}

Vector SideMap::image_of_point(Vector point) const {
  for (int a = 0; a < grid_.dimension(); ++a) {
    if (grid_.periodic()[a]) continue;
    const double end = static_cast<double>(grid_.size()[a]) - 0.5;
    if (point[a] < -0.5) point[a] = -1 - point[a];
    if (point[a] > end) point[a] = 2 * end - point[a];
  }
  return grid_.wrap_point(point);
}

std::vector<Coordinates> nodes_covered_by(const Side& side, const Grid& grid) {
  const int face = face_of(side.at);
  Coordinates first{};
  Coordinates end = grid.size();
  first[face / 2] = face % 2 == 0 ? 0 : end[face / 2] - 1;
  end[face / 2] = first[face / 2] + 1;
  std::vector<Coordinates> nodes;
  if (side.shape) {
    const auto may_hold = [&](const NodeBox& box) {
      const double farthest =
          box.is_one_node() ? 0 : steepness(*side.shape) * norm(box.sides()) / 2;
      return !std::isfinite(farthest) || grid.distance(*side.shape, box.center()) <= farthest;
    };
    search_by_halving({first, end}, may_hold, [&](const Coordinates& node) {
      nodes.push_back(node);
      return false;  // to go on to the others
    });
    std::sort(nodes.begin(), nodes.end(), [&](const Coordinates& one, const Coordinates& other) {
      return grid.number_of(one) < grid.number_of(other);
    });
    return nodes;
  }
  for (Index z = first[2]; z < end[2]; ++z) {
    for (Index y = first[1]; y < end[1]; ++y) {
      for (Index x = first[0]; x < end[0]; ++x) nodes.push_back({x, y, z});
    }
  }
  return nodes;
}

}  // namespace meniscus::detail
