#include "Model.hpp"

#include <Teuchos_XMLParameterListCoreHelpers.hpp>

#include "factories/MueLuTypes.hpp"
#include "kernels/Device.hpp"

namespace MueLuAMGe::Testing {

Model::Model(const Problem& whole) : size(whole.unknowns) {
  const Elements& given = whole.elements;
  for (std::size_t e = 0; e < given.size(); ++e) {
    const std::size_t k = given.unknownCount(e);
    Element& element =
        elements.emplace_back(Element{{given.unknowns(e), given.unknowns(e) + k}, {}});
    for (std::size_t i = 0; i < k * k; ++i) element.matrix.push_back(given.entry(e, i / k, i % k));
  }
}

void Model::scale(const std::function<double(GlobalIndex)>& factor) {
  for (auto& [ids, matrix] : elements) {
    for (std::size_t i = 0; i < matrix.size(); ++i)
      matrix[i] *= factor(ids[i / ids.size()]) * factor(ids[i % ids.size()]);
  }
}

void Model::renumber(const std::function<GlobalIndex(GlobalIndex)>& number) {
  size = 0;
  for (Element& element : elements) {
    for (GlobalIndex& id : element.ids) {
      id = number(id);
      size = std::max(size, id + 1);
    }
  }
}

LinearSystem Model::build(MPI_Comm comm) const {
  const RCP<const Teuchos::Comm<int>> ranks = Teuchos::rcp(new Teuchos::MpiComm<int>(comm));
  const int count = ranks->getSize();
  std::map<GlobalIndex, std::map<GlobalIndex, double>> rows;
  Teuchos::Array<GlobalOrdinal> mine;
  for (GlobalIndex row = 0; row < size; ++row) {
    if ((rowOwner ? rowOwner(row, count) : row * count / size) != ranks->getRank()) continue;
    rows[row][row] = 0;
    mine.push_back(globalId(row));
  }

  LinearSystem system;
  for (std::size_t e = 0; e < elements.size(); ++e) {
    auto [ids, matrix] = elements[e];
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const auto row = rows.find(ids[i]);
      for (std::size_t j = 0; row != rows.end() && j < ids.size(); ++j) {
        if (ids[j] >= 0) row->second[ids[j]] += matrix[i * ids.size() + j];
      }
    }
    for (GlobalIndex& id : ids) id = id < 0 ? id : globalId(id);
    const auto owner =
        elementOwner ? elementOwner(e, count) : static_cast<int>(e * count / elements.size());
    if (owner == ranks->getRank()) system.elements.add(ids, matrix);
  }

  const RCP<const Map> map = Teuchos::rcp(new Map(size, mine(), 0, ranks));
  system.matrix = Teuchos::rcp(new CrsMatrix(map, 100));
  for (auto& [row, entries] : rows) {
    if (editRow) editRow(row, entries);
    Teuchos::Array<GlobalOrdinal> columns;
    Teuchos::Array<double> values;
    for (const auto& [column, value] : entries) {
      columns.push_back(globalId(column));
      values.push_back(value);
    }
    system.matrix->insertGlobalValues(globalId(row), columns(), values());
  }
  system.matrix->fillComplete();
  system.rhs = Teuchos::rcp(new MultiVector(randomVector(map, 0)));
  return system;
}

Problem beam(double poisson, unsigned fixedFaces, Gallery::Share share) {
  Gallery::Box box({24, 5, 5}, fixedFaces);
  box.lengths = {4.8, 1, 1};
  box.distortion = 0.1;  // no eigenvalue then lies on a threshold, or on another
  return Gallery::elasticity(box, Gallery::Elasticity{1, poisson}, share);
}

LinearSystem beamWithRigidBodyModes(unsigned fixedFaces) {
  const Communicator world(MPI_COMM_WORLD);
  return assemble(beam(0.3, fixedFaces, {world.rank(), world.size()}), MPI_COMM_WORLD);
}

Problem square(unsigned fixedFaces) {
  return Gallery::diffusion(Gallery::Box({36, 36}, fixedFaces));
}

ParameterList spectral(const std::vector<std::pair<std::string, std::string>>& options) {
  ParameterList list = methodParameters("spectral");
  setOption(list, "coarse: max size", "60");
  if (std::getenv("AMGE_TEST_MODES") != nullptr)
    setOption(list, "agglomeration: try plain", "false");
  for (const auto& [name, value] : options) setOption(list, name, value);
  return list;
}

ParameterList withModes(std::vector<std::pair<std::string, std::string>> options) {
  options.emplace_back("agglomeration: try plain", "false");
  return spectral(options);
}

ParameterList exampleList(const std::string& name) {
  ParameterList list = *Teuchos::getParametersFromXmlFile(AMGE_EXAMPLES "/xml/" + name);
  setOption(list, "coarse: max size", "60");
  return list;
}

MultiVector randomVector(const RCP<const Map>& map, int seed) {
  MultiVector x(map, 1);
  const auto values = x.getDataNonConst(0);
  for (int i = 0; i < values.size(); ++i)
    values[i] = noise(scramble(seed) + map->getGlobalElement(i));
  return x;
}

MultiVector times(const Operator& op, const MultiVector& x) {
  MultiVector y(op.getRangeMap(), x.getNumVectors());
  op.apply(x, y);
  return y;
}

double inner(const MultiVector& x, const MultiVector& y) {
  return x.getVector(0)->dot(*y.getVector(0));
}

double relativeDistance(const MultiVector& x, const MultiVector& y) {
  MultiVector difference(x, Teuchos::Copy);
  difference.update(-1, y, 1);
  return std::sqrt(inner(difference, difference) / inner(y, y));
}

double asymmetry(const Operator& op) {
  const MultiVector x = randomVector(op.getDomainMap(), 1);
  const MultiVector y = randomVector(op.getDomainMap(), 2);
  const MultiVector mx = times(op, x);
  const MultiVector my = times(op, y);
  return std::abs(inner(x, my) - inner(y, mx)) / std::sqrt(inner(x, mx)) / std::sqrt(inner(y, my));
}

int iterationsOf(const LinearSystem& system, const Operator& preconditioner) {
  const MultiVector& b = *system.rhs;
  MultiVector x(b.getMap(), 1);
  MultiVector direction(b.getMap(), 1);
  MultiVector residual(b, Teuchos::Copy);
  double before = 1;
  int iterations = 0;
  for (; iterations < 300 && inner(residual, residual) > 1e-16 * inner(b, b); ++iterations) {
    const MultiVector z = times(preconditioner, residual);
    const double now = inner(residual, z);
    direction.update(1, z, now / before);
    before = now;
    const MultiVector image = times(*system.matrix, direction);
    const double step = now / inner(direction, image);
    x.update(step, direction, 1);
    residual.update(-step, image, 1);
  }
  return relativeDistance(times(*system.matrix, x), b) <= 1e-6 ? iterations : kNotSolved;
}

Solve::Solve(const LinearSystem& system, const ParameterList& parameters)
    : preconditioner(createPreconditioner(system.matrix, system.elements, parameters)),
      levels(report(*preconditioner)),
      iterations(iterationsOf(system, *preconditioner)) {}

std::vector<std::int64_t> Solve::rows() const {
  std::vector<std::int64_t> sizes;
  sizes.reserve(levels.levels.size());
  for (const LevelReport& level : levels.levels) sizes.push_back(level.rows);
  return sizes;
}

std::string refusal(const LinearSystem& system, const ParameterList& parameters) {
  try {
    createPreconditioner(system.matrix, system.elements, parameters);
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

RCP<const CrsMatrix> matrixOf(const Preconditioner& preconditioner, const std::string& name,
                              int level) {
  return unwrap(preconditioner.GetHierarchy()->GetLevel(level)->Get<RCP<XMatrix>>(name));
}

}  // namespace MueLuAMGe::Testing
