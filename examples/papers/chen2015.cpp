// Prints the figures of Chen and Greenbaum, "Analysis of an aggregation-based algebraic two-grid
// method for a rotated anisotropic diffusion problem", 2015, in Markdown, with the paper's in
// brackets.
//
//   build/bin/chen2015             the two-grid analysis of sections 5 and 6
//   build/bin/chen2015 500 1000    Table 1 for these grids, on any number of ranks

#include <Teuchos_Time.hpp>
#include <Tpetra_Core.hpp>
#include <cstdio>

#include "MueLuAMGe/Quality.hpp"
#include "RotatedAnisotropy.hpp"
#include "cli/Krylov.hpp"

namespace {

namespace Amge = MueLuAMGe;
namespace Chen = MueLuAMGe::Chen;
using Teuchos::ParameterList;

struct Analysis {
  int piOver;
  int n;
  const char* aggregates;
  ParameterList method;
  std::array<const char*, 4> published = {"", "", "", ""};
};

void printAnalysis(const Analysis& row) {
  const Amge::LinearSystem system =
      Chen::rotatedAnisotropy(row.n, M_PI / row.piOver, MPI_COMM_SELF);
  const auto cycle = Amge::createPreconditioner(system.matrix, system.elements, row.method);
  const Amge::Quality quality = Amge::aggregateQuality(*cycle, system.elements);
  std::printf("| π/%d | %d² | %s | %.2f | %.2f%s | %.2f%s | %.4f%s | %.4f%s |\n", row.piOver, row.n,
              row.aggregates, Amge::report(*cycle).gridComplexity - 1, quality.largestMu,
              row.published[0], quality.globalMu, row.published[1], quality.twoGridBound,
              row.published[2], Chen::spectralRadius(*system.matrix, *cycle), row.published[3]);
}

void printAnalyses() {
  std::printf(
      "| θ | grid | aggregates | coarse share | local μ | global μ | bound on ρ | ρ |\n"
      "|---|---|---|--:|--:|--:|--:|--:|\n");
  const ParameterList boxes = Chen::twoGridMethod("boxes");
  const ParameterList quality = Chen::twoGridMethod("quality");
  const ParameterList eigenvector = Chen::twoGridMethod("eigenvector");
  for (const Analysis& row : std::vector<Analysis>{
           {4, 42, "`boxes`", boxes, {" (595.12)", " (17.95)", " (0.9993)", " (0.9655)"}},
           {4, 82, "`boxes`", boxes},
           {4, 162, "`boxes`", boxes},
           {4, 42, "`quality`", quality},
           {4, 82, "`quality`", quality},
           {4, 162, "`quality`", quality},
           {4, 42, "`eigenvector`", eigenvector},
           {6, 44, "Figure 8", Chen::withFigure8(44), {" (50)", " (3.71)", "", " (0.83)"}},
           {6, 44, "`quality`", Chen::withAllNodes(quality)},
           {6, 44, "`eigenvector`", Chen::withAllNodes(eigenvector)}}) {
    printAnalysis(row);
  }
}

ParameterList aligned(const std::string& selection) {
  ParameterList list = Amge::methodParameters("aligned-aggregation");
  Amge::setOption(list, "spectral: selection", selection);
  if (selection == "pairwise") Amge::setOption(list, "agglomeration: potential size", "1");
  return list;
}

/// Half the preset's smoothing: a forward sweep before the coarse correction, a backward one after.
ParameterList withSingleSweeps(const std::string& selection) {
  ParameterList list;
  list.set("multigrid algorithm", "aligned-aggregation").set("spectral: selection", selection);
  for (const std::string when : {"pre", "post"}) {
    list.set("smoother: " + when + " type", "RELAXATION");
    list.sublist("smoother: " + when + " params")
        .set("relaxation: type", "Gauss-Seidel")
        .set("relaxation: backward mode", when == "post");
  }
  return list;
}

struct Run {
  int iterations;
  double seconds;  ///< of set-up and solve
};

Run solve(const Amge::LinearSystem& system, const ParameterList& method) {
  const double start = Teuchos::Time::wallTime();
  const auto cycle = Amge::createPreconditioner(system.matrix, system.elements, method);
  Amge::Cli::Vector x(system.matrix->getRowMap());
  const Amge::Cli::Convergence result = Amge::Cli::solveToTolerance(
      *system.matrix, *system.rhs->getVector(0), x,
      Amge::Cli::krylovPass(Amge::Cli::krylovFor(*cycle, {}), *system.matrix, *cycle),
      {1e-6, 1000});
  if (!result.converged) throw Amge::InputError("a solve did not converge");
  return {result.iterations, Teuchos::Time::wallTime() - start};
}

/// The paper's iterations with its own aggregates, or with those of AGMG.
std::string publishedIterations(int piOver, int n, bool pairwise) {
  const std::map<std::pair<int, int>, std::pair<int, int>> table{
      {{4, 500}, {60, 66}},    {{4, 1000}, {72, 80}},   {{4, 2000}, {82, 93}},
      {{4, 3000}, {87, 98}},   {{6, 500}, {97, 124}},   {{6, 1000}, {121, 155}},
      {{6, 2000}, {139, 182}}, {{6, 3000}, {148, 196}}, {{12, 500}, {65, 103}},
      {{12, 1000}, {76, 125}}, {{12, 2000}, {85, 146}}, {{12, 3000}, {89, 155}}};
  const auto found = table.find({piOver, n});
  if (found == table.end()) return {};
  return " (" + std::to_string(pairwise ? found->second.second : found->second.first) + ")";
}

void printTable1(const std::vector<int>& grids, bool prints) {
  if (prints) {
    std::printf(
        "| θ | grid | `quality` | single sweeps | `eigenvector` | `pairwise` | single sweeps | "
        "`spectral` |\n|---|---|--:|--:|--:|--:|--:|--:|\n");
  }
  for (const int piOver : {4, 6, 12}) {
    for (const int n : grids) {
      const Amge::LinearSystem system = Chen::rotatedAnisotropy(n, M_PI / piOver, MPI_COMM_WORLD);
      const auto timed = [&](const ParameterList& method, const std::string& published = "") {
        const Run run = solve(system, method);
        if (prints) std::printf(" %d%s, %.2f s |", run.iterations, published.c_str(), run.seconds);
      };
      const auto counted = [&](const ParameterList& method) {
        const Run run = solve(system, method);
        if (prints) std::printf(" %d |", run.iterations);
      };
      if (prints) std::printf("| π/%d | %d² |", piOver, n);
      timed(aligned("quality"), publishedIterations(piOver, n, false));
      counted(withSingleSweeps("quality"));
      timed(aligned("eigenvector"));
      timed(aligned("pairwise"), publishedIterations(piOver, n, true));
      counted(withSingleSweeps("pairwise"));
      timed(Amge::methodParameters("spectral"));
      if (prints) std::printf("\n");
      std::fflush(stdout);
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard scope(&argc, &argv);
  const bool isRoot = Tpetra::getDefaultComm()->getRank() == 0;
  try {
    std::vector<int> grids;
    for (int k = 1; k < argc; ++k) {
      grids.push_back(std::atoi(argv[k]));
      if (grids.back() < 1)
        throw Amge::InputError("give the interior nodes along a side, as in 500");
    }
    if (!grids.empty()) printTable1(grids, isRoot);
    if (grids.empty() && isRoot) printAnalyses();
  } catch (const Amge::InputError& error) {
    if (isRoot) std::fprintf(stderr, "chen2015: %s\n", error.what());
    return 2;
  }
  return 0;
}
