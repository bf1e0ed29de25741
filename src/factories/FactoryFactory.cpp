#include "MueLuAMGe/FactoryFactory.hpp"

#include <MueLu_FactoryFactory.hpp>

#include "factories/Factories.hpp"
#include "options/Options.hpp"

extern template class MueLu::FactoryFactory<MueLuAMGe::Scalar, MueLuAMGe::LocalOrdinal,
                                            MueLuAMGe::GlobalOrdinal, MueLuAMGe::Node>;

namespace MueLuAMGe {
namespace {

using StockFactoryFactory = MueLu::FactoryFactory<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
using NamedFactories = std::map<std::string, AnyFactory>;
using NamedManagers = std::map<std::string, RCP<MueLu::FactoryManagerBase>>;
using OurFactory = RCP<MueLu::Factory>;
using GivenList = Teuchos::ParameterList;

OurFactory newFactory(const std::string& name, const std::vector<AnyFactory>& transferFactories) {
  const std::map<std::string, std::function<OurFactory()>> classes{
      {"ElementAgglomerationFactory", newElementAgglomerationFactory},
      {"SpectralAggregationFactory", newSpectralAggregationFactory},
      {"PartitionOfUnityPFactory", newPartitionOfUnityPFactory},
      {"EnergyMinimizationPFactory", newEnergyMinimizationPFactory},
      {"WindowPFactory", newWindowPFactory},
      {"BlockSaPFactory", newBlockSaPFactory},
      {"FuzzyElementFactory", newFuzzyElementFactory},
      {"BlockRAPFactory", [&] { return newBlockRAPFactory(transferFactories); }},
      {"BlockSmootherFactory", newBlockSmootherFactory},
      {"DenseSolverFactory", newDenseSolverFactory}};
  return classes.at(name)();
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
    GivenList checked;
    std::vector<AnyFactory> transferFactories;
    for (const auto& entry : list) {
      const std::string& key = entry.first;
      if (const Option* option = findOption(description.options, key)) {
        checked.setEntry(key, option->check(entry.second));
      } else if (std::count(description.inputs.begin(), description.inputs.end(), key) > 0) {
        checked.set(key, BuildFactory(entry.second, defined, managers));
      } else if (key == "TransferFactories" && description.name == "BlockRAPFactory") {
        for (const auto& transfer : list.sublist(key))
          transferFactories.push_back(BuildFactory(transfer.second, defined, managers));
      } else if (key != "factory") {
        refuseOption(key, description);
      }
    }
    const AnyFactory sourceOfA = checked.get("A", AnyFactory());
    AnyFactory& blockForm = blockForms_[sourceOfA.get()];
    if (blockForm.is_null()) blockForm = newBlockFormFactory(sourceOfA);
    for (const std::string& input : description.derivedInputs) checked.set(input, blockForm);
    OurFactory factory = newFactory(description.name, transferFactories);
    factory->SetParameterList(checked);
    return factory;
  }

  /// Factories that work on the same matrix share its block form.
  mutable std::map<const MueLu::FactoryBase*, AnyFactory> blockForms_;
};

}  // namespace

RCP<StockFactoryFactory> makeFactoryFactory() { return Teuchos::rcp(new ExtendedFactoryFactory); }

}  // namespace MueLuAMGe
