#include "elements/spaces/prolongators/Enhancement.hpp"
#include "factories/DescribedFactory.hpp"
#include "factories/Factories.hpp"
#include "factories/coarse/DispersionScales.hpp"
#include "factories/prolongator/BlockProlongation.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

class BlockRAPFactory : public TwoLevelFactory {
 public:
  explicit BlockRAPFactory(std::vector<AnyFactory> transferFactories)
      : TwoLevelFactory("BlockRAPFactory"), transferFactories_(std::move(transferFactories)) {}

  void DeclareInput(Level& fine, Level& coarse) const override {
    inputBlocks(fine);
    Input(coarse, "P");
    if (!transferFactories_.empty()) Input(fine, kElements);
    for (const AnyFactory& factory : transferFactories_) factory->CallDeclareInput(coarse);
  }

  void Build(Level& fine, Level& coarse) const override {
    const auto given = Get<RCP<XOperator>>(coarse, "P");
    const BlockForm& blocks = blocksOn(fine);
    const RCP<BlockProlongation> p = BlockProlongation::of(given, blocks);
    const RCP<XMatrix> matrix = multiply(fine, coarse, *p);
    // Only now is it known whether the coarse level needs elements.
    for (const AnyFactory& factory : transferFactories_) factory->CallBuild(coarse);
    p->compact();
    Set(coarse, "A", matrix);
  }

 private:
  /// Summed over the elements, which a further level would need on this coarse one.
  double unknownsToProject(Level& fine) const {
    const LocalElements* elements = transferFactories_.empty() ? nullptr : elementsOn(fine);
    if (elements == nullptr) return 0;
    return blocksOn(fine).comm().sum(static_cast<double>(elements->unknowns.entries.size()));
  }

  RCP<XMatrix> multiply(Level& fine, Level& coarse, const BlockProlongation& p) const {
    const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
    const Settings settings = settingsOn(fine);
    const BlockForm& blocks = blocksOn(fine);
    if (settings.choice("system: equations") == "saddle") {
      throw InputError(
          "a saddle point's preconditioner is no single hierarchy; take it from an "
          "IndefiniteSolver");
    }
    GalerkinProduct product = settings.isNormal()
                                  ? normalGalerkinProduct(p.prolongator(), *blocks.indefinite())
                                  : galerkinProduct(p.prolongator(), blocks.system());
    if (settings.choice("system: equations") == "auto")
      keepDispersionScales(blocks, p.prolongator(), coarse);
    const auto map = unwrap(p.getDomainMap());
    RCP<XMatrix> matrix = wrap(toTpetra(product.matrix, {}, map, product.columns, map));
    if (blocks.indefinite() == nullptr) {
      StopRule& stop = contextOf(coarse).stop;
      if (stop.mayStopAt(coarse.GetLevelID(), *matrix))
        stop.stopsAt(coarse, matrix, &product, costBelow(sizeOf(*matrix), unknownsToProject(fine)));
      stop.stopIfConvective(coarse, matrix, product);
    }
    leaveGalerkinProduct(coarse, matrix, std::move(product));
    return matrix;
  }

  std::vector<AnyFactory> transferFactories_;
};

}  // namespace

RCP<MueLu::Factory> newBlockRAPFactory(std::vector<AnyFactory> transferFactories) {
  return Teuchos::rcp(new BlockRAPFactory(std::move(transferFactories)));
}

}  // namespace MueLuAMGe
