#pragma once

#include <algorithm>
#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/engine/detail/sites/sites.hpp>
#include <meniscus/engine/detail/storage.hpp>

// Builds each kind of storage on the host.

namespace meniscus::detail {

/// `lengths` is the number of values in each array of a field, in the order of `LivesOn`.
template <class Sites>
struct SiteLayout {
  Sites sites;
  std::array<Index, 3> lengths;
  // See `RuleSetup` for these.
  std::function<Index(Index site)> place_with_neighbours;
  std::function<Place(int direction, Index site, bool odd)> place_of_population{};
};

template <class Real>
SiteLayout<DenseSites> lay_out(DenseSites sites, const EngineSetup& setup, DeviceArrays& arrays) {
  const Index count = setup.block.layout().sites;
  const Boundaries& boundaries = setup.boundaries;
  std::vector<Role> roles(count, Role::none);
  for (Index k = 0; k < boundaries.row_starts.back(); ++k) {
    const Run& run = boundaries.runs[k];
    std::fill_n(&roles[run.site], run.count,
                k < boundaries.first_border_run ? Role::inner : Role::border);
  }
  sites.roles = arrays.upload("meniscus::engine::roles", roles);
  return {sites, {count, count, count + boundaries.extra_sites}, [](Index site) { return site; }};
}

template <class Real, class Lattice>
SiteLayout<SparseSites<Lattice>> lay_out(SparseSites<Lattice> sites, const EngineSetup& setup,
                                         DeviceArrays& arrays) {
  constexpr int with_neighbours = set_with_neighbours(Lattice::directions);
  // A vector load may reach this far beyond the last value of a run.
  constexpr Index padding = 64 / sizeof(Real);
  const Layout layout = setup.block.layout();
  const auto index = std::make_shared<const SparseIndex>(setup.block, setup.boundaries);
  Index longest = 0;
  for (int i = 0; i < Lattice::directions; ++i) longest = std::max(longest, index->count(i));
  const Index stride = stride_of_arrays<Real>(longest + padding);
  const auto place_of_population = [=](int direction, Index site, bool odd) {
    const int array = odd ? opposite(direction) : direction;
    const Index at = odd ? site - layout.step(Lattice::dimension, direction) : site;
    return static_cast<Place>(array * stride + index->place(array, at));
  };

  std::vector<StoredRun<Lattice>> runs;
  runs.reserve(setup.boundaries.runs.size());
  for (const Run& run : setup.boundaries.runs) {
    StoredRun<Lattice> stored{run.site, static_cast<Place>(run.count)};
    for (int i = 0; i < Lattice::directions; ++i) {
      stored.populations[0][i] = place_of_population(i, run.site, false);
      stored.populations[1][i] = place_of_population(i, run.site, true);
      stored.neighbours[i] =
          index->place(with_neighbours, run.site + layout.step(Lattice::dimension, i));
    }
    runs.push_back(stored);
  }
  sites.words = DeviceSpan<const SiteWord**>(
      arrays.upload("meniscus::engine::site_words", index->words()).data(),
      site_set_count(Lattice::directions), index->words_in_set());
  sites.runs = arrays.upload("meniscus::engine::stored_runs", runs);
  return {sites,
          {index->count(0) + padding, longest + padding, index->count(with_neighbours) + padding},
          [index](Index site) { return index->place(with_neighbours, site); },
          place_of_population};
}

}  // namespace meniscus::detail
