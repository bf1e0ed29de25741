#pragma once

#include <memory>
#include <optional>

#include "cycle/KrylovSteps.hpp"

namespace MueLuAMGe {

/// A wide cycle costs about as much as so many plain ones.
constexpr std::size_t kFewestTogether = 3;

/// x = (approximate inverse) b on the rows of a level; the vectors may be longer.
using SolveOnRows = std::function<void(const ConstVector& b, const Vector& x)>;

/// What a cycle does on one level, which may work on vectors in a form of its own. All calls are
/// collective.
class CycleLevel {
 public:
  virtual ~CycleLevel() = default;

  /// The unknowns on this rank. A vector has room for more.
  virtual int size() const = 0;
  virtual Vector newVector() const = 0;

  /// Take a load from the level's rows to its own form, and a solution back.
  virtual void enter(const ConstVector& b, const Vector& own) const = 0;
  virtual void leave(const ConstVector& own, const Vector& x) const = 0;

  /// Smooths, corrects by `below`, and smooths again, from zero.
  virtual void run(const ConstVector& b, const Vector& x, const SolveOnRows& below) const = 0;

  /// A x for the x that run() has just left.
  virtual void multiply(const ConstVector& b, const Vector& x, const Vector& image) const = 0;
};

/// The recursion of a multigrid cycle.
class Cycle {
 public:
  /// `coarsest` solves the level that follows the last of these.
  Cycle(const std::vector<std::shared_ptr<const CycleLevel>>& levels, SolveOnRows coarsest);

  /// Makes this a K-cycle, with the communicator of each level. Collective.
  void accelerate(const std::vector<Communicator>& comms);

  /// One cycle from zero. Collective.
  void apply(const ConstVector& b, const Vector& x) const { visit(0, b, x); }

 private:
  struct Stage {
    std::shared_ptr<const CycleLevel> level;
    Vector b;
    Vector x;
    std::optional<KrylovSteps> steps = {};
  };

  void visit(std::size_t number, const ConstVector& b, const Vector& x) const;

  std::vector<Stage> stages_;
  SolveOnRows coarsest_;
};

}  // namespace MueLuAMGe
