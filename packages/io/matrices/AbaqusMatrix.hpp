#pragma once

#include <string>
#include <string_view>

#include "io/Notes.hpp"
#include "problem/Problem.hpp"

namespace MueLuAMGe {

bool looksLikeAbaqusMatrix(std::string_view text);

/// Lines of `node, dof, node, dof, value` or of `row column value`, as *MATRIX OUTPUT writes them.
/// A matrix that gives no entry together with its mirror image is symmetric.
Problem parseAbaqusMatrix(std::string_view text, const std::string& name, Notes& notes);

}  // namespace MueLuAMGe
