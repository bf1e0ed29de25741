#pragma once

// Small systems that every rank holds whole, to be bent into the cases that users bring.

#include <gmock/gmock.h>

#include <MueLu_Hierarchy.hpp>

#include "MueLuAMGe/Preconditioner.hpp"
#include "gallery/Gallery.hpp"
#include "parallel/Communicator.hpp"
#include "problem/Assembly.hpp"

namespace MueLuAMGe::Testing {

using testing::HasSubstr;
using Teuchos::ParameterList;
using Teuchos::RCP;

struct Model {
  struct Element {
    std::vector<GlobalIndex> ids;
    std::vector<double> matrix;
  };

  Model() = default;
  explicit Model(const Problem& whole);

  /// Multiplies row and column i of every element by factor(i).
  void scale(const std::function<double(GlobalIndex)>& factor);
  /// A negative number eliminates the unknown.
  void renumber(const std::function<GlobalIndex(GlobalIndex)>& number);

  LinearSystem build(MPI_Comm comm = MPI_COMM_WORLD) const;

  GlobalIndex size = 0;
  std::vector<Element> elements;
  /// Changes the assembled row, and not the elements.
  std::function<void(GlobalIndex row, std::map<GlobalIndex, double>& entries)> editRow;
  std::function<GlobalIndex(GlobalIndex)> globalId = [](GlobalIndex i) { return i; };
  /// By default, rows and elements are split evenly.
  std::function<int(GlobalIndex row, int ranks)> rowOwner;
  std::function<int(std::size_t element, int ranks)> elementOwner;
};

Problem beam(double poisson = 0.3, unsigned fixedFaces = Gallery::kLowX, Gallery::Share share = {});
LinearSystem beamWithRigidBodyModes(unsigned fixedFaces = Gallery::kLowX);
Problem square(unsigned fixedFaces = Gallery::kLowX);

/// The default method with a coarsest level small enough for a small system to have several.
/// With AMGE_TEST_MODES in the environment, it is as withModes().
ParameterList spectral(const std::vector<std::pair<std::string, std::string>>& options = {});
/// The same with eigenproblems, even where the problem is plain.
ParameterList withModes(std::vector<std::pair<std::string, std::string>> options = {});
ParameterList exampleList(const std::string& name);

constexpr int kNotSolved = 1000;

/// Preconditioned CG to 1e-8. Gives kNotSolved unless the true residual is within 1e-6.
int iterationsOf(const LinearSystem& system, const Operator& preconditioner);

struct Solve {
  explicit Solve(const LinearSystem& system, const ParameterList& parameters = spectral());

  std::vector<std::int64_t> rows() const;

  RCP<Preconditioner> preconditioner;
  Report levels;
  int iterations;
};

/// What the set-up throws as an InputError; empty if nothing.
std::string refusal(const LinearSystem& system, const ParameterList& parameters = spectral());

MultiVector randomVector(const RCP<const Map>& map, int seed);
MultiVector times(const Operator& op, const MultiVector& x);
double inner(const MultiVector& x, const MultiVector& y);
double relativeDistance(const MultiVector& x, const MultiVector& y);

/// |xᵀMy - yᵀMx| / √(xᵀMx yᵀMy) for random vectors; NaN unless both products are positive.
double asymmetry(const Operator& op);

/// A level's "A", or its "P" if that was assembled.
RCP<const CrsMatrix> matrixOf(const Preconditioner& preconditioner, const std::string& name,
                              int level);

}  // namespace MueLuAMGe::Testing
