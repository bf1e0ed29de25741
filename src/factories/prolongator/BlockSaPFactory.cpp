#include "elements/level/LargestEigenvalue.hpp"
#include "elements/spaces/prolongators/CouplingSmoothing.hpp"
#include "elements/spaces/prolongators/Enhancement.hpp"
#include "factories/prolongator/BlockProlongation.hpp"

namespace MueLuAMGe {
namespace {

Prolongator smoothed(const Prolongator& p, const BlockForm& blocks, const Settings& settings) {
  const auto damping = settings.get<double>("sa: damping factor");
  const IndefiniteSystem* indefinite = blocks.indefinite();
  const bool isPiecewise =
      p.restriction.hasUnitRows() && p.restriction.nonzeros() <= blocks.system().nodes.owned();
  if (blocks.plain != nullptr && blocks.plain->couplings().isScalar() &&
      !blocks.comm().any(!isPiecewise))
    return smoothAlongCouplings(p, blocks.system(), blocks.plain->couplings());
  if (indefinite == nullptr) {
    const double largest = largestEigenvalue(blocks.system(), Tuning::Smoothing::kLanczosStepsForP);
    return smoothProlongator(p, blocks.system(), damping / largest);
  }
  const std::string equations = settings.choice("sa: equations");
  const Enhancement how{settings.get<int>("sa: steps"),
                        equations == "same" ? settings.isNormal() : equations == "normal"};
  if (how.steps == 0) return p;
  return settings.choice("sa: method") == "ssor"
             ? smoothByIncompleteSsor(p, *indefinite, how, settings.get<int>("sa: overlap"))
             : smoothByJacobi(p, *indefinite, how, damping);
}

}  // namespace

void BlockSaPFactory::DeclareInput(Level& fine, Level& coarse) const {
  const Inputs in(*this, fine);
  in.declare({kBlocks});
  in.declareP(coarse, "Ptent");
}

void BlockSaPFactory::Build(Level& fine, Level& coarse) const {
  const Inputs in(*this, fine);
  publishProlongator(in, coarse, Reuse::prolongator, [&] {
    const RCP<XOperator> given = in.p(coarse, "Ptent");
    const BlockForm& blocks = in.blocks();
    const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
    return BlockProlongation::create(
        smoothed(BlockProlongation::of(given, blocks)->prolongator(), blocks, in.settings()),
        blocks, given->getDomainMap());
  });
}

}  // namespace MueLuAMGe
