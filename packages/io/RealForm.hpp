#pragma once

// Complex problems become real ones as they are read; MueLuAMGe/Complex.hpp gives the form.

#include "io/DenseTable.hpp"

namespace MueLuAMGe {

/// The imaginary part has the elements or entries of the real one, in their order, or none if it is
/// zero. Real loads, coordinates and null spaces carry over.
Problem toRealForm(const Problem& real, const Problem& imaginary = {});

/// The two parts of each entry of a matrix; the second list is empty unless it is complex.
struct EntryParts {
  std::vector<MatrixEntry> real;
  std::vector<MatrixEntry> imaginary;
};

/// Checks it as requireSoundProblem does, and gives a complex matrix its real form.
Problem problemOfEntries(GlobalIndex unknowns, EntryParts entries, const std::string& file,
                         int firstNumber);

/// A table with a row for each unknown of a complex problem, for the two unknowns that it becomes.
RowTable loadsInRealForm(const DenseTable& loads);
RowTable nullspaceInRealForm(const RowTable& nullspace);

/// Complex solutions from those of the real form.
DenseTable solutionsFromRealForm(const DenseTable& solutions);

}  // namespace MueLuAMGe
