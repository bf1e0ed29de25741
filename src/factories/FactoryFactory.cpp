#include "MueLuAMGe/FactoryFactory.hpp"

#include <MueLu_FactoryFactory.hpp>

#include "factories/Factories.hpp"
#include "factories/FactoryMakers.hpp"

extern template class MueLu::FactoryFactory<MueLuAMGe::Scalar, MueLuAMGe::LocalOrdinal,
                                            MueLuAMGe::GlobalOrdinal, MueLuAMGe::Node>;

namespace MueLuAMGe {
namespace {

using StockFactoryFactory = MueLu::FactoryFactory<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
using NamedFactories = std::map<std::string, AnyFactory>;
using NamedManagers = std::map<std::string, RCP<MueLu::FactoryManagerBase>>;
using OurFactory = RCP<MueLu::Factory>;
using GivenList = Teuchos::ParameterList;

std::vector<FactoryMaker> generalFactories() {
  return {{"ElementAgglomerationFactory", construct<ElementAgglomerationFactory>},
          {"SpectralAggregationFactory", construct<SpectralAggregationFactory>},
          {"PartitionOfUnityPFactory", construct<PartitionOfUnityPFactory>},
          {"FuzzyElementFactory", construct<FuzzyElementFactory>},
          {"BlockSaPFactory", construct<BlockSaPFactory>},
          {"BlockRAPFactory", construct<BlockRAPFactory>},
          {"BlockSmootherFactory", construct<BlockSmootherFactory>},
          {"DenseSolverFactory", construct<DenseSolverFactory>}};
}

bool serves(const FactoryMaker& maker, const FactoryDescription& factory, const GivenList& list) {
  if (maker.name != factory.name) return false;
  if (maker.option.empty()) return true;
  if (!list.isParameter(maker.option)) return false;
  const auto value = Teuchos::getValue<std::string>(
      findOption(factory.options, maker.option)->check(list.getEntry(maker.option)));
  return std::count(maker.values.begin(), maker.values.end(), value) > 0;
}

OurFactory constructFor(const FactoryDescription& factory, const GivenList& list) {
  for (const auto& makers : {energyFactories(), indefiniteSpaceFactories(),
                             indefiniteCycleFactories(), alignedFactories(), generalFactories()}) {
    for (const FactoryMaker& maker : makers) {
      if (serves(maker, factory, list)) return maker.make();
    }
  }
  throw std::logic_error("no class stands behind " + factory.name);
}

[[noreturn]] void refuseFactory(const std::string& name, const NamedFactories& defined) {
  std::vector<std::string> valid{"TentativePFactory", "SaPFactory",       "TransPFactory",
                                 "RAPFactory",        "TrilinosSmoother", "DirectSolver"};
  for (const FactoryDescription& factory : factoryDescriptions()) valid.push_back(factory.name);
  for (const auto& entry : defined) valid.push_back(entry.first);
  refuseName("factory", name, valid);
}

[[noreturn]] void refuseOption(const std::string& name, const FactoryDescription& factory) {
  std::vector<std::string> valid = factory.inputs;
  for (const Option& option : factory.options) valid.push_back(option.name);
  refuseName("option", name, valid, "of " + factory.name);
}

class ExtendedFactoryFactory : public StockFactoryFactory {
 public:
  AnyFactory BuildFactory(const Teuchos::ParameterEntry& entry, const NamedFactories& defined,
                          const NamedManagers& managers) const override {
    const GivenList list = entry.isList() ? Teuchos::getValue<GivenList>(entry) : GivenList();
    const auto name =
        entry.isList() ? list.get<std::string>("factory") : Teuchos::getValue<std::string>(entry);
    // A sublist may bear the name of its factory, and a bare name then means that sublist.
    if (!entry.isList() && defined.count(name) > 0) return defined.at(name);
    if (const FactoryDescription* ours = findFactory(name))
      return build(*ours, list, defined, managers);
    try {
      return StockFactoryFactory::BuildFactory(entry, defined, managers);
    } catch (const MueLu::Exceptions::RuntimeError& error) {
      if (std::string(error.what()).find("unknown factory name") == std::string::npos) throw;
      refuseFactory(name, defined);
    }
  }

 private:
  AnyFactory build(const FactoryDescription& description, const GivenList& list,
                   const NamedFactories& defined, const NamedManagers& managers) const {
    const OurFactory factory = constructFor(description, list);
    auto* galerkin = dynamic_cast<BlockRAPFactory*>(factory.get());
    GivenList checked;
    for (const auto& entry : list) {
      const std::string& key = entry.first;
      if (const Option* option = findOption(description.options, key)) {
        checked.setEntry(key, option->check(entry.second));
      } else if (std::count(description.inputs.begin(), description.inputs.end(), key) > 0) {
        checked.set(key, BuildFactory(entry.second, defined, managers));
      } else if (key == "TransferFactories" && galerkin != nullptr) {
        for (const auto& transfer : list.sublist(key)) {
          galerkin->AddTransferFactory(BuildFactory(transfer.second, defined, managers));
        }
      } else if (key != "factory") {
        refuseOption(key, description);
      }
    }
    factory->SetParameterList(checked);
    return factory;
  }
};

}  // namespace

RCP<StockFactoryFactory> makeFactoryFactory() { return Teuchos::rcp(new ExtendedFactoryFactory); }

}  // namespace MueLuAMGe
