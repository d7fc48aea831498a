#include <meniscus/io/detail/field_layout.hpp>
#include <meniscus/solver/detail/memory.hpp>

#include "support/helpers.hpp"
#include "support/scratch.hpp"

namespace meniscus::test {
namespace {

using namespace detail;

TEST(FieldRegistry, IsInTheOrderOfItsEnumeration) {
  for (const StoredField& field : stored_fields) EXPECT_EQ(&stored_field(field.id), &field);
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
  for (const StoredField& field : stored_fields) {
    const bool exists = !field.is(StoredField::optional);
    EXPECT_EQ(checkpoint.has(field.name), exists && field.is(StoredField::in_checkpoints));
    EXPECT_EQ(fields.has(field_dataset(field.name)),
              exists && field.is(StoredField::in_field_files));
  }
  for (const DerivedField& field : derived_fields)
    EXPECT_TRUE(fields.has(field_dataset(field.name)));
  EXPECT_EQ(checkpoint.number("/", "format_version"), 1);
}

}  // namespace
}  // namespace meniscus::test
