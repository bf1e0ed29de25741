#pragma once

#include <MueLu_Hierarchy.hpp>

#include "factories/LevelState.hpp"

namespace MueLuAMGe {

using XHierarchy = MueLu::Hierarchy<Scalar, LocalOrdinal, GlobalOrdinal, Node>;

/// A user's parameter list, from which hierarchies can be set up again and again. All calls are
/// collective and throw InputError on every rank.
class Setup {
 public:
  Setup(const Teuchos::ParameterList& parameters, const RCP<const CrsMatrix>& matrix);

  RCP<XHierarchy> run(const RCP<const CrsMatrix>& matrix, const Elements& elements);

  /// The options of the cycle, as in the sublist "Hierarchy".
  const Teuchos::ParameterList& cycleOptions() const;

 private:
  void read(const Teuchos::ParameterList& parameters, const CrsMatrix& matrix);
  RCP<XHierarchy> build(const RCP<const CrsMatrix>& matrix, const Elements& elements);

  Teuchos::ParameterList list_;      ///< for MueLu's interpreter
  Teuchos::ParameterList easy_;      ///< if list_ is a translation: the same for stock MueLu
  Teuchos::ParameterList userData_;  ///< what cannot be written as XML
  Teuchos::ArrayRCP<LocalOrdinal> partition_;  ///< the user's label of each element, if any
  SetupHints hints_;
  RCP<const Map> rowMap_;
  RCP<XHierarchy> reusedByMueLu_;  ///< of a stock list with a "reuse: type"
};

}  // namespace MueLuAMGe
