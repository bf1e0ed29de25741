#include "factories/Inputs.hpp"

#include <MueLu_FactoryManagerBase.hpp>

#include "factories/agglomeration/StockAggregates.hpp"

namespace MueLuAMGe {
namespace {

std::string makerOf(const std::string& output) {
  const auto& all = factoryDescriptions();
  return std::find_if(all.begin(), all.end(), [&](const auto& one) { return one.makes(output); })
      ->name;
}

Teuchos::ParameterList optionsOf(const MueLu::FactoryBase* base) {
  const auto& factory = dynamic_cast<const MueLu::Factory&>(*base);
  return *factory.RemoveFactoriesFromList(factory.GetParameterList());
}

}  // namespace

const FactoryDescription* Inputs::descriptionOf(const MueLu::FactoryBase* factory) {
  const auto* ours = dynamic_cast<const Described*>(factory);
  return ours != nullptr ? &ours->description_ : nullptr;
}

const MueLu::FactoryBase* Inputs::sourceOf(const std::string& input) const {
  const std::string wire = input == kElements || input == kSmoothVectors ? kBlocks : input;
  if (isWired(wire.c_str())) return factory_.GetFactory(wire).get();
  const auto manager = level_.GetFactoryManager();
  if (!manager.is_null() && manager->hasFactory(wire)) return manager->GetFactory(wire).get();
  throw InputError(name() + " lacks the input \"" + wire + "\"; name " + makerOf(wire) +
                   " under that key in its parameters, or in the level's factory manager");
}

const MueLu::FactoryBase* Inputs::sourceOfP(Level& coarse, const char* fallback) const {
  return (isWired("P") ? factory_.GetFactory("P")
                       : coarse.GetFactoryManager()->GetFactory(fallback))
      .get();
}

void Inputs::refuseSource(const std::string& input, const MueLu::FactoryBase& source) const {
  throw InputError(name() + " lacks the input \"" + input + "\", since " + source.ShortClassName() +
                   " does not make that; name " + makerOf(input) + " in its place");
}

void Inputs::requireFit(const std::string& input, const MueLu::FactoryBase* source) const {
  const FactoryDescription* ours = descriptionOf(source);
  const bool mayBeStock =
      input == "P" || (input == kAgglomerates &&
                       dynamic_cast<const MueLu::SingleLevelFactoryBase*>(source) != nullptr);
  if (ours != nullptr ? !ours->makes(input) : !mayBeStock) refuseSource(input, *source);
  if (ours == nullptr || ours->name == kNodeBlockFactory) return;
  const auto* theirs =
      Inputs(dynamic_cast<const MueLu::Factory&>(*source), level_).sourceOf(kBlocks);
  if (theirs != sourceOf(kBlocks) && descriptionOf(theirs) != nullptr &&
      !Teuchos::haveSameValues(optionsOf(theirs), optionsOf(sourceOf(kBlocks)))) {
    throw InputError(name() + " cannot use the \"" + input + "\" of " + ours->name +
                     ", which works on other node blocks; give both the same \"Blocks\"");
  }
}

void Inputs::declare(std::initializer_list<const char*> names) const {
  for (const std::string input : names) {
    const MueLu::FactoryBase* source = sourceOf(input);
    requireFit(input, source);
    level_.DeclareInput(descriptionOf(source) != nullptr ? input : kAggregates, source, &factory_);
  }
}

void Inputs::declareP(Level& coarse, const char* fallback) const {
  const MueLu::FactoryBase* source = sourceOfP(coarse, fallback);
  requireFit("P", source);
  coarse.DeclareInput("P", source, &factory_);
}

void Inputs::declareGiven(std::initializer_list<const char*> names) const {
  for (const char* input : names) level_.DeclareInput(input, MueLu::NoFactory::get(), &factory_);
}

const BlockForm& Inputs::blocks() const {
  const BlockForm& form = *get<BlockForm>(kBlocks);
  if (settings().allowsIndefinite() && form.indefinite() == nullptr)
    throw InputError(name() + " needs its \"system: equations\" set in the NodeBlockFactory too");
  return form;
}

RCP<const Agglomerates> Inputs::agglomerates() const {
  const MueLu::FactoryBase* source = sourceOf(kAgglomerates);
  if (descriptionOf(source) != nullptr) return get<Agglomerates>(kAgglomerates);
  // What a stock factory makes shows only once it has run, here as in Level::Get().
  if (!level_.IsAvailable(kAggregates, source)) {
    source->CallBuild(level_);
    level_.Release(*source);
  }
  if (!level_.IsAvailable(kAggregates, source)) refuseSource(kAgglomerates, *source);
  return Teuchos::rcp(new Agglomerates(fromStockAggregates(
      *level_.Get<RCP<XAggregates>>(kAggregates, source), blocks(), elements())));
}

RCP<XOperator> Inputs::p(Level& coarse, const char* fallback) const {
  return coarse.Get<RCP<XOperator>>("P", sourceOfP(coarse, fallback));
}

void Inputs::refuseLevelWithoutElements() const {
  throw InputError(name() + " lacks the input \"Elements\" on level " +
                   std::to_string(level_.GetLevelID()) +
                   "; list a FuzzyElementFactory under the \"TransferFactories\" of the factory "
                   "that makes its matrix");
}

void Inputs::note(const std::string& name, double value) const {
  recordOf(level_).figures[name] = value;
  factory_.GetOStream(MueLu::Statistics1) << name << " = " << value << std::endl;
}

std::optional<ElementSet> userElements(Level& finest, const Communicator& comm) {
  const auto elements = findOn<RCP<const Elements>>(finest, kElements);
  if (elements.is_null()) return std::nullopt;
  if (!elements.is_valid_ptr()) {
    throw InputError(
        "MueLu's ReuseTpetraPreconditioner cannot pass the new elements; call "
        "MueLuAMGe::reusePreconditioner(matrix, elements, preconditioner) instead");
  }
  return checkedElements(*elements, comm);
}

}  // namespace MueLuAMGe
