// Follows one branch of a nested dissection, and takes the others to be like it. Each cut is a
// level of a breadth-first search (George and Liu, 1978).

#include "direct/FillEstimate.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "direct/GatheredMatrix.hpp"
#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {
namespace {

/// Rank 0 looks at no larger pattern than this.
constexpr double kMostGatheredEntries = 5e7;

/// Rows of columns, with the row that each column stands for, or -1.
struct PatternView {
  const std::vector<std::size_t>& starts;
  const int* columns;
  const std::vector<int>& rowOfColumn;

  int size() const { return static_cast<int>(starts.size()) - 1; }
  Indices operator[](int row) const { return {columns + starts[row], columns + starts[row + 1]}; }
};

/// So many rows around the one at a `place` from 0 to 1 in the numbering.
struct PatternSample {
  std::size_t rows;
  double place;
};

/// The piece that is being cut, ever smaller.
class DissectedPiece {
 public:
  /// Rows that are nearly full would put everything into one level, so they go on the border.
  explicit DissectedPiece(const PatternView& pattern)
      : pattern_(pattern), marks_(pattern.rowOfColumn.size()) {
    const double full = 10 * std::max(std::sqrt(marks_.size()),
                                      static_cast<double>(pattern.starts.back()) / pattern.size());
    for (int column = 0; column < static_cast<int>(marks_.size()); ++column) {
      const int row = pattern.rowOfColumn[column];
      const int length = row < 0 ? 0 : pattern[row].size();
      if (length > full) ++border_;
      if (length > 1 && length <= full) piece_.push_back(column);
    }
  }

  double size() const { return static_cast<double>(piece_.size()); }
  double border() const { return border_; }

  void shrinkTo(PatternSample sample) {
    if (piece_.empty()) return;
    std::swap(piece_.back(), piece_[static_cast<std::size_t>(sample.place * (size() - 1))]);
    std::vector<int> kept = search(sample.rows).inside;
    for (const int column : piece_) marks_[column] = kOutside;
    piece_ = std::move(kept);
  }

  /// Makes the next cut start from a far end.
  void findEnd() { piece_ = search(piece_.size() + 1).inside; }

  /// Keeps about half, and returns the size of the separator.
  double cut() {
    Ball ball = search((piece_.size() + 1) / 2);
    if (ball.inside.size() == piece_.size()) ball = {{}, piece_, 0, {}};
    const auto surface = static_cast<double>(ball.surface.size());
    const double separator = ball.beyond.empty() ? surface : disjointPaths(ball.beyond);
    surfaces_ += surface;
    separators_ += separator;
    for (const int column : piece_) marks_[column] = kOutside;
    for (const int column : ball.surface) marks_[column] = kBorder;
    piece_ = std::move(ball.inside);
    border_ = separator + ball.touchedBorder * separators_ / std::max(1.0, surfaces_);
    return separator;
  }

 private:
  /// Besides these, a mark is the level at which the search has found the column.
  enum Mark { kOutside = 0, kBorder = -1, kTouchedBorder = -2, kUnseen = 1 << 30 };

  struct Ball {
    std::vector<int> inside;   ///< in the order of the search
    std::vector<int> surface;  ///< those of the last level that lead further
    std::size_t touchedBorder = 0;
    std::vector<int> beyond;  ///< the next level
  };

  /// A level is thick and wrinkled. The best separator near it has one column for each of the most
  /// disjoint paths across, which a greedy search comes close to.
  double disjointPaths(const std::vector<int>& starts) {
    constexpr int kLevelsCrossed = 3;
    const int level = marks_[starts[0]];
    const int goal = std::max(level - kLevelsCrossed, (level + 1) / 2);
    return static_cast<double>(std::count_if(
        starts.begin(), starts.end(), [&](int start) { return descend(start, goal, false); }));
  }

  /// With higher orders only a few nodes lead down, so a path may first step aside to one.
  bool descend(int column, int goal, bool mayStepAside) {
    const int level = std::exchange(marks_[column], kOutside);
    if (level == goal) return true;
    const Indices row = pattern_[pattern_.rowOfColumn[column]];
    for (const int other : row) {
      if (marks_[other] == level - 1 && descend(other, goal, true)) return true;
    }
    for (const int other : row) {
      if (mayStepAside && marks_[other] == level && descend(other, goal, false)) return true;
    }
    return false;
  }

  /// Queues the unseen neighbours. Returns whether any neighbour lies beyond this level.
  bool visit(Indices neighbours, int level, std::vector<int>& queue, std::vector<int>& touched) {
    bool leadsOn = false;
    for (const int other : neighbours) {
      int& mark = marks_[other];
      leadsOn |= mark > level;
      if (mark == kUnseen) {
        mark = level + 1;
        queue.push_back(other);
      } else if (mark == kBorder) {
        mark = kTouchedBorder;
        touched.push_back(other);
      }
    }
    return leadsOn;
  }

  /// Goes level by level from the piece's last column, until it has passed `wanted` of them.
  Ball search(std::size_t wanted) {
    for (const int column : piece_) marks_[column] = kUnseen;
    Ball ball;
    std::vector<int> queue;
    std::vector<int> touched;
    queue.reserve(piece_.size());
    auto seed = piece_.rbegin();
    std::size_t done = 0;
    for (int level = 1; done < std::min(wanted, piece_.size()); ++level) {
      if (done == queue.size()) {
        while (marks_[*seed] != kUnseen) ++seed;
        marks_[*seed] = level;
        queue.push_back(*seed);
      }
      const bool isLast = queue.size() >= wanted;
      Indices previous{nullptr, nullptr};
      bool leadsOn = false;
      for (const std::size_t end = queue.size(); done < end; ++done) {
        const Indices row = pattern_[pattern_.rowOfColumn[queue[done]]];
        if (row != previous) leadsOn = visit(row, level, queue, touched);
        previous = row;
        (isLast && leadsOn ? ball.surface : ball.inside).push_back(queue[done]);
      }
    }
    for (const int column : touched) marks_[column] = kBorder;
    ball.touchedBorder = touched.size();
    ball.beyond.assign(queue.begin() + done, queue.end());
    return ball;
  }

  const PatternView& pattern_;
  std::vector<int> marks_;
  std::vector<int> piece_;
  double border_ = 0;
  double surfaces_ = 0;  ///< summed over the cuts so far, as is the next
  double separators_ = 0;
};

/// With a `sample`, the pattern counts as unconnected copies of that.
FactorCounts dissect(const PatternView& pattern, std::optional<PatternSample> sample = {}) {
  FactorCounts counts;
  if (pattern.size() == 0) return counts;
  DissectedPiece piece(pattern);
  const double whole = piece.size();
  if (sample) piece.shrinkTo(*sample);
  piece.findEnd();
  while (piece.size() > 0) {
    const double copies = whole / piece.size();
    const double b = piece.border();
    counts.addFronts(copies, piece.cut(), b);
  }
  return counts;
}

FactorCounts dissectOwnRows(const SparseRows& matrix, std::optional<PatternSample> sample = {}) {
  return dissect({matrix.starts, matrix.columns, matrix.rows.rowsOf(matrix.columnIds)}, sample);
}

/// The unknowns of a node have one pattern, which is sent once.
FactorCounts dissectOnRankZero(const SparseRows& matrix) {
  constexpr int kAsBefore = -1;
  const Communicator& comm = matrix.rows.comm;
  const Places places(matrix, std::vector<bool>(matrix.rows.size()));
  const PatternView own{matrix.starts, matrix.columns, places.ofColumn};
  std::vector<int> lengths(own.size());
  std::vector<int> columns;
  for (int row = 0; row < own.size(); ++row) {
    lengths[row] = row > 0 && own[row] == own[row - 1] ? kAsBefore : own[row].size();
    for (int k = 0; k < lengths[row]; ++k) columns.push_back(places.ofColumn[own[row][k]]);
  }
  const Gathering entries(comm, columns.size());
  columns = entries.gather(std::move(columns));
  lengths = Gathering(comm, own.size()).gather(std::move(lengths));
  std::vector<std::size_t> starts{0};
  std::vector<int> rowOfColumn;
  rowOfColumn.reserve(lengths.size());
  for (const int length : lengths) {
    if (length != kAsBefore) starts.push_back(starts.back() + length);
    rowOfColumn.push_back(static_cast<int>(starts.size()) - 2);
  }
  return dissect({starts, columns.data(), rowOfColumn});
}

}  // namespace

FactorCounts estimateLeastFill(const SparseRows& matrix) {
  constexpr double kShare = 1.0 / 16;
  const Communicator& comm = matrix.rows.comm;
  const auto rows = 1 + static_cast<std::size_t>(kShare * comm.size() * matrix.rows.size());
  // One sample may fall on the only solid part of a thin model.
  const FactorCounts last = dissectOwnRows(matrix, PatternSample{rows, 1});
  const FactorCounts middle = dissectOwnRows(matrix, PatternSample{rows, 0.5});
  const FactorCounts& own = last.flops < middle.flops ? last : middle;
  const std::vector<double> sums =
      comm.sum({1.0 * matrix.rows.size(), static_cast<double>(matrix.starts.back()), own.entries,
                own.flops});
  return {sums[0], sums[1], sums[2], sums[3]};
}

FactorCounts estimateFill(const SparseRows& matrix) {
  const Communicator& comm = matrix.rows.comm;
  const double rows = comm.sum(matrix.rows.size());
  const double nonzeros = comm.sum(static_cast<double>(matrix.starts.back()));
  if (nonzeros > std::numeric_limits<int>::max()) {
    const double never = std::numeric_limits<double>::infinity();
    return {rows, nonzeros, never, never};
  }
  const bool gathers = comm.size() > 1 && nonzeros <= kMostGatheredEntries;
  const FactorCounts own = gathers ? dissectOnRankZero(matrix) : dissectOwnRows(matrix);
  // Parts are taken to join into a solid, whose factor has n^(4/3) entries and takes n² flops.
  const double parts = gathers ? 1 : std::max(1.0, comm.sum(matrix.rows.size() > 0 ? 1 : 0));
  return {rows, nonzeros, std::max(nonzeros / 2, comm.sum(own.entries) * std::cbrt(parts)),
          comm.sum(own.flops) * parts};
}

}  // namespace MueLuAMGe
