#include "problem/assembly/RowDirectory.hpp"

#include <algorithm>

#include "problem/assembly/Checks.hpp"
#include "problem/assembly/LocalNumbering.hpp"

namespace MueLuAMGe::Assembling {

RowDirectory::RowDirectory(const Problem& problem, const Communicator& comm) : comm_(comm) {
  const int perNode = std::max(problem.unknownsPerNode, 1);
  rangeSize_ = (problem.unknowns / perNode + comm.size() - 1) / comm.size() * perNode;
  const GlobalIndex first = rangeSize_ * comm.rank();
  records_.resize(std::clamp<GlobalIndex>(problem.unknowns - first, 0, rangeSize_));
  countVotes(comm.exchange(castVotes(problem, perNode)), perNode);

  Mail fixed;
  for (const GlobalIndex id : problem.fixed) fixed[keeper(id)].write(id);
  for (auto& [source, message] : comm.exchange(std::move(fixed))) {
    while (!message.atEnd()) records_[message.read<GlobalIndex>() - first].fixed = true;
  }

  const auto orphan = std::find_if(records_.begin(), records_.end(),
                                   [](const RowStatus& record) { return record.owner < 0; });
  comm.throwIfAny(orphan == records_.end() ? ""
                                           : zeroRowComplaint(first + (orphan - records_.begin())));
}

Mail RowDirectory::castVotes(const Problem& problem, int perNode) {
  LocalNumbering votes(problem.unknowns / perNode);
  const auto vote = [&](GlobalIndex id, int weight) {
    int& count = votes[id / perNode];
    count = std::max(count, 0) + weight;
  };
  for (std::size_t e = 0; e < problem.elements.size(); ++e) {
    std::for_each_n(problem.elements.unknowns(e), problem.elements.unknownCount(e),
                    [&](GlobalIndex id) { vote(id, 1); });
  }
  for (const MatrixEntry& entry : problem.entries) {
    vote(entry.row, 1);
    vote(entry.column, 0);
  }
  for (const GlobalIndex id : problem.fixed) vote(id, 0);

  Mail mail;
  for (const GlobalIndex node : votes.ids()) {
    Message& message = mail[keeper(node * perNode)];
    message.write(node * perNode);
    message.write(votes[node]);
    for (int c = 0; c < perNode; ++c) named_.push_back(node * perNode + c);
  }
  return mail;
}

void RowDirectory::countVotes(Mail votes, int perNode) {
  std::vector<int> most(records_.size(), -1);
  for (auto& [source, message] : votes) {
    while (!message.atEnd()) {
      const GlobalIndex first = message.read<GlobalIndex>() % rangeSize_;
      const int count = message.read<int>();
      if (count <= most[first]) continue;
      most[first] = count;
      for (int c = 0; c < perNode; ++c) records_[first + c].owner = source;
    }
  }
}

std::vector<RowStatus> RowDirectory::lookUp(const std::vector<GlobalIndex>& ids) const {
  Mail questions;
  for (const GlobalIndex id : ids) questions[keeper(id)].write(id % rangeSize_);
  Mail answers;
  for (auto& [source, message] : comm_.exchange(std::move(questions))) {
    Message& answer = answers[source];
    while (!message.atEnd()) answer.write(records_[message.read<GlobalIndex>()]);
  }
  answers = comm_.exchange(std::move(answers));
  std::vector<RowStatus> statuses;
  statuses.reserve(ids.size());
  for (const GlobalIndex id : ids) statuses.push_back(answers[keeper(id)].read<RowStatus>());
  return statuses;
}

}  // namespace MueLuAMGe::Assembling
