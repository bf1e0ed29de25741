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
  LevelState& state = stateOf(fine);
  const RCP<const XMap> range = Get<RCP<XMatrix>>(fine, "A")->getRowMap();
  KeptLevel* kept = state.kept(Reuse::prolongator);
  const auto p =
      BlockProlongation::keptOrMade(kept != nullptr ? &kept->smoothed : nullptr, state, range, [&] {
        constexpr int kLanczosSteps = 5;  // a rough estimate will do: any damping gives a valid P
        const auto given = coarse.Get<RCP<XOperator>>("P", tentativeFactory(coarse));
        const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
        const double damping = option<double>("sa: damping factor") /
                               state.splitMatrix()->largestEigenvalue(kLanczosSteps);
        return BlockProlongation::create(
            smoothProlongator(BlockProlongation::of(given, state)->prolongator(), state.system(),
                              damping),
            state, range, given->getDomainMap());
      });
  BlockProlongation::publish(p, option<bool>("assemble P"), state, coarse, *this);
}

}  // namespace MueLuAMGe
