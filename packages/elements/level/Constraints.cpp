#include "elements/level/Constraints.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>

#include "MueLuAMGe/Error.hpp"
#include "elements/level/ElementSet.hpp"
#include "parallel/Communicator.hpp"

namespace MueLuAMGe {
namespace {

using Terms = std::vector<Elements::Term>;
/// All that was said about each unknown. The corner of a periodic cell has two or three.
using Definitions = std::map<GlobalIndex, std::vector<Terms>>;

void writeConstraint(GlobalIndex unknown, const Terms& terms, Message& message) {
  message.write(unknown);
  message.write(terms.size());
  message.write(terms.data(), terms.size());
}

/// Returns the unknowns that the new definitions name.
std::vector<GlobalIndex> readConstraints(Mail mail, Definitions& definitions) {
  std::vector<GlobalIndex> named;
  for (auto& [rank, message] : mail) {
    while (!message.atEnd()) {
      Terms& terms = definitions[message.read<GlobalIndex>()].emplace_back();
      message.readOnto(terms, message.read<std::size_t>());
      for (const Elements::Term& term : terms) named.push_back(term.unknown);
    }
  }
  return named;
}

/// The definitions that can be reached from the wanted unknowns. Each is kept on a rank that its
/// id decides, since a constrained unknown need not be a row, and so may have no owner.
Definitions fetchDefinitions(const Elements& elements, std::vector<GlobalIndex> wanted,
                             const Communicator& comm) {
  const auto keeperOf = [&](GlobalIndex id) {
    return static_cast<int>(scramble(id) % static_cast<std::uint64_t>(comm.size()));
  };
  Mail given;
  for (const auto& [unknown, terms] : elements.constraints()) {
    writeConstraint(unknown, terms, given[keeperOf(unknown)]);
    wanted.push_back(unknown);
  }
  Definitions kept;
  readConstraints(comm.exchange(std::move(given)), kept);
  if (comm.size() == 1) return kept;

  for (std::size_t e = 0; e < elements.size(); ++e)
    std::copy_n(elements.unknowns(e), elements.unknownCount(e), std::back_inserter(wanted));
  Definitions fetched;
  while (comm.any(!wanted.empty())) {
    std::sort(wanted.begin(), wanted.end());
    wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());
    Mail requests;
    for (const GlobalIndex id : wanted) {
      if (fetched.count(id) == 0) requests[keeperOf(id)].write(id);
    }
    Mail replies;
    for (auto& [rank, request] : comm.exchange(std::move(requests))) {
      while (!request.atEnd()) {
        const auto found = kept.find(request.read<GlobalIndex>());
        if (found == kept.end()) continue;
        for (const Terms& terms : found->second)
          writeConstraint(found->first, terms, replies[rank]);
      }
    }
    wanted = readConstraints(comm.exchange(std::move(replies)), fetched);
  }
  return fetched;
}

/// Each unknown once, in rising order, and none with a weight of zero.
Terms collected(Terms terms) {
  std::stable_sort(terms.begin(), terms.end(),
                   [](const auto& a, const auto& b) { return a.unknown < b.unknown; });
  Terms sums;
  for (const Elements::Term& term : terms) {
    if (sums.empty() || sums.back().unknown != term.unknown) sums.push_back({term.unknown, 0});
    sums.back().weight += term.weight;
    if (sums.back().weight == 0) sums.pop_back();
  }
  return sums;
}

Terms substituted(const Terms& terms, const ResolvedConstraints& resolved) {
  Terms all;
  for (const Elements::Term& term : terms) {
    const auto found = resolved.find(term.unknown);
    if (found == resolved.end()) {
      all.push_back(term);
      continue;
    }
    for (const auto& [unknown, weight] : found->second)
      all.push_back({unknown, term.weight * weight});
  }
  return collected(std::move(all));
}

bool agreeButForRounding(Terms first, const Terms& second) {
  constexpr double kRounding = 1e-6;  // allows for weights in single precision
  for (const auto& [unknown, weight] : second) first.push_back({unknown, -weight});
  const auto largestOf = [](const Terms& terms) {
    double largest = 0;
    for (const Elements::Term& term : terms) largest = std::max(largest, std::abs(term.weight));
    return largest;
  };
  return largestOf(collected(first)) <= kRounding * largestOf(first);
}

/// All that its definitions name must be resolved.
Terms resolvedTerms(GlobalIndex unknown, const std::vector<Terms>& definitions,
                    const ResolvedConstraints& resolved) {
  Terms terms = substituted(definitions.front(), resolved);
  for (std::size_t k = 1; k < definitions.size(); ++k) {
    if (agreeButForRounding(terms, substituted(definitions[k], resolved))) continue;
    throw InputError("unknown " + std::to_string(unknown) +
                     " has two constraints that contradict each other; keep one of them");
  }
  return terms;
}

// Depth first, on a stack of its own, since a chain may be as long as the mesh is wide.
ResolvedConstraints followChains(const Definitions& definitions) {
  ResolvedConstraints resolved;
  std::set<GlobalIndex> onPath;
  std::vector<GlobalIndex> stack;
  for (const auto& start : definitions) stack.push_back(start.first);
  while (!stack.empty()) {
    const GlobalIndex unknown = stack.back();
    const auto found = definitions.find(unknown);
    if (found == definitions.end() || resolved.count(unknown) > 0) {
      stack.pop_back();
    } else if (onPath.erase(unknown) > 0) {
      resolved.emplace(unknown, resolvedTerms(unknown, found->second, resolved));
    } else {
      onPath.insert(unknown);
      for (const Terms& terms : found->second) {
        for (const Elements::Term& term : terms) {
          if (onPath.count(term.unknown) > 0) {
            throw InputError("the constraints form a cycle: unknown " +
                             std::to_string(term.unknown) +
                             " depends on itself; leave one unknown of the cycle free");
          }
          stack.push_back(term.unknown);
        }
      }
    }
  }
  return resolved;
}

/// An element's rows of C.
struct RowsOfC {
  struct Entry {
    std::size_t given;
    std::size_t free;
    double weight;
  };
  std::vector<GlobalIndex> ids;  ///< of the free unknowns
  std::vector<Entry> entries;

  void add(std::size_t given, const Elements::Term& term) {
    constexpr std::size_t kMostUnknowns = 10'000;
    const auto place =
        static_cast<std::size_t>(std::find(ids.begin(), ids.end(), term.unknown) - ids.begin());
    if (place == kMostUnknowns) {
      throw InputError("the constraints spread an element over more than " +
                       std::to_string(kMostUnknowns) +
                       " unknowns, which makes the matrix dense; impose so wide a constraint by a "
                       "multiplier, with the method indefinite");
    }
    if (place == ids.size()) ids.push_back(term.unknown);
    entries.push_back({given, place, term.weight});
  }
};

/// CᵀKC for one element.
std::vector<double> condensedMatrix(const Elements& given, std::size_t element, const RowsOfC& c) {
  const std::size_t size = c.ids.size();
  std::vector<double> matrix(size * size, 0.0);
  bool symmetric = true;
  for (const RowsOfC::Entry& left : c.entries) {
    for (const RowsOfC::Entry& right : c.entries) {
      const double value = given.entry(element, left.given, right.given);
      symmetric = symmetric && value == given.entry(element, right.given, left.given);
      matrix[left.free * size + right.free] += left.weight * value * right.weight;
    }
  }
  // Where the sums cancel, as in a rigid part, their rounding would pass for a skew part.
  for (std::size_t i = 0; symmetric && i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) matrix[j * size + i] = matrix[i * size + j];
  }
  return matrix;
}

template <class View>
View ownedCopyOf(const View& view) {
  const typename View::non_const_type copy(
      Kokkos::view_alloc(Kokkos::WithoutInitializing, "MueLuAMGe::condensed elements"),
      view.size());
  Kokkos::deep_copy(copy, view);
  return copy;
}

}  // namespace

ResolvedConstraints resolveConstraints(const Elements& elements, std::vector<GlobalIndex> others,
                                       const Communicator& comm) {
  const Definitions definitions = fetchDefinitions(elements, std::move(others), comm);
  ResolvedConstraints resolved;
  comm.together([&] { resolved = followChains(definitions); });
  return resolved;
}

Elements condensed(const Elements& elements, const ResolvedConstraints& constraints) {
  if (!elements.defect().empty()) throw InputError(elements.defect());
  Elements result;
  RowsOfC c;
  for (std::size_t e = 0; e < elements.size(); ++e) {
    c.ids.clear();
    c.entries.clear();
    for (std::size_t i = 0; i < elements.unknownCount(e); ++i) {
      if (const auto found = constraints.find(elements.unknowns(e)[i]);
          found != constraints.end()) {
        for (const Elements::Term& term : found->second) c.add(i, term);
      } else {
        c.add(i, {elements.unknowns(e)[i], 1});
      }
    }
    result.add(c.ids, condensedMatrix(elements, e, c));
  }
  if (!result.defect().empty())
    throw InputError("the weights of the constraints overflow; scale the unknowns");
  return result;
}

ElementSet condensedSet(const Elements& elements, const Communicator& comm) {
  const ResolvedConstraints constraints = resolveConstraints(elements, {}, comm);
  ElementSet set;
  comm.together([&] {
    const Elements free = condensed(elements, constraints);
    set = viewOf(free);
    set.ids = ownedCopyOf(set.ids);
    set.values = ownedCopyOf(set.values);
  });
  return set;
}

}  // namespace MueLuAMGe
