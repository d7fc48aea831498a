#pragma once

#include <meniscus/io/detail/images/pixel_selection.hpp>

namespace meniscus::detail {

struct MaskRequest {
  std::filesystem::path path;
  MaskOptions options;
  /// What the mask stands for, in messages: "solid", "liquid" or "gas".
  std::string body = "solid";
  /// Whether the signed samples of a TIFF are read as unsigned. This is needed to resume a
  /// checkpoint whose run read its mask that way, because a run can continue only with the same
  /// solid nodes.
  bool signs_ignored = false;
  /// For the same reason: whether each page is a picture with a pixel for each node, whatever the
  /// file states about Booleans, arrays and voxels.
  bool as_plain_pixels = false;
};

/// Reads several masks of one grid. Those that come from the same part of the same file are all
/// selected in one pass over it, so each takes only a bit for every pixel.
class MaskReader {
 public:
  MaskReader(std::vector<MaskRequest> requests, const std::vector<Index>& size);

  /// Returns the mask of one request, which may be asked for once. Throws as `read_mask_as` does.
  Mask take(std::size_t number);

 private:
  void read_file_of(std::size_t number);

  std::vector<MaskRequest> requests_;
  Coordinates size_;
  struct Result {
    PixelSelection selection;
    Coordinates cropped_size, resampled_size;
    std::string warning;
  };
  std::vector<std::optional<Result>> results_;
};

/// Implements `mask_size`.
std::vector<Index> size_of_mask(const MaskRequest& request);

}  // namespace meniscus::detail
