#include "factories/prolongator/Repartitioning.hpp"

#include <MueLu_Zoltan2Interface.hpp>

#include "elements/spaces/prolongators/Rebalancing.hpp"
#include "parallel/RankMerging.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

/// A part for each owned coarse node, through MueLu's own door to Zoltan2.
std::vector<int> partitionNodes(const CoarseGraph& graph, const RCP<const Map>& domain, int parts) {
  const RCP<const Map> map = contiguousMap(graph.nodes.owned(), *domain);
  Level level;
  startLoneLevel(level, wrap(toTpetra(graph.couplings, {}, map, graph.nodes, map)));
  level.Set("number of partitions", parts);

  MueLu::Zoltan2Interface<Scalar, LocalOrdinal, GlobalOrdinal, Node> zoltan;
  const auto options = Teuchos::parameterList();
  options->set("algorithm", "phg").set("partitioning_approach", "partition");
  options->sublist("zoltan_parameters").set("DEBUG_LEVEL", "0").set("PHG_EDGE_SIZE_THRESHOLD", "1");
  zoltan.SetParameter("ParameterList",
                      Teuchos::ParameterEntry(RCP<const Teuchos::ParameterList>(options)));
  zoltan.SetFactory("A", MueLu::NoFactory::getRCP());
  zoltan.SetFactory("number of partitions", MueLu::NoFactory::getRCP());
  level.Request("Partition", &zoltan);
  using Partition = Xpetra::Vector<GlobalOrdinal, LocalOrdinal, GlobalOrdinal, Node>;
  const auto result = level.Get<RCP<Partition>>("Partition", &zoltan);
  const auto part = result->getData(0);
  return {part.begin(), part.end()};
}

/// Returns the number of ranks that hold the level.
int repartitionByRule(const Settings& options, Prolongator& p, RCP<const Map>& domain,
                      const BlockSystem& system) {
  const int fewestRows = options.get<int>("repartition: min rows per proc");
  const int targetRows = options.get<int>("repartition: target rows per proc");
  const auto maxImbalance = options.get<double>("repartition: max imbalance");
  const Communicator comm = p.coarse.comm();
  const auto ranksWithRows = [&] {
    return static_cast<int>(comm.sum(p.coarse.owned() > 0 ? 1 : 0));
  };
  const int busy = ranksWithRows();
  const auto rows = static_cast<double>(domain->getGlobalNumElements());
  const bool thin = rows < static_cast<double>(fewestRows) * busy;
  const bool uneven =
      maxImbalance > 0 && comm.max(p.coarse.ownedUnknowns()) > maxImbalance * rows / busy;
  if (busy == 1 || !(thin || uneven)) return busy;

  const double affordable = rows / std::max(fewestRows, targetRows);
  const auto parts = static_cast<int>(std::clamp<double>(affordable, 1, busy));
  std::vector<int> owners(p.coarse.owned(), 0);
  if (parts > 1 && uneven) {  // only moving single nodes can even it out
    owners = partitionNodes(coarseGraph(p, system), domain, parts);
    for (int& owner : owners) owner *= comm.size() / parts;  // spread over the machine's nodes
  } else if (parts > 1) {
    owners.assign(owners.size(), rankToMergeInto(system.nodes, p.coarse.ownedUnknowns(), parts));
  }

  std::vector<GlobalIndex> ids = rowMapOf(domain).ids;
  p = moveCoarseNodes(p, owners, ids);
  domain = mapWithIds(ids, *domain);
  return ranksWithRows();
}

}  // namespace

void repartitionIfDue(const Inputs& in, Prolongator& p, RCP<const Map>& domain) {
  const Settings options = in.settings();
  const int coarseLevel = options.level() + 1;
  if (options.get<bool>("repartition: enable") &&
      coarseLevel >= options.get<int>("repartition: start level") &&
      !in.blocks().limits.isCoarsest(coarseLevel, domain->getGlobalNumElements()) &&
      p.coarse.comm().size() > 1) {
    in.note("coarse ranks", repartitionByRule(options, p, domain, in.blocks().system()));
  }
}

}  // namespace MueLuAMGe
