#pragma once

#include <filesystem>
#include <meniscus/solver/simulation.hpp>

namespace meniscus {

/// Writes the density, velocity, pressure and solid nodes as VTKHDF image data, which ParaView
/// opens. The file appears whole or not at all. Throws RunError.
void write_fields(const Simulation& simulation, const std::filesystem::path& path);

}  // namespace meniscus
