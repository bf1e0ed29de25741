#include <MueLu_FactoryManagerBase.hpp>

#include "factories/BlockProlongation.hpp"
#include "factories/Factories.hpp"

namespace MueLuAMGe {

const MueLu::FactoryBase* BlockSaPFactory::tentativeFactory(Level& coarse) const {
  const AnyFactory named = GetFactory("P");
  return named.is_null() ? coarse.GetFactoryManager()->GetFactory("Ptent").get() : named.get();
}

void BlockSaPFactory::DeclareInput(Level& fine, Level& coarse) const {
  inputMatrix(fine);
  coarse.DeclareInput("P", tentativeFactory(coarse), this);
}

void BlockSaPFactory::Build(Level& fine, Level& coarse) const {
  constexpr int kLanczosSteps = 5;  // a rough estimate will do: any damping gives a valid P
  const auto given = coarse.Get<RCP<XOperator>>("P", tentativeFactory(coarse));
  const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
  LevelState& state = stateOf(fine);
  const double damping =
      option<double>("sa: damping factor") / state.splitMatrix()->largestEigenvalue(kLanczosSteps);
  Prolongator p = smoothProlongator(BlockProlongation::of(given, state)->prolongator(),
                                    state.system(), damping);
  BlockProlongation::publish(
      BlockProlongation::create(std::move(p), state, given->getRangeMap(), given->getDomainMap()),
      option<bool>("assemble P"), state, coarse, *this);
}

}  // namespace MueLuAMGe
