#include <fmt/format.h>

#include <algorithm>
#include <meniscus/io/detail/checkpoints/saved_sides.hpp>
#include <meniscus/support/detail/hash.hpp>

namespace meniscus::detail {
namespace {

constexpr const char* side_dataset = "/side_nodes";
constexpr Index side_columns = 4;

std::string checksum_of(const std::vector<double>& values) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i) sum += hash_at(i, bits_of(values[i]));
  return fmt::format("{:016x}", sum);
}

Slab whole(std::size_t values) {
  return {{0, 0}, {static_cast<Index>(values) / side_columns, side_columns}};
}

/// The rows are sorted, so that the file does not depend on the ranks.
std::vector<double> rows_of_all_ranks(const Ranks& ranks, const SideMemory& own) {
  Bytes all;
  for (const Bytes& part : ranks.gather(to_bytes(own.nodes))) all += part;
  std::vector<SideMemory::Node> nodes = from_bytes<SideMemory::Node>(all);
  std::sort(nodes.begin(), nodes.end(), [](const auto& a, const auto& b) { return a.key < b.key; });
  std::vector<double> rows;
  for (const auto& [key, side, memory] : nodes)
    rows.insert(rows.end(), {static_cast<double>(key), memory.velocity, memory.flux, memory.total});
  return rows;
}

}  // namespace

SavedSides::SavedSides(const Solver& solver) {
  const std::map<std::string, Load> loads = solver.control<FluidControl>().loads();
  for (const Body& body : solver.checked().bodies()) {
    append_member(entries_["loads"], body.name,
                  {{"center", body.torque_center}, {"load", loads.at(body.name).values}});
  }
  if (solver.checked().problem().sides.empty()) return;
  const SideState state = solver.control<FluidControl>().side_state();
  rows_ = rows_of_all_ranks(solver.ranks(), state.memory);
  Json& sides = entries_["sides"];
  sides = {{"clock", state.memory.control.clock},
           {"offset", state.memory.control.offset},
           {"backflow", state.memory.control.backflow.values},
           {"earlier_mass", state.earlier_mass},
           {"nodes", rows_.size() / side_columns},
           {"checksum", checksum_of(rows_)}};
  if (state.ambient_density) sides["fill_density"] = *state.ambient_density;
}

void SavedSides::add_dataset(Hdf5File& file) const {
  if (has_dataset()) file.add_dataset(side_dataset, Stored::float64, whole(rows_.size()).count);
}

void SavedSides::write(Hdf5File& file) const {
  if (has_dataset()) file.write(side_dataset, whole(rows_.size()), rows_);
}

std::optional<SideState> read_side_state(const Hdf5File& file, const Json& header) {
  SideState state;
  if (!header.contains("sides")) return state;
  const Json& saved = header["sides"];
  const std::size_t count = saved.at("nodes");
  const std::vector<double> rows =
      count == 0 ? std::vector<double>{} : file.read(side_dataset, whole(count * side_columns));
  if (saved.at("checksum") != checksum_of(rows)) return std::nullopt;
  for (auto row = rows.begin(); row != rows.end(); row += side_columns)
    state.memory.nodes.push_back({static_cast<Index>(row[0]), 0, {row[1], row[2], row[3]}});
  SideControl& control = state.memory.control;
  control.clock = saved.at("clock");
  control.offset = saved.at("offset");
  for (int face = 0; face < face_count; ++face) control.backflow[face] = saved.at("backflow")[face];
  saved.at("earlier_mass").get_to(state.earlier_mass);
  if (saved.contains("fill_density")) state.ambient_density = saved["fill_density"].get<double>();
  return state;
}

std::map<std::string, Load> read_loads(const Json& header, const Solver& solver) {
  std::map<std::string, Load> loads;
  const auto saved = header.value("loads", std::map<std::string, Json>{});
  for (const Body& body : solver.checked().bodies()) {
    const auto found = saved.find(body.name);
    if (found == saved.end() || found->second.at("center") != body.torque_center) continue;
    for (int c = 0; c < 6; ++c) loads[body.name][c] = found->second.at("load")[c];
  }
  return loads;
}

}  // namespace meniscus::detail
