#include "elements/spaces/bases/AlignedAggregates.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>

#include "elements/coarsening/aggregates/PotentialAggregates.hpp"
#include "elements/spaces/bases/DistinctPatches.hpp"
#include "kernels/elements/Fingerprints.hpp"
#include "kernels/local/PartitionOfUnity.hpp"
#include "kernels/sparse/VectorProducts.hpp"

namespace MueLuAMGe {
namespace {

/// The modes above this add at most its reciprocal to μ.
constexpr double kHighestMode = 1;
constexpr int kFewestModes = 3;
constexpr int kMostModes = 64;
constexpr int kFrontSize = 100;

/// Reads the patches' modes on the host, one patch at a time.
struct SpectrumReader {
  const LocalBases& bases;
  const Numbering& numbering;
  const BlockMatrix& scaling;
  const std::vector<double>& vector;
  Grouping boxes;
  HostArray<const double> modes = onHost(bases.vectors.values);
  HostArray<const double> inverseRoots = onHost(scaling.values);
  std::vector<int> placeOfBox = std::vector<int>(boxes.count, -1);

  /// Appends the rows of the spectrum: all but those where the vector or the diagonal vanishes.
  PatchSpectrum read(int patch, std::vector<int>& rows) {
    const int count = bases.vectors.height(patch);
    const auto first = bases.eigenvalues.begin() + bases.vectors.rowStarts[patch];
    PatchSpectrum spectrum{};
    spectrum.eigenvalues.assign(first, first + count);
    const double* mode = modes.data() + bases.vectors.panelStarts[patch];
    for (const int node : bases.vectors.blocks[patch]) {
      const int size = scaling.height(node);
      for (int i = 0; i < size; ++i, mode += count) {
        const int row = numbering.rowOfUnknown[numbering.starts[node] + i];
        const double inverseRoot = inverseRoots(scaling.panelStarts[node] + i * (size + 1));
        const double z = vector[row];
        if (z == 0 || inverseRoot == 0) continue;
        rows.push_back(row);
        spectrum.diagonal.push_back((z / inverseRoot) * (z / inverseRoot));
        for (int k = 0; k < count; ++k) spectrum.modes.push_back(mode[k] / z);
        int& box = placeOfBox[boxes.groupOf[node]];
        if (box < 0) box = spectrum.boxes.count++;
        spectrum.boxes.groupOf.push_back(box);
      }
    }
    const double total = std::accumulate(spectrum.diagonal.begin(), spectrum.diagonal.end(), 0.0);
    const double root = std::sqrt(total);
    for (double& entry : spectrum.diagonal) entry /= total;
    for (double& entry : spectrum.modes) entry *= root;
    return spectrum;
  }
};

/// Equal for copies of a patch, whose numbers agree in single precision.
std::uint64_t fingerprintOf(const PatchSpectrum& spectrum) {
  std::uint64_t hash = 0;
  for (const auto* values : {&spectrum.diagonal, &spectrum.eigenvalues, &spectrum.modes}) {
    for (const double value : *values) {
      const auto rounded = static_cast<float>(value);
      std::uint32_t bits = 0;
      std::memcpy(&bits, &rounded, sizeof bits);
      hash = foldIn(hash, bits);
    }
  }
  for (const int box : spectrum.boxes.groupOf) hash = foldIn(hash, box);
  return hash;
}

/// D x on the unknowns, for the block diagonal D and x on the rows.
std::vector<double> timesBlockDiagonal(const BlockSystem& system, const std::vector<double>& x) {
  const Vector product = uninitialized<double>("weighted vector", system.nodes.ownedUnknowns());
  const Vector scaled = toScaledSolution(system, borrow(x));
  multiplyBlocks(BlockView(system.diagonal.factor), scaled, 0, product);
  return download(product);
}

}  // namespace

Grouping splitPotentialAggregates(const Agglomerates& potential, const BlockSystem& system,
                                  const LocalElements* elements, const std::vector<double>& vector,
                                  const SplitRule& rule) {
  constexpr std::size_t kMostRemembered = 1000;
  const BlockMatrix points = pointScaling(system.diagonal.factor);
  // Local matrices recovered from the system are in its own scaling.
  LocalProblems problems{system, elements, elements != nullptr ? points : system.diagonal.inverse,
                         kFrontSize};
  if (elements == nullptr) problems.vectors = {toScaledSolution(system, borrow(vector))};
  const LocalBases bases =
      solveDistinctProblems(potential, problems, {kHighestMode, kFewestModes, kMostModes});
  SpectrumReader reader{bases, system.numbering, points, vector,
                        boxesWithin(potential.nodes, system, elements, rule.size)};

  Grouping aggregates{std::vector<int>(vector.size(), -1), 0};
  std::unordered_map<std::uint64_t, Grouping> known;
  for (int patch = 0; patch < potential.size(); ++patch) {
    std::vector<int> rows;
    const PatchSpectrum spectrum = reader.read(patch, rows);
    if (rows.empty()) continue;
    if (known.size() > kMostRemembered) known.clear();
    const auto [place, isNew] = known.try_emplace(fingerprintOf(spectrum));
    Grouping& split = place->second;
    if (isNew || split.groupOf.size() != rows.size()) split = splitPatch(spectrum, rule);
    for (std::size_t i = 0; i < rows.size(); ++i)
      aggregates.groupOf[rows[i]] = aggregates.count + split.groupOf[i];
    aggregates.count += split.count;
  }
  return aggregates;
}

LocalBases piecewiseBases(const Grouping& aggregates, const BlockSystem& system,
                          const std::vector<double>& vector) {
  const Numbering& numbering = system.numbering;
  const std::vector<double> weighted = timesBlockDiagonal(system, vector);
  const std::vector<int> nodeOf = rangeOfEach(numbering.starts);
  std::vector<int> aggregateOf(nodeOf.size());
  for (std::size_t i = 0; i < nodeOf.size(); ++i)
    aggregateOf[i] = aggregates.groupOf[numbering.rowOfUnknown[i]];
  const Graph members = membersOf(aggregateOf, aggregates.count);

  Graph nodes;
  std::vector<double> values;
  for (int aggregate = 0; aggregate < aggregates.count; ++aggregate) {
    double mass = 0;
    for (const int i : members[aggregate]) mass += vector[numbering.rowOfUnknown[i]] * weighted[i];
    const double scale = mass != 0 ? 1 / std::sqrt(std::abs(mass)) : 1;
    int lastNode = -1;
    for (const int i : members[aggregate]) {
      if (nodeOf[i] != lastNode) {
        lastNode = nodeOf[i];
        nodes.entries.push_back(lastNode);
        values.resize(values.size() + system.nodes.sizeOf(lastNode), 0.0);
      }
      values.end()[i - numbering.starts[lastNode + 1]] = scale * vector[numbering.rowOfUnknown[i]];
    }
    nodes.closeRow();
  }
  LocalBases bases{makeBlockMatrix(diagonalGraph(aggregates.count).starts, system.nodes.starts(),
                                   std::move(nodes)),
                   std::vector<double>(aggregates.count, 0.0),
                   std::vector<int>(aggregates.count, 1)};
  bases.vectors.values = upload("piecewise bases", values);
  return bases;
}

}  // namespace MueLuAMGe
