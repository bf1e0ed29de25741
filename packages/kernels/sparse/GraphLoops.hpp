#pragma once

// Building and scanning graphs on the host's threads. The results are those of a plain loop.

#include "kernels/Host.hpp"
#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

inline std::int64_t workOf(const Graph& graph) {
  return static_cast<std::int64_t>(graph.entries.size()) + graph.size();
}

/// fill(rows, part) appends those rows to an empty graph.
Graph graphByRows(const char* label, int rows, std::int64_t work,
                  const std::function<void(Interval, Graph&)>& fill);

/// The rows of all parts, one below the other.
Graph joinedRows(std::vector<Graph> parts);

/// For loops that write to the columns of a graph: each thread has columns of its own.
class ColumnShares {
 public:
  ColumnShares(const Graph& graph, int columns);

  /// On each thread, calls visit(row, its columns) in ascending order, for at least those rows that
  /// list one of its columns.
  template <class Visit>
  void forEachRow(const char* label, const Visit& visit) const {
    shares_.run(label, [&](int share) {
      const Interval columns = columnsOf(share);
      const std::uint64_t mask = maskOf(share);
      for (int group = 0; group < static_cast<int>(bandsOfGroup_.size()); ++group) {
        if ((bandsOfGroup_[group] & mask) == 0) continue;
        for (auto [row, last] = rowsOf(group); row < last; ++row) visit(row, columns);
      }
    });
  }

  /// Likewise visit(row, column), for the entries within 0..columns-1.
  template <class Visit>
  void forEachEntry(const char* label, const Visit& visit) const {
    forEachRow(label, [&](int row, Interval columns) {
      for (const int column : graph_[row]) {
        if (columns.holds(column)) visit(row, column);
      }
    });
  }

 private:
  // The columns are cut into 64 bands, and each group of rows knows which it touches.
  static constexpr int kBands = 64;

  Interval rowsOf(int group) const {
    return {group * rowsPerGroup_,
            group * rowsPerGroup_ + std::min(rowsPerGroup_, graph_.size() - group * rowsPerGroup_)};
  }
  int bandOf(int column) const { return static_cast<int>(column * bandsPerColumn_ >> 32U); }
  Interval columnsOf(int share) const;
  std::uint64_t maskOf(int share) const;

  const Graph& graph_;
  int columns_;
  Shares shares_;  ///< of the bands
  int rowsPerGroup_;
  std::uint64_t bandsPerColumn_;  ///< times 2³²
  std::vector<std::uint64_t> bandsOfGroup_;
};

}  // namespace MueLuAMGe
