#include "cycle/IndefiniteRelaxation.hpp"
#include "cycle/Schwarz.hpp"
#include "elements/coarsening/SmootherDomains.hpp"
#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "factories/Inputs.hpp"
#include "factories/level/PreparedMatrix.hpp"
#include "factories/smoother/Smoothers.hpp"

namespace MueLuAMGe {
namespace {

bool isSchwarz(const Settings& settings) {
  return settings.choice("smoother: method") == "schwarz" && !settings.allowsIndefinite();
}

bool isOnAgglomerates(const Settings& settings) {
  return isSchwarz(settings) && settings.choice("smoother: domains") == "agglomerates";
}

bool isOnPatches(const Settings& settings) {
  return isSchwarz(settings) && !isOnAgglomerates(settings) && settings.level() == 0;
}

/// Whether it makes up for modes that the coarse level lacks.
bool takesDomains(const Inputs& in) {
  return in.isWired(kDomains) && in.isFinest() && !in.settings().allowsIndefinite() &&
         (in.settings().choice("smoother: method") == "auto" || isOnPatches(in.settings()));
}

/// Those that the options ask for, if any.
Graph chosenDomains(const Inputs& in) {
  if (isOnAgglomerates(in.settings())) {
    return in.isWired(kAgglomerates)
               ? in.agglomerates()->nodes
               : aggregateNodes(in.blocks().system(), {1, Tuning::Smoothing::kLargestDomain}).nodes;
  }
  if (!isOnPatches(in.settings())) return {};
  if (in.elements() == nullptr) {
    throw InputError(
        "these \"smoother: domains\" need element matrices; give them, or choose the domains "
        "agglomerates");
  }
  return in.settings().choice("smoother: domains") == "stars" ? vertexStars(*in.elements())
                                                              : elementDomains(*in.elements());
}

struct AllDomains {
  Graph chosen;
  Domains needed;
};

/// A set-up that reuses the bases has no elements to make them of.
AllDomains domainsOf(const Inputs& in) {
  std::optional<AllDomains>& kept = in.kept<AllDomains>();
  if (kept && in.blocks().isNumberedAsBefore) return *kept;
  AllDomains made{chosenDomains(in), takesDomains(in) ? *in.domains() : Domains()};
  if (in.blocks().reuse != Reuse::nothing) kept = made;
  return made;
}

SmootherRecipe indefiniteRecipe(const Inputs& in) {
  const std::string method = in.settings().choice("smoother: method");
  if (method == "chebyshev")
    throw InputError("Chebyshev needs a definite matrix; set \"smoother: method\" to auto");
  if (method == "schwarz") in.warn("Schwarz needs a definite matrix, so SSOR smooths instead");
  const int sweeps = in.settings().get<int>("smoother: sweeps");
  const auto scaling = in.blocks().scaling();
  const BlockForm& blocks = in.blocks();
  if (in.settings().isNormal())
    return {"SSOR on the normal equations",
            [=] { return normalStage(*blocks.indefinite(), scaling, sweeps); }};
  return {"block SSOR",
          [=] { return sourceStage(*blocks.indefinite(), scaling, blocks.precision, sweeps); }};
}

struct Method {
  std::string name;
  std::function<std::unique_ptr<Relaxation>(const BlockSystem&, std::shared_ptr<const SplitMatrix>)>
      make;
};

Method chosenMethod(const Inputs& in, Graph domains) {
  const Settings settings = in.settings();
  const std::string method = settings.choice("smoother: method");
  const int sweeps = settings.onLevel<int>("smoother: sweeps");
  if (const bool whole = isOnAgglomerates(settings); whole || isOnPatches(settings)) {
    const SchwarzRule rule{whole ? settings.get<int>("smoother: overlap") : 0, sweeps, whole};
    if (!whole) in.note("Schwarz patches", in.blocks().comm().sum(domains.size()));
    return {whole ? "symmetric multiplicative Schwarz" : "multiplicative Schwarz on patches",
            [domains = std::move(domains), rule](auto& system, auto matrix) {
              return makeSchwarz(system, matrix, domains, rule);
            }};
  }
  if (method == "chebyshev" ||
      (method != "gauss-seidel" && !kRunsOnHost && !in.blocks().system().unsymmetric)) {
    return {"block Chebyshev", [=](auto& system, auto matrix) {
              return makeChebyshev(system, matrix, Tuning::Smoothing::kDegreesPerSweep * sweeps);
            }};
  }
  return {"symmetric block Gauss-Seidel",
          [=](auto& /*system*/, auto matrix) { return makeGaussSeidel(matrix, sweeps); }};
}

SmootherRecipe definiteRecipe(const Inputs& in) {
  const BlockForm& blocks = in.blocks();
  AllDomains domains = domainsOf(in);
  Method method = chosenMethod(in, std::move(domains.chosen));
  if (const double count = blocks.comm().sum(domains.needed.nodes.size()); count > 0) {
    in.note("Schwarz domains", count);
    method = {method.name + ", then overlapping Schwarz",
              [first = method.make, nodes = domains.needed.nodes](auto& system, auto matrix) {
                return makeSchwarz(system, matrix, nodes, {1, 1, false}, first(system, matrix));
              }};
  }
  const Precision precision =
      in.settings().choice("smoother: precision") == "double" || domains.needed.needsDouble
          ? Precision::full
          : blocks.precision;
  return {method.name, [scaling = blocks.scaling(), blocks, precision, relax = method.make] {
            const auto matrix = blocks.plain != nullptr ? blocks.plain->splitMatrix(precision)
                                                        : std::make_shared<const SplitMatrix>(
                                                              blocks.system(), precision);
            return SmoothingStage{scaling, matrix, relax(blocks.system(), matrix)};
          }};
}

}  // namespace

void BlockSmootherFactory::DeclareInput(Level& level) const {
  const Inputs in(*this, level);
  in.declare({kBlocks});
  if (takesDomains(in)) in.declare({kDomains});
  if (isSchwarz(in.settings())) in.declare({kElements});
  if (isOnAgglomerates(in.settings()) && in.isWired(kAgglomerates)) in.declare({kAgglomerates});
}

void BlockSmootherFactory::Build(Level& level) const {
  using Side = BlockSmoother::Side;
  const Inputs in(*this, level);
  const BlockForm& blocks = in.blocks();
  const MueLu::FactoryMonitor monitor(*this, "Build", level);
  const auto recipe = std::make_shared<SmootherRecipe>(
      blocks.indefinite() != nullptr ? indefiniteRecipe(in) : definiteRecipe(in));
  if (const auto* matrix = dynamic_cast<const PreparedMatrix*>(blocks.matrix().get());
      matrix != nullptr && matrix->entriesLeftOut)
    recipe->unscaling =
        std::make_shared<Scaling>(blocks.system().diagonal.factor, blocks.system().numbering);
  const bool isPair =
      level.IsRequested("PreSmoother", this) && level.IsRequested("PostSmoother", this);
  for (const auto& [name, side] :
       {std::pair("PreSmoother", Side::before), {"PostSmoother", Side::after}}) {
    in.publish<AnySmoother>(name, Teuchos::rcp(new BlockSmoother(blocks.matrix(), recipe,
                                                                 isPair ? side : Side::alone)));
  }
}

}  // namespace MueLuAMGe
