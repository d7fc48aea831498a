#include <algorithm>
#include <cmath>
#include <meniscus/collision/detail/collision.hpp>
#include <meniscus/collision/detail/equilibrium.hpp>
#include <meniscus/models/pseudopotential/detail/calibration/flat_layer.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <numeric>
#include <utility>

namespace meniscus::detail {
namespace {

/// The relative step of a central difference, which balances truncation against round-off.
constexpr double difference_step = 1e-5;

std::vector<double> plus(std::vector<double> from, double factor, const std::vector<double>& step) {
  for (std::size_t i = 0; i < from.size(); ++i) from[i] += factor * step[i];
  return from;
}

template <class Lattice>
Populations<Lattice, double> node_at(const std::vector<double>& f, Index plane) {
  Populations<Lattice, double> node;
  for (int i = 0; i < Lattice::directions; ++i) node[i] = f[plane * Lattice::directions + i];
  return node;
}

template <class Lattice>
double density_at(const std::vector<double>& f, Index plane) {
  return density_of<Lattice>(node_at<Lattice>(f, plane));
}

/// Returns the distance over which the tail of the profile decays by the factor e in a phase.
double decay_length(const EquationOfState& eos, double density) {
  const double stiffness = eos.stiffness(density);
  return std::sqrt(std::abs(1.0 / 3 - stiffness) / (2 * stiffness));
}

}  // namespace

template <class Lattice>
FlatLayer<Lattice>::FlatLayer(const EquationOfState& eos, const FlatInterface& interface,
                              const Coordinates& normal, double offset)
    : eos_(eos), gas_density_(interface.phases().gas_density) {
  for (int i = 0; i < Lattice::directions; ++i) {
    for (int a = 0; a < Lattice::dimension; ++a)
      steps_[i] += normal[a] * lattice_velocity(Lattice::dimension, i, a);
    reach_ = std::max(reach_, steps_[i]);
  }
  const double planes_per_node = norm(position_of(normal));
  const auto planes_in = [&](double density) {
    // An oblique interface has a further tail, which oscillates and is about a node long.
    const double tail = std::clamp(decay_length(eos, density), 1.6, interface.width() + 1.6);
    return static_cast<Index>((interface.width() + 3 + 11 * tail) * planes_per_node);
  };
  fixed_plane_ = planes_in(interface.phases().liquid_density);
  planes_ = fixed_plane_ + planes_in(gas_density_);

  std::vector<double> density(planes_);
  std::vector<double> psi(planes_);
  for (Index k = 0; k < planes_; ++k) {
    density[k] =
        interface.density_at((static_cast<double>(k - fixed_plane_) + offset) / planes_per_node);
    psi[k] = eos.pseudopotential(density[k]);
  }
  for (Index k = 0; k < planes_; ++k) {
    const auto force = total_force(parameters_, surroundings_at(k, psi), density[k]);
    const Node node = initial_populations<double, Lattice>(density[k], {}, force);
    f_.insert(f_.end(), &node[0], &node[0] + Lattice::directions);
  }
}

template <class Lattice>
Surroundings<Lattice, double> FlatLayer<Lattice>::surroundings_at(
    Index plane, const std::vector<double>& psi) const {
  Node around;
  for (int i = 0; i < Lattice::directions; ++i)
    around[i] = psi[std::clamp<Index>(plane + steps_[i], 0, planes_ - 1)];
  return surroundings_of<double, Lattice>(around);
}

template <class Lattice>
std::vector<double> FlatLayer<Lattice>::pseudopotentials(const State& f) const {
  std::vector<double> psi(planes_);
  for (Index k = 0; k < planes_; ++k) psi[k] = eos_.pseudopotential(density_at<Lattice>(f, k));
  return psi;
}

template <class Lattice>
auto FlatLayer<Lattice>::residuals_at(Index plane, const State& f, const std::vector<double>& psi,
                                      const Parameters& parameters, const Ends& ends) const
    -> Node {
  const Node before = node_at<Lattice>(f, plane);
  const auto around = surroundings_at(plane, psi);
  const auto flow = flow_of(parameters, around, before);
  Node after = before;
  if (parameters.rate_law.varies) {
    collide<Form::gas_viscosity>(parameters, around, flow, after);
  } else {
    collide<Form::invariant_any_rates>(parameters, around, flow, after);
  }

  Node entering{};
  if (plane < reach_) {
    NodeVector<Lattice, double> u;
    for (int a = 0; a < Lattice::dimension; ++a) u[a] = ends.liquid_velocity[a];
    entering = initial_populations<double, Lattice>(flow.m.density, u, {});
  } else if (plane >= planes_ - reach_) {
    entering = initial_populations<double, Lattice>(ends.gas_density, flow.u, {});
  }
  Node residual;
  for (int i = 0; i < Lattice::directions; ++i) {
    const Index target = plane + steps_[i];
    residual[i] = target >= 0 && target < planes_ ? f[target * Lattice::directions + i] - after[i]
                                                  : before[opposite(i)] - entering[opposite(i)];
  }
  return residual;
}

template <class Lattice>
auto FlatLayer<Lattice>::residuals(const State& f, const Parameters& parameters,
                                   const Ends& ends) const -> State {
  const std::vector<double> psi = pseudopotentials(f);
  State all(f.size());
  for (Index k = 0; k < planes_; ++k) {
    const Node residual = residuals_at(k, f, psi, parameters, ends);
    std::copy_n(&residual[0], Lattice::directions, &all[k * Lattice::directions]);
  }
  return all;
}

template <class Lattice>
auto FlatLayer<Lattice>::residual_slopes(const State& change, const Ends& change_of_ends,
                                         const Parameters& parameters) const -> State {
  const auto displaced = [&](double h) {
    return residuals(
        plus(f_, h, change), parameters,
        {scaled(change_of_ends.liquid_velocity, h), gas_density_ + h * change_of_ends.gas_density});
  };
  State slopes = plus(displaced(difference_step), -1, displaced(-difference_step));
  for (double& slope : slopes) slope /= 2 * difference_step;
  return slopes;
}

template <class Lattice>
void FlatLayer<Lattice>::factorize_jacobian() {
  constexpr Index q = Lattice::directions;
  const Index fixed_row = fixed_plane_ * q;
  jacobian_ = BandedMatrix(f_.size(), (reach_ + 1) * q - 1);
  source_slopes_.assign(f_.size(), 0);
  const auto entry = [&](Index row, Index column) -> double& {
    return row == fixed_row ? source_slopes_[column] : jacobian_(row, column);
  };
  State f = f_;
  std::vector<double> psi = pseudopotentials(f);
  // Returns the derivatives of a plane's residuals with respect to one entry of `f` or `psi`.
  const auto slopes = [&](Index plane, double& value, double scale) {
    const double middle = value;
    const double h = difference_step * scale;
    value = middle + h;
    Node slope = residuals_at(plane, f, psi, parameters_, {{}, gas_density_});
    value = middle - h;
    const Node below = residuals_at(plane, f, psi, parameters_, {{}, gas_density_});
    value = middle;
    for (int i = 0; i < q; ++i) slope[i] = (slope[i] - below[i]) / (2 * h);
    return slope;
  };
  for (Index k = 0; k < planes_; ++k) {
    const double density = density_at<Lattice>(f, k);
    for (int j = 0; j < q; ++j) {
      const Node slope = slopes(k, f[k * q + j], density);
      for (int i = 0; i < q; ++i) entry(k * q + i, k * q + j) += slope[i];
      const Index target = k + steps_[j];
      if (target != k && target >= 0 && target < planes_) entry(k * q + j, target * q + j) += 1;
    }
    // Every population of the plane changes its pseudopotential alike.
    const double psi_slope = (1.0 / 3 - eos_.stiffness(density)) / psi[k];
    for (Index near = std::max<Index>(k - reach_, 0); near <= k + reach_ && near < planes_;
         ++near) {
      const Node slope = slopes(near, psi[k], psi[k]);
      for (int i = 0; i < q; ++i) {
        for (int j = 0; j < q; ++j) entry(near * q + i, k * q + j) += slope[i] * psi_slope;
      }
    }
  }
  for (int j = 0; j < q; ++j) jacobian_(fixed_row, fixed_row + j) = 1;
  jacobian_.factorize();
  compression_ = correction(residual_slopes(State(f.size()), {{}, gas_density_}, parameters_));
}

template <class Lattice>
auto FlatLayer<Lattice>::correction(State residuals, double shift) const -> Correction {
  const double source = std::exchange(residuals[fixed_plane_ * Lattice::directions], -shift);
  for (double& residual : residuals) residual = -residual;
  State change = jacobian_.solve(std::move(residuals));
  const double left =
      std::inner_product(change.begin(), change.end(), source_slopes_.begin(), source);
  return {std::move(change), left};
}

template <class Lattice>
auto FlatLayer<Lattice>::moving_correction(State residuals) const -> State {
  const Correction fixed = correction(std::move(residuals));
  return plus(fixed.change, -fixed.source / travel_.source, travel_.change);
}

template <class Lattice>
double FlatLayer<Lattice>::improve() {
  const Correction fixed = correction(residuals(f_, parameters_, {{}, gas_density_}));
  const double compression = -fixed.source / compression_.source;
  const State change = plus(fixed.change, compression, compression_.change);
  double largest = 0;
  for (Index k = 0; k < planes_; ++k) {
    double sum = 0;
    for (const double value : node_at<Lattice>(change, k).values) sum += std::abs(value);
    if (!std::isfinite(sum)) return NAN;
    largest = std::max(largest, sum / density_at<Lattice>(f_, k));
  }
  const double step = std::min(1.0, 0.5 / largest);
  f_ = plus(f_, step, change);
  gas_density_ *= 1 + step * compression;
  return largest;
}

template <class Lattice>
bool FlatLayer<Lattice>::settle(const Parameters& parameters) {
  // The responses amplify an error in the Jacobian by about the density ratio, so the last one must
  // be that of the converged state.
  constexpr double tolerance = 1e-7;
  parameters_ = parameters;
  if (!carried_[0].empty()) {
    for (int i = 0; i < 3; ++i) improve();
  }
  for (int iteration = 0; iteration < 30; ++iteration) {
    factorize_jacobian();
    double size = improve();
    if (!std::isfinite(size)) return false;
    if (size < tolerance) {
      find_responses();
      return true;
    }
    // A Jacobian is costly, so it is reused while the steps are small and shrink quickly.
    for (double before = 0.4; size < before / 2 && size > tolerance / 100;)
      before = std::exchange(size, improve());
  }
  return false;
}

template <class Lattice>
void FlatLayer<Lattice>::find_responses() {
  // The states at rest form a family, along which the interface shifts. A slow interface passes
  // through them, so the populations that arrive have changed along the family by one time step.
  const Correction shifted = correction(State(f_.size()), 1);
  const State shift =
      plus(shifted.change, -shifted.source / compression_.source, compression_.change);
  State arrivals(f_.size());
  for (Index k = 0; k < planes_; ++k) {
    for (int i = 0; i < Lattice::directions; ++i) {
      const Index target = k + steps_[i];
      if (target < 0 || target >= planes_) continue;
      arrivals[k * Lattice::directions + i] = shift[target * Lattice::directions + i];
    }
  }
  travel_ = correction(arrivals);
  for (int a = 0; a < Lattice::dimension; ++a) {
    Ends motion{};
    motion.liquid_velocity[a] = 1;
    carried_[a] = moving_correction(residual_slopes(State(f_.size()), motion, parameters_));
  }
}

template <class Lattice>
Vector FlatLayer<Lattice>::gas_velocity(const State& f) const {
  const Index last = planes_ - 1;
  const auto flow =
      flow_of(parameters_, surroundings_at(last, pseudopotentials(f)), node_at<Lattice>(f, last));
  Vector velocity{};
  std::copy_n(&flow.u[0], Lattice::dimension, velocity.begin());
  return velocity;
}

template <class Lattice>
Vector FlatLayer<Lattice>::lag(const Parameters& parameters, int axis) const {
  Ends motion{};
  motion.liquid_velocity[axis] = 1;
  const State& known = carried_[axis];
  const State change =
      plus(known, 1, moving_correction(residual_slopes(known, motion, parameters)));
  const Vector rise = difference(gas_velocity(plus(f_, difference_step, change)),
                                 gas_velocity(plus(f_, -difference_step, change)));
  return difference(scaled(rise, 0.5 / difference_step), motion.liquid_velocity);
}

template class FlatLayer<D2Q9>;
template class FlatLayer<D3Q19>;

}  // namespace meniscus::detail
