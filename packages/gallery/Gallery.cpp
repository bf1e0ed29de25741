#include "gallery/Gallery.hpp"

#include <algorithm>
#include <cmath>

#include "MueLuAMGe/Error.hpp"
#include "gallery/Fields.hpp"
#include "gallery/Helmholtz.hpp"
#include "gallery/Parameters.hpp"

namespace MueLuAMGe::Gallery {
namespace {

/// Beyond it a rank's share has more rows than a local ordinal can count.
constexpr double kLargestScalePerRank = 5000;

constexpr double kFibreFraction = 0.03;

/// A box that has the given cell counts at scale 1.
Box scaledBox(std::vector<int> cells, unsigned fixedFaces, const Variant& variant) {
  const double factor = std::pow(variant.scale, 1.0 / static_cast<double>(cells.size()));
  for (int& count : cells) count = std::max(2, static_cast<int>(std::lround(count * factor)));
  Box box(std::move(cells), fixedFaces);
  box.seed = variant.seed;
  box.distortion = variant.distortion;
  return box;
}

Random materialRandom(const Variant& variant) { return Random(variant.seed)[kMaterialStream]; }

Problem poisson3d(const Variant& variant, Share share) {
  return diffusion(scaledBox({64, 64, 64}, kAllFaces, variant), isotropic(1), share);
}

Problem elasticity3d(const Variant& variant, Share share) {
  return elasticity(scaledBox({32, 32, 32}, kLowX, variant), Elasticity{}, share);
}

Problem cubic3d(const Variant& variant, Share share) {
  Box box = scaledBox({16, 16, 16}, kAllFaces, variant);
  box.order = 3;
  return diffusion(box, isotropic(1), share);
}

Problem contrast3d(const Variant& variant, Share share) {
  const Box box = scaledBox({64, 64, 64}, kLowX, variant);
  const Fibres fibres(materialRandom(variant), box.cells[0], kFibreFraction);
  const auto tensor = [&](const Cell& cell) {
    return isotropic(fibres.contain(cell.index) ? 1e6 : 1);
  };
  return diffusion(box, tensor, share);
}

Problem reservoir3d(const Variant& variant, Share share) {
  Box box = scaledBox({60, 110, 40}, kLowX, variant);
  box.lengths = {20.0 * box.cells[0], 10.0 * box.cells[1], 2.0 * box.cells[2]};
  box.layered = true;
  const SmoothNoise noise(materialRandom(variant), cellsOfShare(box, share), {1.5, 3, 0.3});
  const auto permeability = [&](const Cell& cell) {
    Tensor tensor = isotropic(std::pow(10, std::clamp(1.7 * noise.at(cell.index), -4.0, 4.0)));
    tensor[2][2] *= 0.3;
    return tensor;
  };
  return diffusion(box, permeability, share);
}

Problem rotated2d(const Variant& variant, Share share) {
  const Tensor tensor = along({std::sin(M_PI / 6), std::cos(M_PI / 6), 0}, 1e-6);
  return diffusion(scaledBox({512, 512}, kAllFaces, variant), tensor, share);
}

Problem helical3d(const Variant& variant, Share share) {
  const auto tensor = [](const Cell& cell) {
    return along({0.5 - cell.centre[1], cell.centre[0] - 0.5, 0.1}, 1e-6);
  };
  return diffusion(scaledBox({64, 64, 64}, kLowX, variant), tensor, share);
}

Problem shell3d(const Variant& variant, Share share) {
  Box box = scaledBox({100, 100}, kLowX, variant);
  box.cells.push_back(2);
  box.lengths[2] = 0.1 / box.cells[0];
  box.layered = true;
  box.bend = [](const Point& p) {
    return Point{p[0], (1 + p[2]) * std::sin(p[1]), (1 + p[2]) * std::cos(p[1])};
  };
  return elasticity(box, Elasticity{}, share);
}

Problem composite3d(const Variant& variant, Share share) {
  const Box box = scaledBox({32, 32, 32}, kLowX, variant);
  const Fibres fibres(materialRandom(variant), box.cells[0], kFibreFraction);
  const auto material = [&](const Cell& cell) {
    return Elasticity{fibres.contain(cell.index) ? 1e5 : 1, 0.3};
  };
  return elasticity(box, material, share);
}

Problem rubber3d(const Variant& variant, Share share) {
  Box box = scaledBox({24, 24, 24}, kLowX, variant);
  box.tetrahedra = true;
  box.distortion = 0.15;
  const int n = box.cells[0];
  const Grains steel{materialRandom(variant), n, 1.0 / 150, 1.3};
  const auto material = [&](const Cell& cell) {
    const Point inCells{n * cell.centre[0], n * cell.centre[1], n * cell.centre[2]};
    return steel.contain(inCells) ? Elasticity{1e5, 0.3} : Elasticity{1, 0.49};
  };
  return elasticity(box, material, share);
}

/// The cells along a side of a cube: the parameter if given, times what the scale asks for.
int cellsOfCube(Parameters& parameters, int usual, const Variant& variant, Share share) {
  const double room = kLargestScalePerRank * share.ranks / std::max(variant.scale, 1.0);
  const auto most = static_cast<int>(usual * std::cbrt(room));
  const int cells = parameters.count("cells", usual, 3, most);
  return std::max(3, scaledBox({cells, cells, cells}, kNoFace, variant).cells[0]);
}

Problem helmholtzCubes(Parameters& parameters, const Variant& variant, Share share) {
  Helmholtz model;
  model.cells = cellsOfCube(parameters, model.cells, variant, share);
  model.kh = parameters.number("kh", model.kh, 0, 1000);
  model.absorbing = parameters.count("absorbing", 0, 0, 1) == 1;
  model.distortion = variant.distortion;
  model.seed = variant.seed;
  parameters.requireAllKnown();
  return helmholtz(model, share);
}

/// A cube on a fixed base, with two layers of softening elements along a diagonal plane (Fish, Qu
/// and Suvorov 1999, section 6.2).
Problem shearBand(Parameters& parameters, const Variant& variant, Share share) {
  const int cells = cellsOfCube(parameters, 32, variant, share);
  const double ratio = parameters.number("ratio", -0.1, -1e6, 1e6);
  parameters.requireAllKnown();
  Box box = scaledBox({cells, cells, cells}, kNoFace, {1, variant.seed, variant.distortion});
  box.held = [](const Point& position, int /*component*/) { return position[2] == 0; };
  const auto material = [&](const Cell& cell) {
    const int layer = cell.index[2] - cell.index[0];
    return Elasticity{layer == 0 || layer == 1 ? ratio : 1, 0.3};
  };
  return elasticity(box, material, share);
}

template <Problem (*Make)(const Variant&, Share)>
Problem plain(Parameters& parameters, const Variant& variant, Share share) {
  parameters.requireAllKnown();
  return Make(variant, share);
}

struct Recipe {
  const char* name;
  Problem (*make)(Parameters&, const Variant&, Share);
};

constexpr std::array<Recipe, 12> kRecipes{{{"poisson3d", plain<poisson3d>},
                                           {"elasticity3d", plain<elasticity3d>},
                                           {"cubic3d", plain<cubic3d>},
                                           {"contrast3d", plain<contrast3d>},
                                           {"reservoir3d", plain<reservoir3d>},
                                           {"rotated2d", plain<rotated2d>},
                                           {"helical3d", plain<helical3d>},
                                           {"shell3d", plain<shell3d>},
                                           {"composite3d", plain<composite3d>},
                                           {"rubber3d", plain<rubber3d>},
                                           {"helmholtz", helmholtzCubes},
                                           {"shearband", shearBand}}};

}  // namespace

std::vector<std::string> problemNames() {
  std::vector<std::string> names;
  names.reserve(kRecipes.size());
  for (const Recipe& recipe : kRecipes) names.emplace_back(recipe.name);
  return names;
}

Problem makeProblem(const std::string& name, const Variant& variant, Share share) {
  if (!(variant.scale > 0 && variant.scale <= kLargestScalePerRank * share.ranks)) {
    throw InputError("the scale must be positive and at most 5000 times the number of ranks");
  }
  Parameters parameters(name);
  std::string known;
  for (const Recipe& recipe : kRecipes) {
    if (parameters.name() == recipe.name) return recipe.make(parameters, variant, share);
    known += std::string(known.empty() ? "" : ", ") + recipe.name;
  }
  throw InputError("the gallery has no problem \"" + parameters.name() + "\"; choose one of " +
                   known);
}

}  // namespace MueLuAMGe::Gallery
