#pragma once

#include <meniscus/engine/detail/boundary_passes.hpp>
#include <meniscus/engine/detail/schedules/step.hpp>
#include <meniscus/engine/detail/sites/site_layouts.hpp>
#include <meniscus/engine/detail/transfer.hpp>
#include <meniscus/models/heat/detail/heat_program.hpp>
#include <meniscus/parallel/detail/halo_exchange.hpp>
#include <utility>

namespace meniscus::detail {

/// The engine for one lattice, precision, storage and schedule. The schedule's calls together
/// collide and stream, make the missing populations, and update the pseudopotential of the fluid
/// nodes.
template <class Lattice, class Real, class Sites, class Sweeper>
class BlockEngine final : public Engine {
 public:
  explicit BlockEngine(const EngineSetup& setup)
      : rules_(lay_out_sites_and_rules(setup)),
        sweeper_(setup, arrays_),
        network_(setup.exchanges.network),
        populations_(exchange_along(setup.exchanges.populations, setup.exchanges)),
        nodes_(exchange_along(setup.exchanges.nodes, setup.exchanges)),
        sends_psi_early_(setup.exchanges.sends_psi_early) {
    state_.layout = setup.block.layout();
    state_.instructions = chosen_instructions();
    if (const auto found = std::exchange(setup.boundaries.heat, std::nullopt)) {
      heat_.emplace(*found, RuleSetup{arrays_, Lattice::dimension, state_.layout, row_count(setup)},
                    exchange_along(setup.exchanges.nodes, setup.exchanges));
    }
    state_.parameters = NodeParameters<Real>(setup.physics);
    const std::vector<double>& table = setup.physics.squared_psi.table;
    state_.psi_table = arrays_.upload("meniscus::engine::psi_table",
                                      std::vector<Real>(table.begin(), table.end()));
    state_.failure = arrays_.upload("meniscus::engine::failure", std::vector{State::no_failure});
    for (const StoredField& field : stored_fields) {
      if (!field.is(StoredField::optional) || (heat_ && field.is(StoredField::of_heat)))
        allocate(field);
    }
    rules_.for_each([this](const auto& rule) { rule.initialize(passes()); });
  }

  std::optional<Failure> advance(Index steps) override {
    const HeatSweep<Real> heat = heat_sweep();
    for (state_.step_in_batch = 1; state_.step_in_batch <= steps; ++state_.step_in_batch) {
      const ArrivedPopulations<State> arrived{state_.streamed()};
      const Step<State> step{state_, rules_, heat, turn_among(steps)};
      if (heat_) heat_->before_sweep(passes());
      sweeper_.collide_border(step);
      populations_.start(arrived);
      if (heat_) heat_->send_enthalpy(state_);
      sweeper_.sweep(step);
      populations_.finish(arrived);
      if (heat_) heat_->receive_enthalpy(state_);
      sweeper_.finish_sent_nodes(step);
      if (sends_psi_early_) nodes_.start(values_of(Field::psi, 0));
      sweeper_.finish(step);
      state_ = arrived.state;
      if (heat_) heat_->before_rules(passes());
      rules_.for_each([this](const auto& rule) { rule.after_sweep(passes()); });
      if (heat_) heat_->after_rules(passes());
      end_step(sends_psi_early_);
      has_streamed_ = true;
    }
    return take_failure();
  }

  [[nodiscard]] bool has(Field field) const override { return state_.has(field); }

  void read(Field field, NodeChoice nodes, NodeArray to) const override {
    read_nodes<Launch>(state_, stored_field(field), nodes, to);
  }

  void write(Field field, NodeChoice nodes, NodeArray from) override {
    if (!has(field)) allocate(stored_field(field));
    write_nodes<Launch>(state_, stored_field(field), nodes, from);
  }

  void remove(Field field) override {
    Kokkos::fence();
    state_.fields[static_cast<int>(field)] = {};
    field_arrays_[static_cast<int>(field)] = {};
  }

  void read_flow(NodeRange nodes, FlowArrays to) const override {
    Sweeper::read_flow(state_, nodes, to);
  }

  [[nodiscard]] double* staging_buffer(Index values) const override {
    if (length_of(staging_) < values) {
      Kokkos::fence();
      staging_ = {};
      staging_array_ = {};
      staging_ = staging_array_.uninitialized<double>("meniscus::engine::staging", values);
    }
    return staging_.data();
  }

  std::optional<Failure> start() override {
    heat_ ? heat_->set_initial_psi(state_) : set_psi_of_initial_density<Launch>(state_);
    fill_sites_around_fluid();
    set_initial_populations<Launch>(state_);
    if (heat_) derive_energy();
    return resume(true);
  }

  std::optional<Failure> resume(bool is_at_start) override {
    state_.step_in_batch = 0;
    has_streamed_ = false;
    const HeatSweep<Real> heat = heat_sweep().in_mode(without_transport(heat_sweep().mode));
    sweeper_.update_psi(state_, heat);
    rules_.for_each([this](const auto& rule) { rule.after_load(passes()); });
    if (heat_) heat_->finish_nodes(passes(), heat.mode);
    end_step();
    if (is_at_start)
      rules_.for_each([this](const auto& rule) { rule.prepare_first_step(passes()); });
    return take_failure();
  }

  void set_physics(const NodePhysics& physics) override {
    state_.parameters = NodeParameters<Real>(physics);
  }

  void set_open_rules(const OpenRules& rules) override {
    rules_.change_each([&](auto& rule) { rule.set_open_rules(rules); });
  }
  void update_boundaries() override { end_step(); }

  [[nodiscard]] SideMemory read_side_memory() const override {
    SideMemory memory;
    rules_.for_each([&](const auto& rule) { rule.read_side_memory(memory); });
    return memory;
  }

  void write_side_memory(const SideMemory& memory) override {
    rules_.for_each([&](const auto& rule) { rule.write_side_memory(memory); });
  }

  void add_loads(std::vector<Load>& loads) const override {
    rules_.for_each([&](const auto& rule) { rule.add_loads(passes(), has_streamed_, loads); });
  }

  void set_heat_rules(const HeatRules& rules) override {
    heat_.value().set_rules(rules);
    rules_.change_each([&](auto& rule) { rule.set_wetting_range(rules.wetting); });
  }
  void derive_energy() override {
    state_.step_in_batch = 0;
    sweeper_.update_psi(state_, heat_sweep().in_mode(HeatMode::from_temperature));
  }
  [[nodiscard]] HeatSums sum_heat() const override { return heat_.value().sums(state_); }
  [[nodiscard]] std::vector<HeatTally> heat_tallies() const override {
    return heat_.value().tallies();
  }
  void clear_heat_tallies() override { heat_.value().clear_tallies(); }

  [[nodiscard]] std::size_t bytes() const override {
    std::size_t total = arrays_.bytes();
    for (const DeviceArrays& field : field_arrays_) total += field.bytes();
    return total;
  }
  [[nodiscard]] Index parallel_parts() const override { return sweeper_.parallel_parts(); }
  [[nodiscard]] int steps_per_pass() const override { return sweeper_.pairs_steps() ? 2 : 1; }

 private:
  using State = LatticeState<Lattice, Real, Sites>;
  using Launch = typename Sweeper::Launch;
  using Exchange = HaloExchange<Launch, Real>;

  static Index row_count(const EngineSetup& setup) {
    return static_cast<Index>(setup.boundaries.row_starts.size()) - 1;
  }

  BoundaryRules<Real> lay_out_sites_and_rules(const EngineSetup& setup) {
    const SiteLayout<Sites> layout = lay_out<Real>(Sites{}, setup, arrays_);
    state_.sites = layout.sites;
    lengths_ = layout.lengths;
    const BoundaryKinds kinds = std::move(setup.boundaries.kinds);
    RuleSetup rule_setup{arrays_,          Lattice::dimension,  setup.block.layout(),
                         row_count(setup), layout.place_of_psi, layout.place_of_population};
    return {kinds.begin(), rule_setup};
  }

  /// The GPU's schedule stages its messages through the host on a CPU too, which tests that path.
  Exchange exchange_along(const ExchangePlan& plan, const Exchanges& exchanges) {
    const bool staged = !exchanges.gpu_aware_mpi && (!runs_on_host || Sweeper::suits_gpus);
    return {plan, exchanges.network, staged, arrays_};
  }

  void allocate(const StoredField& field) {
    const int i = static_cast<int>(field.id);
    state_.fields[i] = allocate_field<Real>(
        std::string("meniscus::engine::") + field.name, field.components(Lattice::dimension),
        lengths_[static_cast<int>(field.halo)], field.page_offset, field_arrays_[i]);
  }

  [[nodiscard]] BoundaryPasses<Launch, State> passes() const { return {state_, network_.get()}; }

  [[nodiscard]] HeatSweep<Real> heat_sweep() const {
    return heat_ ? heat_->sweep() : HeatSweep<Real>{};
  }

  [[nodiscard]] Turn turn_among(Index steps) const {
    if (!sweeper_.pairs_steps()) return Turn::alone;
    if (state_.step_in_batch % 2 == 0) return Turn::second;
    return state_.step_in_batch < steps ? Turn::first : Turn::alone;
  }

  [[nodiscard]] SiteValues<State> values_of(Field field, std::size_t component) const {
    const DeviceSpan<Real**>& all = state_.field(field);
    return {DeviceSpan<Real*>(all.data() + component * all.extent(1), all.extent(1)), state_};
  }

  void end_step(bool has_sent_psi = false) {
    fill_sites_around_fluid(has_sent_psi);
    rules_.for_each([this](const auto& rule) { rule.prepare_next_step(passes()); });
  }

  /// Brings the halo and the solid sites up to date with the fluid nodes.
  void fill_sites_around_fluid(bool has_sent_psi = false) {
    for (const StoredField& field : stored_fields) {
      if (field.halo != Halo::neighbours || field.is(StoredField::within_step) || !has(field.id))
        continue;
      for (std::size_t c = 0; c < state_.field(field.id).extent(0); ++c) {
        const SiteValues<State> component = values_of(field.id, c);
        if (field.id != Field::psi || !has_sent_psi) nodes_.start(component);
        nodes_.finish(component);
        rules_.for_each([&](const auto& rule) { rule.fill_halo(passes(), component.values); });
      }
    }
    rules_.for_each([this](const auto& rule) { rule.set_wall_psi(passes()); });
  }

  std::optional<Failure> take_failure() {
    unsigned long long report = 0;
    copy_to_host(&report, state_.failure);
    if (report == State::no_failure) return std::nullopt;
    copy_to_device(state_.failure, &State::no_failure);
    return Failure{static_cast<Index>(report >> State::site_bits),
                   static_cast<Index>(report & ((1ULL << State::site_bits) - 1))};
  }

  DeviceArrays arrays_;
  std::array<DeviceArrays, field_count> field_arrays_;
  mutable DeviceArrays staging_array_;
  mutable DeviceSpan<double*> staging_;
  State state_;
  std::array<Index, 3> lengths_{};  // see SiteLayout
  BoundaryRules<Real> rules_;
  Sweeper sweeper_;
  std::shared_ptr<Network> network_;
  Exchange populations_, nodes_;
  bool sends_psi_early_;
  std::optional<BlockHeat<Sweeper, State>> heat_;
  bool has_streamed_ = false;
};

}  // namespace meniscus::detail
