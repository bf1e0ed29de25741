#include "io/ConstraintArrays.hpp"

#include <algorithm>

#include "io/numpy/Npz.hpp"

namespace MueLuAMGe {
namespace {

std::vector<std::int64_t> constraintOffsets(const ZipArchive& archive, const NpyReader& masters,
                                            std::size_t constraints) {
  if (auto given = optionalArray(archive, "constraint_offsets")) {
    std::vector<std::int64_t> offsets = readOffsets(*given, masters.count(), "constraint_masters");
    if (offsets.size() != constraints + 1)
      given->fail("must have one entry more than constraint_dofs");
    return offsets;
  }
  if (masters.shape().empty() || masters.shape().size() > 2 || masters.shape()[0] != constraints) {
    masters.fail("has the shape " + masters.shapeText() + "; give a row for each of the " +
                 std::to_string(constraints) +
                 " constraint_dofs, or a flat array together with constraint_offsets");
  }
  std::vector<std::int64_t> offsets{0};
  while (offsets.size() <= constraints)
    offsets.push_back(offsets.back() + static_cast<std::int64_t>(masters.count() / constraints));
  return offsets;
}

}  // namespace

void readConstraintArrays(const ZipArchive& archive, Problem& problem) {
  const auto names = {"constraint_dofs", "constraint_masters", "constraint_weights",
                      "constraint_offsets"};
  if (std::none_of(names.begin(), names.end(),
                   [&](const char* name) { return optionalArray(archive, name).has_value(); }))
    return;
  const std::string remedy =
      "constraints need constraint_dofs, constraint_masters and constraint_weights";
  NpyReader dofArray = requiredArray(archive, "constraint_dofs", remedy);
  NpyReader masterArray = requiredArray(archive, "constraint_masters", remedy);
  NpyReader weightArray = requiredArray(archive, "constraint_weights", remedy);
  if (weightArray.shape() != masterArray.shape()) {
    weightArray.fail("has the shape " + weightArray.shapeText() + ", but constraint_masters has " +
                     masterArray.shapeText() + "; give a weight for each master");
  }
  const std::vector<std::int64_t> dofs = dofArray.readIndices();
  const std::vector<std::int64_t> offsets = constraintOffsets(archive, masterArray, dofs.size());
  const std::vector<std::int64_t> masters = masterArray.readIndices();
  std::vector<double> weights(masters.size());
  weightArray.read(weights.data(), weights.size());

  for (std::size_t c = 0; c < dofs.size(); ++c) {
    std::vector<Elements::Term> terms;
    for (auto k = offsets[c]; k < offsets[c + 1]; ++k) terms.push_back({masters[k], weights[k]});
    problem.elements.constrain(dofs[c], terms);
  }
  forEachFilledRow(problem,
                   [&](GlobalIndex id) { problem.unknowns = std::max(problem.unknowns, id + 1); });
}

}  // namespace MueLuAMGe
