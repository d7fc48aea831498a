#pragma once

#include <meniscus/domain/detail/sampled/smooth_surface.hpp>

// Tells the inclined and curved walls of an image, whose pixels form steps, from those that run
// along the axes. These are exact as they are, and smoothing would only move them.

namespace meniscus::detail {

/// Whether an image has more steps than stray pixels would give it.
bool has_steps(const NodeFlags& is_solid, const Grid& grid);

/// Returns `smooth_surface` near the steps, and walls halfway between the nodes elsewhere. The
/// result is empty unless the image `has_steps`.
std::vector<float> surface_without_steps(const NodeFlags& is_solid, const Grid& grid);

}  // namespace meniscus::detail
