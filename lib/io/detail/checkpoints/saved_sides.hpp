#pragma once

#include <meniscus/io/detail/description.hpp>
#include <meniscus/io/detail/hdf5.hpp>
#include <meniscus/models/detail/fluid_control.hpp>
#include <meniscus/solver/detail/solver.hpp>

// The part of a checkpoint that belongs to the open sides and the named solids. docs/files.md
// describes the format. All ranks must make the same calls.

namespace meniscus::detail {

class SavedSides {
 public:
  /// Collects the state from all ranks.
  explicit SavedSides(const Solver& solver);

  [[nodiscard]] bool has_dataset() const { return !rows_.empty(); }
  [[nodiscard]] double bytes() const { return 8.0 * static_cast<double>(rows_.size()); }
  [[nodiscard]] const Json& header_entries() const { return entries_; }
  void add_dataset(Hdf5File& file) const;
  /// One rank is enough to call this.
  void write(Hdf5File& file) const;

 private:
  Json entries_ = Json::object();
  std::vector<double> rows_;
};

/// The result is empty if the checksum is wrong.
std::optional<SideState> read_side_state(const Hdf5File& file, const Json& header);

/// Returns the loads of the checkpoint's last step, apart from those whose centre has since moved.
std::map<std::string, Load> read_loads(const Json& header, const Solver& solver);

}  // namespace meniscus::detail
