#include "options/MethodOptions.hpp"

namespace MueLuAMGe {
namespace {

Option equationsOption() {
  return choice("system: equations", {"definite", "auto", "source", "normal"},
                "Any but definite allows an indefinite matrix K, on two levels: for K itself, or "
                "for K². Auto starts on K, and lets an IndefiniteSolver move on. Set it alike in "
                "all factories.");
}

FactoryDescription stiffAgglomeration() {
  return {
      "ElementAgglomerationFactory",
      "",
      {},
      {equationsOption(),
       choice("agglomeration: method", {"stiffness"},
              "Stiffness grows aggregates from the stiffest elements, for indefinite systems."),
       {"agglomeration: layers", 1,
        "For stiffness: the layers of neighbours around an aggregate's first element.", 0, 8},
       {"agglomeration: stiffness ratio", 0.1,
        "A neighbour joins if it is at least this many times as stiff as the first element.", 0, 1},
       {"agglomeration: isolated layers", 2,
        "In an indefinite source system, the nodes between a positive and a negative region enter "
        "the coarse level whole, and are not relaxed. With 0 they do not; with 2 their neighbours "
        "do too.",
        0, 8}}};
}

FactoryDescription indefiniteSpaces() {
  return {
      "SpectralAggregationFactory",
      "",
      {},
      {equationsOption(),
       choice("spectral: problem", {"given", "neumann", "dirichlet", "mixed"},
              "For indefinite systems, where modes go by magnitude and auto means neumann: "
              "given functions alone, Neumann modes, Dirichlet modes on overlapping "
              "aggregates, or those together with the given functions or else Neumann modes."),
       choice("spectral: functions", {"none", "nullspace", "constant", "linear", "plane-waves"},
              "The given functions on each aggregate of an indefinite system. The last two "
              "need \"Coordinates\"."),
       {"spectral: wavenumber", 0.0, "Of the plane waves."},
       {"spectral: directions", 6, "Of the plane waves; each gives a cosine and a sine.", 1, 100},
       {"spectral: overlap", 1, "The layers of nodes around an aggregate in its Dirichlet problem.",
        0, 8},
       {"spectral: dirichlet threshold", 0.1,
        "Keep the Dirichlet modes whose eigenvalues are smaller in magnitude.", 0, 100}}};
}

FactoryDescription indefiniteSmoothing() {
  return {"BlockSaPFactory",
          "",
          {},
          {equationsOption(),
           choice("sa: method", {"jacobi", "ssor"},
                  "For indefinite systems: damped block Jacobi, or incomplete SSOR."),
           {"sa: steps", 1, "For indefinite systems: how often P is smoothed.", 0, 100},
           {"sa: overlap", 1, "The layers of nodes by which incomplete SSOR widens P.", 0, 8},
           choice("sa: equations", {"same", "source", "normal"},
                  "For indefinite systems: smooth P with the matrix of \"system: equations\", with "
                  "K, or with K².")}};
}

}  // namespace

std::vector<FactoryDescription> indefiniteOptions() {
  return {stiffAgglomeration(),
          indefiniteSpaces(),
          indefiniteSmoothing(),
          {"BlockRAPFactory", "", {}, {equationsOption()}},
          {"BlockSmootherFactory", "", {}, {equationsOption()}},
          {"DenseSolverFactory",
           "An indefinite level gets a sparse factorization with pivoting, on one rank.",
           {},
           {equationsOption(),
            {"coarse: max megabytes", 4000,
             "The most memory for the factor of an indefinite coarsest level.", 1}}}};
}

}  // namespace MueLuAMGe
