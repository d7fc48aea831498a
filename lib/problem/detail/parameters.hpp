#pragma once

#include <filesystem>
#include <functional>
#include <meniscus/problem/names.hpp>
#include <meniscus/support/errors.hpp>
#include <meniscus/units/conversion.hpp>
#include <variant>

// Each parameter is declared once, in the tables of parameters.cpp. The case reader and its
// messages, `--set`, the conversion from SI, the summary, the agreement between ranks, the identity
// of a checkpoint and the Python classes all loop over those tables, and the manual's tables of
// keys are written from them.

namespace meniscus::detail {

inline bool is_immiscible(const Fluid& fluid) { return fluid.model == FluidModel::immiscible; }

/// A value as it is reported. The first alternative means that it is not set.
using Scalar = std::variant<std::monostate, bool, Index, std::uint64_t, double, std::string>;

/// A parameter that takes one of several words, and perhaps a number instead.
struct ChoiceSlot {
  std::vector<std::string> words;
  /// Returns false if the word is not known.
  std::function<bool(std::string_view)> choose;
  std::function<Scalar()> value;
  /// This is empty if no number is accepted.
  std::function<void(double)> set_number;
  /// How a message names that number, such as "a density".
  std::string number_meaning;
};

template <class Choice, class Target>
ChoiceSlot choice_slot(Target& target, const Names<Choice>& names,
                       const std::function<Scalar()>& value) {
  const auto choose = [&target, names](std::string_view word) {
    const std::optional<Choice> chosen = choice_named(word, names);
    if (chosen) target = *chosen;
    return chosen.has_value();
  };
  return {all_names(names), choose, value};
}

template <class Choice>
ChoiceSlot choice_slot(Choice& target, const Names<Choice>& names) {
  return choice_slot(target, names, [&target, names] { return name_of(target, names); });
}

/// Points to the member that holds a parameter. Its type decides how the key is read and reported.
using Slot = std::variant<double*, std::optional<double>*, bool*, Index*, std::uint64_t*, Vector*,
                          Coordinates*, std::array<bool, 3>*, std::vector<Index>*,
                          std::optional<std::filesystem::path>*, ChoiceSlot>;

/// What must agree on a parameter.
enum class Scope {
  flow,   ///< all ranks, and a checkpoint with the run that resumes from it
  start,  ///< all ranks, and a case with the run that it resumes, though not `read_checkpoint`
  run,    ///< all ranks, but a resumed run may change it
  rank,   ///< nothing: each rank may have its own value
};

struct Parameter {
  Parameter(std::string its_key, Slot its_slot, std::string its_meaning = "",
            Scope its_scope = Scope::flow)
      : key(std::move(its_key)),
        slot(std::move(its_slot)),
        meaning(std::move(its_meaning)),
        scope(its_scope) {}

  // These modify an entry of a table in place.
  Parameter reported_if(bool condition) && {
    is_reported = condition;
    return std::move(*this);
  }
  Parameter instead_of(const std::string& other_key) && {
    alternative = other_key;
    return std::move(*this);
  }
  Parameter required(const std::string& example_value) && {
    example = example_value;
    return std::move(*this);
  }
  Parameter of(Quantity its_quantity, const std::string& key_in_si = "") && {
    quantity = its_quantity;
    si_key = key_in_si;
    return std::move(*this);
  }
  Parameter set_by(const std::string& keys_of_units) && {
    si_source = keys_of_units;
    return std::move(*this);
  }

  [[nodiscard]] bool is_foreign_to(const Fluid& fluid) const {
    return model && model != fluid.model.value_or(FluidModel::pseudopotential);
  }
  /// Whether the value is a list, which has one entry for each axis.
  [[nodiscard]] bool is_list() const;
  /// Returns the value, or the entries of a list.
  [[nodiscard]] std::vector<Scalar> values(int dimension) const;

  std::string key;
  Slot slot;
  /// What Python's help and the manual say of it.
  std::string meaning;
  Scope scope;
  Quantity quantity = Quantity::number;
  /// If this is given, it is the key that takes the value in SI. A count of steps may still be
  /// given by its own key.
  std::string si_key;
  /// A case in SI may not give the parameter, because it follows from these keys of [units].
  std::string si_source;
  /// A parameter that has no effect on the problem at hand is neither reported nor compared.
  bool is_reported = true;
  /// If this is given, the other model refuses the parameter.
  std::optional<FluidModel> model;
  /// A key of the same table that cannot be given together with this one.
  std::string alternative;
  /// If the key must be given, this is a value to show in the message.
  std::string example;
};

/// The parameters under one heading of a case file.
struct ParameterTable {
  std::string name;
  std::vector<Parameter> parameters;
};

using ParameterTables = std::vector<ParameterTable>;

/// An error in one parameter, by which a case file finds its line. An empty key blames the table.
struct ParameterError : InputError {
  ParameterError(std::string its_table, std::string its_key, const std::string& message)
      : InputError(message), table(std::move(its_table)), key(std::move(its_key)) {}
  std::string table, key;
};

// The tables point into their arguments, which must outlive them.

ParameterTable parameters_of(Fluid& fluid);
ParameterTable parameters_of(Scheme& scheme);
ParameterTable parameters_of(Force& force);
ParameterTable parameters_of(Domain& domain);
ParameterTable parameters_of(Initial& initial);
ParameterTable parameters_of(Heat& heat);
ParameterTable parameters_of(Execution& execution);
/// This is the result of a case's [units], and not the keys of that table.
ParameterTable parameters_of(Units& units);
/// These keys appear under [domain] and under each [[solid]] and [[side]].
std::vector<Parameter> parameters_of(Wall& wall);
/// These are the keys of a [[liquid]] or a [[gas]], apart from its shape.
std::vector<Parameter> parameters_of(Region& region);
/// These are the keys of a [[side]], apart from its shape and its name.
std::vector<Parameter> parameters_of(Side& side);
/// Returns the tables [domain], [fluid], [scheme], [initial], [force] and [run], and those of its
/// heat and its units if the problem has them.
ParameterTables parameters_of(Problem& problem, Execution& execution);
/// Leaves the parameters of the other model out of all reports.
ParameterTables reported_for(const Fluid& fluid, ParameterTables tables);

}  // namespace meniscus::detail
