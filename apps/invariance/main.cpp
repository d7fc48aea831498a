// Flat layers and drops that move with their vapour, and a drop at rest. In none of them should the
// vapour flow relative to the liquid.

#include "common/layers.hpp"
#include "common/settling.hpp"
#include "common/validation.hpp"
#include "invariance/measurements.hpp"

namespace meniscus::apps {
namespace {

using namespace math;

enum class Flow { layers, carried_drop, resting_drop };

Names<Flow> flow_names() {
  return {{Flow::layers, "layers", {"layer"}},
          {Flow::carried_drop, "carried-drop", {"drop"}},
          {Flow::resting_drop, "resting-drop", {"rest"}}};
}

class Invariance {
 public:
  explicit Invariance(App& app) : app_(app), given_(app) {
    CommandLine& flags = app.flags();
    flags.choice("--case", flow_, flow_names(), "The flow to run (default: all three)");
    flags.choice("--eos", base_.fluid.eos, eos_names(),
                 "Equation of state (default van-der-waals)");
    flags.option("--interface-width", base_.fluid.interface_width,
                 "In nodes (default: that of the fluid's default scale)");
    flags.option("--bulk-rate", base_.scheme.rates.bulk, "Sets the bulk viscosity (default 1/tau)");
    add_dimension_flag(app, dimension_);
    flags.option("--normal", normal_,
                 "Of a single layer, such as 3,2 or 3,2,1 (default: several). The axes are turned "
                 "until x crosses it");
    flags.option("--direction", direction_,
                 "Of the motion (default: several; for a layer, across it and along it)");
    flags.option("--speed", speed_, "Of the motion");
    flags.option("--radius", radius_, "Of the drop (default 24; 16 in 3D)");
    flags.option("--size", size_,
                 "Nodes along each side of the drop's box (default 4 radii; 3.5 in 3D)");
    flags.option("--steps", steps_, "Of a moving case (default: until viscosity has acted)");
    steady_.tolerance = 1e-6;
    steady_.interval = 500;
    steady_.warm_up = 2000;
    add_steady_state_flags(app, steady_);
  }

  ExitStatus run() {
    read_flags();
    app_.start("invariance");
    app_.report("case          scheme     normal    velocity                 result");
    for (const Flow flow : {Flow::layers, Flow::carried_drop, Flow::resting_drop}) {
      if (flow != flow_.value_or(flow)) continue;
      for (const Source source : sources_) {
        Problem problem = base_;
        problem.scheme.source = source;
        given_.apply_to(problem);
        if (flow == Flow::layers) run_layers(problem);
        if (flow == Flow::carried_drop) run_carried_drops(problem);
        if (flow == Flow::resting_drop) run_resting_drop(problem);
      }
    }
    app_.write_summary({{"dimensions", dimension_}, {"speed", speed_}, {"cases", cases_}});
    return done;
  }

 private:
  void read_flags() {
    base_.fluid.reduced_temperature = 0.5;
    base_.fluid.tau = 0.8;
    sources_ = given_.source ? std::vector{*given_.source}
                             : std::vector{Source::improved, Source::invariant};
    if (!normal_.empty()) {
      normal_from(normal_);
      if (flow_.value_or(Flow::layers) != Flow::layers)
        throw InputError("--normal belongs to --case layers: remove one of them");
      flow_ = Flow::layers;
    }
    if (normal_.size() == 3 || direction_.size() == 3) dimension_ = 3;
    for (const auto* entries : {&normal_, &direction_}) {
      if (entries->empty() || static_cast<int>(entries->size()) == dimension_) continue;
      throw InputError(fmt::format("give --normal and --direction {} entries each", dimension_));
    }
    if (!direction_.empty() && norm(given_direction()) == 0)
      throw InputError("--direction is 0: give another, such as 2,1");
    if (!(speed_ > 0 && speed_ <= 0.2)) throw InputError("--speed must be above 0 and at most 0.2");
    if (steps_.value_or(3) < 3) throw InputError("--steps must be at least 3");
    radius_ = radius_.value_or(dimension_ == 2 ? 24 : 16);
    if (*radius_ < 6 || *radius_ > 1e4) throw InputError("--radius must be from 6 to 10000 nodes");
    size_ = size_.value_or(std::lround((dimension_ == 2 ? 4 : 3.5) * *radius_));
    if (static_cast<double>(*size_) < 2 * *radius_ + 16)
      throw InputError("--size leaves no room for vapour: give at least 16 more than two radii");
  }

  [[nodiscard]] Vector given_direction() const {
    Vector direction{};
    std::copy(direction_.begin(), direction_.end(), direction.begin());
    return direction;
  }
  [[nodiscard]] Vector velocity_along(const Vector& direction) const {
    return scaled(direction, speed_ / norm(direction));
  }
  template <class T>
  [[nodiscard]] std::vector<T> entries_of(const std::array<T, 3>& vector) const {
    return {vector.begin(), vector.begin() + dimension_};
  }

  /// Returns the directions across a layer and along it.
  [[nodiscard]] std::vector<Vector> directions_for(const Vector& normal) const {
    if (!direction_.empty()) return {given_direction()};
    const Vector along =
        cross(normal[0] == 0 && normal[1] == 0 ? Vector{1} : Vector{0, 0, 1}, normal);
    if (dimension_ == 2) return {normal, along};
    return {normal, along, cross(normal, along)};
  }

  void run_layers(const Problem& problem) {
    std::vector<Coordinates> normals{{1, 0}, {5, 1}, {3, 1}, {2, 1}, {3, 2}, {1, 1}};
    if (dimension_ == 3) normals = {{1, 1, 0}, {2, 1, 0}, {1, 1, 1}, {2, 2, 1}, {3, 2, 1}};
    if (!normal_.empty()) normals = {normal_from(normal_)};
    for (const Coordinates& normal : normals) {
      for (const Vector& direction : directions_for(position_of(normal))) {
        Coordinates turned = normal;
        Vector velocity = velocity_along(direction);
        turn_across_x(turned, velocity, dimension_);
        run_moving(Flow::layers, with_layer(problem, dimension_, turned, velocity), turned, 4000);
      }
    }
  }

  void run_carried_drops(const Problem& problem) {
    std::vector<Vector> directions{{1, 0}, {2, 1}, {1, 1}};
    if (dimension_ == 3) directions = {{3, 2, 1}};
    if (!direction_.empty()) directions = {given_direction()};
    const double gap = static_cast<double>(size_.value()) - radius_.value();
    for (const Vector& direction : directions) {
      run_moving(Flow::carried_drop,
                 with_drop(problem, dimension_, *size_, *radius_, velocity_along(direction)),
                 std::nullopt, gap * gap / 6);
    }
  }

  /// The default number of steps is `area` divided by the viscosity of the gas.
  void run_moving(Flow flow, const Problem& problem, const std::optional<Coordinates>& normal,
                  double area) {
    Simulation simulation = app_.simulate(problem, given_.execution);
    const double viscosity = std::min(simulation.properties().viscosity_at(0), 0.1);
    const Index steps = steps_.value_or(std::lround(area / viscosity));
    app_.progress().show(fmt::format("case {}", cases_.size() + 1), 0);
    const Vector relative = scaled(relative_velocity(app_, simulation, steps), 1 / speed_);
    Json& result = add_case(flow, simulation);
    if (normal) result["normal"] = entries_of(*normal);
    result.update({{"velocity", entries_of(problem.initial.velocity)},
                   {"relative_velocity", entries_of(relative)},
                   {"lag", norm(relative)}});
    report(result, normal ? fmt::to_string(fmt::join(entries_of(*normal), ",")) : "",
           fmt::format("{:.4f}", fmt::join(entries_of(problem.initial.velocity), ",")),
           fmt::format("lag {:.2f}%", 100 * norm(relative)));
  }

  void run_resting_drop(const Problem& problem) {
    Simulation simulation = app_.simulate(
        with_drop(problem, dimension_, size_.value(), radius_.value(), {}), given_.execution);
    two_phase_of(simulation.properties(), "a drop");
    settle(app_, simulation, steady_, {"the drop at rest"});
    const double speed = statistics(simulation).max_speed;
    const double kelvin = kelvin_ratio(app_, simulation);
    Json& result = add_case(Flow::resting_drop, simulation);
    result.update({{"max_speed", speed}, {"kelvin_ratio", kelvin}});
    report(
        result, "", "",
        fmt::format("spurious speed {:.2e}, {:.2f} times Kelvin's excess pressure", speed, kelvin));
  }

  Json& add_case(Flow flow, const Simulation& simulation) {
    return cases_.emplace_back(
        Json{{"case", name_of(flow, flow_names())},
             {"scheme", name_of(simulation.properties().scheme.source, source_names())},
             {"steps", simulation.step()},
             {"parameters", describe(simulation)}});
  }

  void report(const Json& result, const std::string& normal, const std::string& velocity,
              const std::string& outcome) {
    app_.report(fmt::format("{:14}{:11}{:10}{:25}{}", result["case"].get<std::string>(),
                            result["scheme"].get<std::string>(), normal, velocity, outcome));
  }

  App& app_;
  ValidationFlags given_;
  Problem base_;
  std::vector<Source> sources_;
  std::optional<Flow> flow_;
  int dimension_ = 2;
  std::vector<double> normal_, direction_;
  double speed_ = 0.03;
  std::optional<double> radius_;
  std::optional<Index> size_, steps_;
  SteadyStateOptions steady_;
  std::vector<Json> cases_;
};

}  // namespace
}  // namespace meniscus::apps

int main(int argc, char** argv) {
  meniscus::apps::App app(
      "meniscus-invariance",
      "How far the vapour lags a layer or a drop that it should move with, and the currents and "
      "the vapour pressure round a drop at rest. By default van der Waals at Tr = 0.5 and "
      "tau = 0.8, with the improved and the invariant scheme.");
  meniscus::apps::Invariance invariance(app);
  return app.run(argc, argv, [&] { return invariance.run(); });
}
