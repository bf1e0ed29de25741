#pragma once

// The library on plain arrays and one rank. This keeps Trilinos' headers apart from pybind11's.

#include <MueLuAMGe/Elements.hpp>
#include <MueLuAMGe/Report.hpp>
#include <MueLuAMGe/SolveResult.hpp>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace MueLuAMGe::Python {

/// A square matrix whose rows have sorted, distinct columns.
struct CompressedRows {
  int size;
  const std::size_t* starts;
  const int* columns;
  const double* values;
};

/// Column after column; none if the table is absent.
struct Table {
  std::size_t rows;
  std::size_t columns;
  const double* values;
};

struct Settings {
  std::string method;
  std::string xmlFile;  ///< takes the place of the method, if given
  std::string xmlText;  ///< of that file
  std::vector<std::pair<std::string, std::string>> options;
  Table coordinates;
  Table nullspace;
};

class System {
 public:
  System(const CompressedRows& matrix, const Elements& elements, const Settings& settings);
  ~System();

  void update(const CompressedRows& matrix, const Elements& elements);

  /// The results have the shape of the tables.
  void apply(const Table& x, double* y, bool transposed);
  SolveResult solve(const Table& b, double* x, SolveLimits limits, KrylovMethod method,
                    const std::function<void()>& onIteration);

  Report report() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

std::vector<std::string> methods();

}  // namespace MueLuAMGe::Python
