// The spectral factories wired by hand, with stock MueLu for smoothing, products and the solver.

#include <MueLuAMGe/Factories.hpp>
#include <MueLu_FactoryManager.hpp>
#include <MueLu_Hierarchy.hpp>
#include <MueLu_RAPFactory.hpp>
#include <MueLu_TpetraOperator.hpp>

#include "Plate.hpp"
#include "SolveWithBelos.hpp"

int main(int argc, char** argv) {
  using namespace MueLuAMGe;
  using Teuchos::rcp;
  const Tpetra::ScopeGuard tpetra(&argc, &argv);
  const Plate plate;

  const auto bases = rcp(new SpectralAggregationFactory);
  bases->SetParameter("spectral: threshold", Teuchos::ParameterEntry(0.05));
  const auto tentative = rcp(new PartitionOfUnityPFactory);
  const auto coarseElements = rcp(new FuzzyElementFactory);
  coarseElements->SetFactory("P", tentative);
  const auto galerkin = rcp(new MueLu::RAPFactory<>);
  galerkin->AddTransferFactory(coarseElements);

  MueLu::FactoryManager<> manager;
  manager.SetKokkosRefactor(false);
  manager.SetFactory("Blocks", rcp(new NodeBlockFactory));
  manager.SetFactory("Agglomerates", rcp(new ElementAgglomerationFactory));
  manager.SetFactory("Local bases", bases);
  manager.SetFactory("Ptent", tentative);
  manager.SetFactory("A", galerkin);

  MueLu::VerboseObject::SetDefaultVerbLevel(MueLu::None);
  const auto hierarchy =
      rcp(new MueLu::Hierarchy<>(MueLu::TpetraCrs_To_XpetraMatrix(plate.matrix)));
  hierarchy->GetLevel(0)->Set<Teuchos::RCP<const Elements>>("Elements", plate.elements);
  hierarchy->SetMaxCoarseSize(500);
  hierarchy->Setup(manager);
  return solveWithBelos(plate.matrix, rcp(new MueLu::TpetraOperator<>(hierarchy))) ? 0 : 1;
}
