#include <Zoltan2_config.h>
#include <gmock/gmock.h>

#include <Teuchos_LAPACK.hpp>
#include <Teuchos_SerialDenseMatrix.hpp>

#include "MueLuAMGe/Preconditioner.hpp"
#include "cli/commands/Diagnosis.hpp"
#include "factories/MueLuTypes.hpp"
#include "gallery/Box.hpp"
#include "parallel/Communicator.hpp"
#include "problem/Assembly.hpp"

namespace MueLuAMGe {
namespace {

using Gallery::Box;
using Settings = std::vector<std::pair<std::string, std::string>>;
using Table = Teuchos::SerialDenseMatrix<int, double>;

Communicator world() { return Communicator(MPI_COMM_WORLD); }
Gallery::Share myShare() { return {world().rank(), world().size()}; }

Box distorted(std::vector<int> cells, unsigned fixedFaces, bool tetrahedra = false) {
  Box box(std::move(cells), fixedFaces);
  box.distortion = 0.15;
  box.tetrahedra = tetrahedra;
  return box;
}

LinearSystem poisson(const Box& box) {
  return assemble(Gallery::diffusion(box, Gallery::isotropic(1), myShare()), MPI_COMM_WORLD);
}
LinearSystem elastic(const Box& box) {
  return assemble(Gallery::elasticity(box, Gallery::Elasticity{}, myShare()), MPI_COMM_WORLD);
}

/// With the paper's rule for the modes, which the preset replaces by a cheaper one.
Teuchos::ParameterList rhoAmge(const Settings& settings) {
  Teuchos::ParameterList parameters = methodParameters("rho-amge");
  setOption(parameters, "coarse: max size", "10");
  setOption(parameters, "assemble P", "true");
  const Settings published{{"agglomeration: method", "graph"},
                           {"agglomeration: join threshold", "1"},
                           {"spectral: selection", "operator-cost"},
                           {"spectral: scaling", "diagonal"},
                           {"coarse elements: last are plain", "false"}};
  for (const auto& [name, value] : published) setOption(parameters, name, value);
  for (const auto& [name, value] : settings) setOption(parameters, name, value);
  return parameters;
}

Teuchos::RCP<Preconditioner> setUp(const LinearSystem& system, const Settings& settings = {}) {
  return createPreconditioner(system.matrix, system.elements, rhoAmge(settings));
}

std::string complaintOf(const LinearSystem& system, const Settings& settings) {
  try {
    setUp(system, settings);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

/// The largest local null space of each level but the last.
std::vector<double> creepOf(const Preconditioner& cycle) {
  std::vector<double> creep;
  for (const LevelReport& level : report(cycle).levels) {
    if (level.figures.count("local null space") > 0)
      creep.push_back(level.figures.at("local null space"));
  }
  return creep;
}

/// The whole of a multivector, on every rank.
Table gathered(const MultiVector& vectors) {
  const Map& map = *vectors.getMap();
  Table table(static_cast<int>(vectors.getGlobalLength()),
              static_cast<int>(vectors.getNumVectors()));
  for (int j = 0; j < table.numCols(); ++j) {
    const auto values = vectors.getData(j);
    for (int i = 0; i < values.size(); ++i)
      table(static_cast<int>(map.getGlobalElement(i)), j) = values[i];
  }
  if (map.getComm()->getSize() > 1) {
    MPI_Allreduce(MPI_IN_PLACE, table.values(), table.numRows() * table.numCols(), MPI_DOUBLE,
                  MPI_SUM, MPI_COMM_WORLD);
  }
  return table;
}

/// The product of the matrices, of which the first is applied first.
Table denseProduct(const std::vector<RCP<const CrsMatrix>>& matrices) {
  const auto domain = matrices.front()->getDomainMap();
  const std::size_t columns = domain->getGlobalNumElements();
  auto product = Teuchos::rcp(new MultiVector(domain, columns));
  for (GlobalOrdinal j = 0; j < static_cast<GlobalOrdinal>(columns); ++j) {
    if (domain->isNodeGlobalElement(j)) product->replaceGlobalValue(j, j, 1);
  }
  for (const auto& matrix : matrices) {
    const auto image = Teuchos::rcp(new MultiVector(matrix->getRangeMap(), columns));
    matrix->apply(*product, *image);
    product = image;
  }
  return gathered(*product);
}

/// The product of the prolongators from a level to the finest.
Table basisOf(const Preconditioner& cycle, int level) {
  std::vector<RCP<const CrsMatrix>> prolongators;
  for (; level > 0; --level)
    prolongators.push_back(unwrap(cycle.GetHierarchy()->GetLevel(level)->Get<RCP<XMatrix>>("P")));
  return denseProduct(prolongators);
}

/// What is left of the columns of `x` after projecting them on those of `basis`.
Table outsideRange(const Table& basis, const Table& x) {
  const int rows = basis.numRows();
  Table factored = basis;
  Table weights = x;
  std::vector<double> singularValues(rows);
  std::vector<double> work(100 * static_cast<std::size_t>(rows));
  int rank = 0;
  int info = 0;
  Teuchos::LAPACK<int, double>().GELSS(rows, basis.numCols(), x.numCols(), factored.values(), rows,
                                       weights.values(), rows, singularValues.data(), 1e-12, &rank,
                                       work.data(), static_cast<int>(work.size()), &info);
  EXPECT_EQ(info, 0);
  Table rest = x;
  rest.multiply(Teuchos::NO_TRANS, Teuchos::NO_TRANS, -1, basis,
                Table(Teuchos::View, weights, basis.numCols(), x.numCols()), 1);
  return rest;
}

/// The largest |e - P v|² / eᵀAe, for the best v and with A scaled to a unit diagonal.
double approximationConstant(Table a, Table p) {
  const int size = a.numRows();
  Table root(size, size);
  for (int i = 0; i < size; ++i) {
    root(i, i) = std::sqrt(a(i, i));
    for (int j = 0; j < p.numCols(); ++j) p(i, j) *= root(i, i);
  }
  const Table rest = outsideRange(p, root);
  Table defect(size, size);
  defect.multiply(Teuchos::TRANS, Teuchos::NO_TRANS, 1, rest, rest, 0);
  std::vector<double> values(size);
  std::vector<double> work(100 * static_cast<std::size_t>(size));
  int info = 0;
  Teuchos::LAPACK<int, double>().SYGV(1, 'N', 'U', size, defect.values(), size, a.values(), size,
                                      values.data(), work.data(), static_cast<int>(work.size()),
                                      &info);
  EXPECT_EQ(info, 0);
  return values.back();
}

void expectNullSpaceOnEveryLevel(const LinearSystem& system, const Settings& settings) {
  const auto cycle = setUp(system, settings);
  const Report levels = report(*cycle);
  ASSERT_GE(levels.levels.size(), 3U);
  const Table null = gathered(*system.nullspace);
  for (int level = 1; level < static_cast<int>(levels.levels.size()); ++level) {
    ASSERT_LT(levels.levels[level].rows, levels.levels[0].rows);
    EXPECT_LT(outsideRange(basisOf(*cycle, level), null).normFrobenius(),
              1e-7 * null.normFrobenius())
        << "level " << level << " of " << levels.levels[level].rows << " rows, below "
        << levels.levels[level - 1].rows;
  }
}

TEST(Theorem31, RigidMotionsLieInTheRangeOfPOnEveryLevel) {
  const LinearSystem system = elastic(distorted({11, 9}, Gallery::kNoFace));
  for (const char* type : {"fuzzy", "galerkin"}) {
    for (const char* staggered : {"true", "false"}) {
      SCOPED_TRACE(std::string(type) + ", staggered " + staggered);
      expectNullSpaceOnEveryLevel(system, {{"agglomeration: size", "7"},
                                           {"agglomeration: staggered", staggered},
                                           {"coarse elements: type", type},
                                           {"max levels", "4"}});
    }
  }
}

TEST(Theorem31, HoldsOnTetrahedraWithOnlyTheNullSpaceKept) {
  expectNullSpaceOnEveryLevel(poisson(distorted({4, 4, 4}, Gallery::kNoFace, true)),
                              {{"spectral: selection", "fixed"},
                               {"spectral: min modes", "0"},
                               {"coarse: max size", "1"},
                               {"max levels", "4"}});
}

// With every eigenvalue below θ kept, δ/η in the theorem is |A|/θ.
TEST(Theorem32, TheThresholdBoundsTheApproximationConstant) {
  for (const LinearSystem& system : {elastic(distorted({9, 8}, Gallery::kLowX)),
                                     poisson(distorted({6, 4, 3}, Gallery::kLowX, true))}) {
    const Table a = denseProduct({system.matrix});
    for (const double threshold : {0.02, 0.06}) {
      for (const char* method : {"graph", "face-weights"}) {
        const auto cycle = setUp(system, {{"agglomeration: method", method},
                                          {"spectral: selection", "threshold"},
                                          {"spectral: threshold", std::to_string(threshold)},
                                          {"spectral: min modes", "0"},
                                          {"max levels", "2"}});
        const Table p = basisOf(*cycle, 1);
        ASSERT_LT(p.numCols(), a.numRows());
        EXPECT_LE(approximationConstant(a, p), 1 / threshold) << method;
      }
    }
  }
}

// The ranks hold slabs of this box, in order.
Box slabs() { return distorted({64, 12}, Gallery::kAllFaces); }

Settings bricksInSlabs(const std::string& staggered, const std::string& type) {
  return {{"agglomeration: method", "bricks"},
          {"agglomeration: grid", "64x12"},
          {"agglomeration: staggered", staggered},
          {"coarse elements: type", type},
          {"max levels", "4"}};
}

TEST(Creep, ExplodesWithPlainUnstaggeredElements) {
  EXPECT_THAT(creepOf(*setUp(poisson(slabs()), bricksInSlabs("false", "galerkin"))),
              testing::ElementsAre(1, testing::Gt(5), testing::_));
}

TEST(Creep, StaysAwayFromFuzzyElements) {
  for (const char* staggered : {"true", "false"}) {
    const std::vector<double> creep =
        creepOf(*setUp(poisson(slabs()), bricksInSlabs(staggered, "fuzzy")));
    EXPECT_THAT(creep, testing::ElementsAre(1, 1, testing::Le(1)));
  }
}

TEST(RhoAmge, SeveralRanksGiveTheCoarseSpacesOfOne) {
  const LinearSystem spread = poisson(slabs());
  const LinearSystem whole = assemble(Gallery::diffusion(slabs()), MPI_COMM_SELF);
  const Settings settings = bricksInSlabs("false", "fuzzy");
  const Table ours = basisOf(*setUp(spread, settings), 3);
  const Table serial = basisOf(*setUp(whole, settings), 3);
  ASSERT_EQ(ours.numCols(), serial.numCols());
  EXPECT_LT(outsideRange(serial, ours).normFrobenius(), 1e-6 * ours.normFrobenius());
}

TEST(RhoAmge, PlainElementsAreFuzzyOnesWithoutFuzz) {
  const LinearSystem system = poisson(slabs());
  // Below level 2 the bases of larger null spaces are arbitrary, and the weights depend on them.
  const auto coarseBasis = [&](const char* type) {
    Settings settings = bricksInSlabs("true", type);
    settings.insert(settings.end(),
                    {{"coarse elements: fuzz weight", "1e-13"}, {"max levels", "3"}});
    return basisOf(*setUp(system, settings), 2);
  };
  const Table fuzzy = coarseBasis("fuzzy");
  const Table plain = coarseBasis("galerkin");
  EXPECT_LT(outsideRange(plain, fuzzy).normFrobenius(), 1e-5 * fuzzy.normFrobenius());
}

TEST(RhoAmge, UsersPartsBecomeTheAgglomerates) {
  const LinearSystem system = poisson(slabs());
  Teuchos::ArrayRCP<int> parts(static_cast<int>(system.elements.size()));
  for (int element = 0; element < parts.size(); ++element) parts[element] = -(element / 48);
  Teuchos::ParameterList parameters = rhoAmge({{"agglomeration: method", "user"},
                                               {"agglomeration: staggered", "false"},
                                               {"spectral: selection", "fixed"},
                                               {"spectral: min modes", "3"}});
  parameters.sublist("user data").set("Element partition", parts);
  const Report built = report(*createPreconditioner(system.matrix, system.elements, parameters));
  EXPECT_EQ(built.levels.at(1).rows, 16 * 3);
  EXPECT_GT(built.levels.size(), 2U);
}

void expectFastCycle(const LinearSystem& system, double factor, double complexity) {
  const auto cycle = setUp(system, {{"coarse: max size", "100"}});
  EXPECT_GE(report(*cycle).levels.size(), 3U);
  // Agglomerates end where ranks meet, which on so small a mesh is much of it.
  EXPECT_LT(report(*cycle).operatorComplexity, complexity * (world().size() > 1 ? 1.35 : 1));
  EXPECT_LT(Cli::convergenceFactor(*system.matrix, *cycle), factor);
}

TEST(RhoAmge, SolvesPoissonWithoutGeometry) {
#ifdef HAVE_ZOLTAN2_SCOTCH
  constexpr double kFactor = 0.07;
#else
  constexpr double kFactor = 0.15;  // Zoltan's own parts are more ragged
#endif
  expectFastCycle(poisson(Box({32, 32}, Gallery::kAllFaces)), kFactor, 2.7);
}

TEST(RhoAmge, SolvesElasticityWithoutGeometry) {
  expectFastCycle(elastic(Box({32, 32}, Gallery::kLowX)), 0.45, 2.8);
}

TEST(RhoAmge, SolvesTetrahedraWithoutGeometry) {
  expectFastCycle(poisson(distorted({10, 10, 10}, Gallery::kLowX, true)), 0.3, 2.9);
}

TEST(RhoAmge, ThePresetKeepsTheNullSpaceAndTakesBricksOnStretchedCells) {
  const Settings preset{{"agglomeration: method", "stars"},
                        {"agglomeration: join threshold", "0.45"},
                        {"spectral: selection", "budget"},
                        {"spectral: scaling", "local"},
                        {"max levels", "3"}};
  expectNullSpaceOnEveryLevel(elastic(distorted({16, 12}, Gallery::kNoFace)), preset);
  Settings bricks = bricksInSlabs("true", "fuzzy");
  bricks.insert(bricks.begin(), preset.begin(), preset.end());
  EXPECT_EQ(complaintOf(poisson(slabs()), bricks), "");
}

TEST(RhoAmge, RefusesOptionsThatDoNotFitWithARemedy) {
  using testing::HasSubstr;
  const LinearSystem system = poisson(slabs());
  const std::pair<std::string, std::string> bricks{"agglomeration: method", "bricks"};
  EXPECT_THAT(complaintOf(system, {bricks}), HasSubstr("agglomeration: grid"));
  EXPECT_THAT(complaintOf(system, {bricks, {"agglomeration: grid", "8x8"}}), HasSubstr("768"));
  EXPECT_THAT(complaintOf(system, {bricks, {"agglomeration: grid", "12x64"}}),
              HasSubstr("in order"));
  EXPECT_THAT(complaintOf(system, bricksInSlabs("true", "merged")), HasSubstr("fuzzy or galerkin"));
  EXPECT_THAT(complaintOf(system, {{"agglomeration: method", "user"}}), HasSubstr("one for each"));
  EXPECT_THAT(complaintOf(system, {{"agglomeration: method", "nodes"}}), HasSubstr("merged"));
  EXPECT_THAT(complaintOf(poisson(Box({140, 140})), {{"agglomeration: size", "20000"}}),
              HasSubstr("smaller agglomerates"));
}

}  // namespace
}  // namespace MueLuAMGe
