#include <map>
#include <meniscus/domain/detail/meshes/box_tree.hpp>
#include <meniscus/domain/detail/meshes/patches.hpp>
#include <meniscus/support/errors.hpp>
#include <queue>
#include <utility>

namespace meniscus::detail {
namespace {

/// Drops the edges that meet in pairs, and sorts the others.
void cancel_pairs(std::vector<OpenEdge>& edges) {
  const auto key = [](const OpenEdge& edge) { return std::minmax(edge[0], edge[1]); };
  std::sort(edges.begin(), edges.end(),
            [&](const OpenEdge& one, const OpenEdge& other) { return key(one) < key(other); });
  std::size_t kept = 0;
  for (std::size_t i = 0; i < edges.size();) {
    const OpenEdge edge = edges[i];
    int net = 0;
    for (; i < edges.size() && key(edges[i]) == key(edge); ++i) net += edges[i] == edge ? 1 : -1;
    if (net % 2 != 0) edges[kept++] = net > 0 ? edge : OpenEdge{edge[1], edge[0]};
  }
  edges.resize(kept);
  std::sort(edges.begin(), edges.end());
}

/// The ends of open edges, as triangles without size, so that a box tree can search them.
TriangleMesh ends_of(const TriangleMesh& mesh, const std::vector<OpenEdge>& edges) {
  std::vector<bool> is_end(mesh.vertices.size());
  for (const auto& [from, to] : edges) is_end[from] = is_end[to] = true;
  TriangleMesh ends;
  ends.vertices = mesh.vertices;
  for (int v = 0; v < static_cast<int>(is_end.size()); ++v) {
    if (is_end[v]) ends.triangles.push_back({{v, v, v}});
  }
  ends.shells.emplace_back().end = ends.triangles.size();
  return ends;
}

/// Every step adds triangles, and replaces the open edges by those that they leave open.
class Patcher {
 public:
  Patcher(TriangleMesh& mesh, std::vector<OpenEdge> open) : mesh_(mesh), open_(std::move(open)) {}

  /// Leads the edges whose ends lie close together through the same leader, one of those ends.
  void gather_ends(double reach) {
    if (open_.empty()) return;
    const TriangleMesh ends = ends_of(mesh_, open_);
    const BoxTree tree(ends);
    std::vector<int> leader(mesh_.vertices.size(), -1);
    for (const Triangle& end : ends.triangles) {
      const int v = end.vertices[0];
      if (leader[v] >= 0) continue;
      leader[v] = v;
      tree.for_each_near(at(v), at(v), reach, [&](const Triangle& near) {
        const int w = near.vertices[0];
        const double gap = leader[w] < 0 ? reach : norm(difference(at(w), at(leader[w])));
        if (norm(difference(at(w), at(v))) <= gap) leader[w] = v;
      });
    }
    std::vector<OpenEdge> left;
    for (const auto& [from, to] : open_) {
      add(to, from, leader[from]);
      add(to, leader[from], leader[to]);
      if (leader[from] != leader[to]) left.push_back({leader[from], leader[to]});
    }
    cancel_pairs(open_ = std::move(left));
  }

  /// Leads each edge through the ends of others that lie beside it.
  void split_edges(double reach) {
    if (open_.empty()) return;
    const TriangleMesh ends = ends_of(mesh_, open_);
    const BoxTree tree(ends);
    std::vector<OpenEdge> left;
    for (const OpenEdge& edge : open_) {
      const Vector way = difference(at(edge[1]), at(edge[0]));
      std::vector<std::pair<double, int>> stops{{1, edge[1]}};
      tree.for_each_near(at(edge[0]), at(edge[1]), reach, [&](const Triangle& near) {
        const int v = near.vertices[0];
        const Vector offset = difference(at(v), at(edge[0]));
        const double share = dot(offset, way) / dot(way, way);
        if (v != edge[1] && share > 0 && share < 1 && norm(moved(offset, way, -share)) <= reach)
          stops.emplace_back(share, v);
      });
      std::sort(stops.begin(), stops.end());
      int last = edge[0];
      for (const auto& [share, v] : stops) {
        add(v, edge[0], last);
        left.push_back({last, v});
        last = v;
      }
    }
    cancel_pairs(open_ = std::move(left));
  }

  /// Cuts off corners of the remaining loops, always the one with the shortest chord. That follows
  /// a crack however it bends, and closes small loops before it bridges large ones.
  void fill_loops(double longest_chord) {
    for (const auto& [from, to] : open_) toggle(from, to);
    for (const auto& [from, to] : open_) {
      for (const int v : {from, to}) queue_corner_at(v);
    }
    while (!corners_.empty() && corners_.top().first <= longest_chord) {
      const Corner corner = corners_.top();
      corners_.pop();
      const auto [before, v, after] = corner.second;
      if (rim_.count({v, before}) == 0 || rim_.count({v, after}) == 0) continue;
      add(after, v, before);
      toggle(after, v);
      toggle(v, before);
      toggle(before, after);
      for (const int changed : corner.second) queue_corner_at(changed);
    }
    open_.clear();
    for (const auto& [edge, leaves] : std::exchange(rim_, {})) {
      if (leaves) open_.push_back(edge);
    }
    corners_ = {};
  }

  [[nodiscard]] bool has_one_loop() const {
    auto edge = open_.begin();
    for (std::size_t steps = 1; steps <= open_.size(); ++steps) {
      const int to = (*edge)[1];
      edge = std::lower_bound(open_.begin(), open_.end(), OpenEdge{to, 0});
      if (edge == open_.end() || (*edge)[0] != to) return false;
      if (edge == open_.begin()) return steps == open_.size();
    }
    return false;
  }

 private:
  /// The length of a chord, and three vertices along a loop.
  using Corner = std::pair<double, std::array<int, 3>>;

  [[nodiscard]] const Vector& at(int vertex) const { return mesh_.vertices[vertex]; }

  void add(int a, int b, int c) {
    if (a == b || b == c || c == a) return;
    if (++added_ > 10'000'000) {
      throw InputError(
          "has too many cracks to mend: merge its vertices in a mesh editor, or export it as a "
          "solid");
    }
    mesh_.triangles.push_back({{a, b, c}});
  }

  /// Opens an edge, or closes it if it is open.
  void toggle(int from, int to) {
    if (rim_.erase({from, to}) + rim_.erase({to, from}) == 0)
      rim_.insert({{{from, to}, true}, {{to, from}, false}});
  }

  /// Prefers a corner whose two edges run the same way, so that the patch faces as its shell does.
  void queue_corner_at(int v) {
    constexpr int most_edges = 12;  // bounds the work where many loops meet
    const auto first = rim_.lower_bound({v, 0});
    auto end = first;
    for (int n = 0; n < most_edges && end != rim_.end() && end->first[0] == v; ++n) ++end;
    std::optional<std::pair<bool, Corner>> best;
    for (auto in = first; in != end; ++in) {
      for (auto out = first; out != end; ++out) {
        if (in == out) continue;
        const double chord = norm(difference(at(in->first[1]), at(out->first[1])));
        const std::pair trial{in->second || !out->second,
                              Corner{chord, {in->first[1], v, out->first[1]}}};
        best = std::min(best.value_or(trial), trial);
      }
    }
    if (best) corners_.push(best->second);
  }

  TriangleMesh& mesh_;
  std::vector<OpenEdge> open_;  // sorted after each step
  std::size_t added_ = 0;
  std::map<OpenEdge, bool> rim_;  // each open edge from both ends, and whether it leaves that end
  std::priority_queue<Corner, std::vector<Corner>, std::greater<>> corners_;
};

/// Ground is a sheet that faces one way along an axis, and whose only rim is not flat. A patch
/// within that rim would pass through its hills. Returns the direction against its normals.
std::optional<Vector> way_under_ground(const TriangleMesh& mesh, std::size_t own_triangles,
                                       std::size_t first_wide, double node) {
  const auto normal = [&](std::size_t t) { return area_normal(mesh.corners(mesh.triangles[t])); };
  Vector sum{};
  for (std::size_t t = 0; t < own_triangles; ++t) sum = moved(sum, normal(t), 1);
  const auto is_less = [](double a, double b) { return std::abs(a) < std::abs(b); };
  const auto axis = std::max_element(sum.begin(), sum.end(), is_less) - sum.begin();
  Vector down{};
  down[axis] = -std::copysign(1, sum[axis]);
  double overhang = 0;
  for (std::size_t t = 0; t < own_triangles; ++t) overhang += std::max(dot(normal(t), down), 0.0);
  if (overhang >= 1e-3 * std::abs(sum[axis])) return std::nullopt;
  Bounds rim;
  for (std::size_t t = first_wide; t < mesh.triangles.size(); ++t) {
    for (const Vector& corner : mesh.corners(mesh.triangles[t]))
      rim.include({dot(corner, sum) / norm(sum), 0, 0});
  }
  return rim.sides()[0] > widest_crack * node ? std::optional(down) : std::nullopt;
}

/// Moves the triangles from `first` on, and joins them to the rim that they leave by a skirt.
void sink_patches(TriangleMesh& mesh, std::size_t first, const Vector& way) {
  std::map<int, int> sunk;
  std::vector<OpenEdge> rim;
  for (std::size_t t = first; t < mesh.triangles.size(); ++t) {
    auto& vertices = mesh.triangles[t].vertices;
    for (std::size_t k = 0; k < 3; ++k) rim.push_back({vertices[k], vertices[(k + 1) % 3]});
    for (int& v : vertices) {
      const auto [entry, is_new] = sunk.emplace(v, static_cast<int>(mesh.vertices.size()));
      if (is_new) mesh.vertices.push_back(moved(mesh.vertices[v], way, 1));
      v = entry->second;
    }
  }
  cancel_pairs(rim);
  for (const auto& [from, to] : rim) {
    mesh.triangles.push_back({{from, to, sunk[to]}});
    mesh.triangles.push_back({{from, sunk[to], sunk[from]}});
  }
}

}  // namespace

std::size_t add_patches(TriangleMesh& mesh, std::vector<OpenEdge> open, double node) {
  // The two rims of a thin slice, as is drawn for a plane case, are not the sides of a crack.
  Bounds bounds;
  for (const Vector& vertex : mesh.vertices) bounds.include(vertex);
  for (const double side : bounds.sides()) node = std::min(node, side);
  const std::size_t own_triangles = mesh.triangles.size();
  Patcher patcher(mesh, std::move(open));
  // Narrow gaps go first, or the corners of small triangles would find the wrong partners.
  for (const double share : {0.25, 0.5, 1.0}) {
    patcher.gather_ends(share * widest_crack * node);
    patcher.fill_loops(2 * share * widest_crack * node);
  }
  patcher.split_edges(widest_crack * node);
  const auto first_of_loops = static_cast<Index>(mesh.triangles.size());
  const bool has_one_rim = patcher.has_one_loop();
  patcher.fill_loops(HUGE_VAL);
  const auto is_narrow = [&](const Triangle& triangle) {
    const Corners corners = mesh.corners(triangle);
    double perimeter = 0;
    for (std::size_t k = 0; k < 3; ++k) perimeter += norm(side_of(corners, k));
    return 2 * norm(area_normal(corners)) <= widest_patch * node * perimeter;
  };
  const auto end = mesh.triangles.end();
  const auto first_wide = static_cast<std::size_t>(
      std::stable_partition(mesh.triangles.begin() + first_of_loops, end, is_narrow) -
      mesh.triangles.begin());
  if (const auto down = way_under_ground(mesh, own_triangles, first_wide, node);
      down && has_one_rim)
    sink_patches(mesh, first_wide, scaled(*down, norm(bounds.sides())));
  return mesh.triangles.size() - first_wide;
}

}  // namespace meniscus::detail
