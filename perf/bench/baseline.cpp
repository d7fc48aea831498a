#include <meniscus/collision/detail/collision.hpp>
#include <meniscus/collision/detail/equilibrium.hpp>
#include <meniscus/support/detail/device.hpp>

#include "bench/workload.hpp"

namespace meniscus::perf {

using namespace detail;

struct TwoGrids {
  using AllNodes =
      Kokkos::MDRangePolicy<ExecutionSpace,
                            Kokkos::Rank<2, Kokkos::Iterate::Right, Kokkos::Iterate::Right>>;

  /// Returns the iteration range. On a CPU each tile is a whole row, which is the fastest tiling.
  [[nodiscard]] AllNodes all_nodes() const {
    return runs_on_host ? AllNodes({0, 0}, {ny, nx}, {1, nx}) : AllNodes({0, 0}, {ny, nx});
  }

  [[nodiscard]] MENISCUS_INLINE int row_towards(int i, int y) const {
    const int row = y + lattice_velocity(2, i, 1);
    if (row < 0) return ny - 1;
    return row == ny ? 0 : row;
  }

  [[nodiscard]] MENISCUS_INLINE Surroundings<D2Q9, double> surroundings(int y, int x) const {
    Populations<D2Q9, double> around;
    MENISCUS_UNROLL
    for (int i = 0; i < 9; ++i) {
      const int column = x + lattice_velocity(2, i, 0);
      around[i] = column < 0 || column == nx ? wall_psi : psi(row_towards(i, y), column);
    }
    return {around[0],
            stencil_sum<double, D2Q9>(around),
            {{parameters.constant_force[0], parameters.constant_force[1]}}};
  }

  int nx, ny;
  NodeParameters<double> parameters;
  double wall_psi;
  /// The populations are indexed by direction, y and x.
  DeviceView<double***> from, to;
  DeviceView<double**> psi;
};

void update_psi(const TwoGrids& g) {
  Kokkos::parallel_for(
      "meniscus::perf::baseline_density", g.all_nodes(), KOKKOS_LAMBDA(int y, int x) {
        double density = 0;
        for (int i = 0; i < 9; ++i) density += g.from(i, y, x);
        const auto squared = squared_pseudopotential(g.parameters, density);
        g.psi(y, x) = std::sqrt(squared.numerator / squared.denominator);
      });
}

void collide_and_stream(const TwoGrids& g) {
  Kokkos::parallel_for(
      "meniscus::perf::baseline_collision", g.all_nodes(), KOKKOS_LAMBDA(int y, int x) {
        Populations<D2Q9, double> f;
        for (int i = 0; i < 9; ++i) f[i] = g.from(i, y, x);
        const auto around = g.surroundings(y, x);
        collide<Form::paper>(g.parameters, around, flow_of(g.parameters, around, f), f);
        MENISCUS_UNROLL
        for (int i = 0; i < 9; ++i) {
          const int column = x + lattice_velocity(2, i, 0);
          if (column < 0 || column == g.nx) {
            g.to(opposite(i), y, x) = f[i];
          } else {
            g.to(i, g.row_towards(i, y), column) = f[i];
          }
        }
      });
}

void start_at_rest(const TwoGrids& g, const std::vector<double>& densities) {
  const auto density = to_device("meniscus::perf::initial_density", densities);
  Kokkos::parallel_for(
      "meniscus::perf::baseline_initial_psi", g.all_nodes(),
      KOKKOS_LAMBDA(int y, int x) { g.from(0, y, x) = density(Index{y} * g.nx + x); });
  update_psi(g);
  Kokkos::parallel_for(
      "meniscus::perf::baseline_start", g.all_nodes(), KOKKOS_LAMBDA(int y, int x) {
        const double rho = g.from(0, y, x);
        const auto f = initial_populations<double, D2Q9>(
            rho, NodeVector<D2Q9, double>{}, total_force(g.parameters, g.surroundings(y, x), rho));
        for (int i = 0; i < 9; ++i) g.from(i, y, x) = f[i];
      });
  Kokkos::fence();
}

std::vector<double> densities_of(const TwoGrids& g) {
  const DeviceView<double*> density("meniscus::perf::density", g.psi.size());
  Kokkos::parallel_for(
      "meniscus::perf::baseline_read", g.all_nodes(), KOKKOS_LAMBDA(int y, int x) {
        for (int i = 0; i < 9; ++i) density(Index{y} * g.nx + x) += g.from(i, y, x);
      });
  return to_host(density);
}

Baseline two_pass_baseline(const Fields& start, const NodePhysics& physics, double wall_psi) {
  const auto nx = static_cast<int>(start.size[0]);
  const auto ny = static_cast<int>(start.size[1]);
  // The spare row keeps the nine arrays of a power-of-two grid out of each other's cache sets.
  const auto grids = std::make_shared<TwoGrids>(
      TwoGrids{nx, ny, NodeParameters<double>(physics), wall_psi,
               DeviceView<double***>("meniscus::perf::from", 9, ny + 1, nx + 8),
               DeviceView<double***>("meniscus::perf::to", 9, ny + 1, nx + 8),
               DeviceView<double**>("meniscus::perf::psi", ny, nx)});
  start_at_rest(*grids, start.density);
  const auto advance = [grids](Index steps) {
    for (Index step = 0; step < steps; ++step) {
      update_psi(*grids);
      collide_and_stream(*grids);
      std::swap(grids->from, grids->to);
    }
    Kokkos::fence();
  };
  return {{advance, Index{nx} * ny}, [grids] { return densities_of(*grids); }};
}

}  // namespace meniscus::perf
