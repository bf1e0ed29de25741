#include "MueLuAMGe/Export.hpp"

#include <algorithm>
#include <cmath>

#include "elements/level/Constraints.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "io/ElementFile.hpp"
#include "io/OutputFile.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

struct RowFacts {
  GlobalIndex id = 0;
  double diagonal = 0;
  bool isCoupled = false;
  bool isConstrained = false;
};

struct GatheredRow : RowFacts {
  std::vector<double> rhs;
  std::vector<Elements::Term> terms = {};  ///< of its constraint
};

ResolvedConstraints constraintsOnRows(const Map& rows, const Elements& elements,
                                      const Communicator& comm) {
  if (!comm.any(!elements.constraints().empty())) return {};
  const auto ids = rows.getMyGlobalIndices();
  return resolveConstraints(elements, {ids.data(), ids.data() + ids.size()}, comm);
}

void packRows(const CrsMatrix& matrix, const MultiVector* rhs,
              const ResolvedConstraints& constraints, Message& message) {
  if (!matrix.isFillComplete()) throw InputError("call fillComplete on the matrix first");
  const SparseRows own = rowsOf(matrix);
  const RowSummary summary = summarizeRows(own);
  const auto loads = rhs == nullptr ? decltype(rhs->get2dView())() : rhs->get2dView();
  for (int i = 0; i < own.rows.size(); ++i) {
    RowFacts row{own.rows.ids[i], summary.diagonal[i], summary.offDiagonal[i] != 0};
    const auto constraint = constraints.find(row.id);
    row.isConstrained = constraint != constraints.end();
    message.write(row);
    // The load is condensed already, so a constrained row has none to pass on.
    for (const auto& column : loads) message.write(row.isConstrained ? 0.0 : column[i]);
    if (!row.isConstrained) continue;
    message.write(constraint->second.size());
    message.write(constraint->second.data(), constraint->second.size());
  }
}

void packElements(const Elements& elements, Message& message) {
  if (!elements.defect().empty()) throw InputError(elements.defect());
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const std::size_t k = elements.unknownCount(e);
    message.write(k);
    message.write(elements.unknowns(e), k);
    for (std::size_t i = 0; i < k * k; ++i) message.write(elements.entry(e, i / k, i % k));
  }
}

/// In the order of their ids.
std::vector<GatheredRow> unpackRows(Mail mail, std::size_t columns) {
  std::vector<GatheredRow> rows;
  for (auto& [rank, message] : mail) {
    while (!message.atEnd()) {
      rows.push_back({message.read<RowFacts>(), std::vector<double>(columns)});
      message.read(rows.back().rhs.data(), columns);
      if (rows.back().isConstrained)
        message.readOnto(rows.back().terms, message.read<std::size_t>());
    }
  }
  std::sort(rows.begin(), rows.end(), [](const auto& a, const auto& b) { return a.id < b.id; });
  return rows;
}

GlobalIndex placeOf(GlobalIndex id, const std::vector<GatheredRow>& rows) {
  const auto found =
      std::partition_point(rows.begin(), rows.end(), [&](const auto& row) { return row.id < id; });
  if (found == rows.end() || found->id != id) {
    throw InputError("an element or a constraint has the unknown " + std::to_string(id) +
                     ", which is no row of the matrix; give eliminated unknowns a negative id");
  }
  return found - rows.begin();
}

std::vector<Elements::Term> renumbered(std::vector<Elements::Term> terms,
                                       const std::vector<GatheredRow>& rows) {
  for (Elements::Term& term : terms) term.unknown = placeOf(term.unknown, rows);
  return terms;
}

Elements unpackElements(Mail mail, const std::vector<GatheredRow>& rows) {
  Elements elements;
  for (auto& [rank, message] : mail) {
    while (!message.atEnd()) {
      const auto k = message.read<std::size_t>();
      std::vector<GlobalIndex> ids(k);
      for (GlobalIndex& id : ids) id = placeOf(message.read<GlobalIndex>(), rows);
      std::vector<double> matrix(k * k);
      message.read(matrix.data(), matrix.size());
      elements.add(ids, matrix);
    }
  }
  return elements;
}

std::vector<RowFacts> summedRows(const Elements& elements, std::size_t unknowns) {
  std::vector<RowFacts> sums(unknowns);
  for (std::size_t e = 0; e < elements.size(); ++e) {
    for (std::size_t i = 0; i < elements.unknownCount(e); ++i) {
      RowFacts& sum = sums[elements.unknowns(e)[i]];
      sum.diagonal += elements.entry(e, i, i);
      for (std::size_t j = 0; j < elements.unknownCount(e) && !sum.isCoupled; ++j) {
        sum.isCoupled = j != i && elements.entry(e, i, j) != 0;
      }
    }
  }
  return sums;
}

bool isFixedRow(const RowFacts& row, const RowFacts& sum) {
  constexpr double kPenalty = 1e6;
  constexpr double kAgreement = 1e-5;
  const double scale = std::abs(sum.diagonal);
  const bool agrees = std::abs(row.diagonal - sum.diagonal) <= kAgreement * scale;
  if (!row.isCoupled) return sum.isCoupled || !agrees || scale == 0;
  if (agrees || (scale > 0 && row.diagonal > kPenalty * scale)) return !agrees;
  throw InputError("the elements sum to " + formatNumber(sum.diagonal) +
                   " on the diagonal of row " + std::to_string(row.id) + ", but the matrix has " +
                   formatNumber(row.diagonal) +
                   "; add the missing terms as elements, or the file would hold another problem");
}

}  // namespace

void writeElementFile(const std::string& path, const CrsMatrix& matrix, const Elements& elements,
                      const MultiVector* rhs) {
  const Communicator comm = communicatorOf(*matrix.getRowMap());
  if (rhs != nullptr && !rhs->getMap()->isSameAs(*matrix.getRowMap())) {
    throw InputError("the right-hand side is not on the row map of the matrix; import it there");
  }
  const ResolvedConstraints constraints = constraintsOnRows(*matrix.getRowMap(), elements, comm);
  Mail rowMail;
  Mail elementMail;
  comm.together([&] {
    if (comm.rank() == 0) requireWritable(path);
    packRows(matrix, rhs, constraints, rowMail[0]);
    if (constraints.empty()) {
      packElements(elements, elementMail[0]);
    } else {
      packElements(condensed(elements, constraints), elementMail[0]);
    }
  });
  rowMail = comm.exchange(std::move(rowMail));
  elementMail = comm.exchange(std::move(elementMail));
  comm.together([&] {
    if (comm.rank() != 0) return;
    Problem problem;
    problem.rhs.columns = rhs == nullptr ? 0 : static_cast<int>(rhs->getNumVectors());
    const std::vector<GatheredRow> rows = unpackRows(std::move(rowMail), problem.rhs.columns);
    problem.elements = unpackElements(std::move(elementMail), rows);
    const std::vector<RowFacts> sums = summedRows(problem.elements, rows.size());
    for (const GatheredRow& row : rows) {
      const GlobalIndex place = problem.unknowns++;
      if (isFixedRow(row, sums[place]) && !row.isConstrained) problem.fixed.push_back(place);
      if (row.isConstrained) problem.elements.constrain(place, renumbered(row.terms, rows));
      problem.rhs.rows.push_back(place);
      problem.rhs.values.insert(problem.rhs.values.end(), row.rhs.begin(), row.rhs.end());
    }
    writeElementFile(path, problem);
  });
}

}  // namespace MueLuAMGe
