#pragma once

#include <Xpetra_CrsMatrixWrap.hpp>

#include "factories/MueLuTypes.hpp"
#include "plan/Plan.hpp"

namespace MueLuAMGe {

/// MueLu shows a factory no hierarchy, so whoever sets one up gives this if it may be ended early.
struct EarlyEnd {
  StopOptions options;
  /// Makes the level that has so many rows the coarsest.
  std::function<void(const Stop& why, std::size_t rows)> end;
  bool mayLeaveEntriesOut = false;  ///< as only our factories and our cycle will see the levels
};

/// What correctDispersion() needs of the set-up of an indefinite system. The real form of a complex
/// system is negated on half of its rows, and so is σ.
struct DispersionScales {
  MultiVector weights;              ///< W, by which the set-up scales the matrix
  MultiVector signs;                ///< S, of the matrix's diagonal
  std::vector<double> coarseShift;  ///< of the coarse diagonal, for σ = 1
};

/// What the maker of a matrix has learnt of it. Each part is taken by the one who needs it.
struct Groundwork : PlanningWork {
  std::optional<GalerkinProduct> product;  ///< the same matrix in blocks
  std::optional<EarlyEnd> earlyEnd;
  std::optional<DispersionScales> dispersion;
};

/// A level's "A" as the plan or BlockRAPFactory makes it. Stock factories see a plain matrix.
class PreparedMatrix : public Xpetra::CrsMatrixWrap<Scalar, LocalOrdinal, GlobalOrdinal, Node> {
 public:
  explicit PreparedMatrix(const RCP<MueLuAMGe::CrsMatrix>& matrix)
      : CrsMatrixWrap(dynamic_cast<const CrsMatrixWrap&>(*wrap(matrix)).getCrsMatrix()) {}

  Tpetra::global_size_t getGlobalNumEntries() const override {
    return entriesLeftOut.value_or(CrsMatrixWrap::getGlobalNumEntries());
  }

  Groundwork work;
  /// How many, if it has none but those in its groundwork. It must then not outlast the set-up.
  std::optional<Tpetra::global_size_t> entriesLeftOut;
};

/// One part of the groundwork, if `matrix` has that. It then lets go of it.
template <class T, class Owner>
std::optional<T> takeGroundwork(XOperator& matrix, std::optional<T> Owner::*part) {
  auto* prepared = dynamic_cast<PreparedMatrix*>(&matrix);
  return prepared != nullptr ? std::exchange(prepared->work.*part, std::nullopt) : std::nullopt;
}

}  // namespace MueLuAMGe
