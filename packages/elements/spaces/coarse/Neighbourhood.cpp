#include "elements/spaces/coarse/Neighbourhood.hpp"

#include <set>

#include "elements/coarsening/Cover.hpp"

namespace MueLuAMGe {
namespace {

/// Writes each agglomerate, with its functions and elements, to the other ranks that have one on
/// its nodes. `numbers` and `ofNode` are as in Cover. Unknowns go by their place in the
/// agglomerate.
Mail writeAgglomerates(const Neighbourhood& own, const NodeSpace& numbers, const Graph& ofNode) {
  const NodeSpace& space = own.elements.space;
  const auto weights = onHost(own.weights);
  const auto functions = onHost(own.functions);
  const auto ownMatrices = onHost(own.elements.matrices.own);
  const auto copiedMatrices = onHost(own.elements.matrices.copied);
  const auto matrixStarts = onHost(own.elements.matrices.starts);
  std::vector<int> placeOfNode(space.size());
  const auto writeElement = [&](int element, Message& message) {
    ElementUses use;
    own.elements.use(element, 1, placeOfNode, use);
    message.write(static_cast<int>(use.positions.size()));
    message.write(use.positions.data(), use.positions.size());
    const Offset start = matrixStarts[element];
    const auto ownSize = static_cast<Offset>(ownMatrices.size());
    message.write(
        start < ownSize ? ownMatrices.data() + start : copiedMatrices.data() + (start - ownSize),
        matrixStarts[element + 1] - start);
  };

  Mail mail;
  const double* weight = weights.data();
  const double* function = functions.data();
  for (int i = 0; i < own.size(); ++i) {
    std::set<int> ranks;
    std::size_t size = 0;
    std::size_t squares = 0;
    for (const int node : own.nodes[i]) {
      for (const int other : ofNode[node]) {
        if (other >= numbers.owned()) ranks.insert(numbers.idOf(other).rank);
      }
      placeOfNode[node] = static_cast<int>(size);
      const std::size_t height = space.sizeOf(node);
      size += height;
      squares += height * height;
    }
    for (const int rank : ranks) {
      Message& message = mail[rank];
      message.write(own.nodes[i].size());
      for (const int node : own.nodes[i]) {
        message.write(space.idOf(node));
        message.write(space.sizeOf(node));
      }
      message.write(own.modes(i));
      message.write(own.coarseIds.data() + own.modeStarts[i], own.modes(i));
      message.write(weight, squares);
      message.write(function, size * own.modes(i));
      message.write(own.members[i].size());
      for (const int element : own.members[i]) writeElement(element, message);
    }
    weight += squares;
    function += size * own.modes(i);
  }
  return mail;
}

/// Appends what writeAgglomerates() wrote.
void readAgglomerates(Mail mail, Neighbourhood& target) {
  LocalElements& elements = target.elements;
  NodeSpace& space = elements.space;
  std::vector<double> weights = download(target.weights);
  std::vector<double> functions = download(target.functions);
  std::vector<double> matrices = download(elements.matrices.copied);
  std::vector<Offset> matrixStarts = download(elements.matrices.starts);
  const auto readElement = [&](const std::vector<int>& unknowns, Message& message) {
    target.members.entries.push_back(elements.size());
    const Offset size = message.read<int>();
    for (Offset i = 0; i < size; ++i) {
      const int place = message.read<int>();
      elements.unknowns.entries.push_back(place < 0 ? -1 : unknowns[place]);
    }
    elements.unknowns.closeRow();
    message.readOnto(matrices, size * (size + 1) / 2);
    matrixStarts.push_back(matrixStarts.back() + size * (size + 1) / 2);
  };

  for (auto& [rank, message] : mail) {
    while (!message.atEnd()) {
      std::vector<int> unknowns;
      Offset squares = 0;
      for (int nodes = message.read<int>(); nodes > 0; --nodes) {
        const auto id = message.read<NodeId>();
        const int node = space.include(id, message.read<int>());
        target.nodes.entries.push_back(node);
        squares += Offset{space.sizeOf(node)} * space.sizeOf(node);
        for (int i = 0; i < space.sizeOf(node); ++i) unknowns.push_back(space.starts()[node] + i);
      }
      target.nodes.closeRow();
      const int modes = message.read<int>();
      appendRange(target.modeStarts, modes);
      message.readOnto(target.coarseIds, modes);
      message.readOnto(weights, squares);
      message.readOnto(functions, unknowns.size() * modes);
      for (int members = message.read<int>(); members > 0; --members)
        readElement(unknowns, message);
      target.members.closeRow();
    }
  }
  target.weights = upload("weights", weights);
  target.functions = upload("weighted functions", functions);
  elements.matrices.copied = upload("copied elements", matrices);
  elements.matrices.starts = upload("element starts", matrixStarts);
  elements.nodeOfUnknown = rangeOfEach(space.starts());
  elements.nodes = {};  // they no longer cover all elements
  elements.elementsOfNode = {};
}

}  // namespace

Neighbourhood::Neighbourhood(LocalElements local, const Agglomerates& agglomerates,
                             const LocalBases& bases, std::vector<GlobalIndex> ownIds)
    : elements(std::move(local)),
      nodes(agglomerates.nodes),
      members(agglomerates.elements),
      modeStarts(startsOf(bases.counts)),
      coarseIds(std::move(ownIds)) {
  coarseIds.resize(modeStarts.back());  // P has a stand-in column where no rank has modes
  const WeightedBases own(agglomerates, bases, elements);
  weights = own.weights.values;
  functions = own.functions.values;
  const Communicator& comm = elements.space.comm();
  if (comm.size() == 1) return;
  NodeSpace numbers = numberSets(comm, size());
  const Cover cover(nodes, std::vector<double>(nodes.entries.size(), 1.0), elements.space, numbers);
  readAgglomerates(comm.exchange(writeAgglomerates(*this, numbers, cover.setsOfNode)), *this);
}

}  // namespace MueLuAMGe
