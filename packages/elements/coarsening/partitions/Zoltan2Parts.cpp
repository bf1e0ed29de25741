#include "elements/coarsening/partitions/Zoltan2Parts.hpp"

// PartitioningProblem would compile all of Zoltan2's algorithms, so this names those that it needs.
#include <Teuchos_DefaultMpiComm.hpp>
#include <Zoltan2_AlgScotch.hpp>
#include <Zoltan2_AlgZoltan.hpp>
#include <Zoltan2_BasicVectorAdapter.hpp>
#include <numeric>

namespace MueLuAMGe {
namespace {

using Zoltan2Types = Zoltan2::BasicUserTypes<double>;
using Zoltan2Id = Zoltan2::InputTraits<Zoltan2Types>::gno_t;
using Zoltan2Offset = Zoltan2::InputTraits<Zoltan2Types>::offset_t;

std::vector<Zoltan2Id> idsUpTo(std::size_t count) {
  std::vector<Zoltan2Id> ids(count);
  std::iota(ids.begin(), ids.end(), 0);
  return ids;
}

/// A Graph in Zoltan2's integers.
struct Zoltan2Rows {
  explicit Zoltan2Rows(const Graph& graph = {})
      : ids(idsUpTo(graph.size())),
        starts(graph.starts.begin(), graph.starts.end()),
        entries(graph.entries.begin(), graph.entries.end()) {}

  std::vector<Zoltan2Id> ids;
  std::vector<Zoltan2Offset> starts;
  std::vector<Zoltan2Id> entries;
};

class WeightedGraphAdapter : public Zoltan2::GraphAdapter<Zoltan2Types> {
 public:
  WeightedGraphAdapter(const Graph& graph, const std::vector<double>& weights)
      : rows_(graph), weights_(weights) {}

  std::size_t getLocalNumVertices() const override { return rows_.ids.size(); }
  std::size_t getLocalNumEdges() const override { return rows_.entries.size(); }
  void getVertexIDsView(const gno_t*& ids) const override { ids = rows_.ids.data(); }
  void getEdgesView(const offset_t*& starts, const gno_t*& neighbours) const override {
    starts = rows_.starts.data();
    neighbours = rows_.entries.data();
  }
  int getNumWeightsPerEdge() const override { return 1; }
  void getEdgeWeightsView(const scalar_t*& weights, int& stride, int /*index*/) const override {
    weights = weights_.data();
    stride = 1;
  }

 private:
  Zoltan2Rows rows_;
  const std::vector<double>& weights_;
};

/// Zoltan2 takes a matrix for a hypergraph, with rows as its vertices and columns as its edges.
class HypergraphAdapter : public Zoltan2::MatrixAdapter<Zoltan2Types> {
 public:
  HypergraphAdapter(Zoltan2Rows setsOfItem, std::size_t sets, std::vector<double> weights = {})
      : rows_(std::move(setsOfItem)), sets_(sets), weights_(std::move(weights)) {
    weights_.resize(rows_.ids.size(), 1);
  }

  std::size_t getLocalNumRows() const override { return rows_.ids.size(); }
  std::size_t getLocalNumColumns() const override { return sets_; }
  std::size_t getLocalNumEntries() const override { return rows_.entries.size(); }
  void getRowIDsView(const gno_t*& ids) const override { ids = rows_.ids.data(); }
  int getNumWeightsPerRow() const override { return 1; }
  void getRowWeightsView(const scalar_t*& weights, int& stride, int /*index*/) const override {
    weights = weights_.data();
    stride = 1;
  }
  bool CRSViewAvailable() const override { return true; }
  using MatrixAdapter::getCRSView;
  void getCRSView(Teuchos::ArrayRCP<const offset_t>& starts,
                  Teuchos::ArrayRCP<const gno_t>& sets) const override {
    starts = Teuchos::arcpFromArrayView(Teuchos::ArrayView<const offset_t>(rows_.starts));
    sets = Teuchos::arcpFromArrayView(Teuchos::ArrayView<const gno_t>(rows_.entries));
  }

 private:
  Zoltan2Rows rows_;
  std::size_t sets_;
  std::vector<double> weights_;
};

template <template <class> class Algorithm, class Adapter>
std::vector<int> runZoltan2(const Adapter& adapter, int parts, Teuchos::ParameterList parameters,
                            MPI_Comm comm = MPI_COMM_SELF) {
  using Base = typename Adapter::base_adapter_t;
  const Teuchos::RCP<const Teuchos::Comm<int>> ranks =
      Teuchos::rcp(new Teuchos::MpiComm<int>(comm));
  parameters.set("num_global_parts", parts);
  const Teuchos::RCP<const Zoltan2::Environment> environment =
      Teuchos::rcp(new Zoltan2::Environment(parameters, ranks));
  const auto solution =
      Teuchos::rcp(new Zoltan2::PartitioningSolution<Base>(environment, ranks, 1));
  Algorithm<Base>(environment, ranks, Teuchos::rcpFromRef<const Base>(adapter)).partition(solution);
  return {solution->getPartListView(), solution->getPartListView() + adapter.getLocalNumIDs()};
}

Teuchos::ParameterList zoltanParameters(const char* method, double imbalance) {
  Teuchos::ParameterList parameters;
  parameters.set("partitioning_approach", "partition").set("imbalance_tolerance", imbalance);
  parameters.sublist("zoltan_parameters")
      .set("DEBUG_LEVEL", "0")
      .set("LB_METHOD", method)
      .set("PHG_EDGE_SIZE_THRESHOLD", "1")
      .set("SEED", "123456789");  // its default, set anew so that earlier calls leave no trace
  return parameters;
}

}  // namespace

bool hasScotch() {
#ifdef HAVE_ZOLTAN2_SCOTCH
  return true;
#else
  return false;
#endif
}

std::vector<int> scotchParts(const Graph& graph, const std::vector<double>& weights, int parts) {
#ifdef HAVE_ZOLTAN2_SCOTCH
  Zoltan2::SCOTCH_randomSeed(1);  // so that earlier calls leave no trace
  Zoltan2::SCOTCH_randomReset();
#endif
  return runZoltan2<Zoltan2::AlgPTScotch>(WeightedGraphAdapter(graph, weights), parts, {});
}

std::vector<int> hypergraphParts(const Graph& setsOfItem, int sets, int parts, double imbalance) {
  return runZoltan2<Zoltan2::AlgZoltan>(HypergraphAdapter(Zoltan2Rows(setsOfItem), sets), parts,
                                        zoltanParameters("HYPERGRAPH", imbalance));
}

std::vector<int> bisectionParts(const std::vector<double>& points, int dimension, int parts) {
  const std::vector<Zoltan2Id> ids = idsUpTo(points.size() / dimension);
  const auto axis = [&](int d) { return d < dimension ? &points[d] : nullptr; };
  const Zoltan2::BasicVectorAdapter<Zoltan2Types> adapter(static_cast<int>(ids.size()), ids.data(),
                                                          axis(0), axis(1), axis(2), dimension,
                                                          dimension, dimension);
  return runZoltan2<Zoltan2::AlgZoltan>(adapter, parts, zoltanParameters("RCB", 1.1));
}

std::vector<int> distributedParts(const std::vector<DistributedVertex>& vertices,
                                  const Communicator& comm) {
  Zoltan2Rows rows;
  std::vector<double> weights;
  for (const DistributedVertex& vertex : vertices) {
    rows.ids.push_back(static_cast<Zoltan2Id>(vertex.id));
    rows.entries.insert(rows.entries.end(), vertex.neighbours.begin(), vertex.neighbours.end());
    rows.starts.push_back(checkedIndex(rows.entries.size()));
    weights.push_back(vertex.weight);
  }
  return runZoltan2<Zoltan2::AlgZoltan>(
      HypergraphAdapter(std::move(rows), vertices.size(), std::move(weights)), comm.size(),
      zoltanParameters("HYPERGRAPH", 1.1), comm.raw());
}

}  // namespace MueLuAMGe
