#include <meniscus/io/detail/fields/compressed_fields.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/field_file.hpp>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/problem/detail/parameters.hpp>

namespace meniscus {
namespace {

using namespace detail;

void describe_units(Hdf5File& file, Units units, Index step) {
  file.set_text("/", "units", "SI");
  file.set_numbers("/", "time", Stored::float64, {static_cast<double>(step) * units.time_step});
  for (const Parameter& parameter : parameters_of(units).parameters)
    file.set_numbers("/", "unit_" + parameter.key, Stored::float64,
                     {*std::get<double*>(parameter.slot)});
}

void describe_fields(Hdf5File& file, const Solver& solver, const std::vector<FieldArray>& arrays,
                     bool compress) {
  const Coordinates& size = solver.checked().grid().size();
  const Axes axes = field_axes(size);
  const std::optional<Units>& units = solver.checked().problem().units;
  file.set_text("/", "format", "meniscus-fields");
  file.set_numbers("/", "format_version", Stored::int64, {newest_fields_version});
  file.set_text("/", "model",
                name_of(solver.checked().properties().fluid.model.value(), model_names()));
  if (units) describe_units(file, *units, solver.step());
  file.set_numbers("/", "step", Stored::int64, {static_cast<double>(solver.step())});
  describe_image(file, solver, 1);
  for (const FieldArray& array : arrays) {
    const Extents extents = node_extents(size, axes, array.components);
    if (compress) {
      file.add_chunked_dataset(array.dataset, array.type, extents,
                               node_extents(chunk_size(size), axes, array.components), true);
    } else {
      file.add_dataset(array.dataset, array.type, extents);
    }
  }
}

void write_plain(const Solver& solver, const std::vector<FieldArray>& arrays, Hdf5File& file,
                 const DraftFile& draft) {
  const Axes axes = field_axes(solver.checked().grid().size());
  for_each_slab(solver.block(), [&](NodeRange nodes) {
    const auto write = [&](const FieldArray& array, const std::vector<double>& values) {
      file.write(array.dataset, slab_of(solver.block(), nodes, axes, array.components), values);
    };
    for_each_array(solver, arrays, nodes, write);
    draft.start_flush();
  });
}

/// The size of a compressed file is not known beforehand, so this allows for the worst.
double most_bytes(const Grid& grid, const std::vector<FieldArray>& arrays, bool compress) {
  const Coordinates chunk = compress ? chunk_size(grid.size()) : grid.size();
  constexpr Index bytes_of_an_entry = 128;  // in the index of the chunks
  const Index chunk_bytes = chunk[0] * chunk[1] * chunk[2] * bytes_of_node(arrays) +
                            (compress ? bytes_of_an_entry * static_cast<Index>(arrays.size()) : 0);
  const Index chunks = (grid.size()[1] + chunk[1] - 1) / chunk[1] * (grid.size()[2] / chunk[2]);
  return static_cast<double>(chunks * chunk_bytes);
}

}  // namespace

void write_fields(const Simulation& simulation, const std::filesystem::path& path,
                  const FieldFileOptions& options) {
  const Solver& solver = Solver::of(simulation);
  const Ranks& ranks = solver.ranks();
  const std::vector<FieldArray> arrays =
      field_arrays(simulation.problem(), solver.execution().precision, options);
  const double bytes = most_bytes(solver.checked().grid(), arrays, options.compress);
  const auto describe = [&](Hdf5File& file) {
    describe_fields(file, solver, arrays, options.compress);
  };
  ranks.together([&] {
    require_agreement(ranks,
                      {{"a field file", options.compress ? "compressed" : "not compressed"},
                       {"its precision", options.single_precision ? "single" : "that of the run"}},
                      "give every rank the same options");
    const DraftFile draft(path, ranks);
    if (!options.compress) {
      Hdf5File::create(ranks, draft.path(), bytes, describe,
                       [&](Hdf5File& file) { write_plain(solver, arrays, file, draft); });
    } else if (ranks.is_first()) {
      Hdf5File::create({}, draft.path(), bytes, describe,
                       [&](Hdf5File& file) { write_compressed(solver, arrays, &file); });
    } else {
      write_compressed(solver, arrays, nullptr);
    }
    draft.commit();
  });
}

}  // namespace meniscus
