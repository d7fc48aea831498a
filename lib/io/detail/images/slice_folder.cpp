#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/support/errors.hpp>
#include <set>

namespace meniscus::detail {
namespace {

constexpr std::size_t most_files_in_folder = 100000;

bool is_picture(const std::string& name) {
  return has_extension_among(name, {".png", ".tif", ".tiff", ".bmp"});
}

/// Lists the files that could be slices. Hidden files, logs and the like are passed over.
std::set<std::string> possible_slices(const std::filesystem::path& folder) {
  std::set<std::string> names;
  std::size_t files = 0;
  std::error_code fault;
  for (std::filesystem::directory_iterator entry(folder, fault), end; !fault && entry != end;
       entry.increment(fault)) {
    if (++files > most_files_in_folder) {
      throw InputError(fmt::format("{} has more than {} files: give a folder of slices alone",
                                   folder.string(), most_files_in_folder));
    }
    const std::string name = entry->path().filename().string();
    if (name[0] != '.' &&
        (is_picture(name) || has_extension_among(name, {".npy", ".txt", ".csv", ".dat", ".raw"})))
      names.insert(name);
  }
  if (!fault) return names;
  throw InputError(
      fmt::format("cannot read {} ({}): check the path", folder.string(), fault.message()));
}

/// The names that differ only in one number, by that number.
using SliceSeries = std::multimap<Index, std::string>;

/// Any number in a name may be the one that counts, as in scan2_017_8bit.tif, so each is tried.
SliceSeries longest_series(const std::set<std::string>& names) {
  constexpr const char* digits = "0123456789";
  std::map<std::string, SliceSeries> by_pattern;
  for (const std::string& name : names) {
    std::size_t first = name.find_first_of(digits);
    for (int tried = 0; first != std::string::npos && tried < 16; ++tried) {
      const std::size_t end = name.find_first_not_of(digits, first);  // before the extension
      if (end - first <= 18) {
        by_pattern[name.substr(0, first) + '/' + name.substr(end)].emplace(
            std::stoll(name.substr(first, end - first)), name);
      }
      first = name.find_first_of(digits, end);
    }
  }
  const auto longest = std::max_element(
      by_pattern.begin(), by_pattern.end(),
      [](const auto& a, const auto& b) { return a.second.size() < b.second.size(); });
  return longest == by_pattern.end() ? SliceSeries{} : longest->second;
}

std::vector<std::string> without_gaps(const std::filesystem::path& folder,
                                      const SliceSeries& series) {
  if (series.empty()) {
    throw InputError(
        fmt::format("{} is a folder with no numbered slices, such as slice_001.tif: check the path",
                    folder.string()));
  }
  std::vector<std::string> slices;
  Index expected = series.begin()->first;
  for (const auto& [number, name] : series) {
    if (number < expected) {
      throw InputError(fmt::format("{} has both {} and {} as slice {}: remove one", folder.string(),
                                   slices.back(), name, number));
    }
    if (number > expected) {
      throw InputError(
          fmt::format("{} has no slice {}, between {} and {}: add it, or renumber the slices",
                      folder.string(), expected, slices.back(), name));
    }
    slices.push_back(name);
    ++expected;
  }
  return slices;
}

/// A single stray, such as a scanner's preview, gets a warning. A second series is refused, since
/// either could be meant.
std::string warning_about_strays(const std::filesystem::path& folder, std::set<std::string> names,
                                 const std::vector<std::string>& slices) {
  for (const std::string& slice : slices) names.erase(slice);
  const std::filesystem::path extension = std::filesystem::path(slices[0]).extension();
  for (auto name = names.begin(); name != names.end();) {
    const bool is_stray =
        is_picture(*name) || std::filesystem::path(*name).extension() == extension;
    name = is_stray ? std::next(name) : names.erase(name);
  }
  if (names.empty()) return "";
  const SliceSeries other = longest_series(names);
  if (other.size() >= std::min<std::size_t>(2, slices.size())) {
    throw InputError(
        fmt::format("{} has two series of slices, from {} and from {}: keep one of them",
                    folder.string(), slices[0], other.begin()->second));
  }
  return fmt::format(
      "{} has the slices {} to {}. {}{} was left out: remove it, or name it like the slices",
      folder.string(), slices.front(), slices.back(), *names.begin(),
      names.size() == 1 ? "" : fmt::format(", with {} more,", names.size() - 1));
}

}  // namespace

ImageFile open_slice_folder(const std::filesystem::path& folder, const ImageStorage& storage) {
  const std::set<std::string> names = possible_slices(folder);
  const std::vector<std::string> slices = without_gaps(folder, longest_series(names));
  const std::string warning = warning_about_strays(folder, names, slices);
  ImageStorage of_slice = storage;
  if (of_slice.size) (*of_slice.size)[2] = 1;
  of_slice.samples_are_colours = true;
  const auto open_slice = [folder, slices, of_slice](Index z) {
    const std::filesystem::path path = folder / slices[z];
    require_readable(path);  // and no further folder
    ImageFile slice = open_image(path, of_slice);
    if (slice.size[2] == 1) return slice;
    throw InputError(fmt::format("{} is a volume of {}, not a slice: name the file, not its folder",
                                 path.string(), sides_of(slice.size)));
  };
  const ImageFile first = open_slice(0);
  const auto read_slice = [open_slice, folder, slices, size = first.size](Index z) {
    const ImageFile slice = open_slice(z);
    if (slice.size == size) return slice.read_plane(0);
    throw InputError(fmt::format("{} is {} pixels, but {} is {}: make all slices the same size",
                                 (folder / slices[z]).string(), sides_of(slice.size), slices[0],
                                 sides_of(size)));
  };
  ImageFile stack{{first.size[0], first.size[1], static_cast<Index>(slices.size())},
                  read_slice,
                  warning,
                  first.objection,
                  first.voxel};
  // A single slice has no reason to state a depth.
  if (stack.voxel.has_default_depth) stack.voxel.sides[2] = 0;
  return stack;
}

}  // namespace meniscus::detail
