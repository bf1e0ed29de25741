// Times the kernels on this build's Kokkos backend. It prints one line for each, as
// backend <tab> kernel <tab> seconds <tab> checksum, which scripts/compare-backends reads.

#include "DenseAgainstLapack.hpp"
#include "Timing.hpp"
#include "kernels/dense/SymmetricEigen.hpp"
#include "kernels/sparse/BlockProducts.hpp"
#include "kernels/sparse/SlicedEll.hpp"

extern "C" void dsyevr_(const char* job, const char* range, const char* part, const int* n,
                        double* a, const int* lda, const double* low, const double* high,
                        const int* first, const int* last, const double* tolerance, int* found,
                        double* values, double* vectors, const int* ldz, int* support, double* work,
                        const int* workSize, int* integers, const int* integerCount, int* info,
                        std::size_t, std::size_t, std::size_t);

namespace MueLuAMGe {
namespace {

/// The spectral problems keep about this share of their modes.
int wantedOf(int size) { return (size + 7) / 8; }

struct SolveStored {
  ConstVector matrices;
  int size;
  int wanted;
  Vector lowest;

  KOKKOS_FUNCTION void operator()(const Team& team, int k, Workspace work) const {
    const Dense a{work.reals, padded(size)};
    clearRows(team, a, size);
    teamFor(team, size, [&](int i) {
      for (int j = 0; j < size; ++j) a[i][j] = matrices((Offset{k} * size + i) * size + j);
    });
    const Eigenpairs pairs = lowestEigenpairs(team, a, size, {0, wanted, wanted}, a[size]);
    teamFor(team, 1, [&](int) { lowest(k) = pairs.values[0]; });
  }
};

/// LAPACK's fastest driver for the same few eigenpairs. Returns the sum of the lowest eigenvalues.
double loopOverLapack(const std::vector<double>& matrices, int size, int count) {
  const int first = 1;
  const int wanted = wantedOf(size);
  const int room = 80 * size;
  const double zero = 0;
  const auto square = static_cast<std::size_t>(size) * size;
  std::vector<double> a(square), values(size), vectors(square), work(room);
  std::vector<int> support(room), integers(room);
  double sum = 0;
  for (int k = 0, found = 0, info = 0; k < count; ++k) {
    std::copy_n(&matrices[k * square], square, a.begin());
    dsyevr_("V", "I", "L", &size, a.data(), &size, &zero, &zero, &first, &wanted, &zero, &found,
            values.data(), vectors.data(), &size, support.data(), work.data(), &room,
            integers.data(), &room, &info, 1, 1, 1);
    sum += values[0];
  }
  return sum;
}

void timeEigenproblems(int size) {
  const int count = std::max(16, 1000000 / (size * size));
  std::vector<double> matrices;
  for (int k = 0; k < count; ++k) {
    for (int i = 0; i < size * size; ++i) {
      matrices.push_back(noise((Offset{k} * size + std::max(i / size, i % size)) * size +
                               std::min(i / size, i % size)));
    }
  }
  const SolveStored solve{borrow(matrices), size, wantedOf(size), zeros<double>("lowest", count)};
  const WorkspaceSize work{Offset{size} * padded(size) + eigenWorkspace(size, size), 0};
  const double seconds = medianSeconds(3, [&] { forEachTask("benchmark", count, work, solve); });
  double sum = 0;
  for (const double value : download(solve.lowest)) sum += value;
  const std::string name = std::to_string(count) + " eigenproblems of size " + std::to_string(size);
  printLine(name, seconds, sum);
  const double reference = medianSeconds(3, [&] { sum = loopOverLapack(matrices, size, count); });
  printLine(name + " (LAPACK)", reference, sum);
}

/// Row node i of a cube with `rows` nodes to a side lists the 27 nodes around `spacing` times its
/// place in one with `side`.
Graph stencil(int rows, int side, int spacing) {
  Graph graph;
  for (int i = 0; i < rows * rows * rows; ++i) {
    for (int k = 0; k < 27; ++k) {
      const int shift = spacing > 1 ? 0 : -1;
      const int x = i / rows / rows * spacing + k / 9 + shift;
      const int y = i / rows % rows * spacing + k / 3 % 3 + shift;
      const int z = i % rows * spacing + k % 3 + shift;
      if (std::min({x, y, z}) >= 0 && std::max({x, y, z}) < side)
        graph.entries.push_back((x * side + y) * side + z);
    }
    graph.closeRow();
  }
  return graph;
}

BlockMatrix noisyBlocks(const Graph& pattern, int height, int columnNodes) {
  BlockMatrix matrix = makeBlockMatrix(startsOf(std::vector<int>(pattern.size(), height)),
                                       startsOf(std::vector<int>(columnNodes, 3)), pattern);
  fillWithNoise(matrix.values, static_cast<int>(matrix.nonzeros()), height);
  return matrix;
}

double squares(const Vector& x) { return dot(x, x, static_cast<int>(x.size())); }

/// The shapes of 3D elasticity: three unknowns to a node, and eight modes to an aggregate.
void timeSparseKernels() {
  constexpr int kSide = 39;
  constexpr int kNodes = kSide * kSide * kSide;
  const BlockMatrix a = noisyBlocks(stencil(kSide, kSide, 1), 3, kNodes);
  const BlockMatrix tentative = noisyBlocks(stencil(kSide / 3, kSide, 3), 8, kNodes);
  BlockMatrix r;
  BlockMatrix half;
  double seconds = medianSeconds(3, [&] { r = smoothRows(tentative, a, 0.5); });
  printLine("smoothing P", seconds, squares(r.values));
  const BlockMatrix p = transpose(r);
  seconds =
      medianSeconds(3, [&] { half = tripleProduct(r, a, p, diagonalGraph(r.rowNodes()).entries); });
  printLine("Galerkin product", seconds, squares(half.values));

  const SlicedEll slices(a, Precision::single);
  const Vector x = zeros<double>("x", Offset{3} * kNodes);
  const Vector y = zeros<double>("y", Offset{3} * kNodes);
  fillWithNoise(x, 3 * kNodes, 0);
  seconds = medianSeconds(15, [&] { slices.multiply(1, x, 0, y); });
  printLine("matrix times vector, " + std::to_string(slices.bytes() / 1000000) + " MB", seconds,
            squares(y));
  printLine("STREAM triad, 100 MB", 1e8 / triadBytesPerSecond(), 0);
}

}  // namespace
}  // namespace MueLuAMGe

int main(int argc, char** argv) {
  const Kokkos::ScopeGuard kokkos(argc, argv);
  for (const int size : {8, 16, 32, 64, 128, 200, 400}) MueLuAMGe::timeEigenproblems(size);
  for (const int size : {3, 6, 12, 24, 48, 96, 200}) MueLuAMGe::timeProducts(size);
  for (const int size : {3, 6, 12, 24, 48, 96, 200, 500, 1000, 2000, 3000})
    MueLuAMGe::timeInverseFactors(size);
  MueLuAMGe::timeSparseKernels();
}
