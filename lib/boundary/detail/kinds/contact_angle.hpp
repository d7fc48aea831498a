#pragma once

#include <algorithm>
#include <cmath>
#include <meniscus/boundary/detail/boundary_rule.hpp>
#include <meniscus/boundary/detail/wetting_stencil.hpp>
#include <meniscus/support/detail/host_threads.hpp>

namespace meniscus::detail {

/// Imposes a contact angle theta through the pseudopotential of the solid sites next to the fluid.
/// Like the geometric condition of Ding and Spelt (2007), it continues the interface into the wall
/// at that angle. The level variable and the limiter below are Meniscus's own.
///
/// The rule works with the level L = ln((psi - low) / (high - psi)), which is nearly linear across
/// an interface. The foot point lies in the fluid, at the distance h from the solid site along the
/// wall's normal. `wetting_stencil` gives weights for the level L_0 there, and for its gradient
/// along the wall, grad_t L. The site lies d = h cos(theta) deeper in the liquid than the foot
/// point. With S(L) the slope of the level across a flat interface, the midpoint rule gives
///
///   change = d S(L_0 + d S(L_0) / 2).
///
/// Alone, this would grow a liquid film from vapour that is slightly too dense. It is therefore
/// limited by what the contours of L along the wall call for:
///
///   r = h |cot(theta)| |grad_t L|,   most = 2 r min(1, r / (0.15 |d|)),
///   L(solid site) = L_0 + clamp(change, -most, most).
///
/// At a contact line r is about |change|, so the limiter is inactive. In a uniform phase r is 0, so
/// the wall is neutral. A faint gradient counts by its square, or a ripple in the vapour would
/// amplify itself. At 90 degrees, and on a wall one node thick, d is 0 and psi is simply
/// interpolated. See "Wetting" in docs/method.md.
class ContactAngle final : public BoundaryKind {
 public:
  /// One fluid node's part in the pseudopotential of a neutral site.
  struct NeutralTerm {
    Index site;
    double weight;
  };
  /// One fluid node's part in the level of a wetting site; see `StencilNode`.
  struct WettingTerm {
    Index source;  // the node's place in the list of sources
    double weight;
    Array<double, 3> rise;
  };
  struct Site {
    Index site;
    Index first_term, end_term;
    double depth;  // d
  };

  bool claim_site(const Coordinates& node, BoundarySearch& search) override {
    if (search.geometry.is_fluid(search.block.site(node))) return false;
    claimed_.push_back(node);
    return true;
  }

  void finish(BoundarySearch& search) override {
    range_ = wetting_range(search.eos, search.interface);
    constexpr std::size_t batch = 1024;  // so that the stencils in memory stay few
    std::vector<WettingStencil> stencils(batch);
    std::vector<Index> source_of_site;
    for (std::size_t start = 0; start < claimed_.size(); start += batch) {
      const auto count = static_cast<Index>(std::min(batch, claimed_.size() - start));
      for_each_range(count, search.geometry.is_thread_safe(), [&](Index first, Index end) {
        for (Index i = first; i < end; ++i)
          stencils[i] = wetting_stencil(search.geometry, claimed_[start + i]);
      });
      for (Index i = 0; i < count; ++i)
        add_site(search.block.site(claimed_[start + i]), stencils[i], source_of_site, search);
    }
  }

  template <class Real>
  struct Rule;

 private:
  /// `source_of_site` has the place of each site among the sources, or -1 if it is not one yet.
  void add_site(Index site, const WettingStencil& stencil, std::vector<Index>& source_of_site,
                BoundarySearch& search) {
    const auto terms = static_cast<Index>(stencil.nodes.size());
    if (stencil.depth == 0) {
      const auto first = static_cast<Index>(neutral_terms_.size());
      neutral_sites_.push_back({site, first, first + terms, 0});
      for (const StencilNode& term : stencil.nodes)
        neutral_terms_.push_back({search.site_of(term.node), term.weight});
      return;
    }
    // This list is large, and growing it step by step would take as long as filling it.
    if (wetting_terms_.empty())
      wetting_terms_.reserve(claimed_.size() * (search.block.dimension() == 2 ? 10 : 36));
    const auto first = static_cast<Index>(wetting_terms_.size());
    wetting_sites_.push_back({site, first, first + terms, stencil.depth});
    for (const auto& [node, weight, rise] : stencil.nodes) {
      const Index fluid_site = search.site_of(node);
      source_of_site.resize(search.block.layout().sites + search.extra_sites, -1);
      Index& source = source_of_site[fluid_site];
      if (source < 0) {
        source = static_cast<Index>(sources_.size());
        sources_.push_back(fluid_site);
      }
      wetting_terms_.push_back({source, weight, {{rise[0], rise[1], rise[2]}}});
    }
  }

  std::vector<Coordinates> claimed_;
  std::vector<Site> neutral_sites_, wetting_sites_;
  std::vector<NeutralTerm> neutral_terms_;
  std::vector<WettingTerm> wetting_terms_;
  std::vector<Index> sources_;  // the sites of the fluid nodes whose levels are needed

  WettingRange range_;
};

template <class Real>
struct ContactAngle::Rule : BoundaryRule {
  struct SetNeutralSites {
    static constexpr const char* label = "meniscus::boundary::set_neutral_sites";
  };
  struct FindLevels {
    static constexpr const char* label = "meniscus::boundary::find_levels";
  };
  struct SetWettingSites {
    static constexpr const char* label = "meniscus::boundary::set_wetting_sites";
  };

  Rule(const ContactAngle& found, RuleSetup& setup)
      : neutral_sites(setup.upload("neutral_sites", found.neutral_sites_)),
        wetting_sites(setup.upload("wetting_sites", found.wetting_sites_)),
        neutral_terms(setup.upload("neutral_terms", found.neutral_terms_)),
        wetting_terms(setup.upload("wetting_terms", found.wetting_terms_)),
        sources(setup.upload("wetting_sources", found.sources_)),
        levels(setup.zeros<double>("wetting_levels", sources.size())),
        range(found.range_) {}

  template <class Passes>
  void set_wall_psi(const Passes& passes) const {
    passes.run(SetNeutralSites{}, length_of(neutral_sites), *this);
    passes.run(FindLevels{}, length_of(sources), *this);
    passes.run(SetWettingSites{}, length_of(wetting_sites), *this);
  }

  template <class State>
  MENISCUS_INLINE void apply(SetNeutralSites /*pass*/, Index k, const State& state) const {
    const Site solid = neutral_sites(k);
    double value = 0;
    for (Index t = solid.first_term; t < solid.end_term; ++t)
      value += neutral_terms(t).weight * state.psi(neutral_terms(t).site);
    state.psi(solid.site) = static_cast<Real>(std::fmax(value, range.low));
  }

  /// The logarithm is taken once for each source, because many terms read it.
  template <class State>
  MENISCUS_INLINE void apply(FindLevels /*pass*/, Index k, const State& state) const {
    const double margin = 1e-3 * (range.high - range.low);
    const double value = state.psi(sources(k));
    levels(k) =
        std::log(std::fmax(value - range.low, margin) / std::fmax(range.high - value, margin));
  }

  template <class State>
  MENISCUS_INLINE void apply(SetWettingSites /*pass*/, Index k, const State& state) const {
    const Site solid = wetting_sites(k);
    double level = 0;
    Array<double, 3> rise{};
    for (Index t = solid.first_term; t < solid.end_term; ++t) {
      const WettingTerm term = wetting_terms(t);
      const double of_source = levels(term.source);
      level += term.weight * of_source;
      for (int a = 0; a < 3; ++a) rise[a] += term.rise[a] * of_source;
    }
    const double change = solid.depth * slope_at(level + solid.depth * slope_at(level) / 2);
    const double r = std::sqrt(rise[0] * rise[0] + rise[1] * rise[1] + rise[2] * rise[2]);
    const double most = 2 * r * std::fmin(1.0, r / (0.15 * std::fabs(solid.depth)));
    level += std::fmax(-most, std::fmin(change, most));
    state.psi(solid.site) =
        static_cast<Real>(range.low + (range.high - range.low) / (1 + std::exp(-level)));
  }

  /// Interpolates S(L) linearly in its table.
  [[nodiscard]] MENISCUS_INLINE double slope_at(double level) const {
    const double place = (level - range.gas) / (range.liquid - range.gas) * WettingRange::steps;
    if (!(place > 0 && place < WettingRange::steps)) return 0;
    const int i = static_cast<int>(place);
    return range.slopes[i] + (place - i) * (range.slopes[i + 1] - range.slopes[i]);
  }

  DeviceSpan<const Site*> neutral_sites, wetting_sites;
  DeviceSpan<const NeutralTerm*> neutral_terms;
  DeviceSpan<const WettingTerm*> wetting_terms;
  DeviceSpan<const Index*> sources;
  DeviceSpan<double*> levels;
  WettingRange range;
};

}  // namespace meniscus::detail
