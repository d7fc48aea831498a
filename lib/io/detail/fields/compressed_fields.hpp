#pragma once

#include <meniscus/io/detail/field_layout.hpp>

// HDF5 compresses a dataset in chunks. In parallel it does so only in collective writes, which hang
// if one rank fails. The ranks therefore compress the chunks themselves, and the first rank stores
// them in a file that it alone has open.

namespace meniscus::detail {

/// Returns the nodes of a chunk along each axis. A chunk consists of whole rows of one plane.
Coordinates chunk_size(const Coordinates& grid_size);

/// Fills the compressed datasets of a field file, a few chunks of each rank at a time. All ranks
/// must call it, and `file` is null on all but the first.
void write_compressed(const Solver& solver, const std::vector<FieldArray>& arrays, Hdf5File* file);

}  // namespace meniscus::detail
