// Decks of Abaqus and CalculiX give the answers that their elements stand for.

#include <cmath>
#include <sstream>

#include "gallery/mesh/MeshProblem.hpp"
#include "gallery/mesh/PlainSolver.hpp"
#include "io/Files.hpp"

namespace MueLuAMGe::Testing {
namespace {

/// A beam of 100 x 10, and x 10 if it is a solid, in 8 x 2 (x 2) cells, with the surfaces Root and
/// Tip.
std::string beamDeck(const std::string& type) {
  const bool isSolid = startsWith(type, "C3D");
  std::ostringstream deck;
  deck << "*NODE\n";
  for (int n = 0; n < (isSolid ? 81 : 27); ++n) {
    deck << n + 1 << ',' << n % 9 * 12.5 << ',' << n / 9 % 3 * 5 << ',' << n / 27 * 5 << '\n';
  }
  for (int e = 0; e < (isSolid ? 32 : 16); ++e) {
    const int first = 1 + e % 8 + e / 8 % 2 * 9 + e / 16 * 27;
    deck << "*ELEMENT, TYPE=" << type << ", ELSET=Slice" << e % 8 << '\n' << e + 1;
    for (int layer = 0; layer <= (isSolid ? 27 : 0); layer += 27) {
      for (const int corner : {0, 1, 10, 9}) deck << ',' << first + layer + corner;
    }
    deck << '\n';
  }
  deck << "*SURFACE, NAME=Root\nSlice0, S" << (isSolid ? 6 : 4) << '\n';
  deck << "*SURFACE, NAME=Tip\nSlice7, S" << (isSolid ? 4 : 2) << '\n';
  return deck.str();
}

const MeshModel kCantilever{Physics::kElasticity,
                            {{"", {{"E", 210e3}, {"nu", 0.3}}}},
                            {{"Root", {}}},
                            {{"Tip", {{"y", 100}}}}};

double tipDeflection(const std::string& type) {
  const Problem problem = makeMeshProblem(meshIn(beamDeck(type)), kCantilever).problem;
  const std::vector<double> u = solvePlainly(problem, std::vector<double>(problem.unknowns, 0.0));
  return u[8 * problem.unknownsPerNode + 1];
}

/// The largest force that a linear displacement leaves at the nodes within the body.
double imbalance(const Mesh& mesh) {
  const Problem problem = makeMeshProblem(mesh, {Physics::kElasticity, {}, {}, {}}).problem;
  EXPECT_LT(problem.fixed.size(), problem.unknowns);
  std::vector<double> linear;
  for (const Point& p : mesh.points) {
    for (int c = 0; c < mesh.dimension; ++c) linear.push_back((1 + c) * p[0] - 2 * p[1] + c * p[2]);
  }
  double largest = 0;
  for (const double force : freeProduct(problem, linear))
    largest = std::max(largest, std::abs(force));
  return largest;
}

}  // namespace

TEST(Deck, IncompatibleAndReducedElementsBendAsBeamTheorySays) {
  const double theory = 1e4 * 1e6 / (3 * 210e3 * 1e4 / 12);
  for (const char* type : {"C3D8I", "C3D8R", "C3D8IH", "CPS4I", "CPS4R"}) {
    EXPECT_NEAR(tipDeflection(type) / theory, 1, 0.03) << type;
  }
  for (const char* type : {"CPE4I", "CPE4R"}) {
    EXPECT_NEAR(tipDeflection(type) / theory, 1 - 0.3 * 0.3, 0.03) << type;
  }
  EXPECT_LT(tipDeflection("C3D8") / theory, 0.7);
}

TEST(Deck, IncompatibleModesPassThePatchTestOnDistortedCells) {
  for (const char* type : {"C3D8I", "CPS4I", "CPE4R"}) {
    Mesh mesh = meshIn(beamDeck(type));
    for (Point& p : mesh.points) {
      p = {p[0] + 2 * std::sin(p[0] + p[1] + p[2]), p[1] + std::sin(p[0] * p[1] - p[2]),
           p[2] * (1 + 0.1 * std::cos(p[0] + p[1]))};
    }
    EXPECT_LT(imbalance(mesh), 1e-10) << type;
  }
}

TEST(Deck, CellsThatFoldAtACornerPassThePatchTestButWrongOrdersAreRefused) {
  for (const char* file :
       {"square2.msh", "square2-serendipity.msh", "solid2.msh", "solid2-serendipity.msh"}) {
    const Mesh straight = meshIn(sample(file));
    int folded = 0;
    for (const Cell& cell : straight.cells) {
      if (!straight.isBody(cell)) continue;
      Mesh mesh = straight;
      const std::size_t* nodes = mesh.nodes(cell);
      Point& middle = mesh.points[nodes[cell.type->corners]];
      for (int d = 0; d < 3; ++d) middle[d] += 0.9 * (mesh.points[nodes[0]][d] - middle[d]);
      EXPECT_LT(imbalance(mesh), 1e-10) << file << cell.tag;
      const Notes notes = makeMeshProblem(mesh, {}).notes;
      folded += notes.back().find("fold over") == std::string::npos ? 0 : 1;

      mesh = straight;
      const auto edges = mesh.cellNodes.begin() + cell.firstNode + cell.type->corners;
      std::swap(edges[0], edges[1]);
      EXPECT_THAT(errorOf([&] { makeMeshProblem(mesh, {}); }), HasSubstr("folds over itself"))
          << file << cell.tag;
    }
    EXPECT_GT(folded, 0) << file;
  }
}

TEST(Deck, AJobGetsNoDefaultInPlaceOfItsOwnModel) {
  const std::string material = "*MAT, NAME=Steel\n*ELASTIC\n210e3, 0\n";
  const std::string step = "*STEP\n*STATIC\n*BOUND\n1, 1, 3, 0.5\n*NODE PR\nU\n*END STEP\n";
  const auto refusal = [](const std::string& job, const MeshModel& model) {
    return errorOf([&] { makeMeshProblem(meshIn(beamDeck("C3D8") + job), model); });
  };
  const auto& [physics, materials, supports, loads, wantsLoad] = kCantilever;
  EXPECT_THAT(refusal(step, {physics, materials, {}, loads}),
              AllOf(HasSubstr("no support"), HasSubstr("(*BOUND)"), HasSubstr("*MATRIX OUTPUT")));
  EXPECT_THAT(refusal(step, {physics, materials, supports, {}}), HasSubstr("no load"));
  EXPECT_THAT(refusal(material, {physics, {}, supports, loads}), HasSubstr("32 cells have no"));
  EXPECT_THAT(refusal(material, {physics, {{"", {{"E", 1}}}}, supports, loads}), HasSubstr("*MAT"));
  EXPECT_THAT(refusal(material, {physics, {{"Slice0", materials[0].values}}, supports, loads}),
              HasSubstr("28 cells have no"));
  EXPECT_EQ(refusal(material, {physics, materials, {}, {}}), "no error");
  EXPECT_EQ(refusal(material + step, kCantilever), "no error");
}

}  // namespace MueLuAMGe::Testing
