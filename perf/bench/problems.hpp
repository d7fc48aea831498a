#pragma once

#include <meniscus/problem/problem.hpp>

namespace meniscus::perf {

enum class Benchmark {
  channel,  ///< the paper's drop, falling between two flat walls
  open,  ///< the channel with an inlet and an outflow in place of its walls, at both ends of every
         ///< row
  open_ends,  ///< the channel with an inlet and an outflow in place of its periodic ends along y
  annulus,    ///< the paper's annular flow: two curved walls and a force that varies in space
  heat,       ///< the channel with heat, in a Peng-Robinson fluid, between a hot and a cold wall
  table,      ///< the channel, with its equation of state given as a function, and so tabulated
  rock,       ///< liquid and gas in the pores between overlapping spheres, which wet
  bubble,     ///< a bubble of the immiscible model, which rises between two wetting walls
};

/// The paper's fluid gets the `reduced_temperature`, if one is given.
Problem benchmark_problem(Benchmark benchmark, const std::vector<Index>& size, Source source,
                          std::optional<double> reduced_temperature = {});

}  // namespace meniscus::perf
