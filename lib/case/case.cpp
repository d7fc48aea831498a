#include <meniscus/case/case.hpp>
#include <meniscus/case/detail/bodies/case_images.hpp>
#include <meniscus/case/detail/bodies/case_sides.hpp>
#include <meniscus/case/detail/bodies/case_solids.hpp>
#include <meniscus/case/detail/case_facts.hpp>
#include <meniscus/case/detail/case_parameters.hpp>
#include <meniscus/case/detail/case_report.hpp>
#include <meniscus/case/detail/parameter_reader.hpp>
#include <meniscus/case/detail/text/given_case.hpp>
#include <meniscus/case/detail/units/si_case.hpp>
#include <meniscus/io/checkpoint.hpp>
#include <meniscus/io/detail/checkpoints/checkpoint_identity.hpp>
#include <meniscus/io/detail/field_reader.hpp>
#include <meniscus/models/heat/detail/thermal_values.hpp>
#include <meniscus/solver/detail/memory.hpp>

namespace meniscus {
namespace {

using namespace detail;

ParameterTables with_keys_of_a_side(ParameterTables tables, Side& side) {
  tables.push_back({"side", parameters_of(side)});
  return tables;
}

Alternatives alternatives_in(const ParameterTables& tables) {
  Alternatives alternatives{{"heat_flux", "temperature"}};
  for (const ParameterTable& table : tables) {
    for (const Parameter& parameter : table.parameters) {
      if (!parameter.alternative.empty())
        alternatives.emplace_back(parameter.key, parameter.alternative);
      if (!parameter.si_key.empty()) alternatives.emplace_back(parameter.key, parameter.si_key);
    }
  }
  return alternatives;
}

/// The result is null unless `run_case` wrote the checkpoint.
Json runner_notes_of(const std::optional<std::filesystem::path>& checkpoint) {
  if (!checkpoint || !std::filesystem::exists(*checkpoint)) return {};
  const Json notes = parse_json(checkpoint_notes(*checkpoint));
  return notes.is_object() && notes.value("program", "") == runner_name ? notes : Json();
}

EarlierReading reading_of(const std::optional<std::filesystem::path>& checkpoint) {
  if (!checkpoint || !std::filesystem::exists(*checkpoint) ||
      !began_with_earlier_defaults(*checkpoint))
    return {};
  const Json notes = runner_notes_of(checkpoint);
  const auto lacks = [&](const char* note) { return !notes.is_null() && !notes.contains(note); };
  return {lacks(signed_masks_note), lacks(joined_masks_note), true};
}

/// The keys of [heat] must be known before the file tells whether it has that table.
ParameterTables tables_with_heat(CaseValues& values) {
  values.input.problem.heat.emplace();
  return parameters_of(values);
}

class CaseReader {
 public:
  CaseReader(Entry document, const std::filesystem::path& path, const ReadOptions& options,
             const Ranks& ranks)
      : options_(options),
        ranks_(ranks),
        folder_(path.parent_path()),
        input_(values_.input),
        tables_(tables_with_heat(values_)),
        document_(with_settings(std::move(document), options.settings,
                                alternatives_in(with_keys_of_a_side(tables_, any_side_)))),
        root_(document_),
        earlier_(reading_of(options.checkpoint)),
        images_(root_, folder_, earlier_) {
    input_.problem.has_earlier_defaults = earlier_.as_plain_pixels;
    if (earlier_.as_plain_pixels) input_.problem.scheme.source = Source::improved;
    input_.path = path;
  }

  Case read() && {
    if (!root_.has("heat")) input_.problem.heat.reset();
    if (root_.has("units")) {
      convert_from_si(document_, parameters_of(values_), input_, options_.needs_fluid);
    } else {
      refuse_keys_of_si(document_, with_keys_of_a_side(tables_, any_side_));
    }
    refuse_unknown_keys(root_, tables_, {"liquid", "gas", "solid", "side", "image", "units"});
    if (!input_.problem.heat) {
      const auto is_heat = [](const ParameterTable& table) { return table.name == "heat"; };
      tables_.erase(std::find_if(tables_.begin(), tables_.end(), is_heat));
    }
    images_.check_shared_keys();
    read_tables();
    const Grid grid = checked_grid();
    read_end_of_run();
    // Several ranks check their memory later, when they know their shares.
    if (ranks_.alone()) require_memory_for(grid);
    read_regions(grid);
    read_initial_file(grid);
    read_solids(grid);
    read_sides(grid);
    images_.fill_in(input_, region_tables_);
    const CheckedProblem checked = with_line([&] { return CheckedProblem(input_.problem); });
    require_stated_scheme(checked);
    if (input_.problem.units && !root_.table("run").has("steps"))
      root_.table("run").fail_as_missing("time", "0.01");
    for (const ParameterTable& table : tables_) {
      for (const Parameter& parameter : table.parameters) {
        if (&parameter != &size_parameter()) require_given(root_.table(table.name), parameter);
      }
    }
    with_line([&] { check_run_parameters({}, input_, checked); });
    if (!ranks_.alone()) {
      Facts facts = facts_of(document_, tables_, folder_);
      images_.add_checksums(facts);
      require_agreement(ranks_, facts,
                        "give every rank the same case and --set; only run.schedule may differ");
    }
    list_inputs();
    return std::move(input_);
  }

 private:
  template <class Action>
  std::invoke_result_t<Action> with_line(const Action& action) const {
    try {
      return action();
    } catch (const SideError& error) {
      root_.tables("side").at(error.side).fail("", error.what());
    } catch (const ThermalValueError& error) {
      table_at_fault(error).fail(error.key, error.what());
    } catch (const InputError& error) {
      throw_with_line(root_, tables_, error.what());
    }
  }

  /// Only a default may be replaced where it matters.
  void require_stated_scheme(const CheckedProblem& checked) const {
    const Section scheme = root_.table("scheme");
    const auto& failure = checked.failed_calibration();
    if (failure && scheme.has("source") && !input_.problem.initial.regions.empty())
      scheme.fail("source", *failure + "; or give scheme.source = \"improved\"");
  }

  [[nodiscard]] Section table_at_fault(const ThermalValueError& error) const {
    using Part = ThermalValue::Part;
    if (error.part == Part::domain) return root_.table("domain");
    if (error.part == Part::fill) return root_.table("initial");
    if (error.part == Part::region) return region_tables_.at(error.index);
    return root_.tables(error.part == Part::solid ? "solid" : "side").at(error.index);
  }

  [[nodiscard]] const Parameter& size_parameter() const {
    return tables_.front().parameters.front();
  }

  /// The size is read first, since it tells how many entries every other list has.
  void read_tables() {
    const Section domain = root_.table("domain");
    if (!domain.has("size")) input_.problem.domain.size = images_.domain_size();
    if (input_.problem.domain.size.empty()) require_given(domain, size_parameter());
    read_parameters(domain, {size_parameter()}, 0, folder_);
    const int dimension =
        domain.blaming("size", [&] { return Grid(input_.problem.domain).dimension(); });
    for (const ParameterTable& table : tables_)
      read_parameters(root_.table(table.name), table.parameters, dimension, folder_);

    const Section scheme = root_.table("scheme");
    if (scheme.has("epsilon") && !scheme.has_number("epsilon") &&
        input_.problem.scheme.source == Source::none) {
      scheme.fail("epsilon",
                  "scheme.epsilon acts through the source term, which is \"none\": remove it");
    }
  }

  [[nodiscard]] Grid checked_grid() const {
    const Section section = root_.table("domain");
    const Domain& domain = input_.problem.domain;
    check_wall_in(section, domain.wall);
    input_.states_periodic = section.has("periodic");
    Grid grid = section.blaming("shift", [&] { return Grid(domain); });
    if (!grid.has_walls() && (domain.wall.contact_angle || domain.wall.density)) {
      section.fail(
          "", "the domain is periodic all round, so it has no wall to wet: set domain.periodic");
    }
    return grid;
  }

  void read_end_of_run() {
    const Section run = root_.table("run");
    if (values_.until_steady) {
      if (values_.steady.tolerance <= 0)
        run.fail("tolerance", "run.tolerance must be above 0, such as 1e-9");
      input_.steady = values_.steady;
      return;
    }
    for (const char* key : {"tolerance", "accelerate"}) {
      if (run.has(key))
        run.fail(key, fmt::format("run.{} needs until = \"steady\": add that", key));
    }
  }

  void require_memory_for(const Grid& grid) const {
    const Block whole = aligned_block({grid, {1.0}, {}}, 0, input_.execution.precision);
    // With solids, the fluid nodes are not known yet, and are checked again when they are.
    const MemoryPlan plan =
        plan_memory(input_.problem, whole, input_.execution, root_.has("solid") ? 0 : grid.nodes());
    root_.table("domain").blaming("size", [&] { require_memory(ranks_, plan); });
    if (!input_.steady) return;
    root_.table("run").blaming(
        "until", [&] { require_memory_for_copies(ranks_, plan, history_of(*input_.steady)); });
  }

  /// The phase that does not fill the domain comes first, so that the other can be put into it.
  void read_regions(const Grid& grid) {
    Initial& initial = input_.problem.initial;
    const bool gas_first = initial.fill == decltype(initial.fill){Phase::liquid};
    for (const Phase phase :
         {gas_first ? Phase::gas : Phase::liquid, gas_first ? Phase::liquid : Phase::gas}) {
      for (const Section& section : root_.tables(phase == Phase::gas ? "gas" : "liquid")) {
        const CaseShape read =
            read_shape(section, grid, {"velocity", "reduced_temperature"}, folder_);
        region_tables_.push_back(section);
        initial.regions.push_back({phase, read.shape,
                                   section.vector("velocity", grid.dimension()).value_or(Vector{}),
                                   section.number("reduced_temperature")});
      }
    }
  }

  void read_initial_file(const Grid& grid) {
    if (!values_.initial_file) return;
    Problem& problem = input_.problem;
    const Section section = root_.table("initial");
    if (section.has("fill") || section.has("velocity") || !problem.initial.regions.empty()) {
      section.fail("file",
                   "initial.file gives every node's state: remove initial.fill, initial.velocity, "
                   "[[liquid]] and [[gas]]");
    }
    if (section.has("reduced_temperature")) {
      section.fail("reduced_temperature",
                   "initial.file gives every node's state: remove initial.reduced_temperature, and "
                   "give the file a dataset `temperature`");
    }
    if (!options_.checkpoint) {
      problem.initial.state = section.blaming("file", [&] {
        return state_from_file(*values_.initial_file, grid, problem.heat.has_value(),
                               problem.units);
      });
      if (problem.heat || !file_has_temperature(*values_.initial_file)) return;
      input_.warnings.push_back(
          section.origin_of("file") +
          ": initial.file has temperatures, which are ignored, so its densities may be far from "
          "equilibrium: add [heat]");
      return;
    }
    // Any state serves until the checkpoint replaces it, but a fluid of one phase has no gas to
    // fill with.
    const auto model = with_line([&] { return Model::of(problem.fluid, problem.scheme); });
    if (model->has_two_phases()) return;
    // With heat, the fill of such a fluid sets its conductivity.
    const Json notes = runner_notes_of(options_.checkpoint);
    problem.initial.fill = notes.contains(fill_density_note)
                               ? notes[fill_density_note].get<double>()
                               : 1e-3 * model->eos().packing_density();
  }

  void list_inputs() {
    std::vector<Section> sections{root_.table("image"), root_.table("initial")};
    for (const char* name : {"solid", "liquid", "gas", "side"}) {
      for (const Section& section : root_.tables(name)) sections.push_back(section);
    }
    if (!input_.path.empty()) input_.inputs.push_back(std::filesystem::absolute(input_.path));
    for (const Section& section : sections) {
      if (const auto file = section.path("file", folder_))
        input_.inputs.push_back(std::filesystem::absolute(*file));
    }
    if (values_.initial_file)
      input_.initial_file = std::filesystem::absolute(*values_.initial_file);
  }

  void read_solids(const Grid& grid) {
    for (const Section& section : root_.tables("solid"))
      input_.problem.solids.push_back(read_solid(section, grid, folder_));
  }

  void read_sides(const Grid& grid) {
    Problem& problem = input_.problem;
    for (const Section& section : root_.tables("side")) {
      const Side& side = problem.sides.emplace_back(read_side(section, grid));
      // A resumed run does not read the file, and so could not tell which phase is the default.
      if (values_.initial_file && side.type == SideType::pressure && !side.phase &&
          with_line([&] { return Model::of(problem.fluid, problem.scheme); })->has_two_phases())
        section.fail_as_missing("phase", "\"gas\"");
    }
  }

  const ReadOptions& options_;
  const Ranks& ranks_;
  std::filesystem::path folder_;
  CaseValues values_;
  Case& input_;
  ParameterTables tables_;
  Side any_side_;
  Entry document_;
  Section root_;
  EarlierReading earlier_;
  CaseImages images_;
  std::vector<Section> region_tables_;  // in the order of Initial::regions
};

}  // namespace

Case read_case(const std::filesystem::path& path, const ReadOptions& options) {
  const Ranks ranks(options.communicator);
  return ranks.together(
      [&] { return CaseReader(read_document(path), path, options, ranks).read(); });
}

Case detail::read_given_case(const std::function<Entry()>& document, const ReadOptions& options) {
  const Ranks ranks(options.communicator);
  return ranks.together([&] { return CaseReader(document(), {}, options, ranks).read(); });
}

}  // namespace meniscus
