#include "elements/spaces/coarse/Neighbourhood.hpp"

#include <algorithm>
#include <set>

namespace MueLuAMGe {
namespace {

/// For the nodes of this rank's agglomerates, the other ranks that have agglomerates there. The
/// owners collect and pass on who does. Collective.
std::map<int, std::vector<int>> otherRanksAtNodes(const Graph& nodes, const NodeSpace& space) {
  const Communicator& comm = space.comm();
  std::vector<bool> used(space.size(), false);
  for (const int node : nodes.entries) used[node] = true;
  Mail notices;
  for (int node = space.owned(); node < space.size(); ++node) {
    if (!used[node]) continue;
    Message& notice = notices[space.idOf(node).rank];
    notice.write(space.idOf(node).index);
    notice.write(node);
  }
  std::map<int, std::vector<NodeId>> users;  // of an owned node: their rank and their number for it
  for (auto& [rank, notice] : comm.exchange(std::move(notices))) {
    while (!notice.atEnd()) {
      const int node = notice.read<int>();
      users[node].push_back({rank, notice.read<int>()});
    }
  }

  std::map<int, std::vector<int>> ranksAt;
  Mail replies;
  for (const auto& [node, list] : users) {
    for (const NodeId user : list) {
      if (used[node]) {
        ranksAt[node].push_back(user.rank);
        replies[user.rank].write(NodeId{comm.rank(), user.index});
      }
      for (const NodeId other : list) {
        if (other.rank != user.rank) replies[user.rank].write(NodeId{other.rank, user.index});
      }
    }
  }
  for (auto& [owner, reply] : comm.exchange(std::move(replies))) {
    while (!reply.atEnd()) {
      const auto [rank, node] = reply.read<NodeId>();
      ranksAt[node].push_back(rank);
    }
  }
  return ranksAt;
}

/// Writes agglomerates with their functions and elements. Unknowns go by their place in the
/// agglomerate.
class AgglomerateWriter {
 public:
  explicit AgglomerateWriter(const Neighbourhood& own)
      : own_(own),
        weights_(onHost(own.weights)),
        functions_(onHost(own.functions)),
        ownMatrices_(onHost(own.elements.matrices.own)),
        copiedMatrices_(onHost(own.elements.matrices.copied)),
        matrixStarts_(onHost(own.elements.matrices.starts)),
        placeOfNode_(own.elements.space.size()) {}

  Mail writeAll(const std::map<int, std::vector<int>>& ranksAt) {
    Mail mail;
    const double* weights = weights_.data();
    const double* functions = functions_.data();
    for (int i = 0; i < own_.size(); ++i) {
      std::set<int> ranks;
      std::size_t size = 0;
      std::size_t squares = 0;
      for (const int node : own_.nodes[i]) {
        if (const auto found = ranksAt.find(node); found != ranksAt.end())
          ranks.insert(found->second.begin(), found->second.end());
        placeOfNode_[node] = static_cast<int>(size);
        const std::size_t height = own_.elements.space.sizeOf(node);
        size += height;
        squares += height * height;
      }
      for (const int rank : ranks) {
        Message& message = mail[rank];
        writeNodesAndModes(i, message);
        message.write(weights, squares);
        message.write(functions, size * own_.modes(i));
        message.write(own_.members[i].size());
        for (const int element : own_.members[i]) writeElement(element, message);
      }
      weights += squares;
      functions += size * own_.modes(i);
    }
    return mail;
  }

 private:
  void writeNodesAndModes(int agglomerate, Message& message) const {
    message.write(own_.nodes[agglomerate].size());
    for (const int node : own_.nodes[agglomerate]) {
      message.write(own_.elements.space.idOf(node));
      message.write(own_.elements.space.sizeOf(node));
    }
    message.write(own_.modes(agglomerate));
    message.write(own_.coarseIds.data() + own_.modeStarts[agglomerate], own_.modes(agglomerate));
  }

  void writeElement(int element, Message& message) const {
    ElementUses use;
    own_.elements.use(element, 1, placeOfNode_, use);
    message.write(static_cast<int>(use.positions.size()));
    message.write(use.positions.data(), use.positions.size());
    const Offset start = matrixStarts_[element];
    const auto ownSize = static_cast<Offset>(ownMatrices_.size());
    message.write(
        start < ownSize ? ownMatrices_.data() + start : copiedMatrices_.data() + (start - ownSize),
        matrixStarts_[element + 1] - start);
  }

  const Neighbourhood& own_;
  HostArray<const double> weights_;
  HostArray<const double> functions_;
  HostArray<const double> ownMatrices_;
  HostArray<const double> copiedMatrices_;
  HostArray<const Offset> matrixStarts_;
  std::vector<int> placeOfNode_;
};

/// Appends what an AgglomerateWriter wrote.
class AgglomerateReader {
 public:
  explicit AgglomerateReader(Neighbourhood& target)
      : target_(target),
        weights_(download(target.weights)),
        functions_(download(target.functions)),
        matrices_(download(target.elements.matrices.copied)),
        matrixStarts_(download(target.elements.matrices.starts)) {}

  void readAll(Mail mail) {
    for (auto& delivery : mail) {
      while (!delivery.second.atEnd()) readAgglomerate(delivery.second);
    }
    target_.weights = upload("weights", weights_);
    target_.functions = upload("weighted functions", functions_);
    LocalElements& elements = target_.elements;
    elements.matrices.copied = upload("copied elements", matrices_);
    elements.matrices.starts = upload("element starts", matrixStarts_);
    elements.nodeOfUnknown = rangeOfEach(elements.space.starts());
    elements.nodes = {};  // they no longer cover all elements
    elements.elementsOfNode = {};
  }

 private:
  void readAgglomerate(Message& message) {
    NodeSpace& space = target_.elements.space;
    std::vector<int> unknowns;
    Offset squares = 0;
    for (int nodes = message.read<int>(); nodes > 0; --nodes) {
      const auto id = message.read<NodeId>();
      const int node = space.include(id, message.read<int>());
      target_.nodes.entries.push_back(node);
      squares += Offset{space.sizeOf(node)} * space.sizeOf(node);
      for (int i = 0; i < space.sizeOf(node); ++i) unknowns.push_back(space.starts()[node] + i);
    }
    target_.nodes.closeRow();
    const int modes = message.read<int>();
    appendRange(target_.modeStarts, modes);
    message.readOnto(target_.coarseIds, modes);
    message.readOnto(weights_, squares);
    message.readOnto(functions_, unknowns.size() * modes);
    for (int members = message.read<int>(); members > 0; --members) readElement(unknowns, message);
    target_.members.closeRow();
  }

  void readElement(const std::vector<int>& unknowns, Message& message) {
    Graph& lists = target_.elements.unknowns;
    target_.members.entries.push_back(lists.size());
    const Offset size = message.read<int>();
    for (Offset i = 0; i < size; ++i) {
      const int place = message.read<int>();
      lists.entries.push_back(place < 0 ? -1 : unknowns[place]);
    }
    lists.closeRow();
    message.readOnto(matrices_, size * (size + 1) / 2);
    matrixStarts_.push_back(matrixStarts_.back() + size * (size + 1) / 2);
  }

  Neighbourhood& target_;
  std::vector<double> weights_;
  std::vector<double> functions_;
  std::vector<double> matrices_;
  std::vector<Offset> matrixStarts_;
};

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
  const auto ranksAt = otherRanksAtNodes(nodes, elements.space);
  Mail mail = elements.space.comm().exchange(
      ranksAt.empty() ? Mail() : AgglomerateWriter(*this).writeAll(ranksAt));
  if (!mail.empty()) AgglomerateReader(*this).readAll(std::move(mail));
}

}  // namespace MueLuAMGe
