#pragma once

#include <meniscus/boundary/detail/boundary_rule.hpp>
#include <meniscus/boundary/detail/link_copy.hpp>

namespace meniscus::detail {

/// The periodic boundary. With L the period, including any shift along x,
///
///   f_i(x, t + 1) = f*_i(x - e_i + L, t),   psi(x) = psi(x + L),
///
/// where f* is the population after the collision. The population has streamed into the halo on the
/// far side of the block, and is copied from there. If another rank owns the far side, the link is
/// left to the halo exchange. The same copy of psi serves the sites beyond a symmetry side.
class Periodic final : public BoundaryKind {
 public:
  Directions claim_links(const BoundaryNode& at, Directions offered,
                         BoundarySearch& search) override {
    const Block& block = search.block;
    Directions claimed = 0;
    std::vector<LinkCopy> of_node;
    for (int i = 1; i < direction_count(block.dimension()); ++i) {
      if (!contains(offered & at.from_halo, i)) continue;
      const Coordinates source = neighbour(block.dimension(), at.node, opposite(i));
      const Coordinates image = search.image_of(source);
      if (!block.owns(image)) continue;
      const Index offset = block.site(image) - block.site(source);
      auto copy = std::find_if(of_node.begin(), of_node.end(),
                               [&](const LinkCopy& other) { return other.offset == offset; });
      if (copy == of_node.end()) copy = of_node.insert(copy, {at.site, offset, 0, 1});
      copy->directions |= 1U << i;
      claimed |= 1U << i;
    }
    for (const LinkCopy& copy : of_node) add_link_copy(links_, at.row, copy, search.longest_copy);
    return claimed;
  }

  bool claim_site(const Coordinates& node, BoundarySearch& search) override {
    const Index site = search.block.site(node);
    if (!search.geometry.is_fluid(site)) return false;
    const Index image = search.site_of(node, site);
    if (image == site) return true;  // another rank sends the value straight to this site
    if (!halo_.empty()) {
      HaloCopy& last = halo_.back();
      if (last.to + last.count == site && last.from + last.count == image &&
          last.count < search.longest_copy) {
        ++last.count;
        return true;
      }
    }
    halo_.push_back({site, image, 1});
    return true;
  }

  /// A sweep that needs the halo before the step has ended makes the copies itself.
  [[nodiscard]] bool acts_within_sweep() const override { return true; }
  void finish(BoundarySearch& search) override { search.halo_copies = halo_; }

  template <class Real>
  struct Rule : BoundaryRule {
    static constexpr bool completes_links = true;
    struct FillHalo {
      static constexpr const char* label = "meniscus::boundary::fill_halo";
      DeviceSpan<Real*> values;
    };

    Rule(const Periodic& found, RuleSetup& setup)
        : list("periodic_links", found.links_, setup,
               [](const LinkCopy& copy, int i) {
                 return DeviceLinkCopies::Source{i, copy.site + copy.offset};
               }),
          halo(setup.upload("halo_copies", found.halo_)) {}

    template <class State>
    MENISCUS_INLINE void complete(Index k, const State& state, Tally& /*tally*/) const {
      if (State::Sites::is_sparse) return list.copy_placed(k, state);
      const LinkCopy copy = list.records(k);
      MENISCUS_UNROLL
      for (int i = 1; i < State::Lattice::directions; ++i) {
        if (!contains(copy.directions, i)) continue;
        // Most records have one node, which should not pay for starting a vector loop.
        state.population(i, copy.site) = state.population(i, copy.site + copy.offset);
        for (Index site = copy.site + 1; site < copy.site + copy.count; ++site)
          state.population(i, site) = state.population(i, site + copy.offset);
      }
    }

    template <class Passes>
    void fill_halo(const Passes& passes, const DeviceSpan<Real*>& values) const {
      passes.run(FillHalo{values}, length_of(halo), *this);
    }

    template <class State>
    MENISCUS_INLINE void apply(const FillHalo& pass, Index k, const State& state) const {
      const HaloCopy copy = halo(k);
      const Index to = state.place_with_neighbours(copy.to);
      const Index from = state.place_with_neighbours(copy.from);
      for (Index i = 0; i < copy.count; ++i) pass.values(to + i) = pass.values(from + i);
    }

    DeviceLinkCopies list;
    DeviceSpan<const HaloCopy*> halo;
  };

 private:
  RowList<LinkCopy> links_;
  std::vector<HaloCopy> halo_;
};

}  // namespace meniscus::detail
