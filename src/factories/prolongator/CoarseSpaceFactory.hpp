#pragma once

#include "elements/spaces/prolongators/CoarseSpace.hpp"
#include "factories/agglomeration/Agglomeration.hpp"
#include "factories/prolongator/BlockProlongation.hpp"

namespace MueLuAMGe {

/// Marks a level whose basis functions reach so far that elements would be of no use to it.
constexpr const char* kWideFunctions = "Wide basis functions";

/// Makes "P", and the smooth vectors of the next level, from a CoarseBasis.
class CoarseSpaceFactory : public TwoLevelFactory {
 public:
  using TwoLevelFactory::TwoLevelFactory;
  void DeclareInput(Level& fine, Level& coarse) const override;
  void Build(Level& fine, Level& coarse) const override;

 protected:
  /// Collective.
  virtual CoarseBasis coarsen(Level& fine, Level& coarse,
                              const Agglomerates& agglomerates) const = 0;

  /// Hands the next level what it needs of the final P, beyond the vectors. Collective.
  virtual void passOn(Level& /*fine*/, Level& /*coarse*/, const Prolongator& /*p*/,
                      const RCP<const XMap>& /*domain*/) const {}

  /// The level's null space, or else constants, as CoarseSpace.hpp asks for them, after so many
  /// symmetric Gauss-Seidel sweeps on A v = 0. Collective.
  std::vector<Vector> vectorsOf(Level& fine, int sweeps = 0) const;

 private:
  RCP<BlockProlongation> makeP(Level& fine, Level& coarse) const;
};

}  // namespace MueLuAMGe
