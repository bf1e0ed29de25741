#include "elements/coarsening/PatchElements.hpp"
#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "elements/coarsening/aggregates/PotentialAggregates.hpp"
#include "elements/coarsening/aggregates/StiffAggregation.hpp"
#include "factories/agglomeration/Agglomeration.hpp"
#include "factories/agglomeration/StockAggregates.hpp"
#include "factories/level/OneVector.hpp"

namespace MueLuAMGe {
namespace {

Agglomerates aggregatesOfNodes(const Inputs& in) {
  if (const auto& plain = in.blocks().plain; plain != nullptr && plain->aggregates())
    return {*plain->aggregates(), {}, {}, {}, true};
  const Settings settings = in.settings();
  AggregateShape shape{settings.onLevel<int>("agglomeration: radius"),
                       settings.get<int>("agglomeration: max unknowns")};
  if (!in.isFinest() && settings.choice("agglomeration: method") == "nodes")
    shape.fewGhosts *= Tuning::Aggregates::kReachOfCoarseRows;
  return in.elements() != nullptr ? aggregateNodes(*in.elements(), in.blocks().system(), shape)
                                  : aggregateNodes(in.blocks().system(), shape);
}

/// They exist on the finest level only; below it, the bases aggregate pairwise.
Agglomerates potentialAggregatesOf(const Inputs& in) {
  if (!in.isFinest()) return {};
  const RCP<XMatrix>& matrix = in.blocks().matrix();
  Graph nodes = potentialAggregates(
      in.blocks().system(), in.elements(),
      dominantRows(rowsOf(*unwrap(matrix)), oneSmoothVector(matrix, in.vectors()),
                   in.settings().get<double>("aggregation: dominance")),
      in.settings().get<int>("agglomeration: potential size"));
  if (in.elements() == nullptr) return {std::move(nodes), {}, {}};
  return withElements(std::move(nodes), *in.elements(), Splitting::inner);
}

Agglomerates aggregatesOfIndefinite(const Inputs& in) {
  const Settings settings = in.settings();
  const IndefiniteSystem& system = *in.blocks().indefinite();
  const std::string method = settings.choice("agglomeration: method");
  if (method != "stiffness" && method != "nodes") {
    throw InputError("an indefinite system cannot be coarsened by \"" + method +
                     "\"; set \"agglomeration: method\" to stiffness or nodes");
  }
  const int layers = settings.get<int>("agglomeration: layers");
  const int largest = settings.get<int>("agglomeration: max unknowns");
  if (method == "stiffness" && in.elements() != nullptr) {
    const auto ratio = settings.get<double>("agglomeration: stiffness ratio");
    return aggregateByStiffness(*in.elements(), system, {layers, ratio, largest});
  }
  const int radius =
      method == "nodes" ? settings.get<int>("agglomeration: radius") : std::max(1, layers);
  return aggregateAroundIsolated(system, {radius, largest});
}

Agglomerates agglomerate(const Inputs& in) {
  const std::string method = in.settings().choice("agglomeration: method");
  if (in.blocks().indefinite() != nullptr) return aggregatesOfIndefinite(in);
  if (method == "stiffness") {
    throw InputError(
        "aggregates by stiffness belong to the method indefinite; start from that method, or set "
        "\"system: equations\"");
  }
  if (method == "potential") return potentialAggregatesOf(in);
  if (in.elements() != nullptr && method != "nodes") return partitionByOptions(in);
  if (method == "nodes" || (method == "factors" && !in.isFinest())) return aggregatesOfNodes(in);
  if (!in.isFinest()) in.refuseLevelWithoutElements();
  throw InputError(std::string("ElementAgglomerationFactory lacks the input \"Elements\": this "
                               "method needs element matrices; give them, or use the method ") +
                   (method == "factors" ? "window" : "spectral"));
}

}  // namespace

void ElementAgglomerationFactory::DeclareInput(Level& level) const {
  const Inputs in(*this, level);
  in.declare({kBlocks, kElements, kSmoothVectors});
  in.declareGiven({kElementPartition});
}

void ElementAgglomerationFactory::Build(Level& level) const {
  const Inputs in(*this, level);
  const BlockForm& blocks = in.blocks();
  const MueLu::FactoryMonitor monitor(*this, "Build", level);
  if (in.isFinest() && in.settings().get<bool>("agglomeration: sample spectra")) {
    in.warn(
        "the list has not been planned, so no spectra were sampled; pass it through "
        "MueLuAMGe::plannedParameters() first");
  }
  const RCP<const Agglomerates> made = Teuchos::rcp(new Agglomerates(agglomerate(in)));
  const double count = blocks.comm().sum(made->size());
  if (count > 0 || in.isFinest()) in.note("agglomerates", count);
  if (made->arePlain) in.note("plain", 1);
  if (blocks.indefinite() != nullptr) {
    int single = 0;
    for (int i = 0; i < made->size(); ++i) single += made->nodes[i].size() == 1;
    in.note("element-free", blocks.comm().sum(single));
  }
  in.publish(kAgglomerates, made);
  if (level.IsRequested(kAggregates, this)) {
    in.publish(kAggregates,
               toStockAggregates(agglomerateOfRows(*made, blocks.system()), *blocks.matrix()));
  }
}

}  // namespace MueLuAMGe
