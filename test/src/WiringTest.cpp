// Declared inputs: who feeds whom, and what a list is told that cannot work.

#include <MueLu_FactoryManager.hpp>
#include <random>

#include "Model.hpp"
#include "MueLuAMGe/Factories.hpp"
#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe::Testing {
namespace {

using testing::AllOf;

ParameterList& factoryIn(ParameterList& list, const char* name) {
  return list.sublist("Factories").sublist(name);
}

/// The same list with these definitions in front.
ParameterList withFirst(ParameterList list, ParameterList definitions) {
  for (const auto& entry : list.sublist("Factories"))
    definitions.setEntry(entry.first, entry.second);
  return list.set("Factories", definitions);
}

/// The default method with no NodeBlockFactory named, and its options on the agglomeration.
ParameterList withUnnamedBlocks() {
  ParameterList list = spectral();
  ParameterList blocks = factoryIn(list, "node blocks");
  blocks.remove("agglomeration: try plain");
  blocks.remove("factory");
  factoryIn(list, "agglomerates").setParameters(blocks);
  list.sublist("Factories").remove("node blocks");
  list.sublist("Hierarchy").sublist("All").remove("Blocks");
  return list;
}

LinearSystem flatCells() {
  Gallery::Box box({36, 36}, Gallery::kLowX);
  box.lengths = {1, 0.01, 1};
  return Model(Gallery::diffusion(box)).build();
}

double distanceOfSolves(const Solve& a, const Solve& b) {
  const MultiVector x = randomVector(a.preconditioner->getDomainMap(), 3);
  return relativeDistance(times(*a.preconditioner, x), times(*b.preconditioner, x));
}

TEST(Wiring, AnAgglomerationForTheSmootherAloneChangesNoCoarseSpace) {
  const LinearSystem system = flatCells();
  const Solve plain(system, withModes());
  ASSERT_GT(plain.levels.levels[0].figures.at("joined nodes"), 0.5);
  ParameterList second;
  second.sublist("domains").set("factory", "ElementAgglomerationFactory");
  for (ParameterList list : {withModes(), withUnnamedBlocks()}) {
    list.sublist("Factories").remove("smoother");
    ParameterList last = list;
    last.sublist("Factories").setParameters(second);
    for (ParameterList order : {withFirst(list, second), last}) {
      factoryIn(order, "smoother")
          .set("factory", "BlockSmootherFactory")
          .set("Agglomerates", "domains");
      EXPECT_EQ(distanceOfSolves(Solve(system, order), plain), 0);
    }
  }
}

TEST(Wiring, FactoriesThatMakeNoCoarseSpaceSwayNoPlan) {
  const LinearSystem system = flatCells();
  ParameterList list = withModes();
  list.sublist("Factories").remove("smoother");
  factoryIn(list, "bricks")
      .set("factory", "ElementAgglomerationFactory")
      .set("agglomeration: method", "bricks");
  factoryIn(list, "smoother").set("factory", "BlockSmootherFactory").set("Agglomerates", "bricks");
  EXPECT_EQ(distanceOfSolves(Solve(system, list), Solve(system, withModes())), 0);

  setOption(list, "coarse: automatic", "true");
  ASSERT_TRUE(Solve(system, list).levels.isDirect());
  list.sublist("Hierarchy").sublist("All").set("CoarseSolver", "smoother");
  EXPECT_FALSE(Solve(system, list).levels.isDirect()) << "no solver is left to factor it";
}

TEST(Mixing, DefaultFactoriesFillTheGaps) {
  const LinearSystem system = Model(square()).build();
  ParameterList list = spectral();
  list.sublist("Hierarchy").remove("transpose: use implicit");
  list.sublist("Hierarchy").sublist("All").set("Ptent", "tentative P").remove("P");
  factoryIn(list, "coarse A").remove("P");
  EXPECT_LE(Solve(system, list).iterations, Solve(system).iterations + 2);
  list.sublist("Hierarchy").remove("All");
  EXPECT_LE(Solve(system, list).iterations, 15);
}

TEST(Mixing, ReuseReadsTheElementsWhereNoFactoryKeepsBases) {
  const LinearSystem system = Model(square()).build();
  ParameterList list = exampleList("muelu-on-agglomerates.xml");
  setOption(list, "agglomeration: method", "factors");
  setOption(list, "reuse: type", "bases");
  const Solve solve(system, list);
  reusePreconditioner(system.matrix, system.elements, *solve.preconditioner);
  EXPECT_NEAR(iterationsOf(system, *solve.preconditioner), solve.iterations, 1);
}

TEST(Wiring, TheOrderOfDefinitionsThatNeedNoOtherDoesNotMatter) {
  const LinearSystem system = flatCells();
  const Solve plain(system);
  std::mt19937 random(1);
  for (int trial = 0; trial < 4; ++trial) {
    ParameterList list = spectral();
    list.sublist("Hierarchy").sublist("All").remove("Blocks");
    std::vector<const char*> names{"node blocks", "agglomerates", "coarsest solver"};
    std::shuffle(names.begin(), names.end(), random);
    ParameterList first;
    for (const char* name : names) first.set(name, factoryIn(list, name));
    EXPECT_EQ(distanceOfSolves(Solve(system, withFirst(list, first)), plain), 0);
  }
}

TEST(Wiring, ASmootherOnBlocksOfItsOwnStillSolves) {
  const LinearSystem system = Model(beam()).build();
  ParameterList list = withModes();
  const int iterations = Solve(system, list).iterations;
  factoryIn(list, "smoother").set("A", "NoFactory");
  EXPECT_LE(Solve(system, list).iterations, iterations + 3);
}

TEST(Mixing, MueLusAggregatesFeedOurBases) {
  for (const bool withNodes : {false, true}) {
    const LinearSystem system = beamWithRigidBodyModes();
    ParameterList list = exampleList("bases-on-muelu-aggregates.xml");
    if (withNodes) list.sublist("Matrix").set("PDE equations", 3);
    const Solve solve(system, list);
    EXPECT_GE(solve.rows().size(), 3U);
    EXPECT_THAT(solve.levels.warnings, testing::IsEmpty());
    EXPECT_LE(solve.iterations, 20) << "no null space is given, so the bases must have found it";
  }
}

TEST(Mixing, OurAgglomeratesFeedMueLusProlongator) {
  const LinearSystem system = beamWithRigidBodyModes();
  ParameterList named = exampleList("four-factories.xml");
  factoryIn(named, "tentative P") = ParameterList("tentative P")
                                        .set("factory", "TentativePFactory")
                                        .set("Aggregates", "agglomerates");
  for (ParameterList list : {exampleList("muelu-on-agglomerates.xml"), named}) {
    addUserData(system, list);
    const Solve solve(system, list);
    ASSERT_GE(solve.rows().size(), 3U);
    EXPECT_EQ(solve.rows()[1], 6 * solve.levels.levels[0].figures.at("agglomerates"));
    EXPECT_LE(solve.iterations, 20);
  }
}

TEST(Wiring, NamesTheFactoryAndTheInputThatItLacks) {
  const LinearSystem system = Model(square()).build();
  const auto refusalIf = [&](const char* factory, const char* input, const char* source) {
    ParameterList list = withModes();
    factoryIn(list, factory).remove(input, false);
    if (source != nullptr) factoryIn(list, factory).set(input, source);
    return refusal(system, list);
  };
  const auto lacks = [](const std::string& factory, const std::string& input) {
    return HasSubstr(factory + " lacks the input \"" + input + "\"");
  };
  EXPECT_THAT(refusalIf("bases", "Agglomerates", nullptr),
              lacks("SpectralAggregationFactory", "Agglomerates"));
  EXPECT_THAT(refusalIf("bases", "Agglomerates", "node blocks"),
              lacks("SpectralAggregationFactory", "Agglomerates"));
  EXPECT_THAT(refusalIf("bases", "Agglomerates", "AmalgamationFactory"),
              lacks("SpectralAggregationFactory", "Agglomerates"));
  EXPECT_THAT(refusalIf("bases", "Blocks", "AmalgamationFactory"),
              lacks("SpectralAggregationFactory", "Blocks"));
  EXPECT_THAT(refusalIf("tentative P", "Local bases", "UncoupledAggregationFactory"),
              lacks("PartitionOfUnityPFactory", "Local bases"));
  EXPECT_THAT(refusalIf("smoothed P", "P", "bases"), lacks("BlockSaPFactory", "P"));
  EXPECT_THAT(refusalIf("coarse A", "TransferFactories", nullptr),
              lacks("SpectralAggregationFactory", "Elements"));
  ParameterList list = withModes();
  list.sublist("Hierarchy").sublist("All").set("P", "agglomerates");
  EXPECT_THAT(refusal(system, list), lacks("the hierarchy", "P"));
  factoryIn(list = withModes(), "smoothed P").set("factory", "SaPFactory").set("P", "bases");
  EXPECT_THAT(refusal(system, list), lacks("SaPFactory", "P"));
  EXPECT_THAT(refusalIf("agglomerates", "agglomeration: join threshold", "0.3"),
              AllOf(HasSubstr("join threshold"), HasSubstr("same node blocks")));
}

/// Our factories alone, through the manager.
struct HandWired {
  explicit HandWired(const LinearSystem& system)
      : hierarchy(Teuchos::rcp(new XHierarchy(wrap(system.matrix)))) {
    const auto tentative = Teuchos::rcp(new PartitionOfUnityPFactory);
    tentative->SetParameter("repartition: enable", Teuchos::ParameterEntry(true));
    const auto elements = Teuchos::rcp(new FuzzyElementFactory);
    elements->SetFactory("P", tentative);
    const auto galerkin = Teuchos::rcp(new BlockRAPFactory);
    galerkin->AddTransferFactory(elements);
    manager.SetFactory("Agglomerates", agglomeration);
    manager.SetFactory("Local bases", Teuchos::rcp(new SpectralAggregationFactory));
    manager.SetFactory("Ptent", tentative);
    manager.SetFactory("P", Teuchos::rcp(new BlockSaPFactory));
    manager.SetFactory("A", galerkin);
    manager.SetFactory("Smoother", Teuchos::rcp(new BlockSmootherFactory));
    manager.SetFactory("CoarseSolver", Teuchos::rcp(new DirectSolverFactory));
    hierarchy->GetLevel(0)->Set("Elements", Teuchos::rcpFromRef(system.elements));
    hierarchy->SetMaxCoarseSize(60);
    MueLu::VerboseObject::SetDefaultVerbLevel(MueLu::None);
  }

  RCP<ElementAgglomerationFactory> agglomeration = Teuchos::rcp(new ElementAgglomerationFactory);
  MueLu::FactoryManager<> manager;
  RCP<XHierarchy> hierarchy;
};

TEST(ByHand, GivesWhatTheListGives) {
  const LinearSystem system = Model(beam()).build();
  HandWired wired(system);
  wired.manager.SetFactory("Blocks", Teuchos::rcp(new NodeBlockFactory));
  wired.hierarchy->Setup(wired.manager);
  const Preconditioner made(wired.hierarchy);
  const Solve listed(system, withModes());
  EXPECT_EQ(report(made).gridComplexity, listed.levels.gridComplexity);
  EXPECT_NEAR(iterationsOf(system, made), listed.iterations, 1);
}

TEST(ByHand, RefusesMissingOrDifferingBlocksAndBadOptions) {
  const LinearSystem system = Model(square()).build();
  const auto throws = [](const char* text) {
    return testing::ThrowsMessage<InputError>(HasSubstr(text));
  };
  HandWired lacking(system);
  EXPECT_THAT([&] { lacking.hierarchy->Setup(lacking.manager); },
              throws("lacks the input \"Blocks\""));

  HandWired differing(system);
  const auto joined = Teuchos::rcp(new NodeBlockFactory);
  joined->SetParameter("agglomeration: join threshold", Teuchos::ParameterEntry(0.2));
  differing.agglomeration->SetFactory("Blocks", joined);
  differing.manager.SetFactory("Blocks", Teuchos::rcp(new NodeBlockFactory));
  EXPECT_THAT([&] { differing.hierarchy->Setup(differing.manager); }, throws("other node blocks"));

  EXPECT_THAT(
      [&] { joined->SetParameter("agglomeration: join threshold", Teuchos::ParameterEntry(2)); },
      throws("from 0 to 1"));
  EXPECT_THAT([&] { joined->SetParameter("join threshold", Teuchos::ParameterEntry(0.2)); },
              throws("did you mean"));
}

}  // namespace
}  // namespace MueLuAMGe::Testing
