#pragma once

// Recognizes a matrix that is ±[A Bᵀ; B −C] in some order of its unknowns, with A definite and C
// zero or small.

#include <optional>

#include "elements/level/MatrixChecks.hpp"

namespace MueLuAMGe {

enum class Role { primal, constraint, fixed };

struct SaddleUnknown {
  Role role;
  GlobalIndex id;   ///< among those of its role, counted rank by rank
  double diagonal;  ///< of the matrix, times the saddle point's sign
};

struct SaddlePoint {
  double sign = 1;  ///< of A
  std::vector<SaddleUnknown> rows;
  std::vector<SaddleUnknown> columns;
  std::optional<TouchingElements> elements;
  std::vector<SaddleUnknown> ofElements;  ///< the rows, then the elements' remote unknowns
  /// The diagonal of B D⁻¹ Bᵀ on each row that is a constraint, with D the diagonal of A.
  std::vector<double> coupling;
  double primalNonzeros = 0;  ///< the entries of A that are not zero, on all ranks
  double nonzeros = 0;        ///< the same for the whole matrix
  std::vector<std::string> warnings;
};

/// Nothing unless the constraints are fewer than the primal unknowns, C is small on most of them,
/// and all elements agree on the signs. Without elements, the matrix alone decides. It may throw
/// as checkRows() does. Collective.
std::optional<SaddlePoint> findSaddlePoint(const SparseRows& matrix, const ElementSet* elements);

/// The values of all of these elements on the host.
class ElementsOnHost {
 public:
  explicit ElementsOnHost(const ElementMatrices& matrices)
      : own_(onHost(matrices.own)),
        copied_(onHost(matrices.copied)),
        starts_(onHost(matrices.starts)) {}

  /// Its lower triangle.
  const double* operator[](int element) const {
    const Offset beyond = starts_(element) - static_cast<Offset>(own_.size());
    return beyond < 0 ? own_.data() + starts_(element) : copied_.data() + beyond;
  }

 private:
  HostArray<const double> own_;
  HostArray<const double> copied_;
  HostArray<const Offset> starts_;
};

}  // namespace MueLuAMGe
