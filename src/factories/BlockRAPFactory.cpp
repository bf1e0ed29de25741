#include "elements/parallel/TpetraBridge.hpp"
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

  // The order keeps the peak of memory low: each step frees what the next does not need.
  for (const AnyFactory& factory : transferFactories_) factory->CallBuild(coarse);
  state.releaseElements();
  const RCP<BlockProlongation> blocks = BlockProlongation::of(p, state);
  GalerkinProduct product = galerkinProduct(blocks->prolongator(), state.system());
  blocks->compact();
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
