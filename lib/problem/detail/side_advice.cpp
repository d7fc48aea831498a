#include <fmt/format.h>

#include <algorithm>
#include <meniscus/models/pseudopotential/detail/sides/open_rules.hpp>
#include <meniscus/problem/detail/advice.hpp>
#include <meniscus/problem/detail/side_advice.hpp>
#include <meniscus/problem/detail/side_checks.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/units/detail/wording.hpp>

namespace meniscus::detail {
namespace {

double inward_speed(const Side& side) {
  if (side.type != SideType::velocity) return 0;
  return inward_sign(side.at) * side.velocity[axis_of(side.at)];
}

/// Whether a side can make up for the flow through a velocity side.
bool balances(const Side& side, const Side& driven) {
  if (side.type == SideType::velocity) return inward_speed(side) * inward_speed(driven) < 0;
  return is_open(side.type);
}

/// Searches the fluid for a way from a velocity side to one that balances it. It serves all the
/// sides that flow the same way, and visits no node twice. The block must be the whole grid.
class OutletSearch {
 public:
  explicit OutletSearch(const Geometry& geometry)
      : geometry_(geometry),
        grid_(geometry.grid()),
        is_seen_(grid_.nodes()),
        has_way_(grid_.nodes()) {}

  bool finds_way_from(int driven) {
    const std::vector<Coordinates> nodes = geometry_.sides().nodes_of(driven);
    return std::any_of(nodes.begin(), nodes.end(), [&](const Coordinates& node) {
      std::vector<Index> reached;
      if (!search(node, geometry_.sides().sides()[driven], reached)) return false;
      for (const Index number : reached) has_way_[number] = true;
      return true;
    });
  }

 private:
  bool search(const Coordinates& start, const Side& driven, std::vector<Index>& reached) {
    const SideMap& map = geometry_.sides();
    std::vector<Coordinates> to_visit;
    const auto reaches_way = [&](const Coordinates& node) -> bool {
      const Index number = grid_.number_of(node);
      if (!is_seen_[number] && geometry_.is_fluid_node(node)) {
        is_seen_[number] = true;
        reached.push_back(number);
        to_visit.push_back(node);
      }
      return has_way_[number];
    };
    if (reaches_way(start)) return true;
    while (!to_visit.empty()) {
      const Coordinates node = to_visit.back();
      to_visit.pop_back();
      for (int face = 0; face < 2 * grid_.dimension(); ++face) {
        if (geometry_.is_near_cut(geometry_.block().site(node)) &&
            geometry_.closing_surface(node, axis_direction(face / 2) + 1 - face % 2))
          continue;
        Coordinates next = node;
        next[face / 2] += face % 2 == 0 ? -1 : 1;
        if (const auto inside = grid_.wrap(next)) {
          if (reaches_way(*inside)) return true;
          continue;
        }
        const int found = map.side_at(face, node);
        if (found != SideMap::unlisted && balances(map.sides()[found], driven)) return true;
      }
    }
    return false;
  }

  const Geometry& geometry_;
  const Grid& grid_;
  std::vector<bool> is_seen_, has_way_;
};

/// Velocity sides alone keep the volume only if their flows cancel.
std::optional<std::string> imbalance_warning(const CheckedProblem& checked) {
  const std::vector<Side>& sides = checked.problem().sides;
  double inflow = 0;
  double outflow = 0;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if (is_open(sides[i].type) && sides[i].type != SideType::velocity) return std::nullopt;
    const double flow = inward_speed(sides[i]) * checked.survey().openings[i].flow_area;
    (flow > 0 ? inflow : outflow) += std::abs(flow);
  }
  if (inflow == 0 || outflow == 0 || std::abs(inflow - outflow) < 1e-4 * inflow)
    return std::nullopt;
  return fmt::format(
      "the velocity sides let in a volume of {:.5g} a step and let out {:.5g}{}, so the pressure "
      "will drift without end: make the outlet an outflow side",
      inflow, outflow, checked.problem().units ? ", counted in nodes" : "");
}

/// Ripples grow at a velocity side if viscosity is too weak, and soonest where the fluid leaves.
std::optional<std::string> viscosity_warning(const CheckedProblem& checked, const Side& side) {
  if (inward_speed(side) == 0 || checked.mixture()) return std::nullopt;
  const double highest = inward_speed(side) > 0 ? 8 : 2;
  const double speed = std::abs(inward_speed(side));
  const double viscosity = checked.model().properties().viscosity_at(density_at(checked, side));
  if (speed <= highest * viscosity) return std::nullopt;
  if (const Wording words(checked.problem().units); words.is_si()) {
    return fmt::format(
        "{} may be unstable, since the Reynolds number of a node there is above {}: lower the "
        "speed to {}, or give a smaller units.spacing",
        side_text(side), highest, words.amount(highest * viscosity, Quantity::velocity, ".2g"));
  }
  return fmt::format(
      "{} may be unstable, since its speed is more than {} times the viscosity: lower the speed, "
      "or raise the relaxation time of the phase there to {:.3f}",
      side_text(side), highest, 0.5 + std::ceil(3000 * speed / highest) / 1000);
}

/// A user of SI may well give the real pressure, such as that of the atmosphere.
std::optional<std::string> real_pressure_warning(const CheckedProblem& checked, const Side& side) {
  const Wording words(checked.problem().units);
  const auto& phases = checked.properties().two_phase;
  if (checked.mixture() || !words.is_si() || !phases ||
      side.pressure.value_or(0) < 10 * phases->lattice.pressure)
    return std::nullopt;
  return fmt::format(
      "{} has a pressure far above the lattice's saturation pressure of {}, which is not the real "
      "one: give gauge_pressure, which is the excess over saturation",
      side_text(side), words.amount(phases->lattice.pressure, Quantity::pressure));
}

/// A side holds one pressure all over, and so cannot bear a weight along it.
bool has_weight_along(const CheckedProblem& checked, const Side& side) {
  const Force& force = checked.problem().force;
  const double density = density_at(checked, side);
  const Vector weight = moved(force.body, force.gravity, density - checked.reference_density());
  double head = 0;
  for (int a = 0; a < checked.grid().dimension(); ++a) {
    if (a == axis_of(side.at) || checked.grid().periodic()[a]) continue;
    head += std::abs(weight[a]) * static_cast<double>(checked.grid().size()[a]);
  }
  constexpr double noticeable_speed = 1e-3;
  return !side.shape && 2 * head > density * noticeable_speed * noticeable_speed;
}

}  // namespace

std::vector<bool> find_dead_ends(const Ranks& ranks, const Geometry& geometry) {
  const std::vector<Side>& sides = geometry.sides().sides();
  std::vector<bool> is_dead_end(sides.size());
  for (const double direction : {1, -1}) {
    std::optional<OutletSearch> search;
    std::optional<bool> has_balancing_side;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      if (inward_speed(sides[i]) * direction <= 0) continue;
      if (!has_balancing_side) {
        has_balancing_side = std::any_of(
            sides.begin(), sides.end(), [&](const Side& side) { return balances(side, sides[i]); });
        if (*has_balancing_side && ranks.alone()) search.emplace(geometry);
      }
      is_dead_end[i] = search ? !search->finds_way_from(static_cast<int>(i)) : !*has_balancing_side;
    }
  }
  return is_dead_end;
}

void add_side_warnings(const CheckedProblem& checked, std::vector<std::string>& warnings) {
  const std::vector<Side>& sides = checked.problem().sides;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const Side& side = sides[i];
    const std::string text = side_text(side);
    const Phase phase =
        is_open(side.type) ? entering_phase(checked, side) : lightest_phase(checked);
    if (const auto excess = excess_of_speed(checked, phase, norm(side.velocity)))
      warnings.push_back(fmt::format("{} has the speed {}", text, *excess));
    if (const auto warning = viscosity_warning(checked, side)) warnings.push_back(*warning);
    if (const auto warning = real_pressure_warning(checked, side)) warnings.push_back(*warning);
    if (checked.survey().is_dead_end[i]) {
      const bool enters = inward_speed(side) > 0;
      warnings.push_back(fmt::format(
          "{} has an {} with no way {}, so the pressure will {} until the fluid changes phase or "
          "the run diverges: add a pressure or outflow side, and leave a path to it",
          text, enters ? "inflow" : "outflow", enters ? "out" : "in", enters ? "rise" : "fall"));
    }
    if (is_open(side.type) && side.type != SideType::velocity && has_weight_along(checked, side)) {
      warnings.push_back(fmt::format(
          "{} has one pressure all over, so the force along it will drive a flow through it: give "
          "force.reference_density = {} and no force.body along it, or make it a wall",
          text,
          Wording(checked.problem().units)
              .amount(density_at(checked, side), Quantity::density, ".6g")));
    }
  }
  if (const auto warning = imbalance_warning(checked)) warnings.push_back(*warning);
}

}  // namespace meniscus::detail
