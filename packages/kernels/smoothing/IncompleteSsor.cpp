#include "kernels/smoothing/IncompleteSsor.hpp"

#include "kernels/dense/SymmetricEigen.hpp"
#include "kernels/local/PatchView.hpp"
#include "kernels/sparse/BlockDiagonal.hpp"

namespace MueLuAMGe {
namespace {

/// The functions lie in the columns of x, and each lane relaxes one.
struct RelaxFunctions {
  BlockView functions;
  BlockView matrix;
  PatchView supports;
  PatchView reach;
  bool squared;
  int sweeps;
  BlockView result;

  template <class Relax>
  KOKKOS_FUNCTION void sweep(Patch support, const Relax& relax) const {
    for (int turn = 0; turn < sweeps; ++turn) {
      for (int k = 0; k < support.count; ++k) {
        for (int i = support.place(k); i < support.place(k + 1); ++i)
          relax(support.nodes[k], i - support.place(k), i);
      }
      for (int k = support.count - 1; k >= 0; --k) {
        for (int i = support.place(k + 1) - 1; i >= support.place(k); --i)
          relax(support.nodes[k], i - support.place(k), i);
      }
    }
  }

  KOKKOS_FUNCTION void relaxSource(Patch support, Dense x) const {
    sweep(support, [&](int node, int i, int place) {
      Pack sum = load(x[place]);
      support.forEachColumn(matrix, node,
                            [&](int j, const double* column) { sum -= column[i] * load(x[j]); });
      store(x[place], sum);
    });
  }

  /// Minimizes |A x| one unknown at a time. `image` is zero on entry, and then follows A x.
  KOKKOS_FUNCTION void relaxNormal(Patch support, Patch around, Dense x, Dense image) const {
    const auto addRow = [&](int node, int i, Pack factor) {
      around.forEachColumn(matrix, node, [&](int j, const double* column) {
        store(image[j], load(image[j]) + column[i] * factor);
      });
    };
    for (int k = 0; k < support.count; ++k) {
      for (int i = support.place(k); i < support.place(k + 1); ++i)
        addRow(support.nodes[k], i - support.place(k), load(x[i]));
    }
    sweep(support, [&](int node, int i, int place) {
      Pack sum{};
      double squares = 0;
      around.forEachColumn(matrix, node, [&](int j, const double* column) {
        sum -= column[i] * load(image[j]);
        squares += column[i] * column[i];
      });
      store(x[place], load(x[place]) + sum / squares);
      addRow(node, i, sum / squares);
    });
  }

  KOKKOS_FUNCTION void operator()(const Team& team, int row, Workspace work) const {
    const Patch support = supports[row];
    const Patch around = squared ? reach[row] : support;
    const int height = functions.height(row);
    const int size = support.unknowns();
    const Dense x{work.reals, padded(height)};
    const Dense image = x.from(size, 0);
    clearRows(team, x, size + around.unknowns());
    teamFor(team, 1, [&](int) {
      support.forEachColumn(functions, row, [&](int j, const double* column) {
        for (int m = 0; m < height; ++m) x[j][m] = column[m];
      });
    });
    teamFor(team, packCount(height), [&](int pack) {
      if (squared) {
        relaxNormal(support, around, x.from(0, pack * kLanes), image.from(0, pack * kLanes));
      } else {
        relaxSource(support, x.from(0, pack * kLanes));
      }
    });
    // Sweeps may wipe a function out, so a trace of its first form stays.
    teamFor(team, 1, [&](int) {
      constexpr double kTrace = 1e-10;
      support.forEachColumn(functions, row, [&](int j, const double* column) {
        for (int m = 0; m < height; ++m) x[j][m] += kTrace * column[m];
      });
    });
    orthonormalize(team, x, size, height, image.data);
    teamFor(team, size, [&](int j) {
      for (int m = 0; m < height; ++m) result.panel(row)[Offset{j} * height + m] = x[j][m];
    });
  }
};

struct SweepLeastSquares {
  CompressedRows rows;
  ConstVector weights;
  ConstVector squares;
  Array<const int> round;
  Array<const int> nodes;
  Array<const int> nodeStarts;
  bool back;
  Vector r;
  Vector x;

  KOKKOS_FUNCTION void relax(int i) const {
    const int* columns = rows.columns.data();
    const double* values = rows.values.data();
    const double* weight = weights.data();
    double* residual = r.data();
    const std::size_t first = rows.starts(i);
    const std::size_t last = rows.starts(i + 1);
    double sum = 0;
    for (std::size_t k = first; k < last; ++k) sum += values[k] * residual[columns[k]];
    const double step = sum / squares(i);
    x(i) += step;
    for (std::size_t k = first; k < last; ++k)
      residual[columns[k]] -= step * weight[columns[k]] * values[k];
  }

  KOKKOS_FUNCTION void operator()(int run) const {
    const auto inTurn = [this](int first, int last, const auto& visit) {
      for (int k = first; k < last; ++k) visit(back ? first + last - 1 - k : k);
    };
    inTurn(round(run), round(run + 1), [&](int k) {
      inTurn(nodeStarts(nodes(k)), nodeStarts(nodes(k) + 1), [this](int i) { relax(i); });
    });
  }
};

}  // namespace

BlockMatrix relaxFunctions(const BlockMatrix& functions, const BlockMatrix& matrix,
                           const SsorPlan& plan) {
  BlockMatrix result = makeBlockMatrix(functions.rowStarts, matrix.columnStarts, plan.supports);
  const PatchView supports(plan.supports, matrix.columnStarts);
  const PatchView reach(plan.reach, matrix.columnStarts);
  const Offset widest = std::max(supports.largest(), reach.largest());
  forEachTask("incomplete SSOR", functions.rowNodes(),
              {(2 * widest + 1) * padded(longestRange(functions.rowStarts)), 0},
              RelaxFunctions{BlockView(functions), BlockView(matrix), supports, reach,
                             plan.reach.size() > 0, plan.sweeps, BlockView(result)});
  return result;
}

LeastSquaresSweep::LeastSquaresSweep(const BlockMatrix& matrix, const ConstVector& weights)
    : rows_(toCompressedRows(matrix)),
      weights_(weights),
      squares_(multiplySquared(matrix, weights)),
      nodeStarts_(upload("node starts", matrix.rowStarts)) {
  const Schedule schedule =
      scheduleOfAll({matrix.blocks, matrix.columnNodes()}, matrix.panelStarts);
  rounds_ = Rounds(schedule);
  nodes_ = upload("nodes in rounds", schedule.runs.entries);
}

void LeastSquaresSweep::apply(const Vector& r, const Vector& x) const {
  for (int k = 0; k < 2 * rounds_.size(); ++k) {
    const bool back = k >= rounds_.size();
    const Array<const int> round = rounds_[back ? 2 * rounds_.size() - 1 - k : k];
    Kokkos::parallel_for(
        "MueLuAMGe::least squares sweep", runsOf(round),
        SweepLeastSquares{rows_, weights_, squares_, round, nodes_, nodeStarts_, back, r, x});
  }
}

}  // namespace MueLuAMGe
