#pragma once

#include <filesystem>
#include <meniscus/domain/detail/meshes/triangle_mesh.hpp>

namespace meniscus::detail {

/// Reads the triangles of a text or binary STL file. The stored normals are ignored, because the
/// order of the corners says the same and is more often right. Throws an InputError whose message
/// continues a sentence that begins with the name of the file.
std::vector<Corners> read_stl(const std::filesystem::path& path);

}  // namespace meniscus::detail
