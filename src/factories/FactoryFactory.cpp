#include "MueLuAMGe/FactoryFactory.hpp"

#include <MueLu_FactoryFactory.hpp>

#include "MueLuAMGe/Factories.hpp"
#include "factories/MueLuTypes.hpp"
#include "options/NodeBlockOptions.hpp"

extern template class MueLu::FactoryFactory<MueLuAMGe::Scalar, MueLuAMGe::LocalOrdinal,
                                            MueLuAMGe::GlobalOrdinal, MueLuAMGe::Node>;

namespace MueLuAMGe {
namespace {

using StockFactoryFactory = MueLu::FactoryFactory<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
using NamedFactories = std::map<std::string, AnyFactory>;
using NamedManagers = std::map<std::string, RCP<MueLu::FactoryManagerBase>>;
using OurFactory = RCP<MueLu::Factory>;
using GivenList = Teuchos::ParameterList;

template <class Class>
OurFactory make() {
  return Teuchos::rcp(new Class);
}

OurFactory newFactory(const std::string& name) {
  const std::map<std::string, OurFactory (*)()> classes{
      {kAgglomerationFactory, make<ElementAgglomerationFactory>},
      {"SpectralAggregationFactory", make<SpectralAggregationFactory>},
      {"PartitionOfUnityPFactory", make<PartitionOfUnityPFactory>},
      {"EnergyMinimizationPFactory", make<EnergyMinimizationPFactory>},
      {"WindowPFactory", make<WindowPFactory>},
      {"BlockSaPFactory", make<BlockSaPFactory>},
      {"FuzzyElementFactory", make<FuzzyElementFactory>},
      {"BlockRAPFactory", make<BlockRAPFactory>},
      {"BlockSmootherFactory", make<BlockSmootherFactory>},
      {kDirectSolverFactory, make<DirectSolverFactory>},
      {kNodeBlockFactory, make<NodeBlockFactory>}};
  return classes.at(name)();
}

[[noreturn]] void refuseFactory(const std::string& name, const NamedFactories& defined) {
  std::vector<std::string> valid{"TentativePFactory", "SaPFactory",       "TransPFactory",
                                 "RAPFactory",        "TrilinosSmoother", "DirectSolver"};
  for (const FactoryDescription& factory : factoryDescriptions()) valid.push_back(factory.name);
  for (const auto& entry : defined) valid.push_back(entry.first);
  refuseName("factory", name, valid);
}

class ExtendedFactoryFactory : public StockFactoryFactory {
 public:
  AnyFactory BuildFactory(const Teuchos::ParameterEntry& entry, const NamedFactories& defined,
                          const NamedManagers& managers) const override {
    // The names of one list only grow, so with fewer another list has begun.
    if (defined.size() < std::exchange(names_, defined.size())) blocks_ = {};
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
    const auto inputIn = [&](const std::string& key) {
      return list.isParameter(key) ? BuildFactory(list.getEntry(key), defined, managers)
                                   : AnyFactory();
    };
    const AnyFactory sourceOfA = inputIn("A");
    const bool makesBlocks = description.name == kNodeBlockFactory;
    OurFactory factory = makesBlocks ? blocksOf(sourceOfA) : newFactory(description.name);
    auto* galerkin = dynamic_cast<BlockRAPFactory*>(factory.get());
    const auto isInput = [&](const std::string& key) {
      return std::count(description.inputs.begin(), description.inputs.end(), key) > 0;
    };
    GivenList own;
    for (const auto& entry : list) {
      const std::string& key = entry.first;
      if (isInput(key)) {
        own.set(key, key == "A" ? sourceOfA : inputIn(key));
      } else if (key == "TransferFactories" && galerkin != nullptr) {
        for (const auto& transfer : list.sublist(key))
          galerkin->AddTransferFactory(BuildFactory(transfer.second, defined, managers));
      } else if (key != "factory" && key != "A" &&
                 findOption(description.forwarded, key) == nullptr) {
        own.setEntry(key, entry.second);
      }
    }
    if (!makesBlocks && !own.isParameter("Blocks"))
      own.set<AnyFactory>("Blocks", blocksOf(sourceOfA));
    factory->SetParameterList(own);
    blocks_.options.add(description, list);
    for (const auto& [source, blocks] : blocks_.ofMatrix)
      blocks->SetParameterList(blocks_.options.values());
    return factory;
  }

  /// The list's NodeBlockFactory for a matrix, which it need not name.
  OurFactory blocksOf(const AnyFactory& sourceOfA) const {
    OurFactory& blocks = blocks_.ofMatrix[sourceOfA.get()];
    if (blocks.is_null()) blocks = make<NodeBlockFactory>();
    blocks->SetFactory("A", sourceOfA);
    return blocks;
  }

  struct BlocksOfList {
    NodeBlockOptions options;
    std::map<const MueLu::FactoryBase*, OurFactory> ofMatrix;
  };
  mutable BlocksOfList blocks_;
  mutable std::size_t names_ = 0;
};

}  // namespace

RCP<StockFactoryFactory> makeFactoryFactory() { return Teuchos::rcp(new ExtendedFactoryFactory); }

}  // namespace MueLuAMGe
