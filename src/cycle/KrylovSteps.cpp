#include "cycle/KrylovSteps.hpp"

#include <cmath>

namespace MueLuAMGe {

KrylovSteps::KrylovSteps(const Communicator& comm, int size, std::size_t length)
    : comm_(comm),
      size_(size),
      image_(zeros<double>("K-cycle image", size)),
      residual_(zeros<double>("K-cycle residual", size)),
      second_(zeros<double>("K-cycle step", length)) {}

void KrylovSteps::solve(const ConstVector& b, const Vector& x, const OneCycle& cycle) const {
  // Less of the second step than this, in energy, lies outside the first by rounding alone.
  constexpr double kIndependent = 1e-10;
  cycle(b, x, image_);
  const std::vector<double> first = comm_.sum({dot(x, image_, size_), dot(x, b, size_)});
  const double firstEnergy = first[0];
  if (!std::isnormal(firstEnergy)) return;
  const double firstLength = first[1] / firstEnergy;
  combine(1, b, 0, residual_, size_);
  combine(-firstLength, image_, 1, residual_, size_);

  cycle(residual_, second_, image_);
  const std::vector<double> second = comm_.sum(
      {dot(second_, image_, size_), dot(second_, residual_, size_), dot(x, image_, size_)});
  const double along = second[2] / firstEnergy;
  const double energy = second[0] - along * second[2];
  const bool isNew = std::isnormal(energy) && std::abs(energy) > kIndependent * std::abs(second[0]);
  const double length = isNew ? second[1] / energy : 0;
  combine(length, second_, firstLength - length * along, x, size_);
}

}  // namespace MueLuAMGe
