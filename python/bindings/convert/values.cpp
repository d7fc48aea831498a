#include "convert/values.hpp"

#include <fmt/format.h>

#include <meniscus/case/detail/parameter_reader.hpp>

namespace meniscus::python {
namespace {

using namespace detail;
using Kind = Entry::Kind;

bool is_sequence(nb::handle value) {
  return !nb::isinstance<nb::str>(value) && !nb::isinstance<nb::bytes>(value) &&
         PySequence_Check(value.ptr()) != 0;
}

/// NumPy's arrays and scalars become lists and plain numbers.
nb::object plain(nb::handle value) {
  return nb::hasattr(value, "tolist") ? value.attr("tolist")() : nb::borrow(value);
}

bool is_instance(nb::handle value, const char* module, const char* name) {
  return nb::isinstance(value, nb::module_::import_(module).attr(name));
}

nb::object object_of(const Scalar& scalar) {
  const auto convert = [](const auto& value) -> nb::object {
    if constexpr (std::is_same_v<decltype(value), const std::monostate&>) {
      return nb::none();
    } else {
      return nb::cast(value);
    }
  };
  return std::visit(convert, scalar);
}

}  // namespace

void refuse(nb::handle value, const std::string& name, const std::string& wanted) {
  throw InputError(fmt::format("{} is {:.80}: give {}", name, nb::repr(value).c_str(), wanted));
}

double number_from(nb::handle value, const std::string& name) {
  double number = 0;
  if (!nb::try_cast(value, number)) refuse(value, name, "a number");
  return number;
}

Vector vector_from(nb::handle value, const std::string& name, int dimension) {
  const nb::object list = plain(value);
  const int count =
      is_sequence(list) ? static_cast<int>(std::min<std::size_t>(nb::len(list), 4)) : 0;
  if (count < dimension || count > 3) refuse(value, name, "a number for each axis");
  Vector vector{};
  for (int a = 0; a < count; ++a) vector[a] = number_from(list[a], "an entry of " + name);
  return vector;
}

Coordinates counts_from(nb::handle value, const std::string& name) {
  const Vector numbers = vector_from(value, name);
  Coordinates counts{};
  for (std::size_t a = 0; a < 3; ++a) {
    if (numbers[a] != std::floor(numbers[a]) || std::abs(numbers[a]) > 1e15)
      refuse(value, name, "whole numbers");
    counts[a] = static_cast<Index>(numbers[a]);
  }
  return counts;
}

nb::tuple tuple_of(const Vector& vector, int dimension) {
  if (dimension == 2) return nb::make_tuple(vector[0], vector[1]);
  return nb::make_tuple(vector[0], vector[1], vector[2]);
}

Entry entry_from(nb::handle given, const std::string& key, const std::string& origin, int depth) {
  constexpr int deepest = 8;
  if (depth > deepest) throw InputError(origin + " is nested too deeply: give tables of values");
  const nb::object value = plain(given);
  if (nb::isinstance<nb::bool_>(value)) {
    const bool flag = nb::cast<bool>(value);
    return {Kind::boolean, key, origin, fmt::to_string(flag), flag ? 1.0 : 0.0};
  }
  if (nb::isinstance<nb::str>(value) || is_instance(value, "os", "PathLike"))
    return {Kind::text, key, origin, nb::cast<std::filesystem::path>(value).string()};
  if (is_instance(value, "collections.abc", "Mapping")) {
    Entry table{Kind::table, key, origin, "a table"};
    for (const nb::handle name : value) {
      if (value[name].is_none()) continue;
      const std::string place = fmt::format("{}[{}]", origin, nb::repr(name).c_str());
      table.members.push_back(entry_from(value[name], nb::str(name).c_str(), place, depth + 1));
    }
    require_distinct_keys(table);
    return table;
  }
  if (is_sequence(value)) {
    Entry list{Kind::list, key, origin, fmt::format("a list of {}", nb::len(value))};
    for (const nb::handle member : value) {
      const std::string place = fmt::format("{}[{}]", origin, list.members.size());
      list.members.push_back(entry_from(member, key, place, depth + 1));
    }
    return list;
  }
  double number = 0;
  if (!nb::try_cast(value, number)) refuse(value, origin, "a number, a word or a list");
  return {Kind::number, key, origin, fmt::to_string(number), number};
}

void require_class(nb::handle value, const char* class_name, const std::string& name) {
  if (!nb::isinstance(value, from_package(class_name)))
    refuse(value, name, std::string("a meniscus.") + class_name);
}

void read_attributes(nb::handle record, const std::vector<Parameter>& parameters, int dimension) {
  const std::string origin = nb::str(record.type().attr("__name__")).c_str();
  for (const Parameter& parameter : parameters) {
    const nb::object value = record.attr(parameter.key.c_str());
    if (value.is_none()) continue;
    const Entry entry = entry_from(value, parameter.key, origin);
    const Entry table{Kind::table, "", origin, "a table", 0, {entry}};
    // As in C++, a list may have a z entry in two dimensions.
    read_parameters(Section(table), {parameter}, entry.members.size() == 2 ? dimension : 3, {});
  }
}

nb::dict values_of(const std::vector<Parameter>& parameters, int dimension) {
  nb::dict values;
  for (const Parameter& parameter : parameters) {
    nb::list entries;
    for (const Scalar& scalar : parameter.values(dimension)) entries.append(object_of(scalar));
    values[parameter.key.c_str()] =
        parameter.is_list() ? nb::tuple(entries) : nb::object(entries[0]);
  }
  return values;
}

Held::Held(nb::handle object)
    : object_(object.inc_ref().ptr(), [](PyObject* held) {
        if (!nb::is_alive()) return;
        const nb::gil_scoped_acquire acquired;
        nb::handle(held).dec_ref();
      }) {}

void warn(const std::vector<std::string>& texts) {
  nb::module_::import_("meniscus.errors").attr("warn")(texts_of(texts));
}

nb::str text_of(const std::string& bytes) {
  return nb::str(nb::bytes(bytes.data(), bytes.size()).attr("decode")("utf-8", "replace"));
}

nb::list texts_of(const std::vector<std::string>& all) {
  nb::list texts;
  for (const std::string& bytes : all) texts.append(text_of(bytes));
  return texts;
}

Communicator communicator_from(nb::handle communicator) {
  if (communicator.is_none()) return {};
  const nb::object handle = nb::module_::import_("meniscus._ranks")
                                .attr("handle_of")(communicator, build_info().mpi_library);
  if (handle.is_none()) return {};
  // `Communicator` keeps the bits, whether MPI_Comm is a pointer or an integer.
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  return reinterpret_cast<void*>(nb::cast<std::uintptr_t>(handle));
}

}  // namespace meniscus::python
