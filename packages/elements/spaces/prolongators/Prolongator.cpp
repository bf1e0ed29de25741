#include "elements/spaces/prolongators/Prolongator.hpp"

#include <algorithm>

#include "kernels/sparse/BlockProducts.hpp"
#include "kernels/sparse/FewRows.hpp"
#include "kernels/sparse/ScalarRows.hpp"
#include "parallel/Halo.hpp"
#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {
namespace {

/// Hands the parts of basis functions that lie on ghost nodes to the owners of those nodes.
Prolongator withOwnedColumns(NodeSpace coarse, BlockMatrix functions, const NodeSpace& fine) {
  std::vector<char> reachesOut = listsWithGhosts(functions.blocks, fine);
  if (!fine.comm().any(std::count(reachesOut.begin(), reachesOut.end(), 1) > 0)) {
    functions.columnStarts = fine.ownedStarts();
    return {std::move(coarse), std::move(functions)};
  }
  const BlockMatrix arrived =
      transpose(sumAtOwners(transpose(onlyRows(functions, reachesOut)), fine, coarse));
  return {std::move(coarse), plusRows(functions, arrived, std::move(reachesOut))};
}

Prolongator timesDiagonal(Prolongator p, const BlockMatrix& diagonal) {
  p.restriction.values = copyOf(p.restriction.values);  // copies of a matrix share their values
  scaleColumns(p.restriction, diagonal);
  return p;
}

BlockMatrix unitFunction(const NodeSpace& fine) {
  BlockMatrix unit = makeBlockMatrix({0, 1}, fine.starts(), diagonalGraph(1));
  std::vector<double> values(fine.sizeOf(0), 0.0);
  values[0] = 1;
  unit.values = upload("unit function", values);
  return unit;
}

/// A place for each node that is in the same order on every rank.
std::vector<int> placesByGlobalId(const NodeSpace& space) {
  std::vector<int> nodes = diagonalGraph(space.size()).entries;
  std::sort(nodes.begin(), nodes.end(),
            [&](int a, int b) { return space.idOf(a).key() < space.idOf(b).key(); });
  return membersOf(nodes, space.size()).entries;
}

std::vector<int> startsOfEqualColumns(const SparseRows& p, const RowMap& domain) {
  std::vector<std::uint64_t> ofColumn(p.columnIds.size(), 0);
  for (int row = 0; row < p.rows.size(); ++row) {
    for (std::size_t k = p.starts[row]; k < p.starts[row + 1]; ++k)
      ofColumn[p.columns[k]] += scramble(row);
  }
  std::vector<std::uint64_t> signature(domain.size(), 0);
  for (std::size_t column = 0; column < ofColumn.size(); ++column) {
    if (const int row = domain.rowOf(p.columnIds[column]); row >= 0)
      signature[row] = ofColumn[column];
  }
  std::vector<int> starts{0};
  for (int i = 1; i <= domain.size(); ++i) {
    if (i == domain.size() || signature[i] == 0 || signature[i] != signature[i - 1])
      starts.push_back(i);
  }
  return starts;
}

}  // namespace

Prolongator prolongatorFromFunctions(BlockMatrix functions, const NodeSpace& fine,
                                     const BlockSystem& system) {
  const Communicator& comm = fine.comm();
  if (!comm.any(functions.rowNodes() > 0) &&
      comm.min(fine.owned() > 0 ? comm.rank() : comm.size()) == comm.rank()) {
    functions = unitFunction(fine);
  }
  NodeSpace coarse(comm, functions.rowStarts);
  return withScaling(withOwnedColumns(std::move(coarse), std::move(functions), fine), system);
}

Prolongator withScaling(Prolongator p, const BlockSystem& system) {
  return timesDiagonal(std::move(p), system.diagonal.factor);
}

Prolongator withoutScaling(Prolongator p, const BlockSystem& system) {
  return timesDiagonal(std::move(p), system.diagonal.inverse);
}

Prolongator prolongatorFromRows(const SparseRows& p, const RowMap& domain,
                                const BlockSystem& system) {
  const Numbering columns(domain, startsOfEqualColumns(p, domain));
  NodeSpace coarse(domain.comm, columns.starts);
  const std::vector<int> unknownOfColumn = columns.unknownsOf(p.columnIds, {}, coarse);
  BlockMatrix restriction =
      transpose(toBlocks(p, system.numbering, unknownOfColumn, coarse, false));
  scaleColumns(restriction, system.diagonal.factor);
  return {std::move(coarse), std::move(restriction)};
}

BlockMatrix rowsOfProlongator(const Prolongator& p, const BlockSystem& system) {
  return transpose(withoutScaling(p, system).restriction);
}

Prolongator smoothProlongator(const Prolongator& p, const BlockSystem& system, double damping) {
  if (damping == 0) return p;
  return withOwnedColumns(p.coarse, smoothRows(p.restriction, system.scaled, damping),
                          system.nodes);
}

// Each rank forms the product over its own fine rows, and only one triangle of it. The triangles of
// all ranks add up to that of a symmetric matrix, so each may mirror its own.
GalerkinProduct galerkinProduct(const Prolongator& p, const BlockSystem& system) {
  GalerkinProduct product{p.coarse, {}, multiplySquared(p.restriction, system.diagonal.magnitudes)};
  Halo(p.coarse).accumulate(product.magnitudes);

  NodeSpace all = p.coarse;
  BlockMatrix partial;
  bool isWhole = true;
  product.isSymmetric = !system.unsymmetric;
  {
    const BlockMatrix rows = withGhostRows(transpose(p.restriction), system.nodes, all);
    const BlockMatrix& matrix = product.isSymmetric ? system.scaled : *system.unsymmetric;
    // All ranks must choose alike, since a triangle may hold what another rank's rows lack.
    if (kRunsOnHost && !all.comm().any(!matrix.hasUnitColumns() || !rows.hasUnitColumns())) {
      partial = scalarTripleProduct(p.restriction, matrix, rows);
    } else {
      partial = tripleProduct(p.restriction, matrix, rows,
                              product.isSymmetric ? placesByGlobalId(all) : std::vector<int>());
      isWhole = false;
    }
  }
  if (!isWhole) {
    std::vector<BlockTerm> terms{{&partial}};
    if (product.isSymmetric) terms.push_back({&partial, true});
    partial = sumOf(terms, all.starts(), all.starts());
  }
  product.matrix = sumAtOwners(std::move(partial), all, all);
  product.columns = std::move(all);
  return product;
}

}  // namespace MueLuAMGe
