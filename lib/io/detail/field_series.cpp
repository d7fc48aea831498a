#include <algorithm>
#include <meniscus/io/detail/description.hpp>
#include <meniscus/io/detail/field_layout.hpp>
#include <meniscus/io/detail/field_series.hpp>
#include <meniscus/io/detail/fields/field_copies.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

/// A run that began in an earlier release has no liquid_fraction in its first files.
void leave_out_missing_fraction(std::vector<FieldArray>& arrays,
                                const std::filesystem::path& first) try {
  const std::string name = field_dataset("liquid_fraction");
  if (Hdf5File::open(first).has(name)) return;
  arrays.erase(std::find_if(arrays.begin(), arrays.end(),
                            [&](const FieldArray& array) { return array.dataset == name; }));
} catch (const InputError&) {  // NOLINT(bugprone-empty-catch): a damaged file must not end the run
}

}  // namespace

void write_time_steps(const SeriesFiles& files, const FieldSeries& series, const Solver& solver,
                      const FieldFileOptions& options) {
  const Coordinates& size = solver.checked().grid().size();
  const auto count = static_cast<Index>(series.size());
  // VTK treats a file with a single step as a static image, whose arrays have no time axis.
  const bool plays = count > 1;
  const Axes axes = plays && size == Coordinates{1, 1, 1} ? Axes{} : field_axes(size);
  const Index links = plays ? std::min(count, files.most_links) : 1;
  std::vector<double> steps;
  VirtualSources sources{{}, files.copies.filename(), count - links};
  for (const auto& [step, name] : series) {
    steps.push_back(static_cast<double>(step) *
                    unit_of(Quantity::time, solver.checked().problem().units));
    if (static_cast<Index>(sources.files.size()) < links) sources.files.push_back(name);
  }
  std::vector<FieldArray> arrays =
      field_arrays(solver.checked().problem(), solver.execution().precision, options);
  leave_out_missing_fraction(arrays, files.index.parent_path() / series.begin()->second);
  update_copies(files, {std::next(series.begin(), links), series.end()},
                {size, axes, arrays, options.compress});
  const auto describe = [&](Hdf5File& file) {
    file.set_text("/", "format", "meniscus-series");
    file.set_numbers("/", "format_version", Stored::int64, {1});
    describe_image(file, solver, 2);
    for (const FieldArray& array : arrays) {
      Extents extents = node_extents(size, axes, array.components);
      if (plays) extents.insert(extents.begin(), count);
      file.add_virtual_dataset(array.dataset, array.type, extents, sources);
    }
    if (!plays) return;
    file.add_group("/VTKHDF/Steps");
    file.set_numbers("/VTKHDF/Steps", "NSteps", Stored::int64, {static_cast<double>(count)});
    file.add_dataset("/VTKHDF/Steps/Values", Stored::float64, {count});
    file.write("/VTKHDF/Steps/Values", {{0}, {count}}, steps);
  };
  constexpr Index bytes_per_link = 1024;
  const DraftFile draft(files.index);
  Hdf5File::create_index(draft.path(), static_cast<double>(bytes_per_link * links + 8 * count),
                         describe);
  draft.commit();
}

void write_file_list(const std::filesystem::path& path, const FieldSeries& series,
                     const std::optional<Units>& units) {
  Json list = {{"file-series-version", "1.0"}, {"files", Json::array()}};
  for (const auto& [step, name] : series) {
    const Json time = units ? Json(static_cast<double>(step) * units->time_step) : Json(step);
    list["files"].push_back({{"name", name}, {"time", time}});
  }
  write_text_file(path, to_text(list));
}

}  // namespace meniscus::detail
