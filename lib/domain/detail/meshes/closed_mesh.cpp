#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <meniscus/domain/detail/meshes/closed_mesh.hpp>
#include <meniscus/support/errors.hpp>
#include <numeric>
#include <tuple>
#include <utility>

namespace meniscus::detail {
namespace {

/// A union-find structure. The least member of a set stands for it.
class JoinedSets {
 public:
  explicit JoinedSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }
  int set_of(int member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }
  void join(int one, int other) {
    one = set_of(one);
    other = set_of(other);
    parents_[std::max(one, other)] = std::min(one, other);
  }

 private:
  std::vector<int> parents_;
};

/// One side of a triangle, between the vertices `low` and `high`.
struct EdgeUse {
  int low, high, triangle;
  int direction;  // 1 if the triangle runs from low to high, and otherwise -1
};
using EdgeUses = std::vector<EdgeUse>;

TriangleMesh with_shared_vertices(const std::vector<Corners>& loose) {
  const auto corner = [&](int i) -> const Vector& { return loose[i / 3][i % 3]; };
  std::vector<int> order(3 * loose.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int i, int j) { return corner(i) < corner(j); });
  TriangleMesh mesh;
  mesh.triangles.resize(loose.size());
  for (const int i : order) {
    if (mesh.vertices.empty() || mesh.vertices.back() != corner(i))
      mesh.vertices.push_back(corner(i));
    mesh.triangles[i / 3].vertices[i % 3] = static_cast<int>(mesh.vertices.size()) - 1;
  }
  return mesh;
}

/// Drops a triangle that names a vertex twice. Copies of a triangle count once, and two that face
/// each other cancel, as they do where two parts touch.
void drop_redundant(std::vector<Triangle>& triangles) {
  for (Triangle& triangle : triangles) {
    auto& v = triangle.vertices;
    std::rotate(v.begin(), std::min_element(v.begin(), v.end()), v.end());
  }
  const auto key = [](const Triangle& triangle) {
    const auto [a, b, c] = triangle.vertices;
    return std::tuple{a, std::min(b, c), std::max(b, c)};
  };
  std::sort(triangles.begin(), triangles.end(),
            [&](const Triangle& one, const Triangle& other) { return key(one) < key(other); });
  std::size_t kept = 0;
  for (std::size_t i = 0; i < triangles.size();) {
    const auto [a, b, c] = key(triangles[i]);
    int net = 0;
    for (; i < triangles.size() && key(triangles[i]) == std::tuple{a, b, c}; ++i)
      net += triangles[i].vertices[1] == b ? 1 : -1;
    if (net != 0 && a != b && b != c)
      triangles[kept++].vertices = net > 0 ? std::array{a, b, c} : std::array{a, c, b};
  }
  triangles.resize(kept);
}

EdgeUses sorted_edges(const std::vector<Triangle>& triangles) {
  EdgeUses uses;
  uses.reserve(3 * triangles.size());
  for (std::size_t t = 0; t < triangles.size(); ++t) {
    for (std::size_t k = 0; k < 3; ++k) {
      const int from = triangles[t].vertices[k];
      const int to = triangles[t].vertices[(k + 1) % 3];
      uses.push_back(
          {std::min(from, to), std::max(from, to), static_cast<int>(t), from < to ? 1 : -1});
    }
  }
  std::sort(uses.begin(), uses.end(), [](const EdgeUse& one, const EdgeUse& other) {
    return std::tie(one.low, one.high) < std::tie(other.low, other.high);
  });
  return uses;
}

/// Calls `visit(first, end)` with the uses of each edge.
template <class Visit>
void for_each_edge(const EdgeUses& uses, const Visit& visit) {
  for (auto first = uses.begin(), end = first; first != uses.end(); first = end) {
    while (end != uses.end() && end->low == first->low && end->high == first->high) ++end;
    visit(first, end);
  }
}

std::vector<std::array<int, 2>> open_edges(const EdgeUses& uses) {
  std::vector<std::array<int, 2>> open;
  for_each_edge(uses, [&](auto first, auto end) {
    if ((end - first) % 2 != 0) open.push_back({first->low, first->high});
  });
  return open;
}

/// Returns the round-off of a file with six digits, but far less than the size of a triangle. Both
/// are medians, so that one damaged coordinate cannot make them large.
double widest_seam(const TriangleMesh& mesh) {
  const auto median = [&](const auto& measure) {
    std::vector<double> values;
    values.reserve(mesh.triangles.size());
    for (const Triangle& triangle : mesh.triangles)
      values.push_back(measure(mesh.corners(triangle)));
    const auto middle = values.begin() + static_cast<Index>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
  };
  return std::min(1e-6 * median([](const Corners& c) { return norm(c[1]) + norm(c[2]); }),
                  1e-3 * median([](const Corners& c) { return norm(difference(c[1], c[2])); }));
}

/// Merges those ends of open edges that differ only by round-off, as at the seam of a cylinder.
void close_seams(TriangleMesh& mesh, const std::vector<std::array<int, 2>>& open) {
  const double spacing = widest_seam(mesh);
  std::vector<int> merged(mesh.vertices.size(), -1);
  std::map<Coordinates, int> vertex_in;
  for (const auto& edge : open) {
    for (const int vertex : edge) {
      if (merged[vertex] >= 0) continue;
      Coordinates cell{};
      for (std::size_t a = 0; a < 3; ++a)
        cell[a] = std::llround(std::clamp(mesh.vertices[vertex][a] / spacing, -1e18, 1e18));
      for (int i = 0; i < 9 && merged[vertex] < 0; ++i) {
        const Index x = cell[0] + i % 3 - 1;
        const Index y = cell[1] + i / 3 - 1;
        const auto found = vertex_in.lower_bound({x, y, cell[2] - 1});
        if (found != vertex_in.end() && found->first <= Coordinates{x, y, cell[2] + 1})
          merged[vertex] = found->second;
      }
      if (merged[vertex] < 0) merged[vertex] = vertex_in[cell] = vertex;
    }
  }
  for (Triangle& triangle : mesh.triangles) {
    for (int& vertex : triangle.vertices) vertex = merged[vertex] < 0 ? vertex : merged[vertex];
  }
}

[[noreturn]] void refuse_open_mesh(const TriangleMesh& mesh,
                                   const std::vector<std::array<int, 2>>& open) {
  JoinedSets rims(mesh.vertices.size());
  for (const auto& [low, high] : open) rims.join(low, high);
  constexpr std::size_t most_listed = 3;
  std::size_t gaps = 0;
  std::vector<std::string> places;
  int last = -1;
  for (const auto& [low, high] : open) {
    if (rims.set_of(low) != low || std::exchange(last, low) == low || ++gaps > most_listed)
      continue;
    places.push_back(fmt::format("from ({:.7g}) to ({:.7g})", fmt::join(mesh.vertices[low], ", "),
                                 fmt::join(mesh.vertices[high], ", ")));
  }
  throw InputError(fmt::format(
      "is not closed: {} edges, in {} place{}, lack a triangle on one side. In the file's "
      "coordinates, such an edge runs {}. Fill the holes and remove stray faces in a mesh editor, "
      "or export the part as a solid",
      open.size(), gaps, gaps == 1 ? "" : "s", fmt::join(places, ", and another ")));
}

/// Returns, in order, the sets that have triangles at an edge, each with the sum of its directions.
template <class Iterator>
std::map<int, int> net_directions(JoinedSets& sets, Iterator first, Iterator end) {
  std::map<int, int> net;
  for (; first != end; ++first) net[sets.set_of(first->triangle)] += first->direction;
  return net;
}

/// Sets `Triangle::shell`, and returns whether each shell's triangles all face the same way.
std::vector<bool> number_shells(std::vector<Triangle>& triangles, const EdgeUses& uses) {
  JoinedSets sets(triangles.size());
  for_each_edge(uses, [&](auto first, auto end) {
    if (end - first == 2) sets.join(first[0].triangle, first[1].triangle);
  });
  // Shells that merely touch along an edge stay apart. Only those that need each other are joined.
  for_each_edge(uses, [&](auto first, auto end) {
    if (end - first == 2) return;
    int open = -1;
    for (const auto& [set, net] : net_directions(sets, first, end)) {
      if (net % 2 != 0) sets.join(set, open = open < 0 ? set : open);
    }
  });
  int shells = 0;
  for (int t = 0; t < static_cast<int>(triangles.size()); ++t)
    triangles[t].shell = sets.set_of(t) == t ? shells++ : triangles[sets.set_of(t)].shell;
  std::vector<bool> is_consistent(shells, true);
  for_each_edge(uses, [&](auto first, auto end) {
    if (end - first == 2 && first[0].direction != first[1].direction) return;
    for (const auto& [set, net] : net_directions(sets, first, end)) {
      if (net != 0) is_consistent[triangles[set].shell] = false;
    }
  });
  return is_consistent;
}

void list_shells(TriangleMesh& mesh, const std::vector<bool>& is_consistent) {
  std::stable_sort(
      mesh.triangles.begin(), mesh.triangles.end(),
      [](const Triangle& one, const Triangle& other) { return one.shell < other.shell; });
  mesh.shells.resize(is_consistent.size());
  std::size_t t = 0;
  for (std::size_t s = 0; s < mesh.shells.size(); ++s) {
    Shell& shell = mesh.shells[s];
    shell.first = t;
    const Vector apex = mesh.corners(mesh.triangles[t])[0];
    double volume = 0;
    for (; t < mesh.triangles.size() && mesh.triangles[t].shell == static_cast<int>(s); ++t) {
      const Corners corners = mesh.corners(mesh.triangles[t]);
      volume += dot(difference(corners[0], apex), area_normal(corners));
      for (const Vector& corner : corners) shell.bounds.include(corner);
    }
    shell.end = t;
    if (is_consistent[s]) shell.facing = volume > 0 ? 1 : -1;
    mesh.bounds.include(shell.bounds.min);
    mesh.bounds.include(shell.bounds.max);
  }
}

}  // namespace

TriangleMesh closed_mesh(std::vector<Corners> loose) {
  TriangleMesh mesh = with_shared_vertices(loose);
  loose = std::vector<Corners>();
  drop_redundant(mesh.triangles);
  EdgeUses uses = sorted_edges(mesh.triangles);
  std::vector<std::array<int, 2>> open = open_edges(uses);
  constexpr std::size_t longest_seam = 1'000'000;  // which bounds the time and the memory
  if (!open.empty() && open.size() <= longest_seam) {
    close_seams(mesh, open);
    drop_redundant(mesh.triangles);
    uses = sorted_edges(mesh.triangles);
    open = open_edges(uses);
  }
  if (!open.empty()) refuse_open_mesh(mesh, open);
  list_shells(mesh, number_shells(mesh.triangles, uses));
  const Vector sides = mesh.bounds.sides();
  if (!(*std::min_element(sides.begin(), sides.end()) > 0))
    throw InputError("encloses no volume: export the part as a solid, and not as a sheet");
  return mesh;
}

}  // namespace meniscus::detail
