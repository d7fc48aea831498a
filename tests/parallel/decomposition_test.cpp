#include <meniscus/domain/detail/block.hpp>
#include <meniscus/parallel/detail/decomposition.hpp>
#include <random>

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

using namespace detail;

Decomposition even(const std::vector<Index>& size, int ranks) {
  return {Grid(Domain{size}), std::vector<double>(ranks, 1), {}};
}

Index nodes_of(const Decomposition& cuts, int rank) {
  return cuts.size(rank)[0] * cuts.size(rank)[1] * cuts.size(rank)[2];
}

TEST(Decomposition, EveryNodeHasOneOwnerWhateverTheRanksAndWeights) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<Index> size(2 + trial % 2);
    for (Index& side : size) side = static_cast<Index>(1 + random() % 13);
    const Grid grid(Domain{size});
    std::vector<double> weights(1 + random() % std::min<Index>(grid.nodes(), 40));
    for (double& weight : weights) weight = std::exp(static_cast<double>(random() % 8));
    const Decomposition cuts(grid, weights, {});
    const Block whole(3, {}, grid.size(), 1);
    Index nodes = 0;
    for (int rank = 0; rank < static_cast<int>(weights.size()); ++rank) {
      const Block block(3, cuts.origin(rank), cuts.size(rank), 1);
      ASSERT_GT(nodes_of(cuts, rank), 0);
      for (Index n = 0; n < nodes_of(cuts, rank); ++n, ++nodes) {
        ASSERT_TRUE(whole.owns(block.node_numbered(n)));
        ASSERT_EQ(cuts.owner(block.node_numbered(n)), rank);
      }
    }
    ASSERT_EQ(nodes, grid.nodes());
  }
}

TEST(Decomposition, SharesFollowTheWeights) {
  const std::vector<double> weights{1, 7, 2, 2, 5, 3};
  const Decomposition cuts(Grid(Domain{{1000, 1000}}), weights, {2, 3});
  for (int rank = 0; rank < 6; ++rank) {
    EXPECT_NEAR(static_cast<double>(nodes_of(cuts, rank)) / 1e6, weights[rank] / 20, 1e-3);
  }
}

TEST(Decomposition, KeepsRowsWholeAndBlocksCompact) {
  EXPECT_EQ(even({2048, 2048}, 4).size(0), (Coordinates{2048, 512, 1}));
  EXPECT_EQ(even({256, 256, 256}, 16).size(0), (Coordinates{256, 64, 64}));
  EXPECT_EQ(even({1000, 1}, 4).size(0), (Coordinates{250, 1, 1}));
}

TEST(Decomposition, APrimeNumberOfRanksIsBalanced) {
  const Decomposition cuts = even({512, 512, 512}, 1021);
  for (int rank = 0; rank < 1021; ++rank) {
    EXPECT_NEAR(static_cast<double>(nodes_of(cuts, rank)) * 1021 / std::pow(512, 3), 1, 0.1);
  }
}

}  // namespace
}  // namespace meniscus::test
