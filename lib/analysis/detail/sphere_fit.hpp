#pragma once

#include <functional>
#include <meniscus/solver/simulation.hpp>

namespace meniscus::detail {

struct Sphere {
  Vector center{};
  double radius = 0;
};

/// The circle or sphere nearest to those points of the liquid's surface that `counts` accepts. The
/// surface lies at the mean of the two densities, and must not cross a periodic side. Throws
/// RunError if too little of it counts.
Sphere fit_sphere(const Simulation& simulation, const std::function<bool(const Vector&)>& counts);

}  // namespace meniscus::detail
