#include <meniscus/io/detail/field_layout.hpp>
#include <meniscus/solver/detail/memory.hpp>
#include <set>

#include "support/helpers.hpp"
#include "support/scratch.hpp"

namespace meniscus::test {
namespace {

using namespace detail;

TEST(FieldRegistry, GivesEachFieldItsOwnPlaceAndCacheSets) {
  std::array<Problem, 2> problems;
  problems[0].heat.emplace();
  problems[1].fluid.model = FluidModel::immiscible;
  for (const Problem& problem : problems) {
    std::set<Field> places;
    std::set<int> offsets;
    for (const StoredField& field : declaration_of(problem).fields) {
      EXPECT_LT(static_cast<int>(field.id), most_fields);
      EXPECT_TRUE(places.insert(field.id).second && offsets.insert(field.page_offset).second)
          << field.name;
    }
  }
}

TEST(FieldRegistry, GivesTheMemoryThatAnEngineTakes) {
  Problem problem = one_phase({700, 500});
  for (const bool has_field : {false, true}) {
    if (has_field) problem.force.field = [](const Vector&) { return Vector{}; };
    const Simulation simulation(problem, {Precision::float32, Schedule::fused});
    const Solver& solver = Solver::of(simulation);
    const double estimate = state_bytes(solver.memory_plan());
    // One more value at each site would be 8% more.
    EXPECT_NEAR(static_cast<double>(solver.engine().bytes()) / estimate, 1.01, 0.01);
  }
}

using FieldRegistryInFiles = WithScratchFolder;

TEST_F(FieldRegistryInFiles, DecidesTheDatasets) {
  const Simulation simulation(moving_drop());
  write_checkpoint(simulation, folder / "a.h5");
  write_fields(simulation, folder / "a.hdf");
  const Hdf5File checkpoint = Hdf5File::open(folder / "a.h5");
  const Hdf5File fields = Hdf5File::open(folder / "a.hdf");
  for (const StoredField& field : Solver::of(simulation).engine().fields()) {
    const bool exists = !field.is(StoredField::on_demand);
    EXPECT_EQ(checkpoint.has(field.name), exists && field.is(StoredField::in_checkpoints));
    EXPECT_EQ(fields.has(field_dataset(field.name)),
              exists && field.is(StoredField::in_field_files));
  }
  for (const DerivedField& field : derived_fields)
    EXPECT_TRUE(fields.has(field_dataset(field.name)));
}

}  // namespace
}  // namespace meniscus::test
