#include <meniscus/io/detail/images/image.hpp>

#include "bindings.hpp"
#include "convert/functions.hpp"
#include "convert/records.hpp"

namespace meniscus::python {
namespace {

using Path = std::filesystem::path;

Vector at(const Py<Point>& point, const char* name) { return vector_from(point.object, name); }

void bind_shape_class(nb::module_& module) {
  nb::class_<Shape>(module, "Shape",
                    "A region of space, described by its signed distance in nodes.")
      .def(
          "__init__",
          [](Shape* shape, const Py<Callback>& distance, bool repeats, bool inverted) {
            if (PyCallable_Check(distance.object.ptr()) == 0)
              refuse(distance.object, "the distance",
                     "a function of (x, y, z), or use meniscus.mask");
            new (shape)
                Shape{scalar_function_from(distance.object, {}, "the distance"), repeats, inverted};
          },
          "distance"_a, "repeats"_a = false, "inverted"_a = false,
          "Makes a shape from a function of the position (x, y, z), which is negative inside.\n\n"
          "It is called for every node. With `repeats` the shape continues across periodic\n"
          "boundaries, and with `inverted` it is the outside.")
      .def(
          "distance",
          [](const Shape& shape, const Py<Point>& position) {
            const Vector point = at(position, "the position");
            return (shape.inverted ? -1 : 1) * run([&] { return shape.distance(point); });
          },
          "position"_a, "Returns the distance to the surface, which is negative inside.")
      .def_ro("repeats", &Shape::repeats, "Whether the shape has periodic images.")
      .def_ro("inverted", &Shape::inverted, "Whether this is the outside of another shape.")
      .def(
          "__deepcopy__", [](const Shape& shape, nb::handle /*memo*/) { return shape; }, "memo"_a);
}

void bind_simple_shapes(nb::module_& module) {
  using P = const Py<Point>&;
  module.def(
      "ball", [](P center, double radius) { return ball(at(center, "center"), radius); },
      "center"_a, "radius"_a, "Makes a disc or a sphere.");
  module.def(
      "ellipsoid",
      [](P center, P radii) { return ellipsoid(at(center, "center"), at(radii, "radii")); },
      "center"_a, "radii"_a,
      "Makes an ellipse or an ellipsoid with these semi-axes along x, y and z.");
  module.def(
      "box", [](P min, P max) { return box(at(min, "min"), at(max, "max")); }, "min"_a, "max"_a,
      "Makes a rectangle or a box from its lowest and highest corner.");
  module.def(
      "half_space",
      [](P point, P normal) { return half_space(at(point, "point"), at(normal, "normal")); },
      "point"_a, "normal"_a,
      "Makes the region on one side of a plane. The normal points out of it.");
  module.def(
      "cylinder",
      [](P center, P axis, double radius) {
        return cylinder(at(center, "center"), at(axis, "axis"), radius);
      },
      "center"_a, "axis"_a, "radius"_a,
      "Makes an endless cylinder through `center`, along `axis`.");
  module.def(
      "repeated",
      [](const Py<ShapeOrMask>& shape, const std::vector<Index>& count, P step) {
        return repeated(shape_from(shape.object, {}, "the shape"),
                        counts_from(nb::cast(count), "count"), at(step, "step"));
      },
      "shape"_a, "count"_a, "step"_a,
      "Makes `count` copies of a shape along each axis, each `step` from the last.");
  module.def(
      "outside_of",
      [](const Py<ShapeOrMask>& shape) {
        return outside_of(shape_from(shape.object, {}, "the shape"));
      },
      "shape"_a, "Makes the complement of a shape.");
  module.def(
      "mask", [](const Py<AnyArray>& inside) { return mask_from(inside.object, "the mask"); },
      "inside"_a,
      "Makes a shape from booleans, indexed [y, x] or [z, y, x], with one for each node.");
}

MaskOptions mask_options_from(const nb::kwargs& given) {
  const nb::object keys = from_package("MaskOptions")(**given);
  MaskOptions options;
  const auto read = [&](const char* key, auto& value, const char* wanted) {
    if (!nb::try_cast(keys.attr(key), value)) refuse(keys.attr(key), key, wanted);
  };
  std::optional<std::string> dtype;
  std::vector<bool> mirror;
  read("labels", options.labels, "a list of numbers");
  read("threshold", options.threshold, "a number");
  read("dtype", dtype, "a word such as \"uint16\"");
  read("big_endian", options.big_endian, "True or False");
  read("invert", options.invert, "True or False");
  read("file_size", options.file_size, "a whole number for each axis");
  read("dataset", options.dataset, "its name");
  read("first_row_is_top", options.first_row_is_top, "True or False");
  read("header_bytes", options.header_bytes, "a whole number");
  read("voxel_size", options.voxel_size, "a length for each axis");
  read("spacing", options.spacing, "a length in metres");
  read("mirror", mirror, "True or False for each axis");
  if (mirror.size() > 3) refuse(keys.attr("mirror"), "mirror", "True or False for each axis");
  std::copy(mirror.begin(), mirror.end(), options.mirror.begin());
  if (dtype) options.dtype = choice_from(*dtype, detail::sample_type_names(), "dtype");
  options.crop_start = counts_from(keys.attr("crop_start"), "crop_start");
  options.crop_size = counts_from(keys.attr("crop_size"), "crop_size");
  options.pad = counts_from(keys.attr("pad"), "pad");
  return options;
}

void bind_shapes_of_files(nb::module_& module) {
  module.def(
      "read_mask",
      [](const Path& path, const std::optional<Size>& size, const nb::kwargs& keys) {
        const MaskOptions options = mask_options_from(keys);
        const Mask mask = run(
            [&] { return read_mask_as(path, size ? *size : mask_size(path, options), options); });
        if (!mask.warning.empty()) warn({mask.warning});
        return mask.shape;
      },
      "path"_a, "size"_a = nb::none(), "options"_a,
      nb::sig("def read_mask(path: str | os.PathLike[str], size: collections.abc.Sequence[int] | "
              "None = None, **options: typing.Any) -> Shape"),
      "Reads an image, a volume or a folder of slices as a shape, by default its dark pixels.\n\n"
      "In a Boolean array the default is True. `size` is that of the domain. The options are the\n"
      "members of `MaskOptions`.");
  module.def(
      "mask_size",
      [](const Path& path, const nb::kwargs& keys) {
        const MaskOptions options = mask_options_from(keys);
        return run([&] { return mask_size(path, options); });
      },
      "path"_a, "options"_a,
      nb::sig("def mask_size(path: str | os.PathLike[str], **options: typing.Any) -> list[int]"),
      "Returns the size of the domain that an image fills, with the options of `read_mask`.");
  module.def(
      "read_mesh",
      [](const Path& path, double scale, const Py<Point>& offset, const Py<Point>& rotation) {
        const MeshOptions options{scale, at(offset, "offset"),
                                  vector_from(rotation.object, "rotation", 3)};
        return run([&] { return read_mesh(path, options); });
      },
      "path"_a, "scale"_a = 1.0, "offset"_a = nb::make_tuple(0, 0, 0),
      "rotation"_a = nb::make_tuple(0, 0, 0),
      "Reads an STL surface as a shape. Its point p is turned by `rotation`, in degrees about x, "
      "then y, then z, and then lies at the node scale * p + offset.");
}

void bind_smoothing(nb::module_& module) {
  using Mask = Py<ShapeOrMask>;
  module.def(
      "smoothed",
      [](const Mask& mask, const Py<Domain>& given) {
        const Domain domain = domain_from(given.object);
        const Shape shape = shape_from(mask.object, domain.size, "the mask");
        return run([&] { return smoothed(shape, domain); });
      },
      "mask"_a, "domain"_a,
      "Replaces the steps of a mask by a smooth wall, on which contact lines slide.");
  module.def(
      "smoothed_together",
      [](const std::vector<Mask>& masks, const Py<Domain>& given) {
        const Domain domain = domain_from(given.object);
        std::vector<Shape> shapes;
        shapes.reserve(masks.size());
        for (const Mask& mask : masks)
          shapes.push_back(shape_from(mask.object, domain.size, "a mask"));
        return run([&] { return smoothed_together(shapes, domain); });
      },
      "masks"_a, "domain"_a,
      "Smooths several masks as one body. Use all the results as solids, in their order.");
  module.def(
      "smoothed_fluid",
      [](const Mask& mask, const Py<Domain>& given, const std::vector<Py<Solid>>& given_solids) {
        const Domain domain = domain_from(given.object);
        const Shape shape = shape_from(mask.object, domain.size, "the mask");
        std::vector<Solid> solids;
        solids.reserve(given_solids.size());
        for (const Py<Solid>& solid : given_solids)
          solids.push_back(solid_from(solid.object, domain.size));
        return run([&] { return smoothed_fluid(shape, domain, solids); });
      },
      "mask"_a, "domain"_a, "solids"_a,
      "Gives the mask of a liquid or a gas a true interface. A `Region` does this by itself.");
}

}  // namespace

void bind_shapes(nb::module_& module) {
  bind_shape_class(module);
  bind_simple_shapes(module);
  bind_shapes_of_files(module);
  bind_smoothing(module);
}

}  // namespace meniscus::python
