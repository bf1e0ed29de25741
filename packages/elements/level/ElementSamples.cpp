#include "elements/level/ElementSamples.hpp"

#include <Teuchos_LAPACK.hpp>

#include "elements/tuning/Tuning.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {
namespace {

/// The numbers ascend.
ElementSet chosenElements(const ElementSet& elements, const std::vector<int>& numbers) {
  ElementSet set;
  std::vector<Offset> firstValues;
  Offset values = 0;
  int passed = 0;
  for (const int number : numbers) {
    for (; passed < number; ++passed) {
      const Offset size = elements.starts[passed + 1] - elements.starts[passed];
      values += size * (size + 1) / 2;
    }
    firstValues.push_back(values);
    appendRange(set.starts, elements.starts[number + 1] - elements.starts[number]);
  }
  const HostArray<GlobalIndex> ids("MueLuAMGe::chosen element ids", set.starts.back());
  for (int k = 0; k < set.size(); ++k) {
    std::copy_n(elements.ids.data() + elements.starts[numbers[k]],
                set.starts[k + 1] - set.starts[k], ids.data() + set.starts[k]);
  }
  set.ids = ids;
  set.values = gatherRanges(elements.values, firstValues, triangleStarts(set.starts));
  return set;
}

/// A copy of those that have an id for which isWanted(id) holds, as it should for few.
template <class IsWanted>
ElementSet elementsWith(const ElementSet& elements, const IsWanted& isWanted) {
  constexpr int kAtOnce = 32;
  const GlobalIndex* ids = elements.ids.data();
  std::vector<int> numbers;
  auto next = elements.starts.begin();
  for (int first = 0, end = elements.starts.back(); first < end; first += kAtOnce) {
    const int last = std::min(first + kAtOnce, end);
    int wanted = 0;
    for (int k = first; k < last; ++k) wanted |= isWanted(ids[k]);
    for (int k = first; wanted != 0 && k < last; ++k) {
      if (k < *next || !isWanted(ids[k])) continue;
      next = std::upper_bound(next, elements.starts.end(), k);
      numbers.push_back(static_cast<int>(next - elements.starts.begin()) - 1);
    }
  }
  return chosenElements(elements, numbers);
}

bool hasSingleLowestMode(const double* triangle, int size) {
  constexpr double kNull = 1e-10;
  constexpr double kApart = 1.5;
  if (size < 2) return false;
  const auto entry = [&](int i, int j) { return triangle[i * (i + 1) / 2 + j]; };
  std::vector<double> scaled(static_cast<std::size_t>(size) * size);
  for (int i = 0; i < size; ++i) {
    if (!(entry(i, i) > 0)) return false;
    for (int j = 0; j <= i; ++j)
      scaled[j * size + i] = entry(i, j) / std::sqrt(entry(i, i) * entry(j, j));
  }
  std::vector<double> values(size);
  std::vector<double> work(3 * values.size());
  int info = 0;
  Teuchos::LAPACK<int, double>().SYEV('N', 'L', size, scaled.data(), size, values.data(),
                                      work.data(), 3 * size, &info);
  return info == 0 && values[1] > kNull + kApart * std::abs(values[0]);
}

}  // namespace

ElementSet sampledElements(const ElementSet& elements) {
  using namespace Tuning::Plain;
  const int count = std::min(kSampledElements, elements.size());
  std::vector<int> numbers;
  for (int k = 0; k < count; ++k) {
    const auto first = static_cast<int>(Offset{elements.size()} * k / count);
    const int number = first + static_cast<int>(scramble(k) % (elements.size() / count));
    if (elements.starts[number + 1] - elements.starts[number] <= kLargestSampledElement)
      numbers.push_back(number);
  }
  return chosenElements(elements, numbers);
}

bool areOfOneField(const ElementSet& elements, const Communicator& comm) {
  using namespace Tuning::Plain;
  const int count = std::min(kSampledElements, elements.size());
  const ElementSet sample = sampledElements(elements);
  const HostArray<const double> values = onHost(sample.values);
  const std::vector<Offset> starts = triangleStarts(sample.starts);
  double single = 0;
  for (int k = 0; k < sample.size(); ++k)
    single +=
        hasSingleLowestMode(values.data() + starts[k], sample.starts[k + 1] - sample.starts[k]) ? 1
                                                                                                : 0;
  return comm.sum(single - kShareOfOneField * count) > 0;
}

void checkUnusedElements(const RowMap& rows, const ElementSet& elements, CheckedRows& checked) {
  const Communicator& comm = rows.comm;
  const auto [least, most] = std::minmax_element(rows.ids.begin(), rows.ids.end());
  const auto first =
      static_cast<GlobalIndex>(comm.min(rows.size() > 0 ? static_cast<double>(*least) : HUGE_VAL));
  const auto last =
      static_cast<GlobalIndex>(comm.max(rows.size() > 0 ? static_cast<double>(*most) : 0));
  const auto bar = static_cast<std::uint32_t>(
      std::min(1.0, Tuning::Plain::kComparedRows / comm.sum(rows.size())) * UINT32_MAX);
  const auto isSampled = [=](GlobalIndex id) {
    return (static_cast<std::uint32_t>(id) * 0x9E3779B1U <= bar) | (id < first) | (id > last);
  };
  const std::vector<double> diagonal =
      TouchingElements(elementsWith(elements, isSampled), rows).diagonal(rows.size());
  const RowSummary& summary = checked.summary;
  bool differs = !elements.wereSymmetric;
  for (int row = 0; row < rows.size(); ++row) {
    differs |= isSampled(rows.ids[row]) && !checked.fixed[row] &&
               std::abs(diagonal[row] / summary.diagonal[row] - 1) > kRoundingOfData &&
               !hasPenalty(summary.diagonal[row], summary.offDiagonal[row], diagonal[row]);
  }
  if (!comm.any(differs)) return;
  CheckedRows whole = checked;
  checkElements(rows, elements, whole);
  checked.warnings = whole.warnings;
}

}  // namespace MueLuAMGe
