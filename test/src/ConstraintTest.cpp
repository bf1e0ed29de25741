// Linear constraints, and Dirichlet conditions that replace rows but keep their columns.

#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>
#include <random>

#include "Model.hpp"
#include "MueLuAMGe/Solve.hpp"
#include "elements/level/Constraints.hpp"

namespace MueLuAMGe::Testing {
namespace {

using Rules = std::map<GlobalIndex, std::vector<Elements::Term>>;

void expandPlainly(const Rules& rules, Elements::Term term, std::vector<Elements::Term>& free) {
  if (rules.count(term.unknown) == 0) return free.push_back(term);
  for (const auto& [unknown, weight] : rules.at(term.unknown))
    expandPlainly(rules, {unknown, weight * term.weight}, free);
}

/// An unknown appears once for each path to it, which the assembly sums up.
Model::Element condensedPlainly(const Rules& rules, const Model::Element& element) {
  std::vector<Elements::Term> terms;
  std::vector<std::size_t> origins;
  for (std::size_t i = 0; i < element.ids.size(); ++i) {
    expandPlainly(rules, {element.ids[i], 1}, terms);
    origins.resize(terms.size(), i);
  }
  Model::Element result;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    result.ids.push_back(terms[i].unknown);
    for (std::size_t j = 0; j < terms.size(); ++j) {
      result.matrix.push_back(terms[i].weight * terms[j].weight *
                              element.matrix[origins[i] * element.ids.size() + origins[j]]);
    }
  }
  return result;
}

/// Each link of a chain goes to another rank.
void dealOut(const Rules& rules, Elements& elements) {
  const Communicator world(MPI_COMM_WORLD);
  int turn = 0;
  for (const auto& [unknown, terms] : rules) {
    if (turn++ % world.size() == world.rank()) elements.constrain(unknown, terms);
  }
}

std::map<std::pair<GlobalIndex, GlobalIndex>, double> entriesById(const Elements& elements) {
  std::map<std::pair<GlobalIndex, GlobalIndex>, double> entries;
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const std::size_t k = elements.unknownCount(e);
    for (std::size_t i = 0; i < k * k; ++i)
      entries[{elements.unknowns(e)[i / k], elements.unknowns(e)[i % k]}] +=
          elements.entry(e, i / k, i % k);
  }
  return entries;
}

TEST(Constraints, RandomChainsAcrossRanksCondenseAsPlainSubstitutionDoes) {
  const Communicator world(MPI_COMM_WORLD);
  for (unsigned seed = 0; seed < 20; ++seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> value(-1, 1);
    const auto below = [&](GlobalIndex id) {
      return static_cast<GlobalIndex>(random() % (id + 1)) - 1;
    };
    Rules rules;
    for (GlobalIndex id = 5; id < 30; id += 1 + below(2) + 1) {
      rules[id].resize(random() % 4);
      for (Elements::Term& term : rules[id]) term = {below(id), value(random)};
    }
    Elements given;
    Elements plain;
    for (int e = 0; e < 12; ++e) {
      Model::Element element{{below(30), below(30), below(30), below(30)}, std::vector<double>(16)};
      for (double& entry : element.matrix) entry = value(random);
      if (e % world.size() != world.rank()) continue;
      given.add(element.ids, element.matrix);
      const auto [ids, matrix] = condensedPlainly(rules, element);
      plain.add(ids, matrix);
    }
    dealOut(rules, given);
    const Elements result = condensed(given, resolveConstraints(given, {}, world));
    EXPECT_EQ(result.size(), given.size());
    auto difference = entriesById(result);
    for (const auto& [place, entry] : entriesById(plain)) difference[place] -= entry;
    for (const auto& [place, entry] : difference) EXPECT_NEAR(entry, 0, 1e-13) << seed;
  }
}

/// Bilinear cells on 48 x 32 points, twice as wide from x = 16 on, and periodic in y. The left
/// edge is fixed. Unknowns that hang or repeat are numbered last.
struct GradedTube {
  GradedTube() {
    for (int pass = 0; pass < 2; ++pass) {
      for (int x = 1; x <= 48; x += x < 16 ? 1 : 2) {
        for (int y = 0; y <= 32; y += x <= 16 ? 1 : 2) {
          if ((y == 32 || (x == 16 && y % 2 == 1)) == (pass == 1)) ids[{x, y}] = model.size++;
        }
      }
      if (pass == 0) free = model.size;
    }
    for (const auto& [point, id] : ids) {
      const auto [x, y] = point;
      if (y == 32) rules[id] = {{at(x, 0), 1}};
      if (x == 16 && y % 2 == 1) rules[id] = {{at(x, y - 1), 0.5}, {at(x, y + 1), 0.5}};
      const int h = x <= 16 ? 1 : 2;
      if (y == 32) continue;
      Model::Element cell{{at(x - h, y), id, at(x, y + h), at(x - h, y + h)},
                          {4, -1, -2, -1, -1, 4, -1, -2, -2, -1, 4, -1, -1, -2, -1, 4}};
      for (double& entry : cell.matrix) entry *= x > 8 && x < 30 && y % 8 == 4 ? 1e5 : 1;
      model.elements.push_back(cell);
    }
  }

  GlobalIndex at(int x, int y) const { return x == 0 ? -1 : ids.at({x, y}); }

  /// The condensed matrix with the plain elements, and no constraints yet.
  LinearSystem build(bool keepsRows) const {
    Model summed = model;
    for (Model::Element& element : summed.elements) element = condensedPlainly(rules, element);
    summed.size = keepsRows ? model.size : free;
    summed.editRow = [&](GlobalIndex row, auto& entries) { entries[row] += row < free ? 0 : 3; };
    return summed.build();
  }

  std::map<std::pair<int, int>, GlobalIndex> ids;
  GlobalIndex free = 0;
  Model model;
  Rules rules;
};

TEST(Constraints, HangingAndPeriodicNodesGiveThePreconditionerOfCondensedElements) {
  const GradedTube tube;
  for (const bool keepsRows : {false, true}) {
    LinearSystem system = tube.build(keepsRows);
    const Solve byHand(system);
    system.elements = tube.model.build().elements;
    dealOut(tube.rules, system.elements);
    const Solve solve(system);
    EXPECT_THAT(solve.levels.warnings, testing::IsEmpty());
    EXPECT_GT(solve.rows().size(), 1U);
    EXPECT_EQ(solve.rows(), byHand.rows());
    EXPECT_LE(solve.iterations, 12);
    EXPECT_LT(relativeDistance(times(*solve.preconditioner, *system.rhs),
                               times(*byHand.preconditioner, *system.rhs)),
              1e-4);
    const Solve direct(system, ParameterList());
    EXPECT_TRUE(direct.levels.isDirect() && direct.levels.warnings.empty());
  }
}

TEST(Constraints, ALongChainAndRepeatsThatAgreeAreResolved) {
  const Communicator world(MPI_COMM_WORLD);
  Elements elements;
  for (GlobalIndex id = 11; id <= 100'010 && world.rank() == 0; ++id)
    elements.constrain(id, {{id - 1, -1}});
  // The corner of a cell that is periodic in two directions, as every rank knows it.
  for (const auto& [unknown, master] : {std::pair{3, 1}, {3, 2}, {1, 0}, {2, 0}})
    elements.constrain(unknown, {{master, 1}});
  const ResolvedConstraints resolved = resolveConstraints(elements, {}, world);
  using testing::ElementsAre;
  using testing::FieldsAre;
  EXPECT_THAT(resolved.at(3), ElementsAre(FieldsAre(0, 1)));
  if (world.rank() > 0) return;
  EXPECT_THAT(resolved.at(100'010), ElementsAre(FieldsAre(10, 1)));
}

TEST(Constraints, BadOnesAreRefusedOnEveryRank) {
  const std::vector<std::pair<Rules, std::string>> cases{
      {{{5, {{5, 1}}}}, "cycle: unknown 5"},
      {{{5, {{6, 0.5}, {1, 0.5}}}, {6, {{9000, 1}}}, {9000, {{5, 1}}}}, "form a cycle"},
      {{{5, {{6, std::nan("")}}}}, "constraint of unknown 5 has a weight that is NaN"},
      {{{-1, {{6, 1}}}}, "negative id"},
      {{{5, {{9000, 1}}}}, "unknown 9000, which is no row"},
      {{{5, {{6, 1e200}}}}, "overflow"},
      {{{7, {{9, 1}}}}, "unknown 7 has two constraints that contradict"}};
  for (const auto& [rules, message] : cases) {
    LinearSystem system = Model(square()).build();
    system.elements.constrain(7, {{8, 1}});
    dealOut(rules, system.elements);
    EXPECT_THAT(refusal(system), HasSubstr(message));
  }
}

TEST(Elements, TakeAnyMatrixWithEntriesByRowAndColumn) {
  Elements elements;
  elements.add(std::vector<unsigned>{4, 2}, [](int i, int j) { return 1.0 + i + 10 * j; });
  EXPECT_EQ(elements.entry(0, 0, 1), 11);
  EXPECT_EQ(elements.entry(0, 1, 0), 2);
}

/// A beam whose first face is held by rows of the identity, and a load that moves that face.
LinearSystem heldBeam(bool keepsColumns) {
  constexpr GlobalIndex kFixed = GlobalIndex{6} * 6 * 3;
  Model model(beam(0.3, Gallery::kNoFace));
  model.rowOwner = [&](GlobalIndex row, int ranks) {  // so that kept columns cross ranks too
    return row < kFixed / 2 ? ranks - 1 : static_cast<int>(row * ranks / model.size);
  };
  model.editRow = [&](GlobalIndex row, std::map<GlobalIndex, double>& entries) {
    for (auto& [column, value] : entries) {
      if (row < kFixed || (column < kFixed && !keepsColumns)) value = column == row ? 1 : 0;
    }
  };
  return model.build();
}

int gmresIterations(const LinearSystem& system, const RCP<const Operator>& preconditioner) {
  const auto x = Teuchos::rcp(new MultiVector(system.rhs->getMap(), 1));
  const auto problem = Teuchos::rcp(
      new Belos::LinearProblem<double, MultiVector, Operator>(system.matrix, x, system.rhs));
  problem->setRightPrec(preconditioner);
  problem->setProblem();
  Belos::PseudoBlockGmresSolMgr<double, MultiVector, Operator> gmres(problem,
                                                                     Teuchos::parameterList());
  return gmres.solve() == Belos::Converged ? gmres.getNumIters() : kNotSolved;
}

TEST(ReplacedRows, CostNoIterationsAgainstTheSymmetricForm) {
  LinearSystem replaced = heldBeam(true);
  LinearSystem symmetric = heldBeam(false);
  // One solution for both, which is not zero on the face.
  const MultiVector u = randomVector(replaced.rhs->getMap(), 3);
  *replaced.rhs = times(*replaced.matrix, u);
  *symmetric.rhs = times(*symmetric.matrix, u);
  // These solve a fixed row exactly, which the polynomial on a GPU does not.
  for (const ParameterList& list : {spectral({{"smoother: method", "gauss-seidel"}}),
                                    spectral({{"smoother: method", "schwarz"}}), ParameterList()}) {
    const Solve kept(replaced, list);
    const Solve dropped(symmetric, list);
    EXPECT_TRUE(kept.levels.isSymmetric && kept.levels.warnings.empty());
    EXPECT_LT(relativeDistance(times(*kept.preconditioner, *replaced.rhs),
                               times(*dropped.preconditioner, *symmetric.rhs)),
              1e-5);
    EXPECT_LE(kept.iterations, dropped.iterations);
    EXPECT_LE(gmresIterations(replaced, kept.preconditioner),
              gmresIterations(symmetric, dropped.preconditioner));
    MultiVector x(u.getMap(), 1);
    EXPECT_LE(solve(*replaced.matrix, *kept.preconditioner, *replaced.rhs, x).iterations,
              solve(*symmetric.matrix, *dropped.preconditioner, *symmetric.rhs, x).iterations);
  }
}

TEST(ReplacedRows, LeaveATransposeThatIsTheAdjoint) {
  const LinearSystem system = heldBeam(true);
  const auto cycle = createPreconditioner(system.matrix, system.elements, spectral());
  const MultiVector x = randomVector(system.rhs->getMap(), 1);
  MultiVector image(x.getMap(), 1);
  cycle->apply(x, image, Teuchos::TRANS, 1, 0);
  EXPECT_NEAR(inner(image, *system.rhs) / inner(x, times(*cycle, *system.rhs)), 1, 1e-4);
  EXPECT_GT(relativeDistance(image, times(*cycle, x)), 1e-3);
}

}  // namespace
}  // namespace MueLuAMGe::Testing
