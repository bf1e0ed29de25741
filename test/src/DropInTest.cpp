// What an application that calls MueLu today relies on.

#include <MueLu_ParameterListInterpreter.hpp>

#include "Model.hpp"
#include "MueLuAMGe/Inspection.hpp"
#include "MueLuAMGe/OtherTypes.hpp"
#include "factories/MueLuTypes.hpp"
#include "kernels/Device.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe::Testing {
namespace {

ParameterList easyList(const char* algorithm) {
  ParameterList list;
  list.set("multigrid algorithm", algorithm).set("verbosity", "none").set("coarse: max size", 60);
  return list;
}

std::string smootherOn(const Solve& solve, std::size_t level, const char* name = "PreSmoother") {
  return solve.preconditioner->GetHierarchy()
      ->GetLevel(static_cast<int>(level))
      ->Get<RCP<AnySmoother>>(name)
      ->description();
}

double differenceOf(const Operator& a, const Operator& b) {
  const MultiVector x = randomVector(a.getDomainMap(), 5);
  return relativeDistance(times(a, x), times(b, x));
}

TEST(EasySyntax, NamesThePresetAndItsOptions) {
  const LinearSystem system = Model(beam()).build();
  ParameterList list = easyList("spectral");
  list.set("aggregation: drop tol", 0);
  setOption(list, "spectral: threshold", "0.1");
  EXPECT_EQ(differenceOf(*Solve(system, list).preconditioner,
                         *Solve(system, spectral({{"spectral: threshold", "0.1"}})).preconditioner),
            0);
}

TEST(SetOption, StartsFromTheDefaultMethodIfTheListHasOnlyUserData) {
  ParameterList list;
  list.sublist("user data").set("number of equations", 3);
  setOption(list, "max levels", "3");
  ParameterList wanted = methodParameters("spectral");
  setOption(wanted, "max levels", "3");
  wanted.sublist("user data").set("number of equations", 3);
  EXPECT_TRUE(Teuchos::haveSameValuesSorted(list, wanted));
}

TEST(SetOption, NamesTheMethodThatHasTheOption) {
  EXPECT_THAT(
      [] {
        spectral({{"energy: groups", "all"}});
      },
      testing::ThrowsMessage<InputError>(HasSubstr("energy-min")));
}

TEST(EasySyntax, HonoursTheUsersSmootherAndCoarseSolver) {
  ParameterList list = easyList("spectral");
  list.set("coarse: type", "Klu2");
  list.sublist("level 0")
      .set("smoother: type", "CHEBYSHEV")
      .sublist("smoother: params")
      .set("chebyshev: degree", 3);
  const Solve solve(Model(beam()).build(), list);
  EXPECT_THAT(smootherOn(solve, 0), HasSubstr("Ifpack2::Chebyshev"));
  EXPECT_THAT(smootherOn(solve, 1),
              HasSubstr(kRunsOnHost ? "block Gauss-Seidel" : "block Chebyshev"));
  EXPECT_THAT(smootherOn(solve, solve.rows().size() - 1), HasSubstr("KLU"));
  EXPECT_LE(solve.iterations, 18);
}

TEST(EasySyntax, HonoursSmoothersThatDifferBeforeAndAfter) {
  ParameterList list = easyList("spectral");
  list.set("smoother: pre type", "RELAXATION").set("smoother: post type", "CHEBYSHEV");
  list.sublist("smoother: pre params").set("relaxation: type", "Jacobi");
  const Solve solve(Model(square()).build(), list);
  EXPECT_THAT(smootherOn(solve, 0), HasSubstr("Jacobi"));
  EXPECT_THAT(smootherOn(solve, 0, "PostSmoother"), HasSubstr("Chebyshev"));
}

TEST(EasySyntax, NamesEquationsThatDoNotFitTheCoordinates) {
  const LinearSystem system = beamWithRigidBodyModes();
  ParameterList list = easyList("sa").set("number of equations", 2);
  addUserData(system, list);
  EXPECT_THAT(refusal(system, list), HasSubstr("number of equations"));
}

TEST(EasySyntax, WithoutOurMethodsGivesStockMueLu) {
  const LinearSystem system = Model(square()).build();
  ParameterList list = easyList("unsmoothed");  // needs no random eigenvalue estimate
  list.set("use kokkos refactor", false);       // whose aggregates depend on timing
  const Solve solve(system, list);
  MueLu::ParameterListInterpreter<Scalar, LocalOrdinal, GlobalOrdinal, Node> interpreter(list);
  const auto hierarchy = interpreter.CreateHierarchy();
  hierarchy->GetLevel(0)->Set("A", wrap(system.matrix));
  interpreter.SetupHierarchy(*hierarchy);
  // On threads, two of stock MueLu's set-ups differ by rounding.
  const double rounding = Kokkos::DefaultExecutionSpace().concurrency() > 1 ? 1e-12 : 0;
  EXPECT_LE(differenceOf(*solve.preconditioner, Preconditioner(hierarchy)), rounding);
}

/// A beam whose stiffness varies along it, differently at each step.
LinearSystem beamAt(int step) {
  Model model(beam());
  for (std::size_t e = 0; e < model.elements.size(); ++e) {
    for (double& value : model.elements[e].matrix)
      value *= 2 + std::sin(0.01 * step * static_cast<double>(e));
  }
  return model.build();
}

TEST(Reuse, OfNothingOrOfAgglomeratesIsAFreshSetUp) {
  for (const char* kept : {"none", "agglomerates"}) {
    const Solve solve(beamAt(0), spectral({{"reuse: type", kept}}));
    for (int step = 1; step <= 3; ++step) {
      const LinearSystem system = beamAt(step);
      reusePreconditioner(system.matrix, system.elements, *solve.preconditioner);
      EXPECT_EQ(differenceOf(*solve.preconditioner, *Solve(system).preconditioner), 0) << kept;
    }
  }
}

TEST(Reuse, OfBasesOrPKeepsTheLevelsAndFollowsTheValues) {
  ParameterList withStockProduct = spectral({{"reuse: type", "bases"}});
  withStockProduct.sublist("Factories")
      .sublist("coarse A")
      .set("factory", "RAPFactory")
      .set("transpose: use implicit", true);
  for (const ParameterList& list :
       {spectral({{"reuse: type", "bases"}}), spectral({{"reuse: type", "P"}}), withStockProduct}) {
    const Solve solve(beamAt(0), list);
    for (int step = 1; step <= 2; ++step) {
      const LinearSystem system = beamAt(step);
      reusePreconditioner(system.matrix, Elements(), *solve.preconditioner);
      const Report levels = report(*solve.preconditioner);
      EXPECT_EQ(levels.gridComplexity, solve.levels.gridComplexity);
      EXPECT_EQ(levels.levels[0].figures.count("threshold"), 0U) << "no eigenproblem is solved";
      EXPECT_LE(iterationsOf(system, *solve.preconditioner), solve.iterations + 4);
    }
  }
}

TEST(Reuse, OfBasesServesAPartitionOfTheElementsToo) {
  Model model(square());
  const Solve solve(model.build(), easyList("rho-amge").set("reuse: type", "tP"));
  ASSERT_GT(solve.rows().size(), 2U);
  model.scale([](GlobalIndex) { return 3; });
  const LinearSystem system = model.build();
  reusePreconditioner(system.matrix, Elements(), *solve.preconditioner);
  EXPECT_EQ(report(*solve.preconditioner).gridComplexity, solve.levels.gridComplexity);
  EXPECT_NEAR(iterationsOf(system, *solve.preconditioner), solve.iterations, 1);
}

TEST(Reuse, OfAStockListIsMueLusOwn) {
  Model model(square());
  const Solve solve(model.build(), easyList("sa").set("reuse: type", "tP"));
  const auto hierarchy = solve.preconditioner->GetHierarchy();
  model.scale([](GlobalIndex) { return 3; });
  const LinearSystem system = model.build();
  reusePreconditioner(system.matrix, Elements(), *solve.preconditioner);
  EXPECT_EQ(solve.preconditioner->GetHierarchy(), hierarchy);
  EXPECT_NEAR(iterationsOf(system, *solve.preconditioner), solve.iterations, 1);
}

TEST(Reuse, LetsGoOfTheFormerHierarchyAndMatrix) {
  LinearSystem first = beamAt(0);
  const Solve solve(first, spectral({{"reuse: type", "bases"}, {"assemble P", "true"}}));
  const auto hierarchy = solve.preconditioner->GetHierarchy().create_weak();
  const auto coarse = matrixOf(*solve.preconditioner, "A", 1).create_weak();
  const LinearSystem second = beamAt(1);
  reusePreconditioner(second.matrix, second.elements, *solve.preconditioner);
  EXPECT_EQ(hierarchy.strong_count(), 0);
  EXPECT_EQ(coarse.strong_count(), 0);
  EXPECT_EQ(first.matrix.strong_count(), 1);
}

TEST(Reuse, RefusesOtherRowsAndLeavesThePreconditionerWorking) {
  const LinearSystem system = beamAt(0);
  const Solve solve(system);
  const LinearSystem other = Model(square()).build();
  EXPECT_THROW(reusePreconditioner(other.matrix, other.elements, *solve.preconditioner),
               InputError);
  EXPECT_EQ(iterationsOf(system, *solve.preconditioner), solve.iterations);
}

TEST(Repartitioning, LeavesThinLevelsToFewerRanks) {
  const LinearSystem system = Model(beam()).build();
  const Solve spread(system, withModes({{"repartition: enable", "false"}}));
  const Communicator world(MPI_COMM_WORLD);
  for (const int parts : {1, 2}) {
    const Solve packed(
        system,
        withModes({{"repartition: min rows per proc", std::to_string(spread.rows()[1] / parts)},
                   {"assemble P", "true"}}));
    const bool hasRows = localSize(*matrixOf(*packed.preconditioner, "A", 1)->getRowMap()) > 0;
    EXPECT_EQ(world.sum(hasRows ? 1 : 0), std::min(parts, world.size()));
    EXPECT_EQ(packed.rows()[1], spread.rows()[1]);
    EXPECT_LE(packed.iterations, spread.iterations + 3);
    EXPECT_GT(agglomerateField(*packed.preconditioner, 1)->getVector(1)->meanValue(), 1);
  }
}

TEST(Repartitioning, ServesAPartitionOfTheElementsToo) {
  const LinearSystem system = Model(square()).build();
  ParameterList list = easyList("rho-amge");
  const Solve spread(system, list);
  const Solve packed(system, list.set("repartition: enable", true));
  const bool hasRows = localSize(*matrixOf(*packed.preconditioner, "A", 1)->getRowMap()) > 0;
  EXPECT_EQ(Communicator(MPI_COMM_WORLD).sum(hasRows ? 1 : 0), 1);
  EXPECT_EQ(packed.rows()[1], spread.rows()[1]);
  EXPECT_LE(packed.iterations, spread.iterations + 3);
}

TEST(Repartitioning, HonoursTheTargetAndTheImbalanceOfAnEasyList) {
  const Communicator world(MPI_COMM_WORLD);
  Model model(beam());
  model.rowOwner = [&](GlobalIndex row, int ranks) {
    return 4 * row < 3 * model.size ? 0 : ranks - 1;
  };
  const LinearSystem system = model.build();
  ParameterList list = easyList("spectral")
                           .set("repartition: min rows per proc", 10)
                           .set("assemble P", true)
                           .set("agglomeration: try plain", false);
  const Solve uneven(system, list);
  const Solve even(system, list.set("repartition: max imbalance", 1.2));
  const Solve packed(system, list.set("repartition: target rows per proc", 100000));
  for (const Solve* moved : {&even, &packed}) {
    EXPECT_EQ(moved->rows()[1], uneven.rows()[1]);
    EXPECT_NEAR(moved->iterations, uneven.iterations, world.size() > 1 ? 2 : 0);
  }
  if (world.size() == 1) return;  // which holds all rows whatever the options
  const auto largestShare = [&](const Solve& solve) {
    const auto map = matrixOf(*solve.preconditioner, "A", 1)->getRowMap();
    return world.max(static_cast<double>(localSize(*map))) / static_cast<double>(solve.rows()[1]);
  };
  EXPECT_GT(largestShare(uneven), 0.65);
  EXPECT_LT(largestShare(even), 0.6);
  EXPECT_EQ(largestShare(packed), 1);
}

TEST(OtherTypes, GiveTheSameCycleThroughCopies) {
  const LinearSystem system = beamWithRigidBodyModes();
  ParameterList list = spectral({{"spectral: add nullspace", "true"}});
  addUserData(system, list);
  PreconditionerFor<CrsMatrix> converted(system.matrix, system.elements, list);
  const Solve direct(system, list);
  EXPECT_LT(differenceOf(converted, *direct.preconditioner), 1e-4);

  system.matrix->resumeFill();
  system.matrix->scale(2);
  system.matrix->fillComplete();
  reusePreconditioner(system.matrix, system.elements, converted);
  reusePreconditioner(system.matrix, system.elements, *direct.preconditioner);
  EXPECT_LT(differenceOf(converted, *direct.preconditioner), 1e-4);
}

TEST(SeveralLoads, AreEachTreatedAsOne) {
  const Solve solve(Model(beam()).build());
  MultiVector loads(solve.preconditioner->getDomainMap(), 3);
  loads.randomize();
  const MultiVector all = times(*solve.preconditioner, loads);
  for (std::size_t k = 0; k < 3; ++k)
    EXPECT_LT(
        relativeDistance(*all.getVector(k), times(*solve.preconditioner, *loads.getVector(k))),
        1e-12);
}

TEST(Nullspace, CanBeAddedToTheLocalBases) {
  const LinearSystem system = beamWithRigidBodyModes();
  ParameterList list = spectral({{"spectral: threshold", "0"},
                                 {"spectral: coarse threshold", "0"},
                                 {"spectral: add nullspace", "true"}});
  addUserData(system, list);
  const Solve solve(system, list);
  EXPECT_EQ(solve.rows()[1], 6 * solve.levels.levels[0].figures.at("agglomerates"));
  EXPECT_LE(solve.iterations, 16);
}

TEST(WithoutElements, LocalProblemsComeFromTheMatrix) {
  LinearSystem solid = beamWithRigidBodyModes();
  solid.elements = Elements();
  ParameterList list = withModes();
  addUserData(solid, list);
  EXPECT_LE(Solve(solid, list).iterations, 14);

  const auto inclusions = [](const Gallery::Cell& cell) {
    return Gallery::isotropic(cell.index[0] % 5 == 2 && cell.index[1] % 7 > 2 ? 1e6 : 1);
  };
  LinearSystem scalar =
      Model(Gallery::diffusion(Gallery::Box({36, 36}, Gallery::kLowX), inclusions)).build();
  scalar.elements = Elements();
  EXPECT_LE(Solve(scalar, withModes({{"coarse: max size", "400"}})).iterations, 16);
  EXPECT_LE(Solve(scalar).iterations, 16) << "coarse nodes hold several inclusions";
}

}  // namespace
}  // namespace MueLuAMGe::Testing
