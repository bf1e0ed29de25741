#pragma once

#include "factories/LevelState.hpp"
#include "options/Options.hpp"

namespace MueLuAMGe {

RCP<const Teuchos::ParameterList> validParametersOf(const FactoryDescription& description);

/// A MueLu factory whose inputs and options are those of its entry in the option table.
template <class Base>
class DescribedFactory : public Base {
 public:
  explicit DescribedFactory(const std::string& name) : description_(*findFactory(name)) {}

  RCP<const Teuchos::ParameterList> GetValidParameterList() const override {
    return validParametersOf(description_);
  }

 protected:
  template <class T>
  T option(const std::string& name) const {
    return this->GetParameterList().template get<T>(name);
  }

  /// Of a pair of options such as "spectral: threshold" and "spectral: coarse threshold".
  template <class T>
  T optionOn(const Level& level, std::string name) const {
    if (level.GetLevelID() > 0) name.insert(name.find(": ") + 2, "coarse ");
    return option<T>(name);
  }

  void inputMatrix(Level& level) const {
    this->Input(level, "A");
    if (level.GetRequestMode() == Level::REQUEST) LevelState::startOver(level);
  }

  LevelState& stateOf(Level& level) const {
    return LevelState::of(level, this->template Get<RCP<XMatrix>>(level, "A"));
  }

  /// Keeps a figure for the report, and prints it at MueLu's verbosity "high".
  void note(Level& level, const std::string& name, double value) const {
    LevelState::of(level).figures[name] = value;
    this->GetOStream(MueLu::Statistics1) << name << " = " << value << std::endl;
  }

 private:
  const FactoryDescription& description_;
};

using OneLevelFactory = DescribedFactory<MueLu::SingleLevelFactoryBase>;
using TwoLevelFactory = DescribedFactory<MueLu::TwoLevelFactoryBase>;

}  // namespace MueLuAMGe
