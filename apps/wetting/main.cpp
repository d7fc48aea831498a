// This program compares the measured contact angle of a sessile drop with the prescribed one.

#include "common/settling.hpp"
#include "common/validation.hpp"

namespace meniscus::apps {
namespace {

using math::pi;

enum class Surface { flat, cylinder };

Names<Surface> surface_names() {
  return {{Surface::flat, "flat"}, {Surface::cylinder, "cylinder", {"curved", "sphere"}}};
}

class Wetting {
 public:
  explicit Wetting(App& app) : app_(app), given_(app) {
    CommandLine& flags = app.flags();
    flags.option("--contact-angle", angles_,
                 "In degrees through the liquid (default 30,60,90,120,150; 45,90,135 in 3D)");
    add_dimension_flag(app, dimension_);
    flags.choice("--surface", surface_, surface_names(),
                 "Under the drop (default flat). In 3D the cylinder is a sphere");
    flags.option(
        "--radius", given_radius_,
        "Half the width of the drop at the start, and of the cylinder (default 64; 42 in 3D)");
    flags.option("--start-angle", start_angle_,
                 "At which the drop is laid (default: 15 degrees off)");
    steady_.tolerance = 3e-5;
    steady_.interval = 500;
    steady_.warm_up = 4000;
    add_steady_state_flags(app, steady_);
  }

  ExitStatus run() {
    radius_ = given_radius_.value_or(dimension_ == 2 ? 64 : 42);
    if (angles_.empty()) {
      angles_ = dimension_ == 2 ? std::vector<double>{30, 60, 90, 120, 150}
                                : std::vector<double>{45, 90, 135};
    }
    if (radius_ < 12 || radius_ > 1e4) throw InputError("--radius must be from 12 to 10000 nodes");
    for (const double angle : angles_) {
      if (std::max(std::abs(angle - 90), std::abs(start_angle(angle) - 90)) > 70) {
        throw InputError(
            "--contact-angle and --start-angle must be from 20 to 160 degrees, for the drop to fit "
            "and stay");
      }
    }
    app_.start("wetting");
    Json cases = Json::array();
    for (const double angle : angles_) cases.push_back(run_drop(angle, cases.size()));
    app_.write_summary({{"dimensions", dimension_},
                        {"surface", name_of(surface_, surface_names())},
                        {"contact_angle", cases.back()["contact_angle"]},
                        {"measured_angle", cases.back()["measured_angle"]},
                        {"cases", cases}});
    return done;
  }

 private:
  [[nodiscard]] double start_angle(double angle) const {
    return start_angle_.value_or(angle < 90 ? angle + 15 : angle - 15);
  }

  /// Returns, up to a constant factor, the volume of a cap of the unit ball that meets its base at
  /// this angle. In two dimensions it is the area of a circular segment.
  [[nodiscard]] double cap_volume(double angle) const {
    if (dimension_ == 2) return angle - std::sin(angle) * std::cos(angle);
    return std::pow(1 - std::cos(angle), 2) * (2 + std::cos(angle));
  }

  /// Adds the drop and its wall to the problem. Returns the cylinder if the drop sits on one.
  std::optional<Sphere> build(Problem& problem, double angle) const {
    const auto make_room = [&](double width, double height) {
      const Index margin = dimension_ == 2 ? 24 : 14;
      problem.domain.size.assign(dimension_, std::lround(width) + margin);
      problem.domain.size[1] = std::lround(height) + margin;
    };
    const auto on_axis = [&](double y) {
      const double middle = static_cast<double>(problem.domain.size[0] - 1) / 2;
      return Vector{middle, y, dimension_ == 3 ? middle : 0};
    };
    const double start = start_angle(angle) * pi / 180;
    const double end = angle * pi / 180;
    if (surface_ == Surface::flat) {
      const auto half_width = [](double theta) { return std::sin(std::min(theta, pi / 2)); };
      const double first = radius_ / half_width(start);
      const double last = first * std::pow(cap_volume(start) / cap_volume(end), 1.0 / dimension_);
      make_room(2.1 * std::max(first * half_width(start), last * half_width(end)),
                std::max(first * (1 - std::cos(start)), last * (1 - std::cos(end))));
      problem.domain.periodic = {true, false, true};
      problem.domain.wall.contact_angle = angle;
      problem.initial.regions = {
          {Phase::liquid, ball(on_axis(-0.5 - first * std::cos(start)), first)}};
      return std::nullopt;
    }
    // The centres of two equal circles that intersect at the angle theta are this far apart.
    const auto apart = [this](double theta) { return 2 * radius_ * std::sin(theta / 2); };
    make_room(2.2 * radius_, 2 * radius_ + apart(std::max(start, end)));
    const Sphere cylinder{on_axis(radius_ + 4), radius_};
    problem.solids = {{ball(cylinder.center, radius_), {angle}}};
    problem.initial.regions = {
        {Phase::liquid, ball(on_axis(cylinder.center[1] + apart(start)), radius_)}};
    return cylinder;
  }

  Json run_drop(double angle, std::size_t index) {
    Problem problem;
    problem.scheme.source = Source::improved;
    problem.fluid.reduced_temperature = 0.7;
    problem.fluid.tau = 1;
    given_.apply_to(problem);
    const std::optional<Sphere> cylinder = build(problem, angle);
    Simulation simulation = app_.simulate(problem, given_.execution);
    const Index steps = settle(app_, simulation, steady_,
                               {fmt::format("{:g} degrees", angle), index, angles_.size()});

    // The contact angle is measured by extrapolating the drop's surface to the wall from the part
    // that is away from the wall.
    const auto height = [&](const Vector& x) {
      return cylinder ? math::norm(math::difference(x, cylinder->center)) - cylinder->radius
                      : x[1] + 0.5;
    };
    const double clearance = simulation.properties().two_phase.value().interface_width;
    const Sphere drop =
        fit_sphere(simulation, [&](const Vector& x) { return height(x) > clearance; });
    double cosine = -height(drop.center) / drop.radius;
    if (cylinder) {
      const double apart = height(drop.center) + cylinder->radius;
      cosine = (std::pow(drop.radius, 2) + std::pow(cylinder->radius, 2) - apart * apart) /
               (2 * drop.radius * cylinder->radius);
    }
    const double measured = std::acos(std::clamp(cosine, -1.0, 1.0)) * 180 / pi;
    const std::string file = fmt::format("fields_angle{:g}.hdf", angle);
    write_fields(simulation, app_.result(file));
    app_.report(fmt::format("asked {:5.1f}  measured {:6.2f} degrees  after {} steps", angle,
                            measured, steps));
    return {{"contact_angle", angle},
            {"start_angle", start_angle(angle)},
            {"measured_angle", measured},
            {"center", drop.center},
            {"radius", drop.radius},
            {"max_speed", statistics(simulation).max_speed},
            {"steps", steps},
            {"fields", file},
            {"parameters", describe(simulation)}};
  }

  App& app_;
  ValidationFlags given_;
  std::vector<double> angles_;
  int dimension_ = 2;
  Surface surface_ = Surface::flat;
  std::optional<double> given_radius_;
  double radius_ = 0;
  std::optional<double> start_angle_;
  SteadyStateOptions steady_;
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  meniscus::apps::App app("meniscus-wetting",
                          "A drop spreads or draws together until it rests, and its "
                          "angle is measured. By default van der Waals at Tr = 0.7, tau = 1.");
  meniscus::apps::Wetting wetting(app);
  return app.run(argc, argv, [&] { return wetting.run(); });
}
