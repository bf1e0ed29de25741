// The meshes come from Gmsh and mix all shapes, so these tests also check the order of nodes.

#include <cmath>

#include "gallery/mesh/CellQuadrature.hpp"
#include "gallery/mesh/MeshMistakes.hpp"
#include "gallery/mesh/MeshProblem.hpp"
#include "gallery/mesh/PlainSolver.hpp"
#include "io/Files.hpp"

namespace MueLuAMGe::Testing {
namespace {

const std::vector<std::string> kSquares{"square1.msh", "square2.msh", "square2-serendipity.msh",
                                        "square3.msh"};
const std::vector<std::string> kShapes{"shapes1.msh", "shapes2.msh", "shapes2-serendipity.msh",
                                       "shapes3.msh"};
const std::vector<std::string> kSolids{"solid1.msh", "solid2.msh", "solid2-serendipity.msh"};

/// Expects a component of the solution to be a given function of the position.
template <class Exact>
void expectSolution(const std::string& file, const MeshModel& model, int component, Exact exact) {
  const Mesh mesh = meshIn(sample(file));
  const MeshProblem made = makeMeshProblem(mesh, model);
  const auto x = solvePlainly(made.problem, std::vector<double>(made.prescribed.size(), 0.0));
  for (std::size_t node = 0; node < mesh.points.size(); ++node) {
    const std::size_t i = node * made.problem.unknownsPerNode + component;
    ASSERT_NEAR(x[i] + made.prescribed[i], exact(mesh.points[node]), 1e-9) << file;
  }
}

void expectLinearFieldsInBalance(const std::string& file, const MeshModel& model) {
  Mesh mesh = meshIn(sample(file));
  const double bend = startsWith(file, "shapes") ? 0.005 : 0.05;  // those cells are large
  for (Point& p : mesh.points) {
    p = {p[0] + bend * std::sin(3 * p[1] + 2 * p[2]), p[1] + bend * std::sin(4 * p[0] - p[2]),
         p[2] * (1 + 2 * bend * std::cos(3 * p[0] * p[1]))};
  }
  const Problem problem = makeMeshProblem(mesh, model).problem;
  ASSERT_LT(problem.fixed.size(), problem.unknowns);
  std::vector<double> linear;
  for (const Point& p : mesh.points) {
    for (int c = 0; c < problem.unknownsPerNode; ++c)
      linear.push_back(c + dot(p, {1.0 + c, -2, 3.0 * c - 1}));
  }
  EXPECT_THAT(freeProduct(problem, linear), testing::Each(testing::DoubleNear(0, 1e-11))) << file;
}

}  // namespace

TEST(ReferenceCell, WeightsArePositiveAndFunctionsSumToOne) {
  for (const CellType& type : kCellTypes) {
    const ReferenceCell cell = tabulate(type);
    EXPECT_THAT(cell.weights, testing::Each(testing::Gt(0))) << type.name;
    for (auto first = cell.values.begin(); first != cell.values.end(); first += type.nodes) {
      EXPECT_NEAR(std::accumulate(first, first + type.nodes, 0.0), 1, 1e-12) << type.name;
    }
  }
}

TEST(Patch, LinearFieldsAreInBalanceOnCurvedMixedMeshes) {
  const NamedValues tensor{{"kxx", 3}, {"kxy", 1}, {"kyz", -0.5}};
  for (const auto& files : {kSquares, kSolids, kShapes}) {
    for (const std::string& file : files) {
      expectLinearFieldsInBalance(file, {Physics::kDiffusion, {{"", tensor}}, {}, {}});
      expectLinearFieldsInBalance(file, {Physics::kElasticity, {}, {}, {}});
    }
  }
}

TEST(Patch, SheetOnRollersStretchesAsInPlaneStrain) {
  const MeshModel model{Physics::kElasticity,
                        {{"", {{"E", 2}, {"nu", 0.25}}}},
                        {{"left", {{"x", {}}}}, {"4", {{"y", {}}}}},
                        {{"right", {{"x", 3}}}}};
  for (const std::string& file : kSquares) {
    expectSolution(file, model, 0, [](Point p) { return 1.5 * (1 - 0.25 * 0.25) * p[0]; });
    expectSolution(file, model, 1, [](Point p) { return -1.5 * 0.25 * 1.25 * p[1]; });
  }
}

TEST(Patch, SolidUnderTractionStretchesByStressOverYoungsModulus) {
  const MeshModel model{Physics::kElasticity,
                        {{"all", {{"E", 4}}}},
                        {{"bottom", {{"z", {}}}}},
                        {{"top", {{"z", 2}}}}};
  for (const std::string& file : kSolids)
    expectSolution(file, model, 2, [](Point p) { return p[2] / 2; });
}

TEST(Patch, FluxAndPrescribedValueGiveALinearProfile) {
  const MeshModel model{Physics::kDiffusion,
                        {{"", {{"k", 7}, {"kzz", 4}}}},
                        {{"1", {{"u", 10}}}},
                        {{"2/2", {{"q", 2}}}}};
  for (const std::string& file : kSolids)
    expectSolution(file, model, 0, [](Point p) { return 10 + p[2] / 2; });
}

TEST(Patch, PyramidsJoinTheOtherShapesAndHoldAParabolaAboveFirstOrder) {
  const MeshModel inflow{Physics::kDiffusion, {}, {{"left", {}}}, {{"right", {{"q", 1}}}}};
  const MeshModel source{Physics::kDiffusion, {}, {{"left", {}}}, {{"", {{"q", 2}}}}};
  for (const std::string& file : kShapes) {
    expectSolution(file, inflow, 0, [](Point p) { return p[0]; });
    if (file != kShapes[0])
      expectSolution(file, source, 0, [](Point p) { return p[0] * (6 - p[0]); });
  }
}

TEST(MeshMistakes, PartsThatTouchAndSurfacesWithoutVolumeGetANote) {
  const auto mistakesOf = [](const Mesh& mesh) {
    Notes notes;
    noteMeshMistakes(mesh, notes);
    return notes;
  };
  const auto movedTo = [&](const char* place) {
    return mistakesOf(meshIn(replaced(sample("bricks.inp"), "2.5, 0., 0.", place)));
  };
  EXPECT_THAT(movedTo("0, 1, 0"), ElementsAre(HasSubstr("touch but share no nodes")));
  EXPECT_THAT(movedTo("0, 1.3, 0.4"), ElementsAre(HasSubstr("touch but share no nodes")));
  EXPECT_THAT(movedTo("0.1, 1, 0"), ElementsAre(HasSubstr("has 2 parts")));
  EXPECT_THAT(mistakesOf(meshIn(sample("shapes3.msh"))), IsEmpty());
  Mesh sheet = meshIn(sample("square1.msh"));
  EXPECT_THAT(mistakesOf(sheet), IsEmpty());
  sheet.points[0][2] = 1;
  EXPECT_THAT(mistakesOf(sheet), ElementsAre(HasSubstr("Physical Volume")));
}

TEST(MeshProblem, SetsOfAnAssemblyAreFoundInAnyCaseAndWithoutTheirInstance) {
  const std::string job = sample("bricks.inp");
  const Mesh mesh = meshIn(job.substr(0, job.find("*Step")));
  const auto held = [&](const char* group) {
    return makeMeshProblem(mesh, {Physics::kDiffusion, {{"", {{"k", 1}}}}, {{group, {}}}, {}})
        .problem.fixed;
  };
  EXPECT_THAT(held("TURNED.base"), ElementsAre(8, 9, 10, 11));
  EXPECT_THAT(held("base"), ElementsAre(0, 1, 2, 3, 8, 9, 10, 11));
}

TEST(MeshProblem, DefaultLoadIsAUnitSource) {
  const MeshModel model{Physics::kDiffusion, {}, {{"left", {}}, {"right", {}}}, {}};
  expectSolution("square2.msh", model, 0, [](Point p) { return p[0] * (1 - p[0]) / 2; });
}

TEST(MeshProblem, MaterialOfAGroupOutranksThatOfTheBody) {
  const Mesh mesh = meshIn(sample("square1.msh"));
  const MeshModel model{
      Physics::kDiffusion, {{"côté droit", {{"k", 10}}}, {"", {{"k", 2}}}}, {{"none", {}}}, {}};
  std::vector<double> x;
  for (const Point& p : mesh.points) x.push_back(p[0]);
  const std::vector<double> ax = freeProduct(makeMeshProblem(mesh, model).problem, x);
  EXPECT_NEAR(std::inner_product(x.begin(), x.end(), ax.begin(), 0.0), (10 + 2) / 2.0, 1e-10);
}

TEST(MeshProblem, MaterialsMergeValueByValue) {
  const Mesh mesh = meshIn(sample("square1.msh"));
  const std::string half = "côté droit";
  const auto elastic = [&](const std::vector<GroupValues>& materials) {
    return dense(makeMeshProblem(mesh, {Physics::kElasticity, materials, {}, {}}).problem);
  };
  const auto conductor = [&](const std::vector<GroupValues>& materials) {
    return dense(makeMeshProblem(mesh, {Physics::kDiffusion, materials, {}, {}}).problem);
  };
  const GroupValues steel{"", {{"E", 1000}, {"nu", 0.25}}};
  EXPECT_EQ(elastic({{"", {{"E", 1000}}}, {"", {{"nu", 0.25}}}}), elastic({steel}));
  EXPECT_EQ(elastic({{half, {{"nu", 0.4}}}, steel}),
            elastic({steel, {half, {{"E", 1000}, {"nu", 0.4}}}}));
  EXPECT_EQ(elastic({steel, {half, {{"E", 5}}}}),
            elastic({steel, {half, {{"E", 5}, {"nu", 0.25}}}}));
  EXPECT_THAT(errorOf([&] {
                elastic({{"", {{"nu", 0.4}}}, {half, {{"E", 5}}}});
              }),
              HasSubstr("no E"));
  const GroupValues rock{"", {{"k", 9}, {"kxy", 2}}};
  EXPECT_EQ(conductor({{"", {{"kxy", 2}}}, {"", {{"k", 9}}}}), conductor({rock}));
  EXPECT_EQ(conductor({rock, {half, {{"kyy", 9}}}}), conductor({rock}));
  EXPECT_EQ(conductor({rock, {half, {{"k", 5}}}}),
            conductor({rock, {half, {{"k", 5}, {"kxy", 0}}}}));
}

TEST(MeshProblem, MistakesAreNamed) {
  Mesh mesh = meshIn(sample("square1.msh"));
  const auto refusal = [&](const MeshModel& model) {
    return errorOf([&] { makeMeshProblem(mesh, model); });
  };
  constexpr Physics kElastic = Physics::kElasticity;
  EXPECT_THAT(refusal({kElastic, {}, {{"lft", {}}}, {}}), HasSubstr("1/1 \"left\""));
  EXPECT_THAT(refusal({kElastic, {}, {{"left", {{"z", {}}}}}, {}}), HasSubstr("use x, y"));
  EXPECT_THAT(refusal({kElastic, {}, {}, {{"1", {{"x", 1}}}}}), HasSubstr("may mean"));
  EXPECT_THAT(refusal({kElastic, {{"", {{"nu", 0.5}}}}, {}, {}}), HasSubstr("nu < 0.5"));
  EXPECT_THAT(refusal({Physics::kDiffusion, {{"", {{"kxy", 1}}}}, {}, {}}), HasSubstr("definite"));
  std::swap(mesh.cellNodes[mesh.cells.back().firstNode],
            mesh.cellNodes[mesh.cells.back().firstNode + 1]);
  EXPECT_THAT(refusal({}), HasSubstr("folds over itself"));
  mesh.points[0][2] = 1;
  EXPECT_THAT(refusal({kElastic, {}, {}, {}}), HasSubstr("x-y plane"));
}

}  // namespace MueLuAMGe::Testing
