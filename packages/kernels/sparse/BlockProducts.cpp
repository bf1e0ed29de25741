#include "kernels/sparse/BlockProducts.hpp"

#include "kernels/dense/Dense.hpp"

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

/// A panel of one row needs no lanes if all the blocks that it meets are single numbers.
KOKKOS_FORCEINLINE_FUNCTION int strideFor(int height, bool scalarFactors) {
  return height == 1 && scalarFactors ? 1 : padded(height);
}

/// Gives each node its slot and clears the panel. Returns its width.
KOKKOS_INLINE_FUNCTION int openPanel(const Team& team, const Panel& panel,
                                     const BlockView& matrix) {
  const bool leads = team.team_rank() == 0;
  int width = 0;
  for (int k = 0; k < panel.nodeCount; ++k) {
    const int node = panel.nodes[k];
    if (leads) panel.slotOf[node] = width;
    width += matrix.unitColumns ? 1 : matrix.width(node);
  }
  teamFor(team, width * panel.columns.stride, [&](int i) { panel.columns.data[i] = 0; });
  return width;
}

/// Copies a stored panel to work space, and returns the first free row after it.
KOKKOS_INLINE_FUNCTION Dense loadPanel(const Team& team, const BlockView& matrix, int row,
                                       Dense to) {
  const int height = matrix.height(row);
  const auto width = static_cast<int>((matrix.panel(row + 1) - matrix.panel(row)) / height);
  const ConstDense from{matrix.panel(row), height};
  teamFor(team, width, [&](int j) {
    if (to.stride == 1) {
      to.data[j] = from.data[j];
      return;
    }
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
    if (from.stride == 1) {
      to.data[j] = factor * from.data[j];
      return;
    }
    for (int i = 0; i < height; i += kLanes) {
      FirstLanes(smaller(int{kLanes}, height - i)).store(to[j] + i, factor * load(from[j] + i));
    }
  });
}

/// Which blocks of a row a product takes.
struct EveryBlock {
  KOKKOS_FORCEINLINE_FUNCTION bool operator()(int /*node*/) const { return true; }
};

struct NotBefore {
  const int* order;
  int least;
  KOKKOS_FORCEINLINE_FUNCTION bool operator()(int node) const { return order[node] >= least; }
};

KOKKOS_FORCEINLINE_FUNCTION void prefetchComingRow(const Panel& x, int k, const BlockView& m) {
  constexpr int kRowsAhead = 3;
  if (k + kRowsAhead >= x.nodeCount) return;
  const int row = x.nodes[k + kRowsAhead];
  prefetch(m.columns.data() + m.blockStarts(row), m.columns.data() + m.blockStarts(row + 1));
  prefetch(m.panel(row), m.panel(row + 1));
}

/// z += x m(row, :) on Packs packs of lanes, for a node so low that x stays in registers.
template <int Height, int Packs, class Wanted>
KOKKOS_FORCEINLINE_FUNCTION void addLowRow(Dense x, const BlockView& m, int row, Dense z,
                                           const int* slotOf, Wanted wanted) {
  Pack left[Height][Packs];
  for (int i = 0; i < Height; ++i) {
    for (int p = 0; p < Packs; ++p) left[i][p] = load(x[i] + p * kLanes);
  }
  const double* value = m.panel(row);
  const auto addColumn = [&](double* target) {
    for (int p = 0; p < Packs; ++p) {
      Pack sum = load(target + p * kLanes);
      for (int i = 0; i < Height; ++i) sum += value[i] * left[i][p];
      store(target + p * kLanes, sum);
    }
  };
  const int* node = m.columns.data() + m.blockStarts(row);
  const int* last = m.columns.data() + m.blockStarts(row + 1);
  if (m.unitColumns) {
    for (; node != last; ++node, value += Height) {
      if (wanted(*node)) addColumn(z[slotOf[*node]]);
    }
    return;
  }
  for (const int* starts = m.columnStarts.data(); node != last; ++node) {
    const double* end = value + Offset{Height} * (starts[*node + 1] - starts[*node]);
    if (wanted(*node)) {
      for (double* target = z[slotOf[*node]]; value != end; value += Height, target += z.stride)
        addColumn(target);
    }
    value = end;
  }
}

/// z += x m where every block is a single number, and so is each column of the panels.
template <class Wanted>
KOKKOS_INLINE_FUNCTION void addScalarProduct(const Panel& x, const BlockView& m, const Panel& z,
                                             Wanted wanted) {
  const int* starts = m.blockStarts.data();
  const int* nodes = m.columns.data();
  const double* values = m.values.data();
  const int* slotOf = z.slotOf;
  double* sums = z.columns.data;
  for (int k = 0; k < x.nodeCount; ++k) {
    prefetchComingRow(x, k, m);
    const double factor = x.columns.data[k];
    for (int b = starts[x.nodes[k]], last = starts[x.nodes[k] + 1]; b < last; ++b) {
      if (wanted(nodes[b])) sums[slotOf[nodes[b]]] += factor * values[b];
    }
  }
}

template <int Packs, class Wanted>
KOKKOS_INLINE_FUNCTION void addProductOnLanes(const Panel& x, const BlockView& m, const Panel& z,
                                              int firstLane, Wanted wanted) {
  Dense left = x.columns.from(0, firstLane);
  const Dense target = z.columns.from(0, firstLane);
  for (int k = 0; k < x.nodeCount; ++k) {
    prefetchComingRow(x, k, m);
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
  if (x.columns.stride == 1 && m.unitRows && m.unitColumns) {
    teamFor(team, 1, [&](int) { addScalarProduct(x, m, z, wanted); });
    return;
  }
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
    const Panel x = panelOf(r.blockStarts, r.columns, row,
                            {work.reals, strideFor(r.height(row), a.unitColumns)}, nullptr);
    const Panel z = panelOf(result.blockStarts, result.columns, row,
                            loadPanel(team, r, row, x.columns), work.integers);
    const int width = openPanel(team, z, a);
    addProduct(team, x, a, z, EveryBlock{});
    teamFor(team, r.height(row), [&](int i) {  // z = x A - x / damping
      const double* from = x.columns.data + i;
      r.forEachColumn(row, [&](int node, int j) {
        z.columns[z.slotOf[node] + j - r.columnStarts(node)][i] -= *from * (1 / damping);
        from += x.columns.stride;
      });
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
    const Panel x =
        panelOf(r.blockStarts, r.columns, row,
                {work.reals, strideFor(height, a.unitColumns && p.unitColumns)}, nullptr);
    const Panel y =
        panelOf(ra.starts, ra.entries, row, loadPanel(team, r, row, x.columns), work.integers);
    const int middleWidth = openPanel(team, y, a);
    addProduct(team, x, a, y, EveryBlock{});

    const Panel z = panelOf(result.blockStarts, result.columns, row, y.columns.from(middleWidth, 0),
                            work.integers);
    const int width = openPanel(team, z, p);
    if (order.size() == 0) {
      addProduct(team, y, p, z, EveryBlock{});
    } else {
      addProduct(team, y, p, z, NotBefore{order.data(), order(row)});
      teamFor(team, height, [&](int j) {
        for (int i = 0; i < height; ++i) z.columns[z.slotOf[row] + j][i] *= 0.5;
      });
    }
    storePanel(team, z.columns, width, 1, result, row);
  }
};

}  // namespace

BlockMatrix smoothRows(const BlockMatrix& r, const BlockMatrix& a, double damping) {
  BlockMatrix result =
      makeBlockMatrix(r.rowStarts, a.columnStarts, multiply(r.blocks, a.blocks, a.columnNodes()));
  Offset reals = 0;
  for (int row = 0; row < r.rowNodes(); ++row) {
    reals = std::max(reals, Offset{2} * widthOf(result.blocks[row], a) * padded(r.height(row)));
  }
  forEachTask("smooth rows", r.rowNodes(), {reals, a.columnNodes()},
              SmoothPanel{BlockView(r), BlockView(a), BlockView(result), damping});
  return result;
}

BlockMatrix tripleProduct(const BlockMatrix& r, const BlockMatrix& a, const BlockMatrix& p,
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

}  // namespace MueLuAMGe
