#pragma once

#include <map>
#include <string>

namespace MueLuAMGe::Gallery {

/// A problem's name with its parameters, as in "helmholtz:kh=2,cells=16". Throws InputError.
class Parameters {
 public:
  explicit Parameters(const std::string& text);

  const std::string& name() const { return name_; }

  double number(const std::string& key, double fallback, double least, double most);
  int count(const std::string& key, int fallback, int least, int most);

  /// Refuses the parameters that nobody has asked for.
  void requireAllKnown() const;

 private:
  std::string name_;
  std::map<std::string, std::string> given_;
  std::string known_;
};

}  // namespace MueLuAMGe::Gallery
