// The plan, as a list that MueLu's own interpreter turns into the same operator.

#include <MueLu_ParameterListInterpreter.hpp>
#include <Teuchos_XMLParameterListCoreHelpers.hpp>

#include "Model.hpp"
#include "MueLuAMGe/FactoryFactory.hpp"
#include "MueLuAMGe/KCycle.hpp"
#include "factories/MueLuTypes.hpp"
#include "plan/Plan.hpp"

namespace MueLuAMGe::Testing {
namespace {

using OwnFactories = decltype(makeFactoryFactory());

/// The list goes through XML, as that of `amge solve --print-xml` does.
RCP<XHierarchy> interpreted(const LinearSystem& system, const ParameterList& given,
                            const OwnFactories& factories = makeFactoryFactory()) {
  std::ostringstream xml;
  Teuchos::writeParameterListToXmlOStream(given, xml);
  const auto list = Teuchos::getParametersFromXmlString(xml.str());
  const MueLu::ParameterListInterpreter<> interpreter(*list, system.matrix->getComm(), factories);
  const RCP<XHierarchy> hierarchy = interpreter.CreateHierarchy();
  hierarchy->GetLevel(0)->Set("A", wrap(system.matrix));
  hierarchy->GetLevel(0)->Set("Elements", Teuchos::rcpFromRef(system.elements));
  interpreter.SetupHierarchy(*hierarchy);
  return hierarchy;
}

double distanceOfOperators(const Operator& a, const Operator& b) {
  const MultiVector x = randomVector(a.getDomainMap(), 7);
  return relativeDistance(times(a, x), times(b, x));
}

LinearSystem fromGallery(const char* name, double scale) {
  const Communicator world(MPI_COMM_WORLD);
  return assemble(Gallery::makeProblem(name, {scale}, {world.rank(), world.size()}),
                  MPI_COMM_WORLD);
}

/// In double precision, since only our cycle takes its residuals from the smoother's matrix.
ParameterList inDouble(const std::string& method, const char* automatic = "false") {
  ParameterList list = methodParameters(method);
  setOption(list, "smoother: precision", "double");
  setOption(list, "coarse: automatic", automatic);
  setOption(list, "coarse: max size", "60");
  return list;
}

TEST(PlannedList, GivesTheSameOperatorInAUsersInterpreter) {
  const LinearSystem system = Model(beam()).build();
  const OwnFactories shared = makeFactoryFactory();
  for (const char* method : {"spectral", "rho-amge", "energy-min", "window"}) {
    const auto ours = createPreconditioner(system.matrix, system.elements, inDouble(method));
    ASSERT_GT(report(*ours).levels.size(), 1U);
    const Preconditioner theirs(interpreted(system, parametersOf(*ours), shared));
    EXPECT_LT(distanceOfOperators(theirs, *ours), 1e-7) << method;
  }
}

TEST(PlannedList, HoldsTheRegimeOfLockingElementsAsPlainOptions) {
  const Communicator world(MPI_COMM_WORLD);
  Gallery::Box box({6, 3, 3}, Gallery::kLowX);
  box.order = 2;
  const LinearSystem system =
      assemble(Gallery::elasticity(box, Gallery::Elasticity{1, 0.49}, {world.rank(), world.size()}),
               MPI_COMM_WORLD);
  const auto ours = createPreconditioner(system.matrix, system.elements, inDouble("spectral"));
  ParameterList list = plannedParameters(system.matrix, system.elements, inDouble("spectral"));
  EXPECT_TRUE(Teuchos::haveSameValues(list, parametersOf(*ours)));
  ParameterList& factories = list.sublist("Factories");
  EXPECT_EQ(factories.sublist("smoother").get<std::string>("smoother: method"), "schwarz");
  EXPECT_FALSE(factories.sublist("agglomerates").isParameter("agglomeration: sample spectra"));
  EXPECT_LT(distanceOfOperators(Preconditioner(interpreted(system, list)), *ours), 1e-7);
  // Nothing is left to plan, so nothing is adjusted twice.
  EXPECT_TRUE(
      Teuchos::haveSameValues(list, plannedParameters(system.matrix, system.elements, list)));
}

TEST(PlannedList, EndsWhereTheStopRuleDid) {
  for (const auto& [name, scale] : {std::pair("rotated2d", 0.02), {"composite3d", 0.25}}) {
    const LinearSystem system = fromGallery(name, scale);
    const auto ours =
        createPreconditioner(system.matrix, system.elements, inDouble("spectral", "true"));
    const Report levels = report(*ours);
    ASSERT_THAT(levels.coarsest, HasSubstr("predicted to be cheaper"));
    const RCP<XHierarchy> theirs = interpreted(system, parametersOf(*ours));
    EXPECT_EQ(theirs->GetGlobalNumLevels(), static_cast<int>(levels.levels.size()));
    EXPECT_LT(distanceOfOperators(Preconditioner(theirs), *ours), 1e-7) << name;
  }
}

TEST(PlannedList, CarriesTheSmoothersOfAnEasyListAndTheKCycle) {
  const LinearSystem system = Model(square()).build();
  ParameterList easy;
  easy.set("coarse: max size", 60).set("smoother: type", "RELAXATION").set("cycle type", "K");
  easy.sublist("smoother: params")
      .set("relaxation: type", "Jacobi")
      .set("relaxation: damping factor", 0.6);
  easy.sublist("level 1").set("smoother: pre or post", "pre");
  const auto ours = createPreconditioner(system.matrix, system.elements, easy);
  const ParameterList list = parametersOf(*ours);
  EXPECT_LT(distanceOfOperators(*createKCycle(interpreted(system, list)), *ours), 1e-10);
  EXPECT_LT(distanceOfOperators(*wrapHierarchy(interpreted(system, list), list), *ours), 1e-10);
  EXPECT_TRUE(isKCycle(*createPreconditioner(system.matrix, system.elements, list)));
}

TEST(PlannedList, GivesOurOwnCycleInTheWrapperWhereFixedRowsKeepTheirColumns) {
  Model model(square(Gallery::kNoFace));
  model.editRow = [](GlobalIndex row, std::map<GlobalIndex, double>& entries) {
    if (row < 37) entries = {{row, 1.0}};
  };
  const LinearSystem system = model.build();
  const auto ours = createPreconditioner(system.matrix, system.elements, spectral());
  const ParameterList list = parametersOf(*ours);
  EXPECT_LT(distanceOfOperators(*wrapHierarchy(interpreted(system, list), list), *ours), 1e-12);
}

TEST(UnplannedList, WorksInAUsersInterpreterAndSaysWhatItLacks) {
  const LinearSystem system = Model(beam()).build();
  const Preconditioner theirs(interpreted(system, spectral()));
  EXPECT_NEAR(iterationsOf(system, theirs), Solve(system).iterations, 1);
  EXPECT_THAT(report(theirs).warnings, testing::Contains(HasSubstr("plannedParameters")));
}

TEST(Plan, SamplesTheDiagonalBlocksAsItWouldTheWholeMatrix) {
  for (const char* name : {"shell3d", "rubber3d", "reservoir3d"}) {
    const LinearSystem system = fromGallery(name, 0.02);
    std::vector<SpectrumSample> samples;
    for (const char* automatic : {"true", "false"}) {
      ParameterList list = inDouble("spectral", automatic);
      setOption(list, "coarse: max megabytes", "1");
      setOption(list, "agglomeration: try plain", "false");
      PlanningWork work;
      const Plan plan = makePlan({*system.matrix, 1, {}, {}}, system.elements, list, work);
      ASSERT_FALSE(plan.stop) << name;
      const ImportedLevel& level = work.prepared.value().imported;
      const auto blocks = static_cast<int>(level.system->scaled.blocks.entries.size());
      EXPECT_EQ(blocks == level.system->nodes.owned(), automatic == std::string("true"));
      samples.push_back(plan.sample.value());
    }
    EXPECT_EQ(samples[0].lowShare, samples[1].lowShare) << name;
    EXPECT_EQ(samples[0].nullShare, samples[1].nullShare) << name;
  }
}

}  // namespace
}  // namespace MueLuAMGe::Testing
