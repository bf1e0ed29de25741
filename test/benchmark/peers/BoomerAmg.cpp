#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>

#include "Peer.hpp"

namespace MueLuAMGe::Race {
namespace {

using HypreNumbering = ContiguousNumbering<HYPRE_BigInt>;

class HypreVector {
 public:
  HypreVector(const HypreNumbering& numbering, const OneColumn& values) : rows_(numbering.rows) {
    HYPRE_IJVectorCreate(MPI_COMM_WORLD, numbering.first, numbering.last, &vector_);
    HYPRE_IJVectorSetObjectType(vector_, HYPRE_PARCSR);
    HYPRE_IJVectorInitialize(vector_);
    HYPRE_IJVectorSetValues(vector_, size(), rows_.data(), values.getData().get());
    HYPRE_IJVectorAssemble(vector_);
  }
  ~HypreVector() { HYPRE_IJVectorDestroy(vector_); }
  HypreVector(const HypreVector&) = delete;
  HypreVector& operator=(const HypreVector&) = delete;

  HYPRE_ParVector get() const {
    void* object = nullptr;
    HYPRE_IJVectorGetObject(vector_, &object);
    return static_cast<HYPRE_ParVector>(object);
  }
  void copyTo(OneColumn& values) const {
    HYPRE_IJVectorGetValues(vector_, size(), rows_.data(), values.getDataNonConst().get());
  }

 private:
  HYPRE_Int size() const { return static_cast<HYPRE_Int>(rows_.size()); }

  const std::vector<HYPRE_BigInt>& rows_;
  HYPRE_IJVector vector_ = nullptr;
};

HYPRE_IJMatrix copyToHypre(const CrsMatrix& source, const HypreNumbering& numbering) {
  const HostRows rows(source);
  std::vector<HYPRE_Int> lengths(rows.size());
  for (int row = 0; row < rows.size(); ++row)
    lengths[row] = rows.starts[row + 1] - rows.starts[row];
  std::vector<HYPRE_BigInt> columns;
  columns.reserve(rows.columns.size());
  for (const int column : rows.columns) columns.push_back(numbering.columns[column]);

  HYPRE_IJMatrix matrix = nullptr;
  HYPRE_IJMatrixCreate(MPI_COMM_WORLD, numbering.first, numbering.last, numbering.first,
                       numbering.last, &matrix);
  HYPRE_IJMatrixSetObjectType(matrix, HYPRE_PARCSR);
  HYPRE_IJMatrixSetRowSizes(matrix, lengths.data());
  HYPRE_IJMatrixInitialize(matrix);
  HYPRE_IJMatrixSetValues(matrix, rows.size(), lengths.data(), numbering.rows.data(),
                          columns.data(), rows.values.data());
  HYPRE_IJMatrixAssemble(matrix);
  return matrix;
}

/// What no setting names stays at hypre's defaults: HMIS coarsening, extended+i interpolation, and
/// l1 Gauss-Seidel forward before and backward after.
class BoomerAmg : public Peer {
 public:
  BoomerAmg(const LinearSystem& system, const Setting& setting)
      : numbering_(*system.matrix),
        matrix_(copyToHypre(*system.matrix, numbering_)),
        layout_(numbering_, *system.rhs->getVector(0)) {
    HYPRE_BoomerAMGCreate(&amg_);
    HYPRE_BoomerAMGSetMaxIter(amg_, 1);
    HYPRE_BoomerAMGSetTol(amg_, 0);
    HYPRE_BoomerAMGSetStrongThreshold(amg_, setting.at("strength"));
    HYPRE_BoomerAMGSetAggNumLevels(amg_, setting.at("aggressive levels"));
    if (setting.at("system") != "scalar") {
      HYPRE_BoomerAMGSetNumFunctions(amg_, system.unknownsPerNode);
    }
    if (setting.at("system") == "rigid bodies") interpolateRotations(system);
    HYPRE_ParCSRPCGCreate(MPI_COMM_WORLD, &cg_);
    HYPRE_ParCSRPCGSetTwoNorm(cg_, 1);
    HYPRE_ParCSRPCGSetPrecond(cg_, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, amg_);
  }
  ~BoomerAmg() override {
    HYPRE_ParCSRPCGDestroy(cg_);
    HYPRE_BoomerAMGDestroy(amg_);
    HYPRE_IJMatrixDestroy(matrix_);
  }

  void setUp() override { HYPRE_ParCSRPCGSetup(cg_, matrix(), layout_.get(), layout_.get()); }

  int solve(const OneColumn& b, OneColumn& x, const SolveLimits& stop) override {
    const HypreVector load(numbering_, b);
    const HypreVector solution(numbering_, x);
    HYPRE_ParCSRPCGSetTol(cg_, stop.tolerance);
    HYPRE_ParCSRPCGSetMaxIter(cg_, stop.maxIterations);
    HYPRE_ParCSRPCGSolve(cg_, matrix(), load.get(), solution.get());
    HYPRE_ClearAllErrors();
    solution.copyTo(x);
    HYPRE_Int iterations = 0;
    HYPRE_ParCSRPCGGetNumIterations(cg_, &iterations);
    return iterations;
  }

 private:
  HYPRE_ParCSRMatrix matrix() const {
    void* object = nullptr;
    HYPRE_IJMatrixGetObject(matrix_, &object);
    return static_cast<HYPRE_ParCSRMatrix>(object);
  }

  /// Nodal coarsening, and interpolation that is extended to reproduce the rotations.
  void interpolateRotations(const LinearSystem& system) {
    for (std::size_t j = system.unknownsPerNode; j < system.nullspace->getNumVectors(); ++j) {
      rotations_.push_back(
          std::make_unique<HypreVector>(numbering_, *system.nullspace->getVector(j)));
      rotationHandles_.push_back(rotations_.back()->get());
    }
    constexpr int kRowSumNorm = 4;
    constexpr int kGlobalMatrixVariant = 2;
    constexpr int kSymmetricL1GaussSeidel = 8;
    constexpr int kCoarsestLevel = 3;
    HYPRE_BoomerAMGSetNodal(amg_, kRowSumNorm);
    HYPRE_BoomerAMGSetNodalDiag(amg_, 1);
    HYPRE_BoomerAMGSetInterpVecVariant(amg_, kGlobalMatrixVariant);
    HYPRE_BoomerAMGSetInterpVecQMax(amg_, 4);
    // The extended coarsest matrix can be singular, which rules out elimination.
    HYPRE_BoomerAMGSetCycleRelaxType(amg_, kSymmetricL1GaussSeidel, kCoarsestLevel);
    HYPRE_BoomerAMGSetInterpVectors(amg_, static_cast<HYPRE_Int>(rotationHandles_.size()),
                                    rotationHandles_.data());
  }

  HypreNumbering numbering_;
  HYPRE_IJMatrix matrix_;
  HypreVector layout_;
  std::vector<std::unique_ptr<HypreVector>> rotations_;
  std::vector<HYPRE_ParVector> rotationHandles_;
  HYPRE_Solver amg_ = nullptr;
  HYPRE_Solver cg_ = nullptr;
};

}  // namespace

std::unique_ptr<Peer> makeBoomerAmg(const LinearSystem& system, const Setting& setting) {
  [[maybe_unused]] static const HYPRE_Int kStarted = HYPRE_Init();
  return std::make_unique<BoomerAmg>(system, setting);
}

}  // namespace MueLuAMGe::Race
