#include "elements/spaces/prolongators/CoarseSpace.hpp"
#include "options/OptionTable.hpp"

namespace MueLuAMGe {
namespace {

Option assembleP() {
  return {"assemble P", true,
          "Store P and the coarse matrices for Tpetra. The plan turns this off, unless the list "
          "sets it or a stock factory may need one."};
}

/// Appends what every factory takes that makes a new coarse space.
std::vector<Option> withProlongatorOptions(std::vector<Option> options, bool repartition = true) {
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

}  // namespace

FactoryDescription describePartitionOfUnity() {
  return {"PartitionOfUnityPFactory",
          "Joins the local bases into a prolongator.",
          {"Blocks", "Agglomerates", "Local bases"},
          {"P", "Nullspace"},
          withProlongatorOptions({}, false)};
}

FactoryDescription describeEnergyMinimization() {
  return {
      "EnergyMinimizationPFactory",
      "Makes a prolongator from functions of least energy on a partition of the elements.",
      {"Blocks", "Agglomerates"},
      {"P", "Nullspace"},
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
           {"energy: mode threshold", 0.0,
            "For fitted, the sets get further coarse unknowns to tell apart the modes of an "
            "agglomerate with eigenvalues below this, as of stiff inclusions. With 0 they get "
            "none.",
            0, 2},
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
      "Makes a prolongator from the low modes of AᵀA on windows: on node aggregates with an "
      "overlap, from the matrix alone, or on the parts of an element partition, against their own "
      "energy.",
      {"Blocks", "Agglomerates"},
      {"P", "Nullspace"},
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

FactoryDescription describeSmoothing() {
  return {"BlockSaPFactory",
          "Smooths P with one step of block Jacobi. Stands in for SaPFactory.",
          {"Blocks", "P"},
          {"P"},
          {equationsOption(),
           {"sa: damping factor", 4.0 / 3, "The step is this over the largest eigenvalue of D⁻¹A.",
            0, 2},
           choice("sa: method", {"jacobi", "ssor"},
                  "For indefinite systems: damped block Jacobi, or incomplete SSOR."),
           {"sa: steps", 1, "For indefinite systems: how often P is smoothed.", 0, 100},
           {"sa: overlap", 1, "The layers of nodes by which incomplete SSOR widens P.", 0, 8},
           choice("sa: equations", {"same", "source", "normal"},
                  "For indefinite systems: smooth P with the matrix of \"system: equations\", with "
                  "K, or with K²."),
           assembleP()}};
}

}  // namespace MueLuAMGe
