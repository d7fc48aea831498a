#include <fmt/format.h>
#include <fmt/ranges.h>

#include <meniscus/model/detail/initial_state.hpp>
#include <meniscus/model/detail/same_problem.hpp>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/solver/runtime.hpp>
#include <meniscus/support/detail/hash.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {
namespace {

constexpr std::string_view fix = "give every rank the same problem";
constexpr Index samples = 256;

template <class Value>
void add(Facts& facts, const std::string& name, const Value& value) {
  facts.emplace_back(name, fmt::to_string(value));
}

template <class Values>
std::string listed(const Values& values, const char* separator) {
  return fmt::format("{}", fmt::join(values, separator));
}

void add_vector(Facts& facts, const std::string& name, const Vector& value) {
  for (std::size_t a = 0; a < 3; ++a) add(facts, name + " along " + "xyz"[a], value[a]);
}

void add_wall(Facts& facts, const std::string& owner, const Wall& wall) {
  add(facts, "the contact angle of " + owner, wall.contact_angle.value_or(90));
  if (wall.density) add(facts, "the wall density of " + owner, *wall.density);
  add(facts, "whether " + owner + " moves", static_cast<bool>(wall.velocity));
}

void add_model(Facts& facts, const Model& model) {
  const Properties& properties = model.properties();
  const Scheme& scheme = properties.scheme;
  add(facts, "fluid.eos", static_cast<int>(properties.fluid.eos));
  add(facts, "fluid.temperature", properties.fluid.temperature.value_or(0));
  add(facts, "fluid.tau", properties.fluid.tau);
  add(facts, "fluid.scale", properties.fluid.scale.value());
  add(facts, "the fluid's pressure at a low density", model.eos().pressure(1e-2));
  add(facts, "scheme.source", static_cast<int>(scheme.source));
  add(facts, "scheme.epsilon", scheme.epsilon.value());
  add(facts, "scheme.k1", scheme.k1.value());
  add(facts, "scheme.bulk_rate", scheme.rates.bulk.value());
  add(facts, "scheme.third_order_rate", scheme.rates.third_order.value());
  add(facts, "scheme.fourth_order_rate", scheme.rates.fourth_order.value());
}

void add_functions(Facts& facts, const CheckedProblem& checked) {
  const std::vector<Solid>& solids = checked.problem().solids;
  std::vector<double> shapes(solids.size());
  double density = 0;
  double velocity = 0;
  for (const Coordinates& node : checked.grid().sample_nodes(samples)) {
    const Vector position = position_of(node);
    for (std::size_t i = 0; i < solids.size(); ++i) {
      shapes[i] += std::atan(checked.grid().distance(solids[i].shape, position)) + 2;
    }
    if (checked.distance_to_solids(position) <= 1e-6) continue;
    const NodeState state = initial_state(checked, node);
    density += weighted_at(node, 0, state.density);
    velocity += weighted_at(node, state.velocity);
  }
  for (std::size_t i = 0; i < solids.size(); ++i) {
    add(facts, fmt::format("a checksum of the shape of solid {}", i + 1), shapes[i]);
    add_wall(facts, fmt::format("solid {}", i + 1), solids[i].wall);
  }
  add(facts, "a checksum of the initial density", density);
  add(facts, "a checksum of the initial velocity", velocity);
}

}  // namespace

void require_same_version(const Ranks& ranks) {
  const BuildInfo build = build_info();
  const std::string rebuild = "build them all from one source";
  require_agreement(ranks, {{"the version", "Meniscus " + build.version}}, rebuild);
  // A build from an archive knows no commit.
  if (ranks.any(build.commit == "unknown")) return;
  const std::string commit = build.commit.substr(0, 10);
  require_agreement(ranks, {{"the version", "commit " + commit}}, rebuild);
}

void require_same_problem(const Ranks& ranks, const CheckedProblem& checked, Precision precision,
                          const Distribution& distribution) {
  if (ranks.alone()) return;
  require_same_version(ranks);
  const Grid& grid = checked.grid();
  Facts facts;
  add(facts, "the precision", precision == Precision::float64 ? "double" : "single");
  add(facts, "domain.size", listed(checked.problem().domain.size, " x "));
  add(facts, "domain.periodic", listed(grid.periodic(), ", "));
  add(facts, "domain.shift", listed(grid.shift(), ", "));
  add_wall(facts, "the domain", checked.problem().domain.wall);
  add_model(facts, checked.model());
  add_functions(facts, checked);
  if (!distribution.weights.empty()) add(facts, "the weights", listed(distribution.weights, ", "));
  if (!distribution.blocks.empty()) add(facts, "the blocks", listed(distribution.blocks, " x "));
  require_agreement(ranks, facts, fix);
  require_same_force(ranks, checked);
}

void require_same_force(const Ranks& ranks, const CheckedProblem& checked) {
  if (ranks.alone()) return;
  const Force& force = checked.problem().force;
  Facts facts;
  add_vector(facts, "force.body", force.body);
  add_vector(facts, "force.gravity", force.gravity);
  add(facts, "force.reference_density",
      force.reference_density ? fmt::to_string(*force.reference_density) : "the default");
  if (force.field) {
    double field = 0;
    for (const Coordinates& node : checked.grid().sample_nodes(samples)) {
      const Vector position = position_of(node);
      if (checked.distance_to_solids(position) > 1e-6)
        field += weighted_at(node, force.field(position));
    }
    add(facts, "a checksum of force.field", field);
  }
  require_agreement(ranks, facts, fix);
}

}  // namespace meniscus::detail
