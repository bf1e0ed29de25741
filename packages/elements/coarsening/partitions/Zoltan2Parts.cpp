#include "elements/coarsening/partitions/Zoltan2Parts.hpp"

// PartitioningProblem would compile all of Zoltan2's algorithms, so this names the one it needs.
#include <Teuchos_DefaultMpiComm.hpp>
#include <Zoltan2_AlgScotch.hpp>
#include <numeric>

namespace MueLuAMGe {
namespace {

using Zoltan2Types = Zoltan2::BasicUserTypes<double>;
using Zoltan2Graph = Zoltan2::GraphAdapter<Zoltan2Types>;

class WeightedGraphAdapter : public Zoltan2Graph {
 public:
  WeightedGraphAdapter(const Graph& graph, const std::vector<double>& weights)
      : ids_(graph.size()),
        starts_(graph.starts.begin(), graph.starts.end()),
        neighbours_(graph.entries.begin(), graph.entries.end()),
        weights_(weights) {
    std::iota(ids_.begin(), ids_.end(), 0);
  }

  std::size_t getLocalNumVertices() const override { return ids_.size(); }
  std::size_t getLocalNumEdges() const override { return neighbours_.size(); }
  void getVertexIDsView(const gno_t*& ids) const override { ids = ids_.data(); }
  void getEdgesView(const offset_t*& starts, const gno_t*& neighbours) const override {
    starts = starts_.data();
    neighbours = neighbours_.data();
  }
  int getNumWeightsPerEdge() const override { return 1; }
  void getEdgeWeightsView(const scalar_t*& weights, int& stride, int /*index*/) const override {
    weights = weights_.data();
    stride = 1;
  }

 private:
  std::vector<gno_t> ids_;
  std::vector<offset_t> starts_;
  std::vector<gno_t> neighbours_;
  const std::vector<double>& weights_;
};

}  // namespace

std::vector<int> zoltan2Parts(const Graph& graph, const std::vector<double>& weights, int parts) {
  const Teuchos::RCP<const Teuchos::Comm<int>> self =
      Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_SELF));
  Teuchos::ParameterList parameters;
  parameters.set("num_global_parts", parts);
  const Teuchos::RCP<const Zoltan2::Environment> environment =
      Teuchos::rcp(new Zoltan2::Environment(parameters, self));
  const Teuchos::RCP<const Zoltan2Graph> adapter =
      Teuchos::rcp(new WeightedGraphAdapter(graph, weights));
  const auto solution =
      Teuchos::rcp(new Zoltan2::PartitioningSolution<Zoltan2Graph>(environment, self, 1));
#ifdef HAVE_ZOLTAN2_SCOTCH
  Zoltan2::SCOTCH_randomSeed(1);  // so that earlier calls leave no trace
  Zoltan2::SCOTCH_randomReset();
#endif
  Zoltan2::AlgPTScotch<Zoltan2Graph>(environment, self, adapter).partition(solution);
  return {solution->getPartListView(), solution->getPartListView() + graph.size()};
}

}  // namespace MueLuAMGe
