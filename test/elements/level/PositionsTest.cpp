#include <gmock/gmock.h>

#include <numeric>

#include "elements/level/LevelImport.hpp"
#include "elements/level/recovery/Positions.hpp"

namespace MueLuAMGe {
namespace {

using Triple = std::array<double, 3>;
using Site = std::array<int, 3>;  // on a grid of half cells

enum class Basis { linear, multilinear, quadratic, hierarchical };

struct Block {
  int axes;
  Basis basis;
  int cells;  ///< along each axis
  bool isClamped = false;
  bool isScattered = false;  ///< in slices over the ranks, and numbered by component
  double mass = 0;
  int gap = -1;  ///< the layer of cells that is left out
};

struct Shape {
  Site site;
  Triple coefficient;  ///< in the map from the reference cell
  Triple gradient;     ///< on that cell
};

Triple positionOf(const Site& site) {
  Triple at{};
  for (const int side : {0, 1}) {
    Site vertex;
    for (int a = 0; a < 3; ++a) vertex[a] = (site[a] + side) / 2;
    for (int a = 0; a < 3; ++a)
      at[a] +=
          (vertex[a] + 0.15 * noise(((vertex[0] * 99 + vertex[1]) * 99 + vertex[2]) * 3 + a)) / 2;
  }
  return at;
}

std::vector<Shape> brickShapes(int axes, Site corner, int point) {
  std::vector<Shape> shapes;
  for (int k = 0; k < 1 << axes; ++k) {
    Shape shape{corner, {}, {}};
    for (int a = 0; a < axes; ++a) {
      shape.site[a] += 2 * (k >> a & 1);
      shape.gradient[a] = (k >> a & 1) != 0 ? 1 : -1;
      for (int b = 0; b < axes; ++b) {
        if (b != a) shape.gradient[a] *= ((k ^ point) >> b & 1) != 0 ? 0.21 : 0.79;
      }
    }
    shape.coefficient = positionOf(shape.site);
    shapes.push_back(shape);
  }
  return shapes;
}

/// On the simplex that leaves the corner along the axes in that order.
std::vector<Shape> simplexShapes(const Block& block, Site corner, Site order, int point) {
  std::vector<Site> vertices{corner};
  std::vector<Triple> slopes(block.axes + 1, Triple{});
  for (int a = 0; a < block.axes; ++a) {
    corner[order[a]] += 2;
    vertices.push_back(corner);
    slopes[0][a] = -1;
    slopes[a + 1][a] = 1;
  }
  const auto weight = [&](int k) { return k == point ? 1 - 0.15 * block.axes : 0.15; };
  std::vector<Shape> shapes;
  for (int i = 0; i <= block.axes; ++i) {
    for (int j = block.basis == Basis::linear ? i : 0; j <= i; ++j) {
      Shape shape{};
      for (int a = 0; a < 3; ++a) {
        shape.site[a] = (vertices[i][a] + vertices[j][a]) / 2;
        shape.gradient[a] =
            i != j ? 4 * (weight(i) * slopes[j][a] + weight(j) * slopes[i][a])
                   : slopes[i][a] * (block.basis == Basis::quadratic ? 4 * weight(i) - 1 : 1);
      }
      if (i == j || block.basis == Basis::quadratic) shape.coefficient = positionOf(shape.site);
      shapes.push_back(shape);
    }
  }
  return shapes;
}

/// One quadrature point's part, for equal Lamé constants.
void addStiffness(int axes, const std::vector<Shape>& shapes, std::vector<double>& matrix) {
  double map[3][3] = {{}, {}, {0, 0, axes == 2 ? 1.0 : 0.0}};
  for (const Shape& shape : shapes) {
    for (int k = 0; k < axes * axes; ++k)
      map[k / axes][k % axes] += shape.coefficient[k / axes] * shape.gradient[k % axes];
  }
  const auto cofactor = [&](int a, int b) {
    return map[(a + 1) % 3][(b + 1) % 3] * map[(a + 2) % 3][(b + 2) % 3] -
           map[(a + 1) % 3][(b + 2) % 3] * map[(a + 2) % 3][(b + 1) % 3];
  };
  double volume = 0;
  for (int b = 0; b < 3; ++b) volume += map[0][b] * cofactor(0, b);
  const int size = axes * static_cast<int>(shapes.size());
  std::vector<double> slopes(size);
  for (int i = 0; i < size; ++i) {
    for (int b = 0; b < axes; ++b)
      slopes[i] += cofactor(i % axes, b) * shapes[i / axes].gradient[b];
  }
  matrix.resize(slopes.size() * size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) {
      const double* u = &slopes[i - i % axes];
      const double* v = &slopes[j - j % axes];
      const double dot = i % axes == j % axes ? std::inner_product(u, u + axes, v, 0.0) : 0;
      matrix[i * size + j] +=
          (slopes[i] * slopes[j] + u[j % axes] * v[i % axes] + dot) / std::abs(volume);
    }
  }
}

/// A distorted elastic block. Its elements are dealt to the ranks in turn.
class Solid {
 public:
  explicit Solid(const Block& block) : block_(block) {
    const int step = block.basis == Basis::linear || block.basis == Basis::multilinear ? 2 : 1;
    const int end = 2 * block.cells;
    for (int x = block.isClamped ? step : 0; x <= end; x += step) {
      for (int y = 0; y <= end; y += step) {
        for (int z = 0; z <= (block.axes == 3 ? end : 0); z += step) {
          nodeAt_[{x, y, z}] = nodes();
          sites_.push_back({x, y, z});
        }
      }
    }
    for (int x = 0; x < end; x += 2) {
      for (int y = 0; y < end && x != 2 * block.gap; y += 2) {
        for (int z = 0; z < (block.axes == 3 ? end : 1); z += 2) addCell({x, y, z});
      }
    }
    finishMatrix();
  }

  HostVectors recover() const {
    const std::vector<bool> fixed(matrix.rows.size(), false);
    return recoverPositions(matrix, findStructure(matrix, fixed, hints()), viewOf(elements));
  }

  MatrixHints hints() const {
    MatrixHints hints{1, HostVectors(block_.axes), {}};
    for (int a = 0; a < block_.axes; ++a) {
      for (const GlobalIndex id : matrix.rows.ids)
        hints.nullspace[a].push_back(id == idOf(nodeOf(id), a) ? 1 : 0);
    }
    return hints;
  }

  /// The largest error in cells, after a shift and a scale for each body.
  double error() const {
    const HostVectors found = recover();
    if (found.empty()) return HUGE_VAL;
    const int axes = block_.axes;
    std::vector<double> all(sites_.size() * axes);
    for (int row = 0; row < matrix.rows.size(); ++row) {
      for (int a = 0; a < axes; ++a)
        all[nodeOf(matrix.rows.ids[row]) * axes + a] += found[a][row] / axes;
    }
    all = comm_.sum(all);
    const auto isBefore = [&](const Site& site) { return site[0] <= 2 * block_.gap; };
    const auto split = static_cast<int>(std::count_if(sites_.begin(), sites_.end(), isBefore));
    double worst = 0;
    for (int node = 0; node < nodes(); ++node) {
      const int first = node < split ? 0 : split;
      const int last = (node < split ? split : nodes()) - 1;
      const auto edge = [&](int to, int a) {
        return positionOf(sites_[to])[a] - positionOf(sites_[first])[a];
      };
      const double scale = edge(last, 0) / (all[last * axes] - all[first * axes]);
      for (int a = 0; a < axes; ++a) {
        const double error = scale * (all[node * axes + a] - all[first * axes + a]) - edge(node, a);
        worst = std::isfinite(error) ? std::max(worst, std::abs(error)) : HUGE_VAL;
      }
    }
    return worst;
  }

  Elements elements;
  SparseRows matrix{{Communicator(MPI_COMM_WORLD), {}, {}, {}}, {}, {0}, nullptr, nullptr, nullptr};

 private:
  int nodes() const { return static_cast<int>(sites_.size()); }
  GlobalIndex idOf(int node, int axis) const {
    return block_.isScattered ? axis * nodes() + node : node * block_.axes + axis;
  }
  int nodeOf(GlobalIndex id) const {
    return static_cast<int>(block_.isScattered ? id % nodes() : id / block_.axes);
  }
  int ownerOf(GlobalIndex id) const {
    return block_.isScattered ? sites_[nodeOf(id)][0] / 8 % comm_.size()
                              : nodeOf(id) * comm_.size() / nodes();
  }

  void addCell(const Site& corner) {
    const int axes = block_.axes;
    const bool isBrick = block_.basis == Basis::multilinear;
    Site order{0, 1, 2};
    do {
      std::vector<Shape> shapes;
      std::vector<double> values;
      for (int point = 0; point < (isBrick ? 1 << axes : axes + 1); ++point) {
        shapes = isBrick ? brickShapes(axes, corner, point)
                         : simplexShapes(block_, corner, order, point);
        addStiffness(axes, shapes, values);
      }
      std::vector<GlobalIndex> ids;
      for (int a = 0; a < axes * static_cast<int>(shapes.size()); ++a) {
        const auto node = nodeAt_.find(shapes[a / axes].site);
        ids.push_back(node == nodeAt_.end() ? -1 : idOf(node->second, a % axes));
      }
      for (std::size_t i = 0; i < ids.size(); ++i) {
        values[i * ids.size() + i] += block_.mass;
        if (ids[i] < 0 || ownerOf(ids[i]) != comm_.rank()) continue;
        for (std::size_t j = 0; j < ids.size(); ++j) {
          if (ids[j] >= 0) entries_[ids[i]][ids[j]] += values[i * ids.size() + j];
        }
      }
      if (dealt_++ % comm_.size() == comm_.rank()) elements.add(ids, values);
    } while (!isBrick && std::next_permutation(order.begin(), order.begin() + axes));
  }

  void finishMatrix() {
    for (const auto& [id, row] : entries_) {
      rowOf_[id] = matrix.rows.size();
      matrix.rows.ids.push_back(id);
      for (const auto& [column, value] : row) {
        columns_.push_back(static_cast<int>(column));
        values_.push_back(value);
      }
      matrix.starts.push_back(columns_.size());
    }
    matrix.columnIds.resize(sites_.size() * block_.axes);
    std::iota(matrix.columnIds.begin(), matrix.columnIds.end(), 0);
    matrix.columns = columns_.data();
    matrix.values = values_.data();
    matrix.rows.rowOf = [this](GlobalIndex id) {
      return rowOf_.count(id) > 0 ? rowOf_.at(id) : -1;
    };
    matrix.rows.ownersOf = [this](const std::vector<GlobalIndex>& ids) {
      std::vector<int> owners(ids.size());
      for (std::size_t k = 0; k < ids.size(); ++k) owners[k] = ownerOf(ids[k]);
      return owners;
    };
  }

  Block block_;
  Communicator comm_{MPI_COMM_WORLD};
  int dealt_ = 0;
  std::vector<Site> sites_;
  std::map<Site, int> nodeAt_;
  std::map<GlobalIndex, std::map<GlobalIndex, double>> entries_;
  std::map<GlobalIndex, int> rowOf_;
  std::vector<int> columns_;
  std::vector<double> values_;
};

TEST(Positions, AreThoseOfTheMesh) {
  for (const int axes : {2, 3}) {
    for (const bool isScattered : {false, true}) {
      SCOPED_TRACE(testing::Message() << axes << " axes, scattered: " << isScattered);
      const int cells = axes == 2 ? 40 : 8;
      EXPECT_LT(Solid({axes, Basis::linear, cells, true, isScattered}).error(), 1e-9);
      EXPECT_LT(Solid({axes, Basis::multilinear, cells, true, isScattered}).error(), 1e-9);
    }
    EXPECT_LT(Solid({axes, Basis::quadratic, 3}).error(), 1e-9);
  }
}

TEST(Positions, ComeFromNeighboursBesideASupport) {
  EXPECT_LT(Solid({2, Basis::quadratic, 12, true}).error(), 3);
}

TEST(Positions, HaveAFrameForEachBody) {
  EXPECT_LT(Solid({3, Basis::multilinear, 7, false, false, 0, 3}).error(), 1e-9);
}

TEST(Positions, AreRefusedWithoutRigidMotions) {
  EXPECT_THAT(Solid({3, Basis::hierarchical, 3}).recover(), testing::IsEmpty());
  EXPECT_THAT(Solid({3, Basis::linear, 4, false, false, 1e-3}).recover(), testing::IsEmpty());
}

TEST(Positions, LetASolidTakeThePlainPath) {
  for (const double mass : {0.0, 1e-3}) {
    const Solid solid({3, Basis::multilinear, 8, true, false, mass});
    const ElementSet elements = viewOf(solid.elements);
    const ImportedLevel level =
        importPlainLevel(solid.matrix, summarizeRows(solid.matrix), &elements, {});
    const MatrixStructure structure = level.structure.value_or(MatrixStructure());
    EXPECT_EQ(level.system != nullptr, mass == 0);
    EXPECT_EQ(structure.vectors.size(), mass == 0 ? 6U : 3U);
    EXPECT_THAT(structure.warnings, testing::IsEmpty());
  }
}

}  // namespace
}  // namespace MueLuAMGe
