// The parts of the method indefinite that need no MueLu, each on one rank.

#include <gmock/gmock.h>

#include <numeric>
#include <random>

#include "elements/coarsening/aggregates/StiffAggregation.hpp"
#include "elements/level/LevelImport.hpp"
#include "elements/spaces/bases/IndefiniteBases.hpp"
#include "elements/spaces/prolongators/Enhancement.hpp"
#include "gallery/Gallery.hpp"
#include "kernels/local/SmallestModes.hpp"
#include "parallel/TpetraBridge.hpp"
#include "problem/Assembly.hpp"

namespace MueLuAMGe {
namespace {

using Table = std::vector<std::vector<double>>;

Table tableOf(const BlockMatrix& matrix) {
  const CompressedRows rows = toCompressedRows(matrix);
  const auto starts = download(rows.starts);
  const auto columns = download(rows.columns);
  const auto values = download(rows.values);
  Table table(matrix.rowStarts.back(), std::vector<double>(matrix.columnStarts.back()));
  for (std::size_t i = 0; i < table.size(); ++i) {
    for (std::size_t k = starts[i]; k < starts[i + 1]; ++k) table[i][columns[k]] = values[k];
  }
  return table;
}

BlockMatrix scalarBlocks(const Table& table) {
  Graph blocks;
  std::vector<double> values;
  for (std::size_t i = 0; i < table.size(); ++i) {
    for (std::size_t j = 0; j < table.size(); ++j) {
      if (table[i][j] == 0) continue;
      blocks.entries.push_back(static_cast<int>(j));
      values.push_back(table[i][j]);
    }
    blocks.closeRow();
  }
  const std::vector<int> starts = diagonalGraph(blocks.size() + 1).entries;
  BlockMatrix matrix = makeBlockMatrix(starts, starts, blocks);
  matrix.values = upload("values", values);
  return matrix;
}

double scalarProduct(const std::vector<double>& x, const std::vector<double>& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

std::vector<double> imageOf(const Table& matrix, const std::vector<double>& x) {
  std::vector<double> image;
  for (const std::vector<double>& row : matrix) image.push_back(scalarProduct(row, x));
  return image;
}

TEST(SmallestModes, AreThoseNearestToZeroOnBothSides) {
  constexpr int kSize = 40;
  Table table(kSize, std::vector<double>(kSize));
  for (int i = 0; i < kSize; ++i) {
    table[i][i] = 0.7;
    if (i > 0) table[i][i - 1] = table[i - 1][i] = -1;
  }
  const BlockMatrix matrix = scalarBlocks(table);
  ProjectionPlan batch;
  batch.fineNodes = batch.coarseNodes = {{0, kSize}, diagonalGraph(kSize).entries};
  const std::vector<double> ones(kSize, 1);
  for (const auto& [kind, selection] : {std::pair{PatchMatrix::block, ModeSelection{0.35, 1, 99}},
                                        {PatchMatrix::block, {0, 5, 99}},
                                        {PatchMatrix::block, {2, 1, 5}},
                                        {PatchMatrix::squared, {0.35 * 0.35, 1, 99}}}) {
    std::vector<double> found;
    for (const auto& mode :
         tableOf(smallestModes(batch, {kind, matrix, borrow(ones), {}, {}}, selection)))
      found.push_back(scalarProduct(mode, imageOf(table, mode)));
    std::sort(found.begin(), found.end());
    std::vector<double> exact;
    for (int k = 14; k <= 18; ++k) exact.push_back(0.7 - 2 * std::cos(M_PI * k / (kSize + 1)));
    EXPECT_THAT(found, testing::Pointwise(testing::DoubleNear(1e-9), exact));
  }
}

struct Imported {
  explicit Imported(const Problem& problem)
      : given(assemble(problem, MPI_COMM_SELF)),
        set(viewOf(given.elements)),
        level(importLevel(rowsOf(*given.matrix), &set, {true, 1, nullptr, true, 1})),
        system(static_cast<const IndefiniteSystem&>(*level.system)) {}

  Agglomerates aggregates(int layers) const {
    return aggregateByStiffness(*level.elements, system, {layers, 0.1, 640});
  }

  Prolongator tentative() const {
    SpaceRecipe space;
    space.neumann = ModeSelection{0.1, 1, 99};
    return prolongatorFromFunctions(
        coarseFunctions(aggregates(1), system, level.elements.get(), space), system.nodes, system);
  }

  LinearSystem given;
  ElementSet set;
  ImportedLevel level;
  const IndefiniteSystem& system;
};

TEST(StiffAggregation, PartitionsTheNodesAndGrowsWithTheLayers) {
  const Imported waves(Gallery::makeProblem("helmholtz:cells=8"));
  int previous = waves.system.nodes.owned();
  for (int layers = 0; layers < 3; ++layers) {
    Agglomerates aggregates = waves.aggregates(layers);
    std::sort(aggregates.nodes.entries.begin(), aggregates.nodes.entries.end());
    EXPECT_EQ(aggregates.nodes.entries, diagonalGraph(waves.system.nodes.owned()).entries);
    EXPECT_LT(aggregates.size(), std::exchange(previous, aggregates.size()));
  }
}

TEST(StiffAggregation, LeavesSoftElementsOnTheInterfaces) {
  const auto isSoft = [](int column) { return column % 3 == 2; };
  const Imported stripes(Gallery::diffusion(Gallery::Box({11, 11}), [&](const Gallery::Cell& cell) {
    return Gallery::isotropic(isSoft(cell.index[0]) ? 1e-3 : 1);
  }));
  const std::vector<int> inside = stripes.aggregates(2).elements.entries;
  EXPECT_GT(inside.size(), 40U);
  for (const int element : inside) EXPECT_FALSE(isSoft(element / 11)) << element;
}

TEST(IndefiniteSystem, IsolatesTheNodesOfASofteningBandAndNoOthers) {
  const auto isolated = [](const std::string& ratio) {
    const Imported band(Gallery::makeProblem("shearband:cells=8,ratio=" + ratio));
    return std::count(band.system.isolated.begin(), band.system.isolated.end(), 1);
  };
  EXPECT_EQ(isolated("0.1"), 0);
  EXPECT_EQ(isolated("-0.1"), 9 * (7 + 8 + 8 + 7));  // four diagonals, without the fixed base
}

TEST(NormalEquations, HaveTheCoarseMatrixOfTheSquare) {
  const Imported waves(Gallery::makeProblem("helmholtz:cells=4,kh=1,absorbing=1"));
  const Prolongator p = waves.tentative();
  const Table matrix = tableOf(waves.system.scaled);
  Table images;
  for (const auto& function : tableOf(p.restriction)) images.push_back(imageOf(matrix, function));
  const Table coarse = tableOf(normalGalerkinProduct(p, waves.system).matrix);
  ASSERT_EQ(coarse.size(), images.size());
  for (std::size_t i = 0; i < coarse.size(); ++i)
    EXPECT_THAT(coarse[i],
                testing::Pointwise(testing::DoubleNear(1e-12), imageOf(images, images[i])));
}

TEST(IncompleteSsor, WithFullOverlapIsSsorOnTheMatrixOrOnItsSquare) {
  const Imported square(Gallery::diffusion(Gallery::Box({7, 6}, Gallery::kLowX)));
  const Prolongator p = square.tentative();
  for (const bool squared : {false, true}) {
    Table matrix = tableOf(square.system.scaled);
    if (squared) {
      const Table root = matrix;
      for (auto& row : matrix) row = imageOf(root, row);
    }
    std::vector<double> plain = tableOf(p.restriction)[0];
    const auto size = static_cast<int>(plain.size());
    for (int k = 0; k < 2 * size; ++k) {
      const int i = k < size ? k : 2 * size - 1 - k;
      plain[i] -= scalarProduct(matrix[i], plain) / matrix[i][i];
    }
    const std::vector<double> fast =
        tableOf(smoothByIncompleteSsor(p, square.system, {1, squared}, 8).restriction)[0];
    EXPECT_NEAR(scalarProduct(fast, plain), std::sqrt(scalarProduct(plain, plain)), 1e-12);
  }
}

}  // namespace
}  // namespace MueLuAMGe
