#pragma once

// The entry points for a matrix of any other real scalar, ordinal or node type that the installed
// Trilinos has. The set-up needs double precision, so such a matrix is copied to the library's
// types, and so is each vector on its way through the cycle.

#include <limits>
#include <type_traits>
#include <vector>

#include "MueLuAMGe/Preconditioner.hpp"

namespace MueLuAMGe {
namespace Conversion {

template <class OtherMap>
Teuchos::RCP<const Map> copyMap(const OtherMap& map) {
  if (static_cast<long double>(map.getMaxAllGlobalIndex()) >
      static_cast<long double>(std::numeric_limits<GlobalOrdinal>::max())) {
    throw InputError("a global id is too large for Tpetra's default ordinal; renumber the rows");
  }
  const auto given = map.getMyGlobalIndices();
  std::vector<GlobalOrdinal> ids(given.extent(0));
  for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = static_cast<GlobalOrdinal>(given(i));
  return Teuchos::rcp(new Map(map.getGlobalNumElements(), Teuchos::arrayViewFromVector(ids),
                              static_cast<GlobalOrdinal>(map.getIndexBase()), map.getComm()));
}

template <class From, class To>
void copyValues(const From& from, To& to) {
  for (std::size_t j = 0; j < from.getNumVectors(); ++j) {
    const auto source = from.getVector(j);
    const auto target = to.getVectorNonConst(j);
    const auto values = source->getLocalViewDevice(Tpetra::Access::ReadOnly);
    Kokkos::deep_copy(
        target->getLocalViewDevice(Tpetra::Access::OverwriteAll),
        Kokkos::create_mirror_view_and_copy(typename To::device_type::memory_space(), values));
  }
}

template <class OtherMatrix>
Teuchos::RCP<const CrsMatrix> copyMatrix(const Teuchos::RCP<const OtherMatrix>& matrix) {
  if (matrix.is_null() || !matrix->isFillComplete())
    throw InputError("the matrix is null or still being filled; call fillComplete() first");
  const Teuchos::RCP<const Map> rows = copyMap(*matrix->getRowMap());
  const auto local = matrix->getLocalMatrixHost();
  const auto starts = local.graph.row_map;
  std::vector<std::size_t> lengths(local.numRows());
  for (std::size_t i = 0; i < lengths.size(); ++i) lengths[i] = starts(i + 1) - starts(i);
  const auto copy = Teuchos::rcp(new CrsMatrix(rows, Teuchos::arrayViewFromVector(lengths)));
  std::vector<GlobalOrdinal> columns;
  std::vector<Scalar> values;
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    columns.clear();
    values.clear();
    for (auto k = starts(i); k < starts(i + 1); ++k) {
      columns.push_back(matrix->getColMap()->getGlobalElement(local.graph.entries(k)));
      values.push_back(static_cast<Scalar>(local.values(k)));
    }
    copy->insertGlobalValues(rows->getGlobalElement(static_cast<LocalOrdinal>(i)),
                             Teuchos::arrayViewFromVector(columns),
                             Teuchos::arrayViewFromVector(values));
  }
  copy->fillComplete(copyMap(*matrix->getDomainMap()), copyMap(*matrix->getRangeMap()));
  return copy;
}

template <class OtherVectors>
Teuchos::ParameterList copyUserData(Teuchos::ParameterList parameters) {
  if (!parameters.isSublist("user data")) return parameters;
  Teuchos::ParameterList& user = parameters.sublist("user data");
  for (const char* name : {"Nullspace", "Coordinates"}) {
    if (!user.isType<Teuchos::RCP<OtherVectors>>(name)) continue;
    const auto given = user.get<Teuchos::RCP<OtherVectors>>(name);
    const auto copy =
        Teuchos::rcp(new MultiVector(copyMap(*given->getMap()), given->getNumVectors()));
    copyValues(*given, *copy);
    user.remove(name);
    user.set(name, copy);
  }
  return parameters;
}

}  // namespace Conversion

/// A Preconditioner as an operator on the vectors of another kind of matrix.
template <class S, class LO, class GO, class N>
class ConvertedPreconditioner : public Tpetra::Operator<S, LO, GO, N> {
  static_assert(std::is_floating_point_v<S>, "the scalar must be real; see Complex.hpp");

 public:
  using OtherMatrix = Tpetra::CrsMatrix<S, LO, GO, N>;
  using OtherVectors = Tpetra::MultiVector<S, LO, GO, N>;
  using OtherMap = Tpetra::Map<LO, GO, N>;

  ConvertedPreconditioner(const Teuchos::RCP<const OtherMatrix>& matrix, const Elements& elements,
                          const Teuchos::ParameterList& parameters)
      : cycle_(createPreconditioner(Conversion::copyMatrix(matrix), elements,
                                    Conversion::copyUserData<OtherVectors>(parameters))),
        map_(matrix->getDomainMap()) {}

  /// For report() and the calls of Inspection.hpp.
  Preconditioner& inner() const { return *cycle_; }

  Teuchos::RCP<const OtherMap> getDomainMap() const override { return map_; }
  Teuchos::RCP<const OtherMap> getRangeMap() const override { return map_; }

  /// y = alpha M⁻¹ x + beta y
  void apply(const OtherVectors& x, OtherVectors& y, Teuchos::ETransp mode = Teuchos::NO_TRANS,
             S alpha = 1, S beta = 0) const override {
    MultiVector load(cycle_->getDomainMap(), x.getNumVectors(), false);
    MultiVector solution(cycle_->getRangeMap(), x.getNumVectors());
    Conversion::copyValues(x, load);
    if (beta != 0) Conversion::copyValues(y, solution);
    cycle_->apply(load, solution, mode, static_cast<Scalar>(alpha), static_cast<Scalar>(beta));
    Conversion::copyValues(solution, y);
  }

 private:
  Teuchos::RCP<Preconditioner> cycle_;
  Teuchos::RCP<const OtherMap> map_;
};

template <class Matrix>
using PreconditionerFor =
    ConvertedPreconditioner<typename Matrix::scalar_type, typename Matrix::local_ordinal_type,
                            typename Matrix::global_ordinal_type, typename Matrix::node_type>;

/// As in Preconditioner.hpp. The "user data" may hold multivectors of the matrix's types.
template <class Matrix, class = std::enable_if_t<!std::is_base_of_v<CrsMatrix, Matrix>>>
Teuchos::RCP<PreconditionerFor<Matrix>> createPreconditioner(
    const Teuchos::RCP<Matrix>& matrix, const Elements& elements,
    const Teuchos::ParameterList& parameters = Teuchos::ParameterList()) {
  return Teuchos::rcp(new PreconditionerFor<Matrix>(matrix, elements, parameters));
}

template <class Matrix>
void reusePreconditioner(const Teuchos::RCP<Matrix>& matrix, const Elements& elements,
                         PreconditionerFor<Matrix>& preconditioner) {
  using OtherMatrix = typename PreconditionerFor<Matrix>::OtherMatrix;
  reusePreconditioner(Conversion::copyMatrix<OtherMatrix>(matrix), elements,
                      preconditioner.inner());
}

}  // namespace MueLuAMGe
