#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <meniscus/case/detail/case_parameters.hpp>
#include <meniscus/case/detail/folder/settings.hpp>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/io/detail/checkpoints/checkpoint_identity.hpp>
#include <meniscus/io/detail/field_reader.hpp>
#include <meniscus/support/detail/hash.hpp>

namespace meniscus::detail {
namespace {

void add(NamedValues& settings, const std::string& key, const Json& value) {
  if (!value.is_null()) settings.emplace_back(key, to_line(value));
}

void add_table(NamedValues& settings, const ParameterTable& table, int dimension, Scope scope) {
  for (const Parameter& parameter : table.parameters) {
    if (parameter.is_reported && parameter.scope == scope)
      add(settings, table.name + '.' + parameter.key, value_of(parameter, dimension));
  }
}

void add_tables(NamedValues& settings, const Case& input, Scope scope) {
  CaseValues values(input);
  Problem& problem = values.input.problem;
  const auto dimension = static_cast<int>(problem.domain.size.size());
  for (const ParameterTable& table : parameters_of(values)) {
    if (table.name != "output") add_table(settings, table, dimension, scope);
  }
  int number = 0;
  for (Solid& solid : problem.solids)
    add_table(settings, {fmt::format("solid.{}", ++number), parameters_of(solid.wall)}, dimension,
              scope);
  number = 0;
  for (Side& side : problem.sides)
    add_table(settings, {fmt::format("side.{}", ++number), parameters_of(side)}, dimension, scope);
}

Json along_axes(const Vector& vector, const Grid& grid) {
  return std::vector(vector.begin(), vector.begin() + grid.dimension());
}

/// A function is known by its values at some nodes.
template <class Term>
Json sampled(const Grid& grid, Index samples, const Term& term) {
  double sum = 0;
  for (const Coordinates& node : grid.sample_nodes(samples)) sum += term(node);
  return {{"checksum", sum}};
}

template <class Term>
Json sampled_in_fluid(const CheckedProblem& checked, Index samples, const Term& term) {
  return sampled(checked.grid(), samples, [&](const Coordinates& node) {
    return checked.distance_to_solids(position_of(node)) > 1e-6 ? term(node) : 0;
  });
}

Json describe_state(const std::function<NodeState(const Vector&)>& state_at,
                    const CheckedProblem& checked, Index samples) {
  return sampled_in_fluid(checked, samples, [&](const Coordinates& node) {
    const NodeState state = state_at(position_of(node));
    return weighted_at(node, 3, state.density) + weighted_at(node, state.velocity) +
           weighted_at(node, 4, state.temperature) +
           (checked.mixture() ? weighted_at(node, 5, state.liquid_fraction) : 0);
  });
}

/// The samples are few, since each reads a row of the file.
Json contents_of(const std::filesystem::path& file, const CheckedProblem& checked) {
  if (!std::filesystem::exists(file)) return {};
  const Problem& problem = checked.problem();
  return describe_state(state_from_file(file, problem, problem.units), checked, 128);
}

template <class Values, class IsInside>
Json checksum_of_nodes(const Values& values, const IsInside& is_inside) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i)
    sum += is_inside(values[i]) ? scrambled(i + 1) : 0;
  return {{"checksum", fmt::format("{:016x}", sum)}};
}

Json describe_surface(const Shape& shape, const Grid& grid) {
  const auto list = [&](const Vector& vector) { return along_axes(vector, grid); };
  const auto& distance = shape.distance;
  if (const auto* ball = distance.target<BallDistance>())
    return {{"center", list(ball->center)}, {"radius", ball->radius}};
  if (const auto* ellipsoid = distance.target<EllipsoidDistance>())
    return {{"center", list(ellipsoid->center)}, {"radii", list(ellipsoid->radii)}};
  if (const auto* box = distance.target<BoxDistance>())
    return {{"min", list(box->min)}, {"max", list(box->max)}};
  if (const auto* half = distance.target<HalfSpaceDistance>())
    return {{"point", list(half->point)}, {"normal", list(half->unit_normal)}};
  if (const auto* cylinder = distance.target<CylinderDistance>()) {
    return {{"center", list(cylinder->center)},
            {"axis", cylinder->unit_axis},
            {"radius", cylinder->radius}};
  }
  if (const auto* pixels = distance.target<PixelDistance>())
    return checksum_of_nodes(*pixels->inside, [](bool is_inside) { return is_inside; });
  if (const auto* smooth = distance.target<SampledDistance>())
    return checksum_of_nodes(*smooth->values, [](float value) { return value <= 0; });
  return sampled(grid, 256, [&](const Coordinates& node) {
    return weighted_at(node, 0, std::clamp(distance(position_of(node)), -1e6, 1e6));
  });
}

Json describe_shape(const Shape& shape, const Grid& grid) {
  Json json = describe_surface(shape, grid);
  if (shape.inverted) json["invert"] = true;
  return json;
}

void add_initial_state(NamedValues& settings, const Case& input, const CheckedProblem& checked) {
  const Grid& grid = checked.grid();
  const Initial& initial = input.problem.initial;
  std::map<Phase, int> counts;
  for (const Region& region : initial.regions) {
    const std::string name =
        fmt::format("{}.{}.", name_of(region.phase, phase_names()), ++counts[region.phase]);
    add(settings, name + "shape", describe_shape(region.shape, grid));
    add(settings, name + "velocity", along_axes(region.velocity, grid));
    if (region.reduced_temperature)
      add(settings, name + "reduced_temperature", *region.reduced_temperature);
  }
  if (input.initial_file) {
    // A resumed run has a mere placeholder for the state.
    const auto is_fill = [](const auto& setting) { return setting.first == "initial.fill"; };
    settings.erase(std::remove_if(settings.begin(), settings.end(), is_fill), settings.end());
    add(settings, "initial.file", input.initial_file->filename().string());
    add(settings, file_contents_key, contents_of(*input.initial_file, checked));
  } else if (initial.state) {
    add(settings, "initial.state", describe_state(initial.state, checked, 1024));
  }
  if (!initial.temperature) return;
  add(settings, "initial.temperature",
      sampled_in_fluid(checked, 1024, [&](const Coordinates& node) {
        return weighted_at(node, 0, initial.temperature(position_of(node)));
      }));
}

}  // namespace

bool is_same(const Json& before, const Json& now) {
  if (!before.is_structured() || before.type() != now.type()) return agree(before, now);
  const auto members = before.items();
  return before.size() == now.size() &&
         std::equal(members.begin(), members.end(), now.items().begin(),
                    [](const auto& one, const auto& other) {
                      return one.key() == other.key() && is_same(one.value(), other.value());
                    });
}

NamedValues fixed_settings_of(const Case& input, const CheckedProblem& checked) {
  const Grid& grid = checked.grid();
  NamedValues settings;
  add_tables(settings, input, Scope::start);
  add_initial_state(settings, input, checked);
  int number = 0;
  for (const Solid& solid : input.problem.solids) {
    const std::string name = fmt::format("solid.{}.", ++number);
    add(settings, name + "shape", describe_shape(solid.shape, grid));
    if (!solid.name.empty()) add(settings, name + "name", solid.name);
    if (solid.torque_center)
      add(settings, name + "torque_center", along_axes(*solid.torque_center, grid));
  }
  number = 0;
  for (const Side& side : input.problem.sides) {
    const std::string name = fmt::format("side.{}.", ++number);
    if (side.shape) add(settings, name + "shape", describe_shape(*side.shape, grid));
    if (!side.name.empty()) add(settings, name + "name", side.name);
  }
  return settings;
}

NamedValues free_settings_of(const Case& input) {
  NamedValues settings;
  add_tables(settings, input, Scope::run);
  add_tables(settings, input, Scope::rank);
  return settings;
}

NamedValues settings_of(OutputPlan plan) {
  NamedValues settings;
  add_table(settings, parameters_of(plan), 0, Scope::run);
  return settings;
}

Json changes_between(const NamedValues& before, const NamedValues& now, Index step) {
  std::map<std::string, std::pair<Json, Json>> values;
  const auto parsed = [](const std::string& text) {
    const Json value = parse_json(text);
    return value.is_null() ? Json(text) : value;
  };
  for (const auto& [key, text] : before) values[key].first = parsed(text);
  for (const auto& [key, text] : now) values[key].second = parsed(text);
  Json changes = Json::array();
  for (const auto& [key, both] : values) {
    if (!is_same(both.first, both.second))
      changes.push_back({{"step", step}, {"key", key}, {"from", both.first}, {"to", both.second}});
  }
  return changes;
}

}  // namespace meniscus::detail
