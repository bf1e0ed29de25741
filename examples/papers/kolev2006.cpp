// Prints the smallest rows of Tables 1 to 6 of Kolev and Vassilevski, "AMG by element agglomeration
// and constrained energy minimization interpolation", 2006, in Markdown, with the paper's figures
// in brackets. A first argument without "=" picks the rows whose names contain it, and arguments of
// the form "option=value" apply to every row.
//
//   build/bin/kolev2006
//   mpirun -np 2 build/bin/kolev2006 cubic "energy: groups=edges"

#include <Tpetra_Core.hpp>
#include <cstdio>

#include "MueLuAMGe/Solve.hpp"
#include "Settings.hpp"
#include "Tetrahedra.hpp"
#include "cli/commands/Setup.hpp"
#include "gallery/Random.hpp"

namespace {

namespace Amge = MueLuAMGe;
namespace Gallery = MueLuAMGe::Gallery;
using Amge::Papers::Settings;

struct Published {
  int unknowns;
  double gridComplexity;
  double operatorComplexity;
  int iterations;  ///< 0 where the paper has none
};

struct Row {
  std::string name;
  std::function<Amge::Problem()> problem;
  Settings settings;
  Published paper;
  int vectors = 1;
};

/// A cube blown up to a ball, whose blocks of 2 x 2 x 2 cells conduct 0.01 or 100 at random.
Amge::Problem ballWithJumps(int cells) {
  constexpr double kRoundness = 0.98;  // at 1, the cells in the corners fold over
  Gallery::Box box({cells, cells, cells}, Gallery::kAllFaces);
  box.bend = [](const Gallery::Point& inCube) {
    const Gallery::Point x{2 * inCube[0] - 1, 2 * inCube[1] - 1, 2 * inCube[2] - 1};
    Gallery::Point inBall{};
    for (int a = 0; a < 3; ++a) {
      const double y = std::pow(x[(a + 1) % 3], 2);
      const double z = std::pow(x[(a + 2) % 3], 2);
      inBall[a] = x[a] * (1 - kRoundness + kRoundness * std::sqrt(1 - y / 2 - z / 2 + y * z / 3));
    }
    return inBall;
  };
  return Gallery::diffusion(box, [](const Gallery::Cell& cell) {
    const auto draw = Gallery::Random(0)[cell.index[0] / 2][cell.index[1] / 2][cell.index[2] / 2];
    return Gallery::isotropic(draw.uniform() < 0.5 ? 1e-2 : 1e2);
  });
}

/// The octants of the cube alternate between the paper's two materials.
Amge::Problem twoMaterials() {
  return Amge::Papers::elasticityOnTetrahedra(18, [](const Gallery::Point& x) {
    const bool soft = ((x[0] < 0.5) != (x[1] < 0.5)) != (x[2] < 0.5);
    return soft ? Gallery::Elasticity{1, 0.49} : Gallery::Elasticity{100, 0.2};
  });
}

std::vector<Row> rows() {
  using Amge::Papers::laplaceOnTetrahedra;
  const auto with = [](Settings settings, const Settings& more) {
    settings.insert(settings.end(), more.begin(), more.end());
    return settings;
  };
  const Settings cubic{"agglomeration: factors=8", "energy: groups=all",
                       "smoother: method=gauss-seidel", "smoother: sweeps=2",
                       "smoother: coarse sweeps=2"};
  const Settings linear = with(cubic, {"energy: groups=edges"});
  const Settings relaxed{"energy: relaxation=2"};
  const Settings slow = with(with(linear, relaxed), {"agglomeration: factors=4"});
  const Settings jumps{"agglomeration: factors=64,8", "energy: groups=all",
                       "smoother: method=schwarz"};
  const Settings lame = with(jumps, {"agglomeration: factors=384,8"});
  return {{"1: linear", [] { return laplaceOnTetrahedra(32, 1); }, linear, {35937, 2.30, 5.24, 3}},
          {"1: linear, relaxed",
           [] { return laplaceOnTetrahedra(32, 1); },
           with(linear, relaxed),
           {35937, 2.30, 5.24, 3}},
          {"2, 3: cubic", [] { return laplaceOnTetrahedra(10, 3); }, cubic, {29449, 1.22, 1.35, 6}},
          {"2, 3: cubic, relaxed",
           [] { return laplaceOnTetrahedra(10, 3); },
           slow,
           {29449, 1.22, 1.35, 6}},
          {"2, 3: cubic, relaxed",
           [] { return laplaceOnTetrahedra(13, 3); },
           slow,
           {60361, 1.27, 1.48, 7}},
          {"4: cubic, by face weights",
           [] { return laplaceOnTetrahedra(10, 3); },
           with(cubic, {"agglomeration: method=face-weights"}),
           {29449, 1.31, 1.51, 0}},
          {"5: jumps", [] { return ballWithJumps(20); }, jumps, {7351, 1.23, 2.03, 8}},
          {"5: jumps", [] { return ballWithJumps(40); }, jumps, {60483, 1.30, 2.71, 11}},
          {"6: elasticity, 3 vectors", twoMaterials, lame, {19584, 1.27, 1.94, 26}, 3},
          {"6: elasticity, 6 vectors", twoMaterials, lame, {19584, 1.49, 4.11, 22}, 6}};
}

/// The most iterations for a constant and a random load.
int iterationsToSixDigits(const Amge::LinearSystem& system, const Amge::Operator& cycle) {
  const Amge::CrsMatrix& matrix = *system.matrix;
  int most = 0;
  for (const bool random : {false, true}) {
    Amge::MultiVector b(*system.rhs, Teuchos::Copy);  // ones on the free unknowns
    Amge::MultiVector x(b.getMap(), 1);
    if (random) {
      const auto values = b.getDataNonConst(0);
      for (int i = 0; i < values.size(); ++i)
        values[i] *= Gallery::Random(1)[b.getMap()->getGlobalElement(i)].normal();
    }

    const auto result = Amge::solve(matrix, cycle, b, x, {1e-6, 200, Amge::KrylovMethod::cg});
    if (!result.converged) throw Amge::InputError("conjugate gradients did not converge");
    most = std::max(most, result.iterations);
  }
  return most;
}

void printRow(const Row& row, const Settings& extra) {
  const bool isRoot = Tpetra::getDefaultComm()->getRank() == 0;
  Amge::Problem problem = isRoot ? row.problem() : Amge::Problem();
  problem.rhs = {};
  Amge::LinearSystem system = Amge::assemble(std::move(problem), MPI_COMM_WORLD);
  system.nullspace = system.nullspace->subCopy(Teuchos::Range1D(0, row.vectors - 1));
  using Amge::Papers::changed;
  const Settings common{"coarse: max size=100", "energy: mode threshold=0",
                        "agglomeration: sample spectra=false"};
  const Amge::Cli::Multigrid multigrid(
      system,
      changed(changed(changed(Amge::methodParameters("energy-min"), common), row.settings), extra));
  const Amge::Report report = multigrid.report();
  const int iterations = iterationsToSixDigits(system, multigrid.cycle());
  if (!isRoot) return;
  const Published& paper = row.paper;
  std::printf("| %s | %lld (%d) | %zu | %.2f (%.2f) | %.2f (%.2f) | %d", row.name.c_str(),
              static_cast<long long>(report.levels[0].rows), paper.unknowns, report.levels.size(),
              report.gridComplexity, paper.gridComplexity, report.operatorComplexity,
              paper.operatorComplexity, iterations);
  if (paper.iterations > 0) std::printf(" (%d)", paper.iterations);
  std::printf(" |\n");
  std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard scope(&argc, &argv);
  const bool isRoot = Tpetra::getDefaultComm()->getRank() == 0;
  const bool picks = argc > 1 && std::string(argv[1]).find('=') == std::string::npos;
  const Settings extra(argv + (picks ? 2 : 1), argv + argc);
  if (isRoot) {
    std::printf(
        "| table | unknowns | levels | grid complexity | operator complexity | iterations |\n"
        "|---|---|---|---|---|---|\n");
  }
  try {
    for (const Row& row : rows()) {
      const std::string label = row.name + " " + std::to_string(row.paper.unknowns);
      if (!picks || label.find(argv[1]) != std::string::npos) printRow(row, extra);
    }
  } catch (const Amge::InputError& error) {
    if (isRoot) std::fprintf(stderr, "kolev2006: %s\n", error.what());
    return 2;
  }
  return 0;
}
