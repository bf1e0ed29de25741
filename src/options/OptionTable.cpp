#include <algorithm>

#include "options/MethodOptions.hpp"

namespace MueLuAMGe {
namespace {

FactoryDescription describeAgglomeration() {
  return {
      "ElementAgglomerationFactory",
      "Makes \"Agglomerates\": the patches of elements on which local problems are posed.",
      {"A"},
      {choice("agglomeration: method", {"nodes", "graph", "face-weights", "bricks", "user"},
              "Aggregates of nodes, or a partition of the elements: by Zoltan2, by the algorithm "
              "of Jones and Vassilevski, into bricks of a grid, or by the \"Element partition\" in "
              "the \"user data\" and by Zoltan2 below that."),
       {"agglomeration: radius", 1, "How many elements an aggregate reaches from its root node.", 1,
        8},
       {"agglomeration: coarse radius", 1, "The same on coarser levels.", 1, 8},
       {"agglomeration: max unknowns", 640,
        "Larger node aggregates are split, as their cost is cubic in this.", 1},
       {"agglomeration: size", 0,
        "The elements in one of Zoltan2's parts; 0 for as many as surround a typical node."},
       {"agglomeration: coarse size", 0, "The same on coarser levels."},
       {"agglomeration: grid", std::string(),
        "For bricks: the elements along each axis, as in 32x32, numbered with the last axis "
        "fastest."},
       {"agglomeration: brick", std::string("2x2x2"), "The elements of a brick along each axis."},
       {"agglomeration: staggered", true,
        "Pose the local problems around the corners of the element partition, not on its parts."}}};
}

FactoryDescription describeSpectral() {
  return {
      "SpectralAggregationFactory",
      "Makes \"Local bases\": the low eigenvectors of each agglomerate's local problem.",
      {"A", "Agglomerates"},
      {choice("spectral: problem", {"auto"},
              "The local problem. Auto takes Schur complements on node aggregates, and Neumann "
              "problems on a partition of the elements."),
       choice("spectral: selection", {"threshold", "fixed", "operator-cost", "grid-cost"},
              "Keep the modes below the threshold, just \"spectral: min modes\", or the number "
              "with the best accuracy for its operator or grid complexity."),
       choice("spectral: scaling", {"block", "diagonal"},
              "The right side of the eigenproblems: the matrix's blocks on the nodes, or its "
              "diagonal."),
       {"spectral: cost levels", 3, "The levels that operator-cost counts.", 2, 100},
       {"spectral: modes beyond null", 1,
        "The costs choose at least so many modes more than the local null space has.", 0, 1000},
       {"spectral: threshold", 0.04,
        "On the finest level, keep the modes with eigenvalues below this.", 0, 2},
       {"spectral: coarse threshold", 0.3,
        "The same on coarser levels, whose elements overstate energy.", 0, 2},
       {"spectral: threshold growth", 2.0,
        "Multiplies the coarse threshold from level 2 on, where elements overstate energy "
        "still more.",
        0, 10},
       {"spectral: max complexity", 2.9,
        "Thresholds are lowered until the operator complexity is expected to stay below this. "
        "Nearly null modes are kept whatever they cost. For node aggregates and a threshold only.",
        1},
       {"spectral: min modes", 1, "The fewest modes that an agglomerate keeps."},
       {"spectral: max modes", 1000, "The most modes that an agglomerate keeps.", 1},
       {"spectral: add nullspace", false,
        "Add the user's \"Nullspace\", or else constants, to every local basis. Always done "
        "without elements."},
       {"spectral: front size", 100,
        "Unknowns outside an agglomerate are eliminated in groups of at most so many, or one "
        "element. Smaller groups underestimate energy, and so keep more modes."},
       {"spectral: coarse front size", 200, "The same on coarser levels."}}};
}

FactoryDescription describePartitionOfUnity() {
  return {"PartitionOfUnityPFactory",
          "Makes \"P\" by joining the local bases.",
          {"A", "Agglomerates", "Local bases"},
          withProlongatorOptions({}, false)};
}

FactoryDescription describeCoarseElements() {
  return {"FuzzyElementFactory",
          "Makes the elements of the next level. List it under the \"TransferFactories\" of the "
          "factory that makes the coarse matrix, and give it the unsmoothed P.",
          {"A", "P", "Agglomerates", "Local bases"},
          {choice("coarse elements: type", {"merged", "galerkin", "fuzzy"},
                  "Projected elements, merged where they touch the same agglomerates; or one for "
                  "each part of an element partition, without or with the agglomerates around it."),
           {"coarse elements: core weight", 1.0, "The weight of a fuzzy element's own part.", 1e-6,
            1e6},
           {"coarse elements: fuzz weight", 0.5, "The weight of the rest of it.", 0, 1e6}}};
}

FactoryDescription describeSmoothing() {
  return {"BlockSaPFactory",
          "Smooths \"P\" with one step of block Jacobi. Stands in for SaPFactory.",
          {"A", "P"},
          {{"sa: damping factor", 4.0 / 3, "The step is this over the largest eigenvalue of D⁻¹A.",
            0, 2},
           assembleP()}};
}

FactoryDescription describeGalerkin() {
  return {"BlockRAPFactory",
          "Makes the coarse \"A\" as PᵀAP in dense blocks. Stands in for RAPFactory on symmetric "
          "matrices, and takes \"TransferFactories\" as that does.",
          {"A", "P"},
          {}};
}

FactoryDescription describeSmoother() {
  return {
      "BlockSmootherFactory",
      "A symmetric smoother on the blocks of the nodes. Stands in for TrilinosSmoother.",
      {"A"},
      {choice("smoother: method", {"auto", "gauss-seidel", "chebyshev"},
              "Gauss-Seidel uses one thread a rank; auto takes Chebyshev where Kokkos has more."),
       {"smoother: sweeps", 1,
        "Symmetric sweeps before and after the coarse correction. Chebyshev takes three "
        "degrees for each.",
        1, 100},
       {"smoother: coarse sweeps", 1, "The same on coarser levels.", 1, 100},
       {"smoother: merge threshold", 1.0,
        "Nodes of the finest level whose scaled coupling -a_ij/√(a_ii a_jj) exceeds this become "
        "one block, for the smoother and the local problems alike. With 1, none do.",
        0, 1},
       choice("smoother: precision", {"single", "double"},
              "How the cycle stores matrices and P. Vectors, sums and the set-up are always in "
              "double.")}};
}

FactoryDescription describeCoarseSolver() {
  return {
      "DenseSolverFactory",
      "Solves the coarsest level by dense Cholesky, singular matrices too. Stands in for "
      "DirectSolver.",
      {"A"},
      {{"coarse: max dense size", 4000, "A larger coarsest level goes to Amesos2's KLU.", 0, 30000},
       {"coarse: shift", 0.0,
        "Raises the diagonal of a dense coarsest level by this share, for a P whose columns may "
        "depend on each other.",
        0, 1}}};
}

template <class Named>
Named* entryNamed(std::vector<Named>& entries, const std::string& name) {
  const auto found = std::find_if(entries.begin(), entries.end(),
                                  [&](const Named& entry) { return entry.name == name; });
  return found == entries.end() ? nullptr : &*found;
}

void extend(FactoryDescription& factory, const FactoryDescription& more) {
  if (!more.purpose.empty()) factory.purpose += " " + more.purpose;
  factory.inputs.insert(factory.inputs.end(), more.inputs.begin(), more.inputs.end());
  for (const Option& option : more.options) {
    if (Option* known = entryNamed(factory.options, option.name)) {
      known->choices.insert(known->choices.end(), option.choices.begin(), option.choices.end());
      known->meaning += " " + option.meaning;
    } else {
      factory.options.push_back(option);
    }
  }
}

std::vector<FactoryDescription> describeAll() {
  std::vector<FactoryDescription> all{describeAgglomeration(),    describeSpectral(),
                                      describePartitionOfUnity(), describeCoarseElements(),
                                      describeSmoothing(),        describeGalerkin(),
                                      describeSmoother(),         describeCoarseSolver()};
  for (const auto& method : {energyOptions(), indefiniteOptions(), alignedOptions()}) {
    for (const FactoryDescription& more : method) {
      if (FactoryDescription* known = entryNamed(all, more.name)) {
        extend(*known, more);
      } else {
        all.push_back(more);
      }
    }
  }
  return all;
}

}  // namespace

Option choice(const std::string& name, const std::vector<std::string>& choices,
              const std::string& meaning) {
  return {name, choices.front(), meaning, 0, 0, choices};
}

Option assembleP() {
  return {"assemble P", false,
          "Store P as a Tpetra matrix even when no stock factory needs one, to inspect it."};
}

std::vector<Option> withProlongatorOptions(std::vector<Option> options, bool repartition) {
  options.insert(
      options.end(),
      {{"repartition: enable", repartition,
        "Give a coarse level to fewer ranks once it is thinly spread."},
       {"repartition: min rows per proc", 800,
        "Fewer coarse rows to a rank count as thinly spread.", 1},
       {"repartition: target rows per proc", 0, "The rows that a rank then gets, if that is more."},
       {"repartition: max imbalance", 0.0,
        "Also repartition where one rank has so many times the mean of the rows; 0 for never."},
       {"repartition: start level", 1, "The first level that may be repartitioned.", 0},
       assembleP()});
  return options;
}

const std::vector<FactoryDescription>& factoryDescriptions() {
  static const std::vector<FactoryDescription> all = describeAll();
  return all;
}

const std::vector<Option>& hierarchyOptions() {
  static const std::vector<Option> all{
      {"max levels", 10, "The most levels, the finest included.", 1, 100},
      {"coarse: max size", 2000,
       "A level with no more rows is the coarsest. With DenseSolverFactory the default is 1000 to "
       "3000, by the size of the problem.",
       1},
      choice("cycle type", {"V", "W", "K"},
             "The multigrid cycle. K takes two steps of flexible CG on each coarse level, and so "
             "needs a flexible outer solver."),
      {"W cycle start level", 0,
       "Our W-cycle doubles the visits of each level below this one. MueLu's own, which runs with "
       "stock smoothers or transfers, doubles those of the levels 1 to this one plus 1 instead."},
      choice("verbosity", {"none", "low", "medium", "high", "extreme", "test"},
             "What MueLu prints."),
      choice("reuse: type", {"none", "agglomerates", "bases", "P", "S", "tP", "RP", "RAP", "full"},
             "What reusePreconditioner() keeps: the agglomerates, also the local bases, or also "
             "the smoothed P. MueLu's S means agglomerates, tP means bases, and its other values "
             "mean P."),
      {"transpose: use implicit", false, "Restrict with the transpose of P, and store no R."}};
  return all;
}

}  // namespace MueLuAMGe
