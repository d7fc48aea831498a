#pragma once

#include <filesystem>
#include <meniscus/domain/shape.hpp>
#include <vector>

namespace meniscus {

/// The dark pixels of an image with one pixel a node, as the shape of a solid. The top row is the
/// largest y, and a volume has a page for each z from 0. The file is a PNG, a TIFF, or raw bytes;
/// its white may be 1, 255 or 65535, and what is transparent is not solid. Throws InputError,
/// before reading any pixel, unless it has the domain's `size`.
Shape read_mask(const std::filesystem::path& path, const std::vector<Index>& size);

}  // namespace meniscus
