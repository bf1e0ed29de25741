// Calls that look harmless, and must be.

#include <Thyra_DefaultLinearOpSource.hpp>

#include "Model.hpp"
#include "MueLuAMGe/Indefinite.hpp"
#include "MueLuAMGe/Solve.hpp"
#include "MueLuAMGe/Stratimikos.hpp"

namespace MueLuAMGe::Testing {
namespace {

using testing::Contains;
using testing::Not;

TEST(ListWithoutAMethod, RunsOursWithItsOptions) {
  const LinearSystem system = Model(beam()).build();
  ParameterList list;
  list.set("verbosity", "none").set("coarse: max size", 100);
  setOption(list, "spectral: threshold", "0.1");
  const Solve unnamed(system, list);
  const Solve named(system, list.set("multigrid algorithm", "spectral"));
  EXPECT_EQ(unnamed.rows(), named.rows());
  EXPECT_EQ(relativeDistance(times(*unnamed.preconditioner, *system.rhs),
                             times(*named.preconditioner, *system.rhs)),
            0);
  EXPECT_THAT(unnamed.levels.warnings, testing::IsEmpty());
}

TEST(ListWithAStockMethod, WarnsJustIfElementsGoUnused) {
  const LinearSystem system = Model(square()).build();
  const ParameterList list = methodParameters("muelu-sa").set("coarse: max size", 100);
  const auto unused = Contains(HasSubstr("the elements are not used"));
  EXPECT_THAT(report(*createPreconditioner(system.matrix, system.elements, list)).warnings, unused);
  EXPECT_THAT(report(*createPreconditioner(system.matrix, list)).warnings, Not(unused));
}

TEST(StructureWithoutElements, AsksForCoordinatesUnlessItHasItsRotations) {
  const LinearSystem system = beamWithRigidBodyModes();
  const auto asks = Contains(HasSubstr("neither elements nor coordinates"));
  ParameterList list = spectral();
  EXPECT_THAT(report(*createPreconditioner(system.matrix, list)).warnings, asks);
  addUserData(system, list);
  EXPECT_THAT(report(*createPreconditioner(system.matrix, list)).warnings, Not(asks));
  EXPECT_THAT(report(*createPreconditioner(Model(square()).build().matrix, spectral())).warnings,
              Not(asks));
}

TEST(Stratimikos, TakesNullForNoElements) {
  struct Builder {
    using Maker = Teuchos::AbstractFactory<Thyra::PreconditionerFactoryBase<Scalar>>;
    void setPreconditioningStrategyFactory(const RCP<const Maker>& given, const std::string&) {
      maker = given;
    }
    RCP<const Maker> maker;
  } builder;
  enableMueLuAMGe(builder, Teuchos::null);
  const LinearSystem system = Model(square()).build();
  const auto factory = builder.maker->create();
  const auto made = factory->createPrec();
  factory->initializePrec(
      Thyra::defaultLinearOpSource(Thyra::createConstLinearOp(RCP<const Operator>(system.matrix))),
      made.get());
  using Wrapped = Thyra::TpetraLinearOp<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
  const auto& cycle = dynamic_cast<const Wrapped&>(*made->getUnspecifiedPrecOp());
  EXPECT_LE(iterationsOf(system, *cycle.getConstTpetraOperator()), 10);
}

TEST(History, IsKeptOnEveryRankByEveryMethod) {
  const LinearSystem system = Model(square()).build(MPI_COMM_SELF);
  const auto cycle = createPreconditioner(system.matrix, system.elements, spectral());
  for (const KrylovMethod method :
       {KrylovMethod::cg, KrylovMethod::flexibleCg, KrylovMethod::gmres, KrylovMethod::minres,
        KrylovMethod::tfqmr, KrylovMethod::none}) {
    MultiVector x(system.rhs->getMap(), 1);
    const Convergence found =
        solve(*system.matrix, *cycle, *system.rhs, x, {1e-8, 100, method}).columns.at(0);
    ASSERT_EQ(found.history.size(), found.iterations + 1U) << static_cast<int>(method);
    EXPECT_GT(found.history[1], 1e-4);
    EXPECT_LE(found.history.back(), 1e-8);
    EXPECT_GT(found.history.back(), found.residual / 2);
  }
}

TEST(MethodDirect, SolvesAnIndefiniteSystemThroughEitherCall) {
  Model model(square());
  model.editRow = [](GlobalIndex row, std::map<GlobalIndex, double>& entries) {
    entries[row] *= row % 3 == 0 ? -1 : 1;
  };
  const LinearSystem system = model.build();
  const MultiVector exact = randomVector(system.rhs->getMap(), 1);
  const MultiVector b = times(*system.matrix, exact);
  MultiVector x(b.getMap(), 1);
  const auto factors = createPreconditioner(system.matrix, methodParameters("direct"));
  EXPECT_EQ(solve(*system.matrix, *factors, b, x).iterations, 1);
  EXPECT_LT(relativeDistance(x, exact), 1e-10);
  x.putScalar(0);
  EXPECT_TRUE(IndefiniteSolver(system.matrix, Elements(), methodParameters("direct"))
                  .solve(b, x)
                  .converged);
  EXPECT_LT(relativeDistance(x, exact), 1e-10);
}

TEST(EstimatedError, IsNearTheTrueOneAtAnyTolerance) {
  const LinearSystem system = Model(beam()).build();
  const auto cycle = createPreconditioner(system.matrix, system.elements, spectral());
  const MultiVector exact = randomVector(system.rhs->getMap(), 1);
  const MultiVector b = times(*system.matrix, exact);
  for (const double tolerance : {1e-3, 1e-6, 1e-10}) {
    MultiVector x(b.getMap(), 1);
    const double estimate = solve(*system.matrix, *cycle, b, x, {tolerance}).estimatedError;
    EXPECT_NEAR(std::log10(estimate / relativeDistance(x, exact)), 0, 1) << tolerance;
  }
}

}  // namespace
}  // namespace MueLuAMGe::Testing
