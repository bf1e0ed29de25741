#include "kernels/BlockProducts.hpp"

#include "kernels/Dense.hpp"

namespace MueLuAMGe {
namespace {

/// One panel in work space. Each of its columns is a padded row here, so that vector lanes run
/// along the panel's height.
struct Panel {
  Dense columns;
  const int* nodes;
  int nodeCount;
  int* slotOf;  ///< for each of these nodes, its first column in the panel
};

struct GraphView {
  explicit GraphView(const Graph& graph)
      : starts(borrow(graph.starts)), entries(borrow(graph.entries)) {}
  Array<const int> starts;
  Array<const int> entries;
};

KOKKOS_FORCEINLINE_FUNCTION Panel panelOf(const Array<const int>& starts,
                                          const Array<const int>& nodes, int row, Dense columns,
                                          int* slotOf) {
  return {columns, nodes.data() + starts(row), starts(row + 1) - starts(row), slotOf};
}

/// Gives each node its slot and clears the panel. Returns its width.
KOKKOS_INLINE_FUNCTION int openPanel(const Team& team, const Panel& panel,
                                     const Array<const int>& columnStarts) {
  int width = 0;
  for (int k = 0; k < panel.nodeCount; ++k) {
    const int node = panel.nodes[k];
    if (team.team_rank() == 0) panel.slotOf[node] = width;
    width += columnStarts(node + 1) - columnStarts(node);
  }
  clearRows(team, panel.columns, width);
  return width;
}

/// Copies a stored panel to work space, and returns the first free row after it.
KOKKOS_INLINE_FUNCTION Dense loadPanel(const Team& team, const BlockView& matrix, int row,
                                       Dense to) {
  const int height = matrix.height(row);
  const auto width = static_cast<int>((matrix.panel(row + 1) - matrix.panel(row)) / height);
  const ConstDense from{matrix.panel(row), height};
  teamFor(team, width, [&](int j) {
    for (int i = 0; i < height; i += kLanes) {
      store(to[j] + i, FirstLanes(smaller(int{kLanes}, height - i)).load(from[j] + i));
    }
  });
  return to.from(width, 0);
}

KOKKOS_INLINE_FUNCTION void storePanel(const Team& team, Dense from, int width, double factor,
                                       const BlockView& matrix, int row) {
  const int height = matrix.height(row);
  const Dense to{matrix.panel(row), height};
  teamFor(team, width, [&](int j) {
    for (int i = 0; i < height; i += kLanes) {
      FirstLanes(smaller(int{kLanes}, height - i)).store(to[j] + i, factor * load(from[j] + i));
    }
  });
}

struct EveryBlock {
  KOKKOS_FORCEINLINE_FUNCTION bool operator()(int /*node*/) const { return true; }
};

struct NotBefore {
  const int* order;
  int least;
  KOKKOS_FORCEINLINE_FUNCTION bool operator()(int node) const { return order[node] >= least; }
};

/// z += x m(row, :) on Packs packs of lanes, for a node so low that x stays in registers.
template <int Height, int Packs, class Wanted>
KOKKOS_FORCEINLINE_FUNCTION void addLowRow(Dense x, const BlockView& m, int row, Dense z,
                                           const int* slotOf, Wanted wanted) {
  Pack left[Height][Packs];
  for (int i = 0; i < Height; ++i) {
    for (int p = 0; p < Packs; ++p) left[i][p] = load(x[i] + p * kLanes);
  }
  const double* value = m.panel(row);
  const int* nodes = m.columns.data();
  const int* starts = m.columnStarts.data();
  for (int block = m.blockStarts(row), last = m.blockStarts(row + 1); block < last; ++block) {
    const int node = nodes[block];
    const double* end = value + Offset{Height} * (starts[node + 1] - starts[node]);
    if (wanted(node)) {
      for (double* target = z[slotOf[node]]; value != end; value += Height, target += z.stride) {
        for (int p = 0; p < Packs; ++p) {
          Pack sum = load(target + p * kLanes);
          for (int i = 0; i < Height; ++i) sum += value[i] * left[i][p];
          store(target + p * kLanes, sum);
        }
      }
    }
    value = end;
  }
}

template <int Packs, class Wanted>
KOKKOS_INLINE_FUNCTION void addProductOnLanes(const Panel& x, const BlockView& m, const Panel& z,
                                              int firstLane, Wanted wanted) {
  Dense left = x.columns.from(0, firstLane);
  const Dense target = z.columns.from(0, firstLane);
  for (int k = 0; k < x.nodeCount; ++k) {
    const int row = x.nodes[k];
    const int height = m.height(row);
    if (height == 1) {
      addLowRow<1, Packs>(left, m, row, target, z.slotOf, wanted);
    } else if (height == 2) {
      addLowRow<2, Packs>(left, m, row, target, z.slotOf, wanted);
    } else if (height == 3) {
      addLowRow<3, Packs>(left, m, row, target, z.slotOf, wanted);
    } else {
      ConstDense block{m.panel(row), height};
      for (int b = m.blockStarts(row); b < m.blockStarts(row + 1); ++b) {
        const int node = m.columns(b);
        if (wanted(node)) {
          multiplyPacks<Update::add, Packs>(asIs(block), readOnly(left),
                                            target.from(z.slotOf[node], 0),
                                            {m.width(node), Packs * kLanes, height});
        }
        block = block.from(m.width(node), 0);
      }
    }
    left = left.from(height, 0);
  }
}

/// z += x m. Each thread keeps to its own lanes, so none waits for another.
template <class Wanted>
KOKKOS_INLINE_FUNCTION void addProduct(const Team& team, const Panel& x, const BlockView& m,
                                       const Panel& z, Wanted wanted) {
  forColumnTiles(team, 0, x.columns.stride, [&](int firstLane, int count) {
    if (count == 3 * kLanes) addProductOnLanes<3>(x, m, z, firstLane, wanted);
    if (count == 2 * kLanes) addProductOnLanes<2>(x, m, z, firstLane, wanted);
    if (count == kLanes) addProductOnLanes<1>(x, m, z, firstLane, wanted);
  });
}

struct SmoothPanel {
  BlockView r;
  BlockView a;
  BlockView result;
  double damping;

  KOKKOS_FUNCTION void operator()(const Team& team, int row, Workspace work) const {
    const Panel x =
        panelOf(r.blockStarts, r.columns, row, {work.reals, padded(r.height(row))}, nullptr);
    const Panel z = panelOf(result.blockStarts, result.columns, row,
                            loadPanel(team, r, row, x.columns), work.integers);
    const int width = openPanel(team, z, a.columnStarts);
    addProduct(team, x, a, z, EveryBlock{});
    teamFor(team, x.columns.stride / kLanes, [&](int pack) {  // z = x A - x / damping
      const double* from = x.columns.data + pack * kLanes;
      for (int k = 0; k < x.nodeCount; ++k) {
        for (int j = 0; j < a.width(x.nodes[k]); ++j, from += x.columns.stride) {
          double* to = z.columns[z.slotOf[x.nodes[k]] + j] + pack * kLanes;
          store(to, load(to) - load(from) * (1 / damping));
        }
      }
    });
    storePanel(team, z.columns, width, -damping, result, row);
  }
};

struct GalerkinPanel {
  BlockView r;
  BlockView a;
  BlockView p;
  GraphView ra;
  Array<const int> order;
  BlockView result;

  KOKKOS_FUNCTION void operator()(const Team& team, int row, Workspace work) const {
    const int height = r.height(row);
    if (result.blockStarts(row) == result.blockStarts(row + 1)) return;
    const Panel x = panelOf(r.blockStarts, r.columns, row, {work.reals, padded(height)}, nullptr);
    const Panel y =
        panelOf(ra.starts, ra.entries, row, loadPanel(team, r, row, x.columns), work.integers);
    const int middleWidth = openPanel(team, y, a.columnStarts);
    addProduct(team, x, a, y, EveryBlock{});

    const Panel z = panelOf(result.blockStarts, result.columns, row, y.columns.from(middleWidth, 0),
                            work.integers);
    const int width = openPanel(team, z, p.columnStarts);
    addProduct(team, y, p, z, NotBefore{order.data(), order(row)});
    teamFor(team, height, [&](int j) {
      for (int i = 0; i < height; ++i) z.columns[z.slotOf[row] + j][i] *= 0.5;
    });
    storePanel(team, z.columns, width, 1, result, row);
  }
};

Offset widthOf(Indices nodes, const BlockMatrix& matrix) {
  Offset width = 0;
  for (const int node : nodes) width += matrix.width(node);
  return width;
}

}  // namespace

BlockMatrix smoothRows(const BlockMatrix& r, const BlockMatrix& a, double damping) {
  BlockMatrix result =
      makeBlockMatrix(r.rowStarts, a.columnStarts, multiply(r.blocks, a.blocks, a.columnNodes()));
  Offset reals = 0;
  for (int row = 0; row < r.rowNodes(); ++row) {
    reals = std::max(reals, 2 * widthOf(result.blocks[row], a) * padded(r.height(row)));
  }
  forEachTask("smooth rows", r.rowNodes(), {reals, a.columnNodes()},
              SmoothPanel{BlockView(r), BlockView(a), BlockView(result), damping});
  return result;
}

BlockMatrix galerkinHalf(const BlockMatrix& r, const BlockMatrix& a, const BlockMatrix& p,
                         const std::vector<int>& order) {
  const Graph ra = multiply(r.blocks, a.blocks, a.columnNodes());
  BlockMatrix result =
      makeBlockMatrix(r.rowStarts, p.columnStarts, multiply(ra, p.blocks, p.columnNodes(), order));
  Offset reals = 0;
  for (int row = 0; row < r.rowNodes(); ++row) {
    const Offset width = 2 * widthOf(ra[row], a) + widthOf(result.blocks[row], p);
    reals = std::max(reals, width * padded(r.height(row)));
  }
  forEachTask("Galerkin product", r.rowNodes(), {reals, std::max(a.columnNodes(), p.columnNodes())},
              GalerkinPanel{BlockView(r), BlockView(a), BlockView(p), GraphView(ra), borrow(order),
                            BlockView(result)});
  return result;
}

double skewForm(const BlockMatrix& a, const Array<const double>& u, const Array<const double>& v) {
  const BlockView m(a);
  double result = 0;
  Kokkos::parallel_reduce(
      "MueLuAMGe::skew form", Range(0, a.rowNodes()),
      KOKKOS_LAMBDA(int node, double& total) {
        const int height = m.height(node);
        for (int i = 0; i < height; ++i) {
          const double* value = m.panel(node) + i;
          double au = 0;
          double av = 0;
          for (int b = m.blockStarts(node); b < m.blockStarts(node + 1); ++b) {
            const int last = m.columnStarts(m.columns(b) + 1);
            for (int j = m.columnStarts(m.columns(b)); j < last; ++j, value += height) {
              au += *value * u(j);
              av += *value * v(j);
            }
          }
          total += u(m.rowStarts(node) + i) * av - v(m.rowStarts(node) + i) * au;
        }
      },
      result);
  return result;
}

}  // namespace MueLuAMGe
