// Whatever lists parameters must follow the tables, or agree with them.

#include <map>
#include <meniscus/case/detail/bodies/case_images.hpp>
#include <meniscus/case/detail/case_parameters.hpp>
#include <meniscus/models/pseudopotential/detail/model.hpp>
#include <regex>
#include <set>

#include "support/helpers.hpp"
#include "support/scratch.hpp"
#include "support/source_files.hpp"

namespace meniscus::test {
namespace {

using namespace detail;

std::set<std::string> keys_in_manual(const std::string& table) {
  std::istringstream page(bytes_of(source_file("docs/case-file.md")));
  const std::regex key("`(\\w+)`");
  std::set<std::string> keys;
  bool is_in_table = false;
  for (std::string line; std::getline(page, line);) {
    if (line.rfind("##", 0) == 0) is_in_table = line == "### `[" + table + "]`";
    if (!is_in_table || line.rfind("| `", 0) != 0) continue;
    const std::string cell = line.substr(0, line.find(" |"));
    for (std::sregex_iterator found(cell.begin(), cell.end(), key), end; found != end; ++found)
      keys.insert((*found)[1]);
  }
  return keys;
}

/// tools/write_case_keys.py writes the other tables of that page.
TEST(Parameters, TheManualListsExactlyTheKeysOfAnImage) {
  const Keys of_scan = keys_of_scan();
  EXPECT_EQ(keys_in_manual("image"), std::set<std::string>(of_scan.begin(), of_scan.end()));
}

/// A new member stops this from compiling, and so reminds its author of the table. The members that
/// are no parameters are functions and lists of shapes.
TEST(Parameters, TheTablesCoverEveryMember) {
  CaseValues values;
  const auto& [specific_heat, of_liquid, of_gas, frozen] = values.input.problem.heat.emplace();
  std::map<std::string, std::size_t> counts;
  for (const ParameterTable& table : parameters_of(values))
    counts[table.name] = table.parameters.size();
  const auto count = [](const auto&... members) { return sizeof...(members); };
  const Problem& problem = values.input.problem;

  const auto& [eos, reduced, temperature, tau, a, b, r, omega, scale, width, tension, isotherm,
               gas_tau, model, liquid_density, gas_density] = problem.fluid;
  EXPECT_EQ(counts["fluid"], count(eos, reduced, temperature, tau, a, b, r, omega, scale, width,
                                   tension, gas_tau, model, liquid_density, gas_density));
  const auto& [source, epsilon, k1, rates, kelvin_k1, mobility, smagorinsky] = problem.scheme;
  const auto& [bulk, third, fourth] = rates;
  EXPECT_EQ(counts["scheme"],
            count(source, epsilon, k1, bulk, third, fourth, mobility, smagorinsky));
  const auto& [size, periodic, shift, wall] = problem.domain;
  const auto& [angle, density, wall_velocity, wall_temperature, flux] = wall;
  EXPECT_EQ(counts["domain"], count(size, periodic, shift, angle, density, wall_temperature, flux));
  EXPECT_EQ(counts["heat"], count(specific_heat, of_liquid, of_gas, frozen));
  const auto& [body, gravity, reference, field] = problem.force;
  EXPECT_EQ(counts["force"], count(body, gravity, reference));
  const auto& [fill, regions, state, noise, seed, velocity, fill_temperature, temperatures] =
      problem.initial;
  EXPECT_EQ(counts["initial"],
            count(fill, noise, seed, velocity, fill_temperature, values.initial_file));
  Side side;
  const auto& [at, type, side_velocity, profile, phase, pressure, gauge, ramp, response, side_wall,
               shape, name] = side;
  EXPECT_EQ(parameters_of(side).size(),
            count(at, type, side_velocity, profile, phase, pressure, gauge, ramp, response, angle,
                  density, wall_temperature, flux));
  const auto& [history, fields, checkpoint, track_drop, compress, single, linked] =
      values.input.output;
  EXPECT_EQ(counts["output"],
            count(history, fields, checkpoint, track_drop, compress, single, linked));
}

/// Changes a number by a little, and returns false for any other kind of parameter.
bool nudge(const Parameter& parameter) {
  const Slot& slot = parameter.slot;
  if (auto* const* value = std::get_if<double*>(&slot)) return (**value *= 1.001) != 0;
  if (auto* const* value = std::get_if<Vector*>(&slot)) return ((**value)[1] += 1e-7) != 0;
  auto* const* value = std::get_if<std::optional<double>*>(&slot);
  return value != nullptr && (*value)->has_value() && (***value *= 1.001) != 0;
}

using CheckpointIdentity = WithScratchFolder;

TEST_F(CheckpointIdentity, HoldsEveryNumberThatDefinesTheFlow) {
  Problem given = moving_drop();
  given.domain.periodic[0] = false;
  given.domain.wall.contact_angle = 80;
  given.fluid = {Eos::peng_robinson, 0.8, {}, 0.8, 0.04, 0.1, 1, 0.3, 0.25};
  given.fluid.gas_tau = 0.9;
  given.scheme = {Source::improved, 1.7, -0.1, {1.1, 1.2, 1.3}};
  given.force.reference_density = 0.5;
  given.initial.noise = 1e-3;
  write_checkpoint(Simulation(given), folder / "a.h5");

  Problem problem = given;
  Execution execution;
  int refused = 0;
  for (const ParameterTable& table : parameters_of(problem, execution)) {
    for (const Parameter& parameter : table.parameters) {
      problem = given;
      if (!nudge(parameter)) continue;
      Simulation other(problem);
      const auto read = [&] { read_checkpoint(other, folder / "a.h5"); };
      const bool is_refused = fails_with(read, {"another problem", "its " + table.name + "."});
      EXPECT_EQ(is_refused, parameter.scope == Scope::flow) << parameter.key;
      refused += is_refused ? 1 : 0;
    }
  }
  EXPECT_GE(refused, 15);

  // These two keys also accept a word.
  for (const auto member : {&Scheme::epsilon, &Scheme::k1}) {
    problem = given;
    (problem.scheme.*member).value() *= 1.001;
    Simulation other(problem);
    EXPECT_TRUE(fails_with([&] { read_checkpoint(other, folder / "a.h5"); }, {"another problem"}));
  }
}

TEST(Parameters, AFluidIsResolvedOnceUnlessItChanges) {
  Problem problem = moving_drop();
  const auto model = Model::of(problem.fluid, problem.scheme);
  EXPECT_EQ(&Simulation(problem).properties(), &model->properties());
  problem.scheme.rates.fourth_order = 1.1;
  EXPECT_EQ(derive_properties(problem.fluid, problem.scheme).scheme.rates.fourth_order, 1.1);
}

}  // namespace
}  // namespace meniscus::test
