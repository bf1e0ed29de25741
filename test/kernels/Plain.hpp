#pragma once

// Dense matrices and plain loops, as the reference for the kernels.

#include <algorithm>
#include <cmath>
#include <random>

#include "kernels/elements/ElementMatrices.hpp"
#include "kernels/sparse/BlockMatrix.hpp"

namespace MueLuAMGe::Plain {

struct Matrix {
  Matrix(int rowCount, int columnCount)
      : rows(rowCount),
        columns(columnCount),
        values(static_cast<std::size_t>(rows) * columns, 0.0) {}
  double& operator()(int i, int j) { return values.data()[i * columns + j]; }
  double operator()(int i, int j) const { return values.data()[i * columns + j]; }

  int rows;
  int columns;
  std::vector<double> values;
};

template <class Entry>
Matrix tabulate(int rows, int columns, const Entry& entry) {
  Matrix result(rows, columns);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < columns; ++j) result(i, j) = entry(i, j);
  }
  return result;
}

inline Matrix identity(int size) {
  return tabulate(size, size, [](int i, int j) { return i == j ? 1.0 : 0.0; });
}

inline Matrix transposeOf(const Matrix& a) {
  return tabulate(a.columns, a.rows, [&](int i, int j) { return a(j, i); });
}

inline Matrix operator*(const Matrix& a, const Matrix& b) {
  return tabulate(a.rows, b.columns, [&](int i, int j) {
    double sum = 0;
    for (int k = 0; k < a.columns; ++k) sum += a(i, k) * b(k, j);
    return sum;
  });
}

inline Matrix sum(const Matrix& a, double factor, const Matrix& b) {
  return tabulate(a.rows, a.columns, [&](int i, int j) { return a(i, j) + factor * b(i, j); });
}

/// The largest difference; infinite if there is a NaN.
inline double distance(const Matrix& a, const Matrix& b) {
  double largest = a.rows == b.rows && a.columns == b.columns ? 0 : INFINITY;
  for (std::size_t k = 0; k < a.values.size() && std::isfinite(largest); ++k) {
    const double difference = std::abs(a.values[k] - b.values[k]);
    largest = std::isnan(difference) ? INFINITY : std::max(largest, difference);
  }
  return largest;
}

inline Matrix randomMatrix(int rows, int columns, std::mt19937& random) {
  std::uniform_real_distribution<double> uniform(-1, 1);
  return tabulate(rows, columns, [&](int, int) { return uniform(random); });
}

/// Of the given rank.
inline Matrix randomSemidefinite(int size, int rank, std::mt19937& random) {
  const Matrix factor = randomMatrix(size, rank, random);
  return factor * transposeOf(factor);
}

inline std::vector<int> randomStarts(int nodes, int largest, std::mt19937& random) {
  std::vector<int> sizes(nodes);
  for (int& size : sizes) size = 1 + static_cast<int>(random() % largest);
  return startsOf(sizes);
}

inline Matrix expand(const BlockMatrix& matrix) {
  Matrix dense(matrix.rowStarts.back(), matrix.columnStarts.back());
  const std::vector<double> values = download(matrix.values);
  auto value = values.begin();
  for (int node = 0; node < matrix.rowNodes(); ++node) {
    for (const int other : matrix.blocks[node]) {
      for (int j = matrix.columnStarts[other]; j < matrix.columnStarts[other + 1]; ++j) {
        for (int i = matrix.rowStarts[node]; i < matrix.rowStarts[node + 1]; ++i)
          dense(i, j) += *value++;
      }
    }
  }
  return dense;
}

/// The blocks (i, j) of a dense matrix for which keep(i, j) holds.
template <class Keep>
BlockMatrix compress(const Matrix& dense, const std::vector<int>& rows,
                     const std::vector<int>& columns, const Keep& keep) {
  Graph blocks;
  std::vector<double> values;
  for (int node = 0; node + 1 < static_cast<int>(rows.size()); ++node) {
    for (int other = 0; other + 1 < static_cast<int>(columns.size()); ++other) {
      if (!keep(node, other)) continue;
      blocks.entries.push_back(other);
      for (int j = columns[other]; j < columns[other + 1]; ++j) {
        for (int i = rows[node]; i < rows[node + 1]; ++i) values.push_back(dense(i, j));
      }
    }
    blocks.closeRow();
  }
  BlockMatrix matrix = makeBlockMatrix(rows, columns, blocks);
  matrix.values = upload("test values", values);
  return matrix;
}

/// A symmetric pattern with the diagonal and about a third of the rest.
inline bool scattered(int i, int j) { return i == j || scramble(i * j + i + j) % 3 == 0; }

inline BlockMatrix randomBlocks(const std::vector<int>& rows, const std::vector<int>& columns,
                                std::mt19937& random) {
  return compress(randomMatrix(rows.back(), columns.back(), random), rows, columns, scattered);
}

inline ElementMatrices packElements(const std::vector<Matrix>& elements) {
  std::vector<double> values;
  std::vector<Offset> starts{0};
  for (const Matrix& element : elements) {
    for (int i = 0; i < element.rows; ++i) {
      for (int j = 0; j <= i; ++j) values.push_back(element(i, j));
    }
    starts.push_back(static_cast<Offset>(values.size()));
  }
  return {upload("test elements", values), {}, upload("test starts", starts)};
}

inline void addUse(ElementUses& plan, int element, double weight,
                   const std::vector<int>& positions) {
  plan.uses.push_back({element, static_cast<int>(positions.size()),
                       static_cast<int>(plan.positions.size()), weight});
  plan.positions.insert(plan.positions.end(), positions.begin(), positions.end());
}

}  // namespace MueLuAMGe::Plain
