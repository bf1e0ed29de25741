#include "factories/Inputs.hpp"
#include "factories/level/PreparedMatrix.hpp"
#include "factories/smoother/Smoothers.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

void requireRoom(const Inputs& in, const SparseSolver& solver, std::size_t rows) {
  const int megabytes = in.settings().get<int>("coarse: max megabytes");
  const auto needed = std::llround(std::ceil(solver.cost().megabytes));
  if (needed <= megabytes) return;
  throw InputError("a factor of the " + std::to_string(rows) +
                   " rows of the coarsest level needs " + std::to_string(needed) +
                   " MB or more; raise \"coarse: max megabytes\" from " +
                   std::to_string(megabytes) +
                   (in.isFinest() ? "" : ", or coarsen faster with \"agglomeration: layers\""));
}

void noteNullPivots(const Inputs& in, const XMatrix& matrix, int count) {
  if (count > 0) in.note("null pivots", count);
  recordOf(in.level()).blursNullSpace = in.settings().get<double>("coarse: shift") > 0;
  recordOf(in.level()).nullPivots = matrix.getRowMap()->getComm()->getRank() == 0 ? count : 0;
}

RCP<AnySmoother> denseSolver(const Inputs& in, const RCP<XMatrix>& matrix) {
  const auto made = Teuchos::rcp(new DenseCoarseSolver(matrix, in.blocks().system(),
                                                       in.settings().get<double>("coarse: shift")));
  noteNullPivots(in, *matrix, made->solver().nullPivots());
  return made;
}

Analysis analysisOf(const Inputs& in, const CrsMatrix& matrix, const GalerkinProduct* product) {
  const bool indefinite = in.settings().allowsIndefinite();
  if (!in.isFinest()) return {matrix, product, indefinite};
  const SparseRows rows = rowsOf(matrix);
  const auto elements = userElements(in.level(), rows.rows.comm);
  return {matrix, checkRows(rows, elements ? &*elements : nullptr, indefinite, true), indefinite};
}

RCP<AnySmoother> sparseSolver(const Inputs& in, const RCP<XMatrix>& matrix,
                              std::optional<Analysis> analysis) {
  const bool indefinite = in.settings().allowsIndefinite();
  if (const auto product = takeGroundwork(*matrix, &Groundwork::product); !analysis)
    analysis = analysisOf(in, *unwrap(matrix), product ? &*product : nullptr);
  LevelRecord& record = recordOf(in.level()) = {};
  record.warnings = analysis->warnings;
  record.isSymmetric = analysis->isSymmetric;
  record.isDefinite = !indefinite;
  SparseSolver& solver = *analysis->solver;
  if (indefinite) requireRoom(in, solver, matrix->getGlobalNumRows());

  std::vector<double> shift = analysis->magnitudes;
  for (double& entry : shift) entry *= indefinite ? 0 : in.settings().get<double>("coarse: shift");
  solver.factor(shift);
  if (!indefinite && analysis->isSymmetric && solver.negativePivots() > 0)
    throw IndefiniteMatrix(std::string("the matrix is indefinite; ") + kIndefiniteRemedy);
  noteNullPivots(in, *matrix, solver.nullPivots());
  return Teuchos::rcp(new SparseCoarseSolver(matrix, analysis->solver));
}

}  // namespace

void DirectSolverFactory::DeclareInput(Level& level) const {
  const Inputs in(*this, level);
  Input(level, "A");
  in.declare({kBlocks});
  if (in.isFinest()) in.declareGiven({kElements});
}

void DirectSolverFactory::Build(Level& level) const {
  const Inputs in(*this, level);
  const auto matrix = Get<RCP<XMatrix>>(level, "A");
  finishFinerSmoothers(level, *matrix);
  const bool small = matrix->getGlobalNumRows() <=
                     static_cast<std::size_t>(in.settings().get<int>("coarse: max dense size"));
  std::optional<Analysis> analysis = takeGroundwork(*matrix, &Groundwork::analysis);
  const bool dense = small && !in.settings().allowsIndefinite() &&
                     !(analysis && !analysis->isSymmetric) && !in.blocks().system().unsymmetric;
  const MueLu::FactoryMonitor monitor(*this, "Build", level);
  const RCP<AnySmoother> solver =
      dense ? denseSolver(in, matrix) : sparseSolver(in, matrix, std::move(analysis));
  for (const char* name : {"PreSmoother", "PostSmoother"}) in.publish(name, solver);
}

}  // namespace MueLuAMGe
