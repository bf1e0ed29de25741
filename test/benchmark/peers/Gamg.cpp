#include <petscksp.h>

#include "Peer.hpp"

namespace MueLuAMGe::Race {
namespace {

void checkPetsc(PetscErrorCode code) {
  if (code != 0) throw std::runtime_error("PETSc's error " + std::to_string(code));
}

template <class Handle, PetscErrorCode (*Destroy)(Handle*)>
struct PetscOwner {
  PetscOwner() = default;
  ~PetscOwner() { Destroy(&handle); }
  PetscOwner(const PetscOwner&) = delete;
  PetscOwner& operator=(const PetscOwner&) = delete;

  Handle handle = nullptr;
};

/// What no option names stays at PETSc's defaults: smoothed aggregation, and Chebyshev smoothing of
/// degree 2. GAMG takes no coordinates beside a null space, since it only makes that from them.
class Gamg : public Peer {
 public:
  Gamg(const LinearSystem& system, const Setting& setting) {
    copyMatrix(system);
    copyNullspace(*system.nullspace);
    checkPetsc(MatCreateVecs(matrix_.handle, &solution_.handle, &load_.handle));
    const std::string options = "-ksp_type cg -ksp_norm_type unpreconditioned -pc_type gamg " +
                                setting.at("options").get<std::string>();
    checkPetsc(PetscOptionsClear(nullptr));
    checkPetsc(PetscOptionsInsertString(nullptr, options.c_str()));
    checkPetsc(KSPCreate(MPI_COMM_WORLD, &cg_.handle));
    checkPetsc(KSPSetOperators(cg_.handle, matrix_.handle, matrix_.handle));
    checkPetsc(KSPSetFromOptions(cg_.handle));
  }

  void setUp() override { checkPetsc(KSPSetUp(cg_.handle)); }

  int solve(const OneColumn& b, OneColumn& x, const SolveLimits& stop) override {
    copyVector(b, load_.handle);
    checkPetsc(KSPSetTolerances(cg_.handle, stop.tolerance, 0, PETSC_MAX_REAL, stop.maxIterations));
    const auto values = x.getDataNonConst();
    checkPetsc(VecPlaceArray(solution_.handle, values.get()));
    checkPetsc(KSPSolve(cg_.handle, load_.handle, solution_.handle));
    checkPetsc(VecResetArray(solution_.handle));
    PetscInt iterations = 0;
    checkPetsc(KSPGetIterationNumber(cg_.handle, &iterations));
    return iterations;
  }

 private:
  static void copyVector(const OneColumn& source, Vec target) {
    PetscScalar* values = nullptr;
    checkPetsc(VecGetArray(target, &values));
    std::copy_n(source.getData().get(), source.getLocalLength(), values);
    checkPetsc(VecRestoreArray(target, &values));
  }

  void copyMatrix(const LinearSystem& system) {
    const ContiguousNumbering<PetscInt> numbering(*system.matrix);
    HostRows rows(*system.matrix);
    for (int& column : rows.columns) column = numbering.columns[column];
    checkPetsc(MatCreate(MPI_COMM_WORLD, &matrix_.handle));
    Mat matrix = matrix_.handle;
    checkPetsc(MatSetSizes(matrix, rows.size(), rows.size(), PETSC_DETERMINE, PETSC_DETERMINE));
    checkPetsc(MatSetBlockSize(matrix, system.unknownsPerNode));
    checkPetsc(MatSetType(matrix, MATAIJ));
    // Only the one for the matrix's type acts.
    for (const auto fill : {MatSeqAIJSetPreallocationCSR, MatMPIAIJSetPreallocationCSR}) {
      checkPetsc(fill(matrix, rows.starts.data(), rows.columns.data(), rows.values.data()));
    }
    checkPetsc(MatSetOption(matrix, MAT_SPD, PETSC_TRUE));
    checkPetsc(MatSetOption(matrix, MAT_SPD_ETERNAL, PETSC_TRUE));
  }

  /// PETSc asks for orthonormal modes.
  void copyNullspace(const MultiVector& nullspace) {
    std::vector<PetscOwner<Vec, VecDestroy>> owners(nullspace.getNumVectors());
    std::vector<Vec> modes;
    for (auto& mode : owners) {
      checkPetsc(MatCreateVecs(matrix_.handle, &mode.handle, nullptr));
      copyVector(*nullspace.getVector(modes.size()), mode.handle);
      for (Vec earlier : modes) {
        PetscScalar share = 0;
        checkPetsc(VecDot(mode.handle, earlier, &share));
        checkPetsc(VecAXPY(mode.handle, -share, earlier));
      }
      checkPetsc(VecNormalize(mode.handle, nullptr));
      modes.push_back(mode.handle);
    }
    PetscOwner<MatNullSpace, MatNullSpaceDestroy> space;
    checkPetsc(MatNullSpaceCreate(MPI_COMM_WORLD, PETSC_FALSE, static_cast<PetscInt>(modes.size()),
                                  modes.data(), &space.handle));
    checkPetsc(MatSetNearNullSpace(matrix_.handle, space.handle));
  }

  PetscOwner<Mat, MatDestroy> matrix_;
  PetscOwner<Vec, VecDestroy> load_;
  PetscOwner<Vec, VecDestroy> solution_;
  PetscOwner<KSP, KSPDestroy> cg_;
};

}  // namespace

std::unique_ptr<Peer> makeGamg(const LinearSystem& system, const Setting& setting) {
  if (PetscInitializeCalled == PETSC_FALSE) {
    checkPetsc(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));
    checkPetsc(PetscInitializeNoArguments());
  }
  return std::make_unique<Gamg>(system, setting);
}

}  // namespace MueLuAMGe::Race
