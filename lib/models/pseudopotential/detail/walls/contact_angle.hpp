#pragma once

#include <algorithm>
#include <meniscus/boundary/detail/wetting/stencil_list.hpp>
#include <meniscus/models/pseudopotential/detail/pseudopotential_kernels.hpp>
#include <meniscus/support/detail/simd/functions.hpp>

namespace meniscus::detail {

/// Imposes a contact angle theta through the pseudopotential of the solid sites next to the fluid.
/// Like the geometric condition of Ding and Spelt (2007), it continues the interface into the wall
/// at that angle. The level variable and the limiter below are Meniscus's own.
///
/// The rule works with the level L = ln((psi - low) / (high - psi)), which is nearly linear across
/// an interface. The foot point lies in the fluid, at the distance h from the solid site along the
/// wall's normal. `wetting_stencil` gives a fit for the level L_0 there, and for its gradient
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
  explicit ContactAngle(const WettingRange& range) : range_(range) {}

  bool claim_site(const Coordinates& node, BoundarySearch& search) override {
    if (search.geometry.is_fluid(search.block.site(node))) return false;
    claimed_.push_back(node);
    return true;
  }

  void finish(BoundarySearch& search) override {
    for_each_stencil(claimed_, search, [&](Index site, const WettingStencil& stencil) {
      if (stencil.depth == 0) return neutral_.add(site, stencil, search);
      wetting_.add(site, stencil, search);
    });
    claimed_ = std::vector<Coordinates>();
    neutral_.close();
    wetting_.close();
  }

  template <class Real>
  struct Rule;

 private:
  std::vector<Coordinates> claimed_;
  StencilList<1> neutral_;
  StencilList<3> wetting_;
  WettingRange range_;
};

template <class Real>
struct ContactAngle::Rule : BoundaryRule {
  struct CopySources {
    static constexpr const char* label = "meniscus::boundary::copy_neutral_sources";
  };
  struct SetNeutralSites : WidePass {
    static constexpr const char* label = "meniscus::boundary::set_neutral_sites";
  };
  struct FindLevels : WidePass {
    static constexpr const char* label = "meniscus::boundary::find_levels";
  };
  struct SetWettingSites : WidePass {
    static constexpr const char* label = "meniscus::boundary::set_wetting_sites";
  };
  struct FindExcess {
    static constexpr const char* label = "meniscus::boundary::find_excess";
  };
  struct AddExcess {
    static constexpr const char* label = "meniscus::boundary::add_excess";
  };

  using Lanes = AllLanes<double>;
  using Value = Lanes::Value;
  /// The records in one item of a `WidePass`. A CPU takes several packs, and works on the
  /// next while it waits for a division in the last. A GPU's thread takes one record.
  static constexpr int batch = Lanes::width == 1 ? 1 : 32;
  using Batch = Array<double, batch>;

  Rule(const ContactAngle& found, RuleSetup& setup)
      : neutral("neutral", found.neutral_, 0, setup),
        wetting("wetting", found.wetting_, batch, setup),
        range(found.range_) {}

  template <class Passes>
  void act(Moment moment, const Passes& passes) const {
    if (moment != Moment::set_sites) return;
    const auto batches = [](const auto& records) {
      return (length_of(records) + batch - 1) / batch;
    };
    passes.run(CopySources{}, length_of(neutral.sources), *this);
    passes.run(SetNeutralSites{}, batches(neutral.sites), *this, batch);
    passes.run(FindLevels{}, batches(wetting.sources), *this, batch);
    passes.run(SetWettingSites{}, batches(wetting.sites), *this, batch);
    if (!range.keeps_excess) return;
    passes.run(FindExcess{}, length_of(wetting.sources), *this);
    passes.run(AddExcess{}, length_of(wetting.sites), *this);
  }

  template <class State>
  MENISCUS_INLINE void apply(CopySources /*pass*/, Index k, const State& state) const {
    neutral.copy_source(field::psi, k, state);
  }
  template <class State>
  MENISCUS_INLINE void apply(SetNeutralSites /*pass*/, Index item, const State& state) const {
    for (Index k = item * batch; k < lesser((item + 1) * batch, length_of(neutral.sites)); ++k) {
      state.at_place(field::psi, neutral.sites(k).site) =
          static_cast<Real>(greater(neutral.results_of(k, neutral.sums_at(k))[0], range.floor));
    }
  }

  /// The logarithm is taken once for each source, because many terms read it.
  template <class State>
  MENISCUS_INLINE void apply(FindLevels /*pass*/, Index item, const State& state) const {
    const Index first = item * batch;
    const Index count = lesser<Index>(+batch, length_of(wetting.sources) - first);
    for (Index k = first; k < first + count; ++k) wetting.copy_source(field::psi, k, state);
    const Value margin = 1e-3 * (range.high - range.low) + Value{};
    for (Index k = first; k < first + count; k += Lanes::width) {
      const Value psi = within_bounds<Value>(Lanes::load(wetting.values(k)));
      Lanes{}.store(wetting.values(k), logarithm_of(greater<Value>(psi - range.low, margin) /
                                                    greater<Value>(range.high - psi, margin)));
    }
  }

  template <class State>
  MENISCUS_INLINE void apply(SetWettingSites /*pass*/, Index item, const State& state) const {
    const Index first = item * batch;
    const auto count = static_cast<int>(lesser<Index>(+batch, length_of(wetting.sites) - first));
    Batch level{}, squared_rise{}, depth{};
    Array<Quad, batch> sums;
    for (int i = 0; i < count; ++i) sums[i] = wetting.sums_at(first + i);
    for (int i = 0; i < count; ++i) {
      const Array<double, 3> fit = wetting.results_of(first + i, sums[i]);
      level[i] = fit[0];
      squared_rise[i] = fit[1] * fit[1] + fit[2] * fit[2];
      depth[i] = wetting.sites(first + i).depth;
      prefetch_on_host(&state.at_place(field::psi, wetting.sites(first + i).site));
    }
    Batch at_midpoint, psi;
    const Batch first_slope = slopes_at(level);
    for (int i = 0; i < batch; ++i) at_midpoint[i] = level[i] + depth[i] * first_slope[i] / 2;
    const Batch slope = slopes_at(at_midpoint);
    for (int i = 0; i < count; i += Lanes::width) {
      const Value d = Lanes::load(depth[i]);
      const Value r = root_of(Lanes::load(squared_rise[i]));
      const Value most = 2 * r * lesser<Value>(r / (0.15 * greater<Value>(d, -d)), 1 + Value{});
      const Value change = greater<Value>(-most, lesser<Value>(d * Lanes::load(slope[i]), most));
      Lanes{}.store(psi[i],
                    range.low + (range.high - range.low) /
                                    (1 + exponential_of(-(Lanes::load(level[i]) + change))));
    }
    for (int i = 0; i < count; ++i)
      state.at_place(field::psi, wetting.sites(first + i).site) = static_cast<Real>(psi[i]);
  }

  template <class State>
  MENISCUS_INLINE void apply(FindExcess /*pass*/, Index k, const State& state) const {
    const double psi = state.at_place(field::psi, wetting.sources(k));
    wetting.values(k) = psi - within_bounds(psi);
  }
  template <class State>
  MENISCUS_INLINE void apply(AddExcess /*pass*/, Index k, const State& state) const {
    Real& psi = state.at_place(field::psi, wetting.sites(k).site);
    psi =
        static_cast<Real>(greater(psi + wetting.results_of(k, wetting.sums_at(k))[0], range.floor));
  }

  template <class T>
  [[nodiscard]] MENISCUS_INLINE T within_bounds(const T& psi) const {
    return lesser<T>(greater<T>(psi, range.least + T{}), range.most + T{});
  }

  /// Interpolates S(L) linearly in its table, which is 0 at both ends and beyond them.
  [[nodiscard]] MENISCUS_INLINE Batch slopes_at(const Batch& levels) const {
    const double steps_per_level = WettingRange::steps / (range.liquid - range.gas);
    Batch places, slopes;
    for (int i = 0; i < batch; i += Lanes::width) {
      const Value place =
          greater<Value>((Lanes::load(levels[i]) - range.gas) * steps_per_level, Value{});
      Lanes{}.store(places[i], place < double{WettingRange::steps} ? place : Value{});
    }
    for (int i = 0; i < batch; ++i) {
      const int step = static_cast<int>(places[i]);
      slopes[i] =
          range.slopes[step] + (places[i] - step) * (range.slopes[step + 1] - range.slopes[step]);
    }
    return slopes;
  }

  DeviceStencilList<1> neutral;
  DeviceStencilList<3> wetting;
  WettingRange range;
};

}  // namespace meniscus::detail
