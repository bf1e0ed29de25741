#pragma once

#include <Teuchos_ParameterList.hpp>
#include <memory>

#include "MueLuAMGe/Elements.hpp"
#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Report.hpp"
#include "MueLuAMGe/SolveResult.hpp"
#include "MueLuAMGe/Types.hpp"

namespace MueLuAMGe {

/// A system of a CoarseModel could not be solved. Thrown on every rank.
class NotConverged : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The norms of u_h - u_H, and those over the norms of the fine solution u_h.
struct UpscalingError {
  double l2;  ///< by the mass matrix; without one, the Euclidean norm
  double energy;
  double relativeL2;
  double relativeEnergy;
};

/// The method that a CoarseModel takes by default, to be changed with setOption(): `spectral`, with
/// more modes than a solver needs.
Teuchos::ParameterList upscalingParameters();

/// A coarse level of a multigrid method as a discretization of its own: u_H = P (PᵀAP)⁻¹ Pᵀ b.
/// All calls are collective, and throw InputError on every rank. Solve.hpp describes the stopping
/// test, and what to do about other exceptions.
class CoarseModel {
 public:
  /// The arguments are those of createPreconditioner(), and a level from 1. The mass matrix, on the
  /// row map of `matrix`, gives L2 norms and the moments of "energy: basis".
  CoarseModel(const Teuchos::RCP<const CrsMatrix>& matrix, const Elements& elements, int level,
              const Teuchos::ParameterList& parameters = Teuchos::ParameterList(),
              const Teuchos::RCP<const CrsMatrix>& mass = Teuchos::null);

  /// u_H on the fine rows, for each column of loads. A row that fixes its unknown keeps its value.
  Teuchos::RCP<MultiVector> solve(const MultiVector& loads, SolveLimits limits = {}) const;

  /// Solves the fine system too, and compares each column of `upscaled` with that.
  std::vector<UpscalingError> errors(const MultiVector& loads, const MultiVector& upscaled,
                                     SolveLimits limits = {}) const;

  // The model, for use elsewhere. Its unknowns are numbered from 0.
  Teuchos::RCP<const CrsMatrix> matrix() const;
  Teuchos::RCP<const CrsMatrix> interpolation() const;  ///< formed anew by each call
  Teuchos::RCP<MultiVector> coarseLoads(const MultiVector& loads) const;

  /// All levels; those below the model's precondition it.
  Report report() const;

 private:
  struct Levels;
  std::shared_ptr<const Levels> levels_;
};

}  // namespace MueLuAMGe
