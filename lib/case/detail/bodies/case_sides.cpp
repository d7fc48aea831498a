#include <meniscus/case/detail/bodies/case_shapes.hpp>
#include <meniscus/case/detail/bodies/case_sides.hpp>
#include <meniscus/case/detail/parameter_reader.hpp>

namespace meniscus::detail {

Side read_side(const Section& section, const Grid& grid) {
  Side side;
  const std::vector<Parameter> parameters = parameters_of(side);
  Keys keys = keys_of(parameters);
  keys.emplace_back("name");
  if (has_shape(section)) {
    side.shape = read_shape(section, grid, keys, std::nullopt).shape;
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
