#pragma once

#include <functional>
#include <meniscus/domain/detail/meshes/triangle_mesh.hpp>
#include <optional>

namespace meniscus::detail {

/// Selects the triangles that a search takes into account.
struct TriangleFilter {
  /// The caps in these faces are left out.
  Faces open_faces = 0;
  /// If this is not negative, only that shell counts, with the shells that `owners` assigns to it.
  int shell = -1;
  const std::vector<int>* owners = nullptr;
};

/// Finds the distance to the nearest triangle, which ADMesh and CGAL offer only under the GPL. It
/// is a hierarchy of boxes that follow the principal axes of their triangles. Around a smooth patch
/// such a box is thin, so a search opens few of them even from far away, which does not hold for
/// boxes along the grid's axes.
class BoxTree {
 public:
  /// Keeps a reference to the mesh.
  explicit BoxTree(const TriangleMesh& mesh);

  /// Returns the distance, or `limit` if that is less. The part of it beyond `exact_within` may be
  /// 2% too long, which spares most of a search among many triangles that are about equally far.
  [[nodiscard]] double distance(const Vector& point, double limit, const TriangleFilter& filter,
                                double exact_within = HUGE_VAL) const;
  /// Returns the least fraction of a segment at which it touches a triangle, and which `counts`.
  /// The caps in `open_faces` are left out, and so is a triangle in whose plane it runs.
  [[nodiscard]] std::optional<double> first_hit(const Vector& from, const Vector& to,
                                                Faces open_faces,
                                                const std::function<bool(double)>& counts) const;
  /// Visits the triangles within `reach` of a segment, and a few more.
  void for_each_near(const Vector& from, const Vector& to, double reach,
                     const std::function<void(const Triangle&)>& visit) const;

 private:
  struct Box {
    [[nodiscard]] double squared_distance(const Vector& point) const;
    [[nodiscard]] bool may_meet(const Vector& from, const Vector& to, double reach) const;

    std::array<Vector, 3> axes;
    Vector middle, half_sides;  // along those axes
    int first, end;             // of the triangles
    int children;               // the first of two, or 0 for a leaf
    int shell;                  // of all its triangles, or -1
    Faces cap_of;               // of all its triangles
  };

  using ShellList = std::vector<int>::iterator;

  /// Splits shells among the boxes without cutting any, and appends their triangles.
  void build_of_shells(std::size_t box, ShellList first, ShellList end);
  void build_of_triangles(std::size_t box, int first, int end);
  /// Fits a box around triangles, and returns the axis along which their centres spread the most.
  Vector fit(std::size_t box, int first, int end, int children);
  int add_children();

  const TriangleMesh& mesh_;
  std::vector<Triangle> triangles_;
  std::vector<Box> boxes_;
  std::vector<int> box_of_shell_;
};

}  // namespace meniscus::detail
