#pragma once

#include "MueLuAMGe/Elements.hpp"
#include "factories/level/SetupContext.hpp"

namespace MueLuAMGe {

/// Throws InputError unless the matrix is complete, has rows, and lies on one map. Collective.
void requireSquareMatrix(const RCP<const CrsMatrix>& matrix);

/// A user's parameter list, from which hierarchies can be set up again and again. All calls are
/// collective and throw InputError on every rank.
class Setup {
 public:
  Setup(const Teuchos::ParameterList& parameters, const RCP<const CrsMatrix>& matrix);

  RCP<XHierarchy> run(const RCP<const CrsMatrix>& matrix, const Elements& elements);

  /// The same list with "coarse: automatic" off, and nothing kept.
  Setup withoutAutomaticStop() const;

  /// The options of the cycle, as in the sublist "Hierarchy".
  const Teuchos::ParameterList& cycleOptions() const;

 private:
  void read(const Teuchos::ParameterList& parameters, const CrsMatrix& matrix);
  RCP<XHierarchy> build(const RCP<const CrsMatrix>& matrix, const Elements& elements);
  RCP<XHierarchy> setUpLevels(const RCP<const CrsMatrix>& matrix, const Elements& elements,
                              const RCP<SetupContext>& context);

  Teuchos::ParameterList list_;      ///< for MueLu's interpreter
  Teuchos::ParameterList easy_;      ///< if list_ is a translation: the same for stock MueLu
  Teuchos::ParameterList userData_;  ///< what cannot be written as XML
  Teuchos::ArrayRCP<LocalOrdinal> partition_;  ///< the user's label of each element, if any
  SetupContext context_;                       ///< as each set-up starts
  std::vector<std::string> warnings_;          ///< about the list
  /// The list was written for stock MueLu with coordinates. Without elements, we need them too.
  bool lacksCoordinates_ = false;
  RCP<const Map> rowMap_;
  RCP<XHierarchy> reusedByMueLu_;  ///< of a stock list with a "reuse: type"
};

}  // namespace MueLuAMGe
