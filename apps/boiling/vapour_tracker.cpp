#include "boiling/vapour_tracker.hpp"

#include <algorithm>
#include <set>

namespace meniscus::apps {
namespace {

constexpr Index nobody = -2;
constexpr Index the_floor = -1;

}  // namespace

VapourTracker::VapourTracker(const Simulation& simulation)
    : simulation_(simulation),
      width_(simulation.problem().domain.size[0]),
      height_(simulation.problem().domain.size[1]),
      owners_(width_ * height_, nobody) {}

void VapourTracker::observe() {
  attached_area_ = 0;
  std::vector<Index> owners(owners_.size(), nobody);
  std::vector<double> nodes_in_row(height_);
  for (const Body& body : connected_regions(simulation_, Phase::gas)) {
    for (const Index node : body) ++nodes_in_row[node / width_];
    const bool is_attached = body.front() < width_;
    if (is_attached) {
      attached_area_ += static_cast<double>(body.size());
      forget_recaptured(body);
    }
    const Index owner = is_attached ? the_floor : follow_free(body);
    for (const Index node : body) owners[node] = owner;
  }
  owners_ = std::move(owners);
  dry_share_ = nodes_in_row.front() / static_cast<double>(width_);
  top_share_ = nodes_in_row.back() / static_cast<double>(width_);
}

Index VapourTracker::follow_free(const Body& body) {
  Index owner = nobody;
  bool was_attached = false;
  bool is_cut = false;
  for (const Index node : body) {
    owner = std::max(owner, owners_[node]);
    was_attached = was_attached || owners_[node] == the_floor;
    is_cut = is_cut || node % width_ == 0 || node % width_ == width_ - 1;
  }
  if (!was_attached) return owner;
  const double diameter = std::sqrt((is_cut ? 8 : 4) * static_cast<double>(body.size()) / math::pi);
  // A neck that breaks may leave a fragment, which is all interface and vanishes at once.
  if (diameter < 2 * simulation_.properties().two_phase.value().interface_width) return nobody;
  const bool is_leaving = *std::max_element(body.begin(), body.end()) / width_ == height_ - 1;
  departures_.push_back({simulation_.step(), diameter, is_leaving});
  return simulation_.step();
}

void VapourTracker::forget_recaptured(const Body& body) {
  std::set<Index> steps;
  for (const Index node : body) steps.insert(owners_[node]);
  const auto is_back = [&](const Departure& bubble) { return steps.count(bubble.step) != 0; };
  departures_.erase(std::remove_if(departures_.begin(), departures_.end(), is_back),
                    departures_.end());
}

}  // namespace meniscus::apps
