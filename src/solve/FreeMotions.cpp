#include "solve/FreeMotions.hpp"

#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <cmath>
#include <limits>

#include "cycle/NullHint.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

/// Iterations for each search or polish.
constexpr int kSearchIterations = 300;
constexpr double kRoughly = 1e-3;
// A vector's energy errs by the square of its defect, or without symmetry by the defect itself.
constexpr double kDefect = 3e-10;
constexpr double kDefectIfNotSymmetric = 1e-13;
// What must be left of a candidate once the known motions are gone. A guess has errors of single
// precision, and noise is mostly no null vector.
constexpr double kShareOfGuess = 1e-4;
constexpr double kShareOfNoise = 1e-6;

/// A body's unknowns count alike, so that a floating conductor gets the mean zero. Where their
/// stiffness or units differ vastly, each counts by its diagonal entry, or the rounding errors of
/// some would swamp the others.
std::vector<double> metricOn(const Parts& bodies, const RowScales& rows) {
  constexpr double kWidestSpread = 3e3;
  std::vector<double> metric = entriesOf(rows.weights());
  const std::vector<double> fixed = entriesOf(rows.inverseOfFixed());
  std::vector<double> weights(metric.size());
  std::vector<double> roots(metric.size());
  for (std::size_t row = 0; row < metric.size(); ++row) {
    if (fixed[row] == 0) roots[row] = 1 / (weights[row] = metric[row]);
  }
  weights = bodies.maxima(weights);
  roots = bodies.maxima(roots);
  for (int row = 0; row < static_cast<int>(metric.size()); ++row) {
    const double root = roots[bodies[row]];
    const bool isEven = fixed[row] == 0 && weights[bodies[row]] * root <= kWidestSpread;
    metric[row] = isEven || root == 0 ? 1 : std::pow(metric[row] * root, -2);
  }
  return metric;
}

}  // namespace

FreeMotions::FreeMotions(const RowScales& rows)
    : rows_(rows),
      bodies_(rows.bodies()),
      metric_(metricOn(bodies_, rows)),
      counts_(bodies_.size()) {}

// A y = A w has a solution for any w, and w - y is a null vector. A guess spares that solve.
std::unique_ptr<FreeMotions> FreeMotions::find(const RowScales& rows,
                                               const Operator& preconditioner, const Pass& pass,
                                               bool isSuspected) {
  constexpr Defect kLargestDefect{1e-4, HUGE_VAL};  // allows for entries with five digits
  const auto* knowing = dynamic_cast<const KnowsNullSpace*>(&preconditioner);
  const NullHint hint =
      knowing != nullptr && !knowing->hasProvedRegular ? knowing->nullHint() : NullHint{};
  const auto none = [&] {
    if (knowing != nullptr) knowing->hasProvedRegular = true;
    return nullptr;
  };
  if (hint.pivots == 0 && !hint.guess && !hint.mayHideSome && !isSuspected) return none();
  auto found = std::make_unique<FreeMotions>(rows);
  int seed = 0;
  for (; hint.guess && seed < std::clamp(hint.pivots, 1, kMostOfABody); ++seed) {
    const OneColumn guess = hint.guess(seed);
    if (!found->adopt(guess, found->lengthsOf(entriesOf(guess)), kShareOfGuess, kLargestDefect))
      break;
  }
  const auto lacksPromised = [&] {
    return found->bodies_.total([&](int body) { return found->counts_[body]; }) < hint.pivots;
  };
  const bool searches = isSuspected || lacksPromised() ||
                        (hint.mayHideSome && found->seemsToLackSome(preconditioner, pass));
  for (; searches && found->areAllFound(); ++seed) {
    const OneColumn noise = rows.scaledNoise(seed);
    OneColumn w = found->unrecovered(noise, pass, 1e-8);
    Values lengths = found->lengthsOf(entriesOf(noise));
    double share = kShareOfNoise;
    if (!isSuspected && !lacksPromised()) {
      // What a slender body leaves is smooth too, but does not outlast another solve.
      lengths = found->lengthsOf(entriesOf(w));
      w = found->unrecovered(w, pass, kRoughly);
      share = 0.5;
    }
    if (!found->adopt(w, lengths, share, kLargestDefect)) break;
  }
  if (found->vectors_.empty()) return none();
  const bool isSymmetric = rows.isSymmetric();
  if (!found->polish(pass, isSymmetric ? kDefect : kDefectIfNotSymmetric)) return none();
  found->measure(isSymmetric ? 0 : kDefectIfNotSymmetric);
  if (!found->dropFirmlyHeld()) return none();
  return found;
}

// The iterate of a failed solve often blows up along a null vector, and so is one itself.
std::unique_ptr<FreeMotions> FreeMotions::findAmong(const RowScales& rows,
                                                    const std::vector<OneColumn>& suspects,
                                                    const Pass& pass, int iterations) {
  // An indefinite matrix has vectors without energy that are not null, so the forces count too.
  constexpr Defect kNull{1e-6, 20 * std::numeric_limits<double>::epsilon()};
  constexpr double kTolerance = 1e-10;
  auto found = std::make_unique<FreeMotions>(rows);
  for (const OneColumn& suspect : suspects) {
    OneColumn w(suspect, Teuchos::Copy);
    divideByUnit(w);
    const Values lengths = found->lengthsOf(entriesOf(w));
    if (found->adopt(w, lengths, kShareOfGuess, kNull)) continue;
    const OneColumn forces = applied(rows.matrix(), w);
    if (!std::isnormal(forces.norm2())) continue;
    OneColumn recovered(w.getMap());
    pass(forces, recovered, {{kTolerance, iterations}});
    w.update(-1, recovered, 1);
    found->adopt(w, lengths, kShareOfNoise, kNull);
  }
  return found->vectors_.empty() ? nullptr : std::move(found);
}

/// What a solve fails to recover of w from its forces, apart from the known motions. One that runs
/// out of iterations proves nothing, and gives zero.
OneColumn FreeMotions::unrecovered(const OneColumn& w, const Pass& pass, double tolerance) const {
  OneColumn left(w, Teuchos::Copy);
  strip(left);
  OneColumn y(w.getMap());
  const PassResult done =
      pass(applied(rows_.matrix(), left), y,
           {{tolerance, kSearchIterations}, &rows_.weights(), vectors_.empty() ? nullptr : this});
  left.update(-1, y, 1);
  if (done.iterations >= kSearchIterations) left.putScalar(0);
  return left;
}

/// The response to a random load is smooth, and so is largely null if anything still is. A rough
/// solve then tells, where noise needs an exact one.
bool FreeMotions::seemsToLackSome(const Operator& preconditioner, const Pass& pass) const {
  OneColumn load(rows_.weights().getMap());
  load.reciprocal(rows_.weights());
  OneColumn pattern(load.getMap());
  pattern.putScalar(1 / std::sqrt(load.getGlobalLength()));  // so that no translation is missed
  pattern.update(1, noiseOn(load.getMap(), 0), 10);
  load = timesWeights(load, pattern);
  balance(load);
  OneColumn w = applied(preconditioner, load);
  strip(w);
  const Values before = lengthsOf(entriesOf(w));
  const Values after = lengthsOf(entriesOf(unrecovered(w, pass, kRoughly)));
  const Values sizes = bodies_.sums([](int /*row*/) { return 1; });
  return bodies_.total([&](int body) {
    return sizes[body] > counts_[body] + 1 && after[body] > 20 * kRoughly * before[body];
  }) > 0;
}

OneColumn FreeMotions::columnWith(const Values& values) const {
  return columnOf(rows_.matrix().getRowMap(), values);
}

/// The products of each body's motions with a load, or in the metric with a solution.
FreeMotions::Values FreeMotions::worksOf(const Values& values, bool isSolution) const {
  return bodies_.sums(static_cast<int>(vectors_.size()), [&](int row, int k) {
    return vectors_[k][row] * values[row] * (isSolution ? metric_[row] : 1);
  });
}

void FreeMotions::subtract(const Values& amounts, bool isSolution, MultiVector& vector) const {
  Values sum(metric_.size());
  for (std::size_t k = 0; k < vectors_.size(); ++k) {
    for (int row = 0; row < static_cast<int>(sum.size()); ++row)
      sum[row] += amounts[bodies_[row] * vectors_.size() + k] * vectors_[k][row];
  }
  for (std::size_t row = 0; !isSolution && row < sum.size(); ++row) sum[row] *= metric_[row];
  vector.update(-1, columnWith(sum), 1);
}

void FreeMotions::strip(MultiVector& x) const { subtract(worksOf(entriesOf(x), true), true, x); }

void FreeMotions::balance(MultiVector& load) const {
  subtract(worksOf(entriesOf(load), false), false, load);
}

FreeMotions::Values FreeMotions::lengthsOf(const Values& solution) const {
  Values lengths = bodies_.sums([&](int row) { return metric_[row] * std::pow(solution[row], 2); });
  for (double& length : lengths) length = std::sqrt(length);
  return lengths;
}

std::vector<FreeMotions::Defect> FreeMotions::defectsOf(const Values& solution) const {
  const OneColumn z = columnWith(solution);
  const Values weights = entriesOf(rows_.weights());
  const Values image[] = {entriesOf(applied(rows_.matrix(), z)),
                          entriesOf(rows_.sizesOfProduct(z))};
  const Values squares =
      bodies_.sums(2, [&](int row, int k) { return std::pow(weights[row] * image[k][row], 2); });
  const Values works = bodies_.sums(2, [&](int row, int k) {
    return (k == 0 ? solution[row] : std::abs(solution[row])) * image[k][row];
  });
  const auto share = [](double part, double whole) {
    return part == 0 ? 0 : std::abs(part) / whole;
  };
  std::vector<Defect> defects;
  for (std::size_t k = 0; k < squares.size(); k += 2)
    defects.push_back(
        {std::sqrt(share(squares[k], squares[k + 1])), share(works[k], works[k + 1])});
  return defects;
}

/// Gives each body what is new in the candidate, if that is nearly null. False if none takes it.
bool FreeMotions::adopt(OneColumn candidate, const Values& lengthsBefore, double leastShare,
                        Defect largest) {
  strip(candidate);
  strip(candidate);
  const Values z = entriesOf(candidate);
  const Values lengths = lengthsOf(z);
  const std::vector<Defect> defects = defectsOf(z);
  const auto takes = [&](int body) {
    return lengths[body] > leastShare * lengthsBefore[body] &&
           defects[body].forces <= largest.forces && defects[body].energy <= largest.energy;
  };
  if (bodies_.total(takes) == 0) return false;
  vectors_.emplace_back(z.size());
  for (int row = 0; row < static_cast<int>(z.size()); ++row) {
    const int body = bodies_[row];
    if (takes(body)) vectors_[counts_[body]][row] = z[row] / lengths[body];
  }
  for (int body = 0; body < bodies_.size(); ++body) counts_[body] += takes(body) ? 1 : 0;
  return true;
}

/// Lowers each vector's defect. A change is orthogonal to all vectors, which thus stay so. False
/// if that fails, as it does where the preconditioner is too poor to tell anything.
bool FreeMotions::polish(const Pass& pass, double wanted) {
  const Communicator comm = communicatorOf(*rows_.matrix().getRowMap());
  const Values weights = entriesOf(rows_.weights());
  for (Values& vector : vectors_) {
    double defect = 0;
    for (const Defect& ofBody : defectsOf(vector)) defect = std::max(defect, ofBody.forces);
    defect = comm.max(defect);
    if (defect <= wanted) continue;
    // The pass should see all bodies alike.
    const Values squares =
        bodies_.sums([&](int row) { return std::pow(vector[row] / weights[row], 2); });
    Values sizes(vector.size());
    Values z(vector.size());
    for (int row = 0; row < static_cast<int>(z.size()); ++row) {
      sizes[row] = std::sqrt(squares[bodies_[row]]);
      z[row] = sizes[row] > 0 ? vector[row] / sizes[row] : 0;
    }
    OneColumn step(rows_.matrix().getRowMap());
    const PassResult done = pass(applied(rows_.matrix(), columnWith(z)), step,
                                 {{wanted / defect, kSearchIterations}, &rows_.weights(), this});
    if (done.iterations >= kSearchIterations || !std::isfinite(step.norm2())) return false;
    const Values change = entriesOf(step);
    for (std::size_t row = 0; row < z.size(); ++row) vector[row] -= sizes[row] * change[row];
    const Values lengths = lengthsOf(vector);
    for (int row = 0; row < static_cast<int>(z.size()); ++row) {
      if (vector[row] != 0) vector[row] /= lengths[bodies_[row]];
    }
  }
  return true;
}

/// Turns each body's vectors into the eigenvectors of their energy, and finds what rounding does to
/// it.
void FreeMotions::measure(double error) {
  const auto width = static_cast<int>(vectors_.size());
  std::vector<Values> energies;
  for (const Values& vector : vectors_)
    energies.push_back(worksOf(entriesOf(applied(rows_.matrix(), columnWith(vector))), false));
  motions_.assign(static_cast<std::size_t>(bodies_.size()) * width, {});
  std::vector<Values> rotations(bodies_.size());
  for (int body = 0; body < bodies_.size(); ++body) {
    const int count = counts_[body];
    if (count == 0) continue;
    for (int k = 0; k < count * count; ++k) {
      const int i = k / count;
      const int j = k % count;
      rotations[body].push_back((energies[i][body * width + j] + energies[j][body * width + i]) /
                                2);
    }
    Values values(count);
    Values work(3 * static_cast<std::size_t>(count));
    int info = 0;
    Teuchos::LAPACK<int, double>().SYEV('V', 'L', count, rotations[body].data(), count,
                                        values.data(), work.data(), 3 * count, &info);
    for (int k = 0; k < count; ++k) motions_[body * width + k].energy = values[k];
  }
  const std::vector<Values> before = vectors_;
  for (int row = 0; row < static_cast<int>(metric_.size()); ++row) {
    const int count = counts_[bodies_[row]];
    for (int k = 0; k < count; ++k) {
      vectors_[k][row] = 0;
      for (int j = 0; j < count; ++j)
        vectors_[k][row] += before[j][row] * rotations[bodies_[row]][k * count + j];
    }
  }
  for (int k = 0; k < width; ++k) {
    const Values sizes = entriesOf(rows_.sizesOfProduct(columnWith(vectors_[k])));
    const Values bounds =
        bodies_.sums([&](int row) { return std::abs(vectors_[k][row]) * sizes[row]; });
    for (int body = 0; body < bodies_.size(); ++body) {
      Motion& motion = motions_[body * width + k];
      const Motion& lowest = motions_[static_cast<std::size_t>(body) * width];
      motion.rounding = (std::numeric_limits<double>::epsilon() / 2 + error) * bounds[body];
      motion.noise = std::max(
          motion.rounding, lowest.energy < -lowest.rounding ? -kSpreadOfNoise * lowest.energy : 0);
    }
  }
}

/// A coarse level's own rounding loses some motions that have a clear energy. The Krylov method
/// finds those. Returns whether any others are left.
bool FreeMotions::dropFirmlyHeld() {
  constexpr double kClear = 100;
  const std::size_t width = vectors_.size();
  for (std::size_t body = 0; body < counts_.size(); ++body) {
    for (int& count = counts_[body]; count > 0; --count) {
      Motion& highest = motions_[body * width + count - 1];
      if (highest.energy <= std::max(kClear * highest.rounding, highest.noise)) break;
      highest = {};
    }
  }
  for (int row = 0; row < static_cast<int>(metric_.size()); ++row) {
    for (std::size_t k = counts_[bodies_[row]]; k < width; ++k) vectors_[k][row] = 0;
  }
  return bodies_.total([&](int body) { return counts_[body]; }) > 0;
}

OneColumn FreeMotions::onWholeBodies(const OneColumn& some, const OneColumn& load) const {
  Values values = entriesOf(some);
  const Values whole = entriesOf(load);
  const Values given = bodies_.sums([&](int row) { return values[row] != 0; });
  for (int row = 0; row < static_cast<int>(values.size()); ++row) {
    if (counts_[bodies_[row]] > 0 && given[bodies_[row]] > 0) values[row] = whole[row];
  }
  return columnWith(values);
}

FreeMotions::Settled FreeMotions::settled(const OneColumn& x, const OneColumn& residual,
                                          const OneColumn* unbalanced) const {
  // Many roundings go into an entry, so a free motion may have several times the energy of one.
  constexpr double kSurelyHeld = 10;
  // With rounded data a balanced load and the energy err alike, so their ratio is about x.
  constexpr double kLargestGrowth = 1e3;
  const std::size_t width = vectors_.size();
  const Values lengths = lengthsOf(entriesOf(x));
  const Values excess =
      unbalanced != nullptr ? lengthsOf(entriesOf(*unbalanced)) : Values(lengths.size());
  Values amounts = worksOf(entriesOf(residual), false);
  Values works(amounts.size());
  std::vector<int> free = counts_;
  double uncertainty = 0;
  bool isRounded = false;
  for (std::size_t k = 0; k < amounts.size(); ++k) {
    const auto [energy, rounding, noise] = motions_[k];
    const bool couldBalance =
        energy > noise || (std::abs(energy) > rounding &&
                           std::abs(amounts[k] / energy) <= kLargestGrowth * lengths[k / width]);
    if (energy > std::max(kSurelyHeld * rounding, noise) ||
        (couldBalance && excess[k / width] > 0)) {
      amounts[k] /= -energy;
      --free[k / width];
      uncertainty = std::max(uncertainty, std::min(1.0, noise / std::abs(energy)));
    } else {
      works[k] = -std::exchange(amounts[k], 0);
    }
    isRounded = isRounded || energy < -kSurelyHeld * rounding;
  }
  Settled result{OneColumn(x, Teuchos::Copy), OneColumn(x.getMap()),
                 static_cast<int>(bodies_.total([&](int body) { return free[body]; })),
                 communicatorOf(*x.getMap()).max(uncertainty),
                 communicatorOf(*x.getMap()).any(isRounded)};
  subtract(amounts, true, result.x);
  subtract(works, false, result.imbalance);
  return result;
}

}  // namespace MueLuAMGe
