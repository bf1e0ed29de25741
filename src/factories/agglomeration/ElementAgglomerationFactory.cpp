#include "elements/coarsening/PatchElements.hpp"
#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "elements/coarsening/aggregates/PotentialAggregates.hpp"
#include "elements/coarsening/aggregates/StiffAggregation.hpp"
#include "factories/Factories.hpp"
#include "factories/agglomeration/Agglomeration.hpp"
#include "factories/level/OneVector.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

/// What the strategies below are given.
struct AgglomerationInputs {
  Settings settings;
  const BlockForm& blocks;
  const LocalElements* elements;
  const MultiVector* vectors;
  int extraRadius = 0;
};

Agglomerates nodeAggregates(const AgglomerationInputs& in) {
  // With P smoothed, a coarse matrix has so many times more ghosts for as much boundary.
  constexpr double kReachOfCoarseRows = 5;
  AggregateShape shape{in.settings.onLevel<int>("agglomeration: radius") + in.extraRadius,
                       in.settings.get<int>("agglomeration: max unknowns")};
  if (in.settings.level() > 0 && in.settings.choice("agglomeration: method") == "nodes")
    shape.fewGhosts *= kReachOfCoarseRows;
  return in.elements != nullptr ? aggregateNodes(*in.elements, in.blocks.system(), shape)
                                : aggregateNodes(in.blocks.system(), shape);
}

/// They exist on the finest level only; below it, the bases aggregate pairwise.
Agglomerates potentialAggregatesOf(const AgglomerationInputs& in) {
  if (in.settings.level() > 0) return {};
  const RCP<XMatrix>& matrix = in.blocks.matrix();
  Graph nodes =
      potentialAggregates(in.blocks.system(), in.elements,
                          dominantRows(rowsOf(*unwrap(matrix)), oneSmoothVector(matrix, in.vectors),
                                       in.settings.get<double>("aggregation: dominance")),
                          in.settings.get<int>("agglomeration: potential size"));
  if (in.elements == nullptr) return {std::move(nodes), {}, {}};
  return withElements(std::move(nodes), *in.elements, Splitting::inner);
}

Agglomerates aggregatesOfIndefinite(const AgglomerationInputs& in) {
  const std::string method = in.settings.choice("agglomeration: method");
  if (method != "stiffness" && method != "nodes") {
    throw InputError("an indefinite system cannot be coarsened by \"" + method +
                     "\"; set \"agglomeration: method\" to stiffness or nodes");
  }
  const int layers = in.settings.get<int>("agglomeration: layers");
  const int largest = in.settings.get<int>("agglomeration: max unknowns");
  if (method == "stiffness" && in.elements != nullptr) {
    const auto ratio = in.settings.get<double>("agglomeration: stiffness ratio");
    return aggregateByStiffness(*in.elements, *in.blocks.indefinite(), {layers, ratio, largest});
  }
  const int radius =
      method == "nodes" ? in.settings.get<int>("agglomeration: radius") : std::max(1, layers);
  return aggregateAroundIsolated(*in.blocks.indefinite(), {radius, largest});
}

Agglomerates agglomerate(Level& level, const AgglomerationInputs& in) {
  const std::string method = in.settings.choice("agglomeration: method");
  if (in.blocks.indefinite() != nullptr) return aggregatesOfIndefinite(in);
  if (method == "stiffness") {
    throw InputError(
        "aggregates by stiffness belong to the method indefinite; start from that method, or set "
        "\"system: equations\"");
  }
  if (method == "potential") return potentialAggregatesOf(in);
  if (in.elements != nullptr && method != "nodes")
    return partitionByOptions(level, in.settings, *in.elements);
  const bool finest = level.GetLevelID() == 0;
  if (in.elements == nullptr && !finest && in.vectors == nullptr && method != "factors") {
    throw InputError("level " + std::to_string(level.GetLevelID()) +
                     " has no elements; list a FuzzyElementFactory under the "
                     "\"TransferFactories\" of the factory that makes its matrix");
  }
  if (method == "nodes" || (method == "factors" && !finest)) return nodeAggregates(in);
  throw InputError(
      std::string("this method needs element matrices; give them, or use the method ") +
      (method == "factors" ? "window" : "spectral"));
}

std::uint64_t fingerprintOfGraph(const Graph& graph) {
  std::uint64_t hash = 0;
  for (const int start : graph.starts) hash = scramble(hash + start);
  for (const int entry : graph.entries) hash = scramble(hash + entry);
  return hash;
}

/// Those of the last set-up, if they are reused and the level is connected as it was.
RCP<const Agglomerates> keptOrNew(Level& level, const AgglomerationInputs& in) {
  // Those that depend on the matrix's values are kept only with their bases.
  const bool byValues = in.blocks.indefinite() != nullptr ||
                        in.settings.choice("agglomeration: method") == "potential";
  KeptLevel* kept = keptOn(level, byValues ? Reuse::bases : Reuse::agglomerates);
  if (kept == nullptr) return Teuchos::rcp(new Agglomerates(agglomerate(level, in)));
  const std::uint64_t connectivity =
      in.extraRadius + fingerprintOfGraph(in.elements != nullptr
                                              ? in.elements->nodes
                                              : in.blocks.system().scaled.blocks);
  if (in.blocks.comm().any(kept->agglomerates.is_null() || kept->connectivity != connectivity)) {
    kept->agglomerates = Teuchos::rcp(new Agglomerates(agglomerate(level, in)));
    kept->connectivity = connectivity;
  }
  return kept->agglomerates;
}

/// Whether the user has laid the agglomerates out on the mesh, whose faces joined nodes would blur.
bool followsMesh(const Settings& settings) {
  const std::string method = settings.choice("agglomeration: method");
  return method == "bricks" || method == "user" ||
         (method == "factors" &&
          settings.choice("agglomeration: factors").find('x') != std::string::npos);
}

bool followsSpectra(const AgglomerationInputs& in) {
  const std::string method = in.settings.choice("agglomeration: method");
  return in.blocks.indefinite() == nullptr &&
         (method == "nodes" || method == "stars" || method == "factors") &&
         in.settings.get<bool>("agglomeration: sample spectra");
}

RCP<const SpectrumSample> spectraOfFinest(Level& level) {
  return level.GetLevelID() > 0 ? spectraOfFinest(*level.GetPreviousLevel())
                                : findOn<RCP<const SpectrumSample>>(level, kSpectra);
}

/// Locking shows as strong couplings of a vertex with its edges. Joining those would break up the
/// stars on which Schwarz deals with it, so only what is as stiff as a penalty stays joined.
void unjoinNodes(Level& level) {
  constexpr double kPenalty = 0.9;
  SetupContext& context = contextOf(level);
  if (!context.canStartAgain || context.leastJoinThreshold > 0 ||
      recordOf(level).figures.count("joined nodes") == 0)
    return;
  context.leastJoinThreshold = kPenalty;
  context.kept->levels.clear();
  throw StartSetupAgain{};
}

class ElementAgglomerationFactory : public OneLevelFactory {
 public:
  ElementAgglomerationFactory() : OneLevelFactory("ElementAgglomerationFactory") {}

  void DeclareInput(Level& level) const override {
    const Settings settings = settingsOn(level);
    BlockRule& rule = blockRuleOf(level);
    rule.joinThreshold =
        followsMesh(settings) ? 1 : settings.get<double>("agglomeration: join threshold");
    rule.recoversElements = settings.get<bool>("agglomeration: recover elements");
    if (settings.allowsIndefinite() && !settings.isNormal())
      rule.isolatedLayers = settings.get<int>("agglomeration: isolated layers");
    inputBlocks(level);
    Input(level, kElements);
    Input(level, kSmoothVectors);
  }

  void Build(Level& level) const override {
    AgglomerationInputs in{settingsOn(level), blocksOn(level), elementsOn(level),
                           smoothVectorsOn(level)};
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    if (!level.IsRequested(kAgglomerates, this)) {
      // The smoother asks what the coarse space leaves to it, but others make that space.
      Set(level, kSpectra, RCP<const SpectrumSample>());
      return;
    }
    RCP<const Agglomerates> sampled;
    if (level.GetLevelID() == 0 && followsSpectra(in)) {
      sampled = Teuchos::rcp(new Agglomerates(nodeAggregates(in)));
      level.Set(kSpectra, sample(level, in, *sampled));
      if (in.settings.choice("agglomeration: method") != "nodes") sampled = Teuchos::null;
    }
    const RCP<const SpectrumSample> spectra =
        followsSpectra(in) ? spectraOfFinest(level) : Teuchos::null;
    if (!spectra.is_null()) in.extraRadius = spectra->on(level.GetLevelID()).extraRadius;
    const RCP<const Agglomerates> agglomerates =
        in.extraRadius == 0 && !sampled.is_null() ? sampled : keptOrNew(level, in);
    const double count = in.blocks.comm().sum(agglomerates->size());
    if (count > 0 || level.GetLevelID() == 0) note(level, "agglomerates", count);
    if (in.blocks.indefinite() != nullptr) {
      int single = 0;
      for (int i = 0; i < agglomerates->size(); ++i) single += agglomerates->nodes[i].size() == 1;
      note(level, "element-free", in.blocks.comm().sum(single));
    }
    Set(level, kAgglomerates, agglomerates);
    if (level.IsRequested(kSpectra, this)) Set(level, kSpectra, spectra);
  }

 private:
  /// It shows what multigrid would cost, so the stop rule gets a second look at the finest level.
  RCP<const SpectrumSample> sample(Level& level, const AgglomerationInputs& in,
                                   const Agglomerates& agglomerates) const {
    const BlockSystem& system = in.blocks.system();
    const auto spectra = Teuchos::rcp(new SpectrumSample(sampleSpectra(
        agglomerates, system, in.elements,
        in.elements == nullptr ? in.blocks.scaledVectors(in.vectors) : std::vector<Vector>())));
    note(level, "low share", spectra->lowShare);
    note(level, "nearly null share", spectra->nullShare);
    StopRule& stop = contextOf(level).stop;
    if (stop.stopsAt(level, in.blocks.matrix(), nullptr,
                     costOfSampledProblem(sizeOf(*in.blocks.matrix()), *spectra)))
      throw StartSetupAgain{};
    stop.takeAnalysis(0);
    if (spectra->locks()) unjoinNodes(level);
    if (in.elements != nullptr) adaptToSpectra(*spectra, *in.elements);
    if (spectra->schwarzDomains)
      note(level, "Schwarz patches", in.blocks.comm().sum(spectra->schwarzDomains->size()));
    return spectra;
  }
};

}  // namespace

RCP<MueLu::Factory> newElementAgglomerationFactory() {
  return Teuchos::rcp(new ElementAgglomerationFactory);
}

}  // namespace MueLuAMGe
