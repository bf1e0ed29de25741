#pragma once

#include "factories/level/BlockForm.hpp"
#include "factories/level/LevelRecord.hpp"
#include "factories/level/SetupContext.hpp"
#include "kernels/Region.hpp"
#include "options/Options.hpp"

namespace MueLuAMGe {

/// A factory's options, as they apply to one level.
class Settings {
 public:
  Settings(const Teuchos::ParameterList& list, int level) : list_(list), level_(level) {}

  int level() const { return level_; }
  template <class T>
  T get(const std::string& name) const {
    return list_.get<T>(name);
  }
  std::string choice(const std::string& name) const { return get<std::string>(name); }

  /// Of a pair of options such as "spectral: threshold" and "spectral: coarse threshold".
  template <class T>
  T onLevel(std::string name) const {
    if (level_ > 0) name.insert(name.find(": ") + 2, "coarse ");
    return get<T>(name);
  }

  /// Whether "system: equations" allows an indefinite matrix K, and whether it asks for K².
  bool allowsIndefinite() const {
    return list_.isParameter(kEquations) && choice(kEquations) != "definite";
  }
  bool isNormal() const { return allowsIndefinite() && choice(kEquations) == "normal"; }

 private:
  static constexpr const char* kEquations = "system: equations";

  const Teuchos::ParameterList& list_;
  int level_;
};

RCP<const Teuchos::ParameterList> validParametersOf(const FactoryDescription& description);

/// A MueLu factory whose inputs and options are those of its entry in the option table.
template <class Base>
class DescribedFactory : public Base {
 public:
  explicit DescribedFactory(const std::string& name) : description_(*findFactory(name)) {}

  RCP<const Teuchos::ParameterList> GetValidParameterList() const override {
    return validParametersOf(description_);
  }

  void CallBuild(Level& level) const override {
    const Region region(description_.name.c_str());
    Base::CallBuild(level);
  }

 protected:
  Settings settingsOn(const Level& level) const {
    return {this->GetParameterList(), level.GetLevelID()};
  }

  void inputBlocks(Level& level) const {
    if (settingsOn(level).allowsIndefinite()) blockRuleOf(level).indefinite = true;
    this->Input(level, kBlocks);
  }

  // The outputs of BlockFormFactory. The last two are null where a level has none.
  const BlockForm& blocksOn(Level& level) const {
    return *this->template Get<RCP<const BlockForm>>(level, kBlocks);
  }
  const LocalElements* elementsOn(Level& level) const {
    return this->template Get<RCP<const LocalElements>>(level, kElements).get();
  }
  const MultiVector* smoothVectorsOn(Level& level) const {
    return this->template Get<RCP<const MultiVector>>(level, kSmoothVectors).get();
  }

  /// Keeps a figure for the report, and prints it at MueLu's verbosity "high".
  void note(Level& level, const std::string& name, double value) const {
    recordOf(level).figures[name] = value;
    this->GetOStream(MueLu::Statistics1) << name << " = " << value << std::endl;
  }

 private:
  const FactoryDescription& description_;
};

using OneLevelFactory = DescribedFactory<MueLu::SingleLevelFactoryBase>;
using TwoLevelFactory = DescribedFactory<MueLu::TwoLevelFactoryBase>;

}  // namespace MueLuAMGe
