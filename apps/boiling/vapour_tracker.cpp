#include "boiling/vapour_tracker.hpp"

#include <algorithm>
#include <set>

#include "common/measurements.hpp"

namespace meniscus::apps {
namespace {

constexpr Index nobody = -2;
constexpr Index the_floor = -1;

}  // namespace

VapourTracker::VapourTracker(const Job& job, const Simulation& simulation)
    : job_(job),
      simulation_(simulation),
      width_(simulation.problem().domain.size[0]),
      height_(simulation.problem().domain.size[1]),
      owners_(width_ * height_, nobody) {}

void VapourTracker::observe() {
  std::vector<bool> vapour = gather_vapour();
  const auto share_of_row = [&](Index y) {
    const auto row = vapour.begin() + y * width_;
    return static_cast<double>(std::count(row, row + width_, true)) / static_cast<double>(width_);
  };
  dry_share_ = share_of_row(0);
  top_share_ = share_of_row(height_ - 1);
  attached_area_ = 0;
  std::vector<Index> owners(owners_.size(), nobody);
  for (Index first = 0; first < width_ * height_; ++first) {
    if (!vapour[first]) continue;
    const Body body = take_body(vapour, first);
    const bool is_attached = first < width_;
    if (is_attached) {
      attached_area_ += static_cast<double>(body.size());
      forget_recaptured(body);
    }
    const Index owner = is_attached ? the_floor : follow_free(body);
    for (const Index node : body) owners[node] = owner;
  }
  owners_ = std::move(owners);
}

std::vector<bool> VapourTracker::gather_vapour() const {
  const Fields own = simulation_.fields();
  std::vector<double> density(owners_.size());
  for (Index y = own.origin[1]; y < own.origin[1] + own.size[1]; ++y) {
    std::copy_n(&own.density[own.index(own.origin[0], y)], own.size[0],
                &density[own.origin[0] + width_ * y]);
  }
  density = job_.sum(std::move(density));
  const double middle = middle_density(simulation_.properties().two_phase.value().lattice);
  std::vector<bool> vapour(density.size());
  for (std::size_t i = 0; i < density.size(); ++i) vapour[i] = density[i] < middle;
  return vapour;
}

VapourTracker::Body VapourTracker::take_body(std::vector<bool>& vapour, Index first) const {
  Body body;
  const auto take = [&](Index node) {
    if (vapour[node]) body.push_back(node);
    vapour[node] = false;
  };
  take(first);
  for (std::size_t visited = 0; visited < body.size();) {
    const Index node = body[visited++];
    if (node % width_ > 0) take(node - 1);
    if (node % width_ < width_ - 1) take(node + 1);
    if (node / width_ > 0) take(node - width_);
    if (node / width_ < height_ - 1) take(node + width_);
  }
  return body;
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
