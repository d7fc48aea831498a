#pragma once

#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/engine/detail/lattice_state.hpp>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace meniscus::detail {

/// Asks the operating system for huge pages. A sweep over the grid reads ten or twenty arrays at
/// once, and the hardware prefetcher stops at every page boundary.
inline void advise_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (runs_on_host && std::align(huge_page, huge_page, start, bytes) != nullptr) {
    madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
  }
#endif
}

/// Allocates `count` arrays of zeros, one after another, each with a value at every site. The first
/// starts `page_offset` cache lines into a page; see `StoredField`.
template <class Real>
DeviceSpan<Real**> allocate_field(const std::string& label, int count, Index sites,
                                  Index page_offset, DeviceArrays& arrays) {
  // Arrays that start 7 cache lines apart within a page fall into different cache sets.
  constexpr Index line = 64 / sizeof(Real);
  const Index lines = (sites + line - 1) / line;
  const Index stride = (lines + (71 - lines % 64) % 64) * line;
  const auto memory = arrays.keep(uninitialized<Real>(label, count * stride + 64 * line));
  advise_huge_pages(memory.data(), memory.size() * sizeof(Real));
  const auto first_line =
      static_cast<Index>(reinterpret_cast<std::uintptr_t>(memory.data()) / 64 % 64);
  DeviceSpan<Real**> fields(memory.data() + (64 + page_offset - first_line) % 64 * line, count,
                            stride);
  // The threads divide the sites as a sweep does, so that each page is placed in the memory nearest
  // to the thread that will use it.
  ParallelLaunch::for_each(
      "meniscus::engine::first_touch", stride, KOKKOS_LAMBDA(Index site) {
        for (int i = 0; i < count; ++i) fields(i, site) = 0;
      });
  return fields;
}

template <class State>
State state_without_fields(const EngineSetup& setup, DeviceArrays& arrays) {
  using Real = typename State::Real;
  State state;
  state.layout = setup.block.layout();
  state.parameters = NodeParameters<Real>(setup.physics);
  const Index sites = state.layout.sites;
  const Boundaries& boundaries = setup.boundaries;
  state.psi_table = arrays.upload("meniscus::engine::psi_table", setup.physics.squared_psi.table);
  state.failure = arrays.upload("meniscus::engine::failure", std::vector{State::no_failure});

  std::vector<Role> roles(sites, Role::none);
  for (Index k = 0; k < boundaries.row_starts.back(); ++k) {
    const Run& run = boundaries.runs[k];
    std::fill_n(&roles[run.site], run.count,
                k < boundaries.first_border_run ? Role::inner : Role::border);
  }
  state.roles = arrays.upload("meniscus::engine::roles", roles);
  return state;
}

}  // namespace meniscus::detail
