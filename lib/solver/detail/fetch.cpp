#include <algorithm>
#include <map>
#include <meniscus/solver/detail/fetch.hpp>

namespace meniscus::detail {
namespace {

/// For this rank's own nodes. Each row that has one is read once.
std::vector<double> values_at(const Solver& solver, Quantity quantity,
                              const std::vector<Coordinates>& nodes) {
  const Block& block = solver.block();
  const Index count = components(quantity, block.dimension());
  std::map<Index, std::vector<Index>> by_row;
  for (Index i = 0; i < static_cast<Index>(nodes.size()); ++i) {
    by_row[block.row_of(nodes[i])].push_back(i);
  }
  std::vector<double> values(nodes.size() * count);
  for (const auto& [row, places] : by_row) {
    const std::vector<double> read =
        solver.read(quantity, {row * block.size()[0], block.size()[0]});
    for (const Index i : places) {
      std::copy_n(&read[(nodes[i][0] - block.origin()[0]) * count], count, &values[i * count]);
    }
  }
  return values;
}

}  // namespace

std::vector<double> fetch(const Solver& solver, Quantity quantity,
                          const std::vector<Coordinates>& nodes) {
  const Ranks& ranks = solver.ranks();
  std::vector<Bytes> letters(ranks.count());
  for (const Coordinates& node : nodes) {
    letters[solver.decomposition().owner(node)] += to_bytes(std::vector{node});
  }
  letters = ranks.all_to_all(letters);
  for (Bytes& letter : letters) {
    letter = to_bytes(values_at(solver, quantity, from_bytes<Coordinates>(letter)));
  }
  letters = ranks.all_to_all(letters);

  const std::size_t bytes = components(quantity, solver.block().dimension()) * sizeof(double);
  std::vector<std::size_t> taken(letters.size());
  Bytes in_order;
  for (const Coordinates& node : nodes) {
    const int owner = solver.decomposition().owner(node);
    in_order.append(letters[owner], bytes * taken[owner]++, bytes);
  }
  return from_bytes<double>(in_order);
}

std::vector<NodeState> fetch_states(const Solver& solver, const std::vector<Coordinates>& nodes) {
  return states_from(fetch(solver, Quantity::macroscopic, nodes), solver.block().dimension());
}

}  // namespace meniscus::detail
