// Prints the figures of Chen and Greenbaum, "Analysis of an aggregation-based algebraic two-grid
// method for a rotated anisotropic diffusion problem", 2015, in Markdown, with the paper's in
// brackets.
//
//   build/bin/chen2015                 the two-grid analysis of sections 5 and 6
//   build/bin/chen2015 table 500       Table 1 on a grid of 500², on any number of ranks
//   build/bin/chen2015 table 1000 6    the same for θ = π/6 alone
//   build/bin/chen2015 variants 500    iterations with the paper's smoother and patches

#include <Teuchos_Time.hpp>
#include <Tpetra_Core.hpp>
#include <array>
#include <cstdio>
#include <iomanip>
#include <iostream>

#include "MueLuAMGe/Quality.hpp"
#include "MueLuAMGe/Solve.hpp"
#include "RotatedAnisotropy.hpp"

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

ParameterList aligned(const std::string& selection, int potentialSize = 0) {
  ParameterList list = Amge::methodParameters("aligned-aggregation");
  Amge::setOption(list, "spectral: selection", selection);
  if (potentialSize > 0)
    Amge::setOption(list, "agglomeration: potential size", std::to_string(potentialSize));
  return list;
}

/// Half the preset's smoothing: a forward sweep before the coarse correction, a backward one after.
ParameterList withSingleSweeps(ParameterList list) {
  for (const std::string name : {"PreSmoother", "PostSmoother"}) {
    ParameterList& smoother = list.sublist("Hierarchy").sublist("All").sublist(name);
    smoother.set("factory", "TrilinosSmoother").set("type", "RELAXATION");
    smoother.sublist("ParameterList")
        .set("relaxation: type", "Gauss-Seidel")
        .set("relaxation: backward mode", name == "PostSmoother");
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
  Amge::MultiVector x(system.matrix->getRowMap(), 1);
  const Amge::SolveResult result =
      Amge::solve(*system.matrix, *cycle, *system.rhs, x, {1e-6, 1000});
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

struct Column {
  const char* title;
  ParameterList method;
  enum { kNone, kAligned, kPairwise } published = kNone;
};

ParameterList multigridOnly(const std::string& method) {
  ParameterList list = Amge::methodParameters(method);
  Amge::setOption(list, "coarse: automatic", "false");
  return list;
}

std::vector<Column> columnsOf(const std::string& table) {
  const ParameterList pairwise = aligned("pairwise", 1);
  if (table == "table") {
    return {{"`aligned-aggregation`", aligned("quality"), Column::kAligned},
            {"pairwise alone", pairwise, Column::kPairwise},
            {"`spectral`", multigridOnly("spectral")}};
  }
  if (table != "variants") throw Amge::InputError("name the table to print: table or variants");
  return {{"single sweeps", withSingleSweeps(aligned("quality")), Column::kAligned},
          {"single sweeps, 4×4", withSingleSweeps(aligned("quality", 16)), Column::kAligned},
          {"single sweeps, pairwise", withSingleSweeps(pairwise), Column::kPairwise},
          {"`eigenvector`", aligned("eigenvector")}};
}

void printTable1(const std::string& table, int n, const std::vector<int>& angles,
                 std::ostream& out) {
  const std::vector<Column> columns = columnsOf(table);
  out << "| θ | grid |";
  for (const Column& column : columns) out << ' ' << column.title << " |";
  out << "\n|---|---|";
  for (std::size_t k = 0; k < columns.size(); ++k) out << "--:|";
  out << '\n' << std::fixed << std::setprecision(1);
  for (const int piOver : angles) {
    const Amge::LinearSystem system = Chen::rotatedAnisotropy(n, M_PI / piOver, MPI_COMM_WORLD);
    out << "| π/" << piOver << " | " << n << "² |";
    for (const Column& column : columns) {
      const Run run = solve(system, column.method);
      out << ' ' << run.iterations;
      if (column.published != Column::kNone)
        out << publishedIterations(piOver, n, column.published == Column::kPairwise);
      if (table == "table") out << ", " << run.seconds << " s";
      out << " |";
    }
    out << std::endl;
  }
}

int positive(const std::string& text) {
  const int value = std::atoi(text.c_str());
  if (value < 1) throw Amge::InputError("\"" + text + "\" is no positive number");
  return value;
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard scope(&argc, &argv);
  const bool isRoot = Tpetra::getDefaultComm()->getRank() == 0;
  try {
    if (argc == 1 && isRoot) printAnalyses();
    if (argc == 1) return 0;
    std::ostream nowhere(nullptr);
    printTable1(argv[1], argc > 2 ? positive(argv[2]) : 500,
                argc > 3 ? std::vector{positive(argv[3])} : std::vector{4, 6, 12},
                isRoot ? std::cout : nowhere);
  } catch (const Amge::InputError& error) {
    if (isRoot) std::fprintf(stderr, "chen2015: %s\n", error.what());
    return 2;
  }
  return 0;
}
