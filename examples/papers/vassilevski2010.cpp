// Prints the upscaling errors of Vassilevski, "Coarse spaces by algebraic multigrid: multigrid
// convergence and upscaled error estimates", 2010, in Markdown, with the paper's figures in
// brackets, and shows how they fall as each space is enriched. Arguments of the form "option=value"
// apply to Table 1, which is then printed alone.
//
//   build/bin/vassilevski2010

#include <Tpetra_Core.hpp>
#include <cstdio>

#include "MueLuAMGe/Upscaling.hpp"
#include "Settings.hpp"
#include "problem/Assembly.hpp"

namespace {

namespace Amge = MueLuAMGe;
using Amge::Papers::changed;
using Amge::Papers::Settings;
using Function = std::function<double(double x, double y)>;

/// Equation 3.2.
double conductivity(double x, double y) {
  const auto along = [](double t) {
    return (2 + 1.8 * std::sin(2 * M_PI * t)) / (2 - 1.8 * std::sin(2 * M_PI * t));
  };
  return along(x) * along(y);
}

/// -div ρ grad u = -1 on the unit square, with u = 0 on the boundary and linear triangles. The two
/// of a cell form one element, so that agglomerates can be bricks.
class Square {
 public:
  Square(int columns, int rows) : columns_(columns), rows_(rows) {
    Amge::Problem stiffness;
    Amge::Problem mass;
    stiffness.unknowns = mass.unknowns = node(columns, rows) + 1;
    stiffness.rhs.columns = 1;
    for (int i = 0; i <= columns; ++i) {
      for (int j = 0; j <= rows; ++j) {
        if (i % columns == 0 || j % rows == 0) stiffness.fixed.push_back(node(i, j));
        if (i == columns || j == rows) continue;
        addCell(i, j, stiffness, mass);
      }
    }
    system_ = Amge::assemble(std::move(stiffness), MPI_COMM_SELF);
    mass_ = Amge::assemble(std::move(mass), MPI_COMM_SELF).matrix;
  }

  Teuchos::ParameterList withFunctions(Teuchos::ParameterList parameters,
                                       const std::vector<Function>& functions) const {
    const auto vectors = Teuchos::rcp(new Amge::MultiVector(mass_->getRowMap(), functions.size()));
    for (std::size_t k = 0; k < functions.size(); ++k) {
      for (int i = 0; i <= columns_; ++i) {
        for (int j = 0; j <= rows_; ++j)
          vectors->replaceGlobalValue(node(i, j), k,
                                      functions[k](1.0 * i / columns_, 1.0 * j / rows_));
      }
    }
    parameters.sublist("user data").set("Nullspace", vectors);
    return parameters;
  }

  void printRow(const std::string& name, const Teuchos::ParameterList& parameters, int level = 1,
                const std::array<std::string, 3>& paper = {}) const {
    const Amge::CoarseModel model(system_.matrix, system_.elements, level, parameters, mass_);
    const Amge::UpscalingError error = model.errors(*system_.rhs, *model.solve(*system_.rhs))[0];
    const Amge::LevelReport size = model.report().levels[level];
    const auto published = [&](int k) { return paper[k].empty() ? "" : " (" + paper[k] + ")"; };
    std::printf("| %s | %lld%s | %lld%s | %.1e%s | %.1e | %.3f |\n", name.c_str(),
                static_cast<long long>(size.rows), published(0).c_str(),
                static_cast<long long>(size.nonzeros), published(1).c_str(), error.l2,
                published(2).c_str(), error.relativeL2, error.relativeEnergy);
  }

 private:
  Amge::GlobalIndex node(int i, int j) const { return i * (rows_ + 1) + j; }

  void addCell(int i, int j, Amge::Problem& stiffness, Amge::Problem& mass) const {
    const std::array ids{node(i, j), node(i, j + 1), node(i + 1, j), node(i + 1, j + 1)};
    const double m = 1.0 / (24 * columns_ * rows_);
    std::array<double, 16> matrix{};
    for (const int corner : {1, 2}) {  // the right angle of each triangle
      const double rho =
          conductivity((i + corner / 3.0) / columns_, (j + 1 - corner / 3.0) / rows_);
      for (const int end : {0, 3}) {
        const double aspect = static_cast<double>(columns_) / rows_;
        const double weight = rho / 2 * (std::abs(end - corner) == 2 ? aspect : 1 / aspect);
        for (const int k : {5 * corner, 5 * end}) matrix[k] += weight;
        for (const int k : {4 * corner + end, 4 * end + corner}) matrix[k] -= weight;
      }
      const std::array triangle{ids[0], ids[corner], ids[3]};
      mass.elements.add(triangle, std::array{2 * m, m, m, m, 2 * m, m, m, m, 2 * m});
      stiffness.rhs.rows.insert(stiffness.rhs.rows.end(), triangle.begin(), triangle.end());
      stiffness.rhs.values.insert(stiffness.rhs.values.end(), 3, -4 * m);
    }
    stiffness.elements.add(ids, matrix);
  }

  int columns_;
  int rows_;
  Amge::LinearSystem system_;
  Teuchos::RCP<const Amge::CrsMatrix> mass_;
};

void printHead(const char* title) {
  std::printf(
      "\n### %s\n\n| | unknowns | nonzeros | L2 error | relative L2 | relative energy |\n"
      "|---|---|---|---|---|---|\n",
      title);
}

Teuchos::ParameterList onIntersectionSets() {
  return changed(Amge::methodParameters("energy-min"), {"energy: basis=spectral"});
}

void printTableOne(const Square& square, const Settings& extra) {
  const auto table = changed(
      changed(onIntersectionSets(), {"agglomeration: grid=80x40", "agglomeration: factors=5x5,2x2",
                                     "energy: threshold=0.088", "energy: threshold decay=1",
                                     "energy: min modes=2", "energy: coarse min modes=3"}),
      extra);
  printHead("Table 1: spectral spaces on intersection sets");
  square.printRow("128 agglomerates", table, 1, {"732", "14874", "1.3e-02"});
  square.printRow("32 agglomerates", table, 2, {"248", "5444", "1.9e-02"});
  square.printRow("8 agglomerates", table, 3, {"92", "2180", "2.1e-02"});
}

void printEnrichment(const Square& square) {
  const auto spectral = onIntersectionSets();
  printHead("More modes on 32 agglomerates");
  for (const std::string threshold : {"0.02", "0.05", "0.1", "0.2", "0.4"}) {
    square.printRow("threshold " + threshold,
                    changed(spectral, {"agglomeration: grid=80x40", "agglomeration: factors=10x10",
                                       "energy: threshold=" + threshold}));
  }
}

std::vector<Function> products(int count, const std::function<double(int, double)>& along) {
  std::vector<Function> functions;
  functions.reserve(count * count);
  for (int k = 0; k < count * count; ++k)
    functions.emplace_back(
        [=](double x, double y) { return along(k / count, x) * along(k % count, y); });
  return functions;
}

void printMomentTable() {
  const Square square(36, 36);
  const auto moments = changed(
      Amge::methodParameters("energy-min"),
      {"energy: basis=moments", "agglomeration: grid=36x36", "agglomeration: factors=12x12"});
  const auto sine = [](int k, double t) { return std::sin(M_PI * (k + 1) * t); };
  const auto power = [](int k, double t) { return std::pow(t, k); };
  for (const bool sweeps : {true, false}) {
    printHead(sweeps ? "Figures 11 and 12: moments on 3 × 3 agglomerates"
                     : "The same without sweeps");
    const auto with = [&](const std::vector<Function>& functions) {
      return square.withFunctions(sweeps ? moments : changed(moments, {"energy: sweeps=0"}),
                                  functions);
    };
    square.printRow("one sine", with(products(1, sine)), 1, {"9", "", "1.1e-01"});
    square.printRow("four sines", with(products(2, sine)));
    square.printRow("nine sines", with(products(3, sine)));
    square.printRow("a constant", with(products(1, power)));
    square.printRow("four bilinear functions", with(products(2, power)), 1, {"36", "", "5.0e-02"});
  }
}

void printWindowTable(const Square& square) {
  const auto window = changed(
      Amge::methodParameters("window"),
      {"agglomeration: radius=6", "agglomeration: max unknowns=200", "window: max unknowns=400",
       "window: max share=1", "max levels=2", "window: tolerance=1e-4"});
  printHead("Windows");
  for (const std::string iterations : {"1", "2", "3"})
    square.printRow(iterations + " × iterated",
                    changed(window, {"window: iterations=" + iterations}));
  for (const std::string tolerance : {"1e-4", "1e-2", "1e-1"}) {
    square.printRow(
        "exact, tolerance " + tolerance,
        changed(window, {"window: complement=exact", "window: tolerance=" + tolerance}));
  }
  for (const std::string tolerance : {"0.02", "0.1", "0.2"}) {
    square.printRow(
        "element form, tolerance " + tolerance,
        changed(window, {"window: tolerance=" + tolerance, "agglomeration: method=factors",
                         "agglomeration: grid=80x40", "agglomeration: factors=10x10"}));
  }
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard scope(&argc, &argv);
  if (Tpetra::getDefaultComm()->getRank() > 0) return 0;  // the paper's runs are serial
  try {
    const Square square(80, 40);
    printTableOne(square, {argv + 1, argv + argc});
    if (argc > 1) return 0;
    printEnrichment(square);
    printMomentTable();
    printWindowTable(square);
    printHead("The default of a coarse model");
    for (const int level : {1, 2}) square.printRow("level " + std::to_string(level), {}, level);
  } catch (const std::runtime_error& error) {
    std::fprintf(stderr, "vassilevski2010: %s\n", error.what());
    return 2;
  }
  return 0;
}
