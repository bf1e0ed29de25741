#include "options/MethodOptions.hpp"

namespace MueLuAMGe {

std::vector<FactoryDescription> alignedOptions() {
  const Option dominance{"aggregation: dominance", 1.25,
                         "Potential and pairwise aggregates leave a row to the smoother if its "
                         "diagonal is so many times the rest of it.",
                         1, 1000};
  return {
      {"ElementAgglomerationFactory",
       "",
       {},
       {choice("agglomeration: method", {"potential"},
               "Potential makes compact groups of nodes on the finest level, to be split into "
               "aggregates."),
        {"agglomeration: potential size", 64,
         "The unknowns of a potential aggregate. Larger ones resolve more directions, at a cost "
         "that is cubic in this.",
         1, 256},
        dominance}},
      {"SpectralAggregationFactory",
       "With a selection that aggregates, the bases are piecewise constant, and it also makes "
       "MueLu's \"Aggregates\".",
       {},
       {choice("spectral: selection", {"quality", "eigenvector", "boxes", "given", "pairwise"},
               "Or split the finest level's agglomerates into aggregates: by the best local "
               "quality, by nearly equal components of the low eigenvector, into boxes, or by the "
               "user's \"AggregateLabels\". Coarser levels are then aggregated pairwise, and with "
               "pairwise all are."),
        {"aggregation: size", 4, "The unknowns of a box, and the most of a candidate's aggregate.",
         2, 64},
        {"aggregation: coarse size", 4, "The same for pairwise aggregates on coarser levels.", 2,
         64},
        {"aggregation: quality target", 10.0,
         "Aggregates whose μ is at most this are good enough, and so made as large as they can be.",
         1, 1e6},
        {"aggregation: max share", 0.5,
         "The most aggregates that a candidate has for each unknown, unless the last mergers would "
         "raise its μ a hundredfold.",
         0.1, 0.9},
        dominance}}};
}

}  // namespace MueLuAMGe
