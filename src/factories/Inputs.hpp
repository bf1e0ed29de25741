#pragma once

#include "MueLuAMGe/Factories.hpp"
#include "elements/coarsening/SmootherDomains.hpp"
#include "elements/spaces/bases/LocalBases.hpp"
#include "factories/level/BlockForm.hpp"
#include "factories/level/LevelRecord.hpp"
#include "options/Options.hpp"

namespace MueLuAMGe {

constexpr const char* kAgglomerates = "Agglomerates";
constexpr const char* kAggregates = "Aggregates";
constexpr const char* kLocalBases = "Local bases";
constexpr const char* kDomains = "Domains";

/// What one of our factories declares and reads on a level: the finer one, if it works on two.
/// Whatever it reads is built when it is first asked for, so those calls are collective.
class Inputs {
 public:
  Inputs(const MueLu::Factory& factory, Level& level) : factory_(factory), level_(level) {}

  /// Each comes from the factory that is wired to it, or else from the manager's. Throws InputError
  /// if there is none, or if that cannot make it.
  void declare(std::initializer_list<const char*> names) const;
  /// On the coarser level. Unless it is wired, it is the manager's `fallback`.
  void declareP(Level& coarse, const char* fallback = "P") const;
  /// What the user or the finer level may have left on this one.
  void declareGiven(std::initializer_list<const char*> names) const;
  bool isWired(const char* name) const { return !factory_.GetFactory(name).is_null(); }

  const MueLu::Factory& factory() const { return factory_; }
  Level& level() const { return level_; }
  bool isFinest() const { return level_.GetLevelID() == 0; }
  Settings settings() const { return {factory_.GetParameterList(), level_.GetLevelID()}; }

  const BlockForm& blocks() const;
  /// Null where the level has none.
  const LocalElements* elements() const { return get<LocalElements>(kElements).get(); }
  const SmoothVectors& smoothVectors() const { return *get<SmoothVectors>(kSmoothVectors); }
  const MultiVector* vectors() const { return smoothVectors().vectors.get(); }
  RCP<const Agglomerates> agglomerates() const;
  RCP<const LocalBases> bases() const { return get<LocalBases>(kLocalBases); }
  RCP<const Domains> domains() const { return get<Domains>(kDomains); }
  RCP<XOperator> p(Level& coarse, const char* fallback = "P") const;

  [[noreturn]] void refuseLevelWithoutElements() const;

  /// Sets an output, if any factory has asked for it.
  template <class T>
  void publish(const char* name, const RCP<T>& output) const {
    if (level_.IsRequested(name, &factory_)) level_.Set(name, output, &factory_);
  }

  /// Where the factory keeps a T of this level for its next set-up.
  template <class T>
  std::optional<T>& kept() const {
    std::any& slot = dynamic_cast<const Described&>(factory_).kept_[level_.GetLevelID()];
    if (!slot.has_value()) slot = std::optional<T>();
    return std::any_cast<std::optional<T>&>(slot);
  }

  /// Keeps a figure for the report, and prints it at MueLu's verbosity "high".
  void note(const std::string& name, double value) const;
  void warn(const std::string& text) const { recordOf(level_).warnings.push_back(text); }

 private:
  static const FactoryDescription* descriptionOf(const MueLu::FactoryBase* factory);
  const std::string& name() const { return descriptionOf(&factory_)->name; }
  const MueLu::FactoryBase* sourceOf(const std::string& input) const;
  const MueLu::FactoryBase* sourceOfP(Level& coarse, const char* fallback) const;
  [[noreturn]] void refuseSource(const std::string& input, const MueLu::FactoryBase& source) const;
  void requireFit(const std::string& input, const MueLu::FactoryBase* source) const;

  template <class T>
  RCP<const T> get(const char* input) const {
    return level_.Get<RCP<const T>>(input, sourceOf(input));
  }

  const MueLu::Factory& factory_;
  Level& level_;
};

/// The user's elements on the finest level, if any rank has some. Collective.
std::optional<ElementSet> userElements(Level& finest, const Communicator& comm);

}  // namespace MueLuAMGe
