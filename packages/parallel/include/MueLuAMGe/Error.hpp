#pragma once

#include <stdexcept>

namespace MueLuAMGe {

/// Bad input or options. The message names the cause and the remedy. Collective calls throw it on
/// every rank, with the same message.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A method for positive semidefinite matrices has found that the matrix is none.
class IndefiniteMatrix : public InputError {
 public:
  using InputError::InputError;
};

}  // namespace MueLuAMGe
