#include <MueLu_FactoryManagerBase.hpp>

#include "elements/level/LargestEigenvalue.hpp"
#include "elements/spaces/prolongators/Enhancement.hpp"
#include "factories/DescribedFactory.hpp"
#include "factories/Factories.hpp"
#include "factories/prolongator/BlockProlongation.hpp"

namespace MueLuAMGe {
namespace {

Prolongator smoothed(const Prolongator& p, const BlockForm& blocks, const Settings& settings) {
  constexpr int kLanczosSteps = 5;  // a rough estimate will do: any damping gives a valid P
  const auto damping = settings.get<double>("sa: damping factor");
  const IndefiniteSystem* indefinite = blocks.indefinite();
  if (indefinite == nullptr) {
    return smoothProlongator(p, blocks.system(),
                             damping / largestEigenvalue(blocks.system(), kLanczosSteps));
  }
  const std::string equations = settings.choice("sa: equations");
  const Enhancement how{settings.get<int>("sa: steps"),
                        equations == "same" ? settings.isNormal() : equations == "normal"};
  if (how.steps == 0) return p;
  return settings.choice("sa: method") == "ssor"
             ? smoothByIncompleteSsor(p, *indefinite, how, settings.get<int>("sa: overlap"))
             : smoothByJacobi(p, *indefinite, how, damping);
}

class BlockSaPFactory : public TwoLevelFactory {
 public:
  BlockSaPFactory() : TwoLevelFactory("BlockSaPFactory") {}

  void DeclareInput(Level& fine, Level& coarse) const override {
    inputBlocks(fine);
    coarse.DeclareInput("P", tentativeFactory(coarse), this);
  }

  void Build(Level& fine, Level& coarse) const override {
    const BlockForm& blocks = blocksOn(fine);
    const Settings settings = settingsOn(fine);
    KeptLevel* kept = keptOn(fine, Reuse::prolongator);
    const auto p =
        BlockProlongation::keptOrMade(kept != nullptr ? &kept->smoothed : nullptr, blocks, [&] {
          const auto given = coarse.Get<RCP<XOperator>>("P", tentativeFactory(coarse));
          const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
          return BlockProlongation::create(
              smoothed(BlockProlongation::of(given, blocks)->prolongator(), blocks, settings),
              blocks, given->getDomainMap());
        });
    BlockProlongation::publish(p, settings.get<bool>("assemble P"), blocks, coarse, *this);
  }

 private:
  const MueLu::FactoryBase* tentativeFactory(Level& coarse) const {
    const AnyFactory named = GetFactory("P");
    return named.is_null() ? coarse.GetFactoryManager()->GetFactory("Ptent").get() : named.get();
  }
};

}  // namespace

RCP<MueLu::Factory> newBlockSaPFactory() { return Teuchos::rcp(new BlockSaPFactory); }

}  // namespace MueLuAMGe
