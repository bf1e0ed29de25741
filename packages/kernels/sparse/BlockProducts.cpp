#include "kernels/sparse/BlockProducts.hpp"

#include "kernels/dense/Dense.hpp"
#include "kernels/sparse/GraphLoops.hpp"

namespace MueLuAMGe {
namespace {

// Where the nodes of a panel have their first columns. A table of all nodes is fastest, but many
// teams cannot each afford one; they get hash tables for the nodes of one panel.
struct AllSlots {
  int* slots;

  KOKKOS_FUNCTION static AllSlots in(int* integers, int /*size*/) { return {integers}; }
  KOKKOS_FORCEINLINE_FUNCTION void clear() const {}
  KOKKOS_FORCEINLINE_FUNCTION void set(int node, int slot) const { slots[node] = slot; }
  KOKKOS_FORCEINLINE_FUNCTION int operator[](int node) const { return slots[node]; }
};

struct HashedSlots {
  int* pairs;  ///< of node and slot
  unsigned mask;

  /// The size is a power of two, and at least four times the number of nodes.
  KOKKOS_FUNCTION static HashedSlots in(int* integers, int size) { return {integers, size - 2U}; }
  KOKKOS_FORCEINLINE_FUNCTION void clear() const {
    for (unsigned k = 0; k <= mask; k += 2) pairs[k] = -1;
  }
  KOKKOS_FORCEINLINE_FUNCTION int* find(int node, int key) const {
    unsigned k = (node * 0x9E3779B1U >> 7U) & mask;
    while (pairs[k] != key) k = (k + 2) & mask;
    return pairs + k;
  }
  KOKKOS_FORCEINLINE_FUNCTION void set(int node, int slot) const {
    int* pair = find(node, -1);
    pair[0] = node;
    pair[1] = slot;
  }
  KOKKOS_FORCEINLINE_FUNCTION int operator[](int node) const { return find(node, node)[1]; }
};

/// Calls run(slots, their size in integers) with the kind that leaves no thread without a team.
template <class Run>
void withSlots(int columnNodes, int mostInPanel, const Run& run) {
  const Offset teams = Execution().concurrency() / threadsPerTeam();
  if (forcedShares() == 0 && teams * columnNodes <= kMostWorkspace / 4) {
    run(AllSlots{}, columnNodes);
    return;
  }
  Offset size = 2;
  while (size < Offset{4} * mostInPanel) size *= 2;
  run(HashedSlots{}, checkedIndex(size));
}

/// One panel in work space. Each of its columns is a padded row here, so that vector lanes run
/// along the panel's height.
struct Panel {
  Dense columns;
  const int* nodes;
  int nodeCount;
};

KOKKOS_FORCEINLINE_FUNCTION Panel panelOf(const Array<const int>& starts,
                                          const Array<const int>& nodes, int row, Dense columns) {
  return {columns, nodes.data() + starts(row), starts(row + 1) - starts(row)};
}

/// A panel of one row needs no lanes if the fine nodes are single unknowns.
KOKKOS_FORCEINLINE_FUNCTION int strideFor(int height, const BlockView& a) {
  return height == 1 && a.unitColumns ? 1 : padded(height);
}

/// Gives each node its slot and clears the panel. Returns its width.
template <class Slots>
KOKKOS_INLINE_FUNCTION int openPanel(const Team& team, const Panel& panel, const BlockView& matrix,
                                     Slots slotOf) {
  const bool leads = team.team_rank() == 0;
  if (leads) slotOf.clear();
  int width = 0;
  for (int k = 0; k < panel.nodeCount; ++k) {
    const int node = panel.nodes[k];
    if (leads) slotOf.set(node, width);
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
      prefetchBeyond(from[j] + i);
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
template <int Height, int Packs, class Slots, class Wanted>
KOKKOS_FORCEINLINE_FUNCTION void addLowRow(Dense x, const BlockView& m, int row, Dense z,
                                           Slots slotOf, Wanted wanted) {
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

/// z += x m where the panels and the nodes of m have one row.
template <class Slots, class Wanted>
KOKKOS_INLINE_FUNCTION void addScalarProduct(const Panel& x, const BlockView& m, const Panel& z,
                                             Slots slotOf, Wanted wanted) {
  const int* starts = m.blockStarts.data();
  const int* nodes = m.columns.data();
  const double* values = m.values.data();
  double* sums = z.columns.data;
  for (int k = 0; k < x.nodeCount; ++k) {
    prefetchComingRow(x, k, m);
    const double factor = x.columns.data[k];
    int b = starts[x.nodes[k]];
    const int last = starts[x.nodes[k] + 1];
    for (; m.unitColumns && b < last; ++b) {
      if (wanted(nodes[b])) sums[slotOf[nodes[b]]] += factor * values[b];
    }
    for (const double* value = m.panel(x.nodes[k]); b < last; value += m.width(nodes[b++])) {
      if (!wanted(nodes[b])) continue;
      double* to = sums + slotOf[nodes[b]];
      to[0] += factor * value[0];
      for (int j = 1; j < m.width(nodes[b]); ++j) to[j] += factor * value[j];
    }
  }
}

template <int Packs, class Slots, class Wanted>
KOKKOS_INLINE_FUNCTION void addProductOnLanes(const Panel& x, const BlockView& m, const Panel& z,
                                              int firstLane, Slots slotOf, Wanted wanted) {
  Dense left = x.columns.from(0, firstLane);
  const Dense target = z.columns.from(0, firstLane);
  for (int k = 0; k < x.nodeCount; ++k) {
    prefetchComingRow(x, k, m);
    const int row = x.nodes[k];
    const int height = m.height(row);
    if (height == 1) {
      addLowRow<1, Packs>(left, m, row, target, slotOf, wanted);
    } else if (height == 2) {
      addLowRow<2, Packs>(left, m, row, target, slotOf, wanted);
    } else if (height == 3) {
      addLowRow<3, Packs>(left, m, row, target, slotOf, wanted);
    } else {
      ConstDense block{m.panel(row), height};
      for (int b = m.blockStarts(row); b < m.blockStarts(row + 1); ++b) {
        const int node = m.columns(b);
        if (wanted(node)) {
          multiplyPacks<Update::add, Packs>(asIs(block), readOnly(left),
                                            target.from(slotOf[node], 0),
                                            {m.width(node), Packs * kLanes, height});
        }
        block = block.from(m.width(node), 0);
      }
    }
    left = left.from(height, 0);
  }
}

/// z += x m. Each thread keeps to its own lanes, so none waits for another.
template <class Slots, class Wanted>
KOKKOS_INLINE_FUNCTION void addProduct(const Team& team, const Panel& x, const BlockView& m,
                                       const Panel& z, Slots slotOf, Wanted wanted) {
  if (x.columns.stride == 1 && m.unitRows) {
    teamFor(team, 1, [&](int) { addScalarProduct(x, m, z, slotOf, wanted); });
    return;
  }
  forColumnTiles(team, 0, x.columns.stride, [&](int firstLane, int count) {
    if (count == 3 * kLanes) addProductOnLanes<3>(x, m, z, firstLane, slotOf, wanted);
    if (count == 2 * kLanes) addProductOnLanes<2>(x, m, z, firstLane, slotOf, wanted);
    if (count == kLanes) addProductOnLanes<1>(x, m, z, firstLane, slotOf, wanted);
  });
}

template <class Slots>
struct SmoothPanel {
  BlockView r;
  BlockView a;
  BlockView result;
  double damping;
  int integers;

  KOKKOS_FUNCTION void operator()(const Team& team, int row, Workspace work) const {
    const Slots slotOf = Slots::in(work.integers, integers);
    const Panel x =
        panelOf(r.blockStarts, r.columns, row, {work.reals, strideFor(r.height(row), a)});
    const Panel z =
        panelOf(result.blockStarts, result.columns, row, loadPanel(team, r, row, x.columns));
    const int width = openPanel(team, z, a, slotOf);
    addProduct(team, x, a, z, slotOf, EveryBlock{});
    teamFor(team, r.height(row), [&](int i) {  // z = x A - x / damping
      const double* from = x.columns.data + i;
      r.forEachColumn(row, [&](int node, int j) {
        z.columns[slotOf[node] + j - r.columnStarts(node)][i] -= *from * (1 / damping);
        from += x.columns.stride;
      });
    });
    storePanel(team, z.columns, width, -damping, result, row);
  }
};

template <class Slots>
struct GalerkinPanel {
  BlockView r;
  BlockView a;
  BlockView p;
  GraphView ra;
  Array<const int> order;
  BlockView result;
  int integers;

  KOKKOS_FUNCTION void operator()(const Team& team, int row, Workspace work) const {
    const Slots slotOf = Slots::in(work.integers, integers);
    const int height = r.height(row);
    if (result.blockStarts(row) == result.blockStarts(row + 1)) return;
    const Panel x = panelOf(r.blockStarts, r.columns, row, {work.reals, strideFor(height, a)});
    const Panel y = panelOf(ra.starts, ra.entries, row, loadPanel(team, r, row, x.columns));
    const int middleWidth = openPanel(team, y, a, slotOf);
    addProduct(team, x, a, y, slotOf, EveryBlock{});

    const Panel z =
        panelOf(result.blockStarts, result.columns, row, y.columns.from(middleWidth, 0));
    const int width = openPanel(team, z, p, slotOf);
    if (order.size() == 0) {
      addProduct(team, y, p, z, slotOf, EveryBlock{});
    } else {
      addProduct(team, y, p, z, slotOf, NotBefore{order.data(), order(row)});
      teamFor(team, height, [&](int j) {
        for (int i = 0; i < height; ++i) z.columns[slotOf[row] + j][i] *= 0.5;
      });
    }
    storePanel(team, z.columns, width, 1, result, row);
  }
};

}  // namespace

BlockMatrix smoothRows(const BlockMatrix& r, const BlockMatrix& a, double damping) {
  BlockMatrix result =
      makeBlockMatrix(r.rowStarts, a.columnStarts, multiply(r.blocks, a.blocks, a.columnNodes()));
  const Offset reals = hostMax("widest panel", r.rowNodes(), workOf(result.blocks), [&](int row) {
    return Offset{2} * widthOf(result.blocks[row], a) * padded(r.height(row));
  });
  withSlots(a.columnNodes(), longestRange(result.blocks.starts), [&](auto slots, int integers) {
    forEachTask("smooth rows", r.rowNodes(), {reals, integers},
                SmoothPanel<decltype(slots)>{BlockView(r), BlockView(a), BlockView(result), damping,
                                             integers});
  });
  return result;
}

BlockMatrix tripleProduct(const BlockMatrix& r, const BlockMatrix& a, const BlockMatrix& p,
                          const std::vector<int>& order) {
  const Graph ra = multiply(r.blocks, a.blocks, a.columnNodes());
  BlockMatrix result =
      makeBlockMatrix(r.rowStarts, p.columnStarts, multiply(ra, p.blocks, p.columnNodes(), order));
  const Offset reals = hostMax("widest panel", r.rowNodes(), workOf(ra), [&](int row) {
    const Offset width = 2 * widthOf(ra[row], a) + widthOf(result.blocks[row], p);
    return width * padded(r.height(row));
  });
  const int mostNodes = std::max(longestRange(ra.starts), longestRange(result.blocks.starts));
  withSlots(std::max(a.columnNodes(), p.columnNodes()), mostNodes, [&](auto slots, int integers) {
    forEachTask(
        "Galerkin product", r.rowNodes(), {reals, integers},
        GalerkinPanel<decltype(slots)>{BlockView(r), BlockView(a), BlockView(p), GraphView(ra),
                                       borrow(order), BlockView(result), integers});
  });
  return result;
}

}  // namespace MueLuAMGe
