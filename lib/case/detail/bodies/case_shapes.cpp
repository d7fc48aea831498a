#include <algorithm>
#include <cmath>
#include <meniscus/case/detail/bodies/case_images.hpp>
#include <meniscus/case/detail/bodies/case_shapes.hpp>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/io/mesh.hpp>
#include <meniscus/problem/detail/si/to_lattice.hpp>

namespace meniscus::detail {
namespace {

enum class ShapeForm { ball, ellipsoid, box, half_space, cylinder, image, mesh };

Names<ShapeForm> form_names(bool with_files) {
  Names<ShapeForm> names{{ShapeForm::ball, "ball", {"circle", "disc", "disk", "sphere"}},
                         {ShapeForm::ellipsoid, "ellipsoid", {"ellipse"}},
                         {ShapeForm::box, "box", {"rectangle"}},
                         {ShapeForm::half_space, "half-space", {"plane"}},
                         {ShapeForm::cylinder, "cylinder"}};
  if (with_files)
    names.insert(names.end(),
                 {{ShapeForm::image, "image", {"mask"}}, {ShapeForm::mesh, "mesh", {"stl"}}});
  return names;
}

Keys keys_of(ShapeForm form) {
  if (form == ShapeForm::ball) return {"center", "radius"};
  if (form == ShapeForm::ellipsoid) return {"center", "radii"};
  if (form == ShapeForm::box) return {"min", "max"};
  if (form == ShapeForm::half_space) return {"point", "normal"};
  if (form == ShapeForm::cylinder) return {"center", "radius", "axis"};
  if (form == ShapeForm::mesh) return {"file", "scale", "offset", "rotation"};
  Keys keys = keys_of_scan();
  keys.insert(keys.end(), {"labels", "threshold", "smooth"});
  return keys;
}

std::optional<double> spacing_of(const Section& section) {
  return section.root().table("units").number("spacing");
}

double in_nodes(const Section& section, double length) {
  const std::optional<double> spacing = spacing_of(section);
  return spacing ? to_lattice(length, *spacing) : length;
}

Vector in_nodes(const Section& section, const Vector& point) {
  return {in_nodes(section, point[0]), in_nodes(section, point[1]), in_nodes(section, point[2])};
}

Coordinates copies_in(const Section& section, int dimension) {
  Coordinates count{1, 1, 1};
  if (!section.has("repeat")) return count;
  const Section repeat = section.table("repeat");
  repeat.allow({"count", "step"});
  const char* const example = dimension == 2 ? "[8, 1]" : "[8, 1, 1]";
  const std::vector<Index> given = repeat.require(repeat.counts("count"), "count", example);
  if (static_cast<int>(given.size()) != dimension || std::count(given.begin(), given.end(), 0) > 0)
    repeat.fail(
        "count",
        fmt::format(
            "repeat.count needs at least 1 copy along each of the {} axes: give a list such as {}",
            dimension, example));
  std::copy(given.begin(), given.end(), count.begin());
  return count;
}

/// Returns a box that has no face where it reaches a wall of the domain or spans a periodic axis,
/// unless it has copies along that axis.
Shape box_within(const Section& section, const Grid& grid, Vector min, Vector max) {
  // This box is built only so that invalid corners are reported.
  section.blaming("max", [&] { return box(min, max); });
  const Coordinates copies = copies_in(section, grid.dimension());
  const Vector low = in_nodes(section, min), high = in_nodes(section, max);
  const double far = 1e12 * spacing_of(section).value_or(1);
  for (int a = 0; a < grid.dimension(); ++a) {
    const auto last = static_cast<double>(grid.size()[a] - 1);
    const bool reaches_first = low[a] <= 0 && high[a] >= 0;
    const bool reaches_last = high[a] >= last && low[a] <= last;
    if (copies[a] > 1 || (grid.periodic()[a] && !(reaches_first && reaches_last))) continue;
    if (reaches_first) min[a] = -far;
    if (reaches_last) max[a] = far;
  }
  return {BoxDistance{min, max, grid.dimension()}, true};
}

Shape with_inversion(const Section& section, const Shape& shape) {
  return section.flag("invert").value_or(false) ? outside_of(shape) : shape;
}

CaseShape shape_of(ShapeForm form, const Section& section, const Grid& grid) {
  const int dimension = grid.dimension();
  const auto vector = [&](const std::string& key) {
    return section.require(section.vector(key, dimension), key,
                           dimension == 2 ? "[32, 16]" : "[32, 16, 16]");
  };
  if (form == ShapeForm::box) {
    const Vector min = vector("min");
    return {box_within(section, grid, min, vector("max"))};
  }
  if (form == ShapeForm::half_space) {
    const Vector point = vector("point");
    const Vector normal = vector("normal");
    return {section.blaming("normal", [&] { return half_space(point, normal); })};
  }
  const Vector center = vector("center");
  if (form == ShapeForm::ellipsoid) {
    const Vector radii = vector("radii");
    if (dimension == 3 && radii[2] == 0)
      section.fail("radii", "the z radius is 0: give one above 0");
    return {section.blaming("radii", [&] { return ellipsoid(center, radii); }), center,
            norm(radii)};
  }
  const double radius = section.require(section.number("radius"), "radius", "20");
  const std::optional<Vector> axis = section.vector("axis", dimension);
  if (form == ShapeForm::cylinder && (axis || dimension == 3)) {
    const Vector along = axis.value_or(Vector{0, 0, 1});
    return {section.blaming("radius", [&] { return cylinder(center, along, radius); }),
            dimension == 3 ? std::optional(center) : std::nullopt, radius};
  }
  // Seen along its axis, a cylinder is a disc.
  return {section.blaming("radius", [&] { return ball(center, radius); }), center, radius};
}

}  // namespace

Shape with_copies(const Section& section, const Shape& shape, const Grid& grid) {
  if (!section.has("repeat")) return shape;
  const int dimension = grid.dimension();
  const Coordinates count = copies_in(section, dimension);
  const Section repeat = section.table("repeat");
  const Vector step = repeat.require(repeat.vector("step", dimension), "step",
                                     dimension == 2 ? "[20, 0]" : "[20, 0, 0]");
  const Vector nodes = in_nodes(section, step);
  for (int a = 0; a < dimension; ++a) {
    if (count[a] == 1 || std::abs(nodes[a]) <= static_cast<double>(grid.size()[a])) continue;
    repeat.fail("step", fmt::format("repeat.step is longer than the domain along {}: give it in "
                                    "nodes, or in metres in a case with [units]",
                                    "xyz"[a]));
  }
  const bool counts_nodes = is_image(section) || is_mesh(section);
  return section.blaming("repeat",
                         [&] { return repeated(shape, count, counts_nodes ? nodes : step); });
}

bool is_image(const Section& section) {
  return section.choice("shape", form_names(true)) == ShapeForm::image;
}

bool is_mesh(const Section& section) {
  return section.choice("shape", form_names(true)) == ShapeForm::mesh;
}

Shape read_mesh_in(const Section& section, const Grid& grid, const std::filesystem::path& folder) {
  const auto file = section.require(section.path("file", folder), "file", "\"part.stl\"");
  const double scale = section.number("scale").value_or(1);
  section.blaming("scale", [&] { require_positive(scale, "a mesh's scale"); });
  // In two dimensions, a third entry of the offset chooses the plane in which the mesh is cut.
  const int axes = section.entries_in("offset") == 3 ? 3 : grid.dimension();
  const MeshOptions options{in_nodes(section, scale),
                            in_nodes(section, section.vector("offset", axes).value_or(Vector{})),
                            section.vector("rotation", 3).value_or(Vector{})};
  const Shape mesh = section.blaming("file", [&] { return read_mesh(file, options); });
  return with_inversion(section, with_copies(section, mesh, grid));
}

bool has_shape(const Section& section) {
  for (const Named<ShapeForm>& named : form_names(false)) {
    for (const std::string& key : keys_of(named.choice)) {
      if (section.has(key)) return true;
    }
  }
  return section.has("shape");
}

CaseShape read_shape(const Section& section, const Grid& grid, const Keys& other_keys) {
  const Names<ShapeForm> names = form_names(section.name() != "side");
  const std::optional<ShapeForm> form = section.choice("shape", names);
  Keys keys{"shape", "invert", "repeat"};
  keys.insert(keys.end(), other_keys.begin(), other_keys.end());
  for (const Named<ShapeForm>& named : names) {
    if (named.choice != form.value_or(named.choice)) continue;
    for (const std::string& key : keys_of(named.choice)) keys.push_back(key);
  }
  section.allow(keys);
  if (form == ShapeForm::image || form == ShapeForm::mesh) return {};
  CaseShape read = shape_of(section.require(form, "shape", "\"ball\""), section, grid);
  read.shape = with_inversion(section, with_copies(section, read.shape, grid));
  return read;
}

}  // namespace meniscus::detail
