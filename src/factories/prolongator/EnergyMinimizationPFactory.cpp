#include "factories/Factories.hpp"
#include "factories/prolongator/CoarseSpaceFactory.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

constexpr const char* kMassOfModes = "Mass of modes";

/// The diagonal of the user's mass matrix on the owned unknowns, or else ones.
Vector massOfUnknowns(Level& level, const BlockSystem& system) {
  const int size = system.nodes.ownedUnknowns();
  std::vector<double> mass(size, 1.0);
  if (level.GetLevelID() > 0 || !level.IsAvailable("Mdiag")) return upload("mass", mass);
  using Diagonal = Xpetra::Vector<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
  const std::vector<double> given =
      download(readColumn(unwrap(*level.Get<RCP<Diagonal>>("Mdiag")), 0).values);
  bool sound = static_cast<int>(given.size()) == size;
  for (int i = 0; sound && i < size; ++i) {
    mass[i] = given[system.numbering.rowOfUnknown[i]];
    sound = mass[i] >= 0 && std::isfinite(mass[i]);
  }
  system.nodes.comm().throwIfAny(
      sound ? "" : "the mass matrix needs a diagonal entry from 0 up for each row of the matrix");
  return upload("mass", mass);
}

/// That from the finer level, unless a stock factory has made this one and so renumbered it.
BlockSystem massOfModes(Level& level, const BlockSystem& system) {
  if (!level.IsAvailable(kMassOfModes)) return diagonalMass(system);
  const BlockSystem& mass = *level.Get<RCP<const BlockSystem>>(kMassOfModes);
  const bool differs = mass.numbering.starts != system.numbering.starts ||
                       mass.numbering.rowOfUnknown != system.numbering.rowOfUnknown;
  return system.nodes.comm().any(differs) ? diagonalMass(system) : mass;
}

class EnergyMinimizationPFactory : public CoarseSpaceFactory {
 public:
  EnergyMinimizationPFactory() : CoarseSpaceFactory("EnergyMinimizationPFactory") {}

 private:
  CoarseBasis coarsen(Level& fine, Level& coarse, const Agglomerates& agglomerates) const override {
    const BlockSystem& system = blocksOn(fine).system();
    if (!agglomerates.cores && fine.IsAvailable(kWideFunctions)) {
      coarse.Set(kWideFunctions, true);
      return windowSpace(system, agglomerates.nodes, vectorsOf(fine), {});
    }
    if (!agglomerates.cores) {
      throw InputError(
          "energy minimization needs a partition of the elements on every level; set "
          "\"agglomeration: method\" to factors and \"coarse elements: type\" to local");
    }
    const Settings settings = settingsOn(fine);
    const PartitionedLevel level{system, *elementsOn(fine), agglomerates};
    if (settings.choice("energy: basis") == "spectral") {
      const double decay =
          std::pow(settings.get<double>("energy: threshold decay"), fine.GetLevelID());
      return harmonicSpace(
          level, massOfModes(fine, system),
          {decay * settings.get<double>("energy: threshold"),
           settings.onLevel<int>("energy: min modes"), settings.get<int>("energy: max modes")});
    }
    if (settings.choice("energy: basis") == "moments") {
      coarse.Set(kWideFunctions, true);
      return momentSpace(level, vectorsOf(fine), massOfUnknowns(fine, system),
                         settings.get<int>("energy: sweeps"));
    }
    const std::map<std::string, int> fewestAgglomerates{
        {"all", 1}, {"edges", 3}, {"needed", std::numeric_limits<int>::max()}};
    return fittedSpace(level, vectorsOf(fine, settings.get<int>("energy: relaxation")),
                       {fewestAgglomerates.at(settings.choice("energy: groups")),
                        settings.get<double>("energy: tolerance"),
                        settings.get<double>("energy: mode threshold")});
  }

  void passOn(Level& fine, Level& coarse, const Prolongator& p,
              const RCP<const XMap>& domain) const override {
    const BlockSystem& system = blocksOn(fine).system();
    if (settingsOn(fine).choice("energy: basis") == "spectral" &&
        !contextOf(fine).stop.isCoarsest(coarse.GetLevelID(), domain->getGlobalNumElements())) {
      coarse.Set(kMassOfModes,
                 RCP<const BlockSystem>(new BlockSystem(
                     coarseMass(massOfModes(fine, system), p, system, rowMapOf(unwrap(domain))))));
    }
    if (fine.IsAvailable(kMassOfModes)) fine.Delete(kMassOfModes, MueLu::NoFactory::get());
  }
};

}  // namespace

RCP<MueLu::Factory> newEnergyMinimizationPFactory() {
  return Teuchos::rcp(new EnergyMinimizationPFactory);
}

}  // namespace MueLuAMGe
