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
    const std::function<std::vector<float>(const NodeFlags&)>& surface_of) {
  if (masks.empty()) return {};
  NodeFlags is_in_any = nodes_in(masks.back(), grid);
  std::vector<std::vector<bool>> own_nodes(masks.size());
  if (masks.size() > 1) own_nodes.back().assign(is_in_any.begin(), is_in_any.end());
  for (std::size_t i = masks.size() - 1; i-- > 0;) {
    const NodeFlags is_inside = nodes_in(masks[i], grid);
    own_nodes[i].resize(grid.nodes());
    for (std::size_t n = 0; n < is_inside.size(); ++n) {
      if (is_inside[n] == 0 || is_in_any[n] != 0) continue;
      own_nodes[i][n] = true;
      is_in_any[n] = 1;
    }
  }
  const SampledDistance whole{std::make_shared<const std::vector<float>>(surface_of(is_in_any)),
                              grid.size(),
                              {wraps_along(grid, 0), wraps_along(grid, 1), wraps_along(grid, 2)}};
  if (whole.values->empty()) return masks;
  if (masks.size() == 1) return {Shape{whole}};
  std::vector<Shape> parts;
  parts.reserve(masks.size());
  for (std::vector<bool>& own : own_nodes) {
    parts.push_back({PartDistance{whole, std::make_shared<const std::vector<bool>>(std::move(own)),
                                  1e-13 * static_cast<double>(parts.size())}});
  }
  return parts;
}

}  // namespace meniscus::detail
