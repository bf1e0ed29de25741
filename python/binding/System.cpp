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
using Columns = py::array_t<double, py::array::f_style | py::array::forcecast>;
using Options = std::vector<std::pair<std::string, std::string>>;

/// Converts the entries where their type differs.
template <class View>
typename View::non_const_type copyToDevice(const py::object& given) {
  const Flat<typename View::non_const_value_type> array(given);
  const typename View::non_const_type view("MueLuAMGe::Python::matrix", array.size());
  const auto host = Kokkos::create_mirror_view(view);
  std::copy_n(array.data(), array.size(), host.data());
  Kokkos::deep_copy(view, host);
  return view;
}

/// A copy of a SciPy CSR matrix whose rows have sorted, distinct columns.
RCP<const CrsMatrix> copyMatrix(const py::object& matrix, const RCP<const Map>& map) {
  using Local = CrsMatrix::local_matrix_device_type;
  const auto size = static_cast<int>(map->getGlobalNumElements());
  const auto values = copyToDevice<Local::values_type>(matrix.attr("data"));
  const Local local("MueLuAMGe::Python::matrix", size, size, values.size(), values,
                    copyToDevice<Local::row_map_type>(matrix.attr("indptr")),
                    copyToDevice<Local::index_type>(matrix.attr("indices")));
  return Teuchos::rcp(new CrsMatrix(local, map, map, map, map));
}

RCP<MultiVector> toTpetra(const Columns& table, const RCP<const Map>& map) {
  const Teuchos::ArrayView<const double> values(table.data(), table.size());
  return Teuchos::rcp(new MultiVector(map, values, table.shape(0), table.shape(1)));
}

Columns toNumPy(const MultiVector& vectors) {
  Columns table({vectors.getLocalLength(), vectors.getNumVectors()});
  vectors.get1dCopy({table.mutable_data(), table.size()}, vectors.getLocalLength());
  return table;
}

class System {
 public:
  /// An XML file takes the place of the method. A table that is absent is empty.
  System(const py::object& matrix, const Elements& elements, const std::string& method,
         const std::string& xmlFile, const std::string& xmlText, const Options& options,
         const Columns& coordinates, const Columns& nullspace)
      : isIndefinite_(method == "indefinite") {
    startRuntime();
    const auto size = static_cast<py::ssize_t>(py::len(matrix.attr("indptr"))) - 1;
    map_ = Teuchos::rcp(new Map(size, 0, Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_SELF))));
    parameters_ = xmlFile.empty() ? methodParameters(method) : parametersFromXml(xmlText, xmlFile);
    for (const auto& [name, value] : options) setOption(parameters_, name, value);
    if (nullspace.size() > 0)
      parameters_.sublist("user data").set("Nullspace", toTpetra(nullspace, map_));
    if (const py::ssize_t nodes = coordinates.shape(0); nodes > 0) {
      parameters_.sublist("user data")
          .set("Coordinates",
               toTpetra(coordinates, Teuchos::rcp(new Map(nodes, 0, map_->getComm()))))
          .set("number of equations", static_cast<int>(size / nodes));
    }
    update(matrix, elements);
  }

  void update(const py::object& matrix, const Elements& elements) {
    const RCP<const CrsMatrix> copy = copyMatrix(matrix, map_);
    if (isIndefinite_) {
      auto kept = std::make_unique<const Elements>(elements);
      indefinite_ = IndefiniteSolver(copy, *kept, parameters_);
      keptElements_ = std::move(kept);
      cycle_ = Teuchos::null;
    } else if (cycle_.is_null()) {
      cycle_ = createPreconditioner(copy, elements, parameters_);
    } else {
      reusePreconditioner(copy, elements, *cycle_);
    }
    matrix_ = copy;
  }

  Columns apply(const Columns& x, bool transposed) {
    MultiVector y(map_, x.shape(1));
    cycle().apply(*toTpetra(x, map_), y, transposed ? Teuchos::TRANS : Teuchos::NO_TRANS, 1, 0);
    return toNumPy(y);
  }

  py::tuple solve(const Columns& loads, double tolerance, int most, KrylovMethod method) {
    struct Interrupt {};  // no std::exception, which Belos might take for a breakdown
    const auto heedSignals = [] {
      if (PyErr_CheckSignals() != 0) throw Interrupt();
    };
    const RCP<MultiVector> b = toTpetra(loads, map_);
    MultiVector x(map_, loads.shape(1));
    try {
      const SolveResult result =
          indefinite_ && method == KrylovMethod::automatic
              ? indefinite_->solve(*b, x, tolerance, most)
              : MueLuAMGe::solve(*matrix_, cycle(), *b, x, {tolerance, most, method, heedSignals});
      return py::make_tuple(toNumPy(x), result.converged, result.iterations, result.residual,
                            result.failure, result.estimatedError, result.freeMotions,
                            result.warnings);
    } catch (const Interrupt&) {
      throw py::error_already_set();
    }
  }

  py::tuple report() const {
    const Report found = indefinite_ ? indefinite_->report() : MueLuAMGe::report(*cycle_);
    py::list levels;
    for (const LevelReport& level : found.levels)
      levels.append(py::make_tuple(level.rows, level.nonzeros, level.figures));
    return py::make_tuple(levels, found.operatorComplexity, found.gridComplexity, found.warnings,
                          found.isSymmetric, found.coarsest);
  }

 private:
  /// An IndefiniteSolver changes its operator, so that method gets its own when it is first used.
  const Preconditioner& cycle() {
    if (cycle_.is_null()) cycle_ = createPreconditioner(matrix_, *keptElements_, parameters_);
    return *cycle_;
  }

  bool isIndefinite_;
  RCP<const Map> map_;
  Teuchos::ParameterList parameters_;
  RCP<const CrsMatrix> matrix_;
  RCP<Preconditioner> cycle_;
  std::unique_ptr<const Elements> keptElements_;
  std::optional<IndefiniteSolver> indefinite_;
};

}  // namespace

void defineSystem(py::module_& module) {
  module.def("methods", &methodNames);
  py::class_<System>(module, "System")
      .def(py::init<py::object, const Elements&, std::string, std::string, std::string, Options,
                    Columns, Columns>())
      .def("update", &System::update)
      .def("apply", &System::apply)
      .def("solve", &System::solve)
      .def("report", &System::report);
}

}  // namespace MueLuAMGe::Python
