#include "kernels/sparse/BlockMatrix.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/sparse/GraphLoops.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {
namespace {

/// A block of a term, listed under the row of the sum that it goes to.
struct Contribution {
  int column;
  int source;  ///< counts through the blocks of all terms
};

/// Calls visit(row, column, source) in the sum's numbering for each block that it takes. One thread
/// has all those of a row.
template <class Visit>
void forEachContribution(const std::vector<BlockTerm>& terms, int rowNodes, const Visit& visit) {
  int first = 0;
  for (const BlockTerm& term : terms) {
    const Graph& blocks = term.matrix->blocks;
    const auto visitRow = [&](int i, Interval rows) {
      for (int k = blocks.starts[i]; k < blocks.starts[i + 1]; ++k) {
        const int own = term.transposed ? blocks.entries[k] : i;
        const int row = term.rows.empty() ? own : term.rows[own];
        if (rows.holds(row)) visit(row, term.transposed ? i : blocks.entries[k], first + k);
      }
    };
    if (term.transposed && term.rows.empty()) {
      ColumnShares(blocks, rowNodes).forEachRow("list terms", visitRow);
    } else {
      hostFor("list terms", blocks.size(), term.rows.empty() ? workOf(blocks) : 0, [&](int i) {
        visitRow(i, {0, rowNodes});
      });
    }
    first += blocks.starts.back();
  }
}

template <bool Add>
struct PlaceBlocks {
  BlockView term;
  bool transposed;
  Array<const Offset> targets;
  Array<double> sum;

  KOKKOS_FUNCTION void operator()(int node) const {
    const int height = term.height(node);
    const double* from = term.panel(node);
    for (int block = term.blockStarts(node); block < term.blockStarts(node + 1); ++block) {
      const int width = term.width(term.columns(block));
      if (targets(block) >= 0) place(from, sum.data() + targets(block), height, width);
      from += Offset{height} * width;
    }
  }

  KOKKOS_FUNCTION void place(const double* from, double* to, int height, int width) const {
    const auto put = [](double& target, double value) { target = Add ? target + value : value; };
    if (height * width == 1) {
      put(*to, *from);
      return;
    }
    if (!transposed || height == 1 || width == 1) {
      for (int i = 0; i < height * width; ++i) put(to[i], from[i]);
      return;
    }
    for (int i = 0; i < height; ++i) {
      for (int j = 0; j < width; ++j) put(to[i * width + j], from[j * height + i]);
    }
  }
};

/// Values move with the pattern here, and need no list of their places.
BlockMatrix transposeNumbers(const BlockMatrix& matrix) {
  const Graph& blocks = matrix.blocks;
  const ColumnShares shares(blocks, matrix.columnNodes());
  std::vector<int> next(matrix.columnNodes(), 0);
  shares.forEachEntry("count columns", [&](int /*row*/, int column) { ++next[column]; });
  next = startsOf(next);
  BlockMatrix result =
      makeBlockMatrix(matrix.columnStarts, matrix.rowStarts, {next, largeVector<int>(next.back())});
  shares.forEachRow("transpose", [&](int row, Interval own) {
    for (int k = blocks.starts[row], end = blocks.starts[row + 1]; k < end; ++k) {
      if (!own.holds(blocks.entries[k])) continue;
      const int place = next[blocks.entries[k]]++;
      result.blocks.entries[place] = row;
      result.values[place] = matrix.values[k];
    }
  });
  return result;
}

}  // namespace

int widthOf(Indices nodes, const BlockMatrix& matrix) {
  if (matrix.hasUnitColumns()) return nodes.size();
  int width = 0;
  for (const int node : nodes) width += matrix.width(node);
  return width;
}

BlockMatrix makeBlockMatrix(std::vector<int> rowStarts, std::vector<int> columnStarts,
                            Graph blocks) {
  BlockMatrix matrix{std::move(rowStarts), std::move(columnStarts), std::move(blocks), {0}, {}};
  std::vector<Offset>& starts = matrix.panelStarts = largeVector<Offset>(matrix.rowNodes() + 1);
  hostFor("panel sizes", matrix.rowNodes(), workOf(matrix.blocks), [&](int i) {
    starts[i + 1] = Offset{widthOf(matrix.blocks[i], matrix)} * matrix.height(i);
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  matrix.values = uninitialized<double>("block values", matrix.nonzeros());
  return matrix;
}

BlockMatrix sumOf(const std::vector<BlockTerm>& terms, std::vector<int> rowStarts,
                  std::vector<int> columnStarts) {
  const int rowNodes = static_cast<int>(rowStarts.size()) - 1;
  std::size_t sources = 0;
  for (const BlockTerm& term : terms) sources += term.matrix->blocks.entries.size();
  std::vector<Offset> targets = largeVector<Offset>(checkedIndex(sources), -1);
  std::vector<int> counts(rowNodes, 0);
  forEachContribution(terms, rowNodes, [&](int row, int, int) { ++counts[row]; });
  const std::vector<int> starts = startsOf(counts);
  std::vector<int> next = starts;
  std::vector<Contribution> contributions = largeVector<Contribution>(starts.back());
  forEachContribution(terms, rowNodes, [&](int row, int column, int source) {
    contributions[next[row]++] = {column, source};
  });

  Graph blocks =
      graphByRows("merge terms", rowNodes, starts.back(), [&](Interval rows, Graph& part) {
        reserveLarge(part.entries, starts[rows.last] - starts[rows.first]);
        for (int row = rows.first; row < rows.last; part.closeRow(), ++row) {
          const auto first = contributions.begin() + starts[row];
          const auto last = contributions.begin() + starts[row + 1];
          const auto byColumn = [](Contribution a, Contribution b) { return a.column < b.column; };
          if (!std::is_sorted(first, last, byColumn)) std::sort(first, last, byColumn);
          for (auto it = first; it != last; ++it) {
            if (it == first || it->column != part.entries.back())
              part.entries.push_back(it->column);
          }
        }
      });
  BlockMatrix sum =
      makeBlockMatrix(std::move(rowStarts), std::move(columnStarts), std::move(blocks));
  hostFor("place terms", rowNodes, starts.back(), [&](int row) {
    Offset target = sum.panelStarts[row];
    for (int k = starts[row]; k < starts[row + 1]; ++k) {
      if (k > starts[row] && contributions[k].column != contributions[k - 1].column)
        target += Offset{sum.height(row)} * sum.width(contributions[k - 1].column);
      targets[contributions[k].source] = target;
    }
  });
  Kokkos::deep_copy(sum.values, 0.0);
  const Offset* termTargets = targets.data();
  for (const BlockTerm& term : terms) {
    const std::size_t count = term.matrix->blocks.entries.size();
    Kokkos::parallel_for("MueLuAMGe::add blocks", Range(0, term.matrix->rowNodes()),
                         PlaceBlocks<true>{BlockView(*term.matrix), term.transposed,
                                           borrow(termTargets, count), sum.values});
    termTargets += count;
  }
  Kokkos::fence();
  return sum;
}

BlockMatrix transpose(const BlockMatrix& matrix) {
  if (matrix.hasUnitRows() && matrix.hasUnitColumns() && sharesHostMemory())
    return transposeNumbers(matrix);
  BlockMatrix result = makeBlockMatrix(matrix.columnStarts, matrix.rowStarts,
                                       transpose(matrix.blocks, matrix.columnNodes()));
  std::vector<Offset> next = result.panelStarts;
  const HostArray<Offset> targets(
      Kokkos::view_alloc(Kokkos::WithoutInitializing, "MueLuAMGe::targets"),
      matrix.blocks.entries.size());
  const Graph& blocks = matrix.blocks;
  mapPages(targets.data(), targets.size() * sizeof(Offset));
  ColumnShares(blocks, matrix.columnNodes()).forEachRow("place blocks", [&](int i, Interval own) {
    for (int k = blocks.starts[i]; k < blocks.starts[i + 1]; ++k) {
      const int j = blocks.entries[k];
      if (!own.holds(j)) continue;
      targets[k] = next[j];
      next[j] += Offset{matrix.height(i)} * matrix.width(j);
    }
  });
  Kokkos::parallel_for("MueLuAMGe::transpose blocks", Range(0, matrix.rowNodes()),
                       PlaceBlocks<false>{BlockView(matrix), true,
                                          borrow(targets.data(), targets.size()), result.values});
  Kokkos::fence();
  return result;
}

BlockMatrix stacked(const std::vector<BlockMatrix>& parts, std::vector<int> columnStarts) {
  std::vector<int> rowStarts{0};
  Graph blocks;
  std::vector<Vector> values;
  for (const BlockMatrix& part : parts) {
    for (int node = 0; node < part.rowNodes(); ++node) {
      appendRange(rowStarts, part.height(node));
      blocks.appendRow(part.blocks[node]);
    }
    values.push_back(part.values);
  }
  BlockMatrix all =
      makeBlockMatrix(std::move(rowStarts), std::move(columnStarts), std::move(blocks));
  concatenate(values, all.values);
  return all;
}

BlockMatrix leadingRows(const BlockMatrix& matrix, const std::vector<int>& heights) {
  std::vector<int> sources;
  std::vector<int> rowStarts{0};
  Graph blocks;
  for (int node = 0; node < matrix.rowNodes(); ++node) {
    if (heights[node] == 0) continue;
    sources.push_back(node);
    appendRange(rowStarts, heights[node]);
    blocks.appendRow(matrix.blocks[node]);
  }
  BlockMatrix result =
      makeBlockMatrix(std::move(rowStarts), matrix.columnStarts, std::move(blocks));
  copyLeadingRows(matrix, sources, result);
  return result;
}

void copyLeadingRows(const BlockMatrix& from, const std::vector<int>& sources,
                     const BlockMatrix& to) {
  const BlockView all(from);
  const BlockView kept(to);
  const Array<const int> sourceOf = borrow(sources);
  Kokkos::parallel_for(
      "MueLuAMGe::leading rows", Range(0, to.rowNodes()), KOKKOS_LAMBDA(int node) {
        const int height = kept.height(node);
        const double* source = all.panel(sourceOf(node));
        for (double* target = kept.panel(node); target != kept.panel(node + 1); target += height) {
          for (int i = 0; i < height; ++i) target[i] = source[i];
          source += all.height(sourceOf(node));
        }
      });
  Kokkos::fence();
}

CompressedRows toCompressedRows(const BlockMatrix& matrix, const std::vector<int>& rowOf) {
  const int size = matrix.rowStarts.back();
  const std::vector<int> places = rowOf.empty() ? diagonalGraph(size).entries : rowOf;
  std::vector<std::size_t> starts(size + 1, 0);
  for (int node = 0; node < matrix.rowNodes(); ++node) {
    const Offset entries = matrix.panelStarts[node + 1] - matrix.panelStarts[node];
    for (int i = matrix.rowStarts[node]; i < matrix.rowStarts[node + 1]; ++i) {
      starts[places[i] + 1] = entries / matrix.height(node);
    }
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  CompressedRows rows{upload("row starts", starts), uninitialized<int>("columns", starts.back()),
                      uninitialized<double>("values", starts.back())};
  const BlockView view(matrix);
  const Array<const int> placeOf = borrow(places);
  Kokkos::parallel_for(
      "MueLuAMGe::spread rows", Range(0, matrix.rowNodes()), KOKKOS_LAMBDA(int node) {
        const int height = view.height(node);
        for (int i = 0; i < height; ++i) {
          const std::size_t first = rows.starts(placeOf(view.rowStarts(node) + i));
          int* column = rows.columns.data() + first;
          double* to = rows.values.data() + first;
          const double* from = view.panel(node) + i;
          view.forEachColumn(node, [&](int /*other*/, int j) {
            *column++ = j;
            *to++ = *from;
            from += height;
          });
        }
      });
  Kokkos::fence();
  return rows;
}

}  // namespace MueLuAMGe
