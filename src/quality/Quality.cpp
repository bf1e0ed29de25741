#include "MueLuAMGe/Quality.hpp"

#include "MueLuAMGe/Preconditioner.hpp"
#include "elements/quality/PatchQualities.hpp"
#include "elements/spaces/prolongators/Prolongator.hpp"
#include "hierarchy/HierarchyOperator.hpp"
#include "parallel/RowExchange.hpp"
#include "parallel/TpetraBridge.hpp"
#include "quality/FirstCoarsening.hpp"
#include "quality/GlobalQuality.hpp"

namespace MueLuAMGe {
namespace {

FirstCoarsening coarsenAgain(XHierarchy& hierarchy, const Elements& elements) {
  try {
    return {hierarchy, elements};
  } catch (const MueLu::Exceptions::RuntimeError&) {
    throw InputError(
        "the list's first coarsening cannot be repeated from the matrix, elements, null space and "
        "coordinates alone, so it cannot be judged");
  }
}

PatchQualities judge(const FirstCoarsening& first) {
  const BlockSystem& system = first.blocks->system();
  const LocalElements* elements = first.elements.get();
  const RCP<const CrsMatrix> matrix = unwrap(first.p);
  const Prolongator p =
      prolongatorFromRows(rowsOf(*matrix), rowMapOf(matrix->getDomainMap()), system);
  NodeSpace columns = p.coarse;
  return measurePatches(
      {system, elements,
       elements != nullptr ? std::vector<Vector>()
                           : first.blocks->scaledVectors(first.vectors.get()),
       withGhostRows(rowsOfProlongator(p, system), first.blocks->space(elements), columns),
       first.agglomerates.get(), first.bases.get()});
}

/// By bisection, which needs no rank to hold all values.
double medianOf(const std::vector<PatchQuality>& qualities, double count,
                const Communicator& comm) {
  constexpr int kSteps = 60;
  const auto isAtMost = [&](double limit) {
    const auto below = std::count_if(qualities.begin(), qualities.end(),
                                     [&](const PatchQuality& patch) { return patch.mu <= limit; });
    return 2 * comm.sum(static_cast<double>(below)) >= count;
  };
  if (isAtMost(0)) return 0;
  if (!isAtMost(kHopelessQuality)) return std::numeric_limits<double>::infinity();
  double high = kHopelessQuality;
  double width = high;
  for (int step = 0; step < kSteps; ++step) {
    width /= 2;
    if (isAtMost(high - width)) high -= width;
  }
  return high;
}

void keepWorst(std::vector<AggregateQuality>& list, int listed) {
  const auto end = list.begin() + std::min<std::ptrdiff_t>(listed, list.size());
  std::partial_sort(list.begin(), end, list.end(), [](const auto& a, const auto& b) {
    return a.mu > b.mu || (a.mu == b.mu && a.number < b.number);
  });
  list.erase(end, list.end());
}

std::vector<AggregateQuality> worstOf(const PatchQualities& patches, GlobalIndex firstNumber,
                                      const FirstCoarsening& first, int listed) {
  const NodeSpace& space = first.blocks->space(first.elements.get());
  const std::vector<GlobalIndex> ids = first.blocks->system().numbering.globalIds(space);

  std::vector<AggregateQuality> list;
  for (const PatchQuality& patch : patches.qualities)
    list.push_back({firstNumber + static_cast<GlobalIndex>(list.size()), patch.mu, patch.rank, {}});
  keepWorst(list, listed);
  Message mine;
  for (AggregateQuality& aggregate : list) {
    for (const int node : patches.nodes[static_cast<int>(aggregate.number - firstNumber)]) {
      aggregate.unknowns.insert(aggregate.unknowns.end(), ids.begin() + space.starts()[node],
                                ids.begin() + space.starts()[node + 1]);
    }
    std::sort(aggregate.unknowns.begin(), aggregate.unknowns.end());
    mine.write(aggregate.number);
    mine.write(PatchQuality{aggregate.mu, aggregate.coarseUnknowns});
    mine.write(aggregate.unknowns.size());
    mine.write(aggregate.unknowns.data(), aggregate.unknowns.size());
  }
  list.clear();
  for (Message& message : space.comm().gatherAll(mine)) {
    while (!message.atEnd()) {
      const auto number = message.read<GlobalIndex>();
      const auto patch = message.read<PatchQuality>();
      std::vector<GlobalIndex> unknowns(message.read<std::size_t>());
      message.read(unknowns.data(), unknowns.size());
      list.push_back({number, patch.mu, patch.rank, std::move(unknowns)});
    }
  }
  keepWorst(list, listed);
  return list;
}

RCP<MultiVector> fieldOf(const PatchQualities& patches, GlobalIndex firstNumber,
                         const BlockSystem& system, const RCP<const Map>& map) {
  auto field = Teuchos::rcp(new MultiVector(map, 2));
  field->getVectorNonConst(1)->putScalar(-1);
  const auto values = field->getLocalViewHost(Tpetra::Access::ReadWrite);
  const Numbering& numbering = system.numbering;
  for (int patch = 0; patch < patches.nodes.size(); ++patch) {
    for (const int node : patches.nodes[patch]) {
      if (node >= system.nodes.owned()) continue;
      for (int i = numbering.starts[node]; i < numbering.starts[node + 1]; ++i) {
        const int row = numbering.rowOfUnknown[i];
        if (patches.qualities[patch].mu < values(row, 0)) continue;
        values(row, 0) = patches.qualities[patch].mu;
        values(row, 1) = static_cast<double>(firstNumber + patch);
      }
    }
  }
  return field;
}

}  // namespace

Quality aggregateQuality(const Operator& preconditioner, const Elements& elements, int listed) {
  const auto* multigrid = dynamic_cast<const MueLuOperator*>(&preconditioner);
  if (multigrid == nullptr || multigrid->GetHierarchy().is_null())
    throw InputError("this operator has no MueLu hierarchy; pass what createPreconditioner() made");
  if (const auto fresh = freshMultigridFor(*multigrid, elements); !fresh.is_null())
    return aggregateQuality(*fresh, elements, listed);
  if (multigrid->GetHierarchy()->GetGlobalNumLevels() < 2) {
    throw InputError(
        "there is one level only, and so no aggregate to judge; lower \"coarse: max size\"");
  }
  FirstCoarsening first = coarsenAgain(*multigrid->GetHierarchy(), elements);
  const BlockSystem& system = first.blocks->system();
  const Communicator& comm = system.nodes.comm();
  const RCP<const CrsMatrix> a = unwrap(first.a);

  Quality quality;
  quality.globalMu = globalQuality(*a, *unwrap(first.p), preconditioner, system.fixed);
  quality.damping = 1 / gershgorinBound(*a, system.fixed);
  const PatchQualities patches = judge(first);
  const double count = comm.sum(patches.nodes.size());
  const GlobalIndex firstNumber = comm.sumBefore(patches.nodes.size());
  quality.aggregates = static_cast<GlobalIndex>(count);
  quality.isBound = patches.isBound && comm.any(elements.size() > 0);  // not with recovered ones
  for (const PatchQuality& patch : patches.qualities)
    quality.largestMu = std::max(quality.largestMu, patch.mu);
  quality.largestMu = comm.max(quality.largestMu);
  quality.medianMu = medianOf(patches.qualities, count, comm);
  quality.twoGridBound = std::max(0.0, 1 - quality.damping / quality.largestMu);
  quality.twoGridFactor = std::max(0.0, 1 - quality.damping / quality.globalMu);
  quality.worst = worstOf(patches, firstNumber, first, std::max(0, listed));
  quality.field = fieldOf(patches, firstNumber, system, a->getRowMap());
  return quality;
}

}  // namespace MueLuAMGe
