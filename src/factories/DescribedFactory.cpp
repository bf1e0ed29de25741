#include "factories/DescribedFactory.hpp"

namespace MueLuAMGe {

RCP<const Teuchos::ParameterList> validParametersOf(const FactoryDescription& description) {
  const auto valid = Teuchos::parameterList();
  for (const auto* inputs : {&description.inputs, &description.derivedInputs}) {
    for (const std::string& input : *inputs)
      valid->set<AnyFactory>(input, Teuchos::null, "The factory that makes " + input);
  }
  for (const Option& option : description.options)
    valid->setEntry(option.name, option.fallbackEntry());
  return valid;
}

}  // namespace MueLuAMGe
