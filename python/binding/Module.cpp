// mueluamge._core. The package's Python half checks shapes and converts types before it calls this.

#include <MueLuAMGe/Elements.hpp>
#include <MueLuAMGe/Error.hpp>
#include <MueLuAMGe/SolveResult.hpp>

#include "System.hpp"

namespace MueLuAMGe::Python {
namespace {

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

void define(py::module_& module) {
  py::register_exception<InputError>(module, "InputError", PyExc_ValueError);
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
  defineSystem(module);
}

}  // namespace
}  // namespace MueLuAMGe::Python

PYBIND11_MODULE(_core, module) { MueLuAMGe::Python::define(module); }
