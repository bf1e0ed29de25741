// Prints Tables 4.1 to 4.6 of Chartier et al., "Spectral AMGe (ρAMGe)", 2003, in Markdown, with the
// paper's figures in brackets. Arguments of the form "option=value" apply to every row.
//
//   build/bin/chartier2003
//   build/bin/chartier2003 "spectral: modes beyond null=0"

#include <Tpetra_Core.hpp>
#include <cstdio>

#include "MueLuAMGe/Preconditioner.hpp"
#include "Settings.hpp"
#include "cli/commands/Diagnosis.hpp"
#include "gallery/Box.hpp"
#include "problem/Assembly.hpp"

namespace {

namespace Amge = MueLuAMGe;
namespace Gallery = MueLuAMGe::Gallery;
using Amge::Papers::changed;
using Amge::Papers::Settings;

struct Published {
  double factor;
  double gridComplexity;
  double operatorComplexity;
  int nullSpace = 0;  ///< 0 where the paper has none
};

struct Model {
  Amge::LinearSystem system;
  std::string grid;
};

/// Rows of a table for 2, 3, ... levels.
struct Series {
  std::string name;
  const Model& model;
  Settings settings;
  std::vector<Published> rows;
};

Model poisson() {
  return {
      Amge::assemble(Gallery::diffusion(Gallery::Box({32, 32}, Gallery::kAllFaces)), MPI_COMM_SELF),
      "32x32"};
}

/// Equation 4.3 with β = 1/2 is plane stress with a Poisson ratio of β. The left side is clamped.
Model cantilever(int columns, int rows, double aspectRatio) {
  Gallery::Box box({columns, rows}, Gallery::kLowX);
  box.lengths = {1, rows / aspectRatio / columns, 1};
  return {Amge::assemble(Gallery::elasticity(box, Gallery::planeStress({1, 0.5})), MPI_COMM_SELF),
          std::to_string(columns) + "x" + std::to_string(rows)};
}

Teuchos::ParameterList parametersFor(const Series& series, int levels, const Settings& extra) {
  const Settings common{
      "agglomeration: method=bricks",         "agglomeration: grid=" + series.model.grid,
      "max levels=" + std::to_string(levels), "coarse: max size=1",
      "agglomeration: join threshold=1",      "agglomeration: sample spectra=false",
      "spectral: selection=operator-cost",    "spectral: scaling=elements",
      "coarse elements: fuzz=overlapping",    "coarse elements: last are plain=false"};
  return changed(changed(changed(Amge::methodParameters("rho-amge"), common), series.settings),
                 extra);
}

/// The paper's smoother: one forward sweep by points before the coarse correction, and one after.
Teuchos::ParameterList withForwardGaussSeidel(Teuchos::ParameterList parameters) {
  Teuchos::ParameterList smoother;
  smoother.set("factory", "TrilinosSmoother").set("type", "RELAXATION");
  smoother.sublist("ParameterList").set("relaxation: type", "Gauss-Seidel");
  parameters.sublist("Factories").sublist("smoother") = smoother;
  return parameters;
}

void printRow(const Series& series, int levels, const Settings& extra) {
  const Amge::LinearSystem& system = series.model.system;
  const Teuchos::ParameterList parameters = parametersFor(series, levels, extra);
  const auto preset = Amge::createPreconditioner(system.matrix, system.elements, parameters);
  const auto cycle = Amge::createPreconditioner(system.matrix, system.elements,
                                                withForwardGaussSeidel(parameters));
  const Amge::Report report = Amge::report(*cycle);
  const Published& paper = series.rows[levels - 2];
  std::printf("| %s | %zu | %.2f (%.2f) | %.2f (%.2f) | %.2f (%.2f) | ",
              levels == 2 ? series.name.c_str() : "", report.levels.size(),
              Amge::Cli::convergenceFactor(*system.matrix, *cycle), paper.factor,
              report.gridComplexity, paper.gridComplexity, report.operatorComplexity,
              paper.operatorComplexity);
  if (report.levels.size() > 1)
    std::printf("%.0f", report.levels.rbegin()[1].figures.at("local null space"));
  if (paper.nullSpace > 0) std::printf(" (%d)", paper.nullSpace);
  std::printf(" | %.2f |\n", Amge::Cli::convergenceFactor(*system.matrix, *preset));
}

void printTable(const char* title, const std::vector<Series>& table, const Settings& extra) {
  std::printf(
      "### %s\n\n| | levels | factor | grid complexity | operator complexity | null space | "
      "preset's factor |\n|---|---|---|---|---|---|---|\n",
      title);
  for (const Series& series : table) {
    for (int row = 0; row < static_cast<int>(series.rows.size()); ++row)
      printRow(series, row + 2, extra);
  }
  std::printf("\n");
}

void printPoissonTables(const Settings& extra) {
  const Model model = poisson();
  const std::string unstaggered = "agglomeration: staggered=false";
  const std::string plain = "coarse elements: type=galerkin";
  printTable("Table 4.1: creep in Poisson's equation",
             {{"unstaggered",
               model,
               {unstaggered, plain},
               {{0.04, 1.47, 1.9, 1}, {0.18, 1.96, 11.1, 10}, {0.19, 2.85, 90.6, 98}}},
              {"staggered",
               model,
               {plain},
               {{0.05, 1.53, 2.0, 1}, {0.05, 1.76, 2.6, 2}, {0.07, 1.88, 3.0, 2}}},
              {"unstaggered, fuzzy",
               model,
               {unstaggered, "coarse elements: fuzz=touching"},
               {{0.04, 1.47, 1.9, 1}, {0.05, 1.60, 2.4, 1}, {0.05, 1.63, 2.5, 1}}},
              {"staggered, fuzzy",
               model,
               {},
               {{0.05, 1.53, 2.0, 1}, {0.05, 1.67, 2.2, 1}, {0.05, 1.71, 2.3, 1}}}},
             extra);
  printTable("Table 4.2: the two cost measures",
             {{"operator cost",
               model,
               {},
               {{0.05, 1.53, 2.00, 1},
                {0.05, 1.67, 2.23, 1},
                {0.05, 1.71, 2.29, 1},
                {0.05, 1.72, 2.30, 1}}},
              {"grid cost",
               model,
               {"spectral: selection=grid-cost"},
               {{0.05, 1.53, 2.00, 1},
                {0.05, 1.77, 2.79, 1},
                {0.05, 1.86, 3.18, 1},
                {0.05, 1.91, 3.37, 1}}}},
             extra);
}

void printElasticityTables(const Settings& extra) {
  const Model square = cantilever(32, 32, 1);
  const Model stretched = cantilever(32, 32, 10);
  const Model beam = cantilever(64, 1, 1);
  const Model stretchedBeam = cantilever(64, 1, 10);
  const std::string faces = "agglomeration: method=face-weights";
  printTable("Table 4.3: elasticity on squares",
             {{"2×2",
               square,
               {},
               {{0.13, 1.52, 2.00}, {0.17, 1.69, 2.32}, {0.17, 1.74, 2.42}, {0.17, 1.77, 2.47}}}},
             extra);
  printTable("Table 4.4: elasticity on stretched elements",
             {{"1×2",
               stretched,
               {"agglomeration: brick=1x2"},
               {{0.36, 1.74, 3.15}, {0.41, 2.06, 3.81}, {0.42, 2.22, 4.13}, {0.43, 2.32, 4.31}}},
              {"2×2",
               stretched,
               {},
               {{0.42, 1.75, 3.17}, {0.41, 2.20, 5.71}, {0.42, 2.44, 7.64}, {0.42, 2.59, 9.23}}},
              {"2×1",
               stretched,
               {"agglomeration: brick=2x1"},
               {{0.22, 1.71, 3.09}, {0.86, 2.04, 3.86}, {0.89, 2.24, 4.36}, {0.94, 2.36, 4.65}}}},
             extra);
  printTable("Table 4.5: a beam one element thick",
             {{"square",
               beam,
               {},
               {{0.24, 1.51, 1.51},
                {0.25, 1.82, 1.88},
                {0.27, 1.99, 2.08},
                {0.39, 2.09, 2.19},
                {0.43, 2.15, 2.26}}},
              {"stretched",
               stretchedBeam,
               {},
               {{0.28, 1.75, 2.12},
                {0.29, 2.12, 2.65},
                {0.32, 2.37, 3.09},
                {0.35, 2.52, 3.37},
                {0.39, 2.61, 3.54}}}},
             extra);
  printTable("Table 4.6: elasticity with agglomerates by face weights",
             {{"square",
               square,
               {faces},
               {{0.14, 1.49, 1.94}, {0.19, 1.63, 2.20}, {0.21, 1.67, 2.27}, {0.24, 1.69, 2.29}}},
              {"stretched",
               stretched,
               {faces},
               {{0.22, 1.72, 3.09}, {0.28, 2.11, 5.29}, {0.36, 2.31, 6.74}, {0.43, 2.39, 7.37}}}},
             extra);
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard scope(&argc, &argv);
  if (Tpetra::getDefaultComm()->getRank() > 0) return 0;  // the paper's runs are serial
  try {
    const Settings extra(argv + 1, argv + argc);
    printPoissonTables(extra);
    printElasticityTables(extra);
  } catch (const Amge::InputError& error) {
    std::fprintf(stderr, "chartier2003: %s\n", error.what());
    return 2;
  }
  return 0;
}
