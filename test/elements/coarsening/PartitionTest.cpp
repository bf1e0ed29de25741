#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "MueLuAMGe/Error.hpp"
#include "elements/coarsening/partitions/ElementPartition.hpp"
#include "elements/coarsening/partitions/Partitioners.hpp"

namespace MueLuAMGe {
namespace {

using testing::Each;
using testing::ElementsAre;

/// Squares, row by row. `clamped` removes the nodes of the boundary, and `holes` that share of the
/// squares at random.
ElementGraph squares(int rows, int columns, bool clamped = false, double holes = 0,
                     unsigned seed = 0) {
  std::mt19937 random(seed);
  Graph nodes;
  for (int element = 0; element < rows * columns; ++element) {
    if (std::bernoulli_distribution(holes)(random)) continue;
    for (int corner = 0; corner < 4; ++corner) {
      const int i = element / columns + corner / 2;
      const int j = element % columns + corner % 2;
      if (!clamped || (i % rows != 0 && j % columns != 0))
        nodes.entries.push_back(i * (columns + 1) + j);
    }
    nodes.closeRow();
  }
  return {nodes, (rows + 1) * (columns + 1)};
}

/// Square bricks of a square grid, moved by `shift` elements along both axes.
Parts bricks(int side, int brick, int shift = 0) {
  Parts parts;
  const int across = (side + shift + brick - 1) / brick;
  for (int element = 0; element < side * side; ++element)
    parts.push_back((element / side + shift) / brick * across + (element % side + shift) / brick);
  return parts;
}

std::vector<int> sizesOfParts(const Parts& parts) {
  const Graph members = elementsOfParts(parts);
  std::vector<int> sizes(members.size());
  for (int part = 0; part < members.size(); ++part) sizes[part] = members[part].size();
  return sizes;
}

std::vector<int> partWith(const Parts& parts, int element) {
  const Graph members = elementsOfParts(parts);
  return {members[parts[element]].begin(), members[parts[element]].end()};
}

TEST(ElementGraph, SquaresMeetAcrossEdgesAndNotCorners) {
  const ElementGraph graph = squares(3, 3);
  EXPECT_THAT(std::vector<int>(graph.neighbours[4].begin(), graph.neighbours[4].end()),
              ElementsAre(1, 3, 5, 7));
}

TEST(FaceWeights, UndoAUniformRefinement) {
  const ElementGraph graph = squares(8, 8);
  EXPECT_EQ(splitDisconnected(graph, partitionByFaceWeights(graph)), bricks(8, 2));
}

TEST(FaceWeights, PairTheElementsOfABeam) {
  EXPECT_THAT(partitionByFaceWeights(squares(1, 6)), ElementsAre(0, 0, 1, 1, 2, 2));
}

TEST(GraphPartition, PartsHaveAboutTheWantedSize) {
  const std::vector<int> sizes = sizesOfParts(partitionByGraph(squares(24, 24), 12));
  EXPECT_NEAR(static_cast<double>(sizes.size()), 48, 4);
  EXPECT_THAT(sizes, Each(testing::AllOf(testing::Ge(6), testing::Le(24))));
}

TEST(GraphPartition, IsRepeatable) {
  const ElementGraph graph = squares(15, 17);
  EXPECT_EQ(partitionByGraph(graph, 7), partitionByGraph(graph, 7));
}

TEST(Staggering, CentresPartsOnTheCornersOfCores) {
  for (const int brick : {2, 4}) {
    const int side = 4 * brick;
    const Parts parts = stagger(squares(side, side), bricks(side, brick));
    const int middle = side / 2 * (side + 1);
    EXPECT_EQ(partWith(parts, middle), partWith(bricks(side, brick, brick / 2), middle));
  }
}

TEST(Staggering, GivesAClampedBoundaryPartsOfItsOwn) {
  const Parts parts = stagger(squares(8, 8, true), bricks(8, 2));
  EXPECT_THAT(partWith(parts, 3), ElementsAre(3, 4));
}

TEST(Partitioners, CoverMeshesWithRandomHolesByNonEmptyParts) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const ElementGraph graph = squares(9, 11, seed % 2 == 1, 0.08 * seed, seed);
    for (const Parts& cores :
         {partitionByGraph(graph, static_cast<int>(seed)), partitionByFaceWeights(graph)}) {
      EXPECT_EQ(sizesOfParts(splitDisconnected(graph, cores)).size(), sizesOfParts(cores).size())
          << "cores are connected, seed " << seed;
      for (const Parts& parts : {cores, stagger(graph, cores)}) {
        ASSERT_EQ(static_cast<int>(parts.size()), graph.size());
        EXPECT_THAT(parts, Each(testing::Ge(0))) << seed;
        EXPECT_THAT(sizesOfParts(parts), Each(testing::Gt(0))) << seed;
      }
    }
  }
}

TEST(Bricks, ExtentsHaveOneToThreePositiveSizes) {
  EXPECT_THAT(parseExtents("brick", "1x2"), ElementsAre(1, 2, 1));
  EXPECT_THAT(parseExtents("brick", "4x3x2"), ElementsAre(4, 3, 2));
  for (const char* text : {"", "2x", "0x2", "2,2", "2x2x2x2", "99999999999"})
    EXPECT_THROW(parseExtents("brick", text), InputError) << text;
}

}  // namespace
}  // namespace MueLuAMGe
