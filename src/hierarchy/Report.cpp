#include "elements/level/MatrixChecks.hpp"
#include "factories/level/LevelRecord.hpp"
#include "hierarchy/HierarchyOperator.hpp"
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

std::string describeCoarsest(XHierarchy& hierarchy, const Report& result) {
  const auto last = static_cast<int>(result.levels.size()) - 1;
  const std::int64_t rows = result.levels.back().rows;
  const RCP<AnySmoother> solver = last < hierarchy.GetNumLevels()
                                      ? smootherOf(*hierarchy.GetLevel(last), "PreSmoother")
                                      : Teuchos::null;
  const bool ours = dynamic_cast<const CorrectingSmoother*>(solver.get()) != nullptr;
  return "level " + std::to_string(last) + ", with " + std::to_string(rows) + " rows, gets " +
         (ours ? solver->description() : "the list's coarse solver") + ", since " +
         contextOf(*hierarchy.GetLevel(0)).stop.reason(last, rows);
}

}  // namespace

Report report(const Preconditioner& preconditioner) {
  XHierarchy& hierarchy = *preconditioner.GetHierarchy();
  const Communicator comm = communicatorOf(*preconditioner.getDomainMap());
  checkIfUnseen(*hierarchy.GetLevel(0));
  Report result;
  double rows = 0;
  double nonzeros = 0;
  const int levels = hierarchy.GetGlobalNumLevels();
  for (int number = 0; number < levels; ++number) {
    LevelReport& line = result.levels.emplace_back();
    RCP<XMatrix> matrix;  // a rank that repartitioning dropped has none
    if (number < hierarchy.GetNumLevels()) {
      Level& level = *hierarchy.GetLevel(number);
      matrix = Teuchos::rcp_dynamic_cast<XMatrix>(level.Get<RCP<XOperator>>("A"));
      const LevelRecord& record = recordOf(level);
      line.figures = record.figures;
      result.warnings.insert(result.warnings.end(), record.warnings.begin(), record.warnings.end());
    }
    const auto largest = [&](std::size_t own) {
      return static_cast<std::int64_t>(comm.max(static_cast<double>(own)));
    };
    line.rows = largest(matrix.is_null() ? 0 : matrix->getGlobalNumRows());
    line.nonzeros = largest(matrix.is_null() ? 0 : matrix->getGlobalNumEntries());
    rows += static_cast<double>(line.rows);
    nonzeros += static_cast<double>(line.nonzeros);
  }
  result.gridComplexity = rows / static_cast<double>(result.levels.front().rows);
  result.operatorComplexity = nonzeros / static_cast<double>(result.levels.front().nonzeros);
  result.isSymmetric = recordOf(*hierarchy.GetLevel(0)).isSymmetric.value_or(true);
  result.coarsest = describeCoarsest(hierarchy, result);
  return result;
}

}  // namespace MueLuAMGe
