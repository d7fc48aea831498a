#include <algorithm>
#include <meniscus/case/case.hpp>
#include <meniscus/case/detail/bodies/case_bodies.hpp>
#include <meniscus/case/detail/bodies/case_images.hpp>
#include <meniscus/case/detail/case_facts.hpp>
#include <meniscus/case/detail/case_parameters.hpp>
#include <meniscus/case/detail/case_report.hpp>
#include <meniscus/case/detail/parameter_reader.hpp>
#include <meniscus/io/detail/checkpoints/checkpoint_identity.hpp>
#include <meniscus/io/detail/field_reader.hpp>
#include <meniscus/models/heat/detail/thermal_values.hpp>
#include <meniscus/problem/detail/model_choice.hpp>
#include <meniscus/problem/detail/si/immiscible_units.hpp>
#include <meniscus/problem/detail/si/stated_units.hpp>
#include <meniscus/solver/detail/memory.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus {
namespace {

using namespace detail;

Alternatives alternatives_in(ParameterTables tables) {
  Side side;
  tables.push_back({"side", parameters_of(side)});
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

/// What the checkpoint of a resumed run tells the reader.
struct EarlierRun {
  EarlierReading reading;
  std::optional<double> fill_density, time_step;
  std::optional<FluidModel> model;
};

EarlierRun earlier_run_in(const std::optional<std::filesystem::path>& checkpoint) {
  if (!checkpoint || !std::filesystem::exists(*checkpoint)) return {};
  const Json header = checkpoint_header(*checkpoint);
  const Json notes = parse_json(header.at("notes"));
  const bool is_of_case = notes.is_object() && notes.value("program", "") == runner_name;
  const auto lacks = [&](const char* note) { return is_of_case && !notes.contains(note); };
  EarlierRun run;
  run.model = model_in(header);
  if (is_of_case && notes.contains("units"))
    run.time_step = notes["units"].at("time_step").get<double>();
  if (!header.contains(defaults_key))
    run.reading = {lacks(signed_masks_note), lacks(joined_masks_note), true};
  if (is_of_case && notes.contains(fill_density_note))
    run.fill_density = notes[fill_density_note].get<double>();
  return run;
}

/// The keys of [heat] must be known before the file tells whether it has that table.
ParameterTables tables_with_heat(CaseValues& values) {
  values.input.problem.heat.emplace();
  return parameters_of(values);
}

/// Its message has the file and the line already.
struct PlacedError : InputError {
  using InputError::InputError;
};

template <class Body>
std::vector<Body> with_shapes_of(std::vector<Body> bodies, const std::vector<Body>& others) {
  for (std::size_t i = 0; i < bodies.size(); ++i) bodies[i].shape = others[i].shape;
  return bodies;
}

class CaseReader {
 public:
  CaseReader(Entry document, const std::filesystem::path& path, const ReadOptions& options,
             const Ranks& ranks, const EarlierRun& earlier)
      : options_(options),
        ranks_(ranks),
        folder_(path.parent_path()),
        input_(values_.input),
        tables_(tables_with_heat(values_)),
        document_(with_settings(std::move(document), options.settings, alternatives_in(tables_))),
        root_(document_),
        images_(root_, folder_, earlier.reading),
        earlier_(earlier) {
    input_.problem.has_earlier_defaults = earlier.reading.has_earlier_defaults;
    if (earlier.reading.has_earlier_defaults) input_.problem.scheme.source = Source::improved;
    input_.path = path;
  }

  Case read() && {
    refuse_unknown_keys(root_, tables_, {"liquid", "gas", "solid", "side", "image", "units"});
    if (!root_.has("heat")) {
      input_.problem.heat.reset();
      const auto is_heat = [](const ParameterTable& table) { return table.name == "heat"; };
      tables_.erase(std::find_if(tables_.begin(), tables_.end(), is_heat));
    }
    if (root_.is_si()) read_units();
    images_.check_shared_keys();
    read_tables();
    const Grid grid = checked_grid();
    read_end_of_run();
    // Several ranks check their memory later, when they know their shares.
    if (ranks_.alone()) require_memory_for(grid);
    read_bodies(grid);
    choose_model();
    if (root_.is_si()) convert_from_si();
    read_initial_file();
    add_images_to(input_.problem);
    const CheckedProblem checked = with_line([&] { return CheckedProblem(input_.problem); });
    require_stated_scheme(checked);
    for (const ParameterTable& table : tables_) {
      if (table.name == "run" && !options_.needs_fluid) continue;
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
    } catch (const PlacedError& error) {
      throw InputError(error.what());
    } catch (const SideError& error) {
      root_.tables("side").at(error.side).fail("", error.what());
    } catch (const ParameterError& error) {
      root_.table(error.table).fail(error.key, error.what());
    } catch (const ThermalValueError& error) {
      const Section table = table_at_fault(error);
      table.fail(table.has(error.key) ? error.key : "temperature", error.what());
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

  /// This comes before the shapes, some of which need the spacing.
  void read_units() {
    const Section units = root_.table("units");
    const std::vector<Parameter> parameters = parameters_of(stated_).parameters;
    units.allow(keys_for(units, parameters));
    read_parameters(units, parameters, 0, {});
    const auto is_given = [&](const Parameter& parameter) { return units.has(parameter.key); };
    with_line([&] {
      for (const Parameter& parameter : parameters) {
        if (is_given(parameter)) check_stated_value(parameter);
      }
    });
    const std::vector<Parameter> of_heat = heat_parameters_of(stated_);
    if (root_.has("heat") || std::none_of(of_heat.begin(), of_heat.end(), is_given)) return;
    for (const Parameter& parameter : of_heat) *std::get<double*>(parameter.slot) = 0;
    input_.warnings.push_back(units.origin_of("") +
                              ": the thermal properties under [units] have no effect: add [heat]");
  }

  /// A key counts even if it has its default value, apart from the source, which both models
  /// accept.
  void choose_model() {
    Fluid& fluid = input_.problem.fluid;
    if (!fluid.model) fluid.model = earlier_.model ? earlier_.model : options_.default_model;
    for (const ParameterTable& table : tables_) {
      for (const Parameter& parameter : table.parameters) {
        if (parameter.model != FluidModel::pseudopotential || parameter.key == "source" ||
            !root_.table(table.name).has(parameter.key))
          continue;
        if (is_immiscible(fluid))
          with_line(
              [&] { refuse_as_foreign(table.name, parameter.key, FluidModel::pseudopotential); });
        fluid.model = FluidModel::pseudopotential;
      }
    }
    if (!fluid.model && root_.is_si()) fluid.model = default_model_in_si(input_.problem);
    const Section initial = root_.table("initial");
    if (root_.is_si() && is_immiscible(fluid) && stated_.gas_density == 0 &&
        stated_.liquid_density != 0 && initial.has("fill") &&
        input_.problem.initial.fill == decltype(Initial::fill){Phase::gas})
      initial.fail("fill",
                   "the gas fills the domain, but is not stated: give units.gas_density and "
                   "units.gas_viscosity");
  }

  /// The time step of two immiscible fluids depends on where they are, which a file may tell.
  void show_initial_file_in_si() {
    if (!values_.initial_file || !is_immiscible(input_.problem.fluid)) return;
    if (options_.checkpoint) {
      if (stated_.time_step == 0) stated_.time_step = earlier_.time_step.value_or(0);
      return;
    }
    const double spacing = stated_.spacing;
    if (spacing == 0) return;
    const auto at_node = root_.table("initial").blaming("file", [&] {
      return state_from_file(*values_.initial_file, input_.problem, Units{spacing, spacing});
    });
    input_.problem.initial.state = [=](const Vector& x) { return at_node(scaled(x, 1 / spacing)); };
  }

  /// The files are read once, though the choice of a time step needs them before the problem does.
  void add_images_to(Problem& problem) {
    if (!with_images_) {
      images_.fill_in(problem, region_tables_, input_);
      with_images_ = problem;
    }
    problem.initial.regions =
        with_shapes_of(problem.initial.regions, with_images_->initial.regions);
    problem.solids = with_shapes_of(problem.solids, with_images_->solids);
  }

  void convert_from_si() {
    Problem& problem = input_.problem;
    show_initial_file_in_si();
    SiExtras extras;
    extras.is_resumed = earlier_.model.has_value();
    for (const Section& section : root_.tables("side"))
      extras.ramp_times.push_back(section.number("ramp_time").value_or(0));
    extras.add_shapes = [this](Problem& on_grid) {
      if (options_.planned_force) {
        const double unit = unit_of(Quantity::force_density, on_grid.units.value());
        on_grid.force.field = [this, unit](const Vector& node) {
          return scaled(options_.planned_force(node), 1 / unit);
        };
      }
      try {
        add_images_to(on_grid);
      } catch (const InputError& error) {
        throw PlacedError(error.what());
      }
    };
    problem =
        with_line([&] { return from_si_with(problem, stated_, options_.needs_fluid, extras); });
    const Units& units = problem.units.value();
    for (const ParameterTable& table : tables_)
      read_times(root_.table(table.name), table.parameters, units);
    auto side = problem.sides.begin();
    for (const Section& section : root_.tables("side"))
      read_times(section, parameters_of(*side++), units);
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

  void read_bodies(const Grid& grid) {
    Problem& problem = input_.problem;
    // The phase that does not fill the domain comes first, so that the other can be put into it.
    const bool gas_first = problem.initial.fill == decltype(Initial::fill){Phase::liquid};
    for (const char* phase : {gas_first ? "gas" : "liquid", gas_first ? "liquid" : "gas"}) {
      for (const Section& section : root_.tables(phase)) {
        region_tables_.push_back(section);
        problem.initial.regions.push_back(read_region(section, grid));
      }
    }
    for (const Section& section : root_.tables("solid"))
      problem.solids.push_back(read_solid(section, grid));
    for (const Section& section : root_.tables("side"))
      problem.sides.push_back(read_side(section, grid));
  }

  void read_initial_file() {
    if (!values_.initial_file) return;
    Problem& problem = input_.problem;
    const Section section = root_.table("initial");
    if (section.has("fill") || section.has("velocity") || !problem.initial.regions.empty()) {
      section.fail("file",
                   "initial.file gives every node's state: remove initial.fill, initial.velocity, "
                   "[[liquid]] and [[gas]]");
    }
    if (problem.initial.reduced_temperature) {
      const char* const key = root_.is_si() ? "temperature" : "reduced_temperature";
      section.fail(key, fmt::format("initial.file gives every node's state: remove initial.{}, and "
                                    "give the file a dataset `temperature`",
                                    key));
    }
    const auto model = [&] {
      return with_line([&] { return Model::of(problem.fluid, problem.scheme); });
    };
    // A resumed run does not read the file, and so could not tell which phase is the default.
    for (std::size_t i = 0; i < problem.sides.size(); ++i) {
      const Side& side = problem.sides[i];
      if (side.type == SideType::pressure && !side.phase && !is_immiscible(problem.fluid) &&
          model()->has_two_phases())
        root_.tables("side")[i].fail_as_missing("phase", "\"gas\"");
    }
    if (!options_.checkpoint) {
      problem.initial.state = section.blaming(
          "file", [&] { return state_from_file(*values_.initial_file, problem, problem.units); });
      if (problem.heat || !file_has_temperature(*values_.initial_file)) return;
      input_.warnings.push_back(
          section.origin_of("file") +
          ": initial.file has temperatures, which are ignored, so its densities may be far from "
          "equilibrium: add [heat]");
      return;
    }
    // Any state serves until the checkpoint replaces it, but a fluid of one phase has no gas to
    // fill with.
    if (is_immiscible(problem.fluid)) {
      problem.initial.state = [](const Vector& /*position*/) { return NodeState{0, {}, 0, 0, 0}; };
      return;
    }
    if (model()->has_two_phases()) return;
    // With heat, the fill of such a fluid sets its conductivity.
    problem.initial.fill = earlier_.fill_density.value_or(1e-3 * model()->eos().packing_density());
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

  const ReadOptions& options_;
  const Ranks& ranks_;
  std::filesystem::path folder_;
  CaseValues values_;
  Case& input_;
  ParameterTables tables_;
  StatedUnits stated_;
  Entry document_;
  Section root_;
  CaseImages images_;
  EarlierRun earlier_;
  std::optional<Problem> with_images_;
  std::vector<Section> region_tables_;  // in the order of Initial::regions
};

Case read_on_ranks(const std::function<Entry()>& document, const std::filesystem::path& path,
                   const ReadOptions& options) {
  const Ranks ranks(options.communicator);
  return ranks.together([&] {
    return CaseReader(document(), path, options, ranks, earlier_run_in(options.checkpoint)).read();
  });
}

}  // namespace

Case read_case(const std::filesystem::path& path, const ReadOptions& options) {
  return read_on_ranks([&] { return read_document(path); }, path, options);
}

Case detail::read_given_case(const std::function<Entry()>& document, const ReadOptions& options) {
  return read_on_ranks(document, {}, options);
}

}  // namespace meniscus
