#include <fmt/format.h>

#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <meniscus/domain/detail/meshes/surface.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/meshes/stl.hpp>
#include <meniscus/io/mesh.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus {

Shape read_mesh(const std::filesystem::path& path, const MeshOptions& options) {
  using namespace detail;
  require_positive(options.scale, "a mesh's scale");
  require_vector(options.offset, 3, "a mesh's offset");
  require_vector(options.rotation, 3, "a mesh's rotation");
  require_readable(path);
  MeshDistance mesh{nullptr, options.scale, options.offset};
  try {
    mesh.surface = std::make_shared<const Surface>(read_stl(path), Rotation(options.rotation),
                                                   1 / options.scale);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} {}", path.string(), error.what()));
  } catch (const std::bad_alloc&) {
    throw InputError(
        fmt::format("{} does not fit into memory: export a coarser mesh", path.string()));
  }
  const Bounds bounds = mesh.bounds();
  const double size = norm(bounds.sides());
  if (!(size > 1e-9 && norm(bounds.min) + size < 1e12)) {
    throw InputError(fmt::format(
        "{} would be {:.3g} nodes across, and {:.3g} from the origin: correct its scale and offset",
        path.string(), size, norm(bounds.min)));
  }
  return {mesh, true};
}

}  // namespace meniscus
