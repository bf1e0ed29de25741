#include "elements/TpetraBridge.hpp"
#include "factories/BlockProlongation.hpp"
#include "factories/Factories.hpp"

namespace MueLuAMGe {

void BlockRAPFactory::DeclareInput(Level& fine, Level& coarse) const {
  inputMatrix(fine);
  Input(coarse, "P");
  for (const AnyFactory& factory : transferFactories_) factory->CallDeclareInput(coarse);
}

void BlockRAPFactory::Build(Level& fine, Level& coarse) const {
  const auto p = Get<RCP<XOperator>>(coarse, "P");
  const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
  LevelState& state = stateOf(fine);
  const RCP<BlockProlongation> blocks = BlockProlongation::of(p, state);
  GalerkinProduct product = galerkinProduct(blocks->prolongator(), state.system());

  // The order keeps the peak of memory low: each step frees what the next does not need.
  const bool usedAgain = std::any_of(
      transferFactories_.begin(), transferFactories_.end(), [&](const AnyFactory& factory) {
        const auto* elements = dynamic_cast<const FuzzyElementFactory*>(factory.get());
        return elements != nullptr &&
               (elements->GetFactory("P").is_null() || GetFactory("P").is_null() ||
                elements->GetFactory("P").get() == GetFactory("P").get());
      });
  if (!usedAgain) blocks->compact();
  for (const AnyFactory& factory : transferFactories_) factory->CallBuild(coarse);
  state.release();

  const RCP<const Map> map = unwrap(p->getDomainMap());
  const RCP<XMatrix> matrix = wrap(toTpetra(product.matrix, {}, map, product.columns, map));
  Numbering numbering(rowMapOf(map), product.columns.ownedStarts());
  LevelState::of(coarse).adopt(
      matrix, std::make_shared<BlockSystem>(std::move(numbering), std::move(product.columns),
                                            std::move(product.matrix), product.magnitudes));
  Set(coarse, "A", matrix);
}

}  // namespace MueLuAMGe
