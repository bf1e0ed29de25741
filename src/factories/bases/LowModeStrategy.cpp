#include <numeric>

#include "elements/spaces/bases/ComplexityBudget.hpp"
#include "elements/spaces/bases/CrowdedAggregates.hpp"
#include "elements/spaces/bases/DistinctPatches.hpp"
#include "elements/spaces/bases/ModeCounts.hpp"
#include "elements/spaces/bases/PatchDiagonals.hpp"
#include "factories/bases/Strategies.hpp"
#include "kernels/local/PartitionOfUnity.hpp"

namespace MueLuAMGe {
namespace {

void requireFittingProblem(const BasisInputs& in) {
  const std::string problem = in.settings.choice("spectral: problem");
  if (problem != "auto" && !(problem == "neumann" && in.agglomerates->cores)) {
    throw InputError("on these agglomerates the local problem \"" + problem +
                     "\" belongs to the method indefinite; start from that method, or set "
                     "\"spectral: problem\" to auto");
  }
  if (in.settings.level() > 0 && !in.blocks.comm().any(in.agglomerates->size() > 0)) {
    throw InputError(
        "potential aggregates exist on the finest level only; set \"spectral: selection\" to "
        "quality or eigenvector, or choose another \"agglomeration: method\"");
  }
}

ModeRule modeRule(const Settings& settings, ModeSelection bounds) {
  using Kind = ModeRule::Kind;
  const std::map<std::string, Kind> kinds{{"threshold", Kind::threshold},
                                          {"budget", Kind::threshold},
                                          {"fixed", Kind::fixed},
                                          {"operator-cost", Kind::operatorCost},
                                          {"grid-cost", Kind::gridCost}};
  return {kinds.at(settings.choice("spectral: selection")), bounds,
          settings.get<int>("spectral: modes beyond null"),
          settings.get<int>("spectral: cost levels")};
}

/// L⁻¹ for the right side L Lᵀ of the eigenproblems. Node aggregates share no node, so their own
/// blocks are the matrix's; nothing stands for those.
std::optional<BlockMatrix> scalingOf(const BasisInputs& in) {
  const std::string scaling = in.settings.choice("spectral: scaling");
  const DiagonalFactors& diagonal = in.blocks.system().diagonal;
  if (scaling == "block" || scaling == "local") return std::nullopt;
  if (scaling == "diagonal" || !in.agglomerates->cores) return pointScaling(diagonal.factor);
  return inverseFactorOfTotal(patchDiagonals(*in.agglomerates, *in.elements, true),
                              in.agglomerates->nodes, in.elements->space);
}

/// The nonzeros of each level from the finest down to this one.
std::vector<double> nonzerosDownTo(Level& level, const XMatrix& matrix) {
  std::vector<double> nonzeros{static_cast<double>(matrix.getGlobalNumEntries())};
  for (Level* finer = &level; finer->GetLevelID() > 0;) {
    finer = finer->GetPreviousLevel().get();
    const auto a = Teuchos::rcp_dynamic_cast<XMatrix>(findOn<RCP<XOperator>>(*finer, "A"));
    if (!a.is_null())
      nonzeros.insert(nonzeros.begin(), static_cast<double>(a->getGlobalNumEntries()));
  }
  return nonzeros;
}

Budget budgetOf(const BasisInputs& in, const ModeSelection& selection) {
  using namespace Tuning::Budget;
  const auto& shares = in.settings.level() == 0 ? kFinest : kCoarse;
  const std::vector<double> nonzeros = nonzerosDownTo(in.level, *in.blocks.matrix());
  const auto remainderOf = [&](double complexity) {
    return complexity * nonzeros.front() - std::accumulate(nonzeros.begin(), nonzeros.end(), 0.0);
  };
  const auto target = in.settings.get<double>("spectral: max complexity");
  const double limit = std::max(target, in.settings.get<double>("spectral: complexity limit"));
  return {shares.ofTarget * remainderOf(target),
          shares.ofLimit * remainderOf(limit),
          selection.threshold,
          shares.ofThreshold * selection.threshold,
          selection.fewest,
          kLastResort * remainderOf(limit)};
}

}  // namespace

LocalBases lowModeBases(const BasisInputs& in, Domains* domains) {
  requireFittingProblem(in);
  const Settings& settings = in.settings;
  const BlockSystem& system = in.blocks.system();
  const ModeSelection selection{
      settings.onLevel<double>("spectral: threshold") *
          (settings.level() > 1 ? settings.get<double>("spectral: threshold growth") : 1),
      settings.get<int>("spectral: min modes"), settings.get<int>("spectral: max modes")};
  const bool byPoints = settings.choice("spectral: scaling") == "diagonal" ||
                        settings.choice("spectral: scaling") == "elements";
  const std::optional<BlockMatrix> scaling = scalingOf(in);
  LocalProblems problems{system, in.elements, scaling ? *scaling : system.diagonal.inverse,
                         settings.onLevel<int>("spectral: front size")};
  problems.scaledByPatch =
      in.agglomerates->cores && settings.choice("spectral: scaling") == "local";
  const bool spansVectors = in.elements == nullptr || settings.get<bool>("spectral: add nullspace");
  if (spansVectors && (byPoints || in.agglomerates->cores)) {
    throw InputError(
        "a null space can be added only to node aggregates under block scaling; give elements and "
        "leave \"spectral: add nullspace\" off, or use the method spectral");
  }
  if (spansVectors) problems.vectors = in.blocks.scaledVectors(in.vectors);

  LevelRecord& record = recordOf(in.level);
  LocalBases bases;
  if (const ModeRule rule = modeRule(settings, selection);
      (in.agglomerates->cores && settings.choice("spectral: selection") != "budget") ||
      rule.kind != ModeRule::Kind::threshold) {
    ChosenBases chosen = solveByRule(*in.agglomerates, problems, rule);
    record.figures["local null space"] = chosen.largestNullSpace;
    bases = std::move(chosen.bases);
  } else {
    bases = solveDistinctProblems(*in.agglomerates, problems, selection);
    if (in.agglomerates->cores)
      record.figures["local null space"] = in.blocks.comm().max(largestNullSpace(bases));
    Budget budget = budgetOf(in, selection);
    if (domains != nullptr && !in.agglomerates->cores && !scaling && settings.level() == 0)
      *domains = leaveModesToDomains(bases, *in.agglomerates, system, budget);
    const BudgetOutcome outcome = fitToBudget(bases, *in.agglomerates, system, budget);
    record.figures["threshold"] = outcome.threshold;
    record.shareOfNeededModes = outcome.shareOfNeeded;
  }
  bases.spansVectors = spansVectors;
  bases.scaledByPatch = problems.scaledByPatch;
  return bases;
}

}  // namespace MueLuAMGe
