#include "solve/SaddleCycle.hpp"

#include <cmath>
#include <utility>

#include "MueLuAMGe/Preconditioner.hpp"
#include "kernels/sparse/Vectors.hpp"
#include "parallel/TpetraBridge.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {
namespace {

Teuchos::RCP<const CrsMatrix> squareMatrix(const HostMatrix& host,
                                           const Teuchos::RCP<const Map>& rows,
                                           const Teuchos::RCP<const Map>& columns) {
  using Local = CrsMatrix::local_matrix_device_type;
  const std::vector<std::size_t> starts(host.pattern.starts.begin(), host.pattern.starts.end());
  const Local::row_map_type::non_const_type offsets("MueLuAMGe::row starts", starts.size());
  Kokkos::deep_copy(offsets, borrow(starts));
  const Local local("MueLuAMGe::block", host.pattern.size(), static_cast<int>(localSize(*columns)),
                    host.values.size(), upload("values", host.values), offsets,
                    upload("columns", host.pattern.entries));
  return Teuchos::rcp(new CrsMatrix(local, rows, columns, rows, rows));
}

/// The user's null space, if it lies on that map.
Teuchos::RCP<MultiVector> nullspaceIn(const Teuchos::ParameterList& parameters, const Map& map) {
  using Vectors = Teuchos::RCP<MultiVector>;
  if (!parameters.isSublist("user data")) return {};
  const auto* given = parameters.sublist("user data").getPtr<Vectors>("Nullspace");
  return given != nullptr && !given->is_null() && (*given)->getMap()->isSameAs(map) ? *given
                                                                                    : Vectors();
}

Report joinedReport(const CrsMatrix& matrix, Report primal, const Report& schur) {
  const LevelReport whole{static_cast<std::int64_t>(matrix.getGlobalNumRows()),
                          static_cast<std::int64_t>(matrix.getGlobalNumEntries()),
                          primal.levels.front().figures};
  if (primal.isDirect()) {
    primal.levels.insert(primal.levels.begin(), whole);
  } else {
    primal.levels.front() = whole;
  }
  primal.levels.front().figures["constraints"] = static_cast<double>(schur.levels.front().rows);
  double rows = 0;
  double nonzeros = 0;
  for (const auto* levels : {&std::as_const(primal).levels, &schur.levels}) {
    for (const LevelReport& level : *levels) {
      rows += static_cast<double>(level.rows);
      nonzeros += static_cast<double>(level.nonzeros);
    }
  }
  primal.gridComplexity = rows / static_cast<double>(whole.rows);
  primal.operatorComplexity = nonzeros / static_cast<double>(whole.nonzeros);
  primal.coarsest = "in the saddle point's definite block, " + primal.coarsest;
  for (std::string& warning : primal.warnings) warning.insert(0, "in the definite block, ");
  return primal;
}

}  // namespace

SaddleCycle::SaddleCycle(const Teuchos::RCP<const CrsMatrix>& matrix, const SaddlePoint& saddle,
                         const Teuchos::ParameterList& parameters)
    : matrix_(matrix) {
  constexpr double kWorthACopy = 0.75;
  const Teuchos::RCP<const Map> map = matrix->getRowMap();
  const Communicator comm = communicatorOf(*map);
  const auto made = [&](const auto& make) {
    const SparseRows rows = rowsOf(*matrix);
    decltype(make(rows, saddle)) result;
    comm.together([&] { result = make(rows, saddle); });
    return result;
  };
  // A block without elements has nothing else to find its null space from.
  const auto nullspace = saddle.elements ? Teuchos::null : nullspaceIn(parameters, *map);
  const Report primal = addBlock(made(primalBlock), parameters, nullspace.get(), "definite block");
  levels_ = joinedReport(*matrix, primal,
                         addBlock(made(schurBlock), parameters, nullptr, "Schur complement"));
  levels_.warnings.insert(levels_.warnings.begin(), saddle.warnings.begin(), saddle.warnings.end());

  std::vector<double> inverse;
  inverse.reserve(saddle.rows.size());
  for (const SaddleUnknown& row : saddle.rows)
    inverse.push_back(row.role == Role::fixed ? 1 / std::abs(row.diagonal) : 0);
  inverseOfFixed_ = columnOf(map, inverse);

  if (saddle.nonzeros < kWorthACopy * static_cast<double>(matrix->getGlobalNumEntries())) {
    const auto compact = [](const SparseRows& rows, const SaddlePoint&) {
      return withoutZeros(rows);
    };
    matrix_ = squareMatrix(made(compact), map, matrix->getColMap());
  }
}

Report SaddleCycle::addBlock(DefiniteBlock block, Teuchos::ParameterList parameters,
                             const MultiVector* nullspace, const std::string& name) {
  const Map& whole = *matrix_->getRowMap();
  const auto map = contiguousMap(static_cast<int>(block.rows.size()), whole);
  const auto columns = whole.getComm()->getSize() == 1 ? map : mapWithIds(block.columnIds, whole);
  const auto matrix = squareMatrix(std::exchange(block.matrix, {}), map, columns);
  const Array<const int> rows = upload("rows of a block", block.rows);
  parameters.remove("user data", false);
  if (nullspace != nullptr) {
    const auto part = Teuchos::rcp(new MultiVector(map, nullspace->getNumVectors()));
    for (std::size_t j = 0; j < part->getNumVectors(); ++j)
      gather(readColumn(*nullspace, j).values, rows, writeColumn(*part, j).values);
    parameters.sublist("user data").set("Nullspace", part);
  }
  Teuchos::RCP<Preconditioner> cycle;
  try {
    cycle = createPreconditioner(matrix, block.elements, parameters);
  } catch (const IndefiniteMatrix&) {
    throw InputError("the saddle point's " + name + " is not definite");
  } catch (const InputError& error) {
    throw InputError("the saddle point's " + name + ", numbered by itself, gives: " + error.what());
  }
  blocks_.push_back(
      {rows, cycle, Teuchos::rcp(new OneColumn(map)), Teuchos::rcp(new OneColumn(map))});
  return report(*cycle);
}

// A constant pressure is free in an enclosed flow, though neither block is singular.
NullHint SaddleCycle::nullHint() const {
  const int primal = dynamic_cast<const KnowsNullSpace&>(*blocks_.front().cycle).nullHint().pivots;
  return {primal,
          [this](int /*seed*/) {
            const Block& constraints = blocks_.back();
            constraints.solution->putScalar(1);
            OneColumn constant(matrix_->getRowMap());
            scatter(readColumn(*constraints.solution, 0).values, constraints.rows, 0,
                    writeColumn(constant, 0).values);
            return constant;
          },
          primal > 0};
}

void SaddleCycle::apply(const MultiVector& x, MultiVector& y, Teuchos::ETransp /*mode*/,
                        Scalar alpha, Scalar beta) const {
  for (std::size_t j = 0; j < x.getNumVectors(); ++j) {
    for (const Block& block : blocks_) {
      gather(readColumn(x, j).values, block.rows, writeColumn(*block.load, 0).values);
      block.cycle->apply(*block.load, *block.solution, Teuchos::NO_TRANS, alpha, 0);
    }
    y.getVectorNonConst(j)->elementWiseMultiply(alpha, inverseOfFixed_, *x.getVector(j), beta);
    for (const Block& block : blocks_)
      scatter(readColumn(*block.solution, 0).values, block.rows, 1, writeColumn(y, j).values);
  }
}

}  // namespace MueLuAMGe
