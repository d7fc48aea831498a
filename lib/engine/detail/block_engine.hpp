#pragma once

#include <array>
#include <memory>
#include <meniscus/engine/detail/schedules/fused_schedule.hpp>
#include <meniscus/engine/detail/schedules/node_schedule.hpp>
#include <meniscus/engine/detail/sites/site_layouts.hpp>
#include <meniscus/engine/detail/transfer.hpp>
#include <optional>

namespace meniscus::detail {

/// The engine for one lattice, precision and storage, which `State` names.
template <class Launch, class State>
class BlockEngine final : public Engine {
 public:
  /// `add_models(program, kinds, rule_setup)` fills the program, and returns the models' kernels.
  template <class AddModels>
  BlockEngine(const EngineSetup& setup, const AddModels& add_models)
      : Engine(setup),
        network_(setup.exchanges.network),
        program_{{state_, network_.get()}, setup.execution.schedule == Schedule::fused},
        populations_(exchange_along(setup.exchanges.populations, setup.exchanges)),
        sends_early_(setup.exchanges.sends_early) {
    state_.layout = setup.block.layout();
    for (int i = 0; i < Lattice::directions; ++i)
      state_.steps[i] = state_.layout.step(dimension_, i);
    state_.instructions = chosen_instructions();
    state_.failure = arrays_.upload("meniscus::engine::failure", std::vector{State::no_failure});
    build_program(setup, add_models);
    if constexpr (Launch::can_sweep_rows) {
      if (program_.sweeps_rows)
        schedule_ = std::make_unique<FusedSchedule<Steps>>(program_, setup, arrays_);
    }
    if (!schedule_) schedule_ = std::make_unique<NodeSchedule<Steps>>(program_, setup, arrays_);
    for (const StoredField& field : fields()) {
      if (!field.is(StoredField::on_demand)) allocate(field);
    }
    program_.act(Moment::set_up);
  }

  std::optional<Failure> advance(Index steps) override {
    for (state_.step_in_batch = 1; state_.step_in_batch <= steps; ++state_.step_in_batch) {
      program_.act(Moment::before_sweep);
      sweep(turn_among(steps));
      state_.odd = !state_.odd;
      program_.act(Moment::after_sweep);
      program_.act(Moment::correct);
      end_step(sends_early_);
    }
    return take_failure();
  }

  void start() override {
    program_.act(Moment::start_values);
    fill_sites_around_fluid();
    program_.act(Moment::start_populations);
  }
  void update_nodes() override {
    state_.step_in_batch = 0;
    schedule_->update_nodes();
  }
  std::optional<Failure> resume(bool is_at_start) override {
    update_nodes();
    program_.act(Moment::after_load);
    end_step();
    if (is_at_start) program_.act(Moment::prepare_first_step);
    return take_failure();
  }
  void update_boundaries() override { end_step(); }

  [[nodiscard]] bool has(Field field) const override { return state_.has(field); }

  void read(Field field, NodeChoice nodes, NodeArray to) const override {
    read_nodes<Launch>(state_, stored(field), nodes, to);
  }

  void write(Field field, NodeChoice nodes, NodeArray from) override {
    if (!has(field)) allocate(stored(field));
    write_nodes<Launch>(state_, stored(field), nodes, from);
  }

  void remove(Field field) override {
    Kokkos::fence();
    state_.fields[static_cast<int>(field)] = {};
    field_arrays_[static_cast<int>(field)] = {};
  }

  void read_flow(NodeRange nodes, FlowArrays to) const override { program_.read_flow(nodes, to); }

  [[nodiscard]] double* staging_buffer(Index values) const override {
    if (length_of(staging_) < values) {
      Kokkos::fence();
      staging_ = {};
      staging_array_ = {};
      staging_ = staging_array_.uninitialized<double>("meniscus::engine::staging", values);
    }
    return staging_.data();
  }

  [[nodiscard]] std::size_t bytes() const override {
    std::size_t total = arrays_.bytes();
    for (const DeviceArrays& field : field_arrays_) total += field.bytes();
    return total;
  }
  [[nodiscard]] Index parallel_parts() const override { return schedule_->parallel_parts(); }
  [[nodiscard]] int steps_per_pass() const override { return schedule_->pairs_steps() ? 2 : 1; }

 private:
  using Lattice = typename State::Lattice;
  using Real = typename State::Real;
  using Steps = Program<Launch, State>;
  using Exchange = HaloExchange<Launch, Real>;

  /// The records on the host are freed on return, and so before the fields are allocated.
  template <class AddModels>
  void build_program(const EngineSetup& setup, const AddModels& add_models) {
    const auto layout = lay_out<Real>(typename State::Sites{}, setup, arrays_);
    state_.sites = layout.sites;
    lengths_ = layout.lengths;
    const Boundaries& boundaries = setup.boundaries;
    RuleSetup rules{arrays_,
                    dimension_,
                    state_.layout,
                    static_cast<Index>(boundaries.row_starts.size()) - 1,
                    layout.place_with_neighbours,
                    layout.place_of_population};
    const FieldHalo<Launch, State> no_fields(
        {"halo_copies", boundaries.halo.own, rules},
        rules.upload("relayed_copies", boundaries.halo.relayed));
    for (const std::vector<Field>& reads : declaration_.reads) {
      program_.stages.push_back({no_fields});
      for (const Field field : reads) {
        for (int c = 0; c < components(field); ++c)
          program_.stages.back().inputs.add(field, c,
                                            exchange_along(setup.exchanges.nodes, setup.exchanges));
      }
    }
    models_ = add_models(program_, BoundaryKinds(std::move(setup.boundaries.kinds)), rules);
  }

  /// The GPU's schedule stages its messages through the host on a CPU too, which tests that path.
  Exchange exchange_along(const ExchangePlan& plan, const Exchanges& exchanges) {
    return {plan, exchanges.network, !exchanges.gpu_aware_mpi && !program_.sweeps_rows, arrays_};
  }

  void allocate(const StoredField& field) {
    const int i = static_cast<int>(field.id);
    state_.fields[i] = allocate_field<Real>(
        std::string("meniscus::engine::") + field.name, field.components(Lattice::dimension),
        lengths_[static_cast<int>(field.sites)], field.page_offset, field_arrays_[i]);
  }

  [[nodiscard]] Turn turn_among(Index steps) const {
    if (!schedule_->pairs_steps()) return Turn::alone;
    if (state_.step_in_batch % 2 == 0) return Turn::second;
    return state_.step_in_batch < steps ? Turn::first : Turn::alone;
  }

  /// Does all the stages of a step, while the messages between them travel.
  void sweep(Turn turn) const {
    const auto& stages = program_.stages;
    const ArrivedPopulations<State> arrived{state_.streamed()};
    schedule_->run(Round::border, turn);
    populations_.start(arrived);
    stages[1].inputs.send(state_);
    schedule_->run(Round::sweep, turn);
    populations_.finish(arrived);
    stages[1].inputs.receive(state_);
    schedule_->run(Round::sent, turn);
    if (sends_early_) stages[0].inputs.send(state_);
    schedule_->run(Round::rest_of_sweep, turn);
    schedule_->run(Round::edges, turn);
    for (int stage = 2; stage < static_cast<int>(stages.size()); ++stage) {
      stages[stage].inputs.send(state_);
      stages[stage].inputs.receive(state_);
      schedule_->run(Round::edges + stage - 1, turn);
    }
  }

  void end_step(bool has_sent = false) const {
    fill_sites_around_fluid(has_sent);
    program_.act(Moment::prepare_step);
  }

  /// Brings the halo and the solid sites up to date with the fluid nodes.
  void fill_sites_around_fluid(bool has_sent = false) const {
    const auto& inputs = program_.stages[0].inputs;
    if (!has_sent) inputs.send(state_);
    inputs.copy_own(state_);
    inputs.receive(state_);
    program_.act(Moment::set_sites);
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
  std::array<DeviceArrays, most_fields> field_arrays_;
  mutable DeviceArrays staging_array_;
  mutable DeviceSpan<double*> staging_;
  State state_;
  std::array<Index, 3> lengths_{};  // see SiteLayout
  std::shared_ptr<Network> network_;
  Steps program_;
  std::unique_ptr<Scheduler> schedule_;
  Exchange populations_;
  bool sends_early_;
};

}  // namespace meniscus::detail
