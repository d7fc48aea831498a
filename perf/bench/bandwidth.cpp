#include <meniscus/engine/detail/storage.hpp>
#include <meniscus/support/detail/simd/lanes.hpp>

#include "bench/workload.hpp"

namespace meniscus::perf {

using namespace detail;

template <class Real, int Directions>
void update_in_place(const DeviceSpan<Real**>& slots, Index nodes) {
  using Lanes = AllLanes<Real>;
  constexpr Index chunk = runs_on_host ? 256 : 1;
  constexpr int line = runs_on_host ? 64 / sizeof(Real) : 1;
  ParallelLaunch::for_each(
      "meniscus::perf::bandwidth", nodes / chunk,
      KOKKOS_LAMBDA(Index k) {
        for (Index site = k * chunk; site < (k + 1) * chunk; site += line) {
          MENISCUS_UNROLL
          for (int i = 0; i < Directions; ++i) {
            // The probe prefetches as the solver does, so that the comparison is fair.
            prefetch_after(&slots(i, site), 256);
            Real* const values = &slots(i, site);
            MENISCUS_UNROLL
            for (int x = 0; x < line; x += Lanes::width)
              Lanes{}.store(values[x], Real(1) - Lanes::load(values[x]));
          }
        }
      },
      2);
}

template <class Real, int Directions>
BandwidthProbes probes_of(Index block_nodes) {
  const Index nodes = (block_nodes + 255) / 256 * 256;
  const auto arrays = std::make_shared<DeviceArrays>();
  const auto slots = allocate_field<Real>("meniscus::perf::slots", Directions, nodes, 0, *arrays);
  const auto advance = [arrays, slots, nodes](Index steps) {
    for (Index step = 0; step < steps; ++step) update_in_place<Real, Directions>(slots, nodes);
    Kokkos::fence();
  };
  const auto copy = [arrays, slots, nodes](Index steps) {
    const Index values = Directions * nodes / 2;
    const DeviceSpan<Real*> from(slots.data(), values), to(slots.data() + values, values);
    for (Index step = 0; step < steps; ++step) Kokkos::deep_copy(to, from);
  };
  return {{advance, nodes}, {copy, nodes / 2}};
}

BandwidthProbes bandwidth_probes(const Block& block, Precision precision) {
  const Index nodes = block.layout().nodes();
  const bool single = precision == Precision::float32;
  if (block.dimension() == 2)
    return single ? probes_of<float, 9>(nodes) : probes_of<double, 9>(nodes);
  return single ? probes_of<float, 19>(nodes) : probes_of<double, 19>(nodes);
}

}  // namespace meniscus::perf
