#pragma once

#include <algorithm>
#include <limits>
#include <meniscus/boundary/detail/boundary_rule.hpp>
#include <meniscus/boundary/detail/wetting/wetting_stencil.hpp>
#include <meniscus/support/detail/host_threads.hpp>
#include <meniscus/support/detail/simd/quad.hpp>
#include <meniscus/support/errors.hpp>

// The records of many `WettingStencil`s. A rock has about fifteen terms for each of its fluid
// nodes, so a term takes only five bytes, and the coefficients are stored once for each site.

namespace meniscus::detail {

/// Four terms of a stencil. Those that only fill the group have the basis 0, which adds nothing.
struct TermGroup {
  static constexpr int size = 4;

  Array<std::uint32_t, size> source;  // the node's place in the list of sources
  Array<std::uint8_t, size> basis;
};

/// A solid site with the first `Results` rows of its stencil's coefficients.
template <int Results>
struct StencilSite {
  Index site;  // on the device, its place in the field
  std::uint32_t first_group, end_group;
  Array<StencilSums, Results> coefficients;
  double depth;
};

template <int Results>
struct StencilList {
  void add(Index site, const WettingStencil& stencil, BoundarySearch& search) {
    StencilSite<Results> record{site, static_cast<std::uint32_t>(groups.size())};
    int term = 0;
    for (const StencilNode& node : stencil.nodes) {
      const std::uint32_t source = source_at(search.site_of(node.node), search);
      if (term == 0) groups.push_back({{{source, source, source, source}}, {}});
      groups.back().source[term] = source;
      groups.back().basis[term] = node.basis;
      term = (term + 1) % TermGroup::size;
    }
    if (groups.size() > std::numeric_limits<std::uint32_t>::max())
      throw InputError("one rank has more walls than it can number: use more ranks");
    record.end_group = static_cast<std::uint32_t>(groups.size());
    for (int i = 0; i < Results; ++i) record.coefficients[i] = stencil.coefficients[i];
    record.depth = stencil.depth;
    sites.push_back(record);
  }

  /// Sorts the sources by their sites, so that they are read in the order of the memory. Nothing
  /// can be added afterwards.
  void close() {
    std::vector<std::uint32_t> renumbered(sources.size());
    std::sort(sources.begin(), sources.end());
    for (std::uint32_t k = 0; k < sources.size(); ++k) renumbered[source_of_site_[sources[k]]] = k;
    for (TermGroup& group : groups) {
      for (std::uint32_t& source : group.source.values) source = renumbered[source];
    }
    source_of_site_ = std::vector<std::uint32_t>();
  }

  std::vector<StencilSite<Results>> sites;
  std::vector<TermGroup> groups;
  std::vector<Index> sources;  // the sites of the fluid nodes that the terms read

 private:
  std::uint32_t source_at(Index site, const BoundarySearch& search) {
    constexpr std::uint32_t none = ~0U;
    source_of_site_.resize(search.block.layout().sites + search.extra_sites, none);
    std::uint32_t& source = source_of_site_[site];
    if (source == none) {
      source = static_cast<std::uint32_t>(sources.size());
      sources.push_back(site);
    }
    return source;
  }

  std::vector<std::uint32_t> source_of_site_;
};

/// Calls `visit(site, stencil)` for each of some solid nodes, in a good order for their records.
template <class Visit>
void for_each_stencil(const std::vector<Coordinates>& nodes, const BoundarySearch& search,
                      const Visit& visit) {
  constexpr std::size_t batch = 1024;  // so that the stencils in memory stay few
  std::vector<std::pair<Index, WettingStencil>> found;
  for (std::size_t start = 0; start < nodes.size(); start += batch) {
    found.resize(std::min(batch, nodes.size() - start));
    for_each_range(static_cast<Index>(found.size()), search.geometry.is_thread_safe(),
                   [&](Index first, Index end) {
                     for (Index i = first; i < end; ++i) {
                       const Coordinates& node = nodes[start + i];
                       found[i] = {search.block.site(node), wetting_stencil(search.geometry, node)};
                     }
                   });
    // If successive sites have loops of the same length, a CPU predicts their ends, and the
    // threads of a GPU do not wait for each other.
    const auto is_shorter = [](const auto& a, const auto& b) {
      return (a.second.nodes.size() - 1) / TermGroup::size <
             (b.second.nodes.size() - 1) / TermGroup::size;
    };
    // Only sites near each other are sorted, so that their sources stay in the cache.
    constexpr std::ptrdiff_t sorted = 128;
    for (auto first = found.begin(); first != found.end();) {
      const auto end = first + std::min(sorted, found.end() - first);
      std::stable_sort(first, end, is_shorter);
      first = end;
    }
    for (const auto& [site, stencil] : found) visit(site, stencil);
  }
}

template <int Results>
struct DeviceStencilList {
  /// `values` gets room for `multiple` more, so that it can be written in whole packs.
  DeviceStencilList(const std::string& name, const StencilList<Results>& list, int multiple,
                    RuleSetup& setup)
      : sites(setup.upload(name + "_sites", with_places(list.sites, setup))),
        groups(setup.upload(name + "_terms", list.groups)),
        sources(setup.upload(name + "_sources", with_places(list.sources, setup))),
        basis(setup.upload(name + "_basis", stencil_basis(setup.dimension))),
        values(setup.zeros<double>(name + "_values", sources.size() + multiple)) {}

  template <class Field, class State>
  MENISCUS_INLINE void copy_source(Field field, Index k, const State& state) const {
    const auto& value = state.at_place(field, sources(k));
    prefetch_after(&sources(k));
    prefetch_after(&value, 2048);
    values(k) = value;
  }

  /// Returns the `StencilSums` of `values` for the site k.
  [[nodiscard]] MENISCUS_INLINE Quad sums_at(Index k) const {
    const StencilSite<Results>& site = sites(k);
    prefetch_after(&site, 4096);
    prefetch_after(&site, 4096 + 64);
    // One for each term of a group, so that an addition need not wait for the last one.
    Array<Quad, TermGroup::size> sums{};
    for (const TermGroup *group = groups.data() + site.first_group,
                         *end = groups.data() + site.end_group;
         group != end; ++group) {
      prefetch_after(group, 4096);
      MENISCUS_UNROLL
      for (int t = 0; t < TermGroup::size; ++t)
        sums[t].add(values(group->source[t]), basis(group->basis[t]));
    }
    sums[0].add(sums[1]);
    sums[2].add(sums[3]);
    sums[0].add(sums[2]);
    return sums[0];
  }

  [[nodiscard]] MENISCUS_INLINE Array<double, Results> results_of(Index k, const Quad& sums) const {
    Array<double, Results> results;
    MENISCUS_UNROLL
    for (int i = 0; i < Results; ++i) results[i] = sums.dot(sites(k).coefficients[i]);
    return results;
  }

  DeviceSpan<const StencilSite<Results>*> sites;
  DeviceSpan<const TermGroup*> groups;
  DeviceSpan<const Index*> sources;  // their places in the field
  DeviceSpan<const StencilSums*> basis;
  DeviceSpan<double*> values;  // one for each source

 private:
  static std::vector<StencilSite<Results>> with_places(std::vector<StencilSite<Results>> records,
                                                       const RuleSetup& setup) {
    for (StencilSite<Results>& record : records)
      record.site = setup.place_with_neighbours(record.site);
    return records;
  }
  static std::vector<Index> with_places(std::vector<Index> records, const RuleSetup& setup) {
    for (Index& site : records) site = setup.place_with_neighbours(site);
    return records;
  }
};

}  // namespace meniscus::detail
