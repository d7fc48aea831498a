#include <algorithm>
#include <meniscus/models/immiscible/detail/profile.hpp>
#include <meniscus/models/immiscible/detail/start/start_pressure.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <numeric>

namespace meniscus::detail {

/// An absolute pressure is not ramped up from a vacuum, but from the lowest that a side has.
std::array<double, 2> pressures_of(const Side& side, const std::vector<Side>& all) {
  const double last = side.pressure.value_or(side.gauge_pressure.value_or(0));
  double first = side.pressure.value_or(0);
  for (const Side& other : all) {
    if (side.pressure && other.pressure) first = std::min(first, *other.pressure);
  }
  return {side.ramp_steps > 0 ? first : last, last};
}

bool StartPressure::is_needed(const Problem& problem) {
  const Force& force = problem.force;
  const auto has_pressure = [](const Side& side) { return side.type == SideType::pressure; };
  return !problem.initial.state &&
         (!problem.initial.regions.empty() || force.body != Vector{} || force.gravity != Vector{} ||
          force.field || std::any_of(problem.sides.begin(), problem.sides.end(), has_pressure));
}

StartPressure::StartPressure(const Problem& problem, const Mixture& mixture,
                             double reference_density)
    : problem_(problem),
      mixture_(mixture),
      reference_density_(reference_density),
      sketch_(problem, mixture),
      pressures_(sketch_.cells().size()) {
  std::vector<Link> links;
  for (Index cell = 0; cell < sketch_.coarse().nodes(); ++cell) {
    for (int face = 0; face < 2 * sketch_.grid().dimension(); ++face) {
      if (const auto link = link_of(cell, face)) links.push_back(*link);
    }
  }
  solve(links);
  if (std::none_of(links.begin(), links.end(),
                   [](const Link& link) { return link.to == Link::outside; }))
    choose_level();
}

Vector StartPressure::uniform_force_on(double density) const {
  return moved(problem_.force.body, problem_.force.gravity, density - reference_density_);
}

/// Each link between two cells belongs to the lower one.
std::optional<StartPressure::Link> StartPressure::link_of(Index cell, int face) const {
  const int axis = face / 2;
  const std::optional<Index> next = sketch_.next_of(cell, face);
  const Side* const side = next ? nullptr : sketch_.side_at(cell, face);
  const bool has_pressure =
      side != nullptr && is_open(side->type) && side->type != SideType::velocity;
  if (next ? face % 2 == 0 || *next == cell : !has_pressure) return std::nullopt;

  const Sketch::Cell &here = sketch_.cells()[cell], &there = sketch_.cells()[next.value_or(cell)];
  const double length = sketch_.spacing()[axis] * (next ? 1 : 0.5);
  Vector step{};
  step[axis] = face % 2 == 0 ? -length : length;
  const Vector center = sketch_.center_of(sketch_.coarse().node_numbered(cell));
  double density = mixture_.density_of(here.phase());
  double rise = next ? 0 : -pressures_of(*side, problem_.sides)[0];
  if (here.phase() != there.phase()) {
    const double share = here.depth / (here.depth - there.depth);
    density += (1 - share) * (mixture_.density_of(there.phase()) - density);
    const Vector crossing = moved(center, step, share);
    rise = (there.depth > 0 ? 1 : -1) * mixture_.surface_tension() *
           sketch_.layers().curvature_at(crossing, sketch_.layers().depth_at(crossing));
  }
  rise += dot(uniform_force_on(density), step);
  const bool is_solid = here.is_solid || there.is_solid;
  if (problem_.force.field && !is_solid)
    rise += dot(problem_.force.field(position_of(
                    {std::lround(center[0]), std::lround(center[1]), std::lround(center[2])})),
                step);
  // A solid leaks a little, since the cells may not resolve the pores that join its two sides.
  const double area = sketch_.cell_volume() / sketch_.spacing()[axis] * (is_solid ? 1e-3 : 1);
  return Link{cell, next.value_or(Link::outside), area / (density * length),
              std::isfinite(rise) ? rise : 0};
}

/// Uses conjugate gradients, with the diagonal as the preconditioner.
void StartPressure::solve(const std::vector<Link>& links) {
  const std::size_t count = pressures_.size();
  // One more entry stands for the outside, and stays 0 in `direction`.
  std::vector<double> residual(count + 1), per_diagonal(count + 1), direction(count + 1),
      image(count + 1);
  const auto place = [&](Index cell) {
    return cell == Link::outside ? count : static_cast<std::size_t>(cell);
  };
  for (const Link& link : links) {
    residual[link.from] -= link.conductance * link.rise;
    residual[place(link.to)] += link.conductance * link.rise;
    per_diagonal[link.from] += link.conductance;
    per_diagonal[place(link.to)] += link.conductance;
  }
  for (double& value : per_diagonal) value = value > 0 ? 1 / value : 0;
  // A force along a periodic axis leaves a residual of mere round-off, which must not be solved
  // for.
  double enough = 0, size = 1;
  for (const Link& link : links) enough += 1e-18 * link.conductance * link.rise * link.rise;
  for (std::size_t iteration = 0; iteration < count + 100; ++iteration) {
    double next_size = 0;
    for (std::size_t i = 0; i < count; ++i)
      next_size += residual[i] * residual[i] * per_diagonal[i];
    if (!(next_size > enough)) return;
    for (std::size_t i = 0; i < count; ++i)
      direction[i] = residual[i] * per_diagonal[i] + next_size / size * direction[i];
    size = next_size;
    std::fill(image.begin(), image.end(), 0);
    for (const Link& link : links) {
      const double flow = link.conductance * (direction[link.from] - direction[place(link.to)]);
      image[link.from] += flow;
      image[place(link.to)] -= flow;
    }
    const double length =
        size / std::inner_product(image.begin(), image.end(), direction.begin(), 0.0);
    for (std::size_t i = 0; i < count; ++i) {
      pressures_[i] += length * direction[i];
      residual[i] -= length * image[i];
    }
  }
}

/// Without a side that sets it, the mean pressure of the lighter fluid is 0.
void StartPressure::choose_level() {
  double sum = 0, weights = 0;
  for (std::size_t i = 0; i < pressures_.size(); ++i) {
    const Sketch::Cell& cell = sketch_.cells()[i];
    const double weight = cell.is_solid ? 1e-18 : cell.phase() == mixture_.lighter() ? 1 : 1e-9;
    sum += weight * pressures_[i];
    weights += weight;
  }
  for (double& pressure : pressures_) pressure -= sum / weights;
}

/// Interpolates between the cells of the position's own fluid, or failing those of the other.
double StartPressure::at(const Vector& position) const {
  const Grid& coarse = sketch_.coarse();
  const double depth = sketch_.layers().depth_at(position);
  const double level = mixture_.slope() * depth;
  const double jump = std::abs(level) < 7 ? mixture_.surface_tension() *
                                                sketch_.layers().curvature_at(position, depth)
                                          : 0;
  const Phase own = depth > 0 ? Phase::liquid : Phase::gas;
  const Vector force = uniform_force_on(mixture_.density_of(own));
  double sum = 0, weights = 0;
  for (int corner = 0; corner < 1 << coarse.dimension(); ++corner) {
    Coordinates cell{};
    double weight = 1;
    for (int a = 0; a < coarse.dimension(); ++a) {
      const double place = (position[a] + 0.5) / sketch_.spacing()[a] - 0.5;
      cell[a] = static_cast<Index>(std::floor(place)) + (corner >> a & 1);
      weight *= 1 + 1e-9 - std::abs(place - static_cast<double>(cell[a]));
      if (!coarse.periodic()[a]) cell[a] = std::clamp<Index>(cell[a], 0, coarse.size()[a] - 1);
    }
    const Index number = coarse.number_of(coarse.wrap(cell).value());
    const Phase phase = sketch_.cells()[number].phase();
    if (phase != own) weight *= 1e-6;
    const Vector offset = difference(position, sketch_.center_of(cell));
    sum += weight * (pressures_[number] + dot(force, offset) +
                     jump * (fraction_in(own) - fraction_in(phase)));
    weights += weight;
  }
  return sum / weights +
         jump * (Profile::sharpened<double>(Profile::fraction_at(level)) - fraction_in(own));
}

}  // namespace meniscus::detail
