#pragma once

#include <meniscus/domain/domain.hpp>

namespace meniscus {

/// Replaces the steps of a mask by a smooth surface, on which a contact line slides freely. Every
/// node stays on its side of the surface, so the pores keep their connections. The surface encloses
/// the same volume as the pixels do, within a few nodes of any point. This needs 4 bytes for each
/// node of the whole grid, on every rank, and 18 while it works.
/// @param mask A shape from `read_mask`, or any other. Only which nodes it holds matters.
/// @param domain The grid, whose periodic boundaries the surface continues across.
/// @throws InputError if the domain is invalid, or if the shape is empty.
Shape smoothed(const Shape& mask, const Domain& domain);

/// Smooths several masks as one body, such as the minerals of a rock. Smoothing each by itself
/// would round its edges, and leave a groove wherever two of them meet.
/// @param masks The masks. A node that is in several of them belongs to the last.
/// @param domain The grid, as for `smoothed`.
/// @return A shape for each mask. Use them all as solids, in this order: each holds only its own
///   nodes, but between the nodes it stands for the whole body.
/// @throws InputError if the domain is invalid, or if a shape is empty.
std::vector<Shape> smoothed_together(const std::vector<Shape>& masks, const Domain& domain);

/// Turns the mask of a liquid or a gas into the shape for a `Region`. The shape's distance is that
/// to the smoothed interface between the two phases, measured through the fluid. The run then
/// starts with the interface's true profile, and without a film where the mask ends at a solid.
/// @param mask A shape from `read_mask`, or any other. Only which fluid nodes it holds matters.
/// @param domain The grid, as for `smoothed`.
/// @param solids The solids of the problem.
/// @throws InputError if the domain is invalid, or if a shape is empty.
Shape smoothed_fluid(const Shape& mask, const Domain& domain, const std::vector<Solid>& solids);

}  // namespace meniscus
