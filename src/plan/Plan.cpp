#include "plan/Plan.hpp"

#include <MueLu_MasterList.hpp>

#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "elements/coarsening/partitions/BetterRows.hpp"
#include "kernels/Region.hpp"
#include "options/FactoryList.hpp"
#include "options/NodeBlockOptions.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

/// The first agglomeration that asks for a sample, or null.
const Teuchos::ParameterList* samplerIn(Teuchos::ParameterList& list) {
  for (const Teuchos::ParameterList* factory : factoriesIn(list, kAgglomerationFactory)) {
    if (optionOf<bool>(*factory, "agglomeration: sample spectra")) return factory;
  }
  return nullptr;
}

/// The node aggregates whose problems tell how the list's method will do, if any do.
std::optional<AggregateShape> sampledShapeOf(Teuchos::ParameterList& list) {
  const Teuchos::ParameterList* sampler = samplerIn(list);
  if (sampler == nullptr) return std::nullopt;
  const auto method = optionOf<std::string>(*sampler, "agglomeration: method");
  if (method != "nodes" && method != "stars" && method != "factors") return std::nullopt;
  return AggregateShape{optionOf<int>(*sampler, "agglomeration: radius"),
                        optionOf<int>(*sampler, "agglomeration: max unknowns")};
}

SpectrumSample sampleOf(const PreparedLevel& level, const GivenSystem& given,
                        AggregateShape shape) {
  const Region region("sample of spectra");
  const BlockSystem& system = *level.imported.system;
  const auto nonzeros = static_cast<double>(given.rows().starts.back());
  if (const LocalElements* elements = level.imported.elements.get())
    return sampleSpectra(nodeAggregates(*elements, system, shape), nonzeros, system, elements, {});
  const HostVectors vectors =
      smoothVectorsOnRows(level.vectors.get(), *given.matrix.getRowMap(), given.equations);
  return sampleSpectra(aggregateNodes(system, shape).nodes, nonzeros, system, nullptr,
                       scaledSmoothVectors(vectors, system));
}

/// Null if the matrix's own will do.
Teuchos::RCP<const Map> betterPartition(const GivenSystem& given, const Settings& blocks) {
  const Region region("partition for the plan");
  const Map& rows = *given.matrix.getRowMap();
  if (rows.getComm()->getSize() == 1) return {};
  const int together = std::max(given.equations, given.rowsPerPoint());
  const auto ids =
      betterRows(given.rows(), together, blocks.get<double>("agglomeration: join threshold"));
  return ids ? mapWithIds(*ids, rows) : Teuchos::null;
}

/// Whether the ranks' borders are short, and cut few stiff lines. That is quicker to see than
/// whether another partition would be better.
bool hasHarmlessBorders(const GivenSystem& given) {
  const SparseRows& matrix = given.rows();
  const Communicator& comm = matrix.rows.comm;
  if (comm.size() == 1) return true;
  const std::vector<int> rowOf = matrix.rows.rowsOf(matrix.columnIds);
  const std::vector<double>& diagonal = given.summary().diagonal;
  double cuts = 0;
  for (int row = 0; row < matrix.rows.size(); ++row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
      cuts +=
          rowOf[matrix.columns[k]] < 0 && -matrix.values[k] > Tuning::Plain::kStiff * diagonal[row]
              ? 1
              : 0;
  }
  const std::vector<double> sums =
      comm.sum({1.0 * matrix.rows.size(),
                static_cast<double>(std::count(rowOf.begin(), rowOf.end(), -1)), cuts});
  return sums[1] <= Tuning::Plain::kMostGhosts * sums[0] &&
         sums[2] <= Tuning::Moving::kHarmlessCuts * sums[0];
}

class Planner {
 public:
  Planner(const GivenSystem& given, const Elements& elements, StopOptions options,
          PlanningWork& work)
      : given_(given),
        elements_(elements),
        options_(options),
        work_(work),
        bid_(given.rows(), 1, options.megabytes, [this] { return analyse(); }) {}

  Plan plan;

  bool stopsIfUnsmoothable() {
    if (options_.megabytes == 0 || !isUnsmoothable(given_.rows(), given_.summary()) ||
        roughFactorCost(given_.rows()).megabytes > options_.megabytes)
      return false;
    plan.stop = {Stop::Cause::unsmoothable};
    work_.analysis = analyse();
    return true;
  }

  bool stopsAgainst(MultigridCost multigrid, double roughness = Tuning::Stopping::kRoughness) {
    if (!options_.automatic) return false;
    multigrid.seconds += secondsForLongestRow(given_.rows());
    plan.stop = bid_.against(multigrid, roughness);
    plan.missedMegabytes = bid_.missedMegabytes();
    if (plan.stop) work_ = {std::nullopt, bid_.takeAnalysis()};
    return plan.stop.has_value();
  }

  /// No factorization of a large matrix is much quicker, unless a long row holds multigrid up.
  bool mayBeatPlain() const {
    const double seconds = costOfPlainProblem(sizeOf(given_.matrix)).seconds;
    return seconds <
           std::max(Tuning::Stopping::kLongestPlainToWeigh, secondsForLongestRow(given_.rows()));
  }

  /// Tries that once.
  bool isPlain() {
    if (tried_) return false;
    PreparedLevel level = tryPlainFinest(given_, elements());
    plan.isPlain = level.plain != nullptr;
    if (plan.isPlain) {
      work_.prepared = std::move(level);
    } else {
      tried_ = std::move(level.imported);
    }
    return plan.isPlain;
  }

  /// Chooses the regime, unless the sample shows that factoring is cheaper.
  void followSample(const Settings& blocks, AggregateShape shape) {
    ImportOptions nodes = importOptionsOf(blocks);
    nodes.defersCouplings = options_.automatic;
    nodes.earlier = tried_ ? &*tried_ : nullptr;
    {
      const Region region("nodes for the plan");
      work_.prepared = prepareFinest(given_, elements(), nodes,
                                     blocks.get<bool>("agglomeration: recover elements"));
    }
    const SpectrumSample sample = sampleOf(*work_.prepared, given_, shape);
    if (stopsAgainst(costOfSampledProblem(sizeOf(given_.matrix), sample),
                     Tuning::Stopping::kRoughnessOnSecondLook))
      return;
    plan.sample = sample;
    if (const auto& elements = work_.prepared->imported.elements)
      plan.regime = regimeFor(sample, *elements);
  }

 private:
  const ElementSet* elements() {
    if (!checked_) checked_ = checkedElements(elements_, communicatorOf(*given_.matrix.getMap()));
    return *checked_ ? &**checked_ : nullptr;
  }

  Analysis analyse() {
    if (work_.prepared) return {given_.matrix, work_.prepared->imported.rows, false};
    const SparseRows& rows = given_.rows();
    CheckedRows checked = tried_ ? tried_->rows : checkRows(rows, given_.summary(), false, true);
    if (elements() != nullptr) checkElements(rows.rows, *elements(), checked);
    return {given_.matrix, checked, false};
  }

  const GivenSystem& given_;
  const Elements& elements_;
  std::optional<std::optional<ElementSet>> checked_;  ///< once they have been asked for
  std::optional<ImportedLevel> tried_;                ///< as a plain level, in vain
  StopOptions options_;
  PlanningWork& work_;
  DirectSolveBid bid_;
};

}  // namespace

HierarchyRules settleHierarchy(Teuchos::ParameterList& list, double nonzerosPerRank) {
  using namespace Tuning::CoarseSize;
  constexpr const char* kMaxSize = "coarse: max size";
  Teuchos::ParameterList& options = list.sublist("Hierarchy");
  StopOptions stop;
  stop.megabytes = optionIn(list, kDirectSolverFactory, "coarse: max megabytes", 0);
  int maxSize = MueLu::MasterList::getDefault<int>(kMaxSize);
  if (stop.megabytes > 0) {
    // The costs of multigrid are known from a sample only, and a size in the list is the user's own
    // choice of where to stop.
    const bool byDefault = !options.isParameter(kMaxSize) && samplerIn(list) != nullptr;
    stop.automatic =
        optionIn<std::string>(list, kDirectSolverFactory, "system: equations", "") == "definite" &&
        options.get(kAutomatic, byDefault);
    maxSize = std::clamp(static_cast<int>(std::sqrt(kShare * nonzerosPerRank)), kLeast, kMost);
  }
  return {{options.get("max levels", MueLu::MasterList::getDefault<int>("max levels")),
           options.get(kMaxSize, maxSize)},
          stop};
}

Plan makePlan(const GivenSystem& given, const Elements& elements, Teuchos::ParameterList list,
              PlanningWork& work) {
  const auto [limits, stop] = settleHierarchy(list, 0);
  const bool isCoarsest = limits.isCoarsest(0, given.matrix.getGlobalNumRows());
  const Teuchos::ParameterList options = NodeBlockOptions(list).values();
  const Settings blocks(options, 0);
  Planner planner(given, elements, stop, work);
  if (((stop.automatic || isCoarsest) && planner.stopsIfUnsmoothable()) || isCoarsest)
    return planner.plan;
  const bool mayBePlain = blocks.get<bool>(kPlainAggregates);
  const LevelSize size = sizeOf(given.matrix);
  // A factorization that beats multigrid at its best needs no look at the local problems.
  if (mayBePlain && planner.mayBeatPlain() && planner.stopsAgainst(costOfPlainProblem(size)))
    return planner.plan;
  if (mayBePlain && hasHarmlessBorders(given) && planner.isPlain()) return planner.plan;
  const auto shape = sampledShapeOf(list);
  if (planner.stopsAgainst(costOfEasyProblem(size)) || !shape || blocks.allowsIndefinite())
    return planner.plan;
  if (given.isMovable && list.sublist("Hierarchy").get(kMovesRows, true) &&
      optionOf<std::string>(*samplerIn(list), "agglomeration: method") == "nodes")
    planner.plan.rows = betterPartition(given, blocks);
  if (planner.plan.rows.is_null() && !(mayBePlain && planner.isPlain()))
    planner.followSample(blocks, *shape);
  return planner.plan;
}

}  // namespace MueLuAMGe
