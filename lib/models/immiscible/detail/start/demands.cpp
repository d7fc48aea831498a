#include <algorithm>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/models/immiscible/detail/start/census.hpp>
#include <meniscus/models/immiscible/detail/start/demands.hpp>
#include <meniscus/models/immiscible/detail/start/start_pressure.hpp>
#include <meniscus/problem/detail/given_speeds.hpp>

namespace meniscus::detail {
namespace {

// The limits in lattice units, where the denser fluid has the density 1.
constexpr double most_viscosity = 1.0 / 3, most_tension = 0.02, most_strain = 0.02;
/// The second is for the estimates, which err on the high side.
constexpr double most_given_speed = 0.05, most_driven_speed = 0.08;

Vector direction_of(const Vector& vector) {
  return norm(vector) > 0 ? scaled(vector, 1 / norm(vector)) : vector;
}

class FlowEstimate {
 public:
  FlowEstimate(const Problem& problem, const Mixture& mixture)
      : problem_(problem),
        mixture_(mixture),
        sketch_(problem, mixture),
        grid_(sketch_.grid()),
        census_(sketch_, mixture.lighter(), direction_of(problem.force.gravity)),
        has_both_(names_both_fluids(problem) ||
                  census_.volume_of_denser * census_.volume_of_lighter > 0) {
    const Phase most = census_.volume_of_denser > 0 ? mixture.denser() : mixture.lighter();
    light_ = has_both_ ? mixture.lighter() : most;
    dense_ = has_both_ ? mixture.denser() : most;
    thinnest_ = std::min(mixture.viscosity_of(light_), mixture.viscosity_of(dense_));
    const double longest =
        static_cast<double>(*std::max_element(grid_.size().begin(), grid_.size().end()));
    width_ = std::clamp(census_.pore_width(), 1.0, longest);
  }

  Demands demands() {
    const double given = highest_given_speed(problem_);
    add_inlets();
    add_pressure_sides();
    add_forces();
    const double speed = std::max(given, speed_);
    const double most_nu = std::max(kinematic(light_), kinematic(dense_));
    Demands found{
        {{given / most_given_speed, "the given speeds are too high for the lattice"},
         {speed_ / most_driven_speed,
          "the sides and forces may drive speeds that are too high for the lattice"},
         {most_nu / most_viscosity, "so high a viscosity makes the walls and interfaces slip"},
         {sound_for(change_ + density(dense_) * speed * speed / 2, dense_),
          "the pressure may compress the fluid by more than 2%"},
         {sound_for(level_ / 10, dense_), "the pressure of the sides is too far from 0"}},
        speed,
        speed / std::min(kinematic(light_), kinematic(dense_))};
    if (light_ == Phase::gas)
      found.pressure_of_gas_flow = friction_of_lighter_ + (has_both_ ? 0 : pressure_drop_);
    if (!has_both_) return found;
    found.all.push_back({std::sqrt(2 * mixture_.surface_tension() /
                                   (most_tension * (density(light_) + density(dense_)))),
                         "the surface tension may make the interface unstable"});
    found.all.push_back({speed_for_lighter_fluid(given),
                         "the pressure may compress the lighter fluid by more than 2%"});
    return found;
  }

 private:
  [[nodiscard]] double density(Phase phase) const { return mixture_.density_of(phase); }
  [[nodiscard]] double kinematic(Phase phase) const {
    return mixture_.viscosity_of(phase) / density(phase);
  }
  [[nodiscard]] double length(int axis) const { return static_cast<double>(grid_.size()[axis]); }
  /// Returns the lattice speed at which a change of pressure compresses a fluid just as far as
  /// allowed.
  [[nodiscard]] double sound_for(double pressure, Phase phase) const {
    return std::sqrt(3 * pressure / (most_strain * density(phase)));
  }
  [[nodiscard]] Phase entering(const Side& side) const {
    return side.phase.value_or(std::get<Phase>(problem_.initial.fill));
  }

  /// Returns the peak speed that a gradient of pressure drives over a length: that of a laminar
  /// flow in a pipe, but at most twice Bernoulli's.
  [[nodiscard]] double speed_under(double gradient, double span, Phase phase) const {
    return std::min(gradient * width_ * width_ / (4 * mixture_.viscosity_of(phase)),
                    2 * std::sqrt(2 * gradient * span / density(phase)));
  }

  void add_inlets() {
    for (const Side& side : problem_.sides) {
      const int axis = axis_of(side.at);
      if (side.type != SideType::velocity || axis >= grid_.dimension()) continue;
      const double share = side.profile == InletProfile::uniform ? 1 : 2.0 / 3;
      const double area = side.shape ? static_cast<double>(nodes_covered_by(side, grid_).size())
                                     : static_cast<double>(grid_.nodes()) / length(axis);
      const double flow = share * std::abs(side.velocity[axis]) * area;
      const double mean = flow * length(axis) / census_.volume();
      speed_ = std::max(speed_, 1.5 * flow / census_.narrowest[axis]);
      const double friction = 12 * mean * length(axis) / (width_ * width_);
      const double filled =
          entering(side) == dense_ ? 1 : census_.volume_of_denser / census_.volume();
      const double of_lighter = friction * mixture_.viscosity_of(light_);
      friction_of_lighter_ += of_lighter;
      change_ += std::max(of_lighter, of_lighter + filled * friction *
                                                       (mixture_.viscosity_of(dense_) -
                                                        mixture_.viscosity_of(light_)));
      if (entering(side) == light_) feeds_lighter_ = true;
      if (entering(side) == dense_) feeds_denser_ = true;
      // Setting the denser fluid in motion takes a pressure too, unless the lighter is a soft
      // spring.
      const double mass =
          density(dense_) * length(axis) * census_.volume_of_denser / census_.volume();
      const double spring = 3 * mass / (length(axis) * density(light_));
      speed_for_push_ = std::max(speed_for_push_, mean * std::sqrt(spring) / most_strain);
      if (side.ramp_steps > 0) push_ += 1.5 * mass * mean / static_cast<double>(side.ramp_steps);
      if (side.ramp_steps == 0) push_ = HUGE_VAL;
    }
  }

  void add_pressure_sides() {
    double least = HUGE_VAL, most = -HUGE_VAL, span = HUGE_VAL;
    for (const Side& side : problem_.sides) {
      if (!is_open(side.type) || side.type == SideType::velocity) continue;
      for (const double pressure : pressures_of(side, problem_.sides)) {
        least = std::min(least, pressure);
        most = std::max(most, pressure);
        level_ = std::max(level_, std::abs(pressure));
      }
      span = std::min(span, length(axis_of(side.at)));
    }
    if (!(most > least)) return;
    pressure_drop_ = most - least;
    change_ += pressure_drop_;
    for (const Phase phase : {light_, dense_})
      speed_ = std::max(speed_, speed_under((most - least) / span, span, phase));
  }

  [[nodiscard]] bool lets_through(int axis) const {
    return grid_.periodic()[axis] ||
           std::count_if(problem_.sides.begin(), problem_.sides.end(), [&](const Side& side) {
             return axis_of(side.at) == axis && is_open(side.type) &&
                    side.type != SideType::velocity;
           }) > 1;
  }

  void add_forces() {
    const Force& force = problem_.force;
    double strongest = 0;
    for (const Coordinates& node : grid_.sample_nodes(force.field ? 1000 : 0)) {
      if (!sketch_.is_solid(position_of(node)))
        strongest = std::max(strongest, norm(force.field(position_of(node))));
    }
    double fall = census_.fall;
    for (int a = 0; a < grid_.dimension(); ++a) {
      const double weight = std::abs(force.gravity[a]) * density(dense_),
                   push = std::abs(force.body[a]) + strongest;
      if (feeds_denser_ || feeds_lighter_ || lets_through(a))
        fall = std::max(fall, weight > 0 ? length(a) : 0);
      if (!lets_through(a)) {
        // The start has the hydrostatic pressure of one fluid, which then does not change.
        if (strongest > 0) speed_ = std::max(speed_, speed_under(strongest, length(a), dense_) / 2);
        continue;
      }
      const double span = grid_.periodic()[a] ? 10 * width_ : length(a);
      speed_ = std::max(speed_, speed_under(push, span, light_));
      if (has_both_) change_ += push * length(a);
      // Two fluids flow under their weight only as fast as the denser does.
      speed_ = std::max(speed_, speed_under(push + weight, has_both_ ? width_ : span, dense_));
    }
    if (!has_both_) return;
    const double buoyancy = norm(force.gravity) * (density(dense_) - density(light_));
    head_ = buoyancy * fall;
    change_ += head_;
    const double size = std::min(2 * body_radius(), width_);
    speed_ = std::max(speed_, std::min(2 * std::sqrt(head_ / density(dense_)),
                                       buoyancy * size * size / (8 * thinnest_)));
  }

  /// Returns that of a ball with the interface's area and the volume of the scarcer fluid.
  [[nodiscard]] double body_radius() const {
    if (census_.interface_area == 0) return width_;
    // A sphere has two thirds of the area of the cells' faces, and a circle about four fifths.
    return grid_.dimension() * std::min(census_.volume_of_denser, census_.volume_of_lighter) /
           (census_.interface_area * (grid_.dimension() == 2 ? pi / 4 : 2.0 / 3));
  }

  [[nodiscard]] double capillary_pressure() const {
    double radius = body_radius(), wetting = 0.2;
    const auto include = [&](const Shape& shape) {
      if (equivalent_radius(shape) > 0) radius = std::min(radius, equivalent_radius(shape));
    };
    const auto include_wall = [&](const Wall& wall) {
      wetting = std::max(wetting, std::abs(std::cos(wall.contact_angle.value_or(90) * pi / 180)));
    };
    for (const Region& region : problem_.initial.regions) include(region.shape);
    include_wall(problem_.domain.wall);
    for (const Solid& solid : problem_.solids) include_wall(solid.wall);
    for (const Side& side : problem_.sides) {
      include_wall(side.wall);
      if (side.shape && is_open(side.type)) include(*side.shape);
    }
    return mixture_.surface_tension() * std::max((grid_.dimension() - 1) / std::max(radius, 2.0),
                                                 2 * wetting / census_.pore_width());
  }

  /// The lighter fluid bears the pressures of the denser only where that can squeeze it. One body
  /// in a closed box keeps its volume as far as the denser fluid does.
  [[nodiscard]] double speed_for_lighter_fluid(double given) const {
    const bool is_closed = std::none_of(problem_.sides.begin(), problem_.sides.end(),
                                        [](const Side& side) { return is_open(side.type); });
    if (is_closed && census_.bodies <= 1) {
      const double pressure = head_ + capillary_pressure() + density(dense_) * given * given / 2;
      return sound_for(
          pressure * census_.volume_of_denser / std::max(census_.volume_of_lighter, 1.0), dense_);
    }
    const bool is_free = census_.bodies == 1 && census_.trapped_bodies == 0 &&
                         pressure_drop_ == 0 && !(feeds_lighter_ && feeds_denser_);
    if (is_free) return sound_for(friction_of_lighter_, light_);
    return std::max(
        sound_for(change_ + capillary_pressure(), light_),
        std::min(speed_for_push_, sound_for(change_ + capillary_pressure() + push_, light_)));
  }

  const Problem& problem_;
  const Mixture& mixture_;
  Sketch sketch_;
  const Grid& grid_;
  Census census_;
  bool has_both_;
  /// With one fluid, these are the same.
  Phase light_, dense_;
  double thinnest_, width_;

  /// The highest speed that the sides and the forces drive, and by how much they change the
  /// pressure.
  double speed_ = 0, change_ = 0;
  double head_ = 0, friction_of_lighter_ = 0, pressure_drop_ = 0, level_ = 0;
  /// The pressure that starts the denser fluid within the inlets' ramps, and the lattice speed that
  /// a sudden start needs.
  double push_ = 0, speed_for_push_ = 0;
  bool feeds_lighter_ = false, feeds_denser_ = false;
};

}  // namespace

Demand Demands::strictest() const {
  return *std::max_element(all.begin(), all.end(), [](const Demand& one, const Demand& other) {
    return one.lattice_speed < other.lattice_speed;
  });
}

Demands demands_of(const Problem& problem, const Mixture& mixture) {
  return FlowEstimate(problem, mixture).demands();
}

bool names_both_fluids(const Problem& problem) {
  const Phase fill = std::get<Phase>(problem.initial.fill);
  const std::vector<Region>& regions = problem.initial.regions;
  const auto is_other = [&](const Region& region) { return region.phase != fill; };
  const auto brings_other = [&](const Side& side) { return side.phase.value_or(fill) != fill; };
  return !problem.initial.state &&
         (std::any_of(regions.begin(), regions.end(), is_other) ||
          std::any_of(problem.sides.begin(), problem.sides.end(), brings_other));
}

}  // namespace meniscus::detail
