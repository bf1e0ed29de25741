#pragma once

#include <string>

#include "elements/level/recovery/Points.hpp"

namespace MueLuAMGe {

/// What an application says about its matrix.
struct MatrixHints {
  int equations = 1;        ///< to a node; 1 if it does not say
  HostVectors nullspace;    ///< on the rows; may be empty
  HostVectors coordinates;  ///< an axis each, for the same number of consecutive rows; may be empty
  bool hasElements = false;
};

struct MatrixStructure {
  Graph points;         ///< the rows of each; may be empty if no springs are to be made
  int blockSize = 1;    ///< if above 1, the points are blocks of up to that size
  HostVectors vectors;  ///< the smooth vectors, on the rows
  bool vectorsAreNew = false;
  bool lacksRotations = false;  ///< there is just a constant for each of several components
  /// Whether the vectors are nearly null in most rows, and few enough for springs.
  bool suitsSprings = false;
  std::vector<std::string> warnings;
};

/// Completes the hints from the matrix. Whatever it guesses, it tries on the matrix first: a block
/// size, a constant for each component, and rotations from the coordinates. Collective.
MatrixStructure findStructure(const SparseRows& matrix, const std::vector<bool>& fixed,
                              MatrixHints hints);

/// Gives a structure that lacks rotations those about the rows' positions, if the matrix bears them
/// out. Collective.
void addRotations(const SparseRows& matrix, const std::vector<bool>& fixed,
                  const HostVectors& positions, MatrixStructure& structure);

}  // namespace MueLuAMGe
