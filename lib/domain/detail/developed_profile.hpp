#pragma once

#include <meniscus/domain/detail/geometry.hpp>
#include <unordered_map>

namespace meniscus::detail {

/// Returns the profile of fully developed laminar flow through the opening of a side, with the peak
/// 1, for each of its nodes by the node's number in the grid. It solves Poisson's equation over the
/// whole opening, so every rank gets the same. Throws InputError if no wall bounds the opening.
std::unordered_map<Index, double> developed_profile(const Geometry& geometry, int side);

}  // namespace meniscus::detail
