#pragma once

#include <meniscus/domain/detail/meshes/box_tree.hpp>
#include <meniscus/domain/detail/meshes/ray_caster.hpp>

namespace meniscus::detail {

/// Returns for each shell the shell of which it is a cavity, or its own number if it is none. A
/// shell is a cavity of the smallest shell that wholly encloses it, unless that is a cavity itself.
/// The inner wall of a pipe with open ends is a cavity too.
///
/// Throws InputError, as `closed_mesh` does, if the normals of the two contradict that, or if too
/// many shells lie within one another.
std::vector<int> owners_of_shells(const TriangleMesh& mesh, const BoxTree& tree,
                                  const RayCaster& rays);

}  // namespace meniscus::detail
