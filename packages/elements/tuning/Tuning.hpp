#pragma once

// The numbers of the default method that were found by experiment, on the problems of the race.
// Those that users may change are in src/options; tolerances for rounding stay with their code.

namespace MueLuAMGe::Tuning {

/// Joining stiffly coupled nodes of the finest level into one block.
namespace Joining {
constexpr int kGrades = 20;   ///< nearly equal strengths count as equal, so lines are cut evenly
constexpr int kLargest = 16;  ///< unknowns in a joined node, whose block is inverted densely
/// The same on a line whose rows leak no more than this share of their diagonal to the sides. Each
/// cut in such a line would leave the coarse level a mode for each component.
constexpr int kLongestLine = 96;
constexpr double kLeakOfLine = 0.02;
constexpr double kBesideLine =
    0.6;                    ///< of the strongest coupling; in flat bricks it is up to a half
constexpr int kRounds = 6;  ///< of matching pairs: enough to reach that size
/// With fewer pairs than one for so many rows, none are joined. They would gain little, and cost a
/// scalar problem its faster kernels.
constexpr int kRowsPerPair = 10;
}  // namespace Joining

/// Moving rows of the finest level to other ranks.
namespace Moving {
/// A share of the entries between ranks that does no harm, and a factor of how that share goes with
/// the size of the parts: half as large again as for squares and cubes.
constexpr double kHarmlessIfFlat = 0.07;
constexpr double kHarmlessIfSolid = 0.22;
constexpr double kRemoteIfFlat = 0.7;
constexpr double kRemoteIfSolid = 0.85;
constexpr double kNeighboursInSolids = 13;  ///< of a node; linear tetrahedra have 15
constexpr double kHarmlessCuts = 0.002;     ///< of the rows, cut off from their nodes or lines
constexpr double kLargestGroup = 300;       ///< a longer line bears a few more cuts
constexpr double kImbalance = 1.25;         ///< beyond which a new partition pays
constexpr double kFewestGroups = 8;         ///< for each rank
}  // namespace Moving

/// Making elements from a matrix that comes without any.
namespace Recovery {
constexpr double kSampledRows = 300;  ///< on which guesses are tried; few, as each tries many
constexpr double kTypical = 0.6;      ///< the share of those that must agree: the rest is boundary
constexpr double kNearlyAll = 0.97;
/// With a larger defect, a vector's energy is above the threshold for modes.
constexpr double kSmallDefect = 0.02;
/// Rotations may have so many times the defect of translations. Wrong ones have far more.
constexpr double kSlackOfRotations = 4;
/// A block size is right if rows touch this much fewer blocks than when those are shifted.
constexpr double kFewerBlocks = 0.8;
constexpr double kNearlyWhole = 0.85;  ///< of a point's rows, if eliminated unknowns alone lack
/// Units are mixed if the diagonal jumps by this factor between this share of consecutive rows.
constexpr double kJump = 10;
constexpr double kOften = 0.15;
/// Overrelaxed steps that move a coupling's shares among the cliques; more gain little.
constexpr int kSharingSteps = 2;
constexpr double kRelaxation = 1.3;
/// Beyond these shares of the matrix's trace, the elements describe another problem.
constexpr double kSoftest = 0.2;
constexpr double kStiffest = 5;
constexpr double kHarmlessAddition = 0.02;  ///< below this share, the shares are left as they are
/// A point is tied if its diagonal is so many times a neighbour's, and a coupling so nearly like
/// it.
constexpr double kJumpAtTies = 10;
constexpr double kCosineAtTies = 0.97;
constexpr unsigned kMostTiedPoints = 128;
}  // namespace Recovery

namespace Aggregates {
/// Balls that a rank's boundary cuts are small. A few do less harm than the large aggregates that
/// avoid them, but many use up the budget. So they are avoided with more ghosts to an owned node.
constexpr double kFewGhosts = 0.12;
/// With P smoothed, a coarse matrix has so many times more ghosts for as much boundary.
constexpr double kReachOfCoarseRows = 5;
}  // namespace Aggregates

/// Aggregates that keep their smooth vectors, and need no eigenproblem.
namespace Plain {
/// From which share of a row's strongest coupling the others are strong.
struct Strength {
  double share;
  double moreIfPositive = 0;  ///< times the row's positive entries over its negative ones
};
/// Positive entries cancel the weaker negative ones: bricks need 0.5 at most, flat bricks more.
constexpr Strength kLowOrder{0.3, 0.55};
constexpr Strength kHighOrder{0.05};  ///< whose positive entries say nothing of a direction
constexpr double kRowOfHighOrder = 50;
constexpr Strength kCoarse{0.25};
/// A contrast of 30 falls below it, and the corners of a brick stay above.
constexpr Strength kBlocks{0.12};
constexpr Strength kCoarseBlocks{0.05};
constexpr double kMutual = 0.75;        ///< of what is strong at the other end
constexpr double kDominance = 3;        ///< such a diagonal would pin the aggregate that held it
constexpr unsigned kFewNeighbours = 4;  ///< a root with fewer reaches twice as far
constexpr int kLayersOfLeftovers = 2;
/// Jacobi's step for P, at 4/3 over the largest eigenvalue of a line and of a full stencil.
constexpr double kStepOnLines = 0.67;
constexpr double kStepInSolids = 0.85;
constexpr double kLeastWeight = 0.2;  ///< of the largest in a row of P
constexpr double kLeastCoarseWeight = 0.1;

// The test, on noise that has been relaxed.
constexpr double kHarmlessPositive = 0.02;  ///< of a row's negative entries
constexpr int kSweeps = 3;
/// Strong couplings hold up to 0.95 of its energy on plain problems, and 1.6 or more where
/// anisotropy crosses the mesh. That is measured on stretches of rows, of which few may fail.
constexpr double kMostStrongEnergy = 1.25;
constexpr int kRowsOfStretch = 2048;
constexpr int kMostStretches = 24;
constexpr double kShareOfStretches = 0.1;
/// An aggregate fails if its smooth vectors miss this much of the noise, where each mode had 1, and
/// the last sweep has left such a share of that. Slivers in tetrahedra stay below it.
constexpr double kMostLeft = 0.25;
constexpr double kLasting = 0.88;
constexpr double kShareOfFailures = 0.01;  ///< of the unknowns, that may be kept one by one
constexpr double kCoarseShareOfFailures = 0.1;
/// On average, with several unknowns to a node: as in bricks with a Poisson ratio of 0.45.
constexpr double kMostLeftPerUnknown = 0.02;
constexpr double kLeastCoarsening = 1.5;
/// A solid is not plain if more nodes than a few slivers explain are so many times as stiff as a
/// neighbour, or have such a scaled coupling.
constexpr double kJump = 100;
constexpr double kMostNodesAtJumps = 20;
constexpr double kStiff = 0.45;
constexpr double kShareOfStiffNodes = 0.025;
constexpr double kShareOfUneven = 0.1;  ///< of a sample of rows, that shows as much at once
constexpr double kMostGhosts = 0.5;     ///< to a row, for a trial before the partition is judged
/// Of a sample of the elements, this share shows a scalar problem. Those of faces need not.
constexpr double kShareOfOneField = 0.25;
constexpr int kSampledElements = 32;
constexpr int kLargestSampledElement = 150;
constexpr double kMostMass =
    0.3;  ///< as the constant's defect; with more, little is left to coarsen
constexpr double kComparedRows = 500;  ///< on which the elements, though unused, are checked
}  // namespace Plain

/// The local problems that the plan solves in advance.
namespace Sample {
constexpr int kFewest = 6;  ///< patches on a rank, however dear
constexpr int kMost = 48;   ///< enough for shares to a few percent
/// Between those, cubes of their sizes may add up to this for each nonzero: little of any set-up.
constexpr double kWorkPerNonzero = 3;
constexpr int kFrontSize = 100;             ///< as the default "spectral: front size"
constexpr double kLow = 0.04;               ///< as the default "spectral: threshold"
constexpr double kNearlyNull = kLow / 100;  ///< rigid motions stay below this beside a support
}  // namespace Sample

/// What the sample's shares of all directions say about the elements.
namespace Regimes {
/// Low directions beyond the rigid motions. With more, as coarse unknowns they would not fit.
constexpr double kSoftShareIfLocking = 0.1;
/// A kernel as of edge elements: this share is nearly null, and it is no mere constant or two.
constexpr double kShareOfLargeKernel = 0.25;
constexpr double kNullsOfLargeKernel = 2;
/// A framework: elements have two nodes but for a few, and a patch is little more than at least
/// the rigid motions of the plane.
constexpr double kMostNodesOfBeams = 2.2;
constexpr double kNullShareOfBeams = 0.05;
constexpr double kNullsOfBeams = 3;
}  // namespace Regimes

/// How a level departs from its options.
struct Adjustment {
  int extraRadius = 0;
  double thresholdFactor = 1;
  int sweepFactor = 1;
};

/// A framework's patches have few neighbours, so its coarse levels shrink slowly and fill in.
namespace Framework {
constexpr Adjustment kFinest{0, 0.25, 1};  ///< keeps the rigid motions, and little bending
constexpr Adjustment kCoarse{1, 1, 3};     ///< larger aggregates, and sweeps to make up for them
}  // namespace Framework

/// Where solids of higher order lock, Schwarz on the small stars of their vertices takes over most
/// low modes, for half the time of the domains below.
namespace Locking {
constexpr double kLeastOverlap = 1.2;  ///< with fewer stars on an unknown, it is Gauss-Seidel
constexpr double kMostOverlap = 5;     ///< with more, a sweep costs more than it gains
constexpr double kSmallPatch = 100;    ///< up to this size, as in plates, domains are as cheap
constexpr Adjustment kFinest{0, 0.15, 1};
constexpr Adjustment kCoarse{0, 0.5, 1};  ///< the modes that were shed must not come back there
}  // namespace Locking

/// Leaving the modes of crowded aggregates to overlapping domains.
namespace Schwarz {
constexpr int kRigidMotions = 6;   ///< no aggregate is crowded with so many
constexpr double kCrowded = 0.13;  ///< modes for each unknown, from which on a domain pays
/// Needed modes pile up from this share on, and matter from this share of all their pairs on.
constexpr double kPiled = 0.17;
constexpr double kShareOfPiles = 0.33;
/// Piles of modes below this always get domains: coarse levels would lose their last digits.
constexpr double kPenaltyEnergy = 1e-7;
constexpr int kLargestOverlapping = 1500;  ///< unknowns; a larger domain costs more than the modes
/// The threshold for the modes that a domain leaves. Shells need all of it, so it is kept where
/// that is cheap, but for aggregates that have only their rigid motions below the usual share of
/// it.
constexpr double kThresholdFactor = 4;
constexpr double kUsualShare = 0.5;
constexpr double kDeeperCut = 0.25;  ///< of the share that is needed without domains
/// In coarse nonzeros. Beside a domain's solves, time does not go by the size of the matrix.
constexpr double kCheapPerUnknown = 27;
constexpr double kMostPerUnknown = 55;
/// Times the budget without domains, which the user has set.
constexpr double kLeastOfBudget = 0.33;
constexpr double kMostOfBudget = 2;
constexpr int kMergers = 3;  ///< of neighbouring domains in pairs, up to this many unknowns
constexpr int kLargestMerged = 700;
/// Single precision errs by a few percent in a solve that magnifies so much, and in the bending of
/// a plate that leaves more than its rigid motions below that value.
constexpr double kMostComplianceInSingle = 2e5;
constexpr double kSoftInSingle = 1e-4;
}  // namespace Schwarz

/// The shortcut for patches that repeat. It does not change the result.
namespace Shortcuts {
constexpr int kElementsCompared = 2000;  ///< to see whether a mesh is regular
constexpr int kLeastRepeats = 10;        ///< of each; with fewer, whole patches hardly ever repeat
}  // namespace Shortcuts

/// How the operator complexity is shared among levels.
namespace Budget {
struct Shares {
  double ofTarget;     ///< of what remains of "spectral: max complexity"
  double ofLimit;      ///< of what remains of "spectral: complexity limit"
  double ofThreshold;  ///< the modes below this share are needed, and kept up to the limit
};
constexpr Shares kFinest{0.5, 0.5, 0.25};  ///< half is left for the levels below
/// Coarse levels are cheap, and a cycle that is starved there stalls, so they get more.
constexpr Shares kCoarse{0.85, 0.7, 0.5};
/// Of the limit, for one mode on each agglomerate, since with none no level follows.
constexpr double kLastResort = 0.9;
/// The share of the needed modes down to which a level converges much as before.
constexpr double kHarmlessCut = 0.85;
/// Most levels are far within their budget, which so few agglomerates show, to within this factor.
constexpr double kRoughSample = 32;
constexpr double kErrorOfRoughSample = 3;
constexpr double kFineSample = 400;  ///< for the others, whose threshold is set by it
}  // namespace Budget

namespace Smoothing {
constexpr int kLanczosStepsForP = 5;  ///< a rough estimate will do: any damping gives a valid P
/// Chebyshev diverges above its bound, so that is found more exactly, and raised.
constexpr int kLanczosStepsForChebyshev = 12;
constexpr double kSafetyOfChebyshev = 1.1;
constexpr int kDegreesPerSweep = 3;  ///< of Chebyshev, to smooth as a symmetric sweep does
/// The unknowns of a Schwarz domain where no agglomerates are given; its inverse is dense.
constexpr int kLargestDomain = 250;
}  // namespace Smoothing

/// The default "coarse: max size". A direct solver may take a level whose square is a small share
/// of a rank's matrix, for less than the large eigenproblems of one more coarsening would cost.
namespace CoarseSize {
constexpr double kShare = 0.15;
constexpr int kLeast = 1000;  ///< as the default "coarse: max dense size"
constexpr int kMost = 3000;   ///< a level that is nearly dense would outweigh the cycle beyond it
}  // namespace CoarseSize

/// What multigrid takes, in the seconds of FactorCost. Fitted to within a factor of about 1.5.
namespace Cost {
constexpr double kPerNonzero = 1e-7;  ///< set-up and solve of a Poisson problem
constexpr double kPerRow = 1.3e-6;
/// On a small problem, multigrid's start and the sample outweigh what they could save.
constexpr double kStart = 0.1;
constexpr double kPlainProblem = 0.5;    ///< times Poisson's with elements
constexpr double kStartOfPlain = 0.015;  ///< so that tiny problems are still factored
constexpr double kEasyProblem = 1.3;     ///< times Poisson's, before anything is known
/// Once sampled, part of the work is done. Low modes raise the complexity, and soft ones the
/// iterations too.
constexpr double kSampledProblem = 0.95;
constexpr double kPerLowShare = 2;
constexpr double kPerSoftShare = 12;
constexpr double kFramework = 3.5;    ///< its coarse levels are nearly dense
constexpr double kLargeKernel = 30;   ///< within the budget, it takes hundreds of iterations
constexpr double kCoarseLevel = 2.8;  ///< times Poisson's, since its eigenproblems are larger
constexpr double kPerProjectedUnknown = 7e-8;  ///< of the elements that a further level needs
/// Smoothing P joins all coarse functions that one row touches, so a dense row fills the next
/// level. This is for each pair of entries in the longest row.
constexpr double kPerPairInRow = 2e-10;
/// A factor of the finest level is applied once, or twice where rounding asks for it.
constexpr double kSolvesOfFinest = 1.5;
/// Where elements lock, so does the first coarse level, and each further one costs iterations. This
/// is the share of what soft modes cost on the finest level.
constexpr double kLossBelowLocking = 0.25;
/// The share of a plain problem's time that a further level may cost in iterations. In a thin body,
/// whose factor is small, it costs far more.
constexpr double kLossBelowPlain = 0.25;
constexpr double kSolvesOfCoarse = 20;  ///< one for each iteration
}  // namespace Cost

/// Weighing a factorization against that.
namespace Stopping {
constexpr double kSerialShare = 0.2;    ///< ordering runs on one rank
constexpr double kGainOfThreads = 0.6;  ///< multigrid's, as an exponent; a factorization uses one
/// By which an estimate of the factor may overstate. An analysis in vain costs as much as
/// multigrid.
constexpr double kRoughness = 1.1;
/// It understates unstructured solids by more, and a second look follows work spent on multigrid.
constexpr double kRoughnessOnSecondLook = 0.7;
constexpr double kLongestPlainToWeigh = 0.15;  ///< in seconds
constexpr double kRoughnessOfMemory = 3;       ///< the most by which it overstates the memory
/// About a cell Péclet number of 1. That grows with the cells, so it only gets worse below.
constexpr double kLargestSkew = 0.3;
}  // namespace Stopping

/// The safety net of solve().
namespace Net {
constexpr int kEarliest =
    60;  ///< iterations; on locking solids the residual rises for the first 30
/// With nothing left to try, a solve goes on unless it is hopeless, since CG often speeds up late.
constexpr int kEarliestEnd = 300;
constexpr double kAllowanceAtEnd = 5;
constexpr int kLargestDomain = 400;  ///< unknowns, without the overlap
}  // namespace Net

}  // namespace MueLuAMGe::Tuning
