// mueluamge._core. The package's Python half checks shapes and converts types before it calls this.

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <MueLuAMGe/Error.hpp>

#include "System.hpp"

namespace MueLuAMGe::Python {
namespace {

namespace py = pybind11;

template <class T>
using Flat = py::array_t<T, py::array::c_style | py::array::forcecast>;
using Columns = py::array_t<double, py::array::f_style | py::array::forcecast>;
using Options = std::vector<std::pair<std::string, std::string>>;

/// The arrays of a SciPy CSR matrix, converted where their types differ.
struct Csr {
  explicit Csr(const py::object& matrix)
      : starts(matrix.attr("indptr")),
        columns(matrix.attr("indices")),
        values(matrix.attr("data")) {}

  CompressedRows view() const {
    return {static_cast<int>(starts.size() - 1), starts.data(), columns.data(), values.data()};
  }

  Flat<std::size_t> starts;
  Flat<int> columns;
  Flat<double> values;
};

Table tableOf(const Columns& array) {
  return {static_cast<std::size_t>(array.shape(0)), static_cast<std::size_t>(array.shape(1)),
          array.data()};
}

void requireSound(const Elements& elements) {
  if (!elements.defect().empty()) throw InputError(elements.defect());
}

void addElements(Elements& elements, const Flat<GlobalIndex>& dofs, const Flat<double>& matrices,
                 const Flat<GlobalIndex>& offsets) {
  const auto count = static_cast<std::size_t>(offsets.size() - 1);
  if (count > 0 && elements.size() == 0) elements.reserve(count, dofs.size() / count);
  const double* matrix = matrices.data();
  for (std::size_t e = 0; e < count; ++e) {
    const auto size = static_cast<std::size_t>(offsets.data()[e + 1] - offsets.data()[e]);
    elements.add(dofs.data() + offsets.data()[e], size, matrix);
    matrix += size * size;
  }
  requireSound(elements);
}

void addConstraints(Elements& elements, const Flat<GlobalIndex>& dofs,
                    const Flat<GlobalIndex>& masters, const Flat<double>& weights,
                    const Flat<GlobalIndex>& offsets) {
  std::vector<Elements::Term> terms;
  for (py::ssize_t c = 0; c < dofs.size(); ++c) {
    terms.clear();
    for (GlobalIndex k = offsets.data()[c]; k < offsets.data()[c + 1]; ++k)
      terms.push_back({masters.data()[k], weights.data()[k]});
    elements.constrain(dofs.data()[c], terms);
  }
  requireSound(elements);
}

std::unique_ptr<System> makeSystem(const py::object& matrix, const Elements& elements,
                                   const std::string& method, const std::string& xmlFile,
                                   const std::string& xmlText, const Options& options,
                                   const Columns& coordinates, const Columns& nullspace) {
  return std::make_unique<System>(
      Csr(matrix).view(), elements,
      Settings{method, xmlFile, xmlText, options, tableOf(coordinates), tableOf(nullspace)});
}

Columns applyCycle(System& system, const Columns& x, bool transposed) {
  Columns y({x.shape(0), x.shape(1)});
  system.apply(tableOf(x), y.mutable_data(), transposed);
  return y;
}

py::tuple solveSystem(System& system, const Columns& b, double tolerance, int maxIterations,
                      KrylovMethod method) {
  Columns x({b.shape(0), b.shape(1)});
  struct Interrupt {};  // no std::exception, which Belos might take for a breakdown
  const auto heedSignals = [] {
    if (PyErr_CheckSignals() != 0) throw Interrupt();
  };
  try {
    const SolveResult result =
        system.solve(tableOf(b), x.mutable_data(), {tolerance, maxIterations}, method, heedSignals);
    return py::make_tuple(x, result.converged, result.iterations, result.residual, result.failure,
                          result.estimatedError, result.freeMotions, result.warnings);
  } catch (const Interrupt&) {
    throw py::error_already_set();
  }
}

py::tuple reportOf(const System& system) {
  const Report report = system.report();
  py::list levels;
  for (const LevelReport& level : report.levels)
    levels.append(py::make_tuple(level.rows, level.nonzeros, level.figures));
  return py::make_tuple(levels, report.operatorComplexity, report.gridComplexity, report.warnings,
                        report.isSymmetric, report.coarsest);
}

void define(py::module_& module) {
  py::register_exception<InputError>(module, "InputError", PyExc_ValueError);
  module.def("methods", &methods);
  py::enum_<KrylovMethod>(module, "Krylov")
      .value("automatic", KrylovMethod::automatic)
      .value("cg", KrylovMethod::cg)
      .value("fcg", KrylovMethod::flexibleCg)
      .value("gmres", KrylovMethod::gmres)
      .value("minres", KrylovMethod::minres)
      .value("tfqmr", KrylovMethod::tfqmr)
      .value("none", KrylovMethod::none);
  py::class_<Elements>(module, "Elements")
      .def(py::init())
      .def("add", &addElements)
      .def("constrain", &addConstraints)
      .def("size", &Elements::size);
  py::class_<System>(module, "System")
      .def(py::init(&makeSystem))
      .def("update", [](System& system, const py::object& matrix,
                        const Elements& elements) { system.update(Csr(matrix).view(), elements); })
      .def("apply", &applyCycle)
      .def("solve", &solveSystem)
      .def("report", &reportOf);
}

}  // namespace
}  // namespace MueLuAMGe::Python

PYBIND11_MODULE(_core, module) { MueLuAMGe::Python::define(module); }
