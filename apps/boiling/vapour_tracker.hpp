#pragma once

#include <meniscus/meniscus.hpp>
#include <vector>

namespace meniscus::apps {

/// A body of vapour that has come off the floor.
struct Departure {
  Index step = 0;
  /// That of the circle with the same area. A bubble that a side cuts includes its mirror image.
  double diameter = 0;
  /// Whether it touches the top, through which some of it may have left.
  bool is_leaving = false;
};

/// Follows the vapour in a two-dimensional pool between two symmetry sides. A node counts as vapour
/// if it is lighter than the mean of the two phases. Every rank holds the whole picture.
class VapourTracker {
 public:
  explicit VapourTracker(const Simulation& simulation);

  /// Looks at the present state. All ranks must call it, and so often that a bubble moves by much
  /// less than its size in between.
  void observe();

  /// A bubble that merges with the floor's vapour again is taken off this list.
  [[nodiscard]] const std::vector<Departure>& departures() const { return departures_; }
  /// Returns the share of the floor that vapour touches.
  [[nodiscard]] double dry_share() const { return dry_share_; }
  /// Returns the number of vapour nodes that are connected to the floor.
  [[nodiscard]] double attached_area() const { return attached_area_; }
  /// Returns the share of the top that vapour touches.
  [[nodiscard]] double top_share() const { return top_share_; }

 private:
  using Body = std::vector<Index>;

  /// Returns the owner of a body that is off the floor, and records it if it has just left.
  Index follow_free(const Body& body);
  void forget_recaptured(const Body& body);

  const Simulation& simulation_;
  Index width_;
  Index height_;
  /// For each node: the step at which its bubble departed, or one of the negative marks.
  std::vector<Index> owners_;
  std::vector<Departure> departures_;
  double dry_share_ = 0;
  double attached_area_ = 0;
  double top_share_ = 0;
};

}  // namespace meniscus::apps
