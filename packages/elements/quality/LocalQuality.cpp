#include "elements/quality/LocalQuality.hpp"

#include <Teuchos_BLAS.hpp>
#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <cmath>
#include <limits>

#include "elements/level/HostVectors.hpp"
#include "kernels/local/PartitionOfUnity.hpp"

namespace MueLuAMGe {
namespace {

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
  HostVectors basis;
  for (auto first = c.begin(); first != c.end(); first += size)
    basis.emplace_back(first, first + size);
  basis = orthonormalBasis(std::move(basis));
  const auto rank = static_cast<int>(basis.size());
  if (rank == size) return {0, rank};
  for (int k = 0; k < rank; ++k) std::copy_n(basis[k].begin(), size, c.begin() + Offset{k} * size);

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
    Agglomerates batch;
    for (Offset entries = 0; last < patches.size() && entries < kBatchEntries; ++last) {
      const Offset size = space.unknownsIn(patches.nodes[last]);
      entries += size * size;
      batch.append(patches, last);
    }
    const LocalBases all = solveLocalProblems(batch, problems, {0, kAll, kAll});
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
