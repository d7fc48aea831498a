#include <meniscus/case/detail/bodies/case_solids.hpp>
#include <meniscus/case/detail/parameter_reader.hpp>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/problem/detail/side_checks.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {
namespace {

/// A single number is the rate of turning about z.
Vector read_angular_velocity(const Section& section, int dimension) {
  const std::string key = "angular_velocity";
  if (dimension == 2 || section.has_number(key)) return {0, 0, section.number(key).value_or(0)};
  return section.vector(key, dimension).value_or(Vector{});
}

void read_motion(const Section& section, const Grid& grid, const CaseShape& read, Wall& wall) {
  const Vector velocity = section.vector("velocity", grid.dimension()).value_or(Vector{});
  const Vector turning = read_angular_velocity(section, grid.dimension());
  if (turning != Vector{} && !read.center) {
    section.fail("angular_velocity",
                 "only a round solid can turn in place: remove angular_velocity");
  }
  if (turning == Vector{} && velocity == Vector{}) return;
  wall.velocity = [grid, velocity, turning, shape = read.shape,
                   center = read.center.value_or(Vector{})](const Vector& x) {
    Vector point = grid.copy_nearest(shape, x);
    if (const auto* copies = shape.distance.target<RepeatedDistance>())
      point = copies->in_first_copy(point);
    return moved(velocity, cross(turning, difference(point, center)), 1);
  };
}

}  // namespace

void check_wall_in(const Section& section, const Wall& wall) {
  section.blaming(wall.contact_angle ? "contact_angle" : "wall_density", [&] { check_wall(wall); });
}

Solid read_solid(const Section& section, const Grid& grid, const std::filesystem::path& folder) {
  Solid solid;
  const std::vector<Parameter> of_wall = parameters_of(solid.wall);
  Keys keys = keys_of(of_wall);
  keys.insert(keys.end(), {"velocity", "angular_velocity", "name", "torque_center"});
  const CaseShape read = read_shape(section, grid, keys, folder);
  solid.shape = read.shape;
  read_parameters(section, of_wall, grid.dimension(), {});
  check_wall_in(section, solid.wall);
  read_motion(section, grid, read, solid.wall);
  solid.name = section.text("name").value_or("");
  section.blaming("name", [&] { check_name(solid.name); });
  solid.torque_center = section.vector("torque_center", grid.dimension());
  if (solid.torque_center && solid.name.empty())
    section.fail("torque_center", "the torque is measured only on a named solid: add a name");
  return solid;
}

}  // namespace meniscus::detail
