#include <meniscus/models/heat/detail/heat_kernels.hpp>
#include <meniscus/models/immiscible/detail/immiscible_kernels.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/solver/kokkos.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/device.hpp>

namespace meniscus {
namespace {

using namespace detail;

template <class View, class... Components>
View view_of_block(const std::string& name, const Block& block, Components... components) {
  const Coordinates& size = block.size();
  auto view =
      allocate_view<View>("meniscus::solver::" + name, size[0], size[1], size[2], components...);
  Kokkos::deep_copy(DeviceSpan<double*>(view.data(), view.span()), 0);
  return view;
}

class FlowViews {
 public:
  FlowViews(const Block& block, const CheckedProblem& checked)
      : density_(view_of_block<ScalarView>("density", block)),
        velocity_(view_of_block<VectorView>("velocity", block, block.dimension())) {
    if (checked.thermal()) temperature_ = view_of_block<ScalarView>("temperature", block);
    if (checked.mixture()) fraction_ = view_of_block<ScalarView>("liquid_fraction", block);
  }

  [[nodiscard]] DeviceFields read(const Solver& solver) const {
    solver.require_healthy();
    const Index nodes = solver.block().layout().nodes();
    solver.engine().read_flow({0, nodes}, {density_.data(), velocity_.data(), nodes});
    for (const auto& [id, view] :
         {std::pair(field::temperature, temperature_), std::pair(field::fraction, fraction_)}) {
      if (view.size() != 0)
        solver.engine().read(id, NodeRange{0, nodes}, NodeArray::by_component(view.data(), nodes));
    }
    Kokkos::fence();  // the user's kernels may run on another stream
    const Coordinates& origin = solver.block().origin();
    return {solver.step(), {{origin[0], origin[1], origin[2]}}, density_, velocity_, temperature_,
            fraction_};
  }

 private:
  ScalarView density_;
  VectorView velocity_;
  ScalarView temperature_, fraction_;
};

void require_shape_of_block(const VectorView::const_type& force, const Block& block) {
  bool fits = force.span_is_contiguous() && force.extent_int(3) == block.dimension();
  for (int a = 0; a < 3; ++a) fits = fits && static_cast<Index>(force.extent(a)) == block.size()[a];
  if (fits) return;
  throw InputError("the force field is not a contiguous View of " + size_text(block.size(), 3) +
                   " nodes with " + std::to_string(block.dimension()) +
                   " components: take one from make_force_field");
}

}  // namespace

DeviceFields device_fields(const Simulation& simulation) {
  const Solver& solver = Solver::of(simulation);
  return FlowViews(solver.block(), solver.checked()).read(solver);
}

VectorView make_force_field(const Simulation& simulation) {
  const Block& block = Solver::of(simulation).block();
  return view_of_block<VectorView>("force_field", block, block.dimension());
}

void set_force_field(Simulation& simulation, const VectorView::const_type& force) {
  Solver& solver = Solver::of(simulation);
  solver.ranks().together([&] {
    if (force.size() == 0) return solver.set_device_force({});
    require_shape_of_block(force, solver.block());
    solver.set_device_force([&] {
      const Index nodes = solver.block().layout().nodes();
      Kokkos::fence();
      solver.engine().write(field::force, NodeRange{0, nodes},
                            NodeArray::by_component(const_cast<double*>(force.data()), nodes));
      Kokkos::fence();
    });
  });
}

void call_every(Simulation& simulation, Index interval,
                std::function<void(const DeviceFields&)> callback) {
  Solver& solver = Solver::of(simulation);
  solver.ranks().together([&] {
    if (!callback) throw InputError("call_every has no callback: give it a function");
    solver.callbacks().add(solver.ranks(), interval,
                           [&solver, views = FlowViews(solver.block(), solver.checked()),
                            call = std::move(callback)] { call(views.read(solver)); });
  });
}

}  // namespace meniscus
