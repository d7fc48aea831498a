#pragma once

#include <meniscus/problem/detail/checked_problem.hpp>
#include <unordered_set>

namespace meniscus::detail {

/// Checks the sides of a problem in turn, each by itself and against those before it.
class SideChecks {
 public:
  explicit SideChecks(const CheckedProblem& checked) : checked_(checked) {}

  /// Throws InputError.
  void check_next(const Side& side);

 private:
  struct Face {
    std::optional<SideType> whole_type;  // of the side that has no shape
    std::unordered_set<Index> covered;   // the numbers of the nodes that shapes cover
  };

  const CheckedProblem& checked_;
  std::array<Face, face_count> faces_;
  std::unordered_set<std::string> open_names_;
};

/// Checks what needs no fluid: that a side lies on the grid, and has finite values.
void check_place(const Side& side, const Grid& grid);

/// Throws InputError unless a name is empty or can head a column of the history.
void check_name(const std::string& name);

/// Returns how a message refers to a side, such as "the velocity side at x-".
std::string side_text(const Side& side);

/// Returns the name of each side in the history: its own, or else its place. A symmetry has none.
std::vector<std::string> side_labels(const std::vector<Side>& sides);

}  // namespace meniscus::detail
