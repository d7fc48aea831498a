#pragma once

#include <meniscus/case/detail/folder/open_folder.hpp>
#include <meniscus/io/field_file.hpp>
#include <meniscus/solver/simulation.hpp>
#include <meniscus/support/detail/stopwatch.hpp>
#include <optional>

namespace meniscus::detail {

/// Writes the field files of a run, and the two index files through which ParaView plays them.
class FieldOutputs {
 public:
  FieldOutputs(const Simulation& simulation, ResultFolder& folder, const OutputPlan& plan)
      : simulation_(simulation), folder_(folder), plan_(plan) {}

  /// Writes the present step. All ranks must call it.
  void write();
  /// Notes that the files from this step on have been written anew or removed.
  void note_change(Index step);
  /// Brings the index files up to date. It needs no other rank.
  void update_index();

 private:
  [[nodiscard]] FieldFileOptions options() const {
    return {plan_.compress_fields, plan_.single_precision_fields};
  }

  const Simulation& simulation_;
  ResultFolder& folder_;
  OutputPlan plan_;
  std::optional<Index> first_change_;  // since the index was written
  double index_seconds_ = 0;
  Stopwatch since_index_;
};

}  // namespace meniscus::detail
