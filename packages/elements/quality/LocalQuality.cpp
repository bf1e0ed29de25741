#include "elements/quality/LocalQuality.hpp"

#include <Teuchos_BLAS.hpp>
#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "kernels/local/PartitionOfUnity.hpp"

namespace MueLuAMGe {
namespace {

/// Makes functions of `size` entries orthonormal, drops the dependent ones, and counts the rest.
int orthonormalRank(std::vector<double>& functions, int size) {
  constexpr double kDependent = 1e-20;  // of the squared length
  const auto product = [&](const double* x, const double* y) {
    return std::inner_product(x, x + size, y, 0.0);
  };
  int rank = 0;
  for (std::size_t first = 0; first < functions.size() && rank < size; first += size) {
    double* x = &functions[first];
    const double before = product(x, x);
    for (int k = 0; k < 2 * rank; ++k) {  // twice is enough
      const double* q = &functions[static_cast<std::size_t>(k % rank) * size];
      const double along = product(x, q);
      for (int i = 0; i < size; ++i) x[i] -= along * q[i];
    }
    const double after = product(x, x);
    if (!(after > kDependent * before)) continue;
    std::transform(x, x + size, functions.begin() + static_cast<std::ptrdiff_t>(rank++) * size,
                   [&](double entry) { return entry / std::sqrt(after); });
  }
  return rank;
}

/// With all modes V and eigenvalues Λ, and C = V⁻¹ Q made orthonormal, μ is the largest eigenvalue
/// of Λ^(-1/2) (I - C Cᵀ) Λ^(-1/2). `c` is Q on entry.
PatchQuality qualityOfSpan(std::vector<double> c, const double* modes, const double* eigenvalues,
                           int size) {
  constexpr double kLeastEigenvalue = 1e-11;
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  const Teuchos::LAPACK<int, double> lapack;
  std::vector<double> matrix(modes, modes + static_cast<std::size_t>(size) * size);
  std::vector<int> pivots(size);
  int info = 0;
  lapack.GETRF(size, size, matrix.data(), size, pivots.data(), &info);
  if (info != 0) return {kInfinity, 0};
  lapack.GETRS('T', size, static_cast<int>(c.size()) / size, matrix.data(), size, pivots.data(),
               c.data(), size, &info);
  const int rank = orthonormalRank(c, size);
  if (rank == size) return {0, rank};

  Teuchos::BLAS<int, double>().GEMM(Teuchos::NO_TRANS, Teuchos::TRANS, size, size, rank, -1.0,
                                    c.data(), size, c.data(), size, 0.0, matrix.data(), size);
  std::vector<double> scale(size);
  for (int i = 0; i < size; ++i) {
    scale[i] = 1 / std::sqrt(std::max(eigenvalues[i], kLeastEigenvalue));
    matrix[i * (size + 1)] += 1;
    for (int j = 0; j <= i; ++j) matrix[i * size + j] *= scale[i] * scale[j];
  }
  std::vector<double> work(std::size_t{40} * size);
  lapack.SYEV('N', 'U', size, matrix.data(), size, scale.data(), work.data(),
              static_cast<int>(work.size()), &info);
  const bool finite = info == 0 && scale.back() < kHopelessQuality;
  return {finite ? scale.back() : kInfinity, rank};
}

Agglomerates batchOf(const Agglomerates& all, int first, int last) {
  const auto rowsOf = [&](const Graph& graph) {
    Graph part;
    for (int row = first; row < std::min(last, graph.size()); part.closeRow(), ++row)
      part.entries.insert(part.entries.end(), graph[row].begin(), graph[row].end());
    return part;
  };
  Agglomerates batch{rowsOf(all.nodes), rowsOf(all.elements), {}};
  if (batch.elements.size() > 0) {
    batch.weights.assign(all.weights.begin() + all.elements.starts[first],
                         all.weights.begin() + all.elements.starts[last]);
  }
  return batch;
}

}  // namespace

std::vector<PatchQuality> localQualities(const Agglomerates& patches, const BlockSystem& system,
                                         const LocalElements* elements,
                                         const std::vector<Vector>& vectors,
                                         const PatchFunctions& functions) {
  constexpr Offset kBatchEntries = Offset{1} << 23U;  // all modes of all patches may not fit
  constexpr int kFrontSize = 1000;
  constexpr int kAll = std::numeric_limits<int>::max();
  const NodeSpace& space = elements != nullptr ? elements->space : system.nodes;
  const BlockMatrix points = pointScaling(system.diagonal.factor);
  const LocalProblems problems{system, elements,
                               elements != nullptr ? points : system.diagonal.inverse, kFrontSize,
                               vectors};

  std::vector<PatchQuality> qualities;
  for (int first = 0, last = 0; space.comm().any(first < patches.size()); first = last) {
    for (Offset entries = 0; last < patches.size() && entries < kBatchEntries; ++last) {
      Offset size = 0;
      for (const int node : patches.nodes[last]) size += space.sizeOf(node);
      entries += size * size;
    }
    const LocalBases all =
        solveLocalProblems(batchOf(patches, first, last), problems, {0, kAll, kAll});
    const HostArray<const double> modes = onHost(all.vectors.values);
    for (int k = 0; k < last - first; ++k) {
      qualities.push_back(qualityOfSpan(functions(first + k), &modes(all.vectors.panelStarts[k]),
                                        &all.eigenvalues[all.vectors.rowStarts[k]], all.counts[k]));
    }
  }
  return qualities;
}

PatchFunctions columnsOn(const Graph& patches, const BlockMatrix& rows) {
  return [&patches, &rows, values = onHost(rows.values)](int patch) {
    std::size_t size = 0;
    for (const int node : patches[patch]) size += rows.height(node);
    std::unordered_map<int, std::size_t> startOfColumn;
    std::vector<double> functions;
    int top = 0;
    for (const int node : patches[patch]) {
      const double* entries = values.data() + rows.panelStarts[node];
      for (const int other : rows.blocks[node]) {
        for (int j = rows.columnStarts[other]; j < rows.columnStarts[other + 1]; ++j) {
          const auto [start, isNew] = startOfColumn.try_emplace(j, functions.size());
          if (isNew) functions.resize(functions.size() + size, 0.0);
          std::copy_n(entries, rows.height(node), &functions[start->second + top]);
          entries += rows.height(node);
        }
      }
      top += rows.height(node);
    }
    return functions;
  };
}

PatchFunctions modesOf(const LocalBases& bases) {
  std::vector<int> hasModes;
  hasModes.reserve(bases.counts.size());
  for (const int count : bases.counts) hasModes.push_back(count > 0 ? 1 : 0);
  return [&bases, nodeOf = startsOf(hasModes), values = onHost(bases.vectors.values)](int patch) {
    const int count = bases.counts[patch];
    const Offset first = bases.vectors.panelStarts[nodeOf[patch]];
    std::vector<double> functions(bases.vectors.panelStarts[nodeOf[patch + 1]] - first);
    for (std::size_t k = 0; k < functions.size(); ++k)
      functions[k % count * (functions.size() / count) + k / count] = values(first + k);
    return functions;
  };
}

}  // namespace MueLuAMGe
