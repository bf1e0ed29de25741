#include "elements/spaces/prolongators/CoarseSpace.hpp"
#include "options/MethodOptions.hpp"

namespace MueLuAMGe {
namespace {

FactoryDescription describeEnergyMinimization() {
  return {
      "EnergyMinimizationPFactory",
      "Makes \"P\" from functions of least energy on a partition of the elements.",
      {"A", "Agglomerates"},
      withProlongatorOptions(
          {choice("energy: basis", {"fitted", "spectral", "moments"},
                  "Interpolate the \"Nullspace\" exactly from unknowns of the intersection sets; "
                  "extend the low modes of those sets harmonically; or prescribe the moments "
                  "against the \"Nullspace\" on each agglomerate."),
           choice("energy: groups", {"needed", "edges", "all"},
                  "For fitted, the intersection sets that get coarse unknowns: those that cannot "
                  "do with the ones around them; also all but faces and interiors; or all."),
           {"energy: relaxation", 0,
            "For fitted, symmetric Gauss-Seidel sweeps on A v = 0 that each level gives its "
            "vectors first. They let them fall off towards supports.",
            0, 100},
           {"energy: tolerance", 1e-3,
            "For fitted, the relative error in the energy norm at which a local minimization "
            "stops. The vectors are fitted regardless.",
            0, 1},
           {"energy: threshold", 0.2,
            "For spectral, on the finest level, keep the modes with eigenvalues below this.", 0, 2},
           {"energy: threshold decay", 0.3, "Multiplies that from level to level.", 0, 1},
           {"energy: min modes", 1,
            "For spectral, the fewest modes that a set between agglomerates keeps."},
           {"energy: coarse min modes", 1, "The same on coarser levels."},
           {"energy: max modes", 1000, "For spectral, the most modes that a set keeps.", 1},
           {"energy: sweeps", 8,
            "For moments, the Schwarz iterations that bring the sum of the functions nearer to "
            "each vector.",
            0, 1000}})};
}

FactoryDescription describeWindows() {
  const WindowRule rule;
  return {
      "WindowPFactory",
      "Makes \"P\" from the low modes of AᵀA on windows: on node aggregates with an overlap, from "
      "the matrix alone, or on the parts of an element partition, against their own energy.",
      {"A", "Agglomerates"},
      withProlongatorOptions(
          {choice("window: complement", {"iterated", "exact"},
                  "The unknowns outside a window lie in the range of a tentative P, at first the "
                  "\"Nullspace\"; or they are free, as they always are for parts of a partition."),
           choice("window: coarse complement", {"iterated", "exact"},
                  "The same on coarser levels."),
           {"window: iterations", rule.iterations,
            "How often iterated windows are solved, each time with the last P.", 1, 10},
           {"window: coarse iterations", rule.iterations, "The same on coarser levels.", 1, 10},
           {"window: tolerance", rule.tolerance,
            "Keep the modes with eigenvalues below this share of a window's largest.", 0, 1},
           {"window: max share", rule.mostShare,
            "The most modes beyond its null space that a window keeps, for each unknown of its "
            "agglomerate.",
            0, 100},
           {"window: max unknowns", rule.mostUnknowns,
            "An aggregate takes in adjacent nodes up to this size; 0 for no overlap.", 0, 4000}})};
}

}  // namespace

std::vector<FactoryDescription> energyOptions() {
  return {
      describeEnergyMinimization(),
      describeWindows(),
      {"ElementAgglomerationFactory",
       "",
       {},
       {choice("agglomeration: method", {"factors"},
               "Factors takes Zoltan2's parts, never staggered, with a size for each level; "
               "and node aggregates on a coarse level without elements."),
        {"agglomeration: factors", std::string(),
         "For factors: the elements in an agglomerate, level by level, as in 64,8; the last "
         "serves all further levels. With none or 0, the sizes above apply, whose 0 then chooses "
         "by the mesh. Entries such as 4x4x4 are bricks of the grid."}}},
      {"FuzzyElementFactory",
       "",
       {},
       {choice("coarse elements: type", {"local"},
               "Local gives each part the Galerkin element of any P, and needs no local "
               "bases.")}},
      {"BlockSmootherFactory",
       "",
       {"Agglomerates"},
       {choice("smoother: method", {"schwarz"},
               "Schwarz solves on one of the \"Agglomerates\" after another, or on node "
               "aggregates if the factory is given none; it too uses one thread."),
        {"smoother: overlap", 0, "Layers of nodes by which Schwarz widens its domains.", 0, 3}}}};
}

}  // namespace MueLuAMGe
