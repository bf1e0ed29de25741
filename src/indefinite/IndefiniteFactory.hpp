#pragma once

// The classes that stand behind the factories' names where "system: equations" is not definite.

#include "elements/level/IndefiniteSystem.hpp"
#include "factories/DescribedFactory.hpp"
#include "factories/FactoryMakers.hpp"
#include "indefinite/LevelMark.hpp"

namespace MueLuAMGe {

constexpr const char* kEquationsOption = "system: equations";

template <class Base>
class IndefiniteFactory : public Base {
 public:
  using Base::Base;

 protected:
  std::string choiceOf(const std::string& name) const {
    return this->template option<std::string>(name);
  }
  bool isNormal() const { return choiceOf(kEquationsOption) == "normal"; }

  static void mark(Level& level) {
    if (!level.IsAvailable(kIndefiniteMark)) level.Set(kIndefiniteMark, 0);
  }
  void inputIndefiniteMatrix(Level& level) const {
    this->inputMatrix(level);
    mark(level);
  }

  /// Of the finest level, whose mark gave it that type.
  const IndefiniteSystem& systemOf(Level& level) const {
    if (choiceOf(kEquationsOption) == "definite") {
      throw InputError(
          "these aggregates and local problems belong to the method indefinite; start from that "
          "method, or set \"system: equations\"");
    }
    if (level.GetLevelID() > 0)
      throw InputError("indefinite systems are solved on two levels; set \"max levels\" to 2");
    LevelState& state = this->stateOf(level);
    if (state.kept(Reuse::bases) != nullptr)
      throw InputError("the method indefinite reuses no bases; set \"reuse: type\" to none");
    return static_cast<const IndefiniteSystem&>(state.system());
  }
};

template <class Factory>
FactoryMaker ifIndefinite(const std::string& name) {
  return {name, construct<Factory>, kEquationsOption, {"auto", "source", "normal"}};
}

}  // namespace MueLuAMGe
