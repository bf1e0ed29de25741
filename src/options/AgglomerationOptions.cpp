#include "options/OptionTable.hpp"

namespace MueLuAMGe {
namespace {

std::vector<Option> nodeOptions() {
  return {
      {"agglomeration: join threshold", 1.0,
       "Nodes of the finest level become one block if their coupling -a_ij/√(a_ii a_jj) exceeds "
       "this. With 1, none do; nor if all agglomerates are bricks or the user's parts.",
       0, 1},
      {"agglomeration: recover elements", false,
       "Where no elements are given, make them from the matrix and its \"Nullspace\" or "
       "\"Coordinates\". Otherwise local problems are lumped parts of the matrix."},
      {kPlainAggregates, false,
       "Try first whether aggregates need only their smooth vectors, and so no elements and no "
       "eigenproblems. It is not tried if the list sets any option of the aggregates, the bases or "
       "the smoothing of P, or chooses Schwarz."},
      {"agglomeration: isolated layers", 2,
       "In an indefinite source system, the nodes between a positive and a negative region enter "
       "the coarse level whole, and are not relaxed. With 0 they do not; with 2 their neighbours "
       "do too.",
       0, 8}};
}

}  // namespace

Option dominanceOption() {
  return {"aggregation: dominance", 1.25,
          "Potential and pairwise aggregates leave a row to the smoother if its diagonal is so "
          "many times the rest of it.",
          1, 1000};
}

FactoryDescription describeNodeBlocks() {
  std::vector<Option> options = nodeOptions();
  options.insert(
      options.end(),
      {equationsOption(),
       precisionOption(),
       {"hierarchy: max levels", 100,
        "The plan's copy of \"max levels\". The coarsest level gets no elements, and is not "
        "repartitioned.",
        1, 100},
       {"hierarchy: max coarse size", 0, "The same for \"coarse: max size\"."},
       choice("hierarchy: reuse", {"none", "bases", "P"},
              "The same for \"reuse: type\": what the factories keep for their next set-up.")});
  return {kNodeBlockFactory,
          "Groups the unknowns into nodes, and puts the matrix and the elements into their blocks.",
          {"A"},
          {"Blocks", "Elements", "Smooth vectors"},
          options};
}

FactoryDescription describeAgglomeration() {
  return {
      kAgglomerationFactory,
      "Makes the patches of elements on which local problems are posed.",
      {"Blocks"},
      {"Agglomerates", "Aggregates"},
      {equationsOption(),
       choice("agglomeration: method",
              {"nodes", "graph", "face-weights", "bricks", "user", "factors", "stiffness",
               "potential", "stars"},
              "Aggregates of nodes; or a partition of the elements: by Zoltan2, by the algorithm "
              "of Jones and Vassilevski, into bricks of a grid, by the \"Element partition\" in "
              "the \"user data\" and by Zoltan2 below that, or by Zoltan2 with a size for each "
              "level and never staggered. Stiffness grows aggregates from the stiffest elements, "
              "for indefinite systems. Potential makes compact groups of nodes on the finest "
              "level, to be split into aggregates. Stars is the quickest partition of the "
              "elements: it grows parts around nodes, unless a size asks for Zoltan2's."),
       {"agglomeration: sample spectra", false,
        "Have the plan solve a few of the finest level's local problems first. They show what "
        "multigrid would cost. Where elements lock, or are beams, the plan adjusts the radii, "
        "thresholds and smoother. For nodes, stars and factors only."},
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
       {"agglomeration: brick offset", 0,
        "The elements that the first brick along each axis lacks.", 0, 1000},
       {"agglomeration: star unknowns", 250,
        "For stars: parts are about three elements across if a typical one then has at most so "
        "many unknowns. Otherwise they are two across, or single elements of high order.",
        1},
       {"agglomeration: coarse star unknowns", 250, "The same on coarser levels.", 1},
       {"agglomeration: staggered", true,
        "Pose the local problems around the corners of the element partition, not on its parts."},
       {"agglomeration: factors", std::string(),
        "For factors: the elements in an agglomerate, level by level, as in 64,8; the last serves "
        "all further levels. With none or 0, the sizes above apply, whose 0 then gives stars."
        " Entries such as 4x4x4 are bricks of the grid. A coarse level without elements gets "
        "node aggregates."},
       {"agglomeration: layers", 1,
        "For stiffness: the layers of neighbours around an aggregate's first element.", 0, 8},
       {"agglomeration: stiffness ratio", 0.1,
        "A neighbour joins if it is at least this many times as stiff as the first element.", 0, 1},
       {"agglomeration: potential size", 64,
        "The unknowns of a potential aggregate. Larger ones resolve more directions, at a cost "
        "that is cubic in this.",
        1, 256},
       dominanceOption()},
      nodeOptions()};
}

}  // namespace MueLuAMGe
