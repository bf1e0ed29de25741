#include "options/OptionTable.hpp"

namespace MueLuAMGe {
namespace {

std::vector<Option> modeOptions() {
  return {
      equationsOption(),
      choice("spectral: problem", {"auto", "given", "neumann", "dirichlet", "mixed"},
             "The local problem. Auto takes Schur complements on node aggregates, and Neumann "
             "problems on a partition of the elements or an indefinite system. There, modes go by "
             "magnitude, and the others are: given functions alone, Dirichlet modes on overlapping "
             "aggregates, or those together with the given functions or else Neumann modes."),
      choice("spectral: selection",
             {"threshold", "fixed", "operator-cost", "grid-cost", "quality", "eigenvector", "boxes",
              "given", "pairwise", "budget"},
             "Keep the modes below the threshold, just \"spectral: min modes\", or the number with "
             "the best accuracy for its operator or grid complexity. Or split the finest level's "
             "agglomerates into aggregates: by the best local quality, by nearly equal components "
             "of the low eigenvector, into boxes, or by the user's \"AggregateLabels\". Coarser "
             "levels are then aggregated pairwise, and with pairwise all are. Budget is threshold, "
             "held to \"spectral: max complexity\" on a partition of the elements too."),
      choice("spectral: scaling", {"block", "diagonal", "elements", "local"},
             "The right side of the eigenproblems: the matrix's blocks on the nodes, or its "
             "diagonal. On a partition of the elements also the diagonal of their sum, which "
             "differs for fuzzy ones; or each agglomerate's own share of the blocks, which then "
             "weighs its modes too."),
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
       "Thresholds are lowered until the operator complexity is expected to stay below this, but "
       "at most to a quarter, or on coarser levels to a half. If that is not enough, and a "
       "smoother takes the \"Domains\", crowded aggregates get those. For a threshold on node "
       "aggregates, and for budget.",
       1},
      {"spectral: complexity limit", 6.0,
       "Even the modes that are needed are cut to stay below this, or below \"spectral: max "
       "complexity\" "
       "if that is higher. The report then warns.",
       1},
      {"spectral: min modes", 1, "The fewest modes that an agglomerate keeps."},
      {"spectral: max modes", 1000, "The most modes that an agglomerate keeps.", 1},
      {"spectral: add nullspace", false,
       "Add the user's \"Nullspace\", or else constants, to every local basis. Always done "
       "without elements."},
      {"spectral: front size", 100,
       "Unknowns outside an agglomerate are eliminated in groups of at most so many, or one "
       "element. Smaller groups underestimate energy, and so keep more modes."},
      {"spectral: coarse front size", 200, "The same on coarser levels."}};
}

std::vector<Option> indefiniteOptions() {
  return {
      choice("spectral: functions", {"none", "nullspace", "constant", "linear", "plane-waves"},
             "The given functions on each aggregate of an indefinite system. The last two "
             "need \"Coordinates\"."),
      {"spectral: wavenumber", 0.0, "Of the plane waves."},
      {"spectral: directions", 6, "Of the plane waves; each gives a cosine and a sine.", 1, 100},
      {"spectral: overlap", 1, "The layers of nodes around an aggregate in its Dirichlet problem.",
       0, 8},
      {"spectral: dirichlet threshold", 0.1,
       "Keep the Dirichlet modes whose eigenvalues are smaller in magnitude.", 0, 100}};
}

std::vector<Option> aggregationOptions() {
  return {
      {"aggregation: size", 4, "The unknowns of a box, and the most of a candidate's aggregate.", 2,
       64},
      {"aggregation: coarse size", 4, "The same for pairwise aggregates on coarser levels.", 2, 64},
      {"aggregation: quality target", 10.0,
       "Aggregates whose μ is at most this are good enough, and so made as large as they can be.",
       1, 1e6},
      {"aggregation: max share", 0.5,
       "The most aggregates that a candidate has for each unknown, unless the last mergers would "
       "raise its μ a hundredfold.",
       0.1, 0.9},
      dominanceOption()};
}

}  // namespace

FactoryDescription describeSpectral() {
  std::vector<Option> options = modeOptions();
  for (const auto& more : {indefiniteOptions(), aggregationOptions()})
    options.insert(options.end(), more.begin(), more.end());
  return {"SpectralAggregationFactory",
          "Makes the low eigenvectors of each agglomerate's local problem. With a selection that "
          "aggregates, the bases are piecewise constant, and only then does it make aggregates.",
          {"Blocks", "Agglomerates"},
          {"Local bases", "Domains", "Aggregates"},
          options};
}

}  // namespace MueLuAMGe
