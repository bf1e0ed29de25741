#pragma once

#include <numeric>
#include <vector>

#include "problem/Problem.hpp"

namespace MueLuAMGe::Testing {

/// The sum of the elements times x, with zeros at the fixed unknowns.
inline std::vector<double> freeProduct(const Problem& problem, const std::vector<double>& x) {
  std::vector<double> y(x.size(), 0.0);
  const Elements& elements = problem.elements;
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const GlobalIndex* ids = elements.unknowns(e);
    for (std::size_t i = 0; i < elements.unknownCount(e); ++i) {
      for (std::size_t j = 0; j < elements.unknownCount(e); ++j) {
        y[ids[i]] += elements.entry(e, i, j) * x[ids[j]];
      }
    }
  }
  for (const GlobalIndex id : problem.fixed) y[id] = 0;
  return y;
}

/// Conjugate gradients on the free unknowns; the fixed ones keep their values in x.
inline std::vector<double> solvePlainly(const Problem& problem, std::vector<double> x) {
  const auto inner = [](const auto& a, const auto& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  std::vector<double> r = freeProduct(problem, x);
  for (std::size_t i = 0; i < r.size(); ++i) r[i] = problem.rhs.values[i] - r[i];
  for (const GlobalIndex id : problem.fixed) r[id] = 0;
  std::vector<double> p = r;
  const double goal = 1e-24 * inner(r, r);
  for (double rr = inner(r, r), step = 0; rr > goal && step < 5000; ++step) {
    const std::vector<double> ap = freeProduct(problem, p);
    const double alpha = rr / inner(p, ap);
    for (std::size_t i = 0; i < r.size(); ++i) {
      x[i] += alpha * p[i];
      r[i] -= alpha * ap[i];
    }
    const double beta = inner(r, r) / rr;
    rr *= beta;
    for (std::size_t i = 0; i < r.size(); ++i) p[i] = r[i] + beta * p[i];
  }
  return x;
}

}  // namespace MueLuAMGe::Testing
