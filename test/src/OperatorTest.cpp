// The preconditioner as a Tpetra operator, and as an object that MueLu's own calls act on.

#include <MueLu_CreateTpetraPreconditioner.hpp>

#include "Model.hpp"
#include "MueLuAMGe/Solve.hpp"
#include "cycle/WideMatrix.hpp"

namespace MueLuAMGe::Testing {
namespace {

using testing::Contains;

LinearSystem squareOfStiffness(double contrast) {
  Model model(square());
  for (std::size_t e = 0; e < model.elements.size(); e += 5) {
    for (double& entry : model.elements[e].matrix) entry *= contrast;
  }
  return model.build();
}

void reuseByMueLu(const LinearSystem& system, Preconditioner& preconditioner) {
  MueLu::ReuseTpetraPreconditioner(system.matrix, preconditioner);
}

TEST(Apply, HonoursAlphaAndBeta) {
  const LinearSystem system = Model(square()).build();
  for (const ParameterList& list : {spectral(), ParameterList(), methodParameters("muelu-sa")}) {
    const auto cycle = createPreconditioner(system.matrix, system.elements, list);
    MultiVector y = randomVector(system.matrix->getMap(), 1);
    MultiVector wanted = times(*cycle, *system.rhs);
    wanted.update(-3, y, 2);
    cycle->apply(*system.rhs, y, Teuchos::NO_TRANS, 2, -3);
    EXPECT_LT(relativeDistance(y, wanted), 1e-12);
    y.putScalar(std::nan(""));
    cycle->apply(*system.rhs, y, Teuchos::NO_TRANS, 1, 0);
    EXPECT_LT(relativeDistance(y, times(*cycle, *system.rhs)), 1e-12);
  }
}

TEST(Apply, OverwritesUnlessToldOtherwise) {
  const LinearSystem system = Model(square()).build();
  const auto cycle = createPreconditioner(system.matrix, system.elements, spectral());
  MultiVector y = randomVector(system.matrix->getMap(), 1);
  cycle->apply(*system.rhs, y);
  EXPECT_EQ(relativeDistance(y, times(*cycle, *system.rhs)), 0);
}

TEST(Cg, AppliesTheCycleOnceForEachIteration) {
  const LinearSystem system = squareOfStiffness(100);
  const Solve alone(system);
  MultiVector x(system.rhs->getMap(), 1);
  SolveOptions options;
  int cycles = 0;
  options.onIteration = [&] { ++cycles; };
  const SolveResult result = solve(*system.matrix, *alone.preconditioner, *system.rhs, x, options);
  EXPECT_TRUE(result.converged);
  EXPECT_GT(result.iterations, 3);
  EXPECT_EQ(cycles, result.iterations);
}

MultiVector randomLoads(const LinearSystem& system, int count) {
  MultiVector loads(system.matrix->getMap(), count);
  for (int k = 0; k < count; ++k)
    loads.getVectorNonConst(k)->update(std::pow(10, k - 3), randomVector(loads.getMap(), k), 0);
  return loads;
}

TEST(LoadCases, GetTheSameCycleTogetherAsAlone) {
  for (const LinearSystem& system : {squareOfStiffness(100), Model(beam()).build()}) {
    const MultiVector loads = randomLoads(system, 12);
    for (const ParameterList& list :
         {spectral(), spectral({{"smoother: method", "chebyshev"}}),
          spectral({{"smoother: precision", "double"}, {"cycle type", "W"}})}) {
      const auto cycle = createPreconditioner(system.matrix, system.elements, list);
      MultiVector images(loads.getMap(), loads.getNumVectors());
      cycle->apply(loads, images);
      for (std::size_t k = 0; k < loads.getNumVectors(); ++k)
        EXPECT_LT(relativeDistance(*images.getVector(k), times(*cycle, *loads.getVector(k))),
                  1e-11);
    }
  }
}

TEST(LoadCases, GetTheSameProductTogetherAsAlone) {
  const LinearSystem system = Model(beam()).build();
  const WideMatrix wide(*system.matrix);
  for (const int count : {1, 5, kWide, kWide + 1}) {
    const MultiVector x = randomLoads(system, count);
    MultiVector y(x.getMap(), count);
    y.putScalar(std::nan(""));
    wide.apply(x, y);
    for (int k = 0; k < count; ++k)
      EXPECT_LT(relativeDistance(*y.getVector(k), times(*system.matrix, *x.getVector(k))), 1e-14);
  }
}

TEST(LoadCases, AreSolvedInTheIterationsOfOne) {
  const LinearSystem system = squareOfStiffness(100);
  const Solve alone(system);
  MultiVector loads = randomLoads(system, 8);
  loads.getVectorNonConst(2)->putScalar(0);
  MultiVector x(loads.getMap(), loads.getNumVectors());
  SolveOptions options;
  int cycles = 0;
  options.onIteration = [&] { ++cycles; };
  const SolveResult result = solve(*system.matrix, *alone.preconditioner, loads, x, options);
  EXPECT_TRUE(result.converged);
  EXPECT_LE(cycles, 1.5 * alone.iterations);
  EXPECT_EQ(x.getVector(2)->normInf(), 0);
  for (const std::size_t k : {0, 3, 7}) {
    EXPECT_LT(relativeDistance(times(*system.matrix, *x.getVector(k)), *loads.getVector(k)), 1e-8);
    if (loads.getMap()->getComm()->getRank() > 0) continue;
    EXPECT_NEAR(result.columns[k].history.back() / result.columns[k].residual, 1, 0.01);
  }
}

TEST(MueLusReuse, IsRefusedWhereItWouldNeedTheElements) {
  const Solve solve(squareOfStiffness(1));
  const LinearSystem changed = squareOfStiffness(1e4);
  EXPECT_THAT([&] { reuseByMueLu(changed, *solve.preconditioner); },
              testing::ThrowsMessage<InputError>(HasSubstr("reusePreconditioner")));
  reusePreconditioner(changed.matrix, changed.elements, *solve.preconditioner);
  EXPECT_EQ(iterationsOf(changed, *solve.preconditioner), Solve(changed).iterations);
}

TEST(MueLusReuse, FollowsTheNewMatrixWithoutElements) {
  LinearSystem first = squareOfStiffness(1);
  LinearSystem changed = squareOfStiffness(1e4);
  first.elements = changed.elements = {};
  for (const ParameterList& list : {spectral(), ParameterList()}) {
    const Solve solve(first, list);
    reuseByMueLu(changed, *solve.preconditioner);
    EXPECT_LE(iterationsOf(changed, *solve.preconditioner), Solve(changed, list).iterations + 2);
  }
}

TEST(MueLusReuse, IsRefusedAtTheTopOfAFactoryList) {
  const LinearSystem system = squareOfStiffness(1);
  const Solve solve(system, spectral().set("reuse: type", "full"));
  EXPECT_THAT(
      [&] { reusePreconditioner(system.matrix, system.elements, *solve.preconditioner); },
      testing::ThrowsMessage<InputError>(HasSubstr("belongs in the sublist \"Hierarchy\"")));
}

TEST(Report, WarnsOfAPenalty) {
  Model model(square(Gallery::kNoFace));
  for (GlobalIndex row = 0; row < 37; ++row) model.elements.push_back({{row}, {1e20}});
  EXPECT_THAT(Solve(model.build()).levels.warnings, Contains(HasSubstr("penalty")));
  EXPECT_THAT(Solve(Model(square()).build()).levels.warnings, testing::IsEmpty());
}

TEST(NotSymmetric, IsReportedAndSolvedByGmres) {
  Model model(square());
  for (Model::Element& element : model.elements) {
    element.matrix[1] += 0.1;
    element.matrix[0] -= 0.1;
  }
  const LinearSystem system = model.build();
  const auto cycle = createPreconditioner(system.matrix, system.elements, spectral());
  EXPECT_FALSE(report(*cycle).isSymmetric);
  MultiVector x(system.rhs->getMap(), 1);
  EXPECT_LE(solve(*system.matrix, *cycle, *system.rhs, x).iterations,
            2 * Solve(Model(square()).build()).iterations);
  EXPECT_LT(relativeDistance(times(*system.matrix, x), *system.rhs), 1e-8);
}

TEST(CoarseSpace, DoesNotDependOnWhoseSmootherIsUsed) {
  Gallery::Box box({36, 36}, Gallery::kLowX);
  box.lengths = {1, 0.01, 1};
  const LinearSystem system = Model(Gallery::diffusion(box)).build();
  ParameterList stock = withModes();
  stock.sublist("Factories").sublist("smoother") = ParameterList("smoother");
  stock.sublist("Factories").sublist("smoother").set("factory", "TrilinosSmoother");
  stock.sublist("Factories").sublist("smoother").set("type", "RELAXATION");
  const Solve ours(system, withModes());
  EXPECT_GT(ours.levels.levels[0].figures.at("joined nodes"), 0.5);
  const Report theirs = report(*createPreconditioner(system.matrix, system.elements, stock));
  EXPECT_EQ(theirs.levels.at(1).rows, ours.rows().at(1));
  EXPECT_THAT(theirs.warnings, Contains(HasSubstr("block smoother")));
}

TEST(RhoAmge, TakesTheNeumannProblemByName) {
  const LinearSystem system = Model(square()).build();
  ParameterList list = methodParameters("rho-amge");
  setOption(list, "coarse: max size", "60");
  const Solve plain(system, list);
  setOption(list, "spectral: problem", "neumann");
  EXPECT_EQ(Solve(system, list).rows(), plain.rows());
}

}  // namespace
}  // namespace MueLuAMGe::Testing
