#include <fmt/format.h>

#include <atomic>
#include <meniscus/analysis/detail/measurement.hpp>
#include <meniscus/io/checkpoint.hpp>
#include <meniscus/io/detail/checkpoints/checkpoint_identity.hpp>
#include <meniscus/io/detail/checkpoints/saved_sides.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/hdf5.hpp>
#include <meniscus/solver/detail/block_access.hpp>
#include <meniscus/solver/detail/memory.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/solver/state.hpp>
#include <meniscus/support/detail/hash.hpp>
#include <meniscus/support/detail/host_threads.hpp>
#include <meniscus/support/errors.hpp>
#include <numeric>

// docs/files.md describes the format.

namespace meniscus {
namespace {

using namespace detail;

constexpr const char* format_name = "meniscus-checkpoint";
constexpr int newest_format_version = 4;

std::string hexadecimal(std::uint64_t checksum) { return fmt::format("{:016x}", checksum); }

std::string checksum_of(const std::string& text) {
  return hexadecimal(checksum_of_bytes(text.begin(), text.end()));
}

/// A field of a simulation, as a dataset of a checkpoint.
class SavedField {
 public:
  using Reader = std::function<void(NodeRange, std::vector<double>&)>;

  SavedField(const Solver& solver, const StoredField& field)
      : id(field.id),
        dataset(std::string("/") + field.name),
        checksum_key(id == field::populations ? "checksum" : std::string("checksum_") + field.name),
        components(field.components(solver.block().dimension())),
        solver_(solver) {}

  [[nodiscard]] Slab slab(NodeRange nodes) const {
    return slab_of(solver_.block(), nodes, first_axes(solver_.block().dimension()), components);
  }

  /// Sums over all ranks. `read` gives the values of some of this rank's nodes.
  [[nodiscard]] std::string checksum(const Reader& read) const {
    const Index row_values = solver_.block().size()[0] * components;
    std::atomic<std::uint64_t> total = 0;
    std::vector<double> values;
    for_each_slab(solver_.block(), [&](NodeRange nodes) {
      read(nodes, values);
      const Coordinates first = solver_.block().node_numbered(nodes.first);
      for_each_range(nodes.count * components / row_values, true, [&](Index row, Index end) {
        std::uint64_t sum = 0;
        for (; row < end; ++row) {
          const Index place =
              solver_.checked().grid().number_of({first[0], first[1] + row, first[2]}) * components;
          for (Index i = 0; i < row_values; ++i)
            sum += hash_at(place + i, bits_of(values[row * row_values + i]));
        }
        total += sum;
      });
    });
    return hexadecimal(solver_.ranks().sum(static_cast<Index>(total.load())));
  }

  Field id;
  std::string dataset, checksum_key;
  int components;

 private:
  const Solver& solver_;
};

/// Lists the registered fields that belong to the state. One that the problem gives does not.
std::vector<SavedField> fields_to_save(const Solver& solver) {
  const bool gives_force = static_cast<bool>(solver.checked().problem().force.field);
  std::vector<SavedField> saved;
  for (const StoredField& field : solver.engine().fields()) {
    if (field.is(StoredField::in_checkpoints) && solver.engine().has(field.id) &&
        !(gives_force && field.id == field::force)) {
      saved.emplace_back(solver, field);
    }
  }
  return saved;
}

std::vector<SavedField> fields_in(const Json& header, const Solver& solver) {
  std::vector<SavedField> saved;
  for (const StoredField& field : solver.engine().fields()) {
    const SavedField candidate(solver, field);
    if (header.contains(candidate.checksum_key)) saved.push_back(candidate);
  }
  return saved;
}

[[noreturn]] void throw_damaged(const std::filesystem::path& path) {
  throw InputError(
      fmt::format("{} is damaged, since its checksum is wrong: use another copy", path.string()));
}

Json header_of(const Hdf5File& file, const std::filesystem::path& path) {
  if (file.text("/", "format") != format_name) {
    throw InputError(
        fmt::format("{} is not a Meniscus checkpoint: give another file", path.string()));
  }
  const double version = file.number("/", "format_version").value_or(0);
  if (version < 1 || version > newest_format_version) {
    throw InputError(
        fmt::format("{} has the format version {}, and this release reads up to version {}: use a "
                    "later release",
                    path.string(), version, newest_format_version));
  }
  const std::string text = file.text("/", "header").value_or("");
  if (text.empty() || file.text("/", "header_checksum") != checksum_of(text)) throw_damaged(path);
  return parse_json(text);
}

Json describe_start(const StateRange& start) {
  return {{"density_min", start.lightest},
          {"density_max", start.densest},
          {"max_speed", start.fastest},
          {"liquid_fraction_min", start.least_liquid},
          {"liquid_fraction_max", start.most_liquid}};
}

/// Returns the range of the state with which the checkpoint's run began. If the header does not
/// record it, this problem's own start serves if that has two phases. A start with one phase may be
/// a mere placeholder, so the saved state serves then.
StateRange start_of(const Json& header, const Hdf5File& file, const Solver& solver) {
  if (header.contains("start")) {
    const Json& start = header["start"];
    StateRange range{start.at("density_min"), start.at("density_max"), start.at("max_speed")};
    range.least_liquid = start.value("liquid_fraction_min", range.least_liquid);
    range.most_liquid = start.value("liquid_fraction_max", range.most_liquid);
    return range;
  }
  if (!solver.checked().starts_as_one_phase()) return solver.checked().survey().start;
  StateRange range;
  const SavedField populations(solver, solver.engine().stored(field::populations));
  const int directions = populations.components;
  for_each_slab(solver.block(), [&](NodeRange nodes) {
    const std::vector<double> values = file.read(populations.dataset, populations.slab(nodes));
    for (auto node = values.begin(); node != values.end(); node += directions) {
      const double density = std::accumulate(node, node + directions, 0.0);
      if (density != 0) range.include({density});
    }
  });
  return range.over_all_ranks(solver.ranks());
}

void save(const Simulation& simulation, const std::filesystem::path& path,
          const std::string& notes) {
  const Solver& solver = Solver::of(simulation);
  const Measurement check(solver);  // it throws if a speed has run away
  const Grid& grid = solver.checked().grid();
  const Precision precision = solver.execution().precision;
  const std::vector<SavedField> fields = fields_to_save(solver);
  Json header = {{"step", solver.step()},
                 {"problem", identity_of(solver, solver.checked())},
                 {"start", describe_start(solver.checked().survey().start)},
                 {"notes", notes},
                 {"written_by", describe_build()},
                 {"velocities", lattice_velocities(simulation)}};
  if (!solver.checked().problem().has_earlier_defaults) header[defaults_key] = 2;
  const SavedSides sides(solver);
  header.update(sides.header_entries());
  for (const auto& control : solver.controls()) control->save(header);
  // Moving walls start at half their speed, usually but not always in the step after step 0.
  if (solver.is_at_start() != (solver.step() == 0)) header["at_start"] = solver.is_at_start();
  const auto header_text = [&] {
    return header.dump(-1, ' ', true, Json::error_handler_t::replace);
  };
  auto bytes = static_cast<double>(2 * header_text().size()) + sides.bytes();
  for (const SavedField& field : fields)
    bytes += static_cast<double>(grid.nodes() * field.components * bytes_of(precision));

  const auto describe_file = [&](Hdf5File& file) {
    file.set_text("/", "format", format_name);
    file.set_numbers("/", "format_version", Stored::int64, {newest_format_version});
    sides.add_dataset(file);
    for (const SavedField& field : fields) {
      file.add_dataset(field.dataset, stored_type(precision),
                       node_extents(grid.size(), first_axes(grid.dimension()), field.components));
    }
  };
  const DraftFile draft(path, solver.ranks());
  const auto write_fields = [&](Hdf5File& file) {
    if (solver.ranks().is_first()) sides.write(file);
    for (const SavedField& field : fields) {
      header[field.checksum_key] =
          field.checksum([&](NodeRange nodes, std::vector<double>& values) {
            read_field(solver, field.id, nodes, values);
            file.write(field.dataset, field.slab(nodes), values);
            draft.start_flush();
          });
    }
  };
  // The header comes last, so that the checksums need no pass of their own.
  const auto write_header = [&](Hdf5File& file) {
    const std::string text = header_text();
    file.set_text("/", "header", text);
    file.set_text("/", "header_checksum", checksum_of(text));
  };
  Hdf5File::create(solver.ranks(), draft.path(), bytes, describe_file, write_fields, write_header);
  draft.commit();
}

void restore(Simulation& simulation, const std::filesystem::path& path) {
  Solver& solver = Solver::of(simulation);
  const Hdf5File file = Hdf5File::open(path);
  const Json header = header_of(file, path);
  const Json& saved_reference = header.at("problem").at("force").at("reference_density");
  CheckedProblem resumed = problem_to_resume(header, solver, path);

  // The file is read twice, so that a damaged one leaves the simulation as it was.
  const std::vector<SavedField> fields = fields_in(header, solver);
  for (const SavedField& field : fields) {
    const auto read = [&](NodeRange nodes, std::vector<double>& values) {
      values = file.read(field.dataset, field.slab(nodes));
    };
    if (header.at(field.checksum_key) != field.checksum(read)) throw_damaged(path);
  }
  const std::optional<SideState> sides = read_side_state(file, header);
  if (!sides) throw_damaged(path);
  solver.ranks().check_errors();
  if (resumed.problem().scheme.source != simulation.problem().scheme.source) {
    solver.add_warning(
        fmt::format("{} began with the improved scheme, and goes on with it: to take the invariant "
                    "one, start anew",
                    path.string()));
  }
  solver.set_scheme(std::move(resumed));
  solver.control<FluidControl>().set_side_state(*sides);
  solver.set_start_range(start_of(header, file, solver));
  if (!agree(saved_reference, solver.checked().reference_density()) &&
      simulation.problem().force.gravity != Vector{}) {
    solver.add_warning(fmt::format(
        "up to step {} of {}, gravity acted on the density less that of the gas. From there it "
        "acts on all of the one phase: to go on as before, give force.reference_density = {}",
        header.at("step").dump(), path.string(), saved_reference.dump()));
  }
  const auto is_force = [](const SavedField& field) { return field.id == field::force; };
  if (solver.has_device_force() && std::none_of(fields.begin(), fields.end(), is_force)) {
    solver.set_device_force({});
    solver.add_warning(fmt::format(
        "the force field was removed, because {} has none: to add one to a resumed run, call "
        "set_force_field after read_checkpoint, or from a callback",
        path.string()));
  }
  for (const SavedField& field : fields) {
    const auto load = [&] {
      for_each_slab(solver.block(), [&](NodeRange nodes) {
        upload(solver.engine(), field.id, nodes, file.read(field.dataset, field.slab(nodes)));
      });
    };
    is_force(field) ? solver.set_device_force(load) : load();
  }
  bool is_complete = true;
  for (const auto& control : solver.controls()) {
    const std::optional<std::string> warning = control->restore(header);
    if (warning) solver.add_warning(path.string() + ' ' + *warning);
    is_complete = is_complete && !warning;
  }
  const Index step = header.at("step");
  solver.resume_at(step, header.value("at_start", step == 0), is_complete);
  solver.control<FluidControl>().set_loads(read_loads(header, solver));
}

}  // namespace

void write_checkpoint(const Simulation& simulation, const std::filesystem::path& path,
                      const std::string& notes) {
  Solver::of(simulation).ranks().together([&] { save(simulation, path, notes); });
}

void read_checkpoint(Simulation& simulation, const std::filesystem::path& path) {
  Solver::of(simulation).ranks().together([&] { restore(simulation, path); });
}

Json detail::checkpoint_header(const std::filesystem::path& checkpoint) {
  return header_of(Hdf5File::open(checkpoint), checkpoint);
}

std::string checkpoint_notes(const std::filesystem::path& path) {
  return checkpoint_header(path).at("notes");
}

}  // namespace meniscus
