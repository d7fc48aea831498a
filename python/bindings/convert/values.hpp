#pragma once

#include <meniscus/case/detail/text/document.hpp>
#include <meniscus/problem/detail/parameters.hpp>

#include "convert/given.hpp"

// Converts single values and tables of parameters. Everything here needs the GIL, and throws an
// InputError that refers to a bad value as `name`.

namespace meniscus::python {

[[noreturn]] void refuse(nb::handle value, const std::string& name, const std::string& wanted);

double number_from(nb::handle value, const std::string& name);
/// Takes two or three numbers, but at least `dimension`.
Vector vector_from(nb::handle value, const std::string& name, int dimension = 2);
Coordinates counts_from(nb::handle value, const std::string& name);
nb::tuple tuple_of(const Vector& vector, int dimension = 3);

template <class Choice>
Choice choice_from(const std::string& word, const Names<Choice>& names, const std::string& name) {
  if (const std::optional<Choice> choice = choice_named(word, names)) return *choice;
  std::string wanted;
  for (const std::string& one : all_names(names)) wanted += (wanted.empty() ? "" : " or ") + one;
  refuse(nb::cast(word), name, wanted);
}

/// Converts dictionaries, sequences, numbers and text to what the case reader takes.
detail::Entry entry_from(nb::handle given, const std::string& key, const std::string& origin,
                         int depth = 0);

/// Requires an instance of one of the package's classes.
void require_class(nb::handle value, const char* class_name, const std::string& name);

/// Sets parameters from the attributes of their names, with the checks of the case reader.
void read_attributes(nb::handle record, const std::vector<detail::Parameter>& parameters,
                     int dimension);

/// Returns the values of parameters, by their names.
nb::dict values_of(const std::vector<detail::Parameter>& parameters, int dimension);

/// Keeps a Python object alive. Unlike nb::object, it may be copied and destroyed without the GIL.
class Held {
 public:
  explicit Held(nb::handle object);
  [[nodiscard]] nb::handle get() const { return object_.get(); }

 private:
  std::shared_ptr<PyObject> object_;
};

/// Passes each text to Python's `warnings`.
void warn(const std::vector<std::string>& texts);

/// Text from a file or a file's name may not be UTF-8.
nb::str text_of(const std::string& bytes);
nb::list texts_of(const std::vector<std::string>& all);

Communicator communicator_from(nb::handle communicator);

}  // namespace meniscus::python
