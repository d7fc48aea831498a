#pragma once

#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/engine/detail/lattice_state.hpp>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace meniscus::detail {

/// Asks for huge pages: a sweep reads ten or twenty arrays at once, and the prefetcher stops at the
/// end of every small page.
inline void advise_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (runs_on_host && std::align(huge_page, huge_page, start, bytes) != nullptr) {
    madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
  }
#endif
}

/// `count` zeroed arrays with a value at every site, one after another. The first starts `stagger`
/// cache lines into a page: a load waits for an earlier store to the same place in any other page.
template <class Real>
DeviceSpan<Real**> allocate_fields(const std::string& label, int count, Index sites, Index stagger,
                                   DeviceArrays& arrays) {
  // Arrays that start 7 cache lines apart within a page fall into different cache sets.
  constexpr Index line = 64 / sizeof(Real);
  const Index lines = (sites + line - 1) / line;
  const Index stride = (lines + (71 - lines % 64) % 64) * line;
  const auto memory = arrays.keep(uninitialized<Real>(label, count * stride + 64 * line));
  advise_huge_pages(memory.data(), memory.size() * sizeof(Real));
  const auto first_line =
      static_cast<Index>(reinterpret_cast<std::uintptr_t>(memory.data()) / 64 % 64);
  DeviceSpan<Real**> fields(memory.data() + (64 + stagger - first_line) % 64 * line, count, stride);
  // Divided by site, as a sweep is, so that each page lands near the thread that will use it.
  ParallelLaunch::for_each(
      "meniscus::engine::first_touch", stride, KOKKOS_LAMBDA(Index site) {
        for (int i = 0; i < count; ++i) fields(i, site) = 0;
      });
  return fields;
}

template <class State>
State allocate_state(const EngineSetup& setup, DeviceArrays& arrays) {
  using Real = typename State::Real;
  State state;
  state.layout = setup.block.layout();
  state.parameters = NodeParameters<Real>(setup.physics);
  const Index sites = state.layout.sites;
  state.slots = allocate_fields<Real>("meniscus::engine::populations", State::Lattice::directions,
                                      sites, 0, arrays);
  const Boundaries& boundaries = setup.boundaries;
  const Index psi_sites = sites + boundaries.extra_psi_sites;
  state.psi = DeviceSpan<Real*>(
      allocate_fields<Real>("meniscus::engine::psi", 1, psi_sites, 2, arrays).data(), psi_sites);
  state.psi_table = arrays.upload("meniscus::engine::psi_table", setup.physics.squared_psi.table);
  state.failure = arrays.upload("meniscus::engine::failure", std::vector{State::no_failure});

  std::vector<Role> roles(sites, Role::none);
  for (Index k = 0; k < boundaries.rows.back().run; ++k) {
    const Run& run = boundaries.runs[k];
    std::fill_n(&roles[run.site], run.count,
                k < boundaries.first_border_run ? Role::inner : Role::border);
  }
  state.roles = arrays.upload("meniscus::engine::roles", roles);
  return state;
}

template <class State>
void set_wall_psi(const State& state, const std::vector<FixedSite>& fixed_sites) {
  const auto sites = to_device("meniscus::boundary::fixed_sites", fixed_sites);
  ParallelLaunch::for_each(
      "meniscus::boundary::set_wall_psi", length_of(sites), KOKKOS_LAMBDA(Index k) {
        state.psi(sites(k).site) = static_cast<typename State::Real>(sites(k).psi);
      });
  Kokkos::fence();
}

}  // namespace meniscus::detail
