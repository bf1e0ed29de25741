#include <Tpetra_Export.hpp>
#include <algorithm>

#include "parallel/TpetraBridge.hpp"
#include "problem/assembly/LocalNumbering.hpp"
#include "problem/assembly/Steps.hpp"

namespace MueLuAMGe::Assembling {
namespace {

/// How many of this rank's elements and entries fill each node that it names.
LocalNumbering countFillings(const Problem& problem, int perNode) {
  LocalNumbering fillings(problem.unknowns / perNode);
  const auto add = [&](GlobalIndex id, int weight) {
    int& count = fillings[id / perNode];
    count = std::max(count, 0) + weight;
  };
  for (std::size_t e = 0; e < problem.elements.size(); ++e) {
    std::for_each_n(problem.elements.unknowns(e), problem.elements.unknownCount(e),
                    [&](GlobalIndex id) { add(id, 1); });
  }
  for (const MatrixEntry& entry : problem.entries) add(entry.row, 1);
  for (const GlobalIndex id : problem.fixed) add(id, 0);
  return fillings;
}

}  // namespace

// Tpetra::createOneToOne cannot see the counts, and would give the rank that has read a file all
// its fixed nodes. So the ranks bid, and an Export finds the highest bid.
std::vector<GlobalIndex> chooseOwnedNodes(const Problem& problem, const Map& evenNodes) {
  const Communicator comm = communicatorOf(evenNodes);
  const int perNode = std::max(problem.unknownsPerNode, 1);
  LocalNumbering fillings = countFillings(problem, perNode);
  const auto bidFor = [&](GlobalIndex node) {  // positive, and higher on the lower of two ranks
    return (fillings[node] + 1.0) * comm.size() - comm.rank();
  };
  const std::vector<GlobalIndex> named = fillings.ids();
  MultiVector bids(mapWithIds(named, evenNodes), 1);
  std::transform(named.begin(), named.end(), bids.getDataNonConst(0).begin(), bidFor);
  MultiVector highest(Teuchos::rcpFromRef(evenNodes), 1);
  const Tpetra::Export<LocalOrdinal, GlobalOrdinal, Node> exporter(bids.getMap(), highest.getMap());
  highest.doExport(bids, exporter, Tpetra::ABSMAX);
  bids.doImport(highest, exporter, Tpetra::INSERT);

  const std::vector<double> ofAll = entriesOf(highest);
  const auto orphan = std::find(ofAll.begin(), ofAll.end(), 0.0);
  const GlobalIndex node = evenNodes.getMinGlobalIndex() + (orphan - ofAll.begin());
  comm.throwIfAny(orphan == ofAll.end() ? "" : zeroRowComplaint(node * perNode));

  const std::vector<double> winning = entriesOf(bids);
  std::vector<GlobalIndex> owned;
  for (std::size_t k = 0; k < named.size(); ++k) {
    if (winning[k] == bidFor(named[k])) owned.push_back(named[k]);
  }
  return owned;
}

}  // namespace MueLuAMGe::Assembling
