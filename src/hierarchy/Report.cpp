#include "elements/parallel/TpetraBridge.hpp"
#include "factories/LevelState.hpp"
#include "hierarchy/HierarchyOperator.hpp"

namespace MueLuAMGe {

Report report(const Preconditioner& preconditioner) {
  XHierarchy& hierarchy = *preconditioner.GetHierarchy();
  const Communicator comm = communicatorOf(*preconditioner.getDomainMap());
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
      const LevelState& state = LevelState::of(level);
      line.figures = state.figures;
      result.warnings.insert(result.warnings.end(), state.warnings.begin(), state.warnings.end());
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
  return result;
}

}  // namespace MueLuAMGe
