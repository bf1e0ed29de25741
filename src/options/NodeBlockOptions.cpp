#include "options/NodeBlockOptions.hpp"

#include <set>

#include "MueLuAMGe/Error.hpp"
#include "options/FactoryList.hpp"
#include "options/Settings.hpp"

namespace MueLuAMGe {
namespace {

/// Whether the user has laid the agglomerates out on the mesh, whose faces joined nodes would blur.
bool followsMesh(const Teuchos::ParameterList& agglomeration) {
  const auto method = optionOf<std::string>(agglomeration, "agglomeration: method");
  const auto factors = optionOf<std::string>(agglomeration, "agglomeration: factors");
  return method == "bricks" || method == "user" ||
         (method == "factors" && factors.find('x') != std::string::npos);
}

/// Whether a definition asks for what needs elements, or what plain aggregates would ignore.
bool shapesCoarseSpace(const FactoryDescription& factory,
                       const Teuchos::ParameterList& definition) {
  const std::set<std::string> groups{"agglomeration", "spectral", "sa", "coarse elements"};
  const auto isSet = [&](const Option& option) {
    return groups.count(option.name.substr(0, option.name.find(':'))) > 0 &&
           option.name != "agglomeration: sample spectra" && definition.isParameter(option.name) &&
           option.check(definition.getEntry(option.name)).getAny() !=
               option.fallbackEntry().getAny();
  };
  if (factory.name == "BlockSmootherFactory")
    return optionOf<std::string>(Teuchos::ParameterList(definition).set("factory", factory.name),
                                 "smoother: method") == "schwarz";
  return factory.name != kNodeBlockFactory &&
         std::any_of(factory.options.begin(), factory.options.end(), isSet);
}

}  // namespace

NodeBlockOptions::NodeBlockOptions(Teuchos::ParameterList list) {
  for (const Teuchos::ParameterList* definition : factoriesIn(list)) {
    if (const FactoryDescription* ours = findFactory(definition->get<std::string>("factory")))
      add(*ours, *definition);
  }
}

void NodeBlockOptions::add(const FactoryDescription& factory,
                           const Teuchos::ParameterList& definition) {
  for (const Option& option : findFactory(kNodeBlockFactory)->options) {
    if (!definition.isParameter(option.name)) continue;
    const Teuchos::ParameterEntry value = option.check(definition.getEntry(option.name));
    // A factory that has the option itself, and leaves it at the default, asks for nothing.
    if (factory.name != kNodeBlockFactory && findOption(factory.options, option.name) != nullptr &&
        value.getAny() == option.fallbackEntry().getAny())
      continue;
    if (stated_.isParameter(option.name) &&
        stated_.getEntry(option.name).getAny() != value.getAny()) {
      throw InputError(factory.name + " sets \"" + option.name +
                       "\" otherwise than a factory before it, but all work on the same node "
                       "blocks; set it alike, or in the NodeBlockFactory alone");
    }
    stated_.setEntry(option.name, value);
  }
  joinsBases_ |= factory.name == "PartitionOfUnityPFactory";
  shapesCoarseSpace_ |= shapesCoarseSpace(factory, definition);
  if (factory.name != kAgglomerationFactory) return;
  agglomerates_ = true;
  followsMesh_ &= followsMesh(Teuchos::ParameterList(definition).set("factory", factory.name));
}

Teuchos::ParameterList NodeBlockOptions::values() const {
  Teuchos::ParameterList all;
  for (const Option& option : findFactory(kNodeBlockFactory)->options)
    all.setEntry(option.name, option.fallbackEntry());
  all.setParameters(stated_);
  if (agglomerates_ && followsMesh_) all.set("agglomeration: join threshold", 1.0);
  // Only our agglomeration takes into the coarse level what the smoother then leaves out.
  if (!agglomerates_) all.set("agglomeration: isolated layers", 0);
  if (!agglomerates_ || !joinsBases_ || shapesCoarseSpace_ || Settings(all, 0).allowsIndefinite())
    all.set(kPlainAggregates, false);
  return all;
}

}  // namespace MueLuAMGe
