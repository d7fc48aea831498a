#include <algorithm>

#include "common/study.hpp"

namespace meniscus::apps {
namespace {

using math::pi;

enum class Surface { flat, cylinder };

Names<Surface> surface_names() {
  return {{Surface::flat, "flat"}, {Surface::cylinder, "cylinder", {"curved", "sphere"}}};
}

struct Wetting : Study {
  static constexpr const char* description =
      "A drop spreads or draws together until it rests, and its angle is measured. By default van "
      "der Waals at Tr = 0.7, tau = 1.";
  using Study::Study;

  const Range angles_that_fit = between(20, 160, "for the drop to fit and stay");
  Numbers& angles = flags.add(
      "--contact-angle", Numbers{},
      "In degrees through the liquid (default 30,60,90,120,150; 45,90,135 in 3D)", angles_that_fit);
  std::optional<double>& start_angle =
      flags.add("--start-angle", no_number, "At which the drop is laid (default: 15 degrees off)",
                angles_that_fit);
  const int& dimension = add_dimension_flag(flags);
  Surface& surface = flags.add("--surface", Surface::flat, surface_names(),
                               "Under the drop (default flat). In 3D the cylinder is a sphere");
  std::optional<double>& given_radius = flags.add(
      "--radius", no_number,
      "Half the width of the drop at the start, and of the cylinder (default 64; 42 in 3D)",
      between(12, 1e4));
  SteadyStateOptions& steady = add_steady_state_flags(flags, drop_search(3e-5, 500, 4000));

  ExitStatus run() override {
    if (angles.empty())
      angles = dimension == 2 ? Numbers{30, 60, 90, 120, 150} : Numbers{45, 90, 135};
    app.start("wetting");
    const Table cases = sweep(angles, &Wetting::run_drop);
    return app.finish({{"dimensions", dimension},
                       {"surface", name_of(surface, surface_names())},
                       {"contact_angle", angles.back()},
                       {"measured_angle", column(cases, "measured_angle").back()},
                       {"cases", cases}});
  }

  /// Returns, up to a constant factor, the volume of a cap of the unit ball that meets its base at
  /// this angle. In two dimensions it is the area of a circular segment.
  [[nodiscard]] double cap_volume(double angle) const {
    if (dimension == 2) return angle - std::sin(angle) * std::cos(angle);
    return std::pow(1 - std::cos(angle), 2) * (2 + std::cos(angle));
  }

  /// Adds the drop and its wall to the problem. Returns the cylinder if the drop sits on one.
  std::optional<Sphere> build(Problem& problem, double angle, double laid_at) const {
    const double radius = given_radius.value_or(dimension == 2 ? 64 : 42);
    const auto make_room = [&](double width, double height) {
      const Index margin = dimension == 2 ? 24 : 14;
      problem.domain.size.assign(dimension, std::lround(width) + margin);
      problem.domain.size[1] = std::lround(height) + margin;
    };
    const auto on_axis = [&](double y) {
      const double middle = static_cast<double>(problem.domain.size[0] - 1) / 2;
      return Vector{middle, y, dimension == 3 ? middle : 0};
    };
    const double start = laid_at * pi / 180;
    const double end = angle * pi / 180;
    if (surface == Surface::flat) {
      const auto half_width = [](double theta) { return std::sin(std::min(theta, pi / 2)); };
      const double first = radius / half_width(start);
      const double last = first * std::pow(cap_volume(start) / cap_volume(end), 1.0 / dimension);
      make_room(2.1 * std::max(first * half_width(start), last * half_width(end)),
                std::max(first * (1 - std::cos(start)), last * (1 - std::cos(end))));
      problem.domain.periodic = {true, false, true};
      problem.domain.wall.contact_angle = angle;
      problem.initial.regions = {
          {Phase::liquid, ball(on_axis(-0.5 - first * std::cos(start)), first)}};
      return std::nullopt;
    }
    // The centres of two equal circles that intersect at the angle theta are this far apart.
    const auto apart = [&](double theta) { return 2 * radius * std::sin(theta / 2); };
    make_room(2.2 * radius, 2 * radius + apart(std::max(start, end)));
    const Sphere cylinder{on_axis(radius + 4), radius};
    problem.solids = {{ball(cylinder.center, radius), {angle}}};
    problem.initial.regions = {
        {Phase::liquid, ball(on_axis(cylinder.center[1] + apart(start)), radius)}};
    return cylinder;
  }

  Row run_drop(double angle) {
    Problem problem = given.van_der_waals(0.7, 1, {Source::improved});
    const double laid_at = start_angle.value_or(angle < 90 ? angle + 15 : angle - 15);
    const std::optional<Sphere> cylinder = build(problem, angle, laid_at);
    Simulation simulation = simulate(problem);
    settle(app, simulation, steady, fmt::format("{:g} degrees", angle));

    // The contact angle is measured by extrapolating the drop's surface to the wall from the part
    // that is away from the wall.
    const auto height = [&](const Vector& x) {
      return cylinder ? math::norm(math::difference(x, cylinder->center)) - cylinder->radius
                      : x[1] + 0.5;
    };
    const double clearance = two_phase_of(simulation.properties()).interface_width;
    const Sphere drop =
        fit_sphere(simulation, [&](const Vector& x) { return height(x) > clearance; });
    double cosine = -height(drop.center) / drop.radius;
    if (cylinder) {
      const double apart = height(drop.center) + cylinder->radius;
      cosine = (std::pow(drop.radius, 2) + std::pow(cylinder->radius, 2) - apart * apart) /
               (2 * drop.radius * cylinder->radius);
    }
    return {{"contact_angle", angle, "g"},
            {"start_angle", laid_at},
            {"measured_angle", std::acos(std::clamp(cosine, -1.0, 1.0)) * 180 / pi, ".2f"},
            {"center", drop.center},
            {"radius", drop.radius},
            {"max_speed", statistics(simulation).max_speed},
            {"steps", simulation.step(), ".0f"},
            {"fields", app.write_fields(fmt::format("fields_angle{:g}.hdf", angle), simulation)},
            parameters_of(simulation)};
  }
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  return meniscus::apps::run_program<meniscus::apps::Wetting>("meniscus-wetting", argc, argv);
}
