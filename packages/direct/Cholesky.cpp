// Left-looking, after Ng and Peyton (1993). MUMPS copies each front's update and is slow on small
// fronts, so on one or two ranks it takes longer.

#include "direct/Cholesky.hpp"

#include <Teuchos_BLAS.hpp>
#include <cmath>

#include "MueLuAMGe/Error.hpp"
#include "kernels/dense/Panels.hpp"

namespace MueLuAMGe {
namespace {

using Blas = Teuchos::BLAS<int, double>;

/// c = keep c - a bᵀ, on and below the diagonal at least, where b is the top of a.
void subtractSquare(int rows, int columns, int depth, const double* a, int aStride, double keep,
                    double* c, int cStride) {
  constexpr int kNarrow = 64;
  const int top = columns > kNarrow ? columns : 0;
  if (top > 0)
    Blas().SYRK(Teuchos::LOWER_TRI, Teuchos::NO_TRANS, top, depth, -1, a, aStride, keep, c,
                cStride);
  if (rows > top)
    Blas().GEMM(Teuchos::NO_TRANS, Teuchos::TRANS, rows - top, columns, depth, -1, a + top, aStride,
                a, aStride, keep, c + top, cStride);
}

/// Halves the columns, so that products do nearly all the work. The last pivot of a floating body
/// is noise, whose sign may as well be turned.
bool factorColumns(const FactorPanel& panel, int first, int last, int& negativePivots) {
  constexpr double kNegativeByRounding = -1e-7;
  constexpr int kNarrow = 8;
  const int height = panel.height();
  if (last - first > kNarrow) {
    const int middle = first + (last - first + kNarrow) / (2 * kNarrow) * kNarrow;
    if (!factorColumns(panel, first, middle, negativePivots)) return false;
    subtractSquare(height - middle, last - middle, middle - first, panel.at(middle, first), height,
                   1, panel.at(middle, middle), height);
    return factorColumns(panel, middle, last, negativePivots);
  }
  for (int j = first; j < last; ++j) {
    double pivot = *panel.at(j, j);
    for (int k = first; k < j; ++k) pivot -= *panel.at(j, k) * *panel.at(j, k);
    if (!(pivot > kNegativeByRounding) || pivot == 0) return false;
    negativePivots += pivot < 0 ? 1 : 0;
    panel.finishColumn(j, first, 1 / std::sqrt(std::abs(pivot)));
  }
  return true;
}

class Cholesky : public Factorization {
 public:
  Cholesky(const Communicator& comm, const GatheredMatrix& matrix, const Supernodes& pattern)
      : comm_(comm), matrix_(matrix), pattern_(pattern) {}

  FactorCost cost() const override { return costOfCholesky(pattern_.counts, comm_.size()); }

  std::optional<PivotCounts> factor(double /*nullTolerance*/) override {
    int negative = 0;
    bool fails = false;
    comm_.together([&] {
      if (matrix_.size() == 0) return;
      try {
        reserveBlasBuffer();
        if (!values_) makePanels();
        fails = !factorPanels(negative);
      } catch (const std::bad_alloc&) {
        throw InputError(factorDoesNotFit(cost()));
      }
    });
    if (comm_.any(fails)) return std::nullopt;
    return PivotCounts{0, static_cast<int>(comm_.sum(negative))};
  }

  void solve(std::vector<double>& x) override {
    std::vector<double> y(x.size());
    for (std::size_t row = 0; row < x.size(); ++row) y[pattern_.placeOfRow[row]] = x[row];
    for (const FactorPanel& panel : panels_) panel.substituteForward(y.data(), x.data());
    for (auto panel = panels_.rbegin(); panel != panels_.rend(); ++panel)
      panel->substituteBack(y.data(), x.data());
    for (std::size_t row = 0; row < x.size(); ++row) x[row] = y[pattern_.placeOfRow[row]];
  }

 private:
  void makePanels() {
    constexpr int kWidest = 256;  // a panel stores its whole square
    panels_.clear();
    std::size_t size = 0;
    for (int node = 0; node < pattern_.rows.size(); ++node) {
      Indices rows = pattern_.rows[node];
      const int width = pattern_.starts[node + 1] - pattern_.starts[node];
      for (int left = width, count = (width - 1) / kWidest + 1; count > 0; --count) {
        const FactorPanel& panel = panels_.emplace_back(FactorPanel{rows, left / count, nullptr});
        size += Offset{panel.width} * panel.height();
        rows.first += panel.width;
        left -= panel.width;
      }
    }
    values_.reset(new double[size]);
    mapPages(values_.get(), size * sizeof(double));
    double* next = values_.get();
    for (FactorPanel& panel : panels_) {
      panel.values = next;
      next = panel.at(0, panel.width);
    }
  }

  std::pair<int, int> placesOfEntry(int k) const {
    return std::minmax(pattern_.placeOfRow[matrix_.rows[k] - 1],
                       pattern_.placeOfRow[matrix_.columns[k] - 1]);
  }

  bool factorPanels(int& negativePivots) {
    const auto count = static_cast<int>(panels_.size());
    std::vector<int> panelOf;
    for (int number = 0; number < count; ++number)
      panelOf.insert(panelOf.end(), panels_[number].width, number);
    Graph entries;
    {
      std::vector<int> homes = largeVector<int>(matrix_.values.size());
      for (int k = 0; k < static_cast<int>(homes.size()); ++k)
        homes[k] = panelOf[placesOfEntry(k).first];
      entries = membersOf(homes, count);
    }
    // A finished panel waits in the list of the next one that it changes.
    std::vector<int> heads(count, -1);
    std::vector<int> links(count);
    std::vector<int> nextRows(count);
    const auto wait = [&](int number, int row) {
      if ((nextRows[number] = row) < panels_[number].height())
        links[number] = std::exchange(heads[panelOf[panels_[number].rows[row]]], number);
    };
    positions_.resize(matrix_.size());
    for (int number = 0; number < count; ++number) {
      const FactorPanel& panel = panels_[number];
      for (int i = 0; i < panel.height(); ++i) positions_[panel.rows[i]] = i;
      std::fill(panel.values, panel.at(0, panel.width), 0.0);
      for (const int k : entries[number]) {
        const auto [column, row] = placesOfEntry(k);
        *panel.at(positions_[row], positions_[column]) += matrix_.values[k];
      }
      for (int next = heads[number]; next >= 0;) {
        const int earlier = std::exchange(next, links[next]);
        wait(earlier, update(panel, panels_[earlier], nextRows[earlier]));
      }
      if (!factorColumns(panel, 0, panel.width, negativePivots)) return false;
      wait(number, panel.width);
    }
    return true;
  }

  /// Subtracts the product of an earlier panel's rows from `first` on. Returns the first of those
  /// that is none of the panel's columns.
  int update(const FactorPanel& panel, const FactorPanel& earlier, int first) {
    const Indices rows{earlier.rows.first + first, earlier.rows.last};
    const auto columns = static_cast<int>(
        std::lower_bound(rows.begin(), rows.end(), panel.rows[0] + panel.width) - rows.begin());
    const int top = positions_[rows[0]];
    const auto multiply = [&](double keep, double* to, int stride) {
      subtractSquare(rows.size(), columns, earlier.width, earlier.at(first, 0), earlier.height(),
                     keep, to, stride);
    };
    if (positions_[rows[rows.size() - 1]] == top + rows.size() - 1) {
      multiply(1, panel.at(top, top), panel.height());
      return first + columns;
    }
    product_.resize(std::max<std::size_t>(product_.size(), Offset{columns} * rows.size()));
    multiply(0, product_.data(), rows.size());
    targets_.resize(rows.size());
    for (int i = 0; i < rows.size(); ++i) targets_[i] = positions_[rows[i]];
    for (int j = 0; j < columns; ++j) {
      const double* from = &product_[Offset{j} * rows.size()];
      double* to = panel.at(0, targets_[j]);
      for (int i = j; i < rows.size(); ++i) to[targets_[i]] += from[i];
    }
    return first + columns;
  }

  Communicator comm_;
  const GatheredMatrix& matrix_;
  const Supernodes& pattern_;
  std::vector<FactorPanel> panels_;
  std::unique_ptr<double[]> values_;  // NOLINT(modernize-avoid-c-arrays): a vector would fill it
  std::vector<int> positions_;        ///< of the rows in the panel at work
  std::vector<int> targets_;
  std::vector<double> product_;
};

}  // namespace

FactorCost costOfCholesky(const FactorCounts& counts, int ranks) {
  const double waiting = std::sqrt(ranks);  // beyond what any factorization loses on ranks
  // Fitted to shells, frames, solids and edge elements with 20,000 to 250,000 rows.
  return {waiting * (counts.flops / 5.5e10 + 1.5e-8 * counts.entries + 3e-7 * counts.rows),
          waiting * (1.5e-9 * counts.entries + 1e-7 * counts.rows),
          9e-6 * counts.entries + 12e-6 * counts.nonzeros + 1e-4 * counts.rows};
}

std::unique_ptr<Factorization> makeCholesky(const Communicator& comm, const GatheredMatrix& matrix,
                                            const Supernodes& pattern) {
  return std::make_unique<Cholesky>(comm, matrix, pattern);
}

}  // namespace MueLuAMGe
