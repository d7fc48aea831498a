#include <meniscus/case/detail/bodies/case_bodies.hpp>
#include <meniscus/case/detail/parameter_reader.hpp>
#include <meniscus/domain/detail/rigid_motion.hpp>
#include <meniscus/problem/detail/side_checks.hpp>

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
  wall.velocity =
      RigidMotion{grid, read.shape, read.center.value_or(Vector{}), read.radius, velocity, turning};
}

}  // namespace

void check_wall_in(const Section& section, const Wall& wall) {
  section.blaming(wall.contact_angle ? "contact_angle" : "wall_density", [&] { check_wall(wall); });
}

Region read_region(const Section& section, const Grid& grid) {
  Region region{section.name() == "gas" ? Phase::gas : Phase::liquid};
  const std::vector<Parameter> parameters = parameters_of(region);
  region.shape = read_shape(section, grid, keys_for(section, parameters)).shape;
  read_parameters(section, parameters, grid.dimension(), {});
  return region;
}

Solid read_solid(const Section& section, const Grid& grid) {
  Solid solid;
  const std::vector<Parameter> of_wall = parameters_of(solid.wall);
  Keys keys = keys_for(section, of_wall);
  keys.insert(keys.end(), {"velocity", "angular_velocity", "name", "torque_center"});
  const CaseShape read = read_shape(section, grid, keys);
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

Side read_side(const Section& section, const Grid& grid) {
  Side side;
  const std::vector<Parameter> parameters = parameters_of(side);
  Keys keys = keys_for(section, parameters);
  keys.emplace_back("name");
  if (has_shape(section)) {
    side.shape = read_shape(section, grid, keys).shape;
  } else {
    keys.emplace_back("shape");
    section.allow(keys);
  }
  for (const Parameter& parameter : parameters) require_given(section, parameter);
  read_parameters(section, parameters, grid.dimension(), {});
  side.name = section.text("name").value_or("");
  if (side.type == SideType::velocity && !section.has("velocity"))
    section.fail_as_missing("velocity", grid.dimension() == 2 ? "[0.01, 0]" : "[0.01, 0, 0]");
  return side;
}

}  // namespace meniscus::detail
