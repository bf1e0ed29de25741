#include <algorithm>

#include "MueLuAMGe/Error.hpp"
#include "problem/assembly/Steps.hpp"

namespace MueLuAMGe::Assembling {
namespace {

/// Rows that repeat add up, and those of fixed unknowns are dropped later.
void passLoadsOn(const ResolvedConstraints& constraints, RowTable& loads) {
  const std::size_t given = loads.rows.size();
  for (std::size_t row = 0; row < given; ++row) {
    const auto found = constraints.find(loads.rows[row]);
    if (found == constraints.end()) continue;
    for (const auto& [unknown, weight] : found->second) {
      loads.rows.push_back(unknown);
      for (int column = 0; column < loads.columns; ++column)
        loads.values.push_back(weight * loads.values[row * loads.columns + column]);
    }
  }
}

void requireFixedToFollowFixed(const ResolvedConstraints& constraints,
                               std::vector<GlobalIndex> fixed) {
  std::sort(fixed.begin(), fixed.end());
  for (const GlobalIndex id : fixed) {
    const auto found = constraints.find(id);
    if (found == constraints.end()) continue;
    for (const Elements::Term& term : found->second) {
      if (std::binary_search(fixed.begin(), fixed.end(), term.unknown)) continue;
      throw InputError("unknown " + std::to_string(id) +
                       " is held at zero, but a constraint makes it follow unknown " +
                       std::to_string(term.unknown) +
                       ", which is not; fix that one too, or drop one of the two conditions");
    }
  }
}

}  // namespace

ResolvedConstraints condense(Problem& problem, const Communicator& comm) {
  if (!comm.any(!problem.elements.constraints().empty())) return {};
  ResolvedConstraints constraints = resolveConstraints(problem.elements, problem.rhs.rows, comm);
  comm.together([&] {
    if (!problem.entries.empty())
      throw InputError("constraints apply to elements only; give the whole matrix as elements");
    requireFixedToFollowFixed(constraints, problem.fixed);
    passLoadsOn(constraints, problem.rhs);
    for (const Elements::Constraint& given : problem.elements.constraints())
      problem.fixed.push_back(given.unknown);
    problem.elements = condensed(problem.elements, constraints);
  });
  return constraints;
}

}  // namespace MueLuAMGe::Assembling
