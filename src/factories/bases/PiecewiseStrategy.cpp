#include "elements/spaces/bases/AlignedAggregates.hpp"
#include "factories/bases/Strategies.hpp"
#include "factories/level/OneVector.hpp"

namespace MueLuAMGe {
namespace {

Grouping usersAggregates(Level& level, const BlockSystem& system) {
  const auto labels = findOn<Teuchos::ArrayRCP<LocalOrdinal>>(level, kAggregateLabels);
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

Grouping splitAgglomerates(const BasisInputs& in, const SmoothVector& vector) {
  using Strategy = SplitRule::Strategy;
  const std::string selection = in.settings.choice("spectral: selection");
  if (selection == "given") return usersAggregates(in.level, in.blocks.system());
  if (in.agglomerates->cores) {
    throw InputError(
        "agglomerates that share nodes cannot be split into aggregates; set \"agglomeration: "
        "method\" to potential");
  }
  const std::map<std::string, Strategy> strategies{{"quality", Strategy::quality},
                                                   {"eigenvector", Strategy::eigenvector},
                                                   {"boxes", Strategy::boxes}};
  return splitPotentialAggregates(
      *in.agglomerates, in.blocks.system(), in.elements, vector.onRows,
      {strategies.at(selection), in.settings.get<int>("aggregation: size"),
       in.settings.get<double>("aggregation: quality target"),
       in.settings.get<double>("aggregation: max share")});
}

}  // namespace

LocalBases aggregateBases(const BasisInputs& in, Grouping& groups) {
  const BlockSystem& system = in.blocks.system();
  const SmoothVector vector = oneSmoothVector(in.blocks.matrix(), in.vectors);
  const SparseRows rows = rowsOf(*unwrap(in.blocks.matrix()));
  const std::vector<bool> leftOut =
      dominantRows(rows, vector, in.settings.get<double>("aggregation: dominance"));
  LevelRecord& record = recordOf(in.level);
  if (in.settings.level() == 0) {
    const std::string warning = checkSuitability(rows, system, vector, leftOut);
    if (!warning.empty()) record.warnings.push_back(warning);
  }

  const PairwiseRule rule{in.settings.onLevel<int>("aggregation: size"),
                          in.settings.get<double>("aggregation: quality target")};
  groups = in.agglomerates != nullptr ? splitAgglomerates(in, vector)
                                      : aggregatePairwise(rows, vector, leftOut, rule);
  keepOneIfNone(groups, vector, in.blocks.comm());
  record.figures["aggregates"] = in.blocks.comm().sum(groups.count);
  LocalBases bases = piecewiseBases(groups, system, vector.onRows);
  bases.spansVectors = true;
  return bases;
}

}  // namespace MueLuAMGe
