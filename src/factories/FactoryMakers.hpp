#pragma once

#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

/// The class behind a factory's name in XML. With an `option`, it serves only if that has one of
/// the `values`, and then goes before the factory's general class.
struct FactoryMaker {
  std::string name;
  RCP<MueLu::Factory> (*make)();
  std::string option = {};
  std::vector<std::string> values = {};
};

template <class Factory>
RCP<MueLu::Factory> construct() {
  return Teuchos::rcp(new Factory);
}

std::vector<FactoryMaker> energyFactories();
std::vector<FactoryMaker> indefiniteSpaceFactories();
std::vector<FactoryMaker> indefiniteCycleFactories();
std::vector<FactoryMaker> alignedFactories();

}  // namespace MueLuAMGe
