#include "cycle/IndefiniteRelaxation.hpp"
#include "cycle/Schwarz.hpp"
#include "elements/coarsening/SmootherDomains.hpp"
#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "factories/Inputs.hpp"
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

Graph newDomains(const Inputs& in) {
  const std::string kind = in.settings().choice("smoother: domains");
  if (kind == "agglomerates") {
    return in.isWired(kAgglomerates)
               ? in.agglomerates()->nodes
               : aggregateNodes(in.blocks().system(), {1, Tuning::Smoothing::kLargestDomain}).nodes;
  }
  if (in.elements() == nullptr) {
    throw InputError(
        "these \"smoother: domains\" need element matrices; give them, or choose the domains "
        "agglomerates");
  }
  return kind == "stars" ? vertexStars(*in.elements()) : elementDomains(*in.elements());
}

/// A set-up that reuses the bases has no elements to make them of.
Graph domainsOf(const Inputs& in) {
  std::optional<Graph>& kept = in.kept<Graph>();
  if (in.blocks().reuse == Reuse::nothing) return newDomains(in);
  if (!kept || !in.blocks().isNumberedAsBefore) kept = newDomains(in);
  return *kept;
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

/// relax(system, its split matrix) makes the relaxation.
template <class Relax>
SmootherRecipe recipeOf(const Inputs& in, const char* description, Relax relax) {
  const Precision precision = in.settings().choice("smoother: precision") == "double"
                                  ? Precision::full
                                  : in.blocks().precision;
  return {description, [scaling = in.blocks().scaling(), blocks = in.blocks(), precision,
                        relax = std::move(relax)] {
            const auto matrix = std::make_shared<const SplitMatrix>(blocks.system(), precision);
            return SmoothingStage{scaling, matrix, relax(blocks.system(), matrix)};
          }};
}

SmootherRecipe definiteRecipe(const Inputs& in) {
  const Settings settings = in.settings();
  const std::string method = settings.choice("smoother: method");
  const int sweeps = settings.onLevel<int>("smoother: sweeps");
  if (const bool whole = isOnAgglomerates(settings); whole || isOnPatches(settings)) {
    const SchwarzRule rule{whole ? settings.get<int>("smoother: overlap") : 0, sweeps, whole};
    Graph domains = domainsOf(in);
    if (!whole) in.note("Schwarz patches", in.blocks().comm().sum(domains.size()));
    return recipeOf(
        in, whole ? "symmetric multiplicative Schwarz" : "multiplicative Schwarz on patches",
        [domains = std::move(domains), rule](auto& system, auto& matrix) {
          return makeSchwarz(system, matrix, domains, rule);
        });
  }
  if (method == "chebyshev" ||
      (method != "gauss-seidel" && !kRunsOnHost && !in.blocks().system().unsymmetric)) {
    return recipeOf(in, "block Chebyshev", [=](auto& system, auto& matrix) {
      return makeChebyshev(system, matrix, Tuning::Smoothing::kDegreesPerSweep * sweeps);
    });
  }
  return recipeOf(in, "symmetric block Gauss-Seidel",
                  [=](auto& /*system*/, auto& matrix) { return makeGaussSeidel(matrix, sweeps); });
}

}  // namespace

void BlockSmootherFactory::DeclareInput(Level& level) const {
  const Inputs in(*this, level);
  in.declare({kBlocks});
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
  const bool isPair =
      level.IsRequested("PreSmoother", this) && level.IsRequested("PostSmoother", this);
  for (const auto& [name, side] :
       {std::pair("PreSmoother", Side::before), {"PostSmoother", Side::after}}) {
    in.publish<AnySmoother>(name, Teuchos::rcp(new BlockSmoother(blocks.matrix(), recipe,
                                                                 isPair ? side : Side::alone)));
  }
}

}  // namespace MueLuAMGe
