#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <meniscus/io/detail/field_layout.hpp>
#include <meniscus/io/detail/field_reader.hpp>
#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/problem/detail/parameters.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

Extents without_ones(Extents extents) {
  extents.erase(std::remove(extents.begin(), extents.end(), 1), extents.end());
  return extents;
}

bool has_field(const Hdf5File& file, const std::string& name) {
  return file.has(field_dataset(name)) || file.has("/" + name);
}

class FieldReader {
 public:
  FieldReader(const std::filesystem::path& path, const Problem& problem,
              const std::optional<Units>& units)
      : path_(path), file_(Hdf5File::open(path)), size_(Grid(problem.domain).size()) {
    if (file_.text("/", "format") == "meniscus-fields" &&
        file_.number("/", "format_version") > newest_fields_version) {
      throw InputError(fmt::format("{} has a newer format: use a later release", path.string()));
    }
    if (file_.text("/", "format") == "meniscus-series") {
      throw InputError(
          fmt::format("{} is the index of a run: name one of its field files", path.string()));
    }
    units_ = units_of_values(units);
    const auto take = [&](const char* name, double NodeState::*member) {
      if (has_field(file_, name)) scalars_.emplace_back(find(name, false), member);
    };
    if (is_immiscible(problem.fluid)) take("liquid_fraction", &NodeState::liquid_fraction);
    if (scalars_.empty()) scalars_.emplace_back(find("density", false), &NodeState::density);
    velocity_ = find("velocity", true);
    if (problem.heat) take("temperature", &NodeState::temperature);
    // The pressure of an equation of state is of no use to the immiscible model.
    if (is_immiscible(problem.fluid) && (file_.text("/", "format") != "meniscus-fields" ||
                                         file_.text("/", "model") == "immiscible"))
      take("pressure", &NodeState::pressure);
    require_same_grid();
    if (velocity_.components != 3 &&
        velocity_.components != static_cast<int>(problem.domain.size.size())) {
      throw InputError(fmt::format("the velocity in {} has {} components: give 3", path.string(),
                                   velocity_.components));
    }
  }

  NodeState at(const Vector& position) {
    const Coordinates row{0, std::lround(position[1]), std::lround(position[2])};
    if (row != row_) {
      for (auto& scalar : scalars_) read_row(scalar.first, row);
      read_row(velocity_, row);
      row_ = row;
    }
    const Index x = std::lround(position[0]);
    NodeState state;
    for (const auto& [dataset, member] : scalars_) state.*member = dataset.row[x];
    std::copy_n(&velocity_.row[x * velocity_.components], velocity_.components,
                state.velocity.begin());
    return state;
  }

 private:
  struct Dataset {
    std::string name;
    Axes axes;
    int components = 1;
    std::vector<double> row;
    double unit = 1;
  };

  [[nodiscard]] std::optional<Units> units_of_values(const std::optional<Units>& of_case) const {
    if (file_.text("/", "format") != "meniscus-fields") return of_case;
    if (file_.text("/", "units") != "SI") return std::nullopt;
    Units own;
    for (const Parameter& parameter : parameters_of(own).parameters) {
      double& value = *std::get<double*>(parameter.slot);
      value = file_.real("/", "unit_" + parameter.key).value_or(0);
      require_positive(value,
                       fmt::format("the attribute unit_{} of {}", parameter.key, path_.string()));
    }
    if (!of_case) return own;
    if (std::abs(own.spacing / of_case->spacing - 1) < 1e-9) return of_case;
    throw InputError(
        fmt::format("{} has the spacing {} m, but units.spacing is {} m: make them the same",
                    path_.string(), own.spacing, of_case->spacing));
  }

  [[nodiscard]] Dataset find(const std::string& name, bool is_vector) const {
    Dataset dataset{field_dataset(name)};
    dataset.unit = unit_of_field(name, units_);
    if (!file_.has(dataset.name)) dataset.name = "/" + name;
    if (!file_.has(dataset.name)) {
      throw InputError(fmt::format("{0} has no dataset /VTKHDF/PointData/{1} or /{1}: add it",
                                   path_.string(), name));
    }
    const Extents whole = file_.extents(dataset.name);
    Extents shape = whole;
    if (is_vector && !shape.empty()) {
      dataset.components = static_cast<int>(std::min<Index>(shape.back(), 1 << 30));
      shape.pop_back();
    }
    dataset.axes = axes_in_file(shape, size_);
    const Extents wanted = node_extents(size_, first_axes(3), 1);
    if (shape.empty() || shape != node_extents(size_, dataset.axes, 1) ||
        without_ones(shape) != without_ones(wanted)) {
      const bool transposed = without_ones({shape.rbegin(), shape.rend()}) == without_ones(wanted);
      throw InputError(fmt::format(
          "{} in {} has the shape ({}), but domain.size needs ({}{}): {}", name, path_.string(),
          fmt::join(whole, ", "),
          fmt::join(node_extents(size_, first_axes(size_[2] == 1 ? 2 : 3), 1), ", "),
          is_vector ? ", 3" : "",
          transposed ? "it is transposed, so make x the last axis" : "make them the same"));
    }
    return dataset;
  }

  /// Compares the grid that a field file records with the domain. The shapes of the arrays are not
  /// enough for this, because they may leave out axes that are one node long.
  void require_same_grid() const {
    if (!file_.has("/VTKHDF")) return;
    const std::vector<double> bounds = file_.numbers("/VTKHDF", "WholeExtent", 6);
    if (bounds.empty()) return;
    Coordinates found{};
    for (std::size_t a = 0; a < 3; ++a)
      found[a] = std::lround(bounds[2 * a + 1] - bounds[2 * a]) + 1;
    if (found == size_) return;
    throw InputError(fmt::format("{} has a grid of {}, but domain.size is {}: make them the same",
                                 path_.string(), sides_of(found), sides_of(size_)));
  }

  void read_row(Dataset& dataset, const Coordinates& row) const {
    const Block one_row(3, row, {size_[0], 1, 1}, 1);
    dataset.row =
        file_.read(dataset.name, slab_of(one_row, {0, size_[0]}, dataset.axes, dataset.components));
    for (double& value : dataset.row) value /= dataset.unit;
  }

  std::filesystem::path path_;
  Hdf5File file_;
  Coordinates size_;
  std::optional<Units> units_;
  Dataset velocity_;
  std::vector<std::pair<Dataset, double NodeState::*>> scalars_;
  Coordinates row_{-1, -1, -1};
};

}  // namespace

std::function<NodeState(const Vector&)> state_from_file(const std::filesystem::path& path,
                                                        const Problem& problem,
                                                        const std::optional<Units>& units) {
  return [reader = std::make_shared<FieldReader>(path, problem, units)](const Vector& x) {
    return reader->at(x);
  };
}

bool file_has_temperature(const std::filesystem::path& path) {
  return has_field(Hdf5File::open(path), "temperature");
}

}  // namespace meniscus::detail
