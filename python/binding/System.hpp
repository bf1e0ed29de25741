#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace MueLuAMGe::Python {

namespace py = pybind11;

template <class T>
using Flat = py::array_t<T, py::array::c_style | py::array::forcecast>;

/// Defines System: the library on NumPy's and SciPy's arrays, and on one rank.
void defineSystem(py::module_& module);

}  // namespace MueLuAMGe::Python
