#include <map>
#include <meniscus/case/detail/case_facts.hpp>
#include <meniscus/case/detail/case_file.hpp>
#include <meniscus/case/detail/case_shapes.hpp>
#include <meniscus/engine/detail/memory.hpp>
#include <meniscus/io/detail/field_reader.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {
namespace {

const std::map<std::string, Keys>& keys_by_table() {
  static const std::map<std::string, Keys> keys{
      {"domain", {"size", "periodic", "shift", "contact_angle", "wall_density"}},
      {"fluid",
       {"eos", "reduced_temperature", "temperature", "tau", "a", "b", "gas_constant",
        "acentric_factor", "scale", "interface_width", "surface_tension"}},
      {"scheme", {"source", "epsilon", "k1", "bulk_rate", "third_order_rate", "fourth_order_rate"}},
      {"initial", {"fill", "velocity", "noise", "seed", "file"}},
      {"force", {"body", "gravity", "reference_density"}},
      {"run", {"steps", "until", "tolerance", "accelerate", "precision", "schedule"}},
      {"output", {"fields_every", "checkpoint_every", "history_every", "track_drop"}}};
  return keys;
}

std::string fix_for_key(const std::string& key) {
  if (folded(key) == "viscosity")
    return "give tau = 3 viscosity + 0.5 under [fluid], in lattice units";
  for (const auto& [table, keys] : keys_by_table()) {
    for (const std::string& known : keys) {
      if (folded(known) == folded(key)) return "move it under [" + table + "]";
    }
  }
  return "";
}

void check_keys(const Section& root) {
  Keys tables{"liquid", "gas", "solid"};
  for (const auto& [table, keys] : keys_by_table()) tables.push_back(table);
  root.allow(tables, fix_for_key);
  for (const auto& [table, keys] : keys_by_table()) root.table(table).allow(keys, fix_for_key);
}

/// The library names what it refuses as table.key. This puts that key's line before its message.
template <class Action>
auto located(const Section& root, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    const std::string message = error.what();
    std::map<std::size_t, std::pair<Section, std::string>> mentions;
    for (const auto& [table, keys] : keys_by_table()) {
      for (const std::string& key : keys) {
        const std::size_t place = message.find(fmt::format("{}.{}", table, key));
        if (place == std::string::npos || !root.table(table).has(key)) continue;
        mentions.insert_or_assign(place, std::pair(root.table(table), key));
      }
    }
    if (mentions.empty()) root.fail("", message);
    mentions.begin()->second.first.fail(mentions.begin()->second.second, message);
  }
}

Wall read_wall(const Section& section) {
  Wall wall{section.number("contact_angle"), section.number("wall_density")};
  section.blaming(wall.contact_angle ? "contact_angle" : "wall_density", [&] { check_wall(wall); });
  return wall;
}

Domain read_domain(const Section& section) {
  Domain domain{section.require(section.counts("size"), "size", "[256, 128]")};
  const int dimension = section.blaming("size", [&] { return Grid(domain).dimension(); });
  domain.periodic = section.flags("periodic", dimension).value_or(domain.periodic);
  const Vector shift = section.vector("shift", dimension).value_or(Vector{});
  for (int a = 0; a < dimension; ++a) {
    if (shift[a] != std::floor(shift[a]) || std::abs(shift[a]) > 1e15) {
      section.fail("shift", "domain.shift counts nodes: give whole numbers");
    }
    domain.shift[a] = static_cast<Index>(shift[a]);
  }
  domain.wall = read_wall(section);
  const bool has_walls = section.blaming("shift", [&] { return Grid(domain).has_walls(); });
  if (!has_walls && (domain.wall.contact_angle || domain.wall.density)) {
    section.fail("",
                 "the domain is periodic all round, so it has no wall to wet: set domain.periodic");
  }
  return domain;
}

Fluid read_fluid(const Section& section) {
  Fluid fluid;
  fluid.eos = section.choice("eos", eos_names()).value_or(fluid.eos);
  fluid.reduced_temperature = section.number("reduced_temperature");
  fluid.temperature = section.number("temperature");
  fluid.tau = section.number("tau").value_or(fluid.tau);
  fluid.a = section.number("a");
  fluid.b = section.number("b");
  fluid.gas_constant = section.number("gas_constant").value_or(fluid.gas_constant);
  fluid.acentric_factor = section.number("acentric_factor").value_or(fluid.acentric_factor);
  fluid.scale = section.number("scale");
  fluid.interface_width = section.number("interface_width");
  fluid.surface_tension = section.number("surface_tension");
  return fluid;
}

Scheme read_scheme(const Section& section) {
  Scheme scheme;
  scheme.source = section.choice("source", source_names()).value_or(scheme.source);
  if (section.has_number("epsilon")) {
    scheme.epsilon = section.number("epsilon");
  } else if (section.choice("epsilon", Names<bool>{{true, "maxwell"}}, " or a number") &&
             scheme.source == Source::none) {
    section.fail("epsilon",
                 "scheme.epsilon acts through the source term, which is \"none\": remove it");
  }
  scheme.k1 = section.number("k1");
  scheme.rates = {section.number("bulk_rate"), section.number("third_order_rate"),
                  section.number("fourth_order_rate")};
  return scheme;
}

/// A number turns about z.
Vector read_angular_velocity(const Section& section, int dimension) {
  const std::string key = "angular_velocity";
  if (dimension == 2 || section.has_number(key)) return {0, 0, section.number(key).value_or(0)};
  return section.vector(key, dimension).value_or(Vector{});
}

Solid read_solid(const Section& section, const Grid& grid, const CaseShape& read) {
  Solid solid{read.shape, read_wall(section)};
  const Vector velocity = section.vector("velocity", grid.dimension()).value_or(Vector{});
  const Vector turning = read_angular_velocity(section, grid.dimension());
  if (turning != Vector{} && !read.center) {
    section.fail("angular_velocity",
                 "only a round solid can turn in place: remove angular_velocity");
  }
  if (turning == Vector{} && velocity == Vector{}) return solid;
  solid.wall.velocity = [grid, velocity, turning, shape = read.shape,
                         center = read.center.value_or(Vector{})](const Vector& x) {
    return moved(velocity, cross(turning, difference(grid.copy_nearest(shape, x), center)), 1);
  };
  return solid;
}

/// The phase that does not fill the domain comes first, so that the other can be put into it.
std::vector<double> read_regions(const Section& root, const Grid& grid, Initial& initial) {
  const bool gas_first = initial.fill == decltype(initial.fill){Phase::liquid};
  std::vector<double> radii;
  for (const Phase phase :
       {gas_first ? Phase::gas : Phase::liquid, gas_first ? Phase::liquid : Phase::gas}) {
    for (const Section& section : root.tables(phase == Phase::gas ? "gas" : "liquid")) {
      const CaseShape read = read_shape(section, grid, {"velocity"}, std::nullopt);
      initial.regions.push_back(
          {phase, read.shape, section.vector("velocity", grid.dimension()).value_or(Vector{})});
      radii.push_back(read.radius);
    }
  }
  return radii;
}

Initial read_initial(const Section& section, int dimension) {
  Initial initial;
  if (section.has_number("fill")) {
    initial.fill = section.number("fill").value();
  } else {
    const Names<Phase> phases{{Phase::gas, "gas", {"vapour", "vapor"}}, {Phase::liquid, "liquid"}};
    initial.fill = section.choice("fill", phases, " or a density").value_or(Phase::gas);
  }
  initial.velocity = section.vector("velocity", dimension).value_or(Vector{});
  initial.noise = section.number("noise").value_or(0);
  initial.seed = section.count("seed").value_or(0);
  return initial;
}

void read_initial_file(const Section& root, const std::filesystem::path& folder, bool resumes,
                       Problem& problem) {
  const Section section = root.table("initial");
  const auto file = section.path("file", folder);
  if (!file) return;
  if (section.has("fill") || section.has("velocity") || !problem.initial.regions.empty()) {
    section.fail("file",
                 "initial.file gives every node's state: remove initial.fill, initial.velocity, "
                 "[[liquid]] and [[gas]]");
  }
  if (!resumes) {
    problem.initial.state =
        section.blaming("file", [&] { return state_from_file(*file, Grid(problem.domain)); });
    return;
  }
  const Model model = located(root, [&] { return Model(problem.fluid, problem.scheme); });
  if (!model.has_two_phases()) problem.initial.fill = 1e-3 * model.eos().packing_density();
}

std::optional<SteadyStateOptions> read_steady(const Section& section) {
  if (!section.choice("until", Names<bool>{{false, "steps"}, {true, "steady"}}).value_or(false)) {
    for (const char* key : {"tolerance", "accelerate"}) {
      if (section.has(key))
        section.fail(key, fmt::format("run.{} needs until = \"steady\": add that", key));
    }
    return std::nullopt;
  }
  SteadyStateOptions options;
  options.tolerance = section.number("tolerance").value_or(1e-9);
  if (options.tolerance <= 0)
    section.fail("tolerance", "run.tolerance must be above 0, such as 1e-9");
  options.accelerate = section.flag("accelerate").value_or(true);
  return options;
}

}  // namespace

Case read_case(const std::filesystem::path& path, const std::vector<std::string>& settings,
               const CaseUse& use, const Ranks& ranks) {
  const Entry document = read_document(path, settings);
  const Section root(document);
  check_keys(root);
  const Section run = root.table("run");
  const Section force = root.table("force");
  const Section output = root.table("output");
  const Execution execution{run.choice("precision", precision_names()).value_or(Precision::float64),
                            run.choice("schedule", schedule_names()).value_or(Schedule::automatic)};

  Problem problem{read_domain(root.table("domain")), read_fluid(root.table("fluid")),
                  read_scheme(root.table("scheme"))};
  const Grid grid(problem.domain);
  // Several ranks check their memory later, when they know their shares.
  const Block whole = aligned_block({grid, {1.0}, {}}, 0, execution.precision);
  if (ranks.alone()) {
    root.table("domain").blaming("size",
                                 [&] { require_memory(ranks, whole, execution.precision, false); });
  }
  problem.force = {force.vector("body", grid.dimension()).value_or(Vector{}),
                   force.vector("gravity", grid.dimension()).value_or(Vector{}),
                   force.number("reference_density")};
  problem.initial = read_initial(root.table("initial"), grid.dimension());
  const std::vector<double> radii = read_regions(root, grid, problem.initial);
  read_initial_file(root, path.parent_path(), use.resumes, problem);
  std::vector<double> solid_radii;
  std::vector<std::string> mask_warnings;
  for (const Section& section : root.tables("solid")) {
    const CaseShape shape =
        read_shape(section, grid, {"contact_angle", "wall_density", "velocity", "angular_velocity"},
                   MaskSource{path.parent_path(), use.mask_signs_ignored});
    if (!shape.warning.empty()) mask_warnings.push_back(shape.warning);
    problem.solids.push_back(read_solid(section, grid, shape));
    solid_radii.push_back(shape.radius);
  }

  const OutputPlan plan{output.count("history_every").value_or(OutputPlan{}.history_every),
                        output.count("fields_every").value_or(0),
                        output.count("checkpoint_every").value_or(0)};
  Case read{located(root, [&] { return CheckedProblem(problem); }),
            execution,
            run.require(run.count("steps"), "steps", "10000"),
            read_steady(run),
            plan,
            output.flag("track_drop").value_or(false),
            radii,
            solid_radii,
            mask_warnings};
  if (read.tracks_drop) {
    output.blaming("track_drop",
                   [&] { read.checked.model().require_two_phases("output.track_drop"); });
  }
  if (read.steady && ranks.alone()) {
    run.blaming("until", [&] { require_memory_for_copies(ranks, whole, *read.steady); });
  }
  if (!ranks.alone()) {
    require_agreement(ranks, facts_of(document, path.parent_path()),
                      "give every rank the same case and --set; only run.schedule may differ");
  }
  return read;
}

}  // namespace meniscus::detail
