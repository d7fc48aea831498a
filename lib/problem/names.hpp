#pragma once

#include <meniscus/engine/execution.hpp>
#include <meniscus/problem/problem.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The words by which flags, case files and summaries name each choice. Nothing here throws.

namespace meniscus {

/// One value of an enumeration, with the word that is written for it.
template <class Choice>
struct Named {
  Choice choice;
  std::string name;
  /// Further words that are accepted when reading.
  std::vector<std::string> short_names;
};

template <class Choice>
using Names = std::vector<Named<Choice>>;

/// Returns the names of the models.
Names<FluidModel> model_names();
/// Returns the names of the built-in equations of state.
Names<Eos> eos_names();
/// Returns the names of the source terms.
Names<Source> source_names();
/// Returns the names of the precisions.
Names<Precision> precision_names();
/// Returns the names of the schedules.
Names<Schedule> schedule_names();
/// Returns the names of the kinds of storage.
Names<Storage> storage_names();
/// Returns the names of the phases.
Names<Phase> phase_names();
/// Returns the names of the sides of the domain, such as "x-".
Names<SidePlace> side_place_names();
/// Returns the names of the conditions on a side.
Names<SideType> side_type_names();
/// Returns the names of the profiles of an inlet.
Names<InletProfile> inlet_profile_names();

/// Returns whether two words are the same name. Case, hyphens, underscores and spaces are ignored.
/// @param one, other The two words.
bool is_same_name(std::string_view one, std::string_view other);

/// Returns the word for a choice, or "custom" if the list has none.
/// @param choice The value to name.
/// @param names The list of its enumeration, such as `eos_names()`.
template <class Choice>
std::string name_of(Choice choice, const Names<Choice>& names) {
  for (const Named<Choice>& named : names) {
    if (named.choice == choice) return named.name;
  }
  return "custom";
}

/// Returns the choice that a word names, or nothing if it names none.
/// @param word What the user wrote.
/// @param names The list to look it up in.
template <class Choice>
std::optional<Choice> choice_named(std::string_view word, const Names<Choice>& names) {
  for (const Named<Choice>& named : names) {
    if (is_same_name(word, named.name)) return named.choice;
    for (const std::string& name : named.short_names) {
      if (is_same_name(word, name)) return named.choice;
    }
  }
  return std::nullopt;
}

/// Returns the main word of each choice, for a message or a help text.
/// @param names The list to take them from.
template <class Choice>
std::vector<std::string> all_names(const Names<Choice>& names) {
  std::vector<std::string> all;
  all.reserve(names.size());
  for (const Named<Choice>& named : names) all.push_back(named.name);
  return all;
}

}  // namespace meniscus
