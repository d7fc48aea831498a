#include <meniscus/problem/detail/advice.hpp>
#include <meniscus/problem/detail/shape_advice.hpp>
#include <meniscus/solver/detail/block_access.hpp>
#include <meniscus/solver/simulation.hpp>

namespace meniscus {

Simulation::Simulation(const Problem& problem, const Execution& execution)
    : Simulation(problem, execution, {}) {}

Simulation::Simulation(const Problem& problem, const Execution& execution,
                       const Distribution& distribution)
    : solver_(detail::Ranks(distribution.communicator).together([&] {
        return std::make_unique<detail::Solver>(problem, execution, distribution);
      })) {}

Simulation::~Simulation() = default;
Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;

void Simulation::advance(Index steps) {
  solver_->ranks().together([&] { solver_->advance(steps); });
}

void Simulation::set_force(const Force& force) { solver_->set_force(force); }

void Simulation::set_side(std::size_t index, const Side& side) {
  solver_->ranks().together([&] { solver_->set_side(index, side); });
}

Index Simulation::step() const { return solver_->step(); }
Fields Simulation::fields() const { return detail::fields_of(*solver_); }

Index Simulation::fluid_nodes() const { return solver_->fluid_nodes(); }

const Problem& Simulation::problem() const { return solver_->checked().problem(); }
const Properties& Simulation::properties() const { return solver_->checked().properties(); }
Execution Simulation::execution() const { return solver_->execution(); }

std::vector<std::string> Simulation::warnings() const {
  std::vector<std::string> warnings =
      detail::warnings_about(solver_->checked(), solver_->execution().precision);
  // In SI it is easy to give a shape in nodes, since the size and the masks count those.
  if (problem().units) detail::add_shape_warnings(solver_->checked(), warnings);
  warnings.insert(warnings.end(), solver_->added_warnings().begin(),
                  solver_->added_warnings().end());
  return warnings;
}

}  // namespace meniscus
