#include <fmt/format.h>

#include <algorithm>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/io/detail/images/mask_reading.hpp>
#include <meniscus/io/detail/images/voxel_size.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>
#include <tuple>
#include <utility>

namespace meniscus::detail {
namespace {

// These limits keep a false header from taking all memory, or hours.
constexpr Index longest_image_side = Index{1} << 30;
constexpr double most_pixels_of_file = most_pixels_of_slice * 8192;

void check_mask_options(const MaskOptions& options) {
  if (!options.labels.empty() && options.threshold)
    throw InputError("a mask has labels and a threshold: give one of them");
  for (const double label : options.labels) require_finite(label, "a mask's label");
  require_finite(options.threshold.value_or(0), "a mask's threshold");
  const auto require_from = [](Index least, const auto& counts, const char* name) {
    for (const Index count : counts) {
      if (count >= least && count <= longest_image_side) continue;
      throw InputError(fmt::format("a mask's {} has the entry {}: give {} to {}", name, count,
                                   least, longest_image_side));
    }
  };
  require_from(1, options.file_size, "size");
  require_from(0, options.crop_start, "crop_start");
  require_from(0, options.crop_size, "crop_size");
  require_from(0, options.pad, "pad");
  require_from(0, std::array{options.header_bytes}, "header_bytes");
  for (const double side : options.voxel_size) require_positive(side, "a mask's voxel_size");
  require_positive(options.spacing.value_or(1), "a mask's spacing");
  if (options.file_size.size() == 1 || options.file_size.size() > 3)
    throw InputError("a mask's size needs the columns and rows, and the slices of a volume");
}

bool is_reshaped(const MaskOptions& options) {
  constexpr Coordinates none{};
  return options.crop_start != none || options.crop_size != none || options.pad != none ||
         options.mirror != std::array<bool, 3>{} || !options.voxel_size.empty();
}

/// `domain` is the size of the grid, if that is known.
ImageStorage storage_of(const MaskRequest& request, const std::optional<Coordinates>& domain) {
  const MaskOptions& options = request.options;
  ImageStorage storage{options.dtype, SampleType::uint8, options.big_endian, options.dataset};
  if (std::any_of(options.labels.begin(), options.labels.end(), [](double x) { return x < 0; }))
    storage.default_dtype = SampleType::int8;
  storage.signs_ignored = request.signs_ignored && options.labels.empty() && !options.threshold;
  storage.header_bytes = options.header_bytes;
  storage.samples_are_colours = request.as_plain_pixels;
  if (!options.file_size.empty()) {
    storage.size = {1, 1, 1};
    std::copy_n(options.file_size.begin(), std::min<std::size_t>(options.file_size.size(), 3),
                storage.size->begin());
    storage.size_is_of_domain = false;
  } else if (!is_reshaped(options)) {
    storage.size = domain;
  }
  return storage;
}

/// Whether two masks are selected from the same values.
bool share_pixels(const MaskRequest& first, const MaskRequest& second, const Coordinates& domain) {
  const auto source = [&](const MaskRequest& request) {
    const ImageStorage storage = storage_of(request, domain);
    const MaskOptions& options = request.options;
    return std::tuple(request.path.lexically_normal(), storage.dtype, storage.default_dtype,
                      storage.big_endian, storage.dataset, storage.signs_ignored, options.file_size,
                      options.crop_start, options.crop_size, options.mirror, options.pad,
                      options.header_bytes, options.voxel_size, options.spacing);
  };
  return source(first) == source(second);
}

void forget_what_is_stated(ImageFile& file) {
  file.objection.clear();
  file.voxel = {};
  file.read_plane = [read = file.read_plane](Index z) {
    Image plane = read(z);
    plane.level_of_false.reset();
    plane.is_boolean_array = false;
    return plane;
  };
}

ImageFile open_for(const MaskRequest& request, const std::optional<Coordinates>& domain) {
  const ImageStorage storage = storage_of(request, domain);
  ImageFile file = open_image(request.path, storage);
  if (request.as_plain_pixels) forget_what_is_stated(file);
  if (*std::min_element(file.size.begin(), file.size.end()) < 1)
    throw_unreadable_image(request.path, "it has no pixels");
  if (!request.options.file_size.empty() && file.size != storage.size) {
    throw InputError(
        fmt::format("{} is {} pixels, but its size is given as {}: remove or correct that",
                    request.path.string(), sides_of(file.size),
                    sides_of(storage.size.value_or(Coordinates{}))));
  }
  // The user has asked for a file of just this size, so it is neither absurd nor misunderstood.
  if (file.size == domain || file.size == storage.size) return file;
  if (pixels_in({file.size[0], file.size[1], 1}) > most_pixels_of_slice ||
      pixels_in(file.size) > most_pixels_of_file) {
    throw InputError(fmt::format(
        "{} is {} pixels, above the limit of 8192 x 8192 a slice and 8192 such slices: check the "
        "file, or give {} beside it",
        request.path.string(), sides_of(file.size), size_key_for(file.size)));
  }
  if (!file.objection.empty()) {
    throw InputError(fmt::format("{}, or give {} beside the file to read all of it as pixels",
                                 file.objection, size_key_for(file.size)));
  }
  return file;
}

Coordinates cropped_size(const MaskRequest& request, const Coordinates& whole) {
  const MaskOptions& options = request.options;
  Coordinates size{};
  for (std::size_t a = 0; a < 3; ++a) {
    const Index left = whole[a] - options.crop_start[a];
    size[a] = options.crop_size[a] == 0 ? left : options.crop_size[a];
    if (size[a] >= 1 && size[a] <= left) continue;
    throw InputError(
        fmt::format("{} is {} pixels, and the crop reaches beyond it along {}: lower crop_start or "
                    "crop_size",
                    request.path.string(), sides_of(whole), "xyz"[a]));
  }
  return size;
}

Coordinates laid_out_size(const MaskOptions& options, Coordinates size) {
  for (std::size_t a = 0; a < 3; ++a)
    size[a] = size[a] * (options.mirror.at(a) ? 2 : 1) + 2 * options.pad[a];
  return size;
}

void require_mask_size(const MaskRequest& request, const Coordinates& cropped,
                       const Coordinates& resampled, const Coordinates& wanted) {
  const Coordinates found = laid_out_size(request.options, resampled);
  if (found == wanted) return;
  std::string fix = "make them the same, or leave out domain.size";
  if (found[2] == 1 && wanted[2] > 1) fix = "give a volume, such as a TIFF with a page for each z";
  if (std::is_permutation(found.begin(), found.end(), wanted.begin()))
    fix = "they are transposed, so swap the entries of domain.size";
  std::string unit = is_reshaped(request.options) ? "pixels after crop, mirror and pad" : "pixels";
  if (resampled != cropped) unit = "nodes at the size of its voxels, which voxel_size can set";
  throw InputError(fmt::format("{} is {} {}, but domain.size is {}: {}", request.path.string(),
                               sides_of(found), unit, sides_of(wanted), fix));
}

void crop_plane(Image& plane, Index width, const Coordinates& start, const Coordinates& size) {
  const auto crop = [&](auto& values) {
    if (values.empty() || static_cast<Index>(values.size()) == size[0] * size[1]) return;
    for (Index y = 0; y < size[1]; ++y) {
      for (Index x = 0; x < size[0]; ++x)
        values[x + size[0] * y] = values[start[0] + x + width * (start[1] + y)];
    }
    values.resize(size[0] * size[1]);
  };
  crop(plane.levels);
  crop(plane.opacities);
  crop(plane.indices);
}

/// Inverts, resamples, mirrors and pads the selected pixels of a crop, and puts the largest y
/// first.
std::vector<bool> laid_out(const std::vector<bool>& selected, const Coordinates& cropped,
                           const Coordinates& resampled, const MaskOptions& options) {
  const Coordinates size = laid_out_size(options, resampled);
  const Coordinates& pad = options.pad;
  std::array<std::vector<Index>, 3> pixels;
  for (std::size_t a = 0; a < 3; ++a) {
    for (Index node = 0; node < size[a] - 2 * pad[a]; ++node) {
      const Index original = std::min(node, 2 * resampled[a] - 1 - node);
      pixels.at(a).push_back(voxel_at(original, resampled[a], cropped[a]));
    }
  }
  const auto source = [&](std::size_t a, Index node) { return pixels.at(a)[node - pad[a]]; };
  std::vector<bool> inside(size[0] * size[1] * size[2]);
  for (Index z = pad[2]; z < size[2] - pad[2]; ++z) {
    for (Index y = pad[1]; y < size[1] - pad[1]; ++y) {
      const Index row = options.first_row_is_top ? cropped[1] - 1 - source(1, y) : source(1, y);
      const Index from = cropped[0] * (row + cropped[1] * source(2, z));
      const Index to = size[0] * (size[1] - 1 - y + size[1] * z);
      for (Index x = pad[0]; x < size[0] - pad[0]; ++x) {
        if (selected[from + source(0, x)] != options.invert) inside[to + x] = true;
      }
    }
  }
  return inside;
}

template <class Action>
auto within_memory(const MaskRequest& request, const Action& action) {
  try {
    return action();
  } catch (const std::bad_alloc&) {
    throw InputError(
        fmt::format("there is not enough memory to read {}: check the file, or use a smaller one",
                    request.path.string()));
  }
}

}  // namespace

MaskReader::MaskReader(std::vector<MaskRequest> requests, const std::vector<Index>& size)
    : requests_(std::move(requests)),
      size_(Grid(Domain{size}).size()),
      results_(requests_.size()) {}

void MaskReader::read_file_of(std::size_t number) {
  const MaskRequest& request = requests_[number];
  const ImageFile file = open_for(request, size_);
  const Coordinates& start = request.options.crop_start;
  const Coordinates cropped = cropped_size(request, file.size);
  const Coordinates resampled = resampled_size(request.path, request.options, file.voxel, cropped);
  require_mask_size(request, cropped, resampled, size_);
  std::vector<PixelSelection*> selections;
  for (std::size_t i = number; i < requests_.size(); ++i) {
    if (i != number && !share_pixels(requests_[i], request, size_)) continue;
    Result& result = results_[i].emplace(Result{{requests_[i].options, requests_[i].body},
                                                cropped,
                                                resampled,
                                                i == number ? file.warning : ""});
    selections.push_back(&result.selection);
  }
  for (Index z = start[2]; z < start[2] + cropped[2]; ++z) {
    Image plane = file.read_plane(z);
    crop_plane(plane, file.size[0], start, cropped);
    for (PixelSelection* selection : selections) selection->add(plane, cropped[0]);
  }
}

Mask MaskReader::take(std::size_t number) {
  const MaskRequest& request = requests_[number];
  check_mask_options(request.options);
  return within_memory(request, [&]() -> Mask {
    if (!results_[number]) read_file_of(number);
    const Result result = std::exchange(results_[number], std::nullopt).value();
    result.selection.require_both_kinds(request.path);
    const std::string doubt = result.selection.warning(request.path);
    const auto inside = std::make_shared<const std::vector<bool>>(laid_out(
        result.selection.pixels(), result.cropped_size, result.resampled_size, request.options));
    return {{PixelDistance{inside, size_}},
            result.warning + (result.warning.empty() || doubt.empty() ? "" : ". Also, ") + doubt};
  });
}

std::vector<Index> size_of_mask(const MaskRequest& request) {
  const MaskOptions& options = request.options;
  check_mask_options(options);
  const ImageFile file = within_memory(request, [&] { return open_for(request, std::nullopt); });
  const Coordinates size = laid_out_size(
      options, resampled_size(request.path, options, file.voxel, cropped_size(request, file.size)));
  return {size.begin(), size.begin() + (size[2] == 1 ? 2 : 3)};
}

}  // namespace meniscus::detail
