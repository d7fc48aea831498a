#include <algorithm>
#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/support/detail/device.hpp>
#include <stdexcept>

namespace meniscus::detail {

Schedule resolved_schedule(Schedule schedule) {
  return runs_on_host && schedule != Schedule::node ? Schedule::fused : Schedule::node;
}

const StoredField& Engine::stored(Field field) const {
  for (const StoredField& declared : fields()) {
    if (declared.id == field) return declared;
  }
  throw std::logic_error("no model of this engine declares the field");
}

void for_each_slab(const Block& block, const std::function<void(NodeRange)>& visit) {
  constexpr Index slab_nodes = 1 << 15;
  const Layout& layout = block.layout();

  const Index rows = std::clamp<Index>(slab_nodes / layout.nx, 1, layout.ny);
  for (Index z = 0; z < layout.nz; ++z) {
    for (Index y = 0; y < layout.ny; y += rows) {
      visit({(z * layout.ny + y) * layout.nx, std::min(rows, layout.ny - y) * layout.nx});
    }
  }
}

void download(const Engine& engine, Field field, NodeRange nodes, std::vector<double>& values) {
  const int components = engine.components(field);
  values.resize(nodes.count * components);
  double* const target =
      runs_on_host ? values.data() : engine.staging_buffer(nodes.count * components);
  engine.read(field, nodes, NodeArray::by_node(target, components));
  if (runs_on_host) return Kokkos::fence();
  copy_bytes_to_host(values.data(), target, values.size() * sizeof(double));
}

void upload(Engine& engine, Field field, NodeRange nodes, const std::vector<double>& values) {
  const auto count = static_cast<Index>(values.size());
  double* const staged = engine.staging_buffer(count);
  copy_bytes_to_device(staged, values.data(), values.size() * sizeof(double));
  engine.write(field, nodes, NodeArray::by_node(staged, static_cast<int>(count / nodes.count)));
  Kokkos::fence();
}

void download_flow(const Engine& engine, int dimension, int extras, NodeRange nodes,
                   std::vector<double>& values) {
  values.resize(nodes.count * (1 + dimension + extras));
  double* const staged = engine.staging_buffer(static_cast<Index>(values.size()));
  engine.read_flow(nodes, {staged, staged + nodes.count, nodes.count,
                           extras > 0 ? staged + nodes.count * (1 + dimension) : nullptr});
  copy_bytes_to_host(values.data(), staged, values.size() * sizeof(double));
}

}  // namespace meniscus::detail
