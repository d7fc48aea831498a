#pragma once

#include <meniscus/boundary/detail/wetting/stencil_list.hpp>
#include <meniscus/models/immiscible/detail/immiscible_kernels.hpp>
#include <meniscus/models/immiscible/detail/profile.hpp>

namespace meniscus::detail {

/// Imposes a contact angle theta through the level of the solid sites next to the fluid, as the
/// geometric condition of Ding and Spelt (2007) does. A site at the distance h behind its foot
/// point has the level there plus k h cos(theta). That term fades where the fluid is nearly pure.
class WallLevel final : public BoundaryKind {
 public:
  bool claim_site(const Coordinates& node, BoundarySearch& search) override {
    if (search.geometry.is_fluid(search.block.site(node))) return false;
    claimed_.push_back(node);
    return true;
  }

  void finish(BoundarySearch& search) override {
    for_each_stencil(
        std::exchange(claimed_, {}), search,
        [&](Index site, const WettingStencil& stencil) { stencils_.add(site, stencil, search); });
    stencils_.close();
  }

  struct Rule : BoundaryRule {
    struct CopySources {
      static constexpr const char* label = "meniscus::immiscible::copy_wall_sources";
    };
    struct SetSites {
      static constexpr const char* label = "meniscus::immiscible::set_wall_levels";
    };

    Rule(const WallLevel& found, RuleSetup& setup)
        : stencils("wall_level", found.stencils_, 0, setup) {}

    template <class Passes>
    void act(Moment moment, const Passes& passes) const {
      if (moment != Moment::set_sites) return;
      passes.run(CopySources{}, length_of(stencils.sources), *this);
      passes.run(SetSites{}, length_of(stencils.sites), *this);
    }

    template <class State>
    MENISCUS_INLINE void apply(CopySources /*pass*/, Index k, const State& state) const {
      stencils.copy_source(field::level, k, state);
    }
    template <class State>
    MENISCUS_INLINE void apply(SetSites /*pass*/, Index k, const State& state) const {
      constexpr double full = Profile::full, round_off = 1e-9;
      const double foot = stencils.results_of(k, stencils.sums_at(k))[0];
      const double room = full - std::fabs(foot);
      const double level = foot + slope * stencils.sites(k).depth * lesser(1, room / 2);
      state.at_place(field::level, stencils.sites(k).site) = static_cast<typename State::Real>(
          room > round_off ? within(level, -full, full) : std::copysign(full, foot));
    }

    DeviceStencilList<1> stencils;
    double slope = 0;
  };

 private:
  std::vector<Coordinates> claimed_;
  StencilList<1> stencils_;
};

}  // namespace meniscus::detail
