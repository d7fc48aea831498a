#include <fmt/format.h>

#include <meniscus/io/detail/fields/compressed_fields.hpp>
#include <meniscus/io/detail/fields/field_copies.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

namespace fs = std::filesystem;

/// This dataset lists the copies. It is empty while the file is being changed.
constexpr const char* steps_dataset = "/steps";

std::string text_of(const SeriesForm& form) {
  return fmt::format("{} arrays of {} bytes, {}", form.arrays.size(),
                     bytes_of(form.arrays.front().type), form.compress ? "compressed" : "plain");
}

Extents with_first(Index first, Extents extents) {
  extents.insert(extents.begin(), first);
  return extents;
}

/// The result is empty unless the file is whole and has this form.
std::vector<double> steps_in(const fs::path& path, const SeriesForm& form) try {
  const Hdf5File file = Hdf5File::open(path);
  if (file.text("/", "form") != text_of(form)) return {};
  return file.read(steps_dataset, {{0}, file.extents(steps_dataset)});
} catch (const InputError&) {
  return {};
}

void create_empty(const fs::path& path, const SeriesForm& form) {
  const DraftFile draft(path);
  const auto describe = [&](Hdf5File& file) {
    file.set_text("/", "format", "meniscus-series");
    file.set_text("/", "form", text_of(form));
    file.add_group("/VTKHDF");
    file.add_group("/VTKHDF/PointData");
    file.add_chunked_dataset(steps_dataset, Stored::int64, {0}, {512}, false);
    for (const FieldArray& array : form.arrays) {
      const auto extents = [&](Index steps, const Coordinates& nodes) {
        return with_first(steps, node_extents(nodes, form.axes, array.components));
      };
      file.add_chunked_dataset(array.dataset, array.type, extents(0, form.size),
                               extents(1, chunk_size(form.size)), form.compress);
    }
  };
  Hdf5File::create({}, draft.path(), 0, describe, [](Hdf5File& /*file*/) {});
  draft.commit();
}

void copy_step(const Hdf5File& source, Hdf5File& target, Index place, const SeriesForm& form) {
  const Block whole(3, {}, form.size, 1);
  const auto [nx, ny, nz] = form.size;
  const Index rows = chunk_size(form.size)[1];
  const Axes axes = axes_in_file(source.extents(field_dataset("density")), form.size);
  for (const FieldArray& array : form.arrays) {
    const bool is_ready =
        form.compress &&
        source.is_compressed_as(array.dataset, array.type,
                                node_extents(chunk_size(form.size), axes, array.components));
    for (Index z = 0; z < nz; ++z) {
      for (Index y = 0; y < ny; y += rows) {
        const NodeRange nodes{(z * ny + y) * nx, std::min(rows, ny - y) * nx};
        const Slab slab = slab_of(whole, nodes, form.axes, array.components);
        const Slab in_source = slab_of(whole, nodes, axes, array.components);
        const Extents start = with_first(place, slab.start);
        if (is_ready) {
          target.write_chunk(array.dataset, start,
                             source.read_chunk(array.dataset, in_source.start));
        } else {
          target.write(array.dataset, {start, with_first(1, slab.count)},
                       source.read(array.dataset, in_source));
        }
      }
    }
  }
}

/// HDF5 does not recover from a full disk.
void require_room_for(const SeriesFiles& files, FieldSeries::const_iterator first,
                      FieldSeries::const_iterator end) {
  double bytes = 1 << 20;
  for (; first != end; ++first)
    bytes += static_cast<double>(fs::file_size(files.copies.parent_path() / first->second));
  const DraftFile trial(files.copies);
  require_room({}, trial.path(), bytes);
}

}  // namespace

void update_copies(const SeriesFiles& files, const FieldSeries& series, const SeriesForm& form) {
  if (series.empty()) return remove_file(files.copies);
  const std::vector<double> earlier = steps_in(files.copies, form);
  std::vector<double> steps;
  auto next = series.begin();
  while (next != series.end() && steps.size() < earlier.size() &&
         next->first < files.first_changed_step &&
         static_cast<double>(next->first) == earlier[steps.size()])
    steps.push_back(static_cast<double>(next++->first));
  const bool only_grows = !steps.empty() && steps.size() == earlier.size();
  if (only_grows && next == series.end()) return;
  // The old index would otherwise show a copy at the wrong time, if the run were killed.
  if (!only_grows && fs::exists(files.copies)) remove_file(files.index);
  if (steps.empty()) create_empty(files.copies, form);
  require_room_for(files, next, series.end());

  const auto count = static_cast<Index>(series.size());
  const auto change = [&](const Hdf5File::Writer& writer) {
    Hdf5File::change(files.copies, writer);
    if (!flush_to_disk(files.copies)) throw_write_error(files.copies);
  };
  change([&](Hdf5File& file) { file.resize(steps_dataset, 0); });
  change([&](Hdf5File& file) {
    for (const FieldArray& array : form.arrays) file.resize(array.dataset, count);
    for (; next != series.end(); ++next) {
      copy_step(Hdf5File::open(files.copies.parent_path() / next->second), file,
                static_cast<Index>(steps.size()), form);
      steps.push_back(static_cast<double>(next->first));
    }
  });
  change([&](Hdf5File& file) {
    file.resize(steps_dataset, count);
    file.write(steps_dataset, {{0}, {count}}, steps);
  });
}

}  // namespace meniscus::detail
