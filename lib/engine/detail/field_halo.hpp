#pragma once

#include <meniscus/boundary/detail/boundaries.hpp>
#include <meniscus/boundary/detail/boundary_rule.hpp>
#include <meniscus/engine/detail/lattice_state.hpp>
#include <meniscus/parallel/detail/halo_exchange.hpp>
#include <vector>

namespace meniscus::detail {

// A `HaloExchange` uses these two accessors to read and write the values that it transfers.

template <class State>
struct ArrivedPopulations {
  MENISCUS_INLINE auto& operator()(int direction, Index site) const {
    return state.population(direction, site);
  }
  State state;
};

/// One component of a field that lives on the neighbours too.
template <class State>
struct SiteValues {
  SiteValues(const State& state, Field field, int component)
      : values(state.field(field).data() + component * state.field(field).extent(1),
               state.field(field).extent(1)),
        sites(state.sites) {}

  MENISCUS_INLINE auto& operator()(int /*direction*/, Index site) const {
    return values(sites.place(set_with_neighbours(State::Lattice::directions), site));
  }
  MENISCUS_INLINE void fill(const HaloCopy& copy) const {
    auto* const to = &(*this)(0, copy.to);
    const auto* const from = &(*this)(0, copy.from);
    for (Index i = 0; i < copy.count; ++i) to[i] = from[i];
  }

  DeviceSpan<typename State::Real*> values;
  typename State::Sites sites;
};

template <class State>
struct CopyToHalo {
  MENISCUS_INLINE void operator()(Index k) const { values.fill(copies(k)); }
  SiteValues<State> values;
  DeviceSpan<const HaloCopy*> copies;
};

/// Keeps up the halo of the fields that one stage reads at its neighbours.
template <class Launch, class State>
class FieldHalo {
 public:
  using Exchange = HaloExchange<Launch, typename State::Real>;

  /// See `HaloCopies`.
  FieldHalo(const DeviceRowList<HaloCopy>& own, const DeviceSpan<const HaloCopy*>& relayed)
      : own_(own), relayed_(relayed) {}

  void add(Field field, int component, Exchange exchange) {
    parts_.push_back({field, component, std::move(exchange)});
  }

  void send(const State& state) const {
    for (const Part& part : parts_) part.exchange.start(part.values_in(state));
  }
  void receive(const State& state) const {
    for (const Part& part : parts_) part.exchange.finish(part.values_in(state));
    copy(state, relayed_);
  }

  /// These fill the sites that stand for the block's own nodes: all, or those of some rows.
  void copy_own(const State& state) const { copy(state, own_.records); }
  void copy_own(const State& state, Index first_row, Index end_row) const {
    if (own_.starts.size() == 0) return;
    for (const Part& part : parts_) {
      const SiteValues<State> values = part.values_in(state);
      for (Index k = own_.starts(first_row); k < own_.starts(end_row); ++k)
        values.fill(own_.records(k));
    }
  }

 private:
  struct Part {
    [[nodiscard]] SiteValues<State> values_in(const State& state) const {
      return {state, field, component};
    }
    Field field;
    int component;
    Exchange exchange;
  };

  void copy(const State& state, const DeviceSpan<const HaloCopy*>& copies) const {
    if (copies.size() == 0) return;
    for (const Part& part : parts_) {
      Launch::for_each("meniscus::engine::fill_halo", length_of(copies),
                       CopyToHalo<State>{part.values_in(state), copies});
    }
  }

  DeviceRowList<HaloCopy> own_;
  DeviceSpan<const HaloCopy*> relayed_;
  std::vector<Part> parts_;
};

}  // namespace meniscus::detail
