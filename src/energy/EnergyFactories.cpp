#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "elements/coarsening/partitions/ElementPartition.hpp"
#include "elements/coarsening/partitions/Factors.hpp"
#include "elements/parallel/TpetraBridge.hpp"
#include "energy/CoarseSpaceFactory.hpp"
#include "factories/Factories.hpp"
#include "factories/FactoryMakers.hpp"

namespace MueLuAMGe {
namespace {

/// Marks a level whose basis functions reach so far that elements would be of no use to it.
constexpr const char* kWideFunctions = "Wide basis functions";
constexpr const char* kMassOfModes = "Mass of modes";

class FactorAgglomerationFactory : public OneLevelFactory {
 public:
  FactorAgglomerationFactory() : OneLevelFactory("ElementAgglomerationFactory") {}
  void DeclareInput(Level& level) const override { inputMatrix(level); }

  void Build(Level& level) const override {
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    LevelState& state = stateOf(level);
    if (!state.hasElements() && level.GetLevelID() == 0)
      throw InputError("this method needs element matrices; give them, or use the method window");
    const RCP<const Agglomerates> agglomerates = state.keptOrMade([&] {
      if (state.hasElements()) return partitionElements(state.elements(), request(level, state));
      return aggregateNodes(state.system(), {optionOn<int>(level, "agglomeration: radius"),
                                             option<int>("agglomeration: max unknowns")});
    });
    note(level, "agglomerates", state.system().nodes.comm().sum(agglomerates->size()));
    Set(level, "Agglomerates", agglomerates);
  }

 private:
  PartitionRequest request(Level& level, LevelState& state) const {
    const std::string name = "agglomeration: factors";
    PartitionRequest request;
    request.staggered = false;
    const Factor factor = factorOfLevel(name, option<std::string>(name), level.GetLevelID());
    if (factor.brick) {
      request.method = PartitionRequest::Method::cells;
      request.cells =
          cellsOfElements(level, state.elements(), option<std::string>("agglomeration: grid"));
      groupIntoBricks(request.cells, *factor.brick);
      return request;
    }
    request.size =
        factor.elements > 0 ? factor.elements : optionOn<int>(level, "agglomeration: size");
    if (request.size == 0)
      request.size = suitableFactor(state.elements(), state.system(), level.GetLevelID() == 0);
    return request;
  }
};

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
    LevelState& state = stateOf(fine);
    if (!agglomerates.cores && fine.IsAvailable(kWideFunctions)) {
      coarse.Set(kWideFunctions, true);
      return windowSpace(state.system(), agglomerates.nodes, vectorsOf(fine), {});
    }
    if (!agglomerates.cores) {
      throw InputError(
          "energy minimization needs a partition of the elements on every level; set "
          "\"agglomeration: method\" to factors and \"coarse elements: type\" to local");
    }
    const PartitionedLevel level{state.system(), state.elements(), agglomerates};
    const auto basis = option<std::string>("energy: basis");
    if (basis == "spectral") {
      const double decay = std::pow(option<double>("energy: threshold decay"), fine.GetLevelID());
      return harmonicSpace(
          level, massOfModes(fine, state.system()),
          {decay * option<double>("energy: threshold"), optionOn<int>(fine, "energy: min modes"),
           option<int>("energy: max modes")});
    }
    if (basis == "moments") {
      coarse.Set(kWideFunctions, true);
      return momentSpace(level, vectorsOf(fine), massOfUnknowns(fine, state.system()),
                         option<int>("energy: sweeps"));
    }
    const std::map<std::string, int> fewestAgglomerates{
        {"all", 1}, {"edges", 3}, {"needed", std::numeric_limits<int>::max()}};
    return fittedSpace(level, vectorsOf(fine, option<int>("energy: relaxation")),
                       {fewestAgglomerates.at(option<std::string>("energy: groups")),
                        option<double>("energy: tolerance")});
  }

  void passOn(Level& fine, Level& coarse, const Prolongator& p,
              const RCP<const XMap>& domain) const override {
    const LevelState& state = stateOf(fine);
    if (option<std::string>("energy: basis") == "spectral" &&
        !state.hints.isCoarsest(coarse.GetLevelID(), domain->getGlobalNumElements())) {
      coarse.Set(
          kMassOfModes,
          RCP<const BlockSystem>(new BlockSystem(coarseMass(
              massOfModes(fine, state.system()), p, state.system(), rowMapOf(unwrap(domain))))));
    }
    if (fine.IsAvailable(kMassOfModes)) fine.Delete(kMassOfModes, MueLu::NoFactory::get());
  }
};

class WindowPFactory : public CoarseSpaceFactory {
 public:
  WindowPFactory() : CoarseSpaceFactory("WindowPFactory") {}

 private:
  CoarseBasis coarsen(Level& fine, Level& /*coarse*/,
                      const Agglomerates& agglomerates) const override {
    LevelState& state = stateOf(fine);
    const WindowRule rule{optionOn<std::string>(fine, "window: complement") == "exact",
                          optionOn<int>(fine, "window: iterations"),
                          option<double>("window: tolerance"), option<double>("window: max share"),
                          option<int>("window: max unknowns")};
    if (agglomerates.cores) {
      return elementWindowSpace({state.system(), state.elements(), agglomerates}, vectorsOf(fine),
                                rule);
    }
    state.releaseElements();
    return windowSpace(state.system(), agglomerates.nodes, vectorsOf(fine), rule);
  }
};

class LocalGalerkinElementFactory : public TwoLevelFactory {
 public:
  LocalGalerkinElementFactory() : TwoLevelFactory("FuzzyElementFactory") {}

  void DeclareInput(Level& fine, Level& coarse) const override {
    inputMatrix(fine);
    Input(coarse, "P");
    Input(fine, "Agglomerates");
  }

  void Build(Level& fine, Level& coarse) const override {
    const auto p = Get<RCP<XOperator>>(coarse, "P");
    const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
    LevelState& state = stateOf(fine);
    const RCP<const Map> map = unwrap(p->getDomainMap());
    if (!state.hasElements() || coarse.IsAvailable(kWideFunctions) ||
        state.hints.isCoarsest(coarse.GetLevelID(), map->getGlobalNumElements()))
      return;
    const auto agglomerates = Get<RCP<const Agglomerates>>(fine, "Agglomerates");
    if (!agglomerates->cores) {
      throw InputError(
          "local coarse elements need a partition of the elements; set \"agglomeration: method\" "
          "to factors");
    }
    coarse.Set(kElementCells, Teuchos::rcp(new std::vector<GridCell>(agglomerates->cores->cells)));
    LevelState::of(coarse).adopt(localGalerkinElements(
        state.elements(), agglomerates->cores->elements,
        BlockProlongation::of(p, state)->prolongator(), state.system(), rowMapOf(map).ids));
  }
};

}  // namespace

std::vector<FactoryMaker> energyFactories() {
  return {{"EnergyMinimizationPFactory", construct<EnergyMinimizationPFactory>},
          {"WindowPFactory", construct<WindowPFactory>},
          {"ElementAgglomerationFactory",
           construct<FactorAgglomerationFactory>,
           "agglomeration: method",
           {"factors"}},
          {"FuzzyElementFactory",
           construct<LocalGalerkinElementFactory>,
           "coarse elements: type",
           {"local"}}};
}

}  // namespace MueLuAMGe
