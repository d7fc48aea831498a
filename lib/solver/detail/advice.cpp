#include <fmt/format.h>

#include <limits>
#include <meniscus/domain/detail/block.hpp>
#include <meniscus/solver/detail/advice.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {
namespace {

double densest(const CheckedProblem& checked) {
  if (const auto& two_phase = checked.model().properties().two_phase) {
    return two_phase->lattice.liquid_density;
  }
  const double* fill = std::get_if<double>(&checked.problem().initial.fill);
  return fill != nullptr ? *fill : checked.model().properties().critical_density;
}

/// The largest external force density on the densest fluid; a field is sampled at some thousand
/// nodes.
double strongest_force(const CheckedProblem& checked) {
  const Force& force = checked.problem().force;
  const Vector uniform =
      moved(force.body, force.gravity, densest(checked) - checked.model().reference_density(force));
  if (!force.field) return norm(uniform);
  const Block whole(checked.grid().dimension(), {}, checked.grid().size(), 1);
  const Index nodes = checked.grid().nodes();
  double strongest = 0;
  for (Index n = 0; n < nodes; n += nodes / 4001 + 1) {
    const double sample = norm(moved(uniform, force.field(position_of(whole.node_numbered(n))), 1));
    if (std::isfinite(sample)) strongest = std::max(strongest, sample);
  }
  return strongest;
}

/// A step adds F / 3 to a population of about rho / 9, so F / rho is what must exceed round-off.
std::optional<std::string> lost_force_warning(const CheckedProblem& checked, Precision precision) {
  const bool single = precision == Precision::float32;
  const double least_acceleration = 10 * (single ? std::numeric_limits<float>::epsilon()
                                                 : std::numeric_limits<double>::epsilon());
  const double acceleration = strongest_force(checked) / densest(checked);
  if (acceleration == 0 || acceleration >= least_acceleration) return std::nullopt;
  return fmt::format(
      "the force changes the velocity by {:.2g} a step, and below {:.2g} {} precision loses part "
      "of "
      "it to round-off: {}raise the force",
      acceleration, least_acceleration, single ? "single" : "double",
      single ? "use double precision, or " : "");
}

}  // namespace

std::vector<std::string> warnings_about(const CheckedProblem& checked, Precision precision) {
  std::vector<std::string> warnings;
  if (const auto warning = lost_force_warning(checked, precision)) warnings.push_back(*warning);
  return warnings;
}

std::string likely_mend(const CheckedProblem& checked, Index step) {
  const Problem& problem = checked.problem();
  const Properties& properties = checked.model().properties();
  std::vector<std::string> mends;

  const double lightest = properties.two_phase ? properties.two_phase->lattice.gas_density
                                               : properties.critical_density;
  const double acceleration = norm(problem.force.gravity) + norm(problem.force.body) / lightest;
  if (acceleration * static_cast<double>(step) > 0.05 || problem.force.field) {
    mends.emplace_back("lower the force, so that speeds stay below 0.1");
  }
  if (problem.fluid.tau < 0.7) {
    mends.push_back(fmt::format("raise fluid.tau from {} to 0.8 or more", problem.fluid.tau));
  }
  if (step < 200 && problem.initial.state) {
    mends.emplace_back("start from regions, whose interfaces have the model's own profile");
  }
  if (properties.two_phase) {
    mends.push_back(fmt::format("widen the interface, now {:.1f} nodes, by a lower fluid.scale",
                                properties.two_phase->interface_width));
  } else {
    mends.emplace_back("lower the speeds or fluid.scale");
  }
  return fmt::format("Likely mend: {}.", fmt::join(mends, "; or "));
}

}  // namespace meniscus::detail
