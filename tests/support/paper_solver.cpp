#include "support/paper_solver.hpp"

#include <cmath>
#include <numeric>

namespace meniscus::test {
namespace {

using Nine = std::array<double, 9>;

constexpr double G = -1;
constexpr Nine ex{0, 1, 0, -1, 0, 1, -1, -1, 1};
constexpr Nine ey{0, 0, 1, 0, -1, 1, 1, -1, -1};
constexpr std::array<std::size_t, 9> reverse{0, 3, 4, 1, 2, 7, 8, 5, 6};
constexpr std::array<Nine, 9> M{{{1, 1, 1, 1, 1, 1, 1, 1, 1},
                                 {-4, -1, -1, -1, -1, 2, 2, 2, 2},
                                 {4, -2, -2, -2, -2, 1, 1, 1, 1},
                                 {0, 1, 0, -1, 0, 1, -1, -1, 1},
                                 {0, -2, 0, 2, 0, 1, -1, -1, 1},
                                 {0, 0, 1, 0, -1, 1, 1, -1, -1},
                                 {0, 0, -2, 0, 2, 1, 1, -1, -1},
                                 {0, 1, -1, 1, -1, 0, 0, 0, 0},
                                 {0, 0, 0, 0, 0, 1, -1, 1, -1}}};

double dot(const Nine& a, const Nine& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Returns M^-1 m. The rows of M are orthogonal, so its inverse is its transpose with each row of M
/// divided by its squared length.
Nine populations_of(const Nine& m) {
  Nine f{};
  for (std::size_t k = 0; k < 9; ++k) {
    const double part = m[k] / dot(M[k], M[k]);
    for (std::size_t i = 0; i < 9; ++i) f[i] += M[k][i] * part;
  }
  return f;
}

}  // namespace

PaperSolver::PaperSolver(Problem problem, Fields start, Changes changes)
    : problem_(std::move(problem)),
      fields_(std::move(start)),
      changes_(std::move(changes)),
      f_(fields_.density.size()) {
  for (std::size_t n = 0; n < f_.size(); ++n) {
    Nine m = equilibrium(n);
    const Nine fm = force_term(n);
    for (std::size_t k = 0; k < 9; ++k) m[k] -= fm[k] / 2;
    f_[n] = populations_of(m);
  }
}

std::optional<std::size_t> PaperSolver::neighbour(std::size_t node, std::size_t i) const {
  Coordinates at = fields_.node(node);
  at[0] += static_cast<Index>(ex[i]);
  at[1] += static_cast<Index>(ey[i]);
  for (std::size_t a = 0; a < 2; ++a) {
    if (!problem_.domain.periodic[a] && (at[a] < 0 || at[a] == fields_.size[a]))
      return std::nullopt;
    at[a] = (at[a] + fields_.size[a]) % fields_.size[a];
  }
  return fields_.index(at[0], at[1]);
}

double PaperSolver::psi(double rho) const {
  const double a = 9.0 / 49;
  const double b = 2.0 / 21;
  const double temperature = problem_.fluid.reduced_temperature.value() * 8 * a / (27 * b);
  const double p = (rho * temperature / (1 - b * rho) - a * rho * rho) / 16;
  return std::sqrt(2 * (p - rho / 3) / G);
}

Nine PaperSolver::psi_around(std::size_t node) const {
  Nine around{};
  for (std::size_t i = 0; i < 9; ++i) {
    const auto next = neighbour(node, i);
    around[i] = psi(next ? fields_.density[*next] : problem_.domain.wall.density.value());
  }
  return around;
}

Vector PaperSolver::interaction_force(std::size_t node) const {
  const Nine around = psi_around(node);
  Vector force{};
  for (std::size_t i = 1; i < 9; ++i) {
    const double term = -G * around[0] * (i < 5 ? 1.0 / 3 : 1.0 / 12) * around[i];
    force[0] += term * ex[i];
    force[1] += term * ey[i];
  }
  return force;
}

Vector PaperSolver::total_force(std::size_t node) const {
  const Force& given = problem_.force;
  const Coordinates at = fields_.node(node);
  const Vector field = given.field
                           ? given.field({static_cast<double>(at[0]), static_cast<double>(at[1])})
                           : Vector{};
  Vector force = interaction_force(node);
  for (std::size_t a = 0; a < 2; ++a) {
    force[a] += given.body[a] + field[a] +
                (fields_.density[node] - given.reference_density.value()) * given.gravity[a];
  }
  return force;
}

Nine PaperSolver::equilibrium(std::size_t node) const {
  const double rho = fields_.density[node];
  const auto [ux, uy, uz] = fields_.velocity[node];
  const double u2 = ux * ux + uy * uy;
  return {rho,       -2 * rho + 3 * rho * u2,   rho - 3 * rho * u2, rho * ux, -rho * ux, rho * uy,
          -rho * uy, rho * (ux * ux - uy * uy), rho * ux * uy};
}

Nine PaperSolver::force_term(std::size_t node) const {
  const auto [fx, fy, fz] = total_force(node);
  const auto [ux, uy, uz] = fields_.velocity[node];
  const double work = fx * ux + fy * uy;
  return {0, 6 * work, -6 * work, fx, -fx, fy, -fy, 2 * fx * ux - 2 * fy * uy, fx * uy + fy * ux};
}

Nine PaperSolver::source_term(std::size_t node) const {
  if (problem_.scheme.source == Source::none) return {};
  const double epsilon = problem_.scheme.epsilon.value();
  const double k1 = problem_.scheme.k1.value_or(-epsilon / 16);
  const double k2 = -epsilon / 8 - k1;
  const auto [fx, fy, fz] = interaction_force(node);
  const auto [ux, uy, uz] = fields_.velocity[node];
  const double scale = G * std::pow(psi(fields_.density[node]), 2);
  const double xx = fx * fx / scale;
  const double yy = fy * fy / scale;
  const double q1 = 3 * (k1 + 2 * k2) * (xx + yy);
  Nine q{0, q1, -q1, 0, 0, 0, 0, k1 * (xx - yy), k1 * fx * fy / scale};
  if (problem_.scheme.source == Source::improved) {
    q[2] = -q1 / 2;
    q[4] = ((30 * epsilon - 15) / 16 * xx - 3 * epsilon / 8 * yy) * ux;
    q[6] = ((30 * epsilon - 15) / 16 * yy - 3 * epsilon / 8 * xx) * uy;
  }
  return q;
}

Nine PaperSolver::rates(std::size_t node) const {
  const Rates& given = problem_.scheme.rates;
  const double sp = 1 / (changes_.tau_at_density ? changes_.tau_at_density(fields_.density[node])
                                                 : problem_.fluid.tau);
  const double se = given.bulk.value_or(sp);
  const double sq = given.third_order.value_or(1 / (1.0 / 12 / (1 / sp - 0.5) + 0.5));
  return {1, se, given.fourth_order.value_or(se), 1, sq, 1, sq, sp, sp};
}

void PaperSolver::advance(Index steps) {
  for (Index step = 0; step < steps; ++step) {
    std::vector<Nine> streamed(f_.size());
    for (std::size_t n = 0; n < f_.size(); ++n) {
      const Nine s = rates(n);
      Terms terms{equilibrium(n), force_term(n), source_term(n)};
      if (changes_.change_terms) {
        changes_.change_terms(
            {fields_.density[n], fields_.velocity[n], total_force(n), psi_around(n), s}, terms);
      }
      const auto& [eq, fm, q] = terms;
      Nine m{};
      for (std::size_t k = 0; k < 9; ++k) {
        m[k] = dot(M[k], f_[n]);
        m[k] = m[k] + fm[k] - s[k] * (m[k] - eq[k] + fm[k] / 2) + s[k] * q[k];
      }
      const Nine collided = populations_of(m);
      for (std::size_t i = 0; i < 9; ++i) {
        const auto next = neighbour(n, i);
        (next ? streamed[*next][i] : streamed[n][reverse[i]]) = collided[i];
      }
    }
    f_ = streamed;
    update_fields();
  }
}

void PaperSolver::update_fields() {
  for (std::size_t n = 0; n < f_.size(); ++n) fields_.density[n] = dot(M[0], f_[n]);
  for (std::size_t n = 0; n < f_.size(); ++n) {
    const Vector force = total_force(n);
    fields_.velocity[n] = {(dot(ex, f_[n]) + force[0] / 2) / fields_.density[n],
                           (dot(ey, f_[n]) + force[1] / 2) / fields_.density[n]};
  }
}

}  // namespace meniscus::test
