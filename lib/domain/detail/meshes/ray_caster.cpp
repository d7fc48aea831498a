#include <meniscus/domain/detail/meshes/ray_caster.hpp>
#include <numeric>

namespace meniscus::detail {
namespace {

constexpr int projected_bits = 60;
constexpr auto projected_range = static_cast<double>(std::int64_t{1} << projected_bits);

}  // namespace

RayCaster::Projected RayCaster::projected(const Vector& point) const {
  const auto steps = [&](std::size_t a) {
    const Bounds& bounds = mesh_.bounds;
    const double share = (point[a] - bounds.min[a]) / (bounds.max[a] - bounds.min[a]);
    return static_cast<std::int64_t>(share > 0 ? std::min(share, 1.0) * projected_range : 0);
  };
  return {steps(1), steps(2)};
}

std::size_t RayCaster::cell_of(const Projected& point) const {
  const auto along = [&](std::size_t a) {
    constexpr std::int64_t last = (std::int64_t{1} << projected_bits) - 1;
    return std::clamp<std::int64_t>(point[a], 0, last) >> (projected_bits - cell_bits_[a]);
  };
  return along(0) + (along(1) << cell_bits_[0]);
}

template <class Visit>
void RayCaster::for_each_span(const Triangle& triangle, const Visit& visit) const {
  const auto [a, b, c] = triangle.vertices;
  const auto [bottom, top] = std::minmax({vertices_[a][1], vertices_[b][1], vertices_[c][1]});
  const std::int64_t height = std::int64_t{1} << (projected_bits - cell_bits_[1]);
  for (std::int64_t low = bottom / height * height; low < top; low += height) {
    double left = HUGE_VAL;
    double right = 0;
    for (std::size_t k = 0; k < 3; ++k) {
      const Projected& from = vertices_[triangle.vertices[k]];
      const Projected& to = vertices_[triangle.vertices[(k + 1) % 3]];
      const auto [lowest, highest] = std::minmax(from[1], to[1]);
      if (lowest == highest || highest < low || lowest > low + height) continue;
      for (const std::int64_t z : {std::max(lowest, low), std::min(highest, low + height)}) {
        const double share =
            static_cast<double>(z - from[1]) / static_cast<double>(to[1] - from[1]);
        const double y =
            static_cast<double>(from[0]) + share * static_cast<double>(to[0] - from[0]);
        left = std::min(left, y);
        right = std::max(right, y);
      }
    }
    constexpr double round_off = 1e-14 * projected_range;
    if (left > right) continue;
    visit(cell_of({static_cast<std::int64_t>(left - round_off), low}),
          cell_of({static_cast<std::int64_t>(right + round_off), low}));
  }
}

bool RayCaster::has_more_entries_than(std::size_t most) const {
  std::size_t entries = 0;
  return std::any_of(mesh_.triangles.begin(), mesh_.triangles.end(), [&](const Triangle& triangle) {
    for_each_span(triangle,
                  [&](std::size_t first, std::size_t last) { entries += last - first + 1; });
    return entries > most;
  });
}

RayCaster::RayCaster(const TriangleMesh& mesh) : mesh_(mesh) {
  vertices_.reserve(mesh.vertices.size());
  for (const Vector& vertex : mesh.vertices) vertices_.push_back(projected(vertex));
  // There is about one square cell for each triangle, but fewer if long triangles would fill them.
  const std::size_t triangles = mesh.triangles.size();
  const Vector sides = mesh.bounds.sides();
  const auto cells = [&] { return std::size_t{1} << (cell_bits_[0] + cell_bits_[1]); };
  while (cells() < std::max<std::size_t>(triangles, 4096))
    ++cell_bits_[std::ldexp(sides[1], -cell_bits_[0]) > std::ldexp(sides[2], -cell_bits_[1]) ? 0
                                                                                             : 1];
  while (has_more_entries_than(12 * triangles + 4'000'000))
    --cell_bits_[cell_bits_[0] > cell_bits_[1] ? 0 : 1];

  cell_starts_.resize(cells() + 1);
  for (const Triangle& triangle : mesh.triangles) {
    for_each_span(triangle, [&](std::size_t first, std::size_t last) {
      for (std::size_t cell = first; cell <= last; ++cell) ++cell_starts_[cell];
    });
  }
  std::partial_sum(cell_starts_.begin(), cell_starts_.end(), cell_starts_.begin());
  entries_.resize(cell_starts_.back());
  for (auto t = static_cast<std::uint32_t>(triangles); t-- > 0;) {
    for_each_span(mesh.triangles[t], [&](std::size_t first, std::size_t last) {
      for (std::size_t cell = first; cell <= last; ++cell) entries_[--cell_starts_[cell]] = t;
    });
  }
}

template <class Visit>
void RayCaster::for_each_crossing(const Vector& point, const Visit& visit) const {
  for (const std::size_t a : {1, 2}) {
    if (!(point[a] >= mesh_.bounds.min[a] && point[a] < mesh_.bounds.max[a])) return;
  }
  const bool is_whole_line = point[0] == -HUGE_VAL;
  const Projected ray = projected(point);
  const std::size_t cell = cell_of(ray);
  for (std::uint32_t entry = cell_starts_[cell]; entry < cell_starts_[cell + 1]; ++entry) {
    const Triangle& triangle = mesh_.triangles[entries_[entry]];
    const Bounds& shell = mesh_.shells[triangle.shell].bounds;
    if (!is_whole_line && (point[0] < shell.min[0] || point[0] > shell.max[0])) continue;
    std::array<Projected, 3> corners{};
    for (std::size_t k = 0; k < 3; ++k) {
      const Projected& vertex = vertices_[triangle.vertices[k]];
      corners[k] = {vertex[0] - ray[0], vertex[1] - ray[1]};
    }
    const auto is_above = [&](std::size_t k) { return corners[k % 3][1] > 0; };
    if (is_above(0) == is_above(1) && is_above(1) == is_above(2)) continue;
    // The winding number of the triangle around the ray, from the edges that pass it at a higher y.
    std::array<__int128_t, 3> areas{};
    int winding = 0;
    for (std::size_t k = 0; k < 3; ++k) {
      const Projected& from = corners[k];
      const Projected& to = corners[(k + 1) % 3];
      areas[k] = __int128_t{from[0]} * to[1] - __int128_t{from[1]} * to[0];
      if (!is_above(k) && is_above(k + 1) && areas[k] > 0) ++winding;
      if (is_above(k) && !is_above(k + 1) && areas[k] < 0) --winding;
    }
    if (winding == 0) continue;
    const Corners positions = mesh_.corners(triangle);
    const auto [nearest, farthest] =
        std::minmax({positions[0][0], positions[1][0], positions[2][0]});
    if (farthest <= point[0]) continue;
    double ahead = 0;  // each area is the barycentric weight of the opposite corner
    for (std::size_t k = 0; nearest <= point[0] && k < 3; ++k)
      ahead += static_cast<double>(areas[k]) * (positions[(k + 2) % 3][0] - point[0]);
    if (nearest > point[0] || ahead * winding > 0) visit(triangle.shell, winding);
  }
}

std::vector<int> RayCaster::shells_around(const Vector& point) const {
  std::vector<int> shells;
  if (point[0] < mesh_.bounds.min[0] || point[0] > mesh_.bounds.max[0]) return shells;
  int current = 0;
  int winding = 0;
  const auto finish_shell = [&] {
    // The winding number is right even where a shell overlaps itself, but needs consistent normals.
    if ((mesh_.shells[current].facing != 0 ? winding : winding % 2) != 0) shells.push_back(current);
    winding = 0;
  };
  for_each_crossing(point, [&](int shell, int direction) {
    if (shell != current) finish_shell();
    current = shell;
    winding += direction;
  });
  finish_shell();
  return shells;
}

std::vector<int> RayCaster::shells_in_line(const Vector& point) const {
  std::vector<int> shells;
  for_each_crossing({-HUGE_VAL, point[1], point[2]}, [&](int shell, int /*direction*/) {
    if (shells.empty() || shells.back() != shell) shells.push_back(shell);
  });
  return shells;
}

std::size_t RayCaster::cost_at(const Vector& point) const {
  const std::size_t cell = cell_of(projected(point));
  return cell_starts_[cell + 1] - cell_starts_[cell];
}

}  // namespace meniscus::detail
