#include "gallery/mesh/MeshProblem.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "MueLuAMGe/Error.hpp"
#include "gallery/mesh/Boundary.hpp"
#include "gallery/mesh/CellMatrix.hpp"
#include "gallery/mesh/Groups.hpp"

namespace MueLuAMGe {
namespace {

/// What the options have given to some of the cells.
struct GivenMaterial {
  GroupValues last;  ///< all its values, and the group of the option that gave the last
  std::size_t cells;
};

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

  /// Beside a job's own keywords, a default would pass for the answer to that job.
  void noteDefault(const std::string& lack, const std::string& effect, const std::string& unread) {
    if (!unread.empty()) {
      throw InputError(lack + ", and the deck's own model is not read (" + unread +
                       "); give it with --material, --fix and --load, or export the deck's matrix "
                       "with *MATRIX OUTPUT and solve that");
    }
    result_.notes.push_back(lack + ", so " + effect);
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
      noteDefault("no support is given", "the whole boundary is held at zero",
                  mesh_.unreadConditions);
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
    noteDefault("no load is given", "the body gets " + name + (isElastic_ ? "=-1" : "=1"),
                mesh_.unreadConditions);
  }

  /// Sets each cell's place in the list that it returns.
  std::vector<GivenMaterial> overlayMaterials(std::vector<std::size_t>& choice) const {
    std::vector<GroupValues> options = model_.materials;
    std::stable_partition(options.begin(), options.end(),
                          [](const GroupValues& option) { return option.group.empty(); });
    std::vector<GivenMaterial> given{{{}, cellsOfGroup(mesh_, "", GroupUse::kMaterial).size()}};
    for (const auto& [group, values] : options) {
      if (values.empty())
        throw InputError("a material has no values; add :k=2 or :E=2e11,nu=0.3, say");
      std::map<std::size_t, std::size_t> successors;
      for (const Cell* cell : cellsOfGroup(mesh_, group, GroupUse::kMaterial)) {
        std::size_t& chosen = choice[cell - mesh_.cells.data()];
        const auto [next, isNew] = successors.try_emplace(chosen, given.size());
        if (isNew) {
          const GroupValues& below = given[chosen].last;
          given.push_back({{group, overlaid(below.values, values, below.group == group)}, 0});
        }
        --given[chosen].cells;
        chosen = next->second;
        ++given[chosen].cells;
      }
    }
    return given;
  }

  std::vector<Material> makeMaterials(const std::vector<GivenMaterial>& given) {
    std::vector<Material> materials(given.size());
    std::map<std::string, std::size_t> cellsOfDefaults;
    for (std::size_t i = 0; i < given.size(); ++i) {
      const auto& [last, cells] = given[i];
      if (cells == 0) continue;
      materials[i] = makeMaterial(model_.physics, last.values);
      const std::string defaults =
          defaultsFor(model_.physics, last.values, result_.problem.coordinates.columns);
      const auto namesModulus = [](const GroupValues& one) { return one.values.count("E") > 0; };
      if (defaults == "E=1" &&
          std::any_of(model_.materials.begin(), model_.materials.end(), namesModulus)) {
        throw InputError(
            "some cells have a material with no E, while others have one; add E to "
            "it, or give one for the whole body");
      }
      if (!defaults.empty()) cellsOfDefaults[defaults] += cells;
    }
    for (const auto& [defaults, cells] : cellsOfDefaults) {
      noteDefault(std::to_string(cells) + " cells have no complete material",
                  "they get " + defaults, mesh_.unreadMaterials);
    }
    return materials;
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
    std::vector<std::size_t> choice(mesh_.cells.size(), 0);
    const std::vector<Material> materials = makeMaterials(overlayMaterials(choice));
    std::vector<std::int64_t> folded;
    for (const Cell* cell : cellsOfGroup(mesh_, "", GroupUse::kMaterial)) {
      quadrature_.moveTo(mesh_, *cell);
      if (quadrature_.isFolded()) folded.push_back(cell->tag);
      const Material& material = materials[choice[cell - mesh_.cells.data()]];
      const std::vector<double> matrix =
          isElastic_ ? elasticityMatrix(quadrature_, material, mesh_.dimension,
                                        cell->formulation.isPlaneStress)
                     : diffusionMatrix(quadrature_, material);
      std::vector<std::size_t> ids(cell->type->nodes * components_);
      for (std::size_t i = 0; i < ids.size(); ++i) {
        ids[i] = mesh_.nodes(*cell)[i / components_] * components_ + i % components_;
      }
      result_.problem.elements.add(ids, matrix);
      subtractPrescribed(ids, matrix);
    }
    if (folded.empty()) return;
    result_.notes.push_back(std::to_string(folded.size()) + " cells, such as cell " +
                            std::to_string(folded[0]) +
                            ", fold over in a small part, and are less accurate");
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
