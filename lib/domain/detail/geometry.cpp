#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/geometry.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/host_threads.hpp>
#include <meniscus/support/detail/numerics.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>
#include <mutex>
#include <unordered_map>

namespace meniscus::detail {

namespace {

/// Returns where `distance(t)` turns from positive to 0 or less, between 0 and `end`. For a smooth
/// shape the secant method is tried first, because it needs a tenth of the steps of a bisection.
template <class Distance>
double surface_between(const Distance& distance, double end, bool is_smooth) {
  if (is_smooth) {
    constexpr double margin = 1e-12;
    std::array<double, 2> t{0, end};
    std::array<double, 2> d{distance(0), distance(end)};
    for (int i = 0; i < 12 && d[0] != d[1] && std::abs(d[1]) > 1e-14; ++i) {
      t = {t[1], std::clamp(t[1] - d[1] * (t[1] - t[0]) / (d[1] - d[0]), 0.0, end)};
      d = {d[1], distance(t[1])};
    }
    if (t[1] > margin && distance(t[1] - margin) > 0 && distance(t[1] + margin) <= 0) return t[1];
  }
  return bisect(
      0, end, [&](double t) { return distance(t) > 0; }, 50);
}

}  // namespace

Geometry::Geometry(const Grid& grid, const Block& block, const Wall& domain_wall,
                   const std::vector<Solid>& solids, const std::vector<Side>& sides,
                   bool has_thin_walls)
    : grid_(grid),
      block_(block),
      sides_(grid, domain_wall, sides),
      solids_(solids),
      first_solid_(first_side + sides.size()),
      index_(grid, &block, shapes_of(solids), 0),
      bodies_(bodies_of(grid, solids, sides)),
      body_of_material_(first_side),
      has_thin_walls_(has_thin_walls) {
  constexpr std::size_t most_solids = std::numeric_limits<Material>::max() - first_side;
  if (solids.size() + sides.size() > most_solids) {
    throw InputError(fmt::format("there are {} solids: join them into at most {} shapes",
                                 solids.size(), most_solids));
  }
  std::unordered_map<std::string, std::optional<int>> body_named;
  for (std::size_t i = 0; i < bodies_.size(); ++i)
    body_named[bodies_[i].name] = static_cast<int>(i);
  for (const Side& side : sides) body_of_material_.push_back(body_named[side.name]);
  for (const Solid& solid : solids) body_of_material_.push_back(body_named[solid.name]);
  material_.assign(block.layout().sites, first_side + SideMap::unlisted);
  const Coordinates& origin = block.origin();
  const Coordinates& size = block.size();
  const Index z_halo = block.dimension() == 3 ? 1 : 0;
  for (const Solid& solid : solids)
    reaches_.push_back(has_thin_walls ? cutting_reach(solid.shape) : 0);
  std::vector<Coordinates> near_nodes;
  std::mutex lock;
  const auto fill_rows = [&](Index first, Index end) {
    std::vector<Coordinates> found;
    for (Index row = first; row < end; ++row) {
      Coordinates node{origin[0] - 1, origin[1] - 1 + row % (size[1] + 2),
                       origin[2] - z_halo + row / (size[1] + 2)};
      for (; node[0] <= origin[0] + size[0]; ++node[0]) {
        bool is_near = false;
        const Material material =
            solids.empty() && block.owns(node) ? fluid : material_of(node, &is_near);
        material_[block.site(node)] = material;
        if (is_near && material == fluid) found.push_back(node);
      }
    }
    const std::lock_guard<std::mutex> guard(lock);
    near_nodes.insert(near_nodes.end(), found.begin(), found.end());
  };
  for_each_range((size[1] + 2) * (size[2] + 2 * z_halo), is_thread_safe(), fill_rows);
  cut_links_ = find_cut_links(*this, near_nodes);
  mark_nodes_near_cuts();
}

void Geometry::mark_nodes_near_cuts() {
  if (cut_links_.empty()) return;
  near_cuts_.resize(material_.size());
  for (const auto& link : cut_links_) {
    for (int direction = 0; direction < direction_count(grid_.dimension()); ++direction) {
      const Coordinates node = neighbour(grid_.dimension(), link.second.lower_end, direction);
      if (block_.owns(node)) near_cuts_[block_.site(node)] = true;
    }
  }
}

Geometry::Material Geometry::material_of(const Coordinates& node, bool* is_near) const {
  auto inside = grid_.wrap(node);
  if (!inside) {
    const SideMap::Image image = sides_.image_of(node);
    if (image.wall) return static_cast<Material>(first_side + *image.wall);
    inside = image.node;
  }
  const Vector position = position_of(*inside);
  const std::vector<int>& near = index_.near(position);
  for (auto i = near.rbegin(); i != near.rend(); ++i) {  // a later solid covers an earlier one
    const double reach = is_near != nullptr ? reaches_[*i] : 0;
    const double distance = distance_within(grid_, solids_[*i].shape, position, reach);
    if (distance <= 0) return static_cast<Material>(first_solid_ + *i);
    if (is_near != nullptr && distance <= reach) *is_near = true;
  }
  return fluid;
}

FluidCount Geometry::count_fluid() const {
  const Layout& layout = block_.layout();
  FluidCount count;
  for (Index first = 0; first < layout.nodes(); first += layout.nx) {
    const Index row = layout.site_of_node(first);
    for (Index site = row; site < row + layout.nx; ++site) {
      count.nodes += is_fluid(site) ? 1 : 0;
      count.runs += is_fluid(site) && (site == row || !is_fluid(site - 1)) ? 1 : 0;
    }
  }
  return count;
}

bool Geometry::is_fluid_node(const Coordinates& node) const {
  return block_.owns(node) ? is_fluid(block_.site(node)) : material_of(node) == fluid;
}

std::optional<int> Geometry::solid_holding(const Coordinates& node) const {
  const Material material = material_of(node);
  if (material < first_solid_) return std::nullopt;
  return static_cast<int>(material - first_solid_);
}

Geometry::Material Geometry::cut_between(const Coordinates& one, const Coordinates& other,
                                         int axis) const {
  if (cut_links_.empty()) return fluid;
  const auto cut = cut_links_.find(3 * block_.site(one[axis] < other[axis] ? one : other) + axis);
  return cut == cut_links_.end() ? fluid : static_cast<Material>(first_solid_ + cut->second.solid);
}

std::optional<int> Geometry::closing_surface(const Coordinates& node, int direction) const {
  Coordinates from = node;
  Coordinates to = neighbour(grid_.dimension(), node, direction);
  if (direction > opposite(direction)) std::swap(from, to);
  Material closing = fluid;
  // Each way begins along one axis, and ends along the other, if there is one.
  for (int first = grid_.dimension() - 1; first >= 0; --first) {
    if (from[first] == to[first]) continue;
    Coordinates corner = from;
    corner[first] = to[first];
    closing = material_[block_.site(corner)];
    if (closing == fluid) closing = cut_between(from, corner, first);
    for (int second = 0; closing == fluid && second < 3; ++second) {
      if (corner[second] != to[second]) closing = cut_between(corner, to, second);
    }
    if (closing == fluid) return std::nullopt;
  }
  return closing - 1;
}

WallCrossing Geometry::thin_crossing(const Coordinates& node, int direction) const {
  const int surface = closing_surface(node, direction).value();
  const Solid& solid = solids_[surface + 1 - first_solid_];
  const Vector start = position_of(node);
  const Vector link = position_of(neighbour(grid_.dimension(), {}, direction));
  const double fraction = first_cut(grid_, solid.shape, start, link).value_or(0.5);
  // The differences that give the normal must not reach through the wall.
  return {fraction,
          moved(start, link, fraction),
          grid_.normal(solid.shape, moved(start, link, fraction - 0.5)),
          &solid.wall,
          0,
          surface};
}

Vector Geometry::normal_at(const Coordinates& solid_node) const {
  const Material material = material_[block_.site(solid_node)];
  const SideMap::Image image = sides_.image_of(solid_node);
  if (is_side(material)) return image.wall_normal;
  return mirrored(grid_.normal(solids_[material - first_solid_].shape, position_of(image.node)),
                  image.mirrored_axes);
}

const Wall& Geometry::wall_of(Material material) const {
  return is_side(material) ? sides_.wall_of(material - first_side)
                           : solids_[material - first_solid_].wall;
}

const Wall& Geometry::wall_at(Index solid_site) const { return wall_of(material_[solid_site]); }

WallCrossing Geometry::crossing(const Coordinates& fluid_node, int direction) const {
  const Coordinates target = neighbour(grid_.dimension(), fluid_node, direction);
  const Index target_site = block_.site(target);
  const Vector start = position_of(fluid_node);
  const Vector link = difference(position_of(target), start);
  const auto point_at = [&](double fraction) {
    return sides_.image_of_point(moved(start, link, fraction));
  };

  Material material = material_[target_site];
  double fraction = is_side(material) ? 0.5 : 1;
  const Shape* shape = nullptr;
  // Each solid in turn may move the crossing nearer to the fluid node, where other solids are near.
  for (int last = -1;;) {
    const std::vector<int>& near = index_.near(point_at(fraction));
    const auto next = std::upper_bound(near.begin(), near.end(), last);
    if (next == near.end()) break;
    last = *next;
    const Solid& solid = solids_[last];
    const auto distance = [&](double t) { return grid_.distance(solid.shape, point_at(t)); };
    const auto in_fluid = [&](double t) {
      return distance_within(grid_, solid.shape, point_at(t), 0) > 0;
    };
    if (in_fluid(fraction)) continue;
    // A halfway wall needs no interpolation, so round-off must not hide one.
    const bool halfway = fraction >= 0.5 && in_fluid(0.5 - 1e-9) && !in_fluid(0.5 + 1e-9);
    fraction =
        halfway ? 0.5 : surface_between(distance, fraction, std::isfinite(steepness(solid.shape)));
    material = static_cast<Material>(first_solid_ + last);
    shape = &solid.shape;
  }
  const Vector position = point_at(fraction);
  const SideMap::Image beyond = block_.owns(target) ? SideMap::Image{} : sides_.image_of(target);
  // Only a wall that moves or has a heat flux needs its normal, which costs six distances.
  const bool needs_normal =
      shape != nullptr && (wall_of(material).velocity || wall_of(material).heat_flux);
  return {fraction,
          position,
          needs_normal ? grid_.normal(*shape, position) : beyond.wall_normal,
          &wall_of(material),
          fraction > 0.5 ? beyond.symmetric_axes : 0,
          material - 1};
}

double Geometry::fraction_to_solid(const Coordinates& node, const Coordinates& next) const {
  const Material material = material_of(next);
  if (is_side(material)) return 0.5;
  const Shape& shape = solids_[material - first_solid_].shape;
  const double outside = grid_.distance(shape, position_of(node));
  return outside / (outside - grid_.distance(shape, sides_.image_of_point(position_of(next))));
}

double Geometry::rise_of(int surface, const Coordinates& from, const Coordinates& to) const {
  if (is_side(static_cast<Material>(surface + 1))) return 0;
  const auto distance = [&](const Coordinates& node) {
    return grid_.distance(solids_[surface + 1 - first_solid_].shape,
                          sides_.image_of_point(position_of(node)));
  };
  return std::abs(distance(to) - distance(from));
}

Vector Geometry::arm_of(int body, const Coordinates& node) const {
  Vector arm = difference(position_of(node), bodies_[body].torque_center);
  for (std::size_t a = 3; bodies_[body].repeats && a-- > 0;) {  // x last, since the others shift it
    if (!grid_.periodic()[a]) continue;
    const auto period = static_cast<double>(grid_.size()[a]);
    const double periods = std::rint(arm[a] / period);
    arm[a] -= periods * period;
    arm[0] += periods * static_cast<double>(grid_.shift()[a]);
  }
  return arm;
}

Vector Geometry::wall_velocity(const WallCrossing& crossing) const {
  const int dimension = grid_.dimension();
  const Vector velocity = crossing.wall->velocity(crossing.position);
  require_vector(velocity, dimension, "a wall's velocity");
  // A wall that moved along its normal would have to change which nodes are solid. At an edge the
  // normal is the mean of those of two faces, so an angle of up to 45 degrees must be accepted.
  if (std::abs(dot(velocity, crossing.normal)) > 0.75 * norm(velocity) + 1e-12) {
    throw InputError(fmt::format(
        "a wall's velocity at ({:.4g}) points through the wall: give one along the surface",
        fmt::join(crossing.position.begin(), crossing.position.begin() + dimension, ", ")));
  }
  return mirrored(velocity, crossing.symmetric_axes);
}

}  // namespace meniscus::detail
