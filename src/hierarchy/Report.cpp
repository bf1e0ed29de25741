#include <sstream>

#include "elements/level/MatrixChecks.hpp"
#include "factories/level/LevelRecord.hpp"
#include "factories/smoother/Smoothers.hpp"
#include "hierarchy/HierarchyOperator.hpp"
#include "hierarchy/UnassembledMatrix.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

/// Stock factories do not look at the matrix.
void checkIfUnseen(Level& finest) {
  LevelRecord& record = recordOf(finest);
  const auto matrix = Teuchos::rcp_dynamic_cast<XMatrix>(finest.Get<RCP<XOperator>>("A"));
  if (record.isSymmetric || matrix.is_null()) return;
  const SparseRows rows = rowsOf(*unwrap(matrix));
  const RowSummary summary = summarizeRows(rows);
  record.isSymmetric = hasSymmetricValues(rows, summary);
  if (const std::string warning = penaltyWarning(rows.rows, summary); !warning.empty())
    record.warnings.push_back(warning);
}

std::string whyLevelsEnd(const Setup* setup, int last, std::int64_t rows) {
  if (setup == nullptr || !setup->rules()) return "the list's limits end it there";
  const std::optional<Stop>& stop = setup->decisions().stop;
  if (!stop) {
    return rows <= setup->rules()->limits.maxCoarseSize ? "its rows are within \"coarse: max size\""
                                                        : "\"max levels\" allows no more";
  }
  if (stop->cause == Stop::Cause::unsmoothable)
    return "it is neither symmetric nor definite, so no smoother suits it";
  if (stop->cause == Stop::Cause::convective)
    return "convection dominates on it, so smoothing it would diverge";
  return "factoring it, in " + std::to_string(std::llround(std::ceil(stop->megabytes))) +
         " MB, is predicted to be cheaper than " + (last == 0 ? "multigrid" : "coarsening further");
}

std::string cutModesWarning(const Setup* setup, int level, double keptShare) {
  const auto percent = [](double share) { return std::to_string(std::lround(100 * share)) + "%"; };
  const Plan plan = setup != nullptr ? setup->decisions().plan : Plan();
  const bool hasLargeKernel = plan.sample && plan.sample->hasLargeKernel();
  std::ostringstream text;
  text << "the limit on operator complexity leaves level " << level << " only "
       << percent(keptShare) << " of the modes that it needs, so convergence may be slow";
  if (hasLargeKernel) {
    text << ": " << percent(plan.sample->nullShare)
         << " of all directions are nearly null, as in edge or face elements and nearly "
            "incompressible solids";
  } else if (plan.sample) {
    text << ": " << percent(plan.sample->lowShare)
         << " of all directions have low energy, as in locking or strongly anisotropic elements";
  }
  if (plan.missedMegabytes > 0) {
    text << "; raise \"coarse: max megabytes\" to about " << std::llround(plan.missedMegabytes);
  } else if (setup != nullptr && setup->rules()->stop.automatic) {
    text << "; set \"max levels\" to 1";
  } else {
    text << "; set \"coarse: automatic\" to true";
  }
  text << " for a direct solve, or raise \"spectral: complexity limit\"";
  if (hasLargeKernel) {
    text << "; beyond that, use MueLu's RefMaxwell or hypre's AMS and ADS for edge and face "
            "elements, and a mixed form for incompressible solids";
  }
  return text.str();
}

/// Of a hierarchy with several levels.
void reportPlan(const Plan& plan, Level& finest, Report& result) {
  if (plan.sample) {
    result.levels.front().figures["low share"] = plan.sample->lowShare;
    result.levels.front().figures["nearly null share"] = plan.sample->nullShare;
  }
  if (!plan.rows.is_null()) result.levels.front().figures["repartitioned"] = 1;
  if (recordOf(finest).ignoresElements) {
    result.warnings.emplace_back(
        "the elements are not used, as the list chooses a method that works on the matrix alone; "
        "to use them, set \"multigrid algorithm\" to spectral, or leave it out");
  }
  if ((recordOf(finest).hasJoinedNodes || plan.regime.smoothsOnStars) &&
      dynamic_cast<const BlockSmoother*>(smootherOf(finest, "PreSmoother").get()) == nullptr) {
    result.warnings.emplace_back(
        "the coarse space leaves stiff couplings to the block smoother, but the list chooses "
        "another; leave the smoother out, or set \"agglomeration: join threshold\" to 1 and "
        "\"agglomeration: sample spectra\" to false");
  }
}

std::string describeCoarsest(XHierarchy& hierarchy, const Setup* setup, const Report& result) {
  const auto last = static_cast<int>(result.levels.size()) - 1;
  const std::int64_t rows = result.levels.back().rows;
  const RCP<AnySmoother> solver = last < hierarchy.GetNumLevels()
                                      ? smootherOf(*hierarchy.GetLevel(last), "PreSmoother")
                                      : Teuchos::null;
  const bool ours = dynamic_cast<const CorrectingSmoother*>(solver.get()) != nullptr;
  return "level " + std::to_string(last) + ", with " + std::to_string(rows) + " rows, gets " +
         (ours ? solver->description() : "the list's coarse solver") + ", since " +
         whyLevelsEnd(setup, last, rows);
}

}  // namespace

Report report(const MueLuOperator& preconditioner) {
  XHierarchy& hierarchy = *preconditioner.GetHierarchy();
  const Communicator comm = communicatorOf(*preconditioner.getDomainMap());
  checkIfUnseen(*hierarchy.GetLevel(0));
  const Setup* setup = setupOf(preconditioner).get();
  Report result;
  double rows = 0;
  double nonzeros = 0;
  const int levels = hierarchy.GetGlobalNumLevels();
  for (int number = 0; number < levels; ++number) {
    LevelReport& line = result.levels.emplace_back();
    RCP<XOperator> given;  // a rank that repartitioning dropped has none
    if (number < hierarchy.GetNumLevels()) {
      Level& level = *hierarchy.GetLevel(number);
      given = level.Get<RCP<XOperator>>("A");
      const LevelRecord& record = recordOf(level);
      line.figures = record.figures;
      result.warnings.insert(result.warnings.end(), record.warnings.begin(), record.warnings.end());
      if (record.shareOfNeededModes < Tuning::Budget::kHarmlessCut)
        result.warnings.push_back(cutModesWarning(setup, number, record.shareOfNeededModes));
    }
    const auto largest = [&](std::size_t own) {
      return static_cast<std::int64_t>(comm.max(static_cast<double>(own)));
    };
    const auto* matrix = dynamic_cast<const XMatrix*>(given.get());
    const auto* shape = dynamic_cast<const UnassembledMatrix*>(given.get());
    line.rows = largest(given.is_null() ? 0 : given->getRangeMap()->getGlobalNumElements());
    line.nonzeros = largest(matrix != nullptr  ? matrix->getGlobalNumEntries()
                            : shape != nullptr ? shape->entries()
                                               : 0);
    rows += static_cast<double>(line.rows);
    nonzeros += static_cast<double>(line.nonzeros);
  }
  result.gridComplexity = rows / static_cast<double>(result.levels.front().rows);
  result.operatorComplexity = nonzeros / static_cast<double>(result.levels.front().nonzeros);
  result.isSymmetric = recordOf(*hierarchy.GetLevel(0)).isSymmetric.value_or(true);
  result.coarsest = describeCoarsest(hierarchy, setup, result);
  if (setup != nullptr && levels > 1)
    reportPlan(setup->decisions().plan, *hierarchy.GetLevel(0), result);
  return result;
}

}  // namespace MueLuAMGe
