#include <fmt/format.h>

#include <meniscus/io/checkpoint.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/hdf5.hpp>
#include <meniscus/io/detail/summary.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/support/detail/hash.hpp>
#include <meniscus/support/errors.hpp>
#include <numeric>

// docs/files.md describes the format.

namespace meniscus {
namespace {

using namespace detail;

constexpr const char* format_name = "meniscus-checkpoint";
constexpr int format_version = 1;
constexpr const char* populations = "/populations";

std::string hexadecimal(std::uint64_t checksum) { return fmt::format("{:016x}", checksum); }

std::string checksum_of(const std::string& text) {
  return hexadecimal(checksum_of_bytes(text.begin(), text.end()));
}

std::uint64_t checksum_of(const Solver& solver, NodeRange nodes,
                          const std::vector<double>& values) {
  const Index directions = direction_count(solver.block().dimension());
  std::uint64_t sum = 0;
  for (Index n = 0; n < nodes.count; ++n) {
    const Coordinates node = solver.block().node_numbered(nodes.first + n);
    const Index first = solver.checked().grid().number_of(node) * directions;
    for (Index i = 0; i < directions; ++i)
      sum += hash_at(first + i, bits_of(values[n * directions + i]));
  }
  return sum;
}

Slab populations_of(const Solver& solver, NodeRange nodes) {
  const int dimension = solver.block().dimension();
  return slab_of(solver.block(), nodes, first_axes(dimension), direction_count(dimension));
}

/// Over all ranks. `read` gives the populations of some of this rank's nodes.
std::string checksum_of(const Solver& solver,
                        const std::function<std::vector<double>(NodeRange)>& read) {
  std::uint64_t checksum = 0;
  solver.for_each_slab(
      [&](NodeRange nodes) { checksum += checksum_of(solver, nodes, read(nodes)); });
  return hexadecimal(solver.ranks().sum(static_cast<Index>(checksum)));
}

std::string checksum_in(const Hdf5File& file, const Solver& solver) {
  return checksum_of(solver, [&](NodeRange nodes) {
    return file.read(populations, populations_of(solver, nodes));
  });
}

/// All that must agree for a run to go on as it would have.
Json identity_of(const Simulation& simulation) {
  const Signature& signature = Solver::of(simulation).signature();
  Json identity = describe(simulation);
  identity["run"].erase("schedule");
  identity["fluid"].erase("surface_tension");  // estimates, which a later release may improve
  identity["fluid"].erase("interface_width");
  identity["signature"] = {{"solid_nodes", signature.solid_nodes},
                           {"wall_positions", signature.wall_positions},
                           {"wall_velocities", signature.wall_velocities},
                           {"force_field", signature.force_field}};
  return identity;
}

/// Another build rounds differently, so numbers need only agree closely.
bool agree(const Json& saved, const Json& now) {
  if (!saved.is_number_float() || !now.is_number()) return saved == now;
  return std::abs(saved.get<double>() - now.get<double>()) <= 1e-8 * std::abs(saved.get<double>());
}

/// Only what the checkpoint records is compared, so that a later release may describe more.
void require_same(const Json& saved, const Json& now, const std::string& key,
                  const std::filesystem::path& path) {
  if (saved.is_object() && now.is_object()) {
    for (const auto& [name, value] : saved.items()) {
      require_same(value, now.value(name, Json()),
                   key.empty() ? name : fmt::format("{}.{}", key, name), path);
    }
  } else if (saved.is_array() && now.is_array() && saved.size() == now.size()) {
    for (std::size_t i = 0; i < saved.size(); ++i) {
      require_same(saved[i], now[i], fmt::format("{}[{}]", key, i), path);
    }
  } else if (!agree(saved, now)) {
    throw InputError(
        fmt::format("{} is of another problem: its {} is {}, and this run's is {}. Give the same "
                    "problem, name the right run's checkpoint or --out, or start anew",
                    path.string(), key, saved.dump(), now.dump()));
  }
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
  if (version != format_version) {
    throw InputError(fmt::format(
        "{} has the format version {}, and this release reads version {}: use a later release",
        path.string(), version, format_version));
  }
  const std::string text = file.text("/", "header").value_or("");
  if (text.empty() || file.text("/", "header_checksum") != checksum_of(text)) throw_damaged(path);
  return Json::parse(text);
}

Json describe_start(const StateRange& start) {
  return {{"density_min", start.lightest},
          {"density_max", start.densest},
          {"max_speed", start.fastest}};
}

/// How the checkpoint's run began. Where the header does not say, the saved state stands for that,
/// unless this problem starts with two phases. A start of one may be a mere placeholder.
StateRange start_of(const Json& header, const Hdf5File& file, const Solver& solver) {
  if (header.contains("start")) {
    const Json& start = header["start"];
    return {start.at("density_min"), start.at("density_max"), start.at("max_speed")};
  }
  if (!solver.checked().starts_as_one_phase()) return solver.checked().survey().start;
  StateRange range;
  const int directions = direction_count(solver.block().dimension());
  solver.for_each_slab([&](NodeRange nodes) {
    const std::vector<double> values = file.read(populations, populations_of(solver, nodes));
    for (auto node = values.begin(); node != values.end(); node += directions) {
      const double density = std::accumulate(node, node + directions, 0.0);
      if (density != 0) range.include({density});
    }
  });
  return range.pooled(solver.ranks());
}

/// Whether gravity's reference density is left to its default, and was so in the checkpoint's run.
/// It then follows from that run's start, and is not compared. Where the header has no start, the
/// default was the gas density for one phase too.
bool shares_default_reference(const Json& header, const CheckedProblem& checked) {
  if (checked.problem().force.reference_density || !checked.model().has_two_phases()) return false;
  const Json& saved = header.at("problem").at("force").at("reference_density");
  const Json start = header.value("start", Json());
  if (!start.is_null() &&
      checked.model().is_one_phase(start.at("density_min"), start.at("density_max")))
    return saved == 0;
  return agree(saved, checked.model().interface("").phases().gas_density);
}

void save(const Simulation& simulation, const std::filesystem::path& path,
          const std::string& notes) {
  const Solver& solver = Solver::of(simulation);
  solver.for_each_fluid_node([](Index, const NodeState&) {});  // which throws on a runaway speed
  const Grid& grid = solver.checked().grid();
  const int directions = direction_count(grid.dimension());
  const bool single = simulation.execution().precision == Precision::float32;
  Json header = {{"step", solver.step()},
                 {"problem", identity_of(simulation)},
                 {"start", describe_start(solver.checked().survey().start)},
                 {"notes", notes},
                 {"written_by", describe_build()}};
  for (int i = 0; i < directions; ++i)
    header["velocities"].push_back(neighbour(grid.dimension(), {}, i));

  const auto read = [&](NodeRange nodes) { return solver.read(Quantity::populations, nodes); };
  header["checksum"] = checksum_of(solver, read);
  const std::string text = header.dump(-1, ' ', true, Json::error_handler_t::replace);

  const auto describe_file = [&](Hdf5File& file) {
    file.set_text("/", "format", format_name);
    file.set_numbers("/", "format_version", Stored::int64, {format_version});
    file.set_text("/", "header", text);
    file.set_text("/", "header_checksum", checksum_of(text));
    file.add_dataset(populations, single ? Stored::float32 : Stored::float64,
                     node_extents(grid.size(), first_axes(grid.dimension()), directions));
  };
  const DraftFile draft(path, solver.ranks());
  const double bytes = static_cast<double>(grid.nodes()) * directions * (single ? 4 : 8) +
                       static_cast<double>(2 * text.size());
  Hdf5File::create(solver.ranks(), draft.path(), bytes, describe_file, [&](Hdf5File& file) {
    solver.for_each_slab([&](NodeRange nodes) {
      file.write(populations, populations_of(solver, nodes), read(nodes));
    });
  });
  draft.commit();
}

void restore(Simulation& simulation, const std::filesystem::path& path) {
  Solver& solver = Solver::of(simulation);
  const Hdf5File file = Hdf5File::open(path);
  const Json header = header_of(file, path);
  const Json& saved_reference = header.at("problem").at("force").at("reference_density");
  Json identity = identity_of(simulation);
  if (shares_default_reference(header, solver.checked()))
    identity["force"]["reference_density"] = saved_reference;
  require_same(header.at("problem"), identity, "", path);

  // Read twice, so that a damaged file leaves the simulation as it was.
  if (header.at("checksum") != checksum_in(file, solver)) throw_damaged(path);
  solver.ranks().check_errors();
  solver.continue_run_that_began_in(start_of(header, file, solver));
  if (!agree(saved_reference, solver.checked().reference_density()) &&
      simulation.problem().force.gravity != Vector{}) {
    solver.add_warning(fmt::format(
        "up to step {} of {}, gravity acted on the density less that of the gas. From there it "
        "acts on all of the one phase: to go on as before, give force.reference_density = {}",
        header.at("step").dump(), path.string(), saved_reference.dump()));
  }
  solver.for_each_slab([&](NodeRange nodes) {
    upload(solver.engine(), Quantity::populations, nodes,
           file.read(populations, populations_of(solver, nodes)));
  });
  solver.resume_at(header.at("step"));
}

}  // namespace

void write_checkpoint(const Simulation& simulation, const std::filesystem::path& path,
                      const std::string& notes) {
  Solver::of(simulation).ranks().together([&] { save(simulation, path, notes); });
}

void read_checkpoint(Simulation& simulation, const std::filesystem::path& path) {
  Solver::of(simulation).ranks().together([&] { restore(simulation, path); });
}

std::string checkpoint_notes(const std::filesystem::path& path) {
  return header_of(Hdf5File::open(path), path).at("notes");
}

}  // namespace meniscus
