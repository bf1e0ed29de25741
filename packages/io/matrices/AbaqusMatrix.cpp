#include "io/matrices/AbaqusMatrix.hpp"

#include <algorithm>
#include <unordered_map>

#include "io/Limits.hpp"
#include "io/matrices/Triangle.hpp"
#include "io/text/Scanner.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

constexpr std::size_t kCoordinateFields = 3;
constexpr std::size_t kNodalFields = 5;
constexpr std::int64_t kDofsPerLabel = 1000;
constexpr std::int64_t kLargestLabel = 999'999'999'999;

/// Splits the next line of data into its numbers, and says whether there is one.
bool readEntryFields(Scanner& scanner, std::vector<std::string_view>& fields) {
  for (auto line = trimmed(scanner.nextLine()); !line.empty(); line = trimmed(scanner.nextLine())) {
    if (startsWith(line, "**") || startsWith(line, "%") || startsWith(line, "# ")) continue;
    if (line[0] == '*' && startsWith(lowerCase(line), "*matrix")) continue;
    splitWords(line, ",; \t\"", fields);
    if (!fields.empty()) return true;
  }
  return false;
}

/// Sorts by node and then by dof. Internal nodes, whose labels are negative, come last.
std::int64_t keyOfUnknown(const Scanner& scanner, std::string_view node, std::string_view dof) {
  const std::int64_t label = scanner.integer(node);
  const std::int64_t component = scanner.integer(dof);
  if (label < -kLargestLabel || label > kLargestLabel || component < 1 ||
      component >= kDofsPerLabel) {
    scanner.fail("the node or its dof is out of range; write node, dof, node, dof, value");
  }
  return (label < 0 ? kLargestLabel - label : label) * kDofsPerLabel + component;
}

GlobalIndex rowOrColumn(const Scanner& scanner, std::string_view word) {
  const std::int64_t index = scanner.integer(word);
  if (index < 1) scanner.fail("the index " + quote(word) + " is too low; count from 1");
  return index - 1;
}

/// Replaces the keys in the entries by their ranks.
void numberUnknowns(Problem& problem, Notes& notes) {
  std::unordered_map<std::int64_t, GlobalIndex> ranks;
  for (const MatrixEntry& entry : problem.entries) ranks[entry.row] = ranks[entry.column] = 0;
  std::vector<std::int64_t> keys;
  keys.reserve(ranks.size());
  for (const auto& pair : ranks) keys.push_back(pair.first);
  std::sort(keys.begin(), keys.end());
  for (const std::int64_t key : keys) ranks[key] = problem.unknowns++;
  for (MatrixEntry& entry : problem.entries) {
    entry = {ranks[entry.row], ranks[entry.column], entry.value};
  }

  const auto nodeOf = [&](std::size_t i) { return keys[i] / kDofsPerLabel; };
  std::size_t perNode = 1;
  while (perNode < keys.size() && nodeOf(perNode) == nodeOf(0)) ++perNode;
  bool isUniform = keys.size() % perNode == 0;
  for (std::size_t i = perNode; isUniform && i < keys.size(); ++i) {
    isUniform =
        keys[i] - nodeOf(i - i % perNode) * kDofsPerLabel == keys[i % perNode] % kDofsPerLabel;
  }
  if (isUniform) problem.unknownsPerNode = static_cast<int>(perNode);
  if (isUniform && nodeOf(keys.size() - 1) == static_cast<std::int64_t>(keys.size() / perNode)) {
    return;
  }
  notes.push_back(
      "node labels have gaps or nodes differ in their dofs; --rhs and --solution have "
      "a row for each of the " +
      std::to_string(keys.size()) +
      " pairs that occur, sorted by node and dof, with internal nodes last");
}

/// A Matrix Market file that has lost its banner starts with its sizes.
bool startsWithSizes(const Problem& problem) {
  const MatrixEntry& first = problem.entries.front();
  return problem.entries.size() > 1 && first.row + 1 == problem.unknowns &&
         first.column == first.row &&
         first.value == static_cast<double>(problem.entries.size() - 1);
}

}  // namespace

bool looksLikeAbaqusMatrix(std::string_view text) {
  Scanner scanner(text, "");
  std::vector<std::string_view> fields;
  readEntryFields(scanner, fields);
  return (fields.size() == kCoordinateFields || fields.size() == kNodalFields) &&
         std::all_of(fields.begin(), fields.end() - 1, parseInteger) && parseReal(fields.back());
}

Problem parseAbaqusMatrix(std::string_view text, const std::string& name, Notes& notes) {
  Scanner scanner(text, name);
  Problem problem;
  const std::size_t lines = countLines(text);
  requireMemory(2.0 * sizeof(MatrixEntry) * static_cast<double>(lines), name);
  problem.entries.reserve(lines);
  std::size_t width = 0;
  for (std::vector<std::string_view> f; readEntryFields(scanner, f);) {
    if (width == 0) width = f.size() == kNodalFields ? kNodalFields : kCoordinateFields;
    if (f.size() != width) {
      scanner.fail("expected " + std::to_string(width) + " numbers, found " +
                   std::to_string(f.size()) +
                   "; complete the line, and write values with a decimal point, not a comma");
    }
    const double value = scanner.real(f.back());
    if (width == kNodalFields) {
      problem.entries.push_back(
          {keyOfUnknown(scanner, f[0], f[1]), keyOfUnknown(scanner, f[2], f[3]), value});
      continue;
    }
    const MatrixEntry entry{rowOrColumn(scanner, f[0]), rowOrColumn(scanner, f[1]), value};
    problem.entries.push_back(entry);
    problem.unknowns = std::max({problem.unknowns, entry.row + 1, entry.column + 1});
  }
  if (width == kNodalFields) numberUnknowns(problem, notes);
  if (width == kCoordinateFields && startsWithSizes(problem)) {
    Scanner(text, name)
        .fail(
            "the first line seems to give sizes; put the line %%MatrixMarket matrix coordinate "
            "real general (or symmetric) before it");
  }
  if (!findMirroredEntry(problem.entries)) {
    const std::size_t given = problem.entries.size();
    addMirrorImages(problem.entries, 1, name);
    if (width == kCoordinateFields && problem.entries.size() > given) {
      notes.emplace_back("the file holds one triangle, so the matrix is taken to be symmetric");
    }
  }
  requireSoundProblem(problem, name, 1);
  return problem;
}

}  // namespace MueLuAMGe
