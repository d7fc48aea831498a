#pragma once

#include <memory>
#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/equation_of_state.hpp>

namespace meniscus::detail {

/// What the models' kernels need beside the boundaries, when they are built.
struct ModelSetup {
  /// This is empty for the immiscible model.
  std::optional<SquaredPseudopotential> squared_psi;
  bool has_heat;
};

std::unique_ptr<Engine> make_engine(const EngineSetup& setup, const ModelSetup& models);

/// Each combination is compiled once, in a file of instances/.
template <class Lattice, class Real, Storage Kind>
std::unique_ptr<Engine> make_engine_of(const EngineSetup& setup, const ModelSetup& models);

}  // namespace meniscus::detail
