#pragma once

#include <algorithm>
#include <meniscus/io/mask.hpp>
#include <meniscus/model/execution.hpp>
#include <meniscus/model/problem.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The words by which flags, case files and summaries name each choice.

namespace meniscus::detail {

template <class Choice>
struct Named {
  Choice choice;
  std::string name;
  std::vector<std::string> short_names;
};

template <class Choice>
using Names = std::vector<Named<Choice>>;

Names<Eos> eos_names();
Names<Source> source_names();
Names<Precision> precision_names();
Names<Schedule> schedule_names();
Names<SampleType> sample_type_names();

/// In lower case, without hyphens, underscores and spaces: the form in which names are compared.
std::string folded(std::string_view name);

template <class Choice>
std::string name_of(Choice choice, const Names<Choice>& names) {
  return std::find_if(names.begin(), names.end(),
                      [&](const Named<Choice>& named) { return named.choice == choice; })
      ->name;
}

template <class Choice>
std::optional<Choice> choice_named(std::string_view name, const Names<Choice>& names) {
  const auto matches = [key = folded(name)](const std::string& known) {
    return folded(known) == key;
  };
  for (const Named<Choice>& named : names) {
    if (matches(named.name) ||
        std::any_of(named.short_names.begin(), named.short_names.end(), matches)) {
      return named.choice;
    }
  }
  return std::nullopt;
}

template <class Choice>
std::vector<std::string> all_names(const Names<Choice>& names) {
  std::vector<std::string> all;
  all.reserve(names.size());
  for (const Named<Choice>& named : names) all.push_back(named.name);
  return all;
}

}  // namespace meniscus::detail
