#include <algorithm>
#include <map>
#include <meniscus/case/detail/bodies/case_images.hpp>
#include <meniscus/case/detail/bodies/case_shapes.hpp>
#include <meniscus/domain/detail/sampled/fluid_distance.hpp>
#include <meniscus/domain/detail/sampled/parts.hpp>
#include <meniscus/domain/detail/sampled/stepped_walls.hpp>
#include <meniscus/domain/smoothing.hpp>
#include <meniscus/io/detail/images/mask_reading.hpp>
#include <meniscus/support/detail/hash.hpp>

namespace meniscus::detail {
namespace {

/// The keys of one image table, and those that it takes from [image].
class ImageKeys {
 public:
  explicit ImageKeys(const Section& own) : own_(own), shared_(own.root().table("image")) {}

  /// Returns the table that a fault of the file is cited at.
  [[nodiscard]] const Section& naming_file() const { return giving("file"); }

  [[nodiscard]] MaskRequest request(const std::filesystem::path& folder,
                                    const EarlierReading& earlier) const {
    const Names<bool> byte_orders{{false, "little", {"little-endian"}},
                                  {true, "big", {"big-endian"}}};
    const Names<bool> first_rows{{true, "top"}, {false, "bottom"}};
    MaskOptions options{own_.numbers("labels").value_or(std::vector<double>{}),
                        own_.number("threshold"),
                        storing("dtype").choice("dtype", sample_type_names()),
                        storing("byte_order").choice("byte_order", byte_orders).value_or(false),
                        own_.flag("invert").value_or(false),
                        storing("size").counts("size").value_or(std::vector<Index>{}),
                        storing("dataset").text("dataset").value_or(""),
                        giving("first_row").choice("first_row", first_rows).value_or(true),
                        along_axes("crop_start"),
                        along_axes("crop_size")};
    options.pad = along_axes("pad");
    options.header_bytes = storing("header_bytes").count("header_bytes").value_or(0);
    options.voxel_size = giving("voxel_size").numbers("voxel_size").value_or(std::vector<double>{});
    options.spacing = own_.root().table("units").number("spacing");
    const Section& mirror = giving("mirror");
    if (mirror.has("mirror")) options.mirror = mirror.flags("mirror", axes_in("mirror")).value();
    return {own_.require(naming_file().path("file", folder), "file", "\"rock.png\""), options,
            own_.name(), earlier.signs_ignored, earlier.has_earlier_defaults};
  }

 private:
  [[nodiscard]] const Section& giving(const std::string& key) const {
    return shared_.has(key) && !own_.has(key) ? shared_ : own_;
  }

  /// How the file of [image] is stored says nothing about another file.
  [[nodiscard]] const Section& storing(const std::string& key) const {
    return own_.has("file") && shared_.has("file") ? own_ : giving(key);
  }

  /// The dimension is not known before the file is, so a list may have two entries or three.
  [[nodiscard]] int axes_in(const std::string& key) const {
    const std::size_t entries = giving(key).entries_in(key);
    if (entries == 2 || entries == 3) return static_cast<int>(entries);
    giving(key).fail(key, fmt::format("{}.{} needs an entry for each axis: give a list such as {}",
                                      giving(key).name(), key,
                                      key == "mirror" ? "[true, false, false]" : "[8, 0, 0]"));
  }

  [[nodiscard]] Coordinates along_axes(const std::string& key) const {
    Coordinates counts{};
    if (!giving(key).has(key)) return counts;
    const int axes = axes_in(key);
    std::copy_n(giving(key).counts(key).value().begin(), axes, counts.begin());
    return counts;
  }

  Section own_, shared_;
};

/// Replaces several masks by the shapes that `join` makes of them.
template <class Join>
void join_masks(const std::vector<Shape*>& places, const Join& join) {
  std::vector<Shape> masks;
  masks.reserve(places.size());
  for (const Shape* place : places) masks.push_back(*place);
  const std::vector<Shape> joined = join(masks);
  for (std::size_t i = 0; i < places.size(); ++i) *places[i] = joined[i];
}

/// The solids that are smoothed form one body. Unless `smooth` asks for more, only its steps go.
void smooth_solids(Problem& problem, const std::vector<Section>& tables,
                   const EarlierReading& earlier) {
  std::vector<Shape*> places;
  bool is_asked_for = false;
  for (std::size_t i = 0; i < tables.size(); ++i) {
    if (!is_image(tables[i]) || !tables[i].flag("smooth").value_or(!earlier.has_earlier_defaults))
      continue;
    is_asked_for = is_asked_for || tables[i].has("smooth");
    places.push_back(&problem.solids[i].shape);
  }
  if (earlier.smoothed_apart) {
    for (Shape* shape : places) *shape = smoothed(*shape, problem.domain);
    return;
  }
  const Grid grid(problem.domain);
  const auto surface_of = [&](const NodeFlags& nodes) {
    return is_asked_for ? smooth_surface(nodes, grid) : surface_without_steps(nodes, grid);
  };
  join_masks(places, [&](const auto& all) { return parts_of_one_body(all, grid, surface_of); });
}

/// Images of one phase that move alike form one body, so that there is no interface between them.
void smooth_fluids(Problem& problem, const std::vector<Section>& region_tables) {
  std::map<std::pair<Phase, Vector>, std::vector<Shape*>> bodies;
  for (std::size_t i = 0; i < region_tables.size(); ++i) {
    Region& region = problem.initial.regions[i];
    if (is_image(region_tables[i]))
      bodies[{region.phase, region.velocity}].push_back(&region.shape);
  }
  if (bodies.empty()) return;
  const Grid grid(problem.domain);
  const NodeFlags is_solid = solid_nodes_of(problem.solids, grid);
  const auto surface_of = [&](const NodeFlags& nodes) {
    return distance_through_fluid(nodes, is_solid, grid);
  };
  for (const auto& body : bodies) {
    join_masks(body.second,
               [&](const auto& masks) { return parts_of_one_body(masks, grid, surface_of); });
  }
}

}  // namespace

Keys keys_of_scan() {
  return {"file",       "size",      "dtype",  "byte_order", "dataset",      "first_row",
          "crop_start", "crop_size", "mirror", "pad",        "header_bytes", "voxel_size"};
}

std::vector<Section> CaseImages::image_tables() const {
  std::vector<Section> images;
  for (const char* name : {"solid", "liquid", "gas"}) {
    for (const Section& table : root_.tables(name)) {
      if (is_image(table)) images.push_back(table);
    }
  }
  return images;
}

void CaseImages::check_shared_keys() const {
  root_.table("image").allow(keys_of_scan(), [](const std::string& key) -> std::string {
    for (const char* own : {"shape", "labels", "threshold", "invert", "smooth", "repeat",
                            "contact_angle", "reduced_temperature", "heat_flux"}) {
      if (is_same_name(key, own)) return "move it to a [[solid]], [[liquid]] or [[gas]]";
    }
    return "";
  });
  if (root_.has("image") && image_tables().empty())
    root_.fail("image", "nothing uses [image]: add a [[solid]] with shape = \"image\"");
}

std::vector<Index> CaseImages::domain_size() const {
  const std::vector<Section> images = image_tables();
  if (images.empty()) return {};
  const ImageKeys keys(images[0]);
  const MaskRequest request = keys.request(folder_, earlier_);
  return keys.naming_file().blaming("file", [&] { return size_of_mask(request); });
}

void CaseImages::fill_in(Problem& problem, const std::vector<Section>& region_tables, Case& input) {
  const Grid grid(problem.domain);
  struct Use {
    Section table;
    Shape* shape;
    std::string name;
  };
  std::vector<Use> uses;
  std::vector<MaskRequest> requests;
  std::map<std::string, int> numbers;
  const auto add = [&](const Section& table, Shape& shape) {
    const int number = ++numbers[table.name()];
    if (is_mesh(table)) shape = read_mesh_in(table, grid, folder_);
    if (!is_image(table)) return;
    uses.push_back({table, &shape, fmt::format("{}.{}.file", table.name(), number)});
    requests.push_back(ImageKeys(table).request(folder_, earlier_));
    if (table.name() == "solid" && requests.back().options.pad != Coordinates{})
      input.has_padded_solid = true;
  };
  const std::vector<Section> solids = root_.tables("solid");
  for (std::size_t i = 0; i < solids.size(); ++i) add(solids[i], problem.solids[i].shape);
  for (std::size_t i = 0; i < region_tables.size(); ++i)
    add(region_tables[i], problem.initial.regions[i].shape);

  MaskReader reader(requests, problem.domain.size);
  for (std::size_t i = 0; i < uses.size(); ++i) {
    // The table's own line is cited, since its labels may be at fault.
    const Section& table = uses[i].table;
    const Mask mask = table.blaming("file", [&] { return reader.take(i); });
    if (!mask.warning.empty())
      input.warnings.push_back(table.origin_of("file") + ": " + mask.warning);
    *uses[i].shape = with_copies(table, mask.shape, grid);
    masks_.emplace_back(uses[i].name, mask.shape);
  }
  // The fluids come first, since the nodes of the solids are quicker to look up in their masks.
  smooth_fluids(problem, region_tables);
  smooth_solids(problem, solids, earlier_);
}

void CaseImages::add_checksums(Facts& facts) const {
  for (const auto& [name, mask] : masks_) {
    const PixelDistance& pixels = *mask.distance.target<PixelDistance>();
    facts.emplace_back(
        name, fmt::format("a mask of {} with the checksum {:016x}", sides_of(pixels.size),
                          checksum_of_bytes(pixels.inside->begin(), pixels.inside->end())));
  }
}

}  // namespace meniscus::detail
