#include "throats.hpp"

#include <algorithm>
#include <cstring>
#include <meniscus/support/math.hpp>
#include <unordered_map>

namespace meniscus::apps {
namespace {

/// The densities of a rank's own nodes, and of those at the faces of all blocks.
class Densities {
 public:
  Densities(const Job& job, const NodeGrid& grid, const Fields& own) : grid_(grid), own_(own) {
    struct Entry {
      std::size_t index;
      double density;
    };
    std::string message;
    for (std::size_t i = 0; i < own.density.size(); ++i) {
      if (own.is_solid(i) || is_within(own.node(i), 1)) continue;
      const Entry entry{grid.index(own.node(i)), own.density[i]};
      message.append(reinterpret_cast<const char*>(&entry), sizeof entry);
    }
    for (const std::string& part : job.gather(message)) {
      Entry entry{};
      for (std::size_t place = 0; place < part.size(); place += sizeof entry) {
        std::memcpy(&entry, part.data() + place, sizeof entry);
        if (!is_within(grid.node(entry.index), 0)) of_others_[entry.index] = entry.density;
      }
    }
  }

  [[nodiscard]] double at(std::size_t index) const {
    const Coordinates node = grid_.node(index);
    return is_within(node, 0) ? own_.density[own_.index(node[0], node[1], node[2])]
                              : of_others_.at(index);
  }

 private:
  [[nodiscard]] bool is_within(const Coordinates& node, Index margin) const {
    for (int a = 0; a < grid_.dimension(); ++a) {
      const Index place = node[a] - own_.origin[a];
      if (place < margin || place >= own_.size[a] - margin) return false;
    }
    return true;
  }

  const NodeGrid& grid_;
  const Fields& own_;
  std::unordered_map<std::size_t, double> of_others_;
};

}  // namespace

double share_of_narrow_throats(const Job& job, const NodeGrid& grid, const NodeSet& pores,
                               const NodeSet& wide, const Fields& own, const Vector& force) {
  const Densities densities(job, grid, own);
  double narrow = 0, all = 0;
  for (std::size_t i = 0; i < own.density.size(); ++i) {
    if (own.is_solid(i)) continue;
    const Coordinates node = own.node(i);
    all += math::dot(own.velocity[i], force);
    if (wide[grid.index(node)]) continue;
    for (int a = 0; a < grid.dimension(); ++a) {
      double rise = 0, run = 0;
      for (const int sign : {-1, 1}) {
        const std::optional<std::size_t> next = grid.next_of(pores, node, a, sign);
        if (!next) continue;
        rise += sign * (densities.at(*next) - own.density[i]) / 3;
        ++run;
      }
      narrow += own.velocity[i][a] * (force[a] - rise / std::max(run, 1.0));
    }
  }
  const std::vector<double> sums = job.sum({narrow, all});
  return std::clamp(sums[0] / sums[1], 0.0, 1.0);
}

}  // namespace meniscus::apps
