#include "elements/level/LocalElements.hpp"

#include <algorithm>

#include "kernels/sparse/GraphLoops.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {
namespace {

/// Numbers the rows of this rank as they are, and other ids after them as they come.
class RowsAndRemotes {
 public:
  explicit RowsAndRemotes(const RowMap& map) : map_(map) {}

  int operator()(GlobalIndex id) {
    if (const int row = map_.rowOf(id); row >= 0) return row;
    const auto [place, isNew] =
        indexOf_.try_emplace(id, checkedIndex(map_.size() + remotes.size()));
    if (isNew) remotes.push_back(id);
    return place->second;
  }

  std::vector<GlobalIndex> remotes;

 private:
  const RowMap& map_;
  std::unordered_map<GlobalIndex, int> indexOf_;
};

std::vector<int> requireOwners(const RowMap& map, const std::vector<GlobalIndex>& ids) {
  std::vector<int> owners = map.ownersOf(ids);
  const auto missing = std::find(owners.begin(), owners.end(), -1);
  map.comm.throwIfAny(missing == owners.end()
                          ? ""
                          : "an element names unknown " +
                                std::to_string(ids[missing - owners.begin()]) +
                                ", which is no row of the matrix; use the global ids of its row "
                                "map, and a negative id for an eliminated unknown");
  return owners;
}

/// Each element goes to the other ranks that own one of its rows.
Mail packCopies(const ElementSet& elements, const Graph& rows, int rowCount,
                const std::vector<int>& owners, const std::vector<Offset>& valueStarts) {
  Mail mail;
  if (owners.empty()) return mail;
  std::vector<NodeId> copies;  // the rank that gets each, and the element
  std::vector<Offset> first;
  std::vector<Offset> starts{0};
  for (int element = 0; element < rows.size(); ++element) {
    const auto earlier = static_cast<std::ptrdiff_t>(copies.size());
    for (const int row : rows[element]) {
      const auto goesThere = [&](NodeId copy) { return copy.rank == owners[row - rowCount]; };
      if (row < rowCount || std::any_of(copies.begin() + earlier, copies.end(), goesThere))
        continue;
      copies.push_back({owners[row - rowCount], element});
      first.push_back(valueStarts[element]);
      starts.push_back(starts.back() + valueStarts[element + 1] - valueStarts[element]);
    }
  }
  const Vector gathered = gatherRanges(elements.values, first, starts);
  const HostArray<const double> values = onHost(gathered);
  for (std::size_t k = 0; k < copies.size(); ++k) {
    const auto [rank, element] = copies[k];
    Message& message = mail[rank];
    message.write(element);
    message.write(rows[element].size());
    message.write(elements.ids.data() + elements.starts[element], rows[element].size());
    message.write(values.data() + starts[k], starts[k + 1] - starts[k]);
  }
  return mail;
}

}  // namespace

TouchingElements::TouchingElements(const ElementSet& elements, const RowMap& map) {
  RowsAndRemotes given(map);
  Graph own{elements.starts, map.rowsOf(elements.ids)};
  for (int k = 0; k < own.starts.back(); ++k) {
    if (own.entries[k] < 0) own.entries[k] = given(elements.ids[k]);
  }
  std::vector<Offset> valueStarts = triangleStarts(elements.starts);
  Mail copies = map.comm.exchange(
      packCopies(elements, own, map.size(), requireOwners(map, given.remotes), valueStarts));

  RowsAndRemotes kept(map);
  const auto isOwn = [&](int row) { return row < map.size(); };
  if (given.remotes.empty()) std::swap(rows, own);  // which leaves nothing to renumber
  reserveLarge(rows.entries, own.entries.size());
  for (int element = 0; element < own.size(); rows.closeRow(), ++element) {
    if (std::none_of(own[element].begin(), own[element].end(), isOwn)) continue;
    for (const int row : own[element])
      rows.entries.push_back(isOwn(row) ? row : kept(given.remotes[row - map.size()]));
  }

  std::vector<double> copiedValues;
  for (auto& [rank, message] : copies) {
    while (!message.atEnd()) {
      origins.push_back({rank, message.read<int>()});
      const Offset size = message.read<int>();
      for (Offset i = 0; i < size; ++i) rows.entries.push_back(kept(message.read<GlobalIndex>()));
      rows.closeRow();
      const Offset count = size * (size + 1) / 2;
      message.readOnto(copiedValues, count);
      valueStarts.push_back(valueStarts.back() + count);
    }
  }
  remoteIds = std::move(kept.remotes);
  matrices = {elements.values, upload("copied elements", copiedValues),
              upload("element starts", valueStarts)};
}

std::vector<double> TouchingElements::diagonal(int rowCount) const {
  return download(sumDiagonals(matrices, rows, rowCount));
}

LocalElements::LocalElements(TouchingElements elements, const BlockSystem& system)
    : space(system.nodes),
      unknowns(std::move(elements.rows)),
      origins(std::move(elements.origins)),
      matrices(elements.matrices) {
  std::vector<int> unknownOf = system.numbering.unknownOfRow;
  for (std::size_t row = 0; row < system.fixed.size(); ++row) {
    if (system.fixed[row]) unknownOf[row] = -1;
  }
  const std::vector<int> remote =
      system.numbering.unknownsOf(elements.remoteIds, system.fixed, space);
  unknownOf.insert(unknownOf.end(), remote.begin(), remote.end());

  nodeOfUnknown = rangeOfEach(space.starts());
  nodes =
      graphByRows("nodes of elements", size(), workOf(unknowns), [&](Interval own, Graph& part) {
        std::vector<int> lastSeenIn(space.size(), -1);
        reserveLarge(part.entries, unknowns.starts[own.last] - unknowns.starts[own.first]);
        for (int element = own.first; element < own.last; part.closeRow(), ++element) {
          for (int k = unknowns.starts[element]; k < unknowns.starts[element + 1]; ++k) {
            const int unknown = unknowns.entries[k] = unknownOf[unknowns.entries[k]];
            if (unknown < 0 || lastSeenIn[nodeOfUnknown[unknown]] == element) continue;
            lastSeenIn[nodeOfUnknown[unknown]] = element;
            part.entries.push_back(nodeOfUnknown[unknown]);
          }
        }
      });
  elementsOfNode = transpose(nodes, space.size());
}

void LocalElements::use(int element, double weight, const std::vector<int>& placeOfNode,
                        ElementUses& plan) const {
  plan.uses.push_back(
      {element, unknowns[element].size(), checkedIndex(plan.positions.size()), weight});
  const Indices list = unknowns[element];
  plan.positions.insert(plan.positions.end(), list.begin(), list.end());
  const bool scalar = space.unknowns() == space.size();
  for (auto entry = plan.positions.end() - list.size(); entry != plan.positions.end(); ++entry) {
    if (*entry < 0) continue;
    const int node = scalar ? *entry : nodeOfUnknown[*entry];
    *entry = placeOfNode[node] + (scalar ? 0 : *entry - space.starts()[node]);
  }
}

}  // namespace MueLuAMGe
