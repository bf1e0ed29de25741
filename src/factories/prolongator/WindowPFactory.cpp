#include "factories/Factories.hpp"
#include "factories/prolongator/CoarseSpaceFactory.hpp"

namespace MueLuAMGe {
namespace {

class WindowPFactory : public CoarseSpaceFactory {
 public:
  WindowPFactory() : CoarseSpaceFactory("WindowPFactory") {}

 private:
  CoarseBasis coarsen(Level& fine, Level& /*coarse*/,
                      const Agglomerates& agglomerates) const override {
    const Settings settings = settingsOn(fine);
    const BlockSystem& system = blocksOn(fine).system();
    const WindowRule rule{
        settings.onLevel<std::string>("window: complement") == "exact",
        settings.onLevel<int>("window: iterations"), settings.get<double>("window: tolerance"),
        settings.get<double>("window: max share"), settings.get<int>("window: max unknowns")};
    return agglomerates.cores ? elementWindowSpace({system, *elementsOn(fine), agglomerates},
                                                   vectorsOf(fine), rule)
                              : windowSpace(system, agglomerates.nodes, vectorsOf(fine), rule);
  }
};

}  // namespace

RCP<MueLu::Factory> newWindowPFactory() { return Teuchos::rcp(new WindowPFactory); }

}  // namespace MueLuAMGe
