#pragma once

// The factories, whose purposes and options are in options/OptionTable.cpp.

#include "factories/DescribedFactory.hpp"

namespace MueLuAMGe {

class BlockProlongation;
struct ModeRule;
struct ModeSelection;
struct PartitionRequest;

/// The name under which a coarse level holds the grid cells of its elements.
constexpr const char* kElementCells = "Element cells";

/// On the finest level, those of the "agglomeration: grid".
std::vector<GridCell> cellsOfElements(Level& level, const LocalElements& elements,
                                      const std::string& grid);

class ElementAgglomerationFactory : public OneLevelFactory {
 public:
  ElementAgglomerationFactory() : OneLevelFactory("ElementAgglomerationFactory") {}
  void DeclareInput(Level& level) const override;
  void Build(Level& level) const override;

 private:
  PartitionRequest partitionRequest(Level& level, const LocalElements& elements) const;
};

class SpectralAggregationFactory : public OneLevelFactory {
 public:
  SpectralAggregationFactory() : OneLevelFactory("SpectralAggregationFactory") {}
  void DeclareInput(Level& level) const override;
  void Build(Level& level) const override;

 private:
  ModeRule modeRule(ModeSelection bounds) const;
};

class PartitionOfUnityPFactory : public TwoLevelFactory {
 public:
  PartitionOfUnityPFactory() : TwoLevelFactory("PartitionOfUnityPFactory") {}
  void DeclareInput(Level& fine, Level& coarse) const override;
  void Build(Level& fine, Level& coarse) const override;

 private:
  RCP<BlockProlongation> joinBases(Level& fine, Level& coarse) const;
};

class FuzzyElementFactory : public TwoLevelFactory {
 public:
  FuzzyElementFactory() : TwoLevelFactory("FuzzyElementFactory") {}
  void DeclareInput(Level& fine, Level& coarse) const override;
  void Build(Level& fine, Level& coarse) const override;

 private:
  bool usesCores() const { return option<std::string>("coarse elements: type") != "merged"; }
  ElementSet elementsOfCores(Level& fine, Level& coarse, const MueLuAMGe::Map& coarseMap) const;
};

class BlockSaPFactory : public TwoLevelFactory {
 public:
  BlockSaPFactory() : TwoLevelFactory("BlockSaPFactory") {}
  void DeclareInput(Level& fine, Level& coarse) const override;
  void Build(Level& fine, Level& coarse) const override;

 private:
  const MueLu::FactoryBase* tentativeFactory(Level& coarse) const;
};

class BlockRAPFactory : public TwoLevelFactory {
 public:
  BlockRAPFactory() : TwoLevelFactory("BlockRAPFactory") {}
  void AddTransferFactory(const AnyFactory& factory) { transferFactories_.push_back(factory); }
  void DeclareInput(Level& fine, Level& coarse) const override;
  void Build(Level& fine, Level& coarse) const override;

 private:
  std::vector<AnyFactory> transferFactories_;
};

class BlockSmootherFactory : public OneLevelFactory {
 public:
  BlockSmootherFactory() : OneLevelFactory("BlockSmootherFactory") {}
  void DeclareInput(Level& level) const override;
  void Build(Level& level) const override;
};

class DenseSolverFactory : public OneLevelFactory {
 public:
  DenseSolverFactory() : OneLevelFactory("DenseSolverFactory") {}
  void DeclareInput(Level& level) const override;
  void Build(Level& level) const override;
};

}  // namespace MueLuAMGe
