#pragma once

#include <Kokkos_Core.hpp>
#include <functional>
#include <meniscus/solver/simulation.hpp>

// The state of a simulation for your own kernels. This is the only public header that includes
// Kokkos, and meniscus.hpp leaves it out. Link Meniscus::kokkos to use it.
//
// The Views lie in the memory of Kokkos' default execution space, and cover this rank's block. They
// hold doubles at either precision. Like any View, they must be destroyed before Kokkos stops.

namespace meniscus {

/// One value for each node, indexed as (x, y, z). In two dimensions z is 0.
using ScalarView = Kokkos::View<double***, Kokkos::LayoutLeft>;
/// One vector for each node, indexed as (x, y, z, axis), with two or three axes.
using VectorView = Kokkos::View<double****, Kokkos::LayoutLeft>;

/// A copy of the flow on the device. A kernel can capture it by value. Solid nodes hold zeros.
struct DeviceFields {
  /// The step to which the values belong.
  Index step = 0;
  /// The node of the grid that the index (0, 0, 0) stands for, which is not 0 on other ranks.
  Kokkos::Array<Index, 3> origin{};
  ScalarView::const_type density;
  /// This includes the half-force correction, as `Fields::velocity` does.
  VectorView::const_type velocity;
  /// The reduced temperature. It is empty for a problem without heat.
  ScalarView::const_type temperature{};
  /// The liquid's fraction. It is empty unless the model is the immiscible one.
  ScalarView::const_type liquid_fraction{};
};

/// Computes the density and the velocity into new Views, without any copy to the host. It needs no
/// other rank.
/// @param simulation The simulation to read.
/// @throws RunError if the run has diverged.
DeviceFields device_fields(const Simulation& simulation);

/// Returns a View of zeros that has the shape which `set_force_field` needs.
/// @param simulation The simulation that it is for.
VectorView make_force_field(const Simulation& simulation);

/// Copies a force density for every node into the simulation. From the next step on it acts in
/// addition to `Force::body` and `Force::gravity`, until this function is called again. Checkpoints
/// hold it. If ranks share the simulation, all must call this together.
/// @param simulation The simulation to change.
/// @param force The force density. A View that is empty, such as `{}`, removes the field. A value
/// that is not finite makes the next step fail as a divergence, unless its node is solid.
/// @throws InputError if the View has another shape, or if the problem has a `Force::field`.
void set_force_field(Simulation& simulation, const VectorView::const_type& force);

/// Has a function called after every step whose number is a multiple of `interval`, by whatever
/// advances the simulation. If ranks share the simulation, all must call this together.
/// @param simulation The simulation to watch, which keeps the callback until it is destroyed.
/// @param interval The number of steps between two calls.
/// @param callback Receives the present flow, in Views that the next call overwrites. It may read
/// or change the simulation, but not advance it. If it throws, the simulation stays at that step,
/// and callbacks that were added later are not called for it.
/// @throws InputError if the interval is below 1 or differs between ranks, if the callback is
/// empty, or if this is called from within a callback.
void call_every(Simulation& simulation, Index interval,
                std::function<void(const DeviceFields&)> callback);

}  // namespace meniscus
