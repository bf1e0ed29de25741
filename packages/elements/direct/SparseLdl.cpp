// LAPACK factors the pivot block of each front as L D Lᵀ, with rook pivoting and so a bounded L. In
// the unknowns Lᵀ x that block is D itself, and each of its pivots can be eliminated or not,
// whatever becomes of the others. One that is small against its couplings to the boundary goes to
// the parent.

#include "elements/direct/SparseLdl.hpp"

#include <Teuchos_BLAS.hpp>
#include <algorithm>
#include <cmath>
#include <utility>

// Teuchos does not wrap it. The last argument is the length of Fortran's string.
extern "C" {
void dsytrf_rk_(const char* uplo, const int* n, double* a, const int* lda, double* e, int* ipiv,
                double* work, const int* lwork, int* info, std::size_t);
}

namespace MueLuAMGe {
namespace {

using Blas = Teuchos::BLAS<int, double>;

constexpr double kNullPivot = 1e-10;
constexpr double kLargestMultiplier = 100;

void makeRoom(HostArray<double>& buffer, Offset count) {
  if (count <= static_cast<Offset>(buffer.size())) return;
  buffer = {};
  buffer = uninitializedOnHost<double>(count + count / 2);
}

/// What a front leaves to its parent: a lower triangle, column by column.
struct ContributionBlock {
  std::vector<int> unknowns;  ///< the delayed pivots, then the boundary
  int delayed = 0;
  HostArray<double> values;
};

class FrontFactorizer {
 public:
  FrontFactorizer(const HostBlocks& matrix, const FrontTree& tree)
      : matrix_(matrix), placeOf_(matrix.starts.back(), -1), contributions_(tree.fronts.size()) {}

  SparseLdl::Factor factor(const FrontTree::Front& front, int number, Precision precision) {
    open(front);
    for (const int node : front.pivots) addRows(node);
    for (const int child : front.children)
      addContributionBlock(std::exchange(contributions_[child], {}));
    for (const int unknown : factor_.unknowns) placeOf_[unknown] = -1;
    factorPivotBlock();
    const std::vector<int> delayed = choosePivots();
    updateBoundary();
    contributions_[number] = contribution(delayed);
    factor_.columns = PackedFactor(&at(0, 0), multipliers(0), size_, factor_.pivots, precision);
    return std::move(factor_);
  }

  int nullPivots = 0;

 private:
  /// The lower triangle of the front.
  double& at(int row, int column) { return front_.data()[Offset{column} * size_ + row]; }
  /// The columns of L on the boundary.
  double* multipliers(int pivot) const {
    return multipliers_.data() + Offset{pivot} * boundarySize();
  }
  int boundarySize() const { return size_ - factor_.pivots; }

  void open(const FrontTree::Front& front) {
    factor_ = {};
    std::vector<int>& unknowns = factor_.unknowns;
    const auto addNodes = [&](const std::vector<int>& nodes) {
      for (const int node : nodes) {
        for (int i = matrix_.starts[node]; i < matrix_.starts[node + 1]; ++i) unknowns.push_back(i);
      }
    };
    for (const int child : front.children) {
      const auto first = contributions_[child].unknowns.begin();
      unknowns.insert(unknowns.end(), first, first + contributions_[child].delayed);
    }
    addNodes(front.pivots);
    factor_.pivots = static_cast<int>(unknowns.size());
    addNodes(front.boundary);
    size_ = static_cast<int>(unknowns.size());
    makeRoom(front_, Offset{size_} * size_);
    makeRoom(multipliers_, Offset{boundarySize()} * factor_.pivots);
    for (int k = 0; k < size_; ++k) {
      placeOf_[unknowns[k]] = k;
      std::fill_n(&at(k, k), size_ - k, 0.0);
    }
  }

  /// Couplings to earlier nodes, delayed or not, have come with a child.
  void addRows(int node) {
    const int height = matrix_.starts[node + 1] - matrix_.starts[node];
    const int first = placeOf_[matrix_.starts[node]];
    const double* column = &matrix_.values[matrix_.panelStarts[node]];
    for (const int other : matrix_.blocks[node]) {
      for (int j = matrix_.starts[other]; j < matrix_.starts[other + 1]; ++j, column += height) {
        for (int i = 0; i < height && first + i <= placeOf_[j]; ++i)
          at(placeOf_[j], first + i) += column[i];
      }
    }
  }

  void addContributionBlock(ContributionBlock child) {
    std::vector<int>& places = child.unknowns;
    for (int& place : places) place = placeOf_[place];
    const std::size_t sortedFrom =
        places.rend() - std::is_sorted_until(places.rbegin(), places.rend(), std::greater<>());
    const double* value = child.values.data();
    for (std::size_t j = 0; j < places.size(); ++j) {
      double* column = &at(0, places[j]);
      if (j >= sortedFrom) {
        for (std::size_t i = j; i < places.size(); ++i) column[places[i]] += *value++;
        continue;
      }
      for (std::size_t i = j; i < places.size(); ++i)
        at(std::max(places[i], places[j]), std::min(places[i], places[j])) += *value++;
    }
  }

  /// Leaves L and D in the pivot block, with the rest of D in below_, and beneath it the couplings
  /// of the boundary to the unknowns Lᵀ x.
  void factorPivotBlock() {
    constexpr int kPanelWidth = 64;
    const int pivots = factor_.pivots;
    const int room = kPanelWidth * pivots;
    std::vector<double> work(room);
    swaps_.resize(pivots);
    below_.resize(pivots);
    int info = 0;
    dsytrf_rk_("L", &pivots, &at(0, 0), &size_, below_.data(), swaps_.data(), work.data(), &room,
               &info, 1);
    for (int k = 0; k < pivots; ++k) {
      const int other = std::abs(swaps_[k]) - 1;
      if (other == k) continue;
      std::swap(factor_.unknowns[k], factor_.unknowns[other]);
      std::swap_ranges(&at(pivots, k), &at(size_, k), &at(pivots, other));
    }
    Blas().TRSM(Teuchos::RIGHT_SIDE, Teuchos::LOWER_TRI, Teuchos::TRANS, Teuchos::UNIT_DIAG,
                boundarySize(), pivots, 1.0, &at(0, 0), size_, &at(pivots, 0), size_);
  }

  /// Sets D⁻¹ and the multipliers of a pivot. Returns false if these are too large.
  bool invertPivot(int k, int width) {
    const int last = k + width - 1;
    const double coupling = width == 2 ? below_[k] : 0;
    const double determinant =
        width == 2 ? at(k, k) * at(last, last) - coupling * coupling : at(k, k);
    const double* first = &at(factor_.pivots, k);
    const double* second = &at(factor_.pivots, last);
    const bool isTiny = std::abs(width == 2 ? coupling : determinant) < kNullPivot;
    const double scale = isTiny ? 0 : 1 / determinant;
    factor_.diagonal[k] = scale * (width == 2 ? at(last, last) : 1);
    factor_.diagonal[last] = scale * (width == 2 ? at(k, k) : 1);
    factor_.below[k] = -scale * coupling;
    const double onFirst = factor_.diagonal[k];
    const double onSecond = factor_.diagonal[last];
    const double across = factor_.below[k];
    double* ofFirst = multipliers(k);
    double* ofSecond = multipliers(last);
    const double limit = isTiny ? kNullPivot : kLargestMultiplier;
    const double* judged = isTiny ? first : ofFirst;
    const double* alsoJudged = isTiny ? second : ofSecond;
    bool isStable = true;
    for (int i = 0, count = boundarySize(); i < count; ++i) {
      ofSecond[i] = onSecond * second[i] + across * first[i];
      ofFirst[i] = onFirst * first[i] + across * second[i];
      if (std::abs(judged[i]) > limit || std::abs(alsoJudged[i]) > limit) isStable = false;
    }
    if (!isStable) return false;
    nullPivots += isTiny ? width : 0;
    return true;
  }

  /// Returns the delayed pivots, which the solve passes through unchanged.
  std::vector<int> choosePivots() {
    factor_.diagonal.assign(factor_.pivots, 0.0);
    factor_.below.assign(factor_.pivots, 0.0);
    std::vector<int> delayed;
    for (int k = 0, width = 0; k < factor_.pivots; k += width) {
      width = swaps_[k] < 0 ? 2 : 1;
      if (invertPivot(k, width)) continue;
      for (int j = k; j < k + width; ++j) {
        delayed.push_back(j);
        factor_.diagonal[j] = 1;
        factor_.below[j] = 0;
        std::fill_n(multipliers(j), boundarySize(), 0.0);
      }
    }
    return delayed;
  }

  void updateBoundary() {
    constexpr int kColumnsAtOnce = 256;
    const int pivots = factor_.pivots;
    for (int j = pivots; j < size_; j += kColumnsAtOnce) {
      Blas().GEMM(Teuchos::NO_TRANS, Teuchos::TRANS, size_ - j, std::min(kColumnsAtOnce, size_ - j),
                  pivots, -1.0, multipliers(0) + (j - pivots), boundarySize(), &at(j, 0), size_,
                  1.0, &at(j, j), size_);
    }
  }

  ContributionBlock contribution(const std::vector<int>& delayed) {
    ContributionBlock left{{}, static_cast<int>(delayed.size()), {}};
    const Offset size = left.delayed + boundarySize();
    left.values = uninitializedOnHost<double>(size * (size + 1) / 2);
    double* next = left.values.data();
    for (auto k = delayed.begin(); k != delayed.end(); ++k) {
      left.unknowns.push_back(factor_.unknowns[*k]);
      *next++ = at(*k, *k);
      for (auto j = k + 1; j != delayed.end(); ++j) *next++ = *j == *k + 1 ? below_[*k] : 0;
      next = std::copy_n(&at(factor_.pivots, *k), boundarySize(), next);
    }
    for (int k = factor_.pivots; k < size_; ++k) {
      left.unknowns.push_back(factor_.unknowns[k]);
      next = std::copy_n(&at(k, k), size_ - k, next);
    }
    return left;
  }

  const HostBlocks& matrix_;
  std::vector<int> placeOf_;  ///< of each unknown in the front, or -1
  std::vector<ContributionBlock> contributions_;
  SparseLdl::Factor factor_;
  HostArray<double> front_;
  HostArray<double> multipliers_;
  int size_ = 0;
  std::vector<int> swaps_;
  std::vector<double> below_;
};

}  // namespace

SparseLdl::SparseLdl(const HostBlocks& matrix, const FrontTree& tree, Precision precision)
    : work_(matrix.starts.back()) {
  FrontFactorizer factorizer(matrix, tree);
  for (const FrontTree::Front& front : tree.fronts)
    factors_.push_back(factorizer.factor(front, static_cast<int>(factors_.size()), precision));
  nullPivots_ = factorizer.nullPivots;
}

void SparseLdl::solve(double* x) const {
  double* y = work_.data();
  for (const Factor& factor : factors_) {
    const std::vector<int>& unknowns = factor.unknowns;
    for (std::size_t i = 0; i < unknowns.size(); ++i) y[i] = x[unknowns[i]];
    factor.columns.forward(y);
    for (std::size_t i = factor.pivots; i < unknowns.size(); ++i) x[unknowns[i]] = y[i];
    for (int k = 0; k < factor.pivots; ++k) {
      x[unknowns[k]] = factor.diagonal[k] * y[k] + (k > 0 ? factor.below[k - 1] * y[k - 1] : 0) +
                       (k + 1 < factor.pivots ? factor.below[k] * y[k + 1] : 0);
    }
  }
  for (auto factor = factors_.rbegin(); factor != factors_.rend(); ++factor) {
    const std::vector<int>& unknowns = factor->unknowns;
    for (std::size_t i = 0; i < unknowns.size(); ++i) y[i] = x[unknowns[i]];
    factor->columns.backward(y);
    for (int k = 0; k < factor->pivots; ++k) x[unknowns[k]] = y[k];
  }
}

}  // namespace MueLuAMGe
