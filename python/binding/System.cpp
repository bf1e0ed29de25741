#include "System.hpp"

#include <MueLuAMGe/Indefinite.hpp>
#include <MueLuAMGe/Preconditioner.hpp>
#include <MueLuAMGe/Solve.hpp>
#include <MueLuAMGe/XmlParameters.hpp>
#include <Teuchos_DefaultMpiComm.hpp>
#include <algorithm>
#include <optional>

#include "Runtime.hpp"

namespace MueLuAMGe::Python {
namespace {

using Teuchos::RCP;

template <class View, class T>
View copyToDevice(const T* values, std::size_t count) {
  const typename View::non_const_type view("MueLuAMGe::Python::matrix", count);
  const auto host = Kokkos::create_mirror_view(view);
  std::copy_n(values, count, host.data());
  Kokkos::deep_copy(view, host);
  return view;
}

RCP<const CrsMatrix> toTpetra(const CompressedRows& matrix, const RCP<const Map>& map) {
  using Local = CrsMatrix::local_matrix_device_type;
  const std::size_t count = matrix.starts[matrix.size];
  const Local local("MueLuAMGe::Python::matrix", matrix.size, matrix.size, count,
                    copyToDevice<Local::values_type>(matrix.values, count),
                    copyToDevice<Local::row_map_type>(matrix.starts, matrix.size + 1),
                    copyToDevice<Local::index_type>(matrix.columns, count));
  return Teuchos::rcp(new CrsMatrix(local, map, map, map, map));
}

RCP<MultiVector> toTpetra(const Table& table, const RCP<const Map>& map) {
  const Teuchos::ArrayView<const double> values(
      table.values, static_cast<Teuchos::Ordinal>(table.rows * table.columns));
  return Teuchos::rcp(new MultiVector(map, values, table.rows, table.columns));
}

void copyOut(const MultiVector& vectors, double* values) {
  const std::size_t rows = vectors.getLocalLength();
  vectors.get1dCopy({values, static_cast<Teuchos::Ordinal>(rows * vectors.getNumVectors())}, rows);
}

Teuchos::ParameterList parametersOf(const Settings& settings, const RCP<const Map>& map) {
  Teuchos::ParameterList list = settings.xmlFile.empty()
                                    ? methodParameters(settings.method)
                                    : parametersFromXml(settings.xmlText, settings.xmlFile);
  for (const auto& [name, value] : settings.options) setOption(list, name, value);
  if (settings.nullspace.columns > 0)
    list.sublist("user data").set("Nullspace", toTpetra(settings.nullspace, map));
  if (const Table& nodes = settings.coordinates; nodes.columns > 0) {
    const RCP<const Map> nodeMap = Teuchos::rcp(new Map(nodes.rows, 0, map->getComm()));
    list.sublist("user data")
        .set("Coordinates", toTpetra(nodes, nodeMap))
        .set("number of equations", static_cast<int>(map->getGlobalNumElements() / nodes.rows));
  }
  return list;
}

}  // namespace

/// An IndefiniteSolver does not lend its operator, so that method's is made when it is first used.
struct System::State {
  const Preconditioner& preconditioner() {
    if (cycle.is_null()) cycle = createPreconditioner(matrix, *keptElements, parameters);
    return *cycle;
  }

  RCP<const Map> map;
  Teuchos::ParameterList parameters;
  bool isIndefinite = false;
  RCP<const CrsMatrix> matrix;
  RCP<Preconditioner> cycle;
  std::unique_ptr<const Elements> keptElements;
  std::optional<IndefiniteSolver> indefinite;
};

System::System(const CompressedRows& matrix, const Elements& elements, const Settings& settings) {
  startRuntime();
  state_ = std::make_unique<State>();
  state_->map =
      Teuchos::rcp(new Map(matrix.size, 0, Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_SELF))));
  state_->parameters = parametersOf(settings, state_->map);
  state_->isIndefinite = settings.method == "indefinite";
  update(matrix, elements);
}

System::~System() = default;

void System::update(const CompressedRows& matrix, const Elements& elements) {
  State& state = *state_;
  const RCP<const CrsMatrix> copy = toTpetra(matrix, state.map);
  if (state.isIndefinite) {
    auto kept = std::make_unique<const Elements>(elements);
    state.indefinite = IndefiniteSolver(copy, *kept, state.parameters);
    state.keptElements = std::move(kept);
    state.cycle = Teuchos::null;
  } else if (state.cycle.is_null()) {
    state.cycle = createPreconditioner(copy, elements, state.parameters);
  } else {
    reusePreconditioner(copy, elements, *state.cycle);
  }
  state.matrix = copy;
}

void System::apply(const Table& x, double* y, bool transposed) {
  MultiVector image(state_->map, x.columns);
  state_->preconditioner().apply(*toTpetra(x, state_->map), image,
                                 transposed ? Teuchos::TRANS : Teuchos::NO_TRANS, 1, 0);
  copyOut(image, y);
}

SolveResult System::solve(const Table& b, double* x, SolveLimits limits, KrylovMethod method,
                          const std::function<void()>& onIteration) {
  State& state = *state_;
  const RCP<MultiVector> loads = toTpetra(b, state.map);
  MultiVector solution(state.map, b.columns);
  const auto [tolerance, most] = limits;
  SolveResult result = state.indefinite && method == KrylovMethod::automatic
                           ? state.indefinite->solve(*loads, solution, tolerance, most)
                           : MueLuAMGe::solve(*state.matrix, state.preconditioner(), *loads,
                                              solution, {tolerance, most, method, onIteration});
  copyOut(solution, x);
  return result;
}

Report System::report() const {
  return state_->indefinite ? state_->indefinite->report() : MueLuAMGe::report(*state_->cycle);
}

std::vector<std::string> methods() { return methodNames(); }

}  // namespace MueLuAMGe::Python
