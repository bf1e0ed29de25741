#pragma once

#include <Teuchos_ParameterList.hpp>
#include <string>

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

}  // namespace MueLuAMGe
