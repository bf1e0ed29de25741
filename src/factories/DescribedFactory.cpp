#include "MueLuAMGe/Factories.hpp"
#include "factories/MueLuTypes.hpp"
#include "kernels/Region.hpp"
#include "options/Options.hpp"

namespace MueLuAMGe {
namespace {

Teuchos::ParameterList checked(Teuchos::ParameterList list, const FactoryDescription& factory) {
  std::vector<std::string> valid = factory.inputs;
  for (const Option& option : factory.options) valid.push_back(option.name);
  for (const auto& entry : Teuchos::ParameterList(list)) {
    if (const Option* option = findOption(factory.options, entry.first)) {
      list.setEntry(entry.first, option->check(entry.second));
    } else if (std::count(valid.begin(), valid.end(), entry.first) == 0) {
      refuseName("option", entry.first, valid, "of " + factory.name);
    }
  }
  return list;
}

}  // namespace

Described::Described(const char* name) : description_(*findFactory(name)) {}

template <class Base>
RCP<const Teuchos::ParameterList> DescribedFactory<Base>::GetValidParameterList() const {
  const auto valid = Teuchos::parameterList();
  for (const std::string& input : description_.inputs)
    valid->set<AnyFactory>(input, Teuchos::null, "The factory that makes " + input);
  for (const Option& option : description_.options)
    valid->setEntry(option.name, option.fallbackEntry());
  return valid;
}

template <class Base>
void DescribedFactory<Base>::SetParameterList(const Teuchos::ParameterList& list) {
  Base::SetParameterList(checked(list, description_));
}

template <class Base>
void DescribedFactory<Base>::CallBuild(Level& level) const {
  const Region region(description_.name.c_str());
  Base::CallBuild(level);
}

template class DescribedFactory<MueLu::SingleLevelFactoryBase>;
template class DescribedFactory<MueLu::TwoLevelFactoryBase>;

}  // namespace MueLuAMGe
