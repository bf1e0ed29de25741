// Solves a network of springs with our default and with stock MueLu, through the installed headers.

#include <MueLuAMGe/Complex.hpp>
#include <MueLuAMGe/FactoryFactory.hpp>
#include <MueLuAMGe/FlexibleCg.hpp>
#include <MueLuAMGe/Indefinite.hpp>
#include <MueLuAMGe/Inspection.hpp>
#include <MueLuAMGe/KCycle.hpp>
#include <MueLuAMGe/OtherTypes.hpp>
#include <MueLuAMGe/Preconditioner.hpp>
#include <MueLuAMGe/Quality.hpp>
#include <MueLuAMGe/Stratimikos.hpp>
#include <MueLuAMGe/Upscaling.hpp>
#include <Tpetra_Core.hpp>
#include <array>
#include <iostream>

namespace {

using MueLuAMGe::GlobalOrdinal;

struct Network {
  Teuchos::RCP<MueLuAMGe::CrsMatrix> matrix;
  MueLuAMGe::Elements elements;
};

/// A square grid with a fixed rim. A node's row holds its four springs; an id of -1 is the rim.
Network makeNetwork(GlobalOrdinal side) {
  const auto map = Teuchos::rcp(new MueLuAMGe::Map(side * side, 0, Tpetra::getDefaultComm()));
  Network network{Teuchos::rcp(new MueLuAMGe::CrsMatrix(map, 8)), {}};
  const std::array<double, 4> spring{1, -1, -1, 1};
  for (GlobalOrdinal node = map->getMinGlobalIndex(); node <= map->getMaxGlobalIndex(); ++node) {
    for (const GlobalOrdinal step : {-side, GlobalOrdinal{-1}, GlobalOrdinal{1}, side}) {
      const GlobalOrdinal next = node + step;
      const bool inside = next >= 0 && next < side * side &&
                          (next / side == node / side || next % side == node % side);
      const std::array<GlobalOrdinal, 2> ends{node, inside ? next : -1};
      network.matrix->insertGlobalValues(node, inside ? 2 : 1, spring.data(), ends.data());
      if (ends[1] < node) network.elements.add(ends, spring);
    }
  }
  network.matrix->fillComplete();
  return network;
}

/// What 30 cycles leave of the residual.
double reduction(const Network& network, const MueLuAMGe::Operator& cycle) {
  MueLuAMGe::MultiVector residual(network.matrix->getRowMap(), 1);
  MueLuAMGe::MultiVector step(network.matrix->getRowMap(), 1);
  residual.putScalar(1);
  const double before = residual.getVector(0)->norm2();
  for (int i = 0; i < 30; ++i) {
    cycle.apply(residual, step);
    network.matrix->apply(step, residual, Teuchos::NO_TRANS, -1, 1);
  }
  return residual.getVector(0)->norm2() / before;
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard scope(&argc, &argv);
  const Network network = makeNetwork(80);
  bool solved = true;
  for (const char* method : {"spectral", "muelu-sa"}) {
    const auto cycle = MueLuAMGe::createPreconditioner(network.matrix, network.elements,
                                                       MueLuAMGe::methodParameters(method));
    const double left = reduction(network, *cycle);
    std::cout << method << ": relative residual " << left << '\n';
    solved = solved && left < 1e-6;
  }
  return solved ? 0 : 1;
}
