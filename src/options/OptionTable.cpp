#include "options/OptionTable.hpp"

namespace MueLuAMGe {
namespace {

FactoryDescription describeCoarseElements() {
  return {"FuzzyElementFactory",
          "Makes the elements of the next level. List it under the \"TransferFactories\" of "
          "the factory that makes the coarse matrix, and give it the unsmoothed P.",
          {"Blocks", "P", "Agglomerates", "Local bases"},
          {"Elements"},
          {choice("coarse elements: type", {"merged", "galerkin", "fuzzy", "local"},
                  "Projected elements, merged where they touch the same agglomerates; or one for "
                  "each part of an element partition, without or with the agglomerates around it. "
                  "Local gives each part the Galerkin element of any P, and needs no local bases."),
           {"coarse elements: core weight", 1.0, "The weight of a fuzzy element's own part.", 1e-6,
            1e6},
           {"coarse elements: fuzz weight", 0.5, "The weight of the rest of it.", 0, 1e6},
           choice("coarse elements: fuzz", {"touching", "overlapping"},
                  "A fuzzy element takes in the agglomerates that share a node with its own part, "
                  "or only those that share an element."),
           {"coarse elements: last are plain", false,
            "Elements get no fuzz on a level that is expected to be coarsened just once more, "
            "since null spaces then have no time to grow."}}};
}

FactoryDescription describeGalerkin() {
  return {"BlockRAPFactory",
          "Makes the coarse matrix PᵀAP in dense blocks. Stands in for RAPFactory, and takes "
          "\"TransferFactories\" as that does.",
          {"Blocks", "P"},
          {"A"},
          {equationsOption()}};
}

FactoryDescription describeSmoother() {
  return {
      "BlockSmootherFactory",
      "A smoother on the blocks of the nodes. Stands in for TrilinosSmoother.",
      {"Blocks", "Agglomerates", "Domains"},
      {"PreSmoother", "PostSmoother"},
      {equationsOption(),
       choice("smoother: method", {"auto", "gauss-seidel", "chebyshev", "schwarz"},
              "Auto takes Gauss-Seidel, or Chebyshev on a GPU, unless the plan finds a solid of "
              "higher order that locks, and chooses Schwarz on stars. Auto, stars and elements "
              "are followed by overlapping Schwarz on the \"Domains\", if there are any."),
       choice("smoother: domains", {"agglomerates", "stars", "elements"},
              "For schwarz: the \"Agglomerates\", or node aggregates if the factory is given none; "
              "or, on the finest level only, the unknowns around each vertex, or those of each "
              "element. Coarser levels then get auto."),
       {"smoother: overlap", 0, "Layers of nodes by which Schwarz widens agglomerates.", 0, 3},
       {"smoother: sweeps", 1,
        "Sweeps before and after the coarse correction: symmetric ones, but on stars and elements "
        "forward before it and backward after it. Chebyshev takes three degrees for each.",
        1, 100},
       {"smoother: coarse sweeps", 1, "The same on coarser levels.", 1, 100},
       precisionOption()}};
}

FactoryDescription describeCoarseSolver() {
  return {
      kDirectSolverFactory,
      "Solves the coarsest level directly, singular matrices too: a small one by dense Cholesky on "
      "every rank, and any other by a sparse factorization. Stands in for "
      "DirectSolver. Lists may also call it DenseSolverFactory.",
      {"A", "Blocks"},
      {"PreSmoother", "PostSmoother"},
      {equationsOption(),
       {"coarse: max dense size", 1000, "A level with more rows gets the sparse solver.", 0, 30000},
       {"coarse: shift", 0.0,
        "Raises the diagonal of the coarsest level by this share, for a P whose columns may depend "
        "on each other.",
        0, 1},
       {"coarse: max megabytes", 4000,
        "The most memory, on all ranks together, for a factor that \"coarse: automatic\" chooses, "
        "and for that of an indefinite level.",
        1}}};
}

}  // namespace

Option choice(const std::string& name, const std::vector<std::string>& choices,
              const std::string& meaning) {
  return {name, choices.front(), meaning, 0, 0, choices};
}

Option precisionOption() {
  return choice("smoother: precision", {"single", "double"},
                "How the cycle stores matrices and P. Vectors, sums and the set-up are always in "
                "double. So are a level whose Schwarz domains need it and, unless the list says "
                "otherwise, a W-cycle.");
}

Option equationsOption() {
  return choice("system: equations", {"definite", "auto", "source", "normal", "saddle"},
                "Any but definite allows an indefinite matrix K, on two levels: for K itself, or "
                "for K². Saddle has an IndefiniteSolver precondition the blocks of a saddle point "
                "instead, and auto lets it choose. Set it alike in all factories.");
}

const std::vector<FactoryDescription>& factoryDescriptions() {
  static const std::vector<FactoryDescription> all{
      describeNodeBlocks(),       describeAgglomeration(),      describeSpectral(),
      describePartitionOfUnity(), describeEnergyMinimization(), describeWindows(),
      describeSmoothing(),        describeCoarseElements(),     describeGalerkin(),
      describeSmoother(),         describeCoarseSolver()};
  return all;
}

const std::vector<Option>& hierarchyOptions() {
  static const std::vector<Option> all{
      {"max levels", 10, "The most levels, the finest included.", 1, 100},
      {"coarse: max size", 2000,
       "A level with no more rows is the coarsest. With DirectSolverFactory the default is 1000 to "
       "3000, by the size of the problem.",
       1},
      {kAutomatic, true,
       "Stop at the level where a sparse direct solve is predicted to be cheaper than going on, "
       "the finest included. With false, coarsen down to \"coarse: max size\". It needs "
       "DirectSolverFactory, and is off by default in a list that sets \"coarse: max size\" or "
       "does not sample spectra. An IndefiniteSolver chooses among its steps by it."},
      {kMovesRows, true,
       "Where the matrix's partition is scattered, or cuts nodes or stiff lines, the hierarchy "
       "gets a copy of it on a better one. Only in a list that samples spectra on node "
       "aggregates."},
      choice("cycle type", {"V", "W", "K"},
             "The multigrid cycle. K takes two steps of flexible CG on each coarse level, and so "
             "needs a flexible outer solver."),
      {kKCycle, false, "The same as K, in a form that MueLu's interpreter accepts and ignores."},
      {"W cycle start level", 0,
       "Our W-cycle doubles the visits of each level below this one. MueLu's own, which runs with "
       "stock smoothers or transfers, doubles those of the levels 1 to this one plus 1 instead."},
      choice("verbosity", {"none", "low", "medium", "high", "extreme", "test"},
             "What MueLu prints."),
      choice("reuse: type", {"none", "agglomerates", "bases", "P", "S", "tP", "RP", "RAP", "full"},
             "What reusePreconditioner() keeps: the local bases, or also the smoothed P. MueLu's "
             "tP means bases, and RP, RAP and full mean P. The other values keep nothing."),
      {"transpose: use implicit", false, "Restrict with the transpose of P, and store no R."}};
  return all;
}

}  // namespace MueLuAMGe
