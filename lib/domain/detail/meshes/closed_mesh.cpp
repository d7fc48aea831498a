#include <map>
#include <meniscus/domain/detail/meshes/closed_mesh.hpp>
#include <meniscus/domain/detail/meshes/patches.hpp>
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

std::vector<OpenEdge> open_edges(const EdgeUses& uses) {
  std::vector<OpenEdge> open;
  for_each_edge(uses, [&](auto first, auto end) {
    int net = 0;
    for (auto use = first; use != end; ++use) net += use->direction;
    if (net % 2 == 0) return;
    open.push_back(net > 0 ? OpenEdge{first->low, first->high} : OpenEdge{first->high, first->low});
  });
  return open;
}

/// Returns two widths of seams, both far less than the size of a triangle: the round-off of a file
/// with six digits, and what no grid can show. They rest on medians, so that one damaged coordinate
/// cannot make them large.
std::array<double, 2> seam_widths(const TriangleMesh& mesh, double node) {
  const auto median = [&](const auto& measure) {
    std::vector<double> values;
    values.reserve(mesh.triangles.size());
    for (const Triangle& triangle : mesh.triangles)
      values.push_back(measure(mesh.corners(triangle)));
    const auto middle = values.begin() + static_cast<Index>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
  };
  const double side = median([](const Corners& c) { return norm(difference(c[1], c[2])); });
  const double place = median([](const Corners& c) { return norm(c[1]) + norm(c[2]); });
  return {std::min(1e-6 * place, 1e-3 * side), std::min(2e-3 * node, 0.05 * side)};
}

/// Merges those ends of open edges that are about `spacing` apart, as at the seam of a cylinder.
void close_seams(TriangleMesh& mesh, const std::vector<OpenEdge>& open, double spacing) {
  std::vector<int> merged(mesh.vertices.size(), -1);
  std::map<Coordinates, int> vertex_in;
  for (const auto& [from, to] : open) {
    for (const int vertex : {std::min(from, to), std::max(from, to)}) {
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

/// Returns, in order, the sets that have triangles at an edge, each with the sum of its directions.
template <class Iterator>
std::map<int, int> net_directions(JoinedSets& sets, Iterator first, Iterator end) {
  std::map<int, int> net;
  for (; first != end; ++first) net[sets.set_of(first->triangle)] += first->direction;
  return net;
}

/// Sets `Triangle::shell`, and returns whether each shell's triangles all face the same way.
/// The triangles from `first_patch` on belong to the shells that they mend.
std::vector<bool> number_shells(std::vector<Triangle>& triangles, const EdgeUses& uses,
                                int first_patch) {
  JoinedSets sets(triangles.size());
  const auto is_of_patch = [&](const EdgeUse& use) { return use.triangle >= first_patch; };
  for_each_edge(uses, [&](auto first, auto end) {
    if (end - first != 2 && std::none_of(first, end, is_of_patch)) return;
    for (auto use = first + 1; use != end; ++use) sets.join(first->triangle, use->triangle);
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

void list_shells(TriangleMesh& mesh, const std::vector<bool>& is_consistent,
                 std::size_t first_patch, std::size_t wide_patches, double node) {
  mesh.shells.resize(is_consistent.size());
  std::vector<bool> is_patched(mesh.shells.size());
  for (std::size_t t = first_patch; t < mesh.triangles.size(); ++t) {
    is_patched[mesh.triangles[t].shell] = true;
    if (t + wide_patches >= mesh.triangles.size())
      ++mesh.shells[mesh.triangles[t].shell].wide_patches;
  }
  std::stable_sort(
      mesh.triangles.begin(), mesh.triangles.end(),
      [](const Triangle& one, const Triangle& other) { return one.shell < other.shell; });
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
    // A stray face and its patch enclose nothing, so they face neither way.
    const bool is_stray = is_patched[s] && std::abs(volume) < std::pow(node, 3);
    if (is_consistent[s] && !is_stray) shell.facing = volume > 0 ? 1 : -1;
    mesh.bounds.include(shell.bounds.min);
    mesh.bounds.include(shell.bounds.max);
  }
}

}  // namespace

TriangleMesh closed_mesh(std::vector<Corners> loose, const Rotation& rotation, double node) {
  TriangleMesh mesh = with_shared_vertices(loose);
  loose = std::vector<Corners>();
  EdgeUses uses;
  const auto find_open_edges = [&] {
    drop_redundant(mesh.triangles);
    uses = sorted_edges(mesh.triangles);
    return open_edges(uses);
  };
  std::vector<OpenEdge> open = find_open_edges();
  if (!open.empty()) {
    for (const double width : seam_widths(mesh, node)) {
      close_seams(mesh, open, width);
      if ((open = find_open_edges()).empty()) break;
    }
  }
  const std::size_t first_patch = mesh.triangles.size();
  std::size_t wide_patches = 0;
  if (!open.empty()) {
    wide_patches = add_patches(mesh, std::move(open), node);
    uses = sorted_edges(mesh.triangles);
  }
  mesh.rotation = rotation;
  for (Vector& vertex : mesh.vertices) vertex = rotation.turned(vertex);
  list_shells(mesh, number_shells(mesh.triangles, uses, static_cast<int>(first_patch)), first_patch,
              wide_patches, node);
  const Vector sides = mesh.bounds.sides();
  if (!(*std::min_element(sides.begin(), sides.end()) > 0))
    throw InputError(
        "encloses no volume: export the part as a solid, or give a sheet any thickness");
  return mesh;
}

}  // namespace meniscus::detail
