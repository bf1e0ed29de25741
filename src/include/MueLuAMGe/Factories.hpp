#pragma once

// The factories, to be wired with SetFactory() or through a MueLu::FactoryManager as MueLu's own
// are. docs/reference/options.md has the inputs, outputs and options of each.

#include <MueLu_Factory.hpp>
#include <MueLu_SingleLevelFactoryBase.hpp>
#include <MueLu_TwoLevelFactoryBase.hpp>
#include <any>
#include <map>
#include <vector>

namespace MueLuAMGe {

struct FactoryDescription;
class Inputs;

/// What all of these factories have beside MueLu's interface.
class Described {
 protected:
  explicit Described(const char* name);

 private:
  template <class Base>
  friend class DescribedFactory;
  friend class Inputs;

  const FactoryDescription& description_;
  mutable std::map<int, std::any> kept_;  ///< of each level, for the next set-up
};

/// A MueLu factory that throws InputError on an unknown option, or a value that does not fit.
template <class Base>
class DescribedFactory : public Base, public Described {
 public:
  Teuchos::RCP<const Teuchos::ParameterList> GetValidParameterList() const override;
  void SetParameterList(const Teuchos::ParameterList& list) override;
  void CallBuild(MueLu::Level& level) const override;

 protected:
  explicit DescribedFactory(const char* name) : Described(name) {}
};

using OneLevelFactory = DescribedFactory<MueLu::SingleLevelFactoryBase>;
using TwoLevelFactory = DescribedFactory<MueLu::TwoLevelFactoryBase>;
extern template class DescribedFactory<MueLu::SingleLevelFactoryBase>;
extern template class DescribedFactory<MueLu::TwoLevelFactoryBase>;

/// Makes "Blocks", which all others need. As MueLu's AmalgamationFactory, it is the first step of a
/// level. It takes the finest level's "Elements", a Teuchos::RCP<const Elements>, if there are any.
class NodeBlockFactory : public OneLevelFactory {
 public:
  NodeBlockFactory() : OneLevelFactory("NodeBlockFactory") {}
  void DeclareInput(MueLu::Level& level) const override;
  void Build(MueLu::Level& level) const override;
};

/// Makes "Agglomerates" and, for stock factories, "Aggregates".
class ElementAgglomerationFactory : public OneLevelFactory {
 public:
  ElementAgglomerationFactory() : OneLevelFactory("ElementAgglomerationFactory") {}
  void DeclareInput(MueLu::Level& level) const override;
  void Build(MueLu::Level& level) const override;
};

/// Makes "Local bases" and, if a smoother asks for them, the "Domains" to which it leaves modes.
/// Its "Agglomerates" may also come from a stock factory of "Aggregates".
class SpectralAggregationFactory : public OneLevelFactory {
 public:
  SpectralAggregationFactory() : OneLevelFactory("SpectralAggregationFactory") {}
  void DeclareInput(MueLu::Level& level) const override;
  void Build(MueLu::Level& level) const override;
};

/// Makes the tentative "P" from the local bases.
class PartitionOfUnityPFactory : public TwoLevelFactory {
 public:
  PartitionOfUnityPFactory() : TwoLevelFactory("PartitionOfUnityPFactory") {}
  void DeclareInput(MueLu::Level& fine, MueLu::Level& coarse) const override;
  void Build(MueLu::Level& fine, MueLu::Level& coarse) const override;
};

/// Makes the next level's "Elements", as a transfer factory of the one that makes its matrix.
class FuzzyElementFactory : public TwoLevelFactory {
 public:
  FuzzyElementFactory() : TwoLevelFactory("FuzzyElementFactory") {}
  void DeclareInput(MueLu::Level& fine, MueLu::Level& coarse) const override;
  void Build(MueLu::Level& fine, MueLu::Level& coarse) const override;
};

/// Makes "P" from functions of least energy.
class EnergyMinimizationPFactory : public TwoLevelFactory {
 public:
  EnergyMinimizationPFactory() : TwoLevelFactory("EnergyMinimizationPFactory") {}
  void DeclareInput(MueLu::Level& fine, MueLu::Level& coarse) const override;
  void Build(MueLu::Level& fine, MueLu::Level& coarse) const override;
};

/// Makes "P" from the low modes of windows.
class WindowPFactory : public TwoLevelFactory {
 public:
  WindowPFactory() : TwoLevelFactory("WindowPFactory") {}
  void DeclareInput(MueLu::Level& fine, MueLu::Level& coarse) const override;
  void Build(MueLu::Level& fine, MueLu::Level& coarse) const override;
};

/// Stands in for MueLu's SaPFactory.
class BlockSaPFactory : public TwoLevelFactory {
 public:
  BlockSaPFactory() : TwoLevelFactory("BlockSaPFactory") {}
  void DeclareInput(MueLu::Level& fine, MueLu::Level& coarse) const override;
  void Build(MueLu::Level& fine, MueLu::Level& coarse) const override;
};

/// Stands in for MueLu's RAPFactory, with R = Pᵀ.
class BlockRAPFactory : public TwoLevelFactory {
 public:
  BlockRAPFactory() : TwoLevelFactory("BlockRAPFactory") {}
  void DeclareInput(MueLu::Level& fine, MueLu::Level& coarse) const override;
  void Build(MueLu::Level& fine, MueLu::Level& coarse) const override;

  void AddTransferFactory(const Teuchos::RCP<const MueLu::FactoryBase>& factory) {
    transferFactories_.push_back(factory);
  }

 private:
  std::vector<Teuchos::RCP<const MueLu::FactoryBase>> transferFactories_;
};

/// A "Smoother" on the node blocks, with overlapping Schwarz on any "Domains" that it is given.
class BlockSmootherFactory : public OneLevelFactory {
 public:
  BlockSmootherFactory() : OneLevelFactory("BlockSmootherFactory") {}
  void DeclareInput(MueLu::Level& level) const override;
  void Build(MueLu::Level& level) const override;
};

/// A "CoarseSolver" that allows a singular matrix.
class DirectSolverFactory : public OneLevelFactory {
 public:
  DirectSolverFactory() : OneLevelFactory("DirectSolverFactory") {}
  void DeclareInput(MueLu::Level& level) const override;
  void Build(MueLu::Level& level) const override;
};

}  // namespace MueLuAMGe
