// Takes the place of Zoltan2Parts.cpp where Trilinos has no Scotch. Zoltan's PHG is in every build.

#include <mpi.h>
#include <zoltan.h>

#include <memory>
#include <numeric>
#include <stdexcept>
#include <string>

#include "elements/coarsening/partitions/Zoltan2Parts.hpp"

namespace MueLuAMGe {
namespace {

struct ZoltanInput {
  const Graph& graph;
  const std::vector<double>& weights;
};

int countVertices(void* data, int* error) {
  *error = ZOLTAN_OK;
  return static_cast<ZoltanInput*>(data)->graph.size();
}

void listVertices(void* data, int /*idSize*/, int /*localIdSize*/, ZOLTAN_ID_PTR ids,
                  ZOLTAN_ID_PTR /*localIds*/, int /*weightCount*/, float* /*weights*/, int* error) {
  std::iota(ids, ids + countVertices(data, error), 0);
}

int countEdges(void* data, int /*idSize*/, int /*localIdSize*/, ZOLTAN_ID_PTR id,
               ZOLTAN_ID_PTR /*localId*/, int* error) {
  *error = ZOLTAN_OK;
  return static_cast<ZoltanInput*>(data)->graph[static_cast<int>(*id)].size();
}

void listEdges(void* data, int /*idSize*/, int /*localIdSize*/, ZOLTAN_ID_PTR id,
               ZOLTAN_ID_PTR /*localId*/, ZOLTAN_ID_PTR neighbours, int* ranks, int /*weightCount*/,
               float* weights, int* error) {
  *error = ZOLTAN_OK;
  const ZoltanInput& input = *static_cast<ZoltanInput*>(data);
  for (int k = input.graph.starts[*id]; k < input.graph.starts[*id + 1]; ++k) {
    *neighbours++ = input.graph.entries[k];
    *ranks++ = 0;
    *weights++ = static_cast<float>(input.weights[k]);
  }
}

/// What Zoltan allocates for the vertices that move.
struct ZoltanMoves {
  int count = 0;
  ZOLTAN_ID_PTR ids = nullptr;
  ZOLTAN_ID_PTR localIds = nullptr;
  int* ranks = nullptr;
  int* parts = nullptr;

  ~ZoltanMoves() { Zoltan_LB_Free_Part(&ids, &localIds, &ranks, &parts); }
};

}  // namespace

std::vector<int> zoltan2Parts(const Graph& graph, const std::vector<double>& weights, int parts) {
  float version = 0;
  Zoltan_Initialize(0, nullptr, &version);
  const std::shared_ptr<Zoltan_Struct> zoltan(Zoltan_Create(MPI_COMM_SELF),
                                              [](Zoltan_Struct* own) { Zoltan_Destroy(&own); });
  const std::string count = std::to_string(parts);
  for (const auto& [name, value] : std::initializer_list<std::pair<const char*, const char*>>{
           {"DEBUG_LEVEL", "0"},
           {"LB_METHOD", "GRAPH"},
           {"GRAPH_PACKAGE", "PHG"},
           {"LB_APPROACH", "PARTITION"},
           {"CHECK_GRAPH", "0"},
           {"PHG_EDGE_SIZE_THRESHOLD", "1"},
           {"IMBALANCE_TOL", "1.1"},
           {"NUM_LID_ENTRIES", "0"},
           {"EDGE_WEIGHT_DIM", "1"},
           {"RETURN_LISTS", "PARTS"},
           {"REMAP", "0"},
           {"SEED", "1"},
           {"NUM_GLOBAL_PARTS", count.c_str()}})
    Zoltan_Set_Param(zoltan.get(), name, value);
  ZoltanInput input{graph, weights};
  Zoltan_Set_Num_Obj_Fn(zoltan.get(), countVertices, &input);
  Zoltan_Set_Obj_List_Fn(zoltan.get(), listVertices, &input);
  Zoltan_Set_Num_Edges_Fn(zoltan.get(), countEdges, &input);
  Zoltan_Set_Edge_List_Fn(zoltan.get(), listEdges, &input);

  ZoltanMoves in;
  ZoltanMoves out;
  int changed = 0;
  int idSize = 0;
  int localIdSize = 0;
  const int status = Zoltan_LB_Partition(zoltan.get(), &changed, &idSize, &localIdSize, &in.count,
                                         &in.ids, &in.localIds, &in.ranks, &in.parts, &out.count,
                                         &out.ids, &out.localIds, &out.ranks, &out.parts);
  if (status != ZOLTAN_OK && status != ZOLTAN_WARN) {
    throw std::runtime_error(
        "Zoltan could not partition the elements; set \"agglomeration: method\" to nodes");
  }
  std::vector<int> partOf(graph.size(), 0);
  for (int k = 0; k < out.count; ++k) partOf[out.ids[k]] = out.parts[k];
  return partOf;
}

}  // namespace MueLuAMGe
