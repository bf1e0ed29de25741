#include "kernels/local/EnergyMinimization.hpp"

#include "kernels/local/PatchMatrices.hpp"

// The inner unknowns are eliminated, and follow in closed form. The entries of P_E on the outer
// ones are found by conjugate gradients within the constraints, so the vectors are fitted however
// early that stops. The preconditioner is the Schwarz blocks: the inverse of A_E on each support.

namespace MueLuAMGe {
namespace {

/// Makes the Schwarz blocks definite where the coarse unknowns do not pin an agglomerate down.
constexpr double kEnergyShift = 1e-10;
/// A vector that adds less than this to the others is no constraint.
constexpr double kRedundant = 1e-10;
constexpr int kMostEnergySteps = 200;

/// The unknown entries of each P_E form one list: coarse node by coarse node, function by function.
struct EntryLists {
  EntryLists(const EnergyPlan& plan, const BlockMatrix& p) {
    const Graph& coarse = plan.patches.coarseNodes;
    std::vector<int> rowOfEntry;
    for (int patch = 0; patch < coarse.size(); ++patch) {
      int column = 0;
      Offset squares = 0;
      for (int slot = coarse.starts[patch]; slot < coarse.starts[patch + 1]; ++slot) {
        const Indices support = plan.supports[slot];
        for (int k = 0; k < p.width(coarse.entries[slot]); ++k, ++column) {
          for (const int row : support) rowOfEntry.push_back(plan.order.starts[patch] + row);
          columns.entries.insert(columns.entries.end(), support.size(), column);
        }
        squares += Offset{support.size()} * support.size();
      }
      columns.closeRow();
      mostSquares = std::max(mostSquares, squares);
    }
    ofRow = membersOf(rowOfEntry, plan.order.starts.back());
  }

  Graph columns;  ///< of the entries of each patch
  Graph ofRow;    ///< the entries of each outer unknown, counted through all patches
  Offset mostSquares = 0;
};

/// The entries of one P_E on its outer unknowns, and the constraints on them.
class FittedEntries {
 public:
  /// Each row's constraints are made orthonormal. `outer` and `coarse` are the vectors there.
  KOKKOS_FUNCTION FittedEntries(LocalAlgebra& algebra, const int* starts, const int* entries,
                                const int* columns, Small outer, Small coarse)
      : starts_(starts),
        entries_(entries),
        columns_(columns),
        targets_(outer),
        normals_(algebra.zeros(outer.columns, starts[outer.rows] - starts[0])) {
    algebra.forEach(outer.rows, [&](int row) { orthonormalize(row, coarse); });
  }

  KOKKOS_FUNCTION int size() const { return normals_.columns; }

  /// The least change of x after which it interpolates `share` times the vectors.
  KOKKOS_FUNCTION void impose(const LocalAlgebra& algebra, double share, Small x) const {
    algebra.forEach(targets_.rows, [&](int row) {
      for (int v = 0; v < normals_.rows; ++v) {
        const double* normal = normals_[v];
        double excess = -share * targets_[row][v];
        for (int k = first(row); k < first(row + 1); ++k) excess += normal[k] * x.data[entry(k)];
        for (int k = first(row); k < first(row + 1); ++k) x.data[entry(k)] -= excess * normal[k];
      }
    });
  }

  KOKKOS_FUNCTION void spread(const LocalAlgebra& algebra, Small x, Small rows) const {
    algebra.forEach(targets_.rows, [&](int row) {
      for (int k = first(row); k < first(row + 1); ++k) rows[row][column(k)] = x.data[entry(k)];
    });
  }

 private:
  KOKKOS_FUNCTION int first(int row) const { return starts_[row] - starts_[0]; }
  KOKKOS_FUNCTION int entry(int k) const { return entries_[starts_[0] + k] - starts_[0]; }
  KOKKOS_FUNCTION int column(int k) const { return columns_[entries_[starts_[0] + k]]; }

  KOKKOS_FUNCTION void orthonormalize(int row, Small coarse) const {
    const int count = first(row + 1) - first(row);
    const Dense normal = normals_.dense().from(0, first(row));
    const auto product = [&](int v, int w) {
      double sum = 0;
      for (int k = 0; k < count; ++k) sum += normal[v][k] * normal[w][k];
      return sum;
    };
    for (int v = 0; v < normals_.rows; ++v) {
      for (int k = 0; k < count; ++k) normal[v][k] = coarse[column(first(row) + k)][v];
      for (int step = 0; step < 2 * v; ++step) {
        const double along = product(v, step % v);
        for (int k = 0; k < count; ++k) normal[v][k] -= along * normal[step % v][k];
        targets_[row][v] -= along * targets_[row][step % v];
      }
      const double length = std::sqrt(product(v, v));
      const double scale = length > kRedundant ? 1 / length : 0;
      for (int k = 0; k < count; ++k) normal[v][k] *= scale;
      targets_[row][v] *= scale;
    }
  }

  const int* starts_;
  const int* entries_;
  const int* columns_;
  Small targets_;
  Small normals_;
};

struct MinimizeInPatch {
  PatchView fine;
  PatchView coarse;
  PatchAssembler assemble;
  GraphView order;
  Array<const int> inner;
  GraphView supports;
  GraphView entriesOfRows;
  Array<const int> columnOfEntry;
  ConstVector weights;
  VectorTable vectors;
  double tolerance;
  BlockView p;

  /// Calls visit(functions, support, first entry, first square) for each coarse node.
  template <class Visit>
  KOKKOS_FUNCTION Offset forEachSupport(Patch columns, const Visit& visit) const {
    int entry = 0;
    Offset square = 0;
    for (int k = 0; k < columns.count; ++k) {
      const Choice support{supports.length(columns.firstSlot + k), supports[columns.firstSlot + k]};
      const Choice functions{columns.place(k + 1) - columns.place(k), nullptr, columns.place(k)};
      visit(functions, support, entry, square);
      entry += functions.count * support.count;
      square += Offset{support.count} * support.count;
    }
    return square;
  }

  /// y = x times the block of its support, for each function.
  KOKKOS_FUNCTION void multiplyBySupports(const LocalAlgebra& algebra, Patch columns,
                                          const double* blocks, Small x, Small y) const {
    forEachSupport(columns, [&](Choice functions, Choice support, int entry, Offset square) {
      const int n = support.count;
      multiply<Update::set>(algebra.team(), {x.data + entry, n, 1}, {blocks + square, n},
                            {y.data + entry, n}, {functions.count, n, n});
    });
  }

  /// s is the Schur complement on the outer and the coarse unknowns.
  KOKKOS_FUNCTION void minimize(LocalAlgebra algebra, Patch columns, Small s,
                                const FittedEntries& fitted, Small x) const {
    const int size = fitted.size();
    const int outer = s.rows - columns.unknowns();
    const Offset squares = forEachSupport(columns, [](Choice, Choice, int, Offset) {});
    double* blocks = algebra.take(squares);
    double* inverses = algebra.take(squares);
    const Small residual = algebra.zeros(1, size);
    double energy = 0;
    forEachSupport(columns, [&](Choice functions, Choice support, int entry, Offset square) {
      LocalAlgebra spare = algebra;
      const int n = support.count;
      const Small block = spare.pick(s, support, support);
      spare.forEach(n, [&](int i) {
        for (int j = 0; j < n; ++j) blocks[square + Offset{i} * n + j] = block[i][j];
        for (int k = 0; k < functions.count; ++k)
          residual.data[entry + k * n + i] = -s[outer + functions[k]][support[i]];
      });
      const Small w = spare.inverseFactor(block);
      multiply<Update::set>(spare.team(), transposed(w.dense()), readOnly(w.dense()),
                            {inverses + square, n}, {n, n, n});
      for (int k = 0; k < functions.count; ++k)
        energy += s[outer + functions[k]][outer + functions[k]];
    });

    const Small image = algebra.zeros(1, size);
    const Small step = algebra.zeros(1, size);
    fitted.impose(algebra, 1, x);
    multiplyBySupports(algebra, columns, blocks, x, image);
    energy += algebra.dot(x[0], image[0], size) - 2 * algebra.dot(x[0], residual[0], size);
    double length = 1;
    double before = 1;
    for (int iteration = 0; iteration < kMostEnergySteps; ++iteration) {
      algebra.combine(-length, image, 1, residual);
      fitted.impose(algebra, 0, residual);
      multiplyBySupports(algebra, columns, inverses, residual, image);
      fitted.impose(algebra, 0, image);
      const double gain = algebra.dot(residual[0], image[0], size);  // at least what is left
      if (!(gain > tolerance * tolerance * std::fabs(energy))) break;
      algebra.combine(1, image, iteration > 0 ? gain / before : 0, step);
      multiplyBySupports(algebra, columns, blocks, step, image);
      const double curvature = algebra.dot(step[0], image[0], size);
      if (!(curvature > 0)) break;
      length = gain / curvature;
      algebra.combine(length, step, 1, x);
      energy -= length * gain;
      before = gain;
    }
    fitted.impose(algebra, 1, x);  // against drift
  }

  /// The inner rows are the harmonic extension of the others, plus the least that fits the vectors.
  KOKKOS_FUNCTION static void extendInwards(LocalAlgebra algebra, Small u, Small b, int inside,
                                            Small local) {
    const int rest = local.rows - inside;
    const int columns = local.columns;
    const Small rows = local.part(0, 0, inside, columns);
    algebra.addProduct(asIs(u.dense().from(0, inside)), local.part(inside, 0, rest, columns), rows);
    algebra.solveUpper(u, rows);
    algebra.combine(-1, rows, 0, rows);

    const Small values = b.part(b.rows - columns, 0, columns, b.columns);
    const Small reached = algebra.product(rows, values);
    const Small both = algebra.zeros(b.columns, columns + inside);
    algebra.forEach(b.columns, [&](int v) {
      for (int j = 0; j < columns; ++j) both[v][j] = values[j][v];
      for (int i = 0; i < inside; ++i) both[v][columns + i] = b[i][v] - reached[i][v];
    });
    const Small q = algebra.orthonormalRows(both, columns, kRedundant);
    algebra.addProduct(transposed(q.dense().from(0, columns)), q, rows);
  }

  KOKKOS_FUNCTION void operator()(LocalAlgebra algebra, int i) const {
    const int n = fine[i].unknowns();
    const int columns = coarse[i].unknowns();
    const int inside = inner(i);
    const int outer = n - inside - columns;
    const Choice ordered{n, order[i]};
    const Small a = algebra.pick(assemble(algebra, i, n), ordered, ordered);
    const Small b =
        algebra.pick(rowsOfTable(algebra, vectors, p.rowStarts, fine[i]), ordered, {vectors.count});
    algebra.raiseDiagonal(a, kEnergyShift);
    algebra.factor(a, inside);
    const Small s = a.part(inside, inside, n - inside, n - inside);
    mirrorUpperTriangle(algebra.team(), s.dense(), s.rows);

    const FittedEntries fitted(algebra, &entriesOfRows.starts(order.starts(i)), entriesOfRows[0],
                               columnOfEntry.data(), b.part(inside, 0, outer, b.columns),
                               b.part(n - columns, 0, columns, b.columns));
    const Small x = algebra.zeros(1, fitted.size());
    minimize(algebra, coarse[i], s, fitted, x);
    const Small local = algebra.zeros(n, columns);
    fitted.spread(algebra, x, local.part(inside, 0, outer, columns));
    algebra.forEach(columns, [&](int j) { local[n - columns + j][j] = 1; });
    extendInwards(algebra, a, b, inside, local);

    const Small byNodes = algebra.zeros(n, columns);
    algebra.forEach(n, [&](int k) {
      for (int j = 0; j < columns; ++j) byNodes[ordered[k]][j] = local[k][j];
    });
    forEachEntry(algebra, p, fine[i], coarse[i], [&](int k, int row, int column, double& entry) {
      entry += weights(fine[i].firstSlot + k) * byNodes[row][column];
    });
  }
};

}  // namespace

void minimizeEnergy(const EnergyPlan& plan, const ElementMatrices& elements,
                    const VectorTable& vectors, double tolerance, const BlockMatrix& p) {
  const EntryLists entries(plan, p);
  const MinimizeInPatch kernel{PatchView(plan.patches.fineNodes, p.rowStarts),
                               PatchView(plan.patches.coarseNodes, p.columnStarts),
                               PatchAssembler(plan.patches, elements),
                               GraphView(plan.order),
                               borrow(plan.inner),
                               GraphView(plan.supports),
                               GraphView(entries.ofRow),
                               borrow(entries.columns.entries),
                               borrow(plan.weights),
                               vectors,
                               tolerance,
                               BlockView(p)};
  const int n = kernel.fine.largest();
  const int m = vectors.count;
  const Offset reals = 4 * area(n, n) + 3 * area(n, m) + area(m, n) + 2 * entries.mostSquares +
                       area(m + 4, longestRange(entries.columns.starts));
  forEachWritingProblem("minimize energy", {plan.patches.fineNodes, p.rowNodes()}, reals, n,
                        kernel);
}

}  // namespace MueLuAMGe
