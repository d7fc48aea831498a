#pragma once

#include <meniscus/case/case.hpp>
#include <meniscus/case/detail/text/section.hpp>
#include <meniscus/parallel/detail/agreement.hpp>

namespace meniscus::detail {

/// The keys of [image], which a table with shape = "image" may also give for itself.
Keys keys_of_scan();

/// How the run of a checkpoint read its images, where that differs from today. A run can continue
/// only with the same walls.
struct EarlierReading {
  /// See MaskRequest.
  bool signs_ignored = false;
  bool smoothed_apart = false;
  /// See `Problem::has_earlier_defaults`. An image was then one picture for each page with a pixel
  /// for each node, whatever its file stated, and had steps unless `smooth` was given.
  bool has_earlier_defaults = false;
};

/// Reads all tables with shape = "image" together, because they share files, because the smooth
/// solids share one surface, and because the fluids need to know the solids. Every function throws
/// an InputError with the file and the line.
class CaseImages {
 public:
  CaseImages(Section root, std::filesystem::path folder, const EarlierReading& earlier)
      : root_(std::move(root)), folder_(std::move(folder)), earlier_(earlier) {}

  void check_shared_keys() const;

  /// Returns the size of the grid that the first image fills, or nothing if the case has no image.
  [[nodiscard]] std::vector<Index> domain_size() const;

  /// Gives the solids and the regions that are images or meshes their shapes, and adds any
  /// warnings to `input`. `region_tables` are the tables of Initial::regions.
  void fill_in(Problem& problem, const std::vector<Section>& region_tables, Case& input);

  /// Adds a checksum of the pixels that each table has selected.
  void add_checksums(Facts& facts) const;

 private:
  [[nodiscard]] std::vector<Section> image_tables() const;

  Section root_;
  std::filesystem::path folder_;
  EarlierReading earlier_;
  std::vector<std::pair<std::string, Shape>> masks_;  // each with a name such as solid.1.file
};

}  // namespace meniscus::detail
