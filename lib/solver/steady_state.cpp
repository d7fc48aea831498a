#include <algorithm>
#include <cmath>
#include <limits>
#include <meniscus/models/heat/detail/heat_control.hpp>
#include <meniscus/models/immiscible/detail/immiscible_kernels.hpp>
#include <meniscus/solver/detail/block_access.hpp>
#include <meniscus/solver/detail/memory.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/solver/detail/steady/anderson.hpp>
#include <meniscus/solver/detail/steady/steady_options.hpp>
#include <meniscus/solver/steady_state.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus {
namespace {

using detail::Solver;

// A jump excites sound waves, which later jumps remove. It may therefore raise the residual, by up
// to this factor over that of the last interval before any jump.
constexpr double tolerated_growth = 100;

/// Whether the state has a temperature or a fraction, which the populations do not show.
bool has_scalar(const Solver& solver) {
  const detail::CheckedProblem& checked = solver.checked();
  return checked.thermal() || (checked.mixture() && !checked.starts_as_one_phase());
}

/// Returns its values in this rank's block, or nothing if there is none.
std::vector<double> scalars_of(const Solver& solver) {
  std::vector<double> all, of_slab;
  if (!has_scalar(solver)) return all;
  const auto scalar =
      solver.checked().thermal() ? detail::field::temperature : detail::field::fraction;
  detail::for_each_slab(solver.block(), [&](detail::NodeRange nodes) {
    detail::read_field(solver, scalar, nodes, of_slab);
    all.insert(all.end(), of_slab.begin(), of_slab.end());
  });
  return all;
}

/// Returns the root mean square over the fluid nodes.
double scalar_change(const Solver& solver, const std::vector<double>& before) {
  const std::vector<double> now = scalars_of(solver);
  double sum = 0;
  for (std::size_t n = 0; n < now.size(); ++n) sum += (now[n] - before[n]) * (now[n] - before[n]);
  return std::sqrt(solver.ranks().sum(sum) / static_cast<double>(solver.fluid_nodes()));
}

/// Tells how large a change over an interval is only round-off. That is about 30 machine epsilons
/// with fused multiply-adds, and up to 300 without. The wider bound applies only once the change
/// has stopped falling, so that it cuts no convergence short.
class RoundOff {
 public:
  explicit RoundOff(Precision precision)
      : epsilon_(precision == Precision::float64 ? std::numeric_limits<double>::epsilon()
                                                 : std::numeric_limits<float>::epsilon()) {}

  double bound_after(double change) {
    constexpr double usual = 50, widest = 500;
    constexpr int patience = 5;
    const bool may_be_noise = change <= widest * epsilon_;
    stalled_intervals_ = may_be_noise && change >= least_ ? stalled_intervals_ + 1 : 0;
    least_ = may_be_noise ? std::min(least_, change) : HUGE_VAL;
    return (stalled_intervals_ >= patience ? widest : usual) * epsilon_;
  }

 private:
  double epsilon_;
  double least_ = HUGE_VAL;
  int stalled_intervals_ = 0;
};

class SteadyStateSearch {
 public:
  SteadyStateSearch(Solver& solver, const SteadyStateOptions& options)
      : solver_(solver),
        options_(options),
        anderson_(solver, detail::history_of(options)),
        round_off_(solver.execution().precision),
        first_step_(solver.step()),
        next_jump_(options.warm_up) {}

  SteadyState run() {
    while (result_.steps < options_.max_steps) {
      const bool after_jump = jumps_next_ && anderson_.jump();
      const Index steps = std::min(interval(), options_.max_steps - result_.steps);
      const std::optional<detail::StateChange> change = take_interval(steps, after_jump);
      if (change) judge(*change, steps, after_jump);
      const Index replacements = solver_.replacements();
      if (solver_.ranks().any(options_.on_interval && !options_.on_interval(result_))) break;
      if (result_.converged) break;
      // A jump from the earlier states would undo what the callback has put in their place.
      if (solver_.replacements() != replacements) anderson_.discard_history();
    }
    return result_;
  }

 private:
  /// The lattice's staggered momentum has a period of two steps and never decays. With odd
  /// intervals a jump can see it and remove it. Plain steps cannot remove it, so they take even
  /// intervals, over which it does not show in the residual.
  [[nodiscard]] Index interval() const {
    const bool odd = options_.accelerate && result_.steps + options_.interval >= next_jump_;
    return options_.interval + (options_.interval + (odd ? 1 : 0)) % 2;
  }

  /// The result is empty if the interval followed a jump that had to be undone.
  std::optional<detail::StateChange> take_interval(Index steps, bool after_jump) {
    result_.steps += steps;
    anderson_.begin_interval();
    const bool was_frozen =
        solver_.checked().thermal() && solver_.control<detail::HeatControl>().is_frozen();
    const std::vector<double> scalars = scalars_of(solver_);
    try {
      if (after_jump) solver_.resume_at(solver_.step(), false);
      solver_.advance(steps);
      detail::StateChange change = anderson_.measure_interval();
      if (!scalars.empty()) {
        // A frozen temperature is not steady, since it is yet to start changing.
        change.distance =
            std::hypot(change.distance, was_frozen ? 1 : scalar_change(solver_, scalars));
      }
      if (!after_jump || change.distance < tolerated_growth * undisturbed_distance_) return change;
    } catch (const detail::Divergence&) {
      if (!after_jump) throw;
    }
    anderson_.undo_jump();
    solver_.resume_at(first_step_ + result_.steps, false);
    // The state is still drifting: wait, and longer after each failure.
    next_jump_ = result_.steps + pause_ * options_.interval;
    pause_ *= 2;
    jumps_next_ = disturbed_ = false;
    return std::nullopt;
  }

  void judge(const detail::StateChange& change, Index steps, bool after_jump) {
    const double round_off = round_off_.bound_after(change.distance);
    // A fluid at rest has no speed to compare with. The speed is therefore bounded below by the
    // value at which the tolerance would demand a change as small as round-off.
    const auto span = static_cast<double>(steps);
    const double speed = std::max(change.speed, round_off / (options_.tolerance * span));
    result_.residual = change.distance / (span * speed);
    const bool quiet = result_.residual <= options_.tolerance;
    result_.converged = quiet && !after_jump && was_quiet_;
    was_quiet_ = quiet;
    disturbed_ = disturbed_ || after_jump;
    if (!disturbed_) undisturbed_distance_ = change.distance;

    const bool learns = options_.accelerate && result_.steps >= next_jump_;
    if (learns) anderson_.learn_interval();
    jumps_next_ = learns && !quiet && options_.max_steps - result_.steps >= interval();
  }

  Solver& solver_;
  const SteadyStateOptions& options_;
  detail::Anderson anderson_;
  RoundOff round_off_;
  SteadyState result_;
  Index first_step_;
  Index next_jump_;
  Index pause_ = 1;
  double undisturbed_distance_ = 0;
  bool jumps_next_ = false;
  bool disturbed_ = false;
  bool was_quiet_ = false;
};

}  // namespace

SteadyState run_to_steady_state(Simulation& simulation, const SteadyStateOptions& options) {
  Solver& solver = Solver::of(simulation);
  return solver.ranks().together([&] {
    detail::check_options(options);
    solver.require_healthy();
    // A callback would act on the unphysical states between jumps, and that cannot be undone.
    SteadyStateOptions used = options;
    // A jump does not extrapolate the energy or the fraction.
    used.accelerate = options.accelerate && solver.callbacks().empty() && !has_scalar(solver);
    detail::require_memory_for_copies(solver.ranks(), solver.memory_plan(),
                                      detail::history_of(used));
    return SteadyStateSearch(solver, used).run();
  });
}

}  // namespace meniscus
