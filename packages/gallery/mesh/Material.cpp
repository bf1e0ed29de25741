#include "gallery/mesh/Material.hpp"

#include <algorithm>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

double valueOr(const NamedValues& values, const std::string& name, double absent) {
  const auto found = values.find(name);
  return found == values.end() ? absent : found->second.value_or(absent);
}

bool isPositiveDefinite(std::array<Point, 3> k) {
  for (int pivot = 0; pivot < 3; ++pivot) {
    if (!(k[pivot][pivot] > 0)) return false;
    for (int i = pivot + 1; i < 3; ++i) {
      for (int j = pivot + 1; j < 3; ++j) k[i][j] -= k[i][pivot] / k[pivot][pivot] * k[pivot][j];
    }
  }
  return true;
}

Material conductor(const NamedValues& values) {
  requireNames(values, {"k", "kxx", "kyy", "kzz", "kxy", "kxz", "kyz"}, true);
  Material material;
  for (int i = 0; i < 3; ++i) {
    for (int j = i; j < 3; ++j) {
      const std::string name{'k', "xyz"[i], "xyz"[j]};
      material.conductivity[i][j] = valueOr(values, name, i == j ? valueOr(values, "k", 1) : 0);
      material.conductivity[j][i] = material.conductivity[i][j];
    }
  }
  if (!isPositiveDefinite(material.conductivity)) {
    throw InputError("the conductivity is not positive definite; give k > 0 and kxy^2 < kxx kyy");
  }
  return material;
}

Material elasticSolid(const NamedValues& values) {
  requireNames(values, {"E", "nu"}, true);
  const double young = valueOr(values, "E", 1);
  const double poisson = valueOr(values, "nu", 0.3);
  if (!(young > 0 && poisson > -1 && poisson < 0.5)) {
    throw InputError("the material is not positive definite; give E > 0 and -1 < nu < 0.5");
  }
  return isotropicSolid(young, poisson);
}

}  // namespace

Material isotropicSolid(double young, double poisson) {
  const double mu = young / (2 * (1 + poisson));
  return {{}, 2 * mu * poisson / (1 - 2 * poisson), mu};
}

void requireNames(const NamedValues& values, const std::vector<std::string>& names,
                  bool needValues) {
  std::string list;
  for (const std::string& name : names) list += (list.empty() ? "" : ", ") + name;
  const auto unknown = std::find_if(values.begin(), values.end(), [&](const auto& given) {
    return std::count(names.begin(), names.end(), given.first) == 0;
  });
  if (unknown != values.end()) {
    throw InputError("\"" + unknown->first + "\" means nothing here; use " + list);
  }
  const auto bare =
      std::find_if(values.begin(), values.end(), [](const auto& given) { return !given.second; });
  if (needValues && bare != values.end()) {
    throw InputError(bare->first + " has no value; write " + bare->first + "=1, say");
  }
}

Material makeMaterial(Physics physics, const NamedValues& values) {
  return physics == Physics::kDiffusion ? conductor(values) : elasticSolid(values);
}

std::string defaultsFor(Physics physics, const NamedValues& values, int axes) {
  const auto has = [&](const char* name) { return values.count(name) > 0; };
  if (physics == Physics::kDiffusion) {
    const bool hasDiagonal = has("kxx") && (axes < 2 || has("kyy")) && (axes < 3 || has("kzz"));
    return has("k") || hasDiagonal ? "" : "k=1";
  }
  if (has("E")) return has("nu") ? "" : "nu=0.3";
  return has("nu") ? "E=1" : "E=1,nu=0.3";
}

NamedValues overlaid(const NamedValues& below, NamedValues above, bool isOneMaterial) {
  if (isOneMaterial || above.count("k") == 0) above.insert(below.begin(), below.end());
  return above;
}

}  // namespace MueLuAMGe
