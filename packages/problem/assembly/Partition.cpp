#include "problem/assembly/Partition.hpp"

#include <zoltan.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace MueLuAMGe::Assembling {
namespace {

/// Ranges of the input's numbering serve as parts unless they cut more of the couplings than this.
constexpr double kAcceptableCut = 0.1;

/// Nodes, and the sets of them that an element or a matrix row couples.
struct Couplings {
  int nodes = 0;
  std::vector<int> starts{0};
  std::vector<ZOLTAN_ID_TYPE> members;
  int dimension = 0;
  std::vector<double> positions;

  int size() const { return static_cast<int>(starts.size()) - 1; }
  void closeSet() {
    const auto first = members.begin() + starts.back();
    std::sort(first, members.end());
    members.erase(std::unique(first, members.end()), members.end());
    if (members.size() > 1U + starts.back()) {
      starts.push_back(static_cast<int>(members.size()));
    } else {
      members.resize(starts.back());
    }
  }
};

Couplings findCouplings(Problem& problem, int perNode) {
  Couplings couplings;
  couplings.nodes = static_cast<int>(problem.unknowns / perNode);
  for (std::size_t e = 0; e < problem.elements.size(); ++e) {
    std::for_each_n(problem.elements.unknowns(e), problem.elements.unknownCount(e),
                    [&](GlobalIndex id) { couplings.members.push_back(id / perNode); });
    couplings.closeSet();
  }
  std::vector<MatrixEntry>& entries = problem.entries;
  std::sort(entries.begin(), entries.end(), [](auto& a, auto& b) { return a.row < b.row; });
  for (std::size_t i = 0; i < entries.size(); ++i) {
    couplings.members.push_back(entries[i].column / perNode);
    if (i + 1 < entries.size() && entries[i + 1].row / perNode == entries[i].row / perNode)
      continue;
    couplings.members.push_back(entries[i].row / perNode);
    couplings.closeSet();
  }

  const RowTable& table = problem.coordinates;
  if (static_cast<GlobalIndex>(table.rows.size()) < problem.unknowns) return couplings;
  const std::size_t dimension = couplings.dimension = std::min(table.columns, 3);
  couplings.positions.resize(couplings.nodes * dimension);
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    std::copy_n(&table.values[i * table.columns], dimension,
                &couplings.positions[table.rows[i] / perNode * dimension]);
  }
  return couplings;
}

void describeToZoltan(Zoltan_Struct* zoltan, Couplings& couplings) {
  using Ids = ZOLTAN_ID_PTR;
  static constexpr auto of = [](void* data, int* error) -> const Couplings& {
    *error = ZOLTAN_OK;
    return *static_cast<const Couplings*>(data);
  };
  const auto count = [](void* data, int* error) { return of(data, error).nodes; };
  const auto list = [](void* data, int, int, Ids ids, Ids, int, float*, int* error) {
    std::iota(ids, ids + of(data, error).nodes, 0);
  };
  const auto dimension = [](void* data, int* error) { return of(data, error).dimension; };
  const auto position = [](void* data, int, int, Ids id, Ids, double* point, int* error) {
    const Couplings& c = of(data, error);
    std::copy_n(&c.positions[std::size_t{*id} * c.dimension], c.dimension, point);
  };
  const auto sizes = [](void* data, int* sets, int* members, int* format, int* error) {
    *sets = of(data, error).size();
    *members = of(data, error).starts.back();
    *format = ZOLTAN_COMPRESSED_EDGE;
  };
  const auto sets = [](void* data, int, int n, int, int, Ids ids, int* starts, Ids members,
                       int* error) {
    const Couplings& c = of(data, error);
    std::iota(ids, ids + n, 0);
    std::copy_n(c.starts.begin(), n, starts);
    std::copy(c.members.begin(), c.members.end(), members);
  };
  Zoltan_Set_Num_Obj_Fn(zoltan, count, &couplings);
  Zoltan_Set_Obj_List_Fn(zoltan, list, &couplings);
  Zoltan_Set_Num_Geom_Fn(zoltan, dimension, &couplings);
  Zoltan_Set_Geom_Fn(zoltan, position, &couplings);
  Zoltan_Set_HG_Size_CS_Fn(zoltan, sizes, &couplings);
  Zoltan_Set_HG_CS_Fn(zoltan, sets, &couplings);
}

/// Coordinate bisection where there are coordinates; else the slower hypergraph partitioner.
std::vector<int> zoltanParts(Couplings& couplings, int parts) {
  float version = 0;
  Zoltan_Initialize(0, nullptr, &version);
  Zoltan_Struct* zoltan = Zoltan_Create(MPI_COMM_SELF);
  Zoltan_Set_Param(zoltan, "DEBUG_LEVEL", "0");
  Zoltan_Set_Param(zoltan, "LB_METHOD", couplings.dimension > 0 ? "RCB" : "HYPERGRAPH");
  Zoltan_Set_Param(zoltan, "LB_APPROACH", "PARTITION");
  Zoltan_Set_Param(zoltan, "NUM_GLOBAL_PARTS", std::to_string(parts).c_str());
  Zoltan_Set_Param(zoltan, "NUM_LID_ENTRIES", "0");
  Zoltan_Set_Param(zoltan, "RETURN_LISTS", "PARTS");
  Zoltan_Set_Param(zoltan, "IMBALANCE_TOL", "1.03");
  Zoltan_Set_Param(zoltan, "PHG_EDGE_SIZE_THRESHOLD", "1");
  describeToZoltan(zoltan, couplings);

  struct List {
    int count = 0;
    ZOLTAN_ID_PTR ids = nullptr;
    ZOLTAN_ID_PTR localIds = nullptr;
    int* ranks = nullptr;
    int* parts = nullptr;
  } in, out;
  int changed = 0;
  int idSize = 0;
  int localIdSize = 0;
  const int status = Zoltan_LB_Partition(zoltan, &changed, &idSize, &localIdSize, &in.count,
                                         &in.ids, &in.localIds, &in.ranks, &in.parts, &out.count,
                                         &out.ids, &out.localIds, &out.ranks, &out.parts);
  std::vector<int> partOfNode(couplings.nodes, 0);
  for (int i = 0; i < out.count; ++i) partOfNode[out.ids[i]] = out.parts[i];
  Zoltan_LB_Free_Part(&out.ids, &out.localIds, &out.ranks, &out.parts);
  Zoltan_Destroy(&zoltan);
  if (status < 0) throw std::runtime_error("Zoltan could not partition the problem; use one rank");
  return partOfNode;
}

std::vector<int> partitionNodes(Couplings couplings, int parts) {
  std::vector<int> ranges(couplings.nodes);
  for (int node = 0; node < couplings.nodes; ++node) {
    ranges[node] = static_cast<int>(GlobalIndex{node} * parts / couplings.nodes);
  }
  int cut = 0;
  for (int set = 0; set < couplings.size(); ++set) {
    const ZOLTAN_ID_TYPE lowest = couplings.members[couplings.starts[set]];
    const ZOLTAN_ID_TYPE highest = couplings.members[couplings.starts[set + 1] - 1];
    if (ranges[lowest] != ranges[highest]) ++cut;
  }
  const bool tiny = couplings.nodes < 8 * parts;
  return tiny || cut <= kAcceptableCut * couplings.size() ? ranges : zoltanParts(couplings, parts);
}

/// Ties go to the higher part. A row's ties go to the lower rank, so the two biases cancel.
int commonestPart(std::vector<int>& parts) {
  std::sort(parts.begin(), parts.end());
  int best = 0;
  std::ptrdiff_t most = 0;
  for (auto run = parts.begin(); run != parts.end();) {
    const auto next = std::upper_bound(run, parts.end(), *run);
    if (next - run >= most) {
      most = next - run;
      best = *run;
    }
    run = next;
  }
  return best;
}

void packByPart(Problem& problem, int ranks, Mail& elementMail, Mail& entryMail) {
  const int perNode = std::max(problem.unknownsPerNode, 1);
  const std::vector<int> partOfNode = partitionNodes(findCouplings(problem, perNode), ranks);
  const Elements& elements = problem.elements;
  std::vector<int> parts;
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const std::size_t count = elements.unknownCount(e);
    parts.clear();
    std::for_each_n(elements.unknowns(e), count,
                    [&](GlobalIndex id) { parts.push_back(partOfNode[id / perNode]); });
    Message& message = elementMail[commonestPart(parts)];
    message.write(count);
    message.write(elements.unknowns(e), count);
    for (std::size_t k = 0; k < count * count; ++k)
      message.write(elements.entry(e, k / count, k % count));
  }
  for (const MatrixEntry& entry : problem.entries) {
    entryMail[partOfNode[entry.row / perNode]].write(entry);
  }
  problem.elements = Elements();
  problem.entries = std::vector<MatrixEntry>();
}

void unpackElements(Message& message, Elements& elements) {
  std::vector<GlobalIndex> ids;
  std::vector<double> matrix;
  while (!message.atEnd()) {
    const auto count = message.read<std::size_t>();
    ids.resize(count);
    matrix.resize(count * count);
    message.read(ids.data(), count);
    message.read(matrix.data(), matrix.size());
    elements.add(ids, matrix);
  }
}

}  // namespace

void spreadIfOnOneRank(Problem& problem, const Communicator& comm) {
  const bool holder = problem.elements.size() > 0 || !problem.entries.empty();
  if (comm.size() == 1 || comm.sum(holder ? 1 : 0) != 1) return;
  Mail elementMail;
  Mail entryMail;
  comm.together([&] {
    if (holder) packByPart(problem, comm.size(), elementMail, entryMail);
  });
  for (auto& [source, message] : comm.exchange(std::move(elementMail))) {
    unpackElements(message, problem.elements);
  }
  for (auto& [source, message] : comm.exchange(std::move(entryMail))) {
    while (!message.atEnd()) problem.entries.push_back(message.read<MatrixEntry>());
  }
}

}  // namespace MueLuAMGe::Assembling
