#pragma once

#include <meniscus/domain/detail/meshes/box_tree.hpp>
#include <meniscus/domain/detail/meshes/ray_caster.hpp>

namespace meniscus::detail {

/// The signed distance to a closed mesh, in the mesh's own coordinates. Any number of threads may
/// use it at once.
///
/// A part is a shell less its cavities, and the mesh is the union of its parts. Within several
/// parts the depth is the greatest in any of them, as it is for overlapping shapes of a problem.
class Surface {
 public:
  /// Throws InputError; see `closed_mesh` and `owners_of_shells`.
  Surface(std::vector<Corners> triangles, const Rotation& rotation, double node);
  Surface(const Surface&) = delete;
  Surface& operator=(const Surface&) = delete;

  struct Search {
    /// The result is at most `limit`, and at least -`depth_limit`.
    double limit = HUGE_VAL, depth_limit = HUGE_VAL;
    /// See `BoxTree::distance`.
    double exact_within = HUGE_VAL;
    /// The caps in these faces are no surface: the mesh continues with the same cross-section.
    Faces open_faces = 0;
  };

  [[nodiscard]] double distance(Vector point, const Search& search) const;
  /// Returns the fraction of a segment at which it first meets the surface. A face with the inside
  /// on both of its sides, as where shells overlap, is no surface.
  [[nodiscard]] std::optional<double> first_hit(const Vector& from, const Vector& to,
                                                Faces open_faces) const;

  [[nodiscard]] std::vector<int> shells_around(const Vector& point, Faces open_faces) const;
  /// Whether any triangle but a wide patch is within `reach`.
  [[nodiscard]] bool is_near_file(const Vector& point, double reach) const;
  /// Whether a point within just these shells is inside the mesh.
  [[nodiscard]] bool holds(const std::vector<int>& around) const;

  [[nodiscard]] const TriangleMesh& mesh() const { return mesh_; }
  [[nodiscard]] const Bounds& bounds() const { return mesh_.bounds; }
  /// Along each axis, these are the bounds of the shell that is the longest along it.
  [[nodiscard]] const Bounds& longest_shells() const { return longest_shells_; }

 private:
  [[nodiscard]] bool is_material(int shell, const std::vector<int>& around) const;
  /// Returns the box to which points are clamped, so that the mesh continues beyond open faces.
  [[nodiscard]] Bounds short_of(Faces open_faces) const;

  TriangleMesh mesh_;
  double cap_depth_;
  Faces capped_faces_;
  BoxTree tree_;
  RayCaster rays_;
  std::vector<int> owners_;
  std::vector<bool> has_cavities_;
  Bounds longest_shells_;
};

}  // namespace meniscus::detail
