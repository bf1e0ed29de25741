#include "kernels/sparse/GraphLoops.hpp"

namespace MueLuAMGe {

Graph graphByRows(const char* label, int rows, std::int64_t work,
                  const std::function<void(Interval, Graph&)>& fill) {
  const Shares shares(rows, work);
  std::vector<Graph> parts(shares.size());
  shares.run(label, [&](int share) {
    Graph part;  // on this thread's stack, so that appending shares no cache line
    part.starts.reserve(shares[share].size() + 1);
    fill(shares[share], part);
    parts[share] = std::move(part);
  });
  return joinedRows(std::move(parts));
}

Graph joinedRows(std::vector<Graph> parts) {
  if (parts.size() == 1) return std::move(parts[0]);
  std::vector<int> firstRows{0};
  std::vector<int> firstEntries{0};
  for (const Graph& part : parts) {
    appendRange(firstRows, part.size());
    appendRange(firstEntries, part.starts.back());
  }
  Graph whole{largeVector<int>(firstRows.back() + 1), largeVector<int>(firstEntries.back())};
  hostFor("join rows", static_cast<int>(parts.size()), workOf(whole), [&](int share) {
    const Graph part = std::move(parts[share]);
    std::copy(part.entries.begin(), part.entries.end(),
              whole.entries.begin() + firstEntries[share]);
    for (int row = 1; row <= part.size(); ++row)
      whole.starts[firstRows[share] + row] = firstEntries[share] + part.starts[row];
  });
  return whole;
}

ColumnShares::ColumnShares(const Graph& graph, int columns)
    : graph_(graph),
      columns_(columns),
      shares_(kBands, workOf(graph)),
      rowsPerGroup_(shares_.size() == 1 ? std::max(1, graph.size()) : 1 + graph.size() / 4096),
      bandsPerColumn_((std::uint64_t{kBands} << 32U) / std::max(1, columns)),
      bandsOfGroup_(graph.size() == 0 ? 0 : (graph.size() - 1) / rowsPerGroup_ + 1, 1) {
  if (shares_.size() == 1) return;
  hostFor("find bands", static_cast<int>(bandsOfGroup_.size()), workOf(graph), [&](int group) {
    const Interval rows = rowsOf(group);
    std::uint64_t bands = 0;
    for (int k = graph.starts[rows.first]; k < graph.starts[rows.last]; ++k) {
      const int column = graph.entries[k];
      if (Interval{0, columns}.holds(column)) bands |= std::uint64_t{1} << bandOf(column);
    }
    bandsOfGroup_[group] = bands;
  });
}

Interval ColumnShares::columnsOf(int share) const {
  const auto firstColumnOf = [&](std::uint64_t band) {
    return static_cast<int>(
        std::min<std::uint64_t>(columns_, ((band << 32U) + bandsPerColumn_ - 1) / bandsPerColumn_));
  };
  return {firstColumnOf(shares_[share].first), firstColumnOf(shares_[share].last)};
}

std::uint64_t ColumnShares::maskOf(int share) const {
  return ~std::uint64_t{0} >> (kBands - shares_[share].size()) << shares_[share].first;
}

}  // namespace MueLuAMGe
