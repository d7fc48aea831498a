#pragma once

#include <tiffio.h>

#include <meniscus/io/detail/images/image.hpp>

namespace meniscus::detail {

template <class T>
T tag(TIFF* tiff, std::uint32_t name) {
  T value = 0;
  TIFFGetFieldDefaulted(tiff, name, &value);
  return value;
}

/// What ImageJ, tifffile or OME has noted about a file in the tags of its first page.
struct TiffNotes {
  double planes = 1;
  /// The number of axes, such as z, time and channel, along which the planes are ordered.
  int axes = 0;
  /// Whether the file was saved from an array, and not from a picture.
  bool is_array = false;
  /// Whether one axis of that array is named as that of the colours.
  bool has_colour_axis = false;
  StatedVoxel voxel;
};

TiffNotes notes_of_tiff(TIFF* tiff);

}  // namespace meniscus::detail
