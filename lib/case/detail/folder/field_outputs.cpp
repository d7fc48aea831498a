#include <algorithm>
#include <meniscus/case/detail/folder/field_outputs.hpp>
#include <meniscus/io/detail/field_series.hpp>
#include <meniscus/io/detail/files.hpp>
#include <utility>

namespace meniscus::detail {
namespace {

FieldSeries field_files_in(const std::filesystem::path& folder) {
  FieldSeries files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (const std::optional<Index> step = step_of_field_file(name)) files[*step] = name;
  }
  return files;
}

}  // namespace

void FieldOutputs::write() {
  const Index step = simulation_.step();
  write_fields(simulation_, folder_.file(field_file_at(step)), options());
  OpenFolder* const open = OpenFolder::of(folder_);
  if (open == nullptr) return;
  open->last_field_step = std::max(open->last_field_step, step);
  note_change(step);
  // The index is written whole, so with thousands of files it would otherwise take most of the
  // time. The limit keeps the files that wait to be copied few.
  constexpr double longest_wait = 10;
  if (since_index_.seconds() >= std::min(10 * index_seconds_, longest_wait)) update_index();
}

void FieldOutputs::note_change(Index step) {
  first_change_ = std::min(step, first_change_.value_or(step));
}

void FieldOutputs::update_index() {
  if (!first_change_) return;
  const Stopwatch clock;
  const Index first_change = std::exchange(first_change_, std::nullopt).value();
  const std::filesystem::path& path = OpenFolder::of(folder_)->path();
  const FieldSeries series = field_files_in(path);
  if (series.empty()) {
    for (const char* name : {time_steps_file, file_list_file, field_copies_file})
      remove_file(path / name);
    return;
  }
  write_file_list(folder_.file(file_list_file), series, simulation_.problem().units);
  write_time_steps({folder_.file(time_steps_file), folder_.file(field_copies_file),
                    plan_.linked_fields, first_change},
                   series, Solver::of(simulation_), options());
  index_seconds_ = clock.seconds();
  since_index_ = {};
}

}  // namespace meniscus::detail
