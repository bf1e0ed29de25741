#include "elements/level/recovery/RowSample.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "elements/level/MatrixChecks.hpp"
#include "elements/tuning/Tuning.hpp"
#include "kernels/Device.hpp"

namespace MueLuAMGe {

RowSample::RowSample(const SparseRows& matrix, const std::vector<bool>& fixed)
    : matrix_(matrix), fixed_(fixed) {
  constexpr std::size_t kLongestRow = 2000;
  const RowMap& rows = matrix.rows;
  // By id, so that the sample is the same on any number of ranks.
  const double share = Tuning::Recovery::kSampledRows / rows.comm.sum(rows.size());
  double first = std::numeric_limits<double>::infinity();
  for (int row = 0; row < rows.size(); ++row) {
    first = std::min(first, static_cast<double>(rows.ids[row]));
    if (std::abs(noise(rows.ids[row])) <= share && !fixed[row] &&
        matrix.starts[row + 1] - matrix.starts[row] <= kLongestRow)
      rows_.push_back(row);
  }
  for (const int row : rows_) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
      columnIds_.push_back(matrix.columnIds[matrix.columns[k]]);
  }
  firstId_ = static_cast<GlobalIndex>(rows.comm.min(first));
}

int RowSample::blocksAround(GlobalIndex id, int size, int shift) const {
  const GlobalIndex offset = shift - firstId_;
  const GlobalIndex top = id - (id + offset) % size;
  std::vector<GlobalIndex> blocks;
  for (GlobalIndex other = std::max(top, firstId_); other < top + size; ++other) {
    const int row = matrix_.rows.rowOf(other);
    if (row < 0) continue;
    for (std::size_t k = matrix_.starts[row]; k < matrix_.starts[row + 1]; ++k) {
      const GlobalIndex block = (matrix_.columnIds[matrix_.columns[k]] + offset) / size;
      if (blocks.empty() || blocks.back() != block) blocks.push_back(block);
    }
  }
  std::sort(blocks.begin(), blocks.end());
  return static_cast<int>(std::unique(blocks.begin(), blocks.end()) - blocks.begin());
}

bool RowSample::hasBlocksOf(int size) const {
  const auto blocksWith = [&](int shift) {
    double count = 0;
    for (const int row : rows_) count += blocksAround(matrix_.rows.ids[row], size, shift);
    return matrix_.rows.comm.sum(count);
  };
  const double aligned = blocksWith(0);
  for (int shift = 1; shift < size; ++shift) {
    if (aligned >= Tuning::Recovery::kFewerBlocks * blocksWith(shift)) return false;
  }
  return true;
}

bool RowSample::hasTwinRows() const {
  const auto columnsOf = [&](int row) { return matrix_.columns + matrix_.starts[row]; };
  double twins = 0;
  for (const int row : rows_) {
    twins += std::any_of(columnsOf(row), columnsOf(row + 1), [&](int column) {
      const int other = matrix_.rows.rowOf(matrix_.columnIds[column]);
      return other >= 0 && other != row &&
             std::equal(columnsOf(row), columnsOf(row + 1), columnsOf(other), columnsOf(other + 1));
    });
  }
  const std::vector<double> sums =
      matrix_.rows.comm.sum({twins, static_cast<double>(rows_.size())});
  return 2 * sums[0] > sums[1];
}

bool RowSample::mixesUnits() const {
  using namespace Tuning::Recovery;
  const std::vector<double> diagonal = summarizeRows(matrix_).diagonal;
  double jumps = 0;
  for (const int row : rows_) {
    const double ratio = row > 0 ? diagonal[row] / diagonal[row - 1] : 1;
    jumps += ratio > kJump || ratio < 1 / kJump ? 1 : 0;
  }
  const std::vector<double> sums =
      matrix_.rows.comm.sum({jumps, static_cast<double>(rows_.size())});
  return sums[0] > kOften * sums[1];
}

bool RowSample::isEven(const std::vector<double>& diagonal) const {
  using namespace Tuning::Plain;
  double uneven = 0;
  for (const int row : rows_) {
    bool isUneven = false;
    for (std::size_t k = matrix_.starts[row]; k < matrix_.starts[row + 1]; ++k) {
      const int other = matrix_.rows.rowOf(matrix_.columnIds[matrix_.columns[k]]);
      if (other < 0 || fixed_[other]) continue;
      isUneven |= diagonal[other] > kJump * diagonal[row] ||
                  -matrix_.values[k] > kStiff * std::sqrt(diagonal[row] * diagonal[other]);
    }
    uneven += isUneven ? 1 : 0;
  }
  return matrix_.rows.comm.sum(uneven - kShareOfUneven * static_cast<double>(rows_.size())) <= 0;
}

double RowSample::defectOf(const std::vector<double>& vector, Sums counted) const {
  constexpr int kBins = 54;  // bin k holds the defects up to 2⁻ᵏ
  const std::vector<double> given =
      matrix_.rows.valuesAt(columnIds_, [&](int row) { return vector[row]; });
  std::vector<double> bins(kBins, 0.0);
  auto entry = given.begin();
  for (const int row : rows_) {
    double sum = 0;
    double magnitude = 0;
    for (std::size_t k = matrix_.starts[row]; k < matrix_.starts[row + 1]; ++k, ++entry) {
      sum += matrix_.values[k] * *entry;
      magnitude += std::abs(matrix_.values[k] * *entry);
    }
    if (vector[row] == 0) continue;
    if (counted == Sums::negative && sum * vector[row] > 0) sum = 0;
    const double bin = -std::log2(std::abs(sum) / magnitude);
    bins[bin > 0 ? static_cast<int>(std::min(bin, kBins - 1.0)) : 0] += 1;
  }
  bins = matrix_.rows.comm.sum(bins);
  double missing =
      (counted == Sums::all ? Tuning::Recovery::kTypical : Tuning::Recovery::kNearlyAll) *
      std::accumulate(bins.begin(), bins.end(), 0.0);
  int bin = kBins - 1;
  while (bin > 0 && (missing -= bins[bin]) > 0) --bin;
  return std::ldexp(1.0, -bin);
}

}  // namespace MueLuAMGe
