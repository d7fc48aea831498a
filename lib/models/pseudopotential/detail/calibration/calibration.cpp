#include <algorithm>
#include <meniscus/models/pseudopotential/detail/calibration/calibration.hpp>
#include <meniscus/models/pseudopotential/detail/calibration/flat_layer.hpp>
#include <meniscus/support/detail/least_squares.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <numeric>

namespace meniscus::detail {
namespace {

/// The error to remove falls with the square of the width, and the cost of a fit grows with it.
/// Beyond this width, the typical coefficients leave less than a fit does at usual widths.
constexpr double widest_fitted_interface = 14;

/// An interface wider than this hardly feels the lattice, so a quicker fit serves as well.
constexpr double smooth_width = 7;

constexpr double small_lag = 0.006;

using Lags = std::array<Vector, 3>;  // one for the motion along each axis
using Coefficient = double SourceCoefficients::*;

/// A set of coefficients, and the layers that determine them.
struct FitStage {
  std::vector<Coefficient> unknowns;
  std::vector<Coordinates> normals;
  /// The layers move along each of the first so many axes.
  int axes;
};

/// Returns the fixed coefficients, and typical values of those that are fitted.
SourceCoefficients typical_coefficients(const NodePhysics& physics, double epsilon) {
  SourceCoefficients q = physics.source;
  q.fourth += 0.085;
  q.shear = -0.0126;
  q.flux = -0.05;
  q.shear_beside = 0.015;
  q.flux_beside = 0.031;

  // A flat layer cannot determine this coefficient, because its term and the fitted ones together
  // change only the stress along the interface.
  const double liquid = 1 / physics.rates.shear - 0.5;
  const double gas = physics.gas ? physics.gas->tau - 0.5 : liquid;
  q.curvature = q.k2 + 0.03 * epsilon * gas / (gas + liquid);

  q.along = q.curvature - 0.04;
  q.mixed = 0.04 - epsilon / 4 - 2 * q.curvature;
  q.normal_stress = 0.45 * epsilon;
  q.carried = -0.08;
  q.beside = 0.07 - epsilon / 8;
  q.skew = 0.14;
  q.carried_beside = 0.2;
  return q;
}

/// The flat layers of one stage. The lag of a layer varies with the position of its interface
/// between the planes, so it is averaged over several positions where the planes are far apart.
template <class Lattice>
class Layers {
 public:
  Layers(const EquationOfState& eos, const FlatInterface& interface, const FitStage& stage)
      : stage_(stage) {
    for (const Coordinates& normal : stage.normals) {
      const double planes_per_node = norm(position_of(normal));
      const bool is_coarse = interface.width() < smooth_width && planes_per_node < 1.5;
      const int positions = planes_per_node == 1 ? 4 : (is_coarse ? 2 : 1);
      groups_.emplace_back();
      for (int i = 0; i < positions; ++i)
        groups_.back().emplace_back(eos, interface, normal, static_cast<double>(i) / positions);
    }
  }

  bool settle(const NodePhysics& physics) {
    for (auto& group : groups_) {
      for (auto& layer : group) {
        if (!layer.settle(parameters_of(physics))) return false;
      }
    }
    return true;
  }

  /// Returns the lags for each normal.
  [[nodiscard]] std::vector<Lags> lags(const NodePhysics& physics) const {
    const NodeParameters<double> parameters = parameters_of(physics);
    std::vector<Lags> all;
    for (const auto& group : groups_) {
      Lags& mean = all.emplace_back();
      const double share = 1 / static_cast<double>(group.size());
      for (const auto& layer : group) {
        for (int a = 0; a < stage_.axes; ++a)
          mean[a] = moved(mean[a], layer.lag(parameters, a), share);
      }
    }
    return all;
  }

 private:
  /// The limits on tau are lifted, because finite differences across them would be wrong, and the
  /// profile lies within them anyway.
  static NodeParameters<double> parameters_of(const NodePhysics& physics) {
    NodeParameters<double> parameters(physics);
    parameters.rate_law.least_tau = -HUGE_VAL;
    parameters.rate_law.greatest_tau = HUGE_VAL;
    return parameters;
  }

  const FitStage& stage_;
  std::vector<std::vector<FlatLayer<Lattice>>> groups_;
};

double dot_product(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Returns `lags` plus `factor` times `change`.
std::vector<Lags> plus(std::vector<Lags> lags, const std::vector<Lags>& change, double factor) {
  for (std::size_t i = 0; i < lags.size(); ++i) {
    for (int a = 0; a < 3; ++a) lags[i][a] = moved(lags[i][a], change[i][a], factor);
  }
  return lags;
}

/// Returns NaN if any lag is not finite.
double largest_of(const std::vector<Lags>& all) {
  double largest = 0;
  for (const Lags& lags : all) {
    for (const Vector& lag : lags) {
      if (!std::isfinite(norm(lag))) return NAN;
      largest = std::max(largest, norm(lag));
    }
  }
  return largest;
}

/// Returns the quantities whose sum of squares is to be least: the lags, and with a weight of its
/// own the evaporation that flow along the interface causes.
std::vector<double> errors_of(const FitStage& stage, const std::vector<Lags>& all,
                              double drift_weight) {
  std::vector<double> components;
  const auto add = [&](const Vector& error) {
    components.insert(components.end(), error.begin(), error.end());
  };
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Vector normal = position_of(stage.normals[i]);
    Vector evaporation{};
    for (int a = 0; a < stage.axes; ++a) {
      add(all[i][a]);
      evaporation[a] = dot(all[i][a], normal);
    }
    add(scaled(cross(normal, evaporation), drift_weight / dot(normal, normal)));
  }
  return components;
}

/// Returns the multiples of `slopes` that leave the least errors when they are added to `lags`.
std::vector<double> best_step(const FitStage& stage, const std::vector<Lags>& lags,
                              const std::vector<std::vector<Lags>>& slopes, double drift_weight) {
  const std::vector<double> errors = errors_of(stage, lags, drift_weight);
  std::vector<std::vector<double>> columns;
  columns.reserve(slopes.size());
  for (const auto& slope : slopes) columns.push_back(errors_of(stage, slope, drift_weight));
  std::vector<std::vector<double>> gram;
  std::vector<double> products;
  for (const auto& column : columns) {
    gram.emplace_back();
    for (const auto& other : columns) gram.back().push_back(dot_product(column, other));
    products.push_back(-dot_product(column, errors));
  }
  return solve_normal_equations(gram, products);
}

/// Takes a Gauss-Newton step towards the least sum of squared errors.
template <class Lattice>
void improve(const Layers<Lattice>& layers, const FitStage& stage, NodePhysics& physics) {
  const std::vector<Lags> lags = layers.lags(physics);
  std::vector<std::vector<Lags>> slopes;
  for (const Coefficient unknown : stage.unknowns) {
    NodePhysics changed = physics;
    changed.source.*unknown += 1;  // the lags are linear in it
    slopes.push_back(plus(layers.lags(changed), lags, -1));
  }
  // Evaporation by flow along the interface accumulates: it moves a layer across a channel. So it
  // gets the greatest weight that keeps the lags small.
  std::vector<double> step;
  for (const double drift_weight : {10, 7, 5, 3, 2, 1}) {
    step = best_step(stage, lags, slopes, drift_weight);
    std::vector<Lags> left = lags;
    for (std::size_t k = 0; k < step.size(); ++k) left = plus(left, slopes[k], step[k]);
    if (largest_of(left) < small_lag) break;
  }
  for (std::size_t k = 0; k < step.size(); ++k) physics.source.*stage.unknowns[k] += step[k];
}

/// Fits the coefficients of a stage, and returns the largest lag that is left, or NaN on failure.
template <class Lattice>
double fit(const EquationOfState& eos, const FlatInterface& interface, const FitStage& stage,
           NodePhysics& physics) {
  Layers<Lattice> layers(eos, interface, stage);
  // The coefficients also act weakly on the small currents within a thin interface at rest, so
  // the layers are settled a second time.
  const int rounds = interface.width() < smooth_width ? 2 : 1;
  for (int round = 0; round < rounds; ++round) {
    if (!layers.settle(physics)) return NAN;
    improve(layers, stage, physics);
  }
  return largest_of(layers.lags(physics));
}

}  // namespace

std::optional<Calibration> calibrate(const EquationOfState& eos, const FlatInterface& interface,
                                     NodePhysics physics, int dimension) {
  using Q = SourceCoefficients;
  physics.source = typical_coefficients(physics, interface.epsilon());
  if (interface.width() > widest_fitted_interface) return Calibration{physics.source, {}};

  // A flow in a coordinate plane is that of D2Q9, unless the bulk rate differs from the shear rate.
  const FitStage in_plane{
      {&Q::normal_stress, &Q::along, &Q::mixed, &Q::carried}, {{1, 0, 0}, {1, 1, 0}, {2, 1, 0}}, 2};
  const bool is_as_in_2d = dimension == 2 || !NodeParameters<double>(physics).even_rates_differ;
  const double lag = is_as_in_2d ? fit<D2Q9>(eos, interface, in_plane, physics)
                                 : fit<D3Q19>(eos, interface, in_plane, physics);
  if (!std::isfinite(lag)) return std::nullopt;
  if (dimension == 2) return Calibration{physics.source, lag};

  const FitStage in_space{
      {&Q::beside, &Q::skew, &Q::carried_beside}, {{1, 1, 0}, {1, 1, 1}, {2, 1, 1}}, 3};
  const double lag_in_space = fit<D3Q19>(eos, interface, in_space, physics);
  if (!std::isfinite(lag_in_space)) return std::nullopt;
  return Calibration{physics.source, std::max(lag, lag_in_space)};
}

}  // namespace meniscus::detail
