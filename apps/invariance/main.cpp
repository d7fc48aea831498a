// Flat layers and drops that move with their vapour, and a drop at rest. In none of them should the
// vapour flow relative to the liquid.

#include <algorithm>

#include "common/layers.hpp"
#include "common/measurements.hpp"
#include "common/study.hpp"
#include "invariance/vapour.hpp"

namespace meniscus::apps {
namespace {

using namespace math;

enum class Flow { layers, carried_drop, resting_drop };

Names<Flow> flow_names() {
  return {{Flow::layers, "layers", {"layer"}},
          {Flow::carried_drop, "carried-drop", {"drop"}},
          {Flow::resting_drop, "resting-drop", {"rest"}}};
}

struct Invariance : Study {
  static constexpr const char* description =
      "How far the vapour lags a layer or a drop that it should move with, and the currents and "
      "the vapour pressure round a drop at rest. By default van der Waals at Tr = 0.5 and "
      "tau = 0.8, with the improved and the invariant scheme.";
  using Study::Study;

  std::optional<Flow>& only = flags.add("--case", std::optional<Flow>{}, flow_names(),
                                        "The flow to run (default: all three)");
  Eos& eos = flags.add("--eos", Eos::van_der_waals, eos_names(),
                       "Equation of state (default van-der-waals)");
  std::optional<double>& interface_width = flags.add(
      "--interface-width", no_number, "In nodes (default: that of the fluid's default scale)");
  std::optional<double>& bulk_rate =
      flags.add("--bulk-rate", no_number, "Sets the bulk viscosity (default 1/tau)");
  int& dimension = add_dimension_flag(flags);
  Numbers& layer_normal =
      flags.add("--normal", Numbers{},
                "Of a single layer, such as 3,2 or 3,2,1 (default: several). The axes are turned "
                "until x crosses it");
  Numbers& motion =
      flags.add("--direction", Numbers{},
                "Of the motion (default: several; for a layer, across it and along it)");
  double& speed =
      flags.add("--speed", 0.03, "Of the motion",
                {[](double u) { return u > 0 && u <= 0.2; }, "above 0 and at most 0.2"});
  std::optional<double>& radius =
      flags.add("--radius", no_number, "Of the drop (default 24; 16 in 3D)", between(6, 1e4));
  std::optional<Index>& size = flags.add(
      "--size", no_count, "Nodes along each side of the drop's box (default 4 radii; 3.5 in 3D)");
  std::optional<Index>& steps = flags.add(
      "--steps", no_count, "Of a moving case (default: until viscosity has acted)", at_least(3));
  SteadyStateOptions& steady = add_steady_state_flags(flags, drop_search(1e-6));
  Table cases;

  ExitStatus run() override {
    complete_flags();
    app.start("invariance");
    for (const Flow flow : {Flow::layers, Flow::carried_drop, Flow::resting_drop}) {
      if (flow != only.value_or(flow)) continue;
      for (const Source source : given.sources(Source::improved, Source::invariant)) {
        Problem problem = given.van_der_waals(0.5, 0.8, {source});
        problem.fluid.eos = eos;
        problem.fluid.interface_width = interface_width;
        problem.scheme.rates.bulk = bulk_rate;
        if (flow == Flow::layers) run_layers(problem);
        if (flow == Flow::carried_drop) run_carried_drops(problem);
        if (flow == Flow::resting_drop) run_resting_drop(problem);
      }
    }
    return app.finish({{"dimensions", dimension}, {"speed", speed}, {"cases", cases}});
  }

  void complete_flags() {
    if (!layer_normal.empty()) {
      normal_from(layer_normal);
      require(only.value_or(Flow::layers) == Flow::layers,
              "--normal belongs to --case layers: remove one of them");
      only = Flow::layers;
    }
    if (layer_normal.size() == 3 || motion.size() == 3) dimension = 3;
    for (const Numbers& entries : {layer_normal, motion}) {
      require(entries.empty() || static_cast<int>(entries.size()) == dimension,
              "give --normal and --direction {} entries each", dimension);
    }
    require(motion.empty() || norm(given_direction()) > 0,
            "--direction is 0: give another, such as 2,1");
    if (!radius) radius = dimension == 2 ? 24 : 16;
    if (!size) size = std::lround((dimension == 2 ? 4 : 3.5) * *radius);
    require(static_cast<double>(*size) >= 2 * *radius + 16,
            "--size leaves no room for vapour: give at least 16 more than two radii");
  }

  [[nodiscard]] Vector given_direction() const {
    Vector direction{};
    std::copy(motion.begin(), motion.end(), direction.begin());
    return direction;
  }
  [[nodiscard]] Vector velocity_along(const Vector& direction) const {
    return scaled(direction, speed / norm(direction));
  }
  template <class T>
  [[nodiscard]] std::vector<T> entries_of(const std::array<T, 3>& vector) const {
    return {vector.begin(), vector.begin() + dimension};
  }

  /// Returns the directions across a layer and along it.
  [[nodiscard]] std::vector<Vector> directions_for(const Vector& normal) const {
    if (!motion.empty()) return {given_direction()};
    const Vector along =
        cross(normal[0] == 0 && normal[1] == 0 ? Vector{1} : Vector{0, 0, 1}, normal);
    if (dimension == 2) return {normal, along};
    return {normal, along, cross(normal, along)};
  }

  void run_layers(Problem problem) {
    std::vector<Coordinates> normals{{1, 0}, {5, 1}, {3, 1}, {2, 1}, {3, 2}, {1, 1}};
    if (dimension == 3) normals = {{1, 1, 0}, {2, 1, 0}, {1, 1, 1}, {2, 2, 1}, {3, 2, 1}};
    if (!layer_normal.empty()) normals = {normal_from(layer_normal)};
    const Properties properties = derive_properties(problem.fluid, problem.scheme);
    // Both layers are thick enough for their two sides not to feel each other.
    const double thickness = 12 * two_phase_of(properties, "a layer").interface_width + 20;
    for (const Coordinates& normal : normals) {
      for (const Vector& direction : directions_for(position_of(normal))) {
        Coordinates turned = normal;
        Vector velocity = velocity_along(direction);
        turn_across_x(turned, velocity, dimension);
        const Layers layers(turned, 2 * thickness * norm(position_of(turned)));
        layers.make_strip(problem.domain, dimension);
        problem.initial.regions = {{Phase::liquid, layers.slab(thickness), velocity}};
        problem.initial.velocity = velocity;
        run_moving(Flow::layers, problem, 4000, {{"normal", entries_of(turned), "g"}});
      }
    }
  }

  /// Returns the problem with a drop in a periodic box, in which both phases start at one velocity.
  [[nodiscard]] Problem with_drop(Problem problem, const Vector& velocity) const {
    const Vector center = diagonal_point(static_cast<double>(*size) / 2, dimension);
    problem.domain.size.assign(dimension, *size);
    problem.initial.regions = {{Phase::liquid, ball(center, *radius), velocity}};
    problem.initial.velocity = velocity;
    return problem;
  }

  void run_carried_drops(const Problem& problem) {
    std::vector<Vector> directions{{1, 0}, {2, 1}, {1, 1}};
    if (dimension == 3) directions = {{3, 2, 1}};
    if (!motion.empty()) directions = {given_direction()};
    const double gap = static_cast<double>(*size) - *radius;
    for (const Vector& direction : directions)
      run_moving(Flow::carried_drop, with_drop(problem, velocity_along(direction)), gap * gap / 6);
  }

  /// The default number of steps is `area` divided by the viscosity of the gas.
  void run_moving(Flow flow, const Problem& problem, double area, Row results = {}) {
    Simulation simulation = simulate(problem);
    const double viscosity = std::min(simulation.properties().viscosity_at(0), 0.1);
    const Index last = steps.value_or(std::lround(area / viscosity));
    const Vector relative = scaled(relative_velocity(app, simulation, last), 1 / speed);
    results += {{"velocity", entries_of(problem.initial.velocity), "+.4f"},
                {"relative_velocity", entries_of(relative)},
                {"lag", norm(relative), ".2f%"}};
    add_case(flow, simulation, results);
  }

  void run_resting_drop(const Problem& problem) {
    Simulation simulation = simulate(with_drop(problem, {}));
    two_phase_of(simulation.properties(), "a drop");
    settle(app, simulation, steady, "the drop at rest");
    add_case(Flow::resting_drop, simulation,
             {{"max_speed", statistics(simulation).max_speed, ".2e"},
              {"kelvin_ratio", kelvin_ratio(app.job(), simulation), ".2f"}});
  }

  void add_case(Flow flow, const Simulation& simulation, const Row& results) {
    const Row setup{
        {"case", name_of(flow, flow_names()), "s"},
        {"scheme", name_of(simulation.properties().scheme.source, source_names()), ">9"},
        {"steps", simulation.step()},
        parameters_of(simulation)};
    cases.push_back(app.show(setup + results));
  }
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  return meniscus::apps::run_program<meniscus::apps::Invariance>("meniscus-invariance", argc, argv);
}
