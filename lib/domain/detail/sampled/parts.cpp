#include <meniscus/domain/detail/sampled/parts.hpp>

namespace meniscus::detail {

double PartDistance::operator()(const Vector& point) const {
  const double distance = whole(point);
  if (distance > 0) return distance + margin;
  Index number = 0;
  for (std::size_t a = 3; a-- > 0;) {
    const double node = std::floor(point[a] + 0.5);
    if (std::abs(point[a] - node) > 1e-9) return distance + margin;
    const Index size = whole.size[a];
    number = number * size + (static_cast<Index>(node) % size + size) % size;
  }
  return (*own_nodes)[number] ? distance : 0.5;
}

std::vector<Shape> parts_of_one_body(
    const std::vector<Shape>& masks, const Grid& grid,
    const std::function<SampledDistance(const NodeFlags&)>& surface_of) {
  if (masks.empty()) return {};
  if (masks.size() == 1) return {Shape{surface_of(nodes_in(masks[0], grid))}};
  NodeFlags is_in_any(grid.nodes());
  std::vector<std::vector<bool>> own_nodes(masks.size(), std::vector<bool>(grid.nodes()));
  for (std::size_t i = masks.size(); i-- > 0;) {
    const NodeFlags is_inside = nodes_in(masks[i], grid);
    for (std::size_t n = 0; n < is_inside.size(); ++n) {
      if (is_inside[n] == 0 || is_in_any[n] != 0) continue;
      own_nodes[i][n] = true;
      is_in_any[n] = 1;
    }
  }
  const SampledDistance whole = surface_of(is_in_any);
  std::vector<Shape> parts;
  parts.reserve(masks.size());
  for (std::vector<bool>& own : own_nodes) {
    parts.push_back({PartDistance{whole, std::make_shared<const std::vector<bool>>(std::move(own)),
                                  1e-13 * static_cast<double>(parts.size())}});
  }
  return parts;
}

}  // namespace meniscus::detail
