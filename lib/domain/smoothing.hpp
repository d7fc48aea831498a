#pragma once

#include <meniscus/domain/domain.hpp>

namespace meniscus {

/// Replaces the steps of a mask by a smooth surface, on which a contact line slides freely. Every
/// node stays on its side of the surface, so the pores keep their connections. The surface encloses
/// the same volume as the pixels do, within a few nodes of any point. This needs 4 bytes for each
/// node of the whole grid, on every rank, and four times that while it works.
/// @param mask A shape from `read_mask`, or any other. Only which nodes it holds matters.
/// @param domain The grid, whose periodic boundaries the surface continues across.
/// @throws InputError if the domain is invalid, or if the shape is empty.
Shape smoothed(const Shape& mask, const Domain& domain);

}  // namespace meniscus
