#pragma once

#include "pore_space.hpp"

namespace meniscus::apps {

/// Returns the share of the pressure drop that lies outside the `wide` pores, in the steady flow of
/// the lattice's ideal gas under a uniform force. Each path counts by its flux, so this is the
/// share of the power too. All ranks must call it.
double share_of_narrow_throats(const Job& job, const NodeGrid& grid, const NodeSet& pores,
                               const NodeSet& wide, const Fields& own, const Vector& force);

}  // namespace meniscus::apps
