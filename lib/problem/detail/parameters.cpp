#include <algorithm>
#include <meniscus/domain/detail/side_map.hpp>
#include <meniscus/problem/detail/parameters.hpp>
#include <meniscus/support/detail/checks.hpp>

namespace meniscus::detail {
namespace {

ChoiceSlot epsilon_slot(std::optional<double>& epsilon) {
  const Names<std::optional<double>> fitted{{std::nullopt, "maxwell"}};
  ChoiceSlot slot =
      choice_slot(epsilon, fitted, [&] { return epsilon ? Scalar(*epsilon) : Scalar(); });
  slot.set_number = [&](double number) { epsilon = number; };
  slot.number_meaning = "a number";
  return slot;
}

ChoiceSlot k1_slot(Scheme& scheme) {
  const Names<bool> kelvin{{true, "kelvin"}};
  ChoiceSlot slot = choice_slot(scheme.kelvin_k1, kelvin, [&] {
    if (scheme.kelvin_k1) return Scalar(std::string("kelvin"));
    return scheme.k1 ? Scalar(*scheme.k1) : Scalar();
  });
  slot.set_number = [&](double number) { scheme.k1 = number; };
  slot.number_meaning = "a number";
  return slot;
}

ChoiceSlot fill_slot(std::variant<Phase, double>& fill) {
  const Names<Phase> phases = phase_names();
  ChoiceSlot slot = choice_slot(fill, phases, [&fill, phases] {
    const Phase* phase = std::get_if<Phase>(&fill);
    return phase != nullptr ? Scalar(name_of(*phase, phases)) : Scalar(std::get<double>(fill));
  });
  slot.set_number = [&](double density) { fill = density; };
  slot.number_meaning = "a density";
  return slot;
}

ChoiceSlot place_slot(SidePlace& place) {
  ChoiceSlot slot = choice_slot(place, side_place_names());
  // Names are compared without their hyphens, but "x" alone must not pass for "x-".
  slot.choose = [choose = slot.choose](std::string_view word) {
    return (folded(word).size() > 1 || word.find('-') != std::string_view::npos) && choose(word);
  };
  return slot;
}

template <class Choice>
ChoiceSlot optional_choice_slot(std::optional<Choice>& choice, const Names<Choice>& names) {
  return choice_slot(choice, names, [&choice, names] {
    return choice ? Scalar(name_of(*choice, names)) : Scalar();
  });
}

std::vector<Parameter> only_for(FluidModel model, std::vector<Parameter> parameters) {
  for (Parameter& parameter : parameters) parameter.model = model;
  return parameters;
}

std::vector<Parameter> joined(const std::vector<std::vector<Parameter>>& groups) {
  std::vector<Parameter> all;
  for (const std::vector<Parameter>& group : groups)
    all.insert(all.end(), group.begin(), group.end());
  return all;
}

Parameter temperature_parameter(std::optional<double>& temperature, const std::string& meaning,
                                Scope scope) {
  return Parameter("reduced_temperature", &temperature, meaning, scope)
      .of(Quantity::temperature, "temperature")
      .reported_if(temperature.has_value());
}

struct ValueReader {
  template <class T>
  std::vector<Scalar> operator()(T* value) const {
    return {Scalar(std::in_place_type<T>, *value)};
  }
  template <class T>
  std::vector<Scalar> operator()(std::array<T, 3>* list) const {
    return {list->begin(), list->begin() + dimension};
  }
  std::vector<Scalar> operator()(std::vector<Index>* list) const {
    return {list->begin(), list->end()};
  }
  std::vector<Scalar> operator()(std::optional<double>* value) const {
    return {*value ? Scalar(**value) : Scalar()};
  }
  std::vector<Scalar> operator()(std::optional<std::filesystem::path>* path) const {
    return {*path ? Scalar((*path)->string()) : Scalar()};
  }
  std::vector<Scalar> operator()(const ChoiceSlot& choice) const { return {choice.value()}; }

  int dimension;
};

}  // namespace

ParameterTable parameters_of(Domain& domain) {
  ParameterTable table{
      "domain",
      {Parameter("size", &domain.size,
                 "The nodes along x and y, or along x, y and z for three dimensions.")
           .required("[256, 128]"),
       {"periodic", &domain.periodic, "Whether each axis is periodic. One flag can stand for all."},
       {"shift", &domain.shift,
        "With [0, s], what leaves at the top re-enters s nodes further along x. A third entry does "
        "the same for z."}}};
  const auto* const end = domain.periodic.begin() + std::min<std::size_t>(domain.size.size(), 3);
  const bool has_walls = std::find(domain.periodic.cbegin(), end, false) != end;
  for (Parameter& parameter : parameters_of(domain.wall)) {
    parameter.is_reported = parameter.is_reported && has_walls;
    table.parameters.push_back(parameter);
  }
  return table;
}

ParameterTable parameters_of(Fluid& fluid) {
  const bool has_alpha = fluid.eos == Eos::peng_robinson || fluid.eos == Eos::redlich_kwong_soave;
  const std::string densities = "liquid_density and gas_density";
  // The pseudopotential model's width and tension act through `scale` and `k1`, which a checkpoint
  // compares instead.
  const Scope scope = is_immiscible(fluid) ? Scope::flow : Scope::run;
  return {
      "fluid",
      joined(
          {{Parameter("model", optional_choice_slot(fluid.model, model_names()),
                      "The model. By default it is immiscible in SI, unless the case asks for "
                      "phase change.")},
           only_for(
               FluidModel::pseudopotential,
               {{"eos", choice_slot(fluid.eos, eos_names()), "The equation of state."},
                Parameter("reduced_temperature", &fluid.reduced_temperature,
                          "The temperature over the critical one. Two phases coexist below 1.")
                    .set_by(densities),
                Parameter("temperature", &fluid.temperature, "The temperature in lattice units.")
                    .instead_of("reduced_temperature")
                    .set_by("saturation_temperature")}),
           {Parameter("tau", &fluid.tau,
                      "The relaxation time, above 0.5. The kinematic viscosity is (tau - 0.5)/3.")
                .set_by("liquid_viscosity"),
            Parameter("gas_tau", &fluid.gas_tau,
                      "The relaxation time of the gas, if that is not tau.")
                .set_by("gas_viscosity")},
           only_for(
               FluidModel::pseudopotential,
               {Parameter("a", &fluid.a, "The attraction of the equation of state.")
                    .set_by(densities),
                Parameter("b", &fluid.b, "The covolume of the equation of state.")
                    .set_by(densities),
                Parameter("gas_constant", &fluid.gas_constant, "The gas constant R.")
                    .set_by(densities),
                Parameter("acentric_factor", &fluid.acentric_factor,
                          "That of Peng-Robinson and Soave. The default is water's.")
                    .reported_if(has_alpha),
                Parameter("scale", &fluid.scale, "The factor on the pressure.").set_by(densities)}),
           {Parameter(
                "interface_width", &fluid.interface_width,
                "The width of an interface in nodes, which sets the pseudopotential model's scale.",
                scope)
                .instead_of("scale")
                .reported_if(fluid.interface_width.has_value()),
            Parameter("surface_tension", &fluid.surface_tension,
                      "The surface tension, which sets the pseudopotential model's k1.", scope)
                .set_by("surface_tension")
                .reported_if(fluid.surface_tension.has_value())},
           only_for(FluidModel::immiscible,
                    {Parameter("liquid_density", &fluid.liquid_density,
                               "The density of the first immiscible fluid. By default it is the "
                               "other's, or 1.")
                         .set_by("liquid_density"),
                     Parameter("gas_density", &fluid.gas_density,
                               "The density of the second, which may be the denser.")
                         .set_by("gas_density")})})};
}

ParameterTable parameters_of(Scheme& scheme) {
  return {
      "scheme",
      joined(
          {only_for(
               FluidModel::pseudopotential,
               {{"source", choice_slot(scheme.source, source_names()),
                 "The source term of the collision."},
                Parameter("epsilon", epsilon_slot(scheme.epsilon),
                          "A number that tunes the densities. The default, \"maxwell\", fits it to "
                          "Maxwell's.")
                    .set_by("liquid_density and gas_density"),
                Parameter(
                    "k1", k1_slot(scheme),
                    "A number, or \"kelvin\". The surface tension is proportional to 1 - 6 k1.")
                    .set_by("surface_tension"),
                {"bulk_rate", &scheme.rates.bulk, "The relaxation rate of the energy moment."}}),
           {{"third_order_rate", &scheme.rates.third_order, "The rate of the third moments."}},
           only_for(FluidModel::pseudopotential, {{"fourth_order_rate", &scheme.rates.fourth_order,
                                                   "The rate of the fourth moments."}}),
           only_for(FluidModel::immiscible, {{"mobility", &scheme.mobility,
                                              "The diffusivity, in lattice units, with which an "
                                              "immiscible interface keeps its profile."},
                                             {"smagorinsky", &scheme.smagorinsky,
                                              "The constant of the immiscible model's subgrid "
                                              "viscosity. 0 turns that off."}})})};
}

ParameterTable parameters_of(Initial& initial) {
  return {
      "initial",
      {Parameter("fill", fill_slot(initial.fill),
                 "The phase outside the regions, unless it is a number for the density.",
                 Scope::start)
           .of(Quantity::density)
           .reported_if(!initial.state),
       Parameter("velocity", &initial.velocity, "The velocity of the fill.", Scope::start)
           .of(Quantity::velocity),
       {"noise", &initial.noise, "The relative amplitude of noise in the density.", Scope::start},
       {"seed", &initial.seed, "The seed of the noise, which depends on nothing else but the node.",
        Scope::start},
       temperature_parameter(initial.reduced_temperature, "With heat, the temperature of the fill.",
                             Scope::start)}};
}

ParameterTable parameters_of(Force& force) {
  return {"force",
          {Parameter("body", &force.body, "A uniform force per unit volume.")
               .of(Quantity::force_density),
           Parameter("gravity", &force.gravity, "The gravitational acceleration.")
               .of(Quantity::acceleration),
           Parameter("reference_density", &force.reference_density,
                     "The density on which gravity exerts no force.")
               .of(Quantity::density)}};
}

ParameterTable parameters_of(Heat& heat) {
  return {"heat",
          {Parameter("specific_heat", &heat.specific_heat, "c_v of the dilute gas.")
               .set_by("liquid_specific_heat"),
           Parameter("liquid_diffusivity", &heat.liquid_diffusivity,
                     "The liquid's conductivity over its density and c_v.")
               .set_by("liquid_conductivity"),
           Parameter("gas_diffusivity", &heat.gas_diffusivity,
                     "The gas's conductivity over its density and c_v.")
               .set_by("gas_conductivity"),
           Parameter("frozen_steps", &heat.frozen_steps,
                     "The steps for which every node keeps its temperature.", Scope::start)
               .of(Quantity::time, "frozen_time")}};
}

ParameterTable parameters_of(Execution& execution) {
  return {"run",
          {{"precision", choice_slot(execution.precision, precision_names()),
            "The floating-point precision."},
           {"schedule", choice_slot(execution.schedule, schedule_names()),
            "The order of the work: fused suits a CPU, and a GPU always takes node.", Scope::rank},
           {"storage", choice_slot(execution.storage, storage_names()),
            "Whether all nodes are stored, or only the fluid's.", Scope::rank}}};
}

ParameterTable parameters_of(Units& units) {
  return {"units",
          {{"spacing", &units.spacing, "The distance between two nodes, in m.", Scope::run},
           {"time_step", &units.time_step, "The duration of a step, in s.", Scope::run},
           {"density", &units.density, "The lattice's unit of density, in kg/m^3.", Scope::run},
           {"critical_temperature", &units.critical_temperature,
            "With heat, the temperature whose reduced value is 1, in K.", Scope::run},
           {"specific_energy", &units.specific_energy,
            "With heat, the lattice's unit of energy per mass, in J/kg.", Scope::run}}};
}

std::vector<Parameter> parameters_of(Wall& wall) {
  return {
      Parameter("contact_angle", &wall.contact_angle,
                "The wall's angle through the liquid, from 10 to 170 degrees. The default is 90.")
          .reported_if(!wall.density),
      Parameter("wall_density", &wall.density, "The wall's constant virtual density.")
          .of(Quantity::density)
          .instead_of("contact_angle")
          .reported_if(wall.density.has_value()),
      temperature_parameter(wall.reduced_temperature, "With heat, the temperature of the boundary.",
                            Scope::run),
      Parameter("heat_flux", &wall.heat_flux,
                "With heat, what the wall gives the fluid per area and time.", Scope::run)
          .of(Quantity::heat_flux)
          .instead_of("reduced_temperature")
          .reported_if(wall.heat_flux.has_value())};
}

std::vector<Parameter> parameters_of(Region& region) {
  return {Parameter("velocity", &region.velocity, "Its initial velocity.", Scope::start)
              .of(Quantity::velocity),
          temperature_parameter(region.reduced_temperature, "With heat, its temperature.",
                                Scope::start)};
}

std::vector<Parameter> parameters_of(Side& side) {
  const bool is_wall = side.type == SideType::wall;
  const bool is_velocity = side.type == SideType::velocity;
  const bool is_pressure = side.type == SideType::pressure;
  std::vector<Parameter> parameters{
      Parameter("at", place_slot(side.at), "The side of the domain.").required("\"x-\""),
      Parameter("type", choice_slot(side.type, side_type_names()), "The boundary condition.")
          .required("\"velocity\""),
      Parameter("velocity", &side.velocity, "The velocity of an inlet, or of a sliding wall.")
          .of(Quantity::velocity)
          .reported_if(is_wall || is_velocity),
      Parameter("profile", choice_slot(side.profile, inlet_profile_names()),
                "With a parabolic profile, the velocity is its peak.")
          .reported_if(is_velocity),
      Parameter("phase", optional_choice_slot(side.phase, phase_names()),
                "What enters. By default it is the fill.")
          .reported_if(is_open(side.type)),
      Parameter("pressure", &side.pressure, "The pressure, as in field files.")
          .of(Quantity::pressure)
          .reported_if(is_pressure),
      Parameter("gauge_pressure", &side.gauge_pressure,
                "The pressure above saturation, or above that of an outflow side.")
          .of(Quantity::pressure)
          .instead_of("pressure")
          .reported_if(is_pressure),
      Parameter("ramp_steps", &side.ramp_steps,
                "The steps in which the velocity or the pressure reaches its value.")
          .of(Quantity::time, "ramp_time")
          .reported_if(is_velocity || is_pressure),
      Parameter("response_steps", &side.response_steps,
                "The steps in which a pressure or outflow side corrects its pressure.")
          .of(Quantity::time, "response_time")
          .reported_if(is_open(side.type) && !is_velocity)};
  for (Parameter& parameter : parameters_of(side.wall)) {
    const bool is_of_any_side = parameter.key == "reduced_temperature";
    parameter.is_reported = parameter.is_reported && (is_wall || is_of_any_side);
    parameters.push_back(parameter);
  }
  return parameters;
}

ParameterTables parameters_of(Problem& problem, Execution& execution) {
  ParameterTables tables{parameters_of(problem.domain), parameters_of(problem.fluid),
                         parameters_of(problem.scheme), parameters_of(problem.initial),
                         parameters_of(problem.force),  parameters_of(execution)};
  if (problem.heat) tables.push_back(parameters_of(*problem.heat));
  if (problem.units) tables.push_back(parameters_of(*problem.units));
  return reported_for(problem.fluid, tables);
}

ParameterTables reported_for(const Fluid& fluid, ParameterTables tables) {
  for (ParameterTable& table : tables) {
    for (Parameter& parameter : table.parameters)
      parameter.is_reported = parameter.is_reported && !parameter.is_foreign_to(fluid);
  }
  return tables;
}

bool Parameter::is_list() const {
  return std::holds_alternative<Vector*>(slot) || std::holds_alternative<Coordinates*>(slot) ||
         std::holds_alternative<std::array<bool, 3>*>(slot) ||
         std::holds_alternative<std::vector<Index>*>(slot);
}

std::vector<Scalar> Parameter::values(int dimension) const {
  return std::visit(ValueReader{dimension}, slot);
}

}  // namespace meniscus::detail
