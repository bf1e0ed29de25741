#include "factories/prolongator/CoarseLevel.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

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
BlockSystem massOfModes(const Inputs& in) {
  const BlockSystem& system = in.blocks().system();
  if (in.smoothVectors().mass.is_null()) return diagonalMass(system);
  const BlockSystem& mass = *in.smoothVectors().mass;
  const bool differs = mass.numbering.starts != system.numbering.starts ||
                       mass.numbering.rowOfUnknown != system.numbering.rowOfUnknown;
  return system.nodes.comm().any(differs) ? diagonalMass(system) : mass;
}

CoarseBasis leastEnergyBasis(const Inputs& in, const Agglomerates& agglomerates) {
  const BlockSystem& system = in.blocks().system();
  if (!agglomerates.cores && in.smoothVectors().areWide)
    return windowSpace(system, agglomerates.nodes, vectorsToFit(in), {});
  if (!agglomerates.cores) {
    throw InputError(
        "energy minimization needs a partition of the elements on every level; set "
        "\"agglomeration: method\" to factors and \"coarse elements: type\" to local");
  }
  const Settings settings = in.settings();
  const PartitionedLevel level{system, *in.elements(), agglomerates};
  if (settings.choice("energy: basis") == "spectral") {
    const double decay =
        std::pow(settings.get<double>("energy: threshold decay"), settings.level());
    return harmonicSpace(
        level, massOfModes(in),
        {decay * settings.get<double>("energy: threshold"),
         settings.onLevel<int>("energy: min modes"), settings.get<int>("energy: max modes")});
  }
  if (settings.choice("energy: basis") == "moments") {
    return momentSpace(level, vectorsToFit(in), massOfUnknowns(in.level(), system),
                       settings.get<int>("energy: sweeps"));
  }
  const std::map<std::string, int> fewestAgglomerates{
      {"all", 1}, {"edges", 3}, {"needed", std::numeric_limits<int>::max()}};
  return fittedSpace(
      level, vectorsToFit(in, settings.get<int>("energy: relaxation")),
      {fewestAgglomerates.at(settings.choice("energy: groups")),
       settings.get<double>("energy: tolerance"), settings.get<double>("energy: mode threshold")});
}

}  // namespace

void EnergyMinimizationPFactory::DeclareInput(Level& fine, Level& /*coarse*/) const {
  const Inputs in(*this, fine);
  in.declare({kBlocks, kElements, kSmoothVectors, kAgglomerates});
  if (in.isFinest()) in.declareGiven({"Mdiag"});
}

void EnergyMinimizationPFactory::Build(Level& fine, Level& coarse) const {
  const Inputs in(*this, fine);
  publishProlongator(in, coarse, Reuse::bases, [&] {
    const auto agglomerates = in.agglomerates();
    const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
    CoarseLevel made = coarseLevelOf(in, leastEnergyBasis(in, *agglomerates));
    const std::string basis = in.settings().choice("energy: basis");
    made.p->hasWideFunctions = made.vectors.areWide = basis == "moments" || !agglomerates->cores;
    const auto domain = unwrap(made.p->getDomainMap());
    if (basis == "spectral" &&
        !in.blocks().limits.isCoarsest(coarse.GetLevelID(), domain->getGlobalNumElements())) {
      made.vectors.mass = Teuchos::rcp(new BlockSystem(coarseMass(
          massOfModes(in), made.p->prolongator(), in.blocks().system(), rowMapOf(domain))));
    }
    publishSmoothVectors(made.vectors, coarse, *this);
    return made.p;
  });
}

}  // namespace MueLuAMGe
