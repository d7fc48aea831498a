#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <meniscus/models/pseudopotential/detail/sides/open_rules.hpp>
#include <meniscus/problem/detail/side_checks.hpp>
#include <meniscus/problem/names.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>
#include <meniscus/units/detail/wording.hpp>

namespace meniscus::detail {
namespace {

template <class... Values>
[[noreturn]] void refuse(const Side& side, const char* fault, const Values&... values) {
  throw InputError(side_text(side) + ' ' + fmt::vformat(fault, fmt::make_format_args(values...)));
}

/// A value that the type would ignore is surely a mistake.
void refuse_foreign_values(const Side& side, const Wording& words) {
  const auto only_for = [&](bool is_given, const std::string& key, bool belongs,
                            const char* owner) {
    if (is_given && !belongs)
      refuse(side, "has {}, which only {} takes: remove it, or change the type", key, owner);
  };
  const bool is_wall = side.type == SideType::wall;
  const bool is_velocity = side.type == SideType::velocity;
  const bool is_pressure = side.type == SideType::pressure;
  only_for(side.velocity != Vector{}, "a velocity", is_wall || is_velocity,
           "a velocity side or a wall");
  only_for(side.profile != InletProfile::uniform, "a profile", is_velocity, "a velocity side");
  only_for(side.phase.has_value(), "a phase", is_open(side.type), "an open side");
  only_for(side.pressure || side.gauge_pressure, "a pressure", is_pressure, "a pressure side");
  only_for(side.ramp_steps != 0, words.either("ramp_steps", "ramp_time"),
           is_velocity || is_pressure, "a velocity or pressure side");
  only_for(side.response_steps.has_value(), words.either("response_steps", "response_time"),
           is_open(side.type) && !is_velocity, "a pressure or outflow side");
  only_for(side.wall.contact_angle || side.wall.density || side.wall.velocity,
           "a contact_angle or another property of a wall", is_wall, "a wall");
  only_for(side.shape.has_value(), "a shape", side.type != SideType::symmetry,
           "a wall or an open side");
  only_for(!side.name.empty(), "a name", side.type != SideType::symmetry, "a wall or an open side");
}

void check_values(const Side& side, const CheckedProblem& checked) {
  const std::string text = side_text(side);
  check_name(side.name);
  const Wording words(checked.problem().units);
  if (norm(side.velocity) >= 0.5) {
    refuse(side, "has the speed {}, more than the lattice can carry: keep it below {}",
           words.amount(norm(side.velocity), Quantity::velocity, ".3g"),
           words.amount(0.1, Quantity::velocity, ".2g"));
  }
  if (side.type == SideType::wall && side.velocity[axis_of(side.at)] != 0)
    refuse(side, "has a velocity through it: give one along the wall, or type = \"velocity\"");
  if (side.velocity != Vector{} && side.wall.velocity)
    refuse(side, "has both velocity and wall.velocity: give one of them");
  if (side.phase) checked.require_two_phases("the phase of " + text);
  if (side.ramp_steps < 0) refuse(side, "has ramp_steps = {}: give 0 or more", side.ramp_steps);
  if (side.response_steps && !(*side.response_steps >= fastest_response)) {
    // The margin keeps the rounded time above the limit.
    const double least = words.is_si() ? 1.001 * fastest_response : fastest_response;
    refuse(side, "has {} = {}: give {} or more", words.either("response_steps", "response_time"),
           words.amount(*side.response_steps, Quantity::time, ""),
           words.amount(least, Quantity::time));
  }
  if (side.type != SideType::pressure) return;
  if (side.pressure.has_value() == side.gauge_pressure.has_value()) {
    refuse(side, "{}: give either pressure, as in field files, or gauge_pressure, above saturation",
           side.pressure ? "has two pressures" : "has no pressure");
  }
  static_cast<void>(density_at(checked, side));
}

}  // namespace

void check_place(const Side& side, const Grid& grid) {
  const int axis = axis_of(side.at);
  if (axis >= grid.dimension())
    refuse(side, "does not exist in two dimensions: give x-, x+, y- or y+");
  if (grid.periodic()[axis])
    refuse(side, "is on a periodic axis: make domain.periodic false along {}", "xyz"[axis]);
  if (is_open(side.type) && grid.size()[axis] < 2)
    refuse(side, "needs two nodes along {}: raise domain.size", "xyz"[axis]);
  if (side.shape && !side.shape->distance) refuse(side, "has an empty shape: give one, or none");
  require_vector(side.velocity, grid.dimension(), "the velocity of " + side_text(side));
  require_finite(side.pressure.value_or(side.gauge_pressure.value_or(0)),
                 "the pressure of " + side_text(side));
}

void SideChecks::check_next(const Side& side) {
  const Grid& grid = checked_.grid();
  const Wording words(checked_.problem().units);
  check_place(side, grid);
  refuse_foreign_values(side, words);
  check_values(side, checked_);
  if (is_open(side.type) && !side.name.empty() && !open_names_.insert(side.name).second)
    refuse(side, "has the name \"{}\" of another open side: give each its own", side.name);
  Face& face = faces_[face_of(side.at)];
  if (!side.shape && face.whole_type)
    refuse(side, "is a second rule for that side: remove one, or limit one to a shape");
  if (!side.shape) face.whole_type = side.type;
  if (face.whole_type == SideType::symmetry && (side.shape || !face.covered.empty()))
    refuse(side, "shares that side with a symmetry, which must have all of it: remove one");
  if (!side.shape) return;
  const std::vector<Coordinates> nodes = nodes_covered_by(side, grid);
  if (nodes.empty()) {
    const int axis = axis_of(side.at);
    const Index layer = inward_sign(side.at) > 0 ? 0 : grid.size()[axis] - 1;
    refuse(side, "has a shape that covers no node next to it: move the shape to {} = {}",
           "xyz"[axis], words.amount(static_cast<double>(layer), Quantity::length, "g"));
  }
  for (const Coordinates& node : nodes) {
    if (face.covered.insert(grid.number_of(node)).second) continue;
    refuse(side, "is a second rule for the node {}: move the two shapes apart",
           node_text(node, grid.dimension()));
  }
}

void check_name(const std::string& name) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '-' || letter == '+' ||
           letter > 127;
  };
  if (std::all_of(name.begin(), name.end(), is_plain)) return;
  throw InputError(fmt::format(
      "the name \"{}\" cannot head a column of the history: use letters, digits, _, - and +",
      name));
}

std::string side_text(const Side& side) {
  return fmt::format("the {} side at {}", name_of(side.type, side_type_names()),
                     name_of(side.at, side_place_names()));
}

std::vector<std::string> side_labels(const std::vector<Side>& sides) {
  std::vector<std::string> labels;
  labels.reserve(sides.size());
  for (const Side& side : sides) labels.push_back(side.name);
  std::unordered_set<std::string> taken(labels.begin(), labels.end());
  std::array<int, face_count> counts{};
  for (const bool open : {true, false}) {
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const Side& side = sides[i];
      if (!side.name.empty() || is_open(side.type) != open || side.type == SideType::symmetry)
        continue;
      const std::string place = name_of(side.at, side_place_names());
      do {
        const int number = ++counts[face_of(side.at)];
        labels[i] = number == 1 ? place : fmt::format("{}_{}", place, number);
      } while (!taken.insert(labels[i]).second);
    }
  }
  return labels;
}

}  // namespace meniscus::detail
