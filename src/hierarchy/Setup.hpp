#pragma once

#include <MueLu_ParameterListInterpreter_fwd.hpp>

#include "MueLuAMGe/Elements.hpp"
#include "factories/MueLuTypes.hpp"
#include "hierarchy/UserList.hpp"
#include "plan/Plan.hpp"

namespace MueLuAMGe {

/// Throws InputError unless the matrix is complete, has rows, and lies on one map. Collective.
void requireSquareMatrix(const RCP<const CrsMatrix>& matrix);

/// A user's parameter list, from which hierarchies can be set up again and again: it plans, and
/// then has MueLu's interpreter run once. All calls that take a matrix are collective, and throw
/// InputError on every rank.
class Setup {
 public:
  /// What a set-up has decided.
  struct Decisions {
    Plan plan;
    Teuchos::ParameterList list;  ///< for the interpreter
    std::optional<Stop> stop;     ///< the plan's, or that on a coarse level
  };

  Setup(const Teuchos::ParameterList& parameters, const RCP<const CrsMatrix>& matrix);

  Decisions decide(const GivenSystem& given, const Elements& elements, PlanningWork& work) const;
  RCP<XHierarchy> run(const RCP<const CrsMatrix>& matrix, const Elements& elements);

  /// The same list with "coarse: automatic" off, on the matrix's own partition, with no plain
  /// aggregates and nothing kept.
  Setup forLevelsOfItsOwn() const;

  /// The options of the cycle, as in the sublist "Hierarchy".
  const Teuchos::ParameterList& cycleOptions() const;
  const UserList& user() const { return user_; }
  const RCP<const Map>& rows() const { return rowMap_; }
  const std::optional<HierarchyRules>& rules() const { return rules_; }
  /// Of the last run.
  const Decisions& decisions() const { return decisions_; }
  bool keepsBases() const { return !keeper_.is_null(); }

 private:
  using Interpreter = MueLu::ParameterListInterpreter<Scalar, LocalOrdinal, GlobalOrdinal, Node>;

  RCP<XHierarchy> build(RCP<const CrsMatrix> matrix, const Elements& elements);

  RCP<const Map> rowMap_;
  UserList user_;
  std::optional<HierarchyRules> rules_;  ///< unless the list is one for stock MueLu
  Decisions decisions_;
  RCP<Interpreter> keeper_;  ///< of the last run, if its factories keep anything for the next
  RCP<XHierarchy> reusedByMueLu_;
};

}  // namespace MueLuAMGe
