#pragma once

#include <meniscus/case/result_folder.hpp>
#include <meniscus/io/field_file.hpp>
#include <meniscus/solver/simulation.hpp>
#include <meniscus/support/detail/stopwatch.hpp>
#include <optional>

namespace meniscus::detail {

/// Writes the field files of a run, and the two index files through which ParaView plays them.
class FieldOutputs {
 public:
  static constexpr const char* time_steps_file = "fields.vtkhdf";
  static constexpr const char* file_list_file = "fields.hdf.series";

  FieldOutputs(const Simulation& simulation, ResultFolder& folder, const FieldFileOptions& options)
      : simulation_(simulation), folder_(folder), options_(options) {}

  /// Writes the present step. All ranks must call it.
  void write();
  /// Brings the index files up to date. It needs no other rank.
  void update_index();

 private:
  const Simulation& simulation_;
  ResultFolder& folder_;
  FieldFileOptions options_;
  std::optional<Index> unlisted_step_;  // of the last field file, until the index has it
  double index_seconds_ = 0;
  Stopwatch since_index_;
};

}  // namespace meniscus::detail
