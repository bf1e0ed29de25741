#include "gallery/mesh/MeshProblem.hpp"

#include <algorithm>
#include <numeric>

#include "MueLuAMGe/Error.hpp"
#include "gallery/mesh/Boundary.hpp"
#include "gallery/mesh/CellMatrix.hpp"
#include "gallery/mesh/Groups.hpp"

namespace MueLuAMGe {
namespace {

class MeshAssembler {
 public:
  MeshAssembler(const Mesh& mesh, const MeshModel& model)
      : mesh_(mesh),
        model_(model),
        isElastic_(model.physics == Physics::kElasticity),
        components_(isElastic_ ? mesh.dimension : 1) {}

  MeshProblem assemble() {
    describeUnknowns();
    addSupports();
    addLoads();
    addElements();
    return std::move(result_);
  }

 private:
  /// The names of a node's components, given that of a scalar.
  std::vector<std::string> componentNames(const std::string& scalar) const {
    std::vector<std::string> names{isElastic_ ? "x" : scalar, "y", "z"};
    names.resize(components_);
    return names;
  }

  void describeUnknowns() {
    const int axes = mesh_.spannedAxes();
    if (isElastic_ && (mesh_.dimension == 1 || axes != mesh_.dimension)) {
      throw InputError(
          "elasticity needs a volume mesh, or a surface mesh in the x-y plane; mesh the volume "
          "and put it in a physical group");
    }
    Problem& problem = result_.problem;
    const std::size_t unknowns = mesh_.points.size() * components_;
    problem.unknowns = static_cast<GlobalIndex>(unknowns);
    problem.unknownsPerNode = static_cast<int>(components_);
    problem.rhs = {1, std::vector<GlobalIndex>(unknowns), std::vector<double>(unknowns, 0.0)};
    std::iota(problem.rhs.rows.begin(), problem.rhs.rows.end(), 0);
    problem.coordinates = {axes, problem.rhs.rows, {}};
    for (std::size_t i = 0; i < unknowns; ++i) {
      std::copy_n(mesh_.points[i / components_].begin(), axes,
                  std::back_inserter(problem.coordinates.values));
    }
    result_.prescribed.assign(unknowns, 0.0);
  }

  std::vector<std::size_t> supportedNodes(const std::string& group) const {
    if (!hasGroupNamed(mesh_, group)) {
      if (group == "boundary") return outerNodes(mesh_);
      if (group == "none") return {};
    }
    std::vector<std::size_t> nodes;
    for (const Cell* cell : cellsOfGroup(mesh_, group, GroupUse::kSupport)) {
      nodes.insert(nodes.end(), mesh_.nodes(*cell), mesh_.nodes(*cell) + cell->type->nodes);
    }
    return nodes;
  }

  void hold(const std::vector<std::size_t>& nodes, const NamedValues& values) {
    const std::vector<std::string> names = componentNames("u");
    requireNames(values, names, false);
    for (std::size_t c = 0; c < components_; ++c) {
      if (!values.empty() && values.count(names[c]) == 0) continue;
      const double value = values.empty() ? 0 : values.at(names[c]).value_or(0);
      for (const std::size_t node : nodes) {
        result_.problem.fixed.push_back(static_cast<GlobalIndex>(node * components_ + c));
        result_.prescribed[node * components_ + c] = value;
      }
    }
  }

  void addSupports() {
    if (model_.supports.empty()) {
      hold(outerNodes(mesh_), {});
      result_.notes.emplace_back("no support is given, so the whole boundary is held at zero");
    }
    for (const auto& [group, values] : model_.supports) hold(supportedNodes(group), values);
    std::vector<GlobalIndex>& fixed = result_.problem.fixed;
    std::sort(fixed.begin(), fixed.end());
    fixed.erase(std::unique(fixed.begin(), fixed.end()), fixed.end());
  }

  void addLoad(const GroupValues& load) {
    const std::vector<std::string> names = componentNames("q");
    requireNames(load.values, names, true);
    if (load.values.empty())
      throw InputError("a load has no value; add :" + names.back() + "=1, say");
    const std::vector<const Cell*> cells = cellsOfGroup(mesh_, load.group, GroupUse::kLoad);
    if (!load.group.empty() && mesh_.isBody(*cells.front()) && namesNodes(mesh_, load.group)) {
      result_.notes.push_back("the load on \"" + load.group +
                              "\" acts on the cells of that name, not on the nodes of that name; "
                              "for those, give the 0/NUMBER that amge info lists");
    }
    for (const Cell* cell : cells) {
      quadrature_.moveTo(mesh_, *cell);
      for (const auto& [name, density] : load.values) {
        const std::size_t c = std::find(names.begin(), names.end(), name) - names.begin();
        for (int i = 0; i < quadrature_.nodes(); ++i) {
          double& entry = result_.problem.rhs.values[mesh_.nodes(*cell)[i] * components_ + c];
          for (int q = 0; q < quadrature_.points(); ++q) {
            entry += density.value_or(0) * quadrature_.weight(q) * quadrature_.value(q, i);
          }
        }
      }
    }
  }

  void addLoads() {
    for (const GroupValues& load : model_.loads) addLoad(load);
    const std::vector<double>& prescribed = result_.prescribed;
    const bool isDriven =
        std::any_of(prescribed.begin(), prescribed.end(), [](double u) { return u != 0; });
    if (isDriven || !model_.loads.empty() || !model_.wantsDefaultLoad) return;
    const std::string name = componentNames("q").back();
    addLoad({"", {{name, isElastic_ ? -1 : 1}}});
    result_.notes.push_back("no load is given, so the body gets " + name +
                            (isElastic_ ? "=-1" : "=1"));
  }

  /// For each cell, its place in the list of materials, whose first is the default.
  std::vector<std::size_t> chooseMaterials(std::vector<Material>& materials) {
    std::vector<std::size_t> choice(mesh_.cells.size(), 0);
    materials.push_back(makeMaterial(model_.physics, {}));
    for (const auto& [group, values] : model_.materials) {
      if (values.empty())
        throw InputError("a material has no values; add :k=2 or :E=2e11,nu=0.3, say");
      for (const Cell* cell : cellsOfGroup(mesh_, group, GroupUse::kMaterial)) {
        std::size_t& chosen = choice[cell - mesh_.cells.data()];
        if (!group.empty() || chosen == 0 || model_.materials[chosen - 1].group.empty()) {
          chosen = materials.size();
        }
      }
      materials.push_back(makeMaterial(model_.physics, values));
    }
    std::size_t plain = 0;
    for (std::size_t i = 0; i < choice.size(); ++i) {
      if (choice[i] == 0 && mesh_.isBody(mesh_.cells[i])) ++plain;
    }
    if (plain > 0) {
      result_.notes.push_back(std::to_string(plain) + " cells have no material, so they get " +
                              (isElastic_ ? "E=1,nu=0.3" : "k=1"));
    }
    return choice;
  }

  /// Moves the supports' values to the right-hand side.
  void subtractPrescribed(const std::vector<std::size_t>& ids, const std::vector<double>& matrix) {
    for (std::size_t j = 0; j < ids.size(); ++j) {
      const double value = result_.prescribed[ids[j]];
      for (std::size_t i = 0; value != 0 && i < ids.size(); ++i) {
        result_.problem.rhs.values[ids[i]] -= matrix[j * ids.size() + i] * value;
      }
    }
  }

  void addElements() {
    std::vector<Material> materials;
    const std::vector<std::size_t> choice = chooseMaterials(materials);
    for (const Cell* cell : cellsOfGroup(mesh_, "", GroupUse::kMaterial)) {
      quadrature_.moveTo(mesh_, *cell);
      const Material& material = materials[choice[cell - mesh_.cells.data()]];
      const std::vector<double> matrix =
          isElastic_ ? elasticityMatrix(quadrature_, material, mesh_.dimension)
                     : diffusionMatrix(quadrature_, material);
      std::vector<std::size_t> ids(cell->type->nodes * components_);
      for (std::size_t i = 0; i < ids.size(); ++i) {
        ids[i] = mesh_.nodes(*cell)[i / components_] * components_ + i % components_;
      }
      result_.problem.elements.add(ids, matrix);
      subtractPrescribed(ids, matrix);
    }
  }

  const Mesh& mesh_;
  const MeshModel& model_;
  bool isElastic_;
  std::size_t components_;
  CellQuadrature quadrature_;
  MeshProblem result_;
};

}  // namespace

MeshProblem makeMeshProblem(const Mesh& mesh, const MeshModel& model) {
  return MeshAssembler(mesh, model).assemble();
}

}  // namespace MueLuAMGe
