#include "factories/prolongator/CoarseLevel.hpp"

namespace MueLuAMGe {
namespace {

CoarseBasis windowBasis(const Inputs& in, const Agglomerates& agglomerates) {
  const Settings settings = in.settings();
  const BlockSystem& system = in.blocks().system();
  const WindowRule rule{
      settings.onLevel<std::string>("window: complement") == "exact",
      settings.onLevel<int>("window: iterations"), settings.get<double>("window: tolerance"),
      settings.get<double>("window: max share"), settings.get<int>("window: max unknowns")};
  return agglomerates.cores
             ? elementWindowSpace({system, *in.elements(), agglomerates}, vectorsToFit(in), rule)
             : windowSpace(system, agglomerates.nodes, vectorsToFit(in), rule);
}

}  // namespace

void WindowPFactory::DeclareInput(Level& fine, Level& /*coarse*/) const {
  Inputs(*this, fine).declare({kBlocks, kElements, kSmoothVectors, kAgglomerates});
}

void WindowPFactory::Build(Level& fine, Level& coarse) const {
  const Inputs in(*this, fine);
  publishProlongator(in, coarse, Reuse::bases, [&] {
    const auto agglomerates = in.agglomerates();
    const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
    const CoarseLevel made = coarseLevelOf(in, windowBasis(in, *agglomerates));
    publishSmoothVectors(made.vectors, coarse, *this);
    return made.p;
  });
}

}  // namespace MueLuAMGe
