#include <algorithm>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/models/immiscible/detail/profile.hpp>
#include <meniscus/models/immiscible/detail/start/layers.hpp>

namespace meniscus::detail {

Layers::Layers(const Grid& grid, const Block* block, const Initial& initial, const Mixture& mixture,
               double margin)
    : grid_(grid),
      initial_(initial),
      mixture_(mixture),
      fill_(std::get<Phase>(initial.fill)),
      reach_(Profile::full / mixture.slope() + 2 + margin),
      regions_(grid, block,
               initial.state ? std::vector<const Shape*>{} : shapes_of(initial.regions), reach_) {}

/// The profile of a round body is moved inwards, so that the body has the volume of its shape.
double Layers::depth_in(const Region& region, const Vector& position) const {
  const double distance = distance_within(grid_, region.shape, position, reach_);
  const double radius = equivalent_radius(region.shape);
  double curvature = radius > 0 ? (grid_.dimension() - 1) / radius : 0;
  if (const auto* rod = region.shape.distance.target<CylinderDistance>();
      rod != nullptr && grid_.dimension() == 3)
    curvature = (region.shape.inverted ? -1 : 1) / rod->radius;
  const double shift = Profile::bulge * curvature / (mixture_.slope() * mixture_.slope());
  return -distance - std::clamp(shift, -1.0, 1.0);
}

double Layers::depth_at(const Vector& position) const {
  const Vector inside = grid_.wrap_point(position);
  if (initial_.state) {
    const double fraction = std::clamp(state_at(inside).liquid_fraction, 0.0, 1.0);
    return std::log((fraction + Profile::margin) / (1 - fraction + Profile::margin)) /
           mixture_.slope();
  }
  const double most = reach_ - 1;
  double depth = fill_ == Phase::liquid ? most : -most;
  for (const int number : regions_.near(inside)) {
    const Region& region = initial_.regions[number];
    const double own = std::clamp(depth_in(region, inside), -most, most);
    depth = region.phase == Phase::liquid ? std::max(depth, own) : std::min(depth, -own);
  }
  return depth;
}

double Layers::curvature_at(const Vector& position, double depth) const {
  double bend = 0;
  for (int a = 0; a < grid_.dimension(); ++a) {
    Vector step{};
    step[a] = 1;
    bend += 2 * depth - depth_at(moved(position, step, 1)) - depth_at(moved(position, step, -1));
  }
  bend = std::clamp(bend, -1.0, 1.0);
  const double to_interface = depth + Profile::bulge * bend / (mixture_.slope() * mixture_.slope());
  return bend / std::clamp(1 + bend * to_interface / (grid_.dimension() - 1), 0.5, 1.5);
}

NodeState Layers::state_at(const Vector& position) const {
  if (initial_.state) return mixture_.completed(initial_.state(position), fill_);
  NodeState state{0, initial_.velocity};
  state.liquid_fraction = Profile::fraction_at(mixture_.slope() * depth_at(position));
  for (const int number : regions_.near(position)) {
    const Region& region = initial_.regions[number];
    if (region.velocity == state.velocity) continue;
    // The velocity is blended by mass, so that the whole interface moves with the denser fluid.
    const double share = Profile::fraction_at(mixture_.slope() * depth_in(region, position));
    const double density = mixture_.density_at(region.phase == Phase::liquid ? share : 1 - share);
    state.velocity = moved(state.velocity, difference(region.velocity, state.velocity),
                           share * mixture_.density_of(region.phase) / density);
  }
  return mixture_.completed(state, fill_);
}

}  // namespace meniscus::detail
