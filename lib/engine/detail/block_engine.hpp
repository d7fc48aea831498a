#pragma once

#include <meniscus/engine/detail/boundary_passes.hpp>
#include <meniscus/engine/detail/storage.hpp>
#include <meniscus/engine/detail/transfer.hpp>
#include <meniscus/parallel/detail/halo_exchange.hpp>

namespace meniscus::detail {

/// The engine of one lattice, precision and schedule. Between them a schedule's three calls collide
/// and stream, make the missing populations, and update the nodes' pseudopotential.
template <class Lattice, class Real, class Sweeper>
class BlockEngine final : public Engine {
 public:
  explicit BlockEngine(const EngineSetup& setup)
      : state_(allocate_state<State>(setup, arrays_)),
        boundaries_(setup.boundaries, arrays_),
        sweeper_(setup, arrays_),
        populations_(exchange_along(setup.exchanges.populations, setup.exchanges)),
        psi_(exchange_along(setup.exchanges.psi, setup.exchanges)),
        mass_pool_(setup.exchanges.pools_mass ? setup.exchanges.network : nullptr) {
    set_wall_psi(state_, setup.boundaries.fixed_sites);
  }

  std::optional<Failure> advance(Index steps) override {
    for (state_.step_in_batch = 1; state_.step_in_batch <= steps; ++state_.step_in_batch) {
      const ArrivedPopulations<State> arrived{state_.streamed()};
      sweeper_.collide_border(state_, boundaries_);
      populations_.start(arrived);
      sweeper_.sweep_interior(state_, boundaries_);
      populations_.finish(arrived);
      sweeper_.finish(state_, boundaries_);
      state_ = arrived.state;
      close_links<Launch>(state_, boundaries_);
      close_step();
    }
    return take_failure();
  }

  void read(Quantity quantity, NodeRange nodes, DevicePointer to) const override {
    read_nodes<Launch>(state_, quantity, nodes, to);
  }

  void write(Quantity quantity, NodeRange nodes, DevicePointer from) override {
    if (quantity == Quantity::force_field && !state_.has_force_field()) {
      state_.force_field =
          allocate_fields<Real>("meniscus::engine::force_field", Lattice::dimension,
                                state_.layout.sites, 16, force_arrays_);
    }
    write_nodes<Launch>(state_, quantity, nodes, from);
  }

  void start() override {
    set_psi_of_waiting_density<Launch>(state_);
    share_psi();
    set_populations_of_waiting_state<Launch>(state_);
    resume(0);
  }

  std::optional<Failure> resume(Index step) override {
    state_.step_in_batch = 0;
    sweeper_.update_psi(state_);
    update_closed_psi<Launch>(state_, boundaries_.closed_sites);  // to the bit as a step leaves it
    sum_wall_nodes<Launch>(state_, boundaries_.curved);
    close_step();
    if (step == 0) ease_walls_in<Launch>(boundaries_.curved);
    return take_failure();
  }

  void set_physics(const NodePhysics& physics) override {
    Kokkos::fence();
    state_.parameters = NodeParameters<Real>(physics);
    state_.force_field = {};
    force_arrays_ = {};
  }

  [[nodiscard]] std::size_t bytes() const override {
    return arrays_.bytes() + force_arrays_.bytes();
  }
  [[nodiscard]] Index parallel_parts() const override { return sweeper_.parallel_parts(); }

 private:
  using State = LatticeState<Lattice, Real>;
  using Launch = typename Sweeper::Launch;
  using Exchange = HaloExchange<Launch, Real>;

  /// The GPU's schedule stages on a CPU too, which is how staging is tested.
  Exchange exchange_along(const ExchangePlan& plan, const Exchanges& exchanges) {
    const bool staged = !exchanges.gpu_aware_mpi && (!runs_on_host || Sweeper::suits_gpus);
    return {plan, exchanges.network, staged, arrays_};
  }

  void close_step() {
    const CurvedWalls<Real>& curved = boundaries_.curved;
    if (mass_pool_) pool_mass_gain(curved.total, curved.nodes.size() != 0, *mass_pool_);
    restore_mass<Launch>(state_, curved);
    share_psi();
    prepare_curved_walls<Launch>(state_, curved);
  }

  /// From the nodes to every other site that a node reads.
  void share_psi() {
    psi_.start(PsiValues<Real>{state_.psi});
    psi_.finish(PsiValues<Real>{state_.psi});
    fill_halo_psi<Launch>(state_, boundaries_.halo_copies);
    wet_walls<Launch>(state_, boundaries_.wetting);
  }

  std::optional<Failure> take_failure() {
    unsigned long long report = 0;
    Kokkos::deep_copy(HostSpan<unsigned long long*>(&report, 1), state_.failure);
    if (report == State::no_failure) return std::nullopt;
    Kokkos::deep_copy(state_.failure, +State::no_failure);
    return Failure{static_cast<Index>(report >> State::site_bits),
                   static_cast<Index>(report & ((1ULL << State::site_bits) - 1))};
  }

  DeviceArrays arrays_, force_arrays_;
  State state_;
  DeviceBoundaries<Real> boundaries_;
  Sweeper sweeper_;
  Exchange populations_, psi_;
  std::shared_ptr<Network> mass_pool_;
};

}  // namespace meniscus::detail
