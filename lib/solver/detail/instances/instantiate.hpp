#pragma once

#ifdef MENISCUS_ENGINE_IS_ABSENT

#include <meniscus/solver/detail/make_engine.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {

template <class Lattice, class Real, Storage Kind>
std::unique_ptr<Engine> make_engine_of(const EngineSetup& /*setup*/, const ModelSetup& /*models*/) {
  throw InputError(
      "this build leaves out the engine for this lattice, precision and storage: run ./quickstart "
      "build, or configure with an empty MENISCUS_ENGINES");
}

}  // namespace meniscus::detail

#else

#include <meniscus/engine/detail/block_engine.hpp>
#include <meniscus/models/heat/detail/heat_program.hpp>
#include <meniscus/models/immiscible/detail/immiscible_program.hpp>
#include <meniscus/models/pseudopotential/detail/fluid_program.hpp>
#include <meniscus/solver/detail/make_engine.hpp>

namespace meniscus::detail {

/// Returns an engine that runs the models of a problem.
template <class Launch, class State>
std::unique_ptr<Engine> engine_with_models(const EngineSetup& setup, const ModelSetup& models) {
  using Steps = Program<Launch, State>;
  const auto add_models = [&](Steps& program, const BoundaryKinds& kinds, RuleSetup& rules) {
    std::vector<std::unique_ptr<ModelKernels>> kernels;
    if (!models.squared_psi) {
      kernels.push_back(std::make_unique<ImmiscibleProgram<Steps>>(program, kinds, rules));
      return kernels;
    }
    auto fluid = std::make_unique<FluidProgram<Steps>>(program, kinds, rules, *models.squared_psi,
                                                       !models.has_heat);
    if (models.has_heat)
      kernels.push_back(
          std::make_unique<HeatProgram<Steps>>(program, kinds, rules, fluid->collision()));
    kernels.push_back(std::move(fluid));
    return kernels;
  };
  return std::make_unique<BlockEngine<Launch, State>>(setup, add_models);
}

template <class Lattice, class Real, Storage Kind>
std::unique_ptr<Engine> make_engine_of(const EngineSetup& setup, const ModelSetup& models) {
  using Sites = std::conditional_t<Kind == Storage::sparse, SparseSites<Lattice>, DenseSites>;
  return engine_with_models<ParallelLaunch, LatticeState<Lattice, Real, Sites>>(setup, models);
}

}  // namespace meniscus::detail

#endif
