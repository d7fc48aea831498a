#pragma once

#include <meniscus/io/detail/field_layout.hpp>

namespace meniscus::detail {

/// Calls `visit` for each of the arrays in turn, with its values at some nodes of this rank's
/// block.
void for_each_array(
    const Solver& solver, const std::vector<FieldArray>& arrays, NodeRange nodes,
    const std::function<void(const FieldArray&, const std::vector<double>&)>& visit);

}  // namespace meniscus::detail
