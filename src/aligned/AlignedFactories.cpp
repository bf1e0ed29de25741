// The agglomeration and the spectral factory as they act in the method aligned-aggregation.

#include <MueLu_Aggregates.hpp>
#include <MueLu_FactoryManagerBase.hpp>

#include "elements/coarsening/PatchElements.hpp"
#include "elements/coarsening/aggregates/PotentialAggregates.hpp"
#include "elements/coarsening/aggregates/Suitability.hpp"
#include "elements/parallel/TpetraBridge.hpp"
#include "elements/spaces/bases/AlignedAggregates.hpp"
#include "factories/DescribedFactory.hpp"
#include "factories/FactoryMakers.hpp"

namespace MueLuAMGe {
namespace {

using XAggregates = MueLu::Aggregates<LocalOrdinal, GlobalOrdinal, Node>;

/// The null space if there is one, or else the constant.
SmoothVector smoothVectorOf(const RCP<XMatrix>& matrix, const MultiVector* nullspace) {
  if (matrix->GetFixedBlockSize() > 1 || (nullspace != nullptr && nullspace->getNumVectors() > 1))
    throw InputError(kOneVectorOnly);
  const RCP<const CrsMatrix> rows = unwrap(matrix);
  MultiVector constant(rows->getRowMap(), 1, false);
  constant.putScalar(1);
  const MultiVector& vector = nullspace != nullptr ? *nullspace : constant;
  if (!vector.getMap()->isSameAs(*rows->getRowMap()) ||
      !std::isnormal(vector.getVector(0)->norm1())) {
    throw InputError(
        "the null space must be finite, not zero, and on the row map of the matrix; mend it, or "
        "leave it out to get the constant");
  }
  return {entriesOf(vector), entriesOnColumns(*rows, vector)};
}

class PotentialAggregateFactory : public OneLevelFactory {
 public:
  PotentialAggregateFactory() : OneLevelFactory("ElementAgglomerationFactory") {}

  void DeclareInput(Level& level) const override { inputMatrix(level); }

  void Build(Level& level) const override {
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    LevelState& state = stateOf(level);
    if (level.GetLevelID() > 0) {
      if (LevelState::of(*level.GetPreviousLevel()).figures.count("aggregates") == 0) {
        throw InputError(
            "potential aggregates exist on the finest level only; set \"spectral: selection\" to "
            "quality or eigenvector, or choose another \"agglomeration: method\"");
      }
      Set(level, "Agglomerates", RCP<const Agglomerates>(new Agglomerates));
      return;
    }
    // The rows that they leave out depend on the values, so they are kept only with their bases.
    const auto fresh = [&] { return make(level, state); };
    const RCP<const Agglomerates> potential =
        state.kept(Reuse::bases) != nullptr ? state.keptOrMade(fresh)
                                            : RCP<const Agglomerates>(new Agglomerates(fresh()));
    note(level, "agglomerates", state.system().nodes.comm().sum(potential->size()));
    Set(level, "Agglomerates", potential);
  }

 private:
  Agglomerates make(Level& level, LevelState& state) const {
    const auto matrix = Get<RCP<XMatrix>>(level, "A");
    const BlockSystem& system = state.system();
    const LocalElements* elements = state.hasElements() ? &state.elements() : nullptr;
    Graph nodes = potentialAggregates(
        system, elements,
        dominantRows(rowsOf(*unwrap(matrix)), smoothVectorOf(matrix, state.nullspace.get()),
                     option<double>("aggregation: dominance")),
        option<int>("agglomeration: potential size"));
    if (elements == nullptr) return {std::move(nodes), {}, {}};
    return withElements(std::move(nodes), *elements, Splitting::inner);
  }
};

Grouping usersAggregates(Level& level, const BlockSystem& system) {
  using Labels = Teuchos::ArrayRCP<LocalOrdinal>;
  const Labels labels =
      level.IsAvailable(kAggregateLabels) ? level.Get<Labels>(kAggregateLabels) : Labels();
  system.nodes.comm().throwIfAny(
      labels.size() == system.numbering.rows.size()
          ? ""
          : "the selection given needs an \"ArrayRCP<LO> AggregateLabels\" in the \"user data\", "
            "with an entry for each of the rank's rows");
  std::map<LocalOrdinal, int> numbers;
  Grouping aggregates;
  for (const LocalOrdinal label : labels()) {
    aggregates.groupOf.push_back(
        label < 0 ? -1
                  : numbers.try_emplace(label, static_cast<int>(numbers.size())).first->second);
  }
  aggregates.count = static_cast<int>(numbers.size());
  return aggregates;
}

/// MueLu needs a coarse level even if the smoother alone would do, so then one row is kept.
void keepOneIfNone(Grouping& aggregates, const SmoothVector& vector, const Communicator& comm) {
  if (comm.any(aggregates.count > 0)) return;
  const auto row = std::find_if(vector.onRows.begin(), vector.onRows.end(),
                                [](double entry) { return entry != 0; });
  if (comm.min(row != vector.onRows.end() ? comm.rank() : comm.size()) == comm.rank())
    aggregates.groupOf[row - vector.onRows.begin()] = aggregates.count++;
}

RCP<XAggregates> toMueLu(const Grouping& groups, const XMatrix& matrix) {
  // Like those of MueLu's own graphs, the vertices are the columns.
  const RCP<const XMap> rows = matrix.getRowMap();
  const RCP<const XMap> columns = matrix.getColMap();
  const auto aggregates = Teuchos::rcp(new XAggregates(columns));
  const auto aggregateOf = aggregates->GetVertex2AggIdNonConst()->getDataNonConst(0);
  const auto owners = aggregates->GetProcWinnerNonConst()->getDataNonConst(0);
  std::vector<bool> hasRoot(groups.count, false);
  for (int row = 0; row < static_cast<int>(groups.groupOf.size()); ++row) {
    const int group = groups.groupOf[row];
    const int vertex = columns->getLocalElement(rows->getGlobalElement(row));
    if (group < 0 || vertex < 0) continue;
    aggregateOf[vertex] = group;
    owners[vertex] = rows->getComm()->getRank();
    aggregates->SetIsRoot(vertex, !hasRoot[group]);
    hasRoot[group] = true;
  }
  aggregates->SetNumAggregates(groups.count);
  aggregates->AggregatesCrossProcessors(false);
  return aggregates;
}

class AlignedAggregateFactory : public OneLevelFactory {
 public:
  AlignedAggregateFactory() : OneLevelFactory("SpectralAggregationFactory") {}

  void DeclareInput(Level& level) const override {
    inputMatrix(level);
    if (splitsOn(level)) Input(level, "Agglomerates");
  }

  void Build(Level& level) const override {
    RCP<const Agglomerates> potential;
    if (splitsOn(level)) potential = Get<RCP<const Agglomerates>>(level, "Agglomerates");
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    LevelState& state = stateOf(level);
    const BlockSystem& system = state.system();
    const auto matrix = Get<RCP<XMatrix>>(level, "A");
    const SmoothVector vector = smoothVectorOf(matrix, nullspaceOn(level));
    const SparseRows rows = rowsOf(*unwrap(matrix));
    const std::vector<bool> leftOut =
        dominantRows(rows, vector, option<double>("aggregation: dominance"));
    if (level.GetLevelID() == 0) {
      const std::string warning = checkSuitability(rows, system, vector, leftOut);
      if (!warning.empty()) state.warnings.push_back(warning);
    }

    const PairwiseRule rule{optionOn<int>(level, "aggregation: size"),
                            option<double>("aggregation: quality target")};
    Grouping aggregates = splitsOn(level) ? split(level, *potential, vector)
                                          : aggregatePairwise(rows, vector, leftOut, rule);
    keepOneIfNone(aggregates, vector, system.nodes.comm());
    note(level, "aggregates", system.nodes.comm().sum(aggregates.count));
    state.basesSpanNullspace = true;
    if (level.IsRequested("Aggregates", this))
      Set(level, "Aggregates", toMueLu(aggregates, *matrix));
    if (level.IsRequested("Local bases", this)) {
      Set(level, "Local bases",
          RCP<const LocalBases>(new LocalBases(piecewiseBases(aggregates, system, vector.onRows))));
    }
  }

 private:
  std::string selection() const { return option<std::string>("spectral: selection"); }
  bool splitsOn(const Level& level) const {
    return level.GetLevelID() == 0 && selection() != "pairwise";
  }

  /// What the finer level made of the null space, be that by our prolongator or by a stock one.
  static const MultiVector* nullspaceOn(Level& level) {
    const RCP<const MultiVector>& ours = LevelState::of(level).nullspace;
    if (!ours.is_null() || level.GetLevelID() == 0) return ours.get();
    const AnyFactory source = level.GetFactoryManager()->GetFactory("Nullspace");
    return level.IsRequested("Nullspace", source.get())
               ? &unwrap(*level.Get<RCP<XMultiVector>>("Nullspace", source.get()))
               : nullptr;
  }

  Grouping split(Level& level, const Agglomerates& potential, const SmoothVector& vector) const {
    using Strategy = SplitRule::Strategy;
    LevelState& state = LevelState::of(level);
    if (selection() == "given") return usersAggregates(level, state.system());
    if (potential.cores) {
      throw InputError(
          "agglomerates that share nodes cannot be split into aggregates; set \"agglomeration: "
          "method\" to potential");
    }
    const std::map<std::string, Strategy> strategies{{"quality", Strategy::quality},
                                                     {"eigenvector", Strategy::eigenvector},
                                                     {"boxes", Strategy::boxes}};
    return splitPotentialAggregates(
        potential, state.system(), state.hasElements() ? &state.elements() : nullptr, vector.onRows,
        {strategies.at(selection()), option<int>("aggregation: size"),
         option<double>("aggregation: quality target"), option<double>("aggregation: max share")});
  }
};

}  // namespace

std::vector<FactoryMaker> alignedFactories() {
  return {{"ElementAgglomerationFactory",
           construct<PotentialAggregateFactory>,
           "agglomeration: method",
           {"potential"}},
          {"SpectralAggregationFactory",
           construct<AlignedAggregateFactory>,
           "spectral: selection",
           {"quality", "eigenvector", "boxes", "given", "pairwise"}}};
}

}  // namespace MueLuAMGe
