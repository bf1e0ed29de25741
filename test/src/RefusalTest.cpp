// Bad input gets the same InputError on every rank, which names the cause.

#include "Model.hpp"

namespace MueLuAMGe::Testing {
namespace {

using Entries = std::map<GlobalIndex, double>;

std::string refusalWithRow(const std::function<void(Entries&)>& edit) {
  Model model(square());
  model.editRow = [&](GlobalIndex row, Entries& entries) {
    if (row == 1200) edit(entries);
  };
  return refusal(model.build());
}

/// The last rank alone adds a further element.
std::string refusalWithElement(const std::vector<GlobalIndex>& ids,
                               const std::vector<double>& matrix) {
  LinearSystem system = Model(square()).build();
  const auto comm = system.matrix->getComm();
  if (comm->getRank() == comm->getSize() - 1) system.elements.add(ids, matrix);
  return refusal(system);
}

TEST(Refusal, NamesAMalformedElement) {
  EXPECT_THAT(refusalWithElement({0, 1}, {1, NAN, NAN, 1}), HasSubstr("NaN or Inf at (0, 1)"));
  EXPECT_THAT(refusalWithElement({0, 1}, {1, 0, 1}), HasSubstr("2 unknowns but 3 matrix entries"));
  EXPECT_THAT(refusalWithElement({0, 99999}, {1, 0, 0, 1}),
              HasSubstr("unknown 99999, which is no row"));
}

TEST(Refusal, NamesABadRow) {
  EXPECT_THAT(refusalWithRow([](Entries& row) { row[1201] = INFINITY; }),
              HasSubstr("NaN or Inf in the row of unknown 1200"));
  EXPECT_THAT(refusalWithRow([](Entries& row) {
                row = {{1200, 0}};
              }),
              HasSubstr("unknown 1200 has a zero row"));
  EXPECT_THAT(refusalWithRow([](Entries& row) { row[1200] = 0; }), HasSubstr("saddle-point"));
}

TEST(Refusal, NamesAnIndefiniteMatrix) {
  Model model(square());
  for (Model::Element& element : model.elements) {
    for (std::size_t i = 0; i < element.ids.size(); ++i)
      element.matrix[i * (element.ids.size() + 1)] -= 0.05;
  }
  EXPECT_THAT(refusal(model.build()), HasSubstr("try the method indefinite"));
}

TEST(Refusal, NamesElementsOfAnotherMatrix) {
  Model model(square());
  model.editRow = [](GlobalIndex, Entries& entries) {
    for (auto& entry : entries) entry.second *= 100;
  };
  EXPECT_THAT(refusal(model.build()), HasSubstr("do not sum to the matrix"));
}

TEST(Refusal, SuggestsTheNearestName) {
  const LinearSystem system = Model(square()).build();
  const auto refusalWith = [&](const char* factory, const char* name, const char* value) {
    ParameterList list = spectral();
    (factory == nullptr ? list.sublist("Hierarchy") : list.sublist("Factories").sublist(factory))
        .set(name, value);
    return refusal(system, list);
  };
  EXPECT_THAT(refusalWith("bases", "spectral: treshold", "1"),
              HasSubstr("did you mean \"spectral: threshold\""));
  EXPECT_THAT(refusalWith("bases", "factory", "SpectralAgregationFactory"),
              HasSubstr("did you mean \"SpectralAggregationFactory\""));
  EXPECT_THAT(refusalWith("bases", "Agglomerates", "aglomerates"),
              HasSubstr("did you mean \"agglomerates\""));
  EXPECT_THAT(refusalWith(nullptr, "max level", "3"), HasSubstr("did you mean \"max levels\""));
  EXPECT_THAT(refusalWith("bases", "spectral: threshold", "-1"),
              HasSubstr("must be a number from 0 to 2"));
  EXPECT_THAT(refusalWith("smoother", "smoother: method", "jacobi"),
              HasSubstr("one of auto, gauss-seidel, chebyshev"));
  ParameterList easy;
  easy.set("multigrid algorithm", "spectral").set("smoother: typ", "CHEBYSHEV");
  EXPECT_THAT(refusal(system, easy), HasSubstr("did you mean \"smoother: type\""));
  EXPECT_THROW(methodParameters("spectra"), InputError);
  EXPECT_THROW(spectral({{"spectral: min modes", "1.5"}}), InputError);
}

TEST(Refusal, SaysHowToGetElementsOnCoarseLevels) {
  ParameterList list = withModes();
  list.sublist("Factories").sublist("coarse A").remove("TransferFactories");
  EXPECT_THAT(refusal(Model(square()).build(), list), HasSubstr("TransferFactories"));
}

}  // namespace
}  // namespace MueLuAMGe::Testing
