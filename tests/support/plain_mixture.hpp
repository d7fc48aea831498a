#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <meniscus/meniscus.hpp>
#include <numeric>
#include <utility>
#include <vector>

namespace meniscus::test {

/// The equations of docs/immiscible.md, solved in the plainest way: with two arrays, with the whole
/// of each link's rule in one place, and at every node. It shares no code with the library. A side
/// that is not periodic is a wall of 90 degrees, and only y may have one.
class PlainMixture {
 public:
  PlainMixture(const Problem& problem, const Fields& start)
      : problem_(problem),
        start_(start),
        dimension_(static_cast<int>(problem.domain.size.size())),
        nodes_(start.density.size()) {
    for (int code = 0; code < 27; ++code) {
      const Coordinates e{code % 3 - 1, code / 3 % 3 - 1, code / 9 - 1};
      const auto length = std::abs(e[0]) + std::abs(e[1]) + std::abs(e[2]);
      if (length == 3 || (dimension_ == 2 && e[2] != 0)) continue;
      links_.push_back({math::position_of(e),
                        length == 2       ? 1.0 / 36
                        : length == 1     ? 1.0 / (9 * dimension_ - 9)
                        : dimension_ == 2 ? 4.0 / 9
                                          : 1.0 / 3,
                        length});
    }
    for (std::size_t n = 0; n < nodes_.size(); ++n) {
      Node& node = nodes_[n];
      node.amount = node.fraction = start.liquid_fraction[n];
      node.u = start.velocity[n];
      node.f = populations(3 * start.pressure[n] / density(node), node.u,
                           math::scaled(acceleration(node), -1), {}, {});
    }
  }

  void advance(int steps) {
    for (int step = 0; step < steps; ++step) {
      for (std::size_t n = 0; n < nodes_.size(); ++n) find_shape(n);
      for (Node& node : nodes_) collide(node);
      std::vector<Node> next = nodes_;
      for (std::size_t n = 0; n < nodes_.size(); ++n) stream_and_carry(n, next[n]);
      nodes_ = next;
    }
  }

  [[nodiscard]] Fields fields() const {
    Fields now = start_;
    for (std::size_t n = 0; n < nodes_.size(); ++n) {
      now.density[n] = density(nodes_[n]);
      now.velocity[n] = velocity(nodes_[n]);
    }
    return now;
  }

 private:
  using Tensor = std::array<Vector, 3>;
  struct Link {
    Vector e;
    double weight;
    Index length;
  };
  struct Node {
    std::vector<double> f;
    double fraction, amount, pressure, curvature, steepness, flatness, roughness;
    Vector u, normal;
    bool is_mixed, was_mixed;
  };
  static inline const double margin = 1 / std::expm1(12);

  [[nodiscard]] double slope() const { return 4 / problem_.fluid.interface_width.value(); }
  [[nodiscard]] double gas() const { return problem_.fluid.gas_density.value(); }
  [[nodiscard]] double density(const Node& node) const {
    return gas() + (1 - gas()) * node.fraction;
  }
  static double sharp(const Node& node) { return 1 / (1 + std::pow(1 / node.fraction - 1, 2)); }
  [[nodiscard]] Vector acceleration(const Node& node) const {
    const Force& force = problem_.force;
    return math::moved(math::scaled(force.body, 1 / density(node)), force.gravity,
                       1 - force.reference_density.value() / density(node));
  }
  [[nodiscard]] Vector velocity(const Node& node) const {
    Vector u = math::scaled(acceleration(node), 0.5);
    for (std::size_t i = 0; i < links_.size(); ++i) u = math::moved(u, links_[i].e, node.f[i]);
    return u;
  }
  [[nodiscard]] bool is_wall(std::size_t n, const Vector& e) const {
    const Index y = start_.node(n)[1] + std::lround(e[1]);
    return !problem_.domain.periodic[1] && (y < 0 || y == start_.size[1]);
  }
  /// Beyond a wall lies the mirror image.
  [[nodiscard]] const Node& beside(std::size_t n, Vector e) const {
    if (is_wall(n, e)) e[1] = 0;
    Coordinates x = start_.node(n);
    for (int a = 0; a < 3; ++a) x[a] = (x[a] + std::lround(e[a]) + start_.size[a]) % start_.size[a];
    return nodes_[start_.index(x[0], x[1], x[2])];
  }

  void find_shape(std::size_t n) {
    const auto s = [&](const Vector& e) {
      const double fraction = beside(n, e).fraction;
      return std::log((fraction + margin) / (1 - fraction + margin));
    };
    const auto unit = [](int a, double sign = 1) {
      return Vector{a == 0 ? sign : 0, a == 1 ? sign : 0, a == 2 ? sign : 0};
    };
    const auto second = [&](int a, const Vector& at) {
      return s(math::moved(at, unit(a), 1)) - 2 * s(at) + s(math::moved(at, unit(a), -1));
    };
    Node& node = nodes_[n];
    node.was_mixed = std::exchange(node.is_mixed, node.fraction > 0 && node.fraction < 1);
    Vector gradient{};
    double laplacian = 0;
    for (const Link& link : links_) {
      gradient = math::moved(gradient, link.e, 3 * link.weight * (s(link.e) - s({})));
      laplacian += 6 * link.weight * (s(link.e) - s({}));
      node.is_mixed = node.is_mixed || beside(n, link.e).fraction != node.fraction;
    }
    node.steepness = std::sqrt(math::dot(gradient, gradient) + 1e-12 / 9);
    const Vector normal = node.normal = math::scaled(gradient, 1 / node.steepness);
    Tensor h{};
    for (int a = 0; a < dimension_; ++a) {
      h[a][a] = second(a, {});
      for (int b = 0; b < dimension_; ++b) {
        if (b == a) continue;
        h[a][a] += (dimension_ == 2 ? 0.25 : 0.1875) *
                   (second(a, unit(b)) - 2 * second(a, {}) + second(a, unit(b, -1)));
        for (const double i : {-1, 1}) {
          for (const double j : {-1, 1})
            h[a][b] += i * j * s(math::moved(unit(a, i), unit(b), j)) / 4;
        }
      }
    }
    double mean = 0, product = 0;
    for (int a = 0; a < 3; ++a) {
      mean += (normal[a] * math::dot(h[a], normal) - h[a][a]) / node.steepness;
      product += normal[a] * math::dot(math::cross(h[(a + 1) % 3], h[(a + 2) % 3]), normal) /
                 std::pow(node.steepness, 2);
    }
    mean = std::clamp(mean, -1.0, 1.0);
    product = std::clamp(product, -0.25, 0.25);
    const double d = s({}) / slope() + std::pow(math::pi / slope(), 2) / 6 * mean;
    node.curvature = (mean + 2 * product * d) / std::clamp(1 + mean * d + product * d * d,
                                                           std::pow(0.5, dimension_ - 1),
                                                           std::pow(1.5, dimension_ - 1));
    node.flatness = std::min(2.0, slope() / node.steepness);
    node.roughness = std::clamp(node.flatness * laplacian, -3.0, 3.0);
  }

  /// Returns the populations whose moments are the equilibrium's, plus these two departures and
  /// half of the acceleration. third[a][b] belongs to the moment abb.
  [[nodiscard]] std::vector<double> populations(double pressure, const Vector& u, const Vector& g,
                                                const Tensor& stress, const Tensor& third) const {
    const Vector j = math::moved(u, g, 0.5);
    const auto second = [&](int a, int b) {
      return (a == b ? pressure / 3 : 0) + u[a] * u[b] + stress[a][b];
    };
    const auto abb = [&](int a, int b) { return j[a] / 3 + u[a] * u[b] * u[b] + third[a][b]; };
    const auto aabb = [&](int a, int b) {
      return (second(a, a) + second(b, b)) / 3 - pressure / 9;
    };
    std::vector<double> f(links_.size());
    for (std::size_t i = 0; i < f.size(); ++i) {
      const Vector& e = links_[i].e;
      for (int a = 0; a < dimension_; ++a) {
        if (e[a] == 0) continue;
        if (links_[i].length == 1) f[i] = (second(a, a) + e[a] * j[a]) / 2;
        for (int b = 0; b < dimension_; ++b) {
          if (b == a) continue;
          if (links_[i].length == 1) f[i] -= (aabb(a, b) + e[a] * abb(a, b)) / 2;
          if (e[b] != 0)
            f[i] += (aabb(a, b) + e[a] * e[b] * second(a, b)) / 8 + e[a] * abb(a, b) / 4;
        }
      }
    }
    f[f.size() / 2] = pressure - std::accumulate(f.begin(), f.end(), 0.0);
    return f;
  }

  void collide(Node& node) const {
    const Fluid& fluid = problem_.fluid;
    const Vector g = acceleration(node), u = node.u = velocity(node), n = node.normal;
    node.pressure = std::accumulate(node.f.begin(), node.f.end(), 0.0);
    const std::vector<double> at_rest = populations(node.pressure, u, math::scaled(g, -1), {}, {});
    const double pure_tau = node.fraction > 0.5 ? fluid.tau : fluid.gas_tau.value();
    const double kept = node.is_mixed || node.was_mixed
                            ? 0
                            : std::min(0.0, 1 - 1 / (0.5 + 3.0 / 16 / (pure_tau - 0.5)));
    Tensor stress{}, third{};
    for (std::size_t i = 0; i < links_.size(); ++i) {
      const Vector& e = links_[i].e;
      for (int a = 0; a < dimension_; ++a) {
        for (int b = 0; b < dimension_; ++b) {
          stress[a][b] += (node.f[i] - at_rest[i]) *
                          (e[a] * e[b] - (a == b ? math::dot(e, e) / dimension_ : 0));
          third[a][b] += kept * (node.f[i] - at_rest[i]) * e[a] * e[b] * e[b];
        }
      }
    }
    const double liquid = (fluid.tau - 0.5) / 3, other = gas() * (fluid.gas_tau.value() - 0.5) / 3,
                 share = sharp(node);
    const double least = math::norm(u) * std::abs(1 - gas()) * node.fraction * (1 - node.fraction) *
                         node.steepness / 2;
    const auto kept_with = [&](double viscosity) {
      return 1 - 1 / (0.5 + 3 * std::max(viscosity, least) / density(node));
    };
    const double along = kept_with(1 / (share / liquid + (1 - share) / other)),
                 across = kept_with(share * liquid + (1 - share) * other);
    Vector t{math::dot(stress[0], n), math::dot(stress[1], n), math::dot(stress[2], n)};
    t = math::moved(t, n, -math::dot(t, n));
    for (int a = 0; a < 3; ++a) {
      for (int b = 0; b < 3; ++b)
        stress[a][b] = across * stress[a][b] + (along - across) * (t[a] * n[b] + n[a] * t[b]);
    }
    node.f = populations(node.pressure, u, g, stress, third);
  }

  /// Returns the part of a population's equilibrium that is even in u, without the pressure.
  [[nodiscard]] double carried(const Node& node, std::size_t i) const {
    const std::vector<double> f = populations(0, node.u, {}, {}, {});
    return (f[i] + f[f.size() - 1 - i]) / 2;
  }

  /// Returns the liquid that x loses to y, while the volume q flows there.
  [[nodiscard]] double loss(const Node& x, const Node& y, const Link& link, double q) const {
    const double here = x.fraction, there = y.fraction, mean = (here + there) / 2,
                 rise = there - here, donor = q > 0 ? here : there;
    const double bend = rise * rise * (1 - 2 * mean) / (6 * (mean + margin) * (1 - mean + margin));
    const double lost =
        q * std::clamp(mean - bend - rise * q / (12 * link.weight), 4 * donor - 3, 4 * donor);
    if (link.length != 1) return lost;
    const double mixed = here * (1 - there) + there * (1 - here) + 2 * margin, z = rise / mixed;
    const double flux =
        rise * (1 - (x.flatness + y.flatness) / 2) -
        mixed / 8 * (15 - 9 * z * z) / (15 - 4 * z * z) * (y.roughness - x.roughness);
    return lost - std::clamp(0.05 * flux, -std::min(here, 1 - there) / (2 * dimension_),
                             std::min(there, 1 - here) / (2 * dimension_));
  }

  void stream_and_carry(std::size_t n, Node& next) const {
    const Node& x = nodes_[n];
    // The conserved amount is that of the denser fluid, counted here as so much liquid.
    const double origin = gas() > 1 ? 1 : 0, per_pressure = density(x) / std::max(1.0, gas());
    double conserved = x.amount + (x.fraction - origin) * x.pressure * per_pressure;
    for (std::size_t i = 0; i < links_.size(); ++i) {
      const Link& link = links_[i];
      const std::size_t back = links_.size() - 1 - i;
      next.f[back] = x.f[i];
      if (link.length == 0 || is_wall(n, link.e)) continue;
      const Node& y = beside(n, link.e);
      const double a = x.f[i], b = y.f[back];
      const double jump = problem_.fluid.surface_tension.value() * (x.curvature + y.curvature) / 2 *
                          (sharp(y) - sharp(x));
      const double delta = ((density(y) - density(x)) * (a + b - carried(x, i) - carried(y, i)) -
                            6 * link.weight * jump) /
                           (density(x) + density(y));
      next.f[back] = b + delta;
      conserved -= loss(x, y, link, a - b - delta) - origin * (a - b - delta);
    }
    const double pressure = std::accumulate(next.f.begin(), next.f.end(), 0.0),
                 strain = pressure * per_pressure;
    const double fraction = (conserved + origin * strain) / (1 + strain);
    next.fraction = fraction < 1e-6 ? 0 : fraction > 1 - 1e-6 ? 1 : fraction;
    next.amount = conserved - (next.fraction - origin) * strain;
    next.f[links_.size() / 2] += pressure * (density(x) / density(next) - 1);
  }

  Problem problem_;
  Fields start_;
  int dimension_;
  std::vector<Link> links_;
  std::vector<Node> nodes_;
};

}  // namespace meniscus::test
