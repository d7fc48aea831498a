#include <fmt/format.h>

#include <meniscus/case/detail/field_outputs.hpp>
#include <meniscus/io/detail/field_series.hpp>
#include <meniscus/io/field_file.hpp>
#include <utility>

namespace meniscus::detail {
namespace {

std::string field_file_at(Index step) { return fmt::format("fields_{:09}.hdf", step); }

FieldSeries field_files_in(const std::filesystem::path& folder, Index last_step) {
  FieldSeries files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (name.rfind("fields_", 0) != 0) continue;
    const Index step = std::strtoll(name.c_str() + 7, nullptr, 10);
    if (name == field_file_at(step) && step <= last_step) files[step] = name;
  }
  return files;
}

}  // namespace

void FieldOutputs::write() {
  write_fields(simulation_, folder_.path() / field_file_at(simulation_.step()), options_);
  if (!Solver::of(simulation_).ranks().is_first()) return;
  unlisted_step_ = simulation_.step();
  // The index is written whole, so with thousands of files it would otherwise take most of the
  // time.
  if (since_index_.seconds() >= 10 * index_seconds_) update_index();
}

void FieldOutputs::update_index() {
  if (!unlisted_step_) return;
  const Stopwatch clock;
  const FieldSeries series =
      field_files_in(folder_.path(), std::exchange(unlisted_step_, std::nullopt).value());
  write_file_list(folder_.path() / file_list_file, series, simulation_.problem().units);
  write_time_steps(folder_.path() / time_steps_file, series, Solver::of(simulation_), options_);
  index_seconds_ = clock.seconds();
  since_index_ = {};
}

}  // namespace meniscus::detail
