#include "solve/RowScales.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "MueLuAMGe/Error.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "elements/level/RowRoots.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

// Entries of W A W. The first parts a penalty or a contrast of about 1000 from its neighbours. It
// also cuts thin shells into bits, each of which hides errors under the forces of the others; the
// second keeps those whole.
constexpr double kStrongCoupling = 1e-2;
constexpr double kWeakCoupling = 1e-5;

}  // namespace

RowScales::RowScales(const CrsMatrix& matrix) : matrix_(matrix) {
  const Map& rows = *matrix.getRowMap();
  if (!matrix.isFillComplete() || !rows.isSameAs(*matrix.getDomainMap()) ||
      !rows.isSameAs(*matrix.getRangeMap()))
    throw InputError("the matrix must be fill-complete, with one map for rows, domain and range");
  rows_ = deviceRowsOf(matrix);
  weigh();
  const Parts& strong = partitions_.emplace_back(matrix, weights_, kStrongCoupling);
  const std::vector<double> fixed = entriesOf(inverseOfFixed_);
  const std::vector<double> free = strong.sums([&](int row) { return fixed[row] == 0; });
  if (strong.total([&](int part) { return free[part] > 0; }) > 1)
    partitions_.emplace_back(matrix, weights_, kWeakCoupling);
}

void RowScales::weigh() {
  constexpr double kWidestSpread = 1e6;
  const Teuchos::RCP<const Map> map = matrix_.getRowMap();
  const Communicator comm = communicatorOf(*map);
  weights_ = diagonalOf(matrix_);
  const std::vector<double> diagonal = entriesOf(weights_);
  inverseRoots(writeColumn(weights_, 0).values);
  std::vector<double> weights = entriesOf(weights_);
  const auto scaledRowSums = [&] {
    return entriesOf(timesWeights(weights_, sizesOfProduct(weights_)));
  };
  std::vector<double> sums = scaledRowSums();
  const auto mayBeWeak = [](double sum) { return sum == 0 || sum > kFarAboveDiagonals; };
  if (comm.any(std::any_of(sums.begin(), sums.end(), mayBeWeak))) {
    weights = rootsOfRows(rowsOf(matrix_), diagonal);
    for (double& weight : weights) weight = std::isnormal(weight) ? 1 / weight : 1;
    weights_ = columnOf(map, weights);
    sums = scaledRowSums();
  }

  std::vector<double> inverse(diagonal.size());
  double least = HUGE_VAL;
  double most = 0;
  for (std::size_t row = 0; row < diagonal.size(); ++row) {
    const double own = std::abs(diagonal[row]) * weights[row] * weights[row];
    if (sums[row] < (1 + kStrongCoupling) * own) {
      inverse[row] = 1 / diagonal[row];
    } else {
      least = std::min(least, weights[row]);
      most = std::max(most, weights[row]);
    }
    isConstraint_.push_back(own * kFarAboveDiagonals < 1 && sums[row] > 0);
  }
  inverseOfFixed_ = columnOf(map, inverse);
  mixesUnits_ = comm.max(most) > kWidestSpread * comm.min(least);
}

OneColumn RowScales::freeLoad(const OneColumn& b, const OneColumn& fixedValues) const {
  constexpr double kRounding = 4 * std::numeric_limits<double>::epsilon();
  const std::vector<double> given = entriesOf(b);
  std::vector<double> load = entriesOf(residualOf(matrix_, b, fixedValues));
  for (std::size_t row = 0; row < load.size(); ++row) {
    if (std::abs(load[row]) <= kRounding * std::abs(given[row])) load[row] = 0;
  }
  return columnOf(b.getMap(), load);
}

OneColumn RowScales::sizesOfProduct(const OneColumn& x, const Parts* between) const {
  MultiVector room;
  const auto in = readColumn(onColumnMap(matrix_, x, room), 0);
  OneColumn sizes(matrix_.getRowMap(), false);
  if (between == nullptr) {
    multiplySizes(rows_, in.values, writeColumn(sizes, 0).values);
  } else {
    MultiVector labelRoom;
    multiplySizes(rows_, in.values, writeColumn(sizes, 0).values,
                  readColumn(between->labels(), 0).values,
                  readColumn(onColumnMap(matrix_, between->labels(), labelRoom), 0).values);
  }
  return sizes;
}

OneColumn RowScales::scaledNoise(std::uint64_t seed) const {
  const std::vector<double> fixed = entriesOf(inverseOfFixed_);
  std::vector<double> x = entriesOf(timesWeights(weights_, noiseOn(matrix_.getRowMap(), seed)));
  for (std::size_t row = 0; row < x.size(); ++row) {
    if (fixed[row] != 0) x[row] = 0;
  }
  return columnOf(matrix_.getRowMap(), x);
}

bool RowScales::isSymmetric() const {
  const SparseRows rows = rowsOf(matrix_);
  return hasSymmetricValues(rows, summarizeRows(rows));
}

}  // namespace MueLuAMGe
