// The mathematics of the default method.

#include "Model.hpp"
#include "MueLuAMGe/Inspection.hpp"
#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "elements/level/LevelImport.hpp"
#include "elements/spaces/bases/DistinctPatches.hpp"
#include "elements/spaces/coarse/CoarseElements.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe::Testing {
namespace {

LinearSystem fromGallery(const std::string& name, double scale, MPI_Comm comm) {
  const Communicator ranks(comm);
  return assemble(Gallery::makeProblem(name, {scale}, {ranks.rank(), ranks.size()}), comm);
}

TEST(Spectral, MeetsItsBoundsOnTheGalleryAndLosesLittleOnSeveralRanks) {
  struct Bound {
    const char* problem;
    int iterations;
    double complexity;
  };
  for (const Bound bound : {Bound{"poisson3d", 8, 1.15},
                            {"elasticity3d", 15, 1.25},
                            {"cubic3d", 11, 1.1},
                            {"contrast3d", 15, 1.15},
                            {"reservoir3d", 20, 1.5},
                            {"rotated2d", 17, 1.9},
                            {"helical3d", 21, 2.8},
                            {"shell3d", 23, 1.25},
                            {"composite3d", 22, 1.3},
                            {"rubber3d", 36, 2.6}}) {
    SCOPED_TRACE(bound.problem);
    const ParameterList list = spectral({{"coarse: max size", "300"}});
    const Solve solve(fromGallery(bound.problem, 0.04, MPI_COMM_WORLD), list);
    EXPECT_LE(solve.iterations, bound.iterations);
    EXPECT_LE(solve.levels.operatorComplexity, bound.complexity);
    const Communicator world(MPI_COMM_WORLD);
    if (world.size() > 1 && world.rank() == 0) {
      EXPECT_LE(solve.iterations,
                1.25 * Solve(fromGallery(bound.problem, 0.04, MPI_COMM_SELF), list).iterations + 2);
    }
  }
}

TEST(Spectral, KeepsTheRigidBodyModesInTheRangeOfPOnEveryLevel) {
  const LinearSystem system = beamWithRigidBodyModes(Gallery::kNoFace);
  const auto preconditioner =
      createPreconditioner(system.matrix, system.elements, spectral({{"assemble P", "true"}}));
  const auto levels = static_cast<int>(report(*preconditioner).levels.size());
  ASSERT_GE(levels, 3);
  for (std::size_t mode = 0; mode < 6; ++mode) {
    MultiVector fine = *system.nullspace->getVector(mode);
    for (int level = 1; level < levels; ++level) {
      // The least-squares fit by CG on the normal equations leaves nothing over.
      const auto p = matrixOf(*preconditioner, "P", level);
      MultiVector coarse(p->getDomainMap(), 1);
      MultiVector direction(p->getDomainMap(), 1);
      MultiVector gradient(p->getDomainMap(), 1);
      MultiVector rest(fine, Teuchos::Copy);
      double before = 1;
      double first = 0;
      for (int step = 0; step < 400 && before > 1e-20 * first; ++step) {
        p->apply(rest, gradient, Teuchos::TRANS);
        const double now = inner(gradient, gradient);
        direction.update(1, gradient, now / before);
        before = now;
        first = std::max(first, now);
        const MultiVector image = times(*p, direction);
        coarse.update(now / inner(image, image), direction, 1);
        rest.update(-now / inner(image, image), image, 1);
      }
      EXPECT_LT(relativeDistance(times(*p, coarse), fine), 1e-6)
          << "mode " << mode << ", level " << level;
      fine = coarse;
    }
  }
}

TEST(Spectral, CoarseMatricesAreGalerkinProducts) {
  const Solve solve(Model(beam()).build(),
                    spectral({{"assemble P", "true"}, {"repartition: min rows per proc", "150"}}));
  for (int level = 1; level < static_cast<int>(solve.rows().size()); ++level) {
    const auto p = matrixOf(*solve.preconditioner, "P", level);
    const MultiVector x = randomVector(p->getDomainMap(), 3);
    MultiVector expected(p->getDomainMap(), 1);
    p->apply(times(*matrixOf(*solve.preconditioner, "A", level - 1), times(*p, x)), expected,
             Teuchos::TRANS);
    EXPECT_LT(relativeDistance(times(*matrixOf(*solve.preconditioner, "A", level), x), expected),
              1e-12);
  }
}

struct FinestLevel {
  LinearSystem system = Model(beam()).build();
  ElementSet given = viewOf(system.elements);
  ImportedLevel level = importLevel(rowsOf(*system.matrix), &given, {true, 1, nullptr});
  Agglomerates aggregates = aggregateNodes(*level.elements, *level.system, {1, 60});
  Communicator world{MPI_COMM_WORLD};
};

TEST(Spectral, TheWeightsOfEachElementAddUpToOne) {
  const FinestLevel finest;
  const double weights =
      std::accumulate(finest.aggregates.weights.begin(), finest.aggregates.weights.end(), 0.0);
  EXPECT_NEAR(finest.world.sum(weights), 24 * 5 * 5, 1e-9);
  EXPECT_EQ(finest.aggregates.nodes.entries.size(),
            static_cast<std::size_t>(finest.level.system->nodes.owned()));
}

TEST(Spectral, CoarseElementsSumToTheTentativeGalerkinMatrix) {
  const FinestLevel finest;
  const BlockSystem& system = *finest.level.system;
  const LocalElements& elements = *finest.level.elements;
  const LocalBases bases = solveLocalProblems(
      finest.aggregates, {system, &elements, system.diagonal.inverse, 100}, {0.05, 1, 100});
  const Prolongator p = prolongatorFromFunctions(bases.vectors, elements.space, system);
  const auto map = contiguousMap(p.coarse.ownedUnknowns(), *finest.system.matrix->getRowMap());
  const ElementSet coarse = projectAndMerge(elements, p, system, rowMapOf(map).ids);

  const auto value = [&](int k) { return noise(scramble(7) + coarse.ids[k]); };
  const std::vector<double> triangles = download(coarse.values);
  auto entry = triangles.begin();
  double energy = 0;
  for (int e = 0; e < coarse.size(); ++e) {
    for (int i = coarse.starts[e]; i < coarse.starts[e + 1]; ++i) {
      for (int j = coarse.starts[e]; j <= i; ++j)
        energy += (i == j ? 1 : 2) * value(i) * *entry++ * value(j);
    }
  }
  const GalerkinProduct product = galerkinProduct(p, system);
  const MultiVector x = randomVector(map, 7);
  EXPECT_NEAR(finest.world.sum(energy) /
                  inner(x, times(*toTpetra(product.matrix, {}, map, product.columns, map), x)),
              1, 1e-12);
}

void expectModesOfEachAlone(int stripePeriod) {
  const auto stripes = [=](const Gallery::Cell& cell) {
    return Gallery::isotropic(cell.index[0] % stripePeriod == 0 ? 1e4 : 1);
  };
  const FinestLevel finest{
      Model(Gallery::diffusion(Gallery::Box({40, 40}, Gallery::kLowX), stripes)).build()};
  const BlockSystem& system = *finest.level.system;
  const LocalProblems problems{system, finest.level.elements.get(), system.diagonal.inverse, 100};
  const ModeSelection selection{0.05, 1, 100};
  const LocalBases alone = solveLocalProblems(finest.aggregates, problems, selection);
  const LocalBases found = solveDistinctProblems(finest.aggregates, problems, selection);
  EXPECT_EQ(found.counts, alone.counts);
  EXPECT_THAT(found.eigenvalues, testing::Pointwise(testing::DoubleNear(1e-10), alone.eigenvalues));
  const auto upToSign = [](const LocalBases& bases) {
    std::vector<double> values = download(bases.vectors.values);
    for (double& value : values) value = std::abs(value);
    return values;
  };
  EXPECT_THAT(upToSign(found), testing::Pointwise(testing::DoubleNear(1e-6), upToSign(alone)));
}

TEST(Spectral, IdenticalPatchesGetTheModesThatEachWouldGetAlone) {
  for (const int period : {7, 13}) expectModesOfEachAlone(period);
}

TEST(Spectral, EveryCycleIsSymmetricAndPositive) {
  const LinearSystem system = Model(beam()).build();
  for (const auto& option :
       std::vector<std::pair<std::string, std::string>>{{"smoother: precision", "single"},
                                                        {"smoother: precision", "double"},
                                                        {"smoother: method", "chebyshev"},
                                                        {"smoother: sweeps", "2"},
                                                        {"cycle type", "W"},
                                                        {"coarse: max dense size", "0"}}) {
    SCOPED_TRACE(option.first + "=" + option.second);
    const Solve solve(system, spectral({option}));
    EXPECT_LT(asymmetry(*solve.preconditioner), 1e-6);
    EXPECT_LE(solve.iterations, 18);
  }
}

TEST(Spectral, TheBlockCycleIsMueLusCycle) {
  const LinearSystem system = Model(beam()).build();
  for (const char* cycle : {"V", "W"}) {
    const Solve solve(system, spectral({{"smoother: precision", "double"}, {"cycle type", cycle}}));
    const Preconditioner stock(solve.preconditioner->GetHierarchy());
    EXPECT_LT(
        relativeDistance(times(*solve.preconditioner, *system.rhs), times(stock, *system.rhs)),
        1e-9)
        << cycle;
  }
}

TEST(Spectral, LowersItsThresholdToHoldTheBudget) {
  const LinearSystem system = fromGallery("helical3d", 0.04, MPI_COMM_WORLD);
  const Solve loose(system, spectral({{"spectral: max complexity", "9"}}));
  const Solve tight(system, spectral({{"spectral: max complexity", "1.8"}}));
  EXPECT_GT(loose.levels.operatorComplexity, 2);
  EXPECT_LT(tight.levels.operatorComplexity, 2);  // needed modes go beyond the target
  EXPECT_LT(tight.levels.levels[0].figures.at("threshold"),
            loose.levels.levels[0].figures.at("threshold"));
  EXPECT_LE(tight.iterations, 43);
}

TEST(Spectral, ShowsOneModeForEachAggregateOfALaplacian) {
  const Solve solve(Model(square()).build());
  const auto field = agglomerateField(*solve.preconditioner, 0);
  EXPECT_EQ(field->getVector(1)->norm1(), solve.rows()[0]);
  EXPECT_EQ(field->getVector(0)->normInf(), solve.rows()[1] - 1);
  EXPECT_GT(basisFunction(*solve.preconditioner, 2, 0)->getVector(0)->normInf(), 0);
  EXPECT_THROW(basisFunction(*solve.preconditioner, 1, solve.rows()[1]), InputError);
}

}  // namespace
}  // namespace MueLuAMGe::Testing
