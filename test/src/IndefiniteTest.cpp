#include <gmock/gmock.h>

#include <Tpetra_Core.hpp>

#include "MueLuAMGe/Complex.hpp"
#include "MueLuAMGe/Indefinite.hpp"
#include "MueLuAMGe/Methods.hpp"
#include "gallery/Gallery.hpp"
#include "gallery/Helmholtz.hpp"
#include "parallel/Communicator.hpp"
#include "problem/Assembly.hpp"
#include "solve/FallbackSolver.hpp"

namespace MueLuAMGe {
namespace {

using Settings = std::map<std::string, std::string>;
using testing::HasSubstr;

Gallery::Share shareOf(MPI_Comm comm) {
  return {Communicator(comm).rank(), Communicator(comm).size()};
}

LinearSystem gallerySystem(const std::string& name, MPI_Comm comm = MPI_COMM_WORLD) {
  return assemble(Gallery::makeProblem(name, {}, shareOf(comm)), comm);
}

Teuchos::ParameterList listFor(const LinearSystem& system, const Settings& settings) {
  Teuchos::ParameterList list = methodParameters("indefinite");
  setOption(list, "coarse: max size", "50");
  for (const auto& [name, value] : settings) setOption(list, name, value);
  addUserData(system, list);
  return list;
}

struct Solved : SolveResult {
  explicit Solved(const LinearSystem& system, const Settings& settings = {},
                  int maxIterations = 1000)
      : x(system.rhs->getMap(), 1) {
    SolveResult::operator=(
        IndefiniteSolver(system.matrix, system.elements, listFor(system, settings))
            .solve(*system.rhs, x, 1e-8, maxIterations));
    MultiVector left(*system.rhs, Teuchos::Copy);
    system.matrix->apply(x, left, Teuchos::NO_TRANS, -1, 1);
    EXPECT_EQ(converged, normsOf(left)[0] <= 1e-8 * normsOf(*system.rhs)[0]) << failure;
  }

  std::string path() const {
    std::string names;
    for (const Attempt& attempt : attempts) names += (names.empty() ? "" : " ") + attempt.strategy;
    return converged ? names : failure;
  }

  MultiVector x;
};

TEST(Indefinite, SolvesWeaklyIndefiniteSystemsAsOnOneRank) {
  for (const auto& [name, most] :
       {std::pair{"helmholtz:cells=10,kh=0.5", 18}, {"shearband:cells=9,ratio=-0.1", 32}}) {
    const Solved all(gallerySystem(name));
    const Solved one(gallerySystem(name, MPI_COMM_SELF));
    EXPECT_EQ(all.path(), "source") << name;
    EXPECT_LE(one.iterations, most) << name;
    EXPECT_LE(all.iterations, 1.3 * one.iterations + 2) << name;
    EXPECT_NEAR(normsOf(all.x)[0] / normsOf(one.x)[0], 1, 1e-6) << name;
  }
}

TEST(Indefinite, ConvergesWithEachCoarseSpaceOnBothKindsOfEquations) {
  const LinearSystem system = gallerySystem("helmholtz:cells=6,kh=0.8,absorbing=1");
  struct Space {
    Settings settings;
    int mostOnSource;
    int mostOnNormal;
  };
  for (auto [settings, mostOnSource, mostOnNormal] : std::vector<Space>{
           {{{"spectral: problem", "given"}, {"spectral: functions", "constant"}}, 25, 75},
           {{{"spectral: problem", "given"}, {"spectral: functions", "linear"}}, 11, 40},
           {{{"spectral: problem", "given"},
             {"spectral: functions", "plane-waves"},
             {"spectral: wavenumber", "1.6"}},
            7,
            15},
           {{{"spectral: problem", "neumann"}, {"agglomeration: layers", "0"}}, 20, 51},
           {{{"spectral: problem", "dirichlet"}}, 17, 30},
           {{{"spectral: problem", "mixed"}, {"sa: method", "ssor"}}, 12, 21}}) {
    for (const auto& [equations, most] :
         {std::pair{"source", mostOnSource}, {"normal", mostOnNormal}}) {
      settings["system: equations"] = equations;
      const Solved solved(system, settings);
      EXPECT_EQ(solved.path(), equations) << testing::PrintToString(settings);
      EXPECT_LE(solved.iterations, most) << testing::PrintToString(settings);
    }
  }
}

TEST(Indefinite, TakesFewerIterationsWithIncompleteSsorOnP) {
  const LinearSystem system = gallerySystem("helmholtz:cells=9,kh=0.8");
  for (const char* equations : {"source", "normal"}) {
    const auto iterations = [&](const char* steps) {
      return Solved(system, {{"system: equations", equations},
                             {"sa: method", "ssor"},
                             {"sa: overlap", "2"},
                             {"sa: steps", steps}})
          .iterations;
    };
    EXPECT_LT(iterations("3"), 0.6 * iterations("0")) << equations;
  }
}

TEST(Indefinite, HasASymmetricCycleOnTheSourceSystem) {
  const LinearSystem system = gallerySystem("shearband:cells=7,ratio=-0.4");
  const FallbackSolver strategy(system.matrix, system.elements,
                                listFor(system, {{"smoother: precision", "double"}}));
  MultiVector vectors(system.rhs->getMap(), 2);
  MultiVector images(system.rhs->getMap(), 2);
  vectors.randomize();
  strategy.preconditioner()->apply(vectors, images);
  EXPECT_NEAR(dotsOf(*vectors.getVector(0), *images.getVector(1))[0],
              dotsOf(*vectors.getVector(1), *images.getVector(0))[0],
              1e-10 * normsOf(vectors)[0] * normsOf(images)[0]);
}

TEST(Indefinite, MovesOnWhenItStagnatesAndStaysThereForTheNextLoad) {
  const LinearSystem system = gallerySystem("helmholtz:cells=9,kh=3.5");
  IndefiniteSolver solver(system.matrix, system.elements, listFor(system, {}));
  MultiVector x(system.rhs->getMap(), 1);
  const SolveResult first = solver.solve(*system.rhs, x);
  ASSERT_TRUE(first.converged);
  EXPECT_EQ(first.attempts.front().strategy, "source");
  EXPECT_GT(first.attempts.size(), 1U);
  const SolveResult second = solver.solve(*system.rhs, x);
  EXPECT_TRUE(second.converged);
  ASSERT_EQ(second.attempts.size(), 1U);
  EXPECT_EQ(second.attempts[0].strategy, first.attempts.back().strategy);
}

TEST(Indefinite, ShiftsTheCoarseLevelForWavesAndSoSavesIterations) {
  const LinearSystem system = gallerySystem("helmholtz:cells=15,kh=0.9");
  Settings settings{
      {"agglomeration: layers", "1"}, {"sa: steps", "2"}, {"spectral: add nullspace", "true"}};
  const Solved shifted(system, settings);
  EXPECT_EQ(shifted.path(), "source");
  settings["system: equations"] = "source";
  EXPECT_LE(shifted.iterations, 0.62 * Solved(system, settings).iterations);
}

TEST(Indefinite, SolvesSeveralLoadsOfAnySize) {
  const LinearSystem system = gallerySystem("helmholtz:cells=6,kh=0.5");
  const std::vector<double> sizes{1, 1e-200, 1e200};
  MultiVector loads(system.rhs->getMap(), sizes.size());
  MultiVector x(system.rhs->getMap(), sizes.size());
  for (std::size_t j = 0; j < sizes.size(); ++j)
    loads.getVectorNonConst(j)->update(sizes[j], *system.rhs, 0);
  EXPECT_TRUE(IndefiniteSolver(system.matrix, system.elements, listFor(system, {}))
                  .solve(loads, x)
                  .converged);
  for (std::size_t j = 1; j < sizes.size(); ++j)
    EXPECT_NEAR(x.getVector(j)->normInf() / sizes[j] / x.getVector(0)->normInf(), 1, 1e-6);
}

TEST(Indefinite, SaysWhichStepTheMemoryLimitRuledOut) {
  const Solved solved(gallerySystem("helmholtz:cells=9,kh=3.5"),
                      {{"coarse: max megabytes", "1"}, {"spectral: max modes", "2"}}, 90);
  EXPECT_THAT(solved.path(),
              testing::AllOf(HasSubstr("direct was left out"), HasSubstr("coarse: max megabytes")));
}

TEST(Indefinite, NamesASingularMatrixAndSolvesAConsistentLoad) {
  const LinearSystem system = assemble(
      Gallery::elasticity(Gallery::Box({12, 12}), Gallery::Elasticity{}, shareOf(MPI_COMM_WORLD)),
      MPI_COMM_WORLD);
  EXPECT_THAT(Solved(system).path(), HasSubstr("singular"));
  EXPECT_THAT(Solved(system, {{"system: equations", "source"}}, 40).path(), HasSubstr("singular"));
  system.matrix->apply(MultiVector(*system.rhs, Teuchos::Copy), *system.rhs);
  EXPECT_TRUE(Solved(system).converged);
}

TEST(Indefinite, RefusesOptionsThatDoNotFit) {
  LinearSystem system = gallerySystem("helmholtz:cells=6");
  system.coordinates = Teuchos::null;
  for (const auto& [settings, remedy] : std::map<Settings, std::string>{
           {{{"spectral: functions", "linear"}}, "Coordinates"},
           {{{"max levels", "3"}, {"coarse: max size", "2"}}, "two levels"},
           {{{"system: equations", "definite"}}, "for definite systems"}}) {
    const auto solve = [&, chosen = settings] { return Solved(system, chosen).converged; };
    EXPECT_THAT(solve, testing::ThrowsMessage<InputError>(HasSubstr(remedy)));
  }
}

TEST(Helmholtz, ApproachesTheExactSolutionAtSecondOrder) {
  const auto error = [](const Gallery::Helmholtz& model) {
    const LinearSystem system =
        assemble(Gallery::helmholtz(model, shareOf(MPI_COMM_WORLD)), MPI_COMM_WORLD);
    const auto values = complexSolution(Solved(system).x);
    const auto at = system.coordinates->getLocalViewHost(Tpetra::Access::ReadOnly);
    std::vector<double> sums(2);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::complex<double> exact = model.exact({at(i, 0), at(i, 1), at(i, 2)});
      sums[0] += std::norm(values[i] - exact);
      sums[1] += std::norm(exact);
    }
    sums = Communicator(MPI_COMM_WORLD).sum(sums);
    return std::sqrt(sums[0] / sums[1]);
  };
  for (const bool absorbing : {false, true}) {
    const double fine = error({12, 0.125, absorbing});
    EXPECT_LT(fine, 0.02);
    EXPECT_NEAR(error({6, 0.25, absorbing}) / fine, 4, 0.8);
  }
}

TEST(Complex, SolvesADampedChainFromItsTwoParts) {
  constexpr int kSize = 1500;
  using Number = std::complex<double>;
  const Number diagonal(1.99, 0.01);
  const auto exact = [](GlobalIndex i) {
    return i < 0 || i >= kSize ? Number() : std::polar(1.0, 0.3 * static_cast<double>(i));
  };
  const auto map = Teuchos::rcp(new Map(kSize, 0, Tpetra::getDefaultComm()));
  CrsMatrix real(map, 3);
  CrsMatrix imaginary(map, 1);
  Elements elements;
  std::vector<Number> load;
  const std::vector<Number> spring{diagonal / 2.0, -1, -1, diagonal / 2.0};
  for (GlobalOrdinal i = map->getMinGlobalIndex(); i <= map->getMaxGlobalIndex(); ++i) {
    for (GlobalOrdinal j = std::max<GlobalOrdinal>(i - 1, 0); j <= i + 1 && j < kSize; ++j)
      real.insertGlobalValues(i, Teuchos::tuple(j), Teuchos::tuple(i == j ? diagonal.real() : -1));
    imaginary.insertGlobalValues(i, Teuchos::tuple(i), Teuchos::tuple(diagonal.imag()));
    addComplex(elements, std::vector<GlobalIndex>{i - 1, i}, spring);
    if (i + 1 == kSize) addComplex(elements, std::vector<GlobalIndex>{i, -1}, spring);
    load.push_back(diagonal * exact(i) - exact(i - 1) - exact(i + 1));
  }
  real.fillComplete();
  imaginary.fillComplete();
  const auto form = realForm(real, imaginary);
  IndefiniteSolver solver(form, std::move(elements));
  MultiVector x(form->getRowMap(), 1);
  const SolveResult result = solver.solve(realFormOfLoad(*form, load), x);
  EXPECT_TRUE(result.converged) << result.failure;
  EXPECT_THAT(solver.report().warnings, testing::IsEmpty());
  GlobalIndex id = map->getMinGlobalIndex();
  for (const Number value : complexSolution(x)) EXPECT_LT(std::abs(value - exact(id++)), 1e-5);
}

}  // namespace
}  // namespace MueLuAMGe
