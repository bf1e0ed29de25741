#pragma once

#include <MueLu_Hierarchy.hpp>

#include "MueLuAMGe/Preconditioner.hpp"
#include "cycle/BlockCycle.hpp"
#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

using XHierarchy = MueLu::Hierarchy<Scalar, LocalOrdinal, GlobalOrdinal, Node>;

/// A hierarchy as an operator. It runs the block cycle if every level has a block smoother and a
/// block prolongator, and MueLu's own cycle otherwise.
class HierarchyOperator : public Preconditioner {
 public:
  /// `hierarchyOptions` are those that the hierarchy was set up with. Collective.
  HierarchyOperator(const RCP<XHierarchy>& hierarchy,
                    const Teuchos::ParameterList& hierarchyOptions);

  /// y = M⁻¹ x. As in MueLu's operator, the other arguments are ignored.
  void apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp mode, Scalar alpha,
             Scalar beta) const override;

  /// Null if MueLu's cycle runs.
  const BlockCycle* blockCycle() const { return cycle_.get(); }

 private:
  std::unique_ptr<BlockCycle> cycle_;
};

}  // namespace MueLuAMGe
