#include "factories/level/BlockForm.hpp"

#include "elements/level/Constraints.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

constexpr const char* kProductName = "MueLuAMGe Galerkin product";
using ProductOfMatrix = std::pair<RCP<XMatrix>, RCP<GalerkinProduct>>;

}  // namespace

void leaveGalerkinProduct(Level& level, const RCP<XMatrix>& matrix, GalerkinProduct product) {
  level.Set(kProductName,
            ProductOfMatrix{matrix, Teuchos::rcp(new GalerkinProduct(std::move(product)))});
}

RCP<GalerkinProduct> takeGalerkinProduct(Level& level, const RCP<XMatrix>& matrix) {
  const auto left = takeFrom<ProductOfMatrix>(level, kProductName);
  return left.first.get() == matrix.get() ? left.second : Teuchos::null;
}

BlockForm::BlockForm(RCP<XMatrix> matrix, std::shared_ptr<const BlockSystem> system,
                     const BlockRule& rule)
    : matrix_(std::move(matrix)),
      system_(std::move(system)),
      indefinite_(rule.indefinite ? static_cast<const IndefiniteSystem*>(system_.get()) : nullptr),
      precision_(rule.precision) {}

std::shared_ptr<const Scaling> BlockForm::scaling() const {
  if (scaling_ == nullptr) scaling_ = std::make_shared<Scaling>(*system_);
  return scaling_;
}

std::vector<std::vector<double>> BlockForm::onRows(const MultiVector* given) const {
  if (given != nullptr) return checkedNullspace(*given, *matrix_);
  const int equations = matrix_->GetFixedBlockSize();
  std::vector<std::vector<double>> constants(equations);
  for (int k = 0; k < equations; ++k) {
    for (const GlobalIndex id : system_->numbering.rows.ids)
      constants[k].push_back(id % equations == k ? 1 : 0);
  }
  return constants;
}

std::vector<std::vector<double>> checkedNullspace(const MultiVector& given, const XMatrix& matrix) {
  if (!given.getMap()->isSameAs(*unwrap(matrix.getRowMap())))
    throw InputError("the null space is not on the row map of the matrix; import it to that map");
  std::vector<std::vector<double>> vectors;
  bool finite = true;
  for (std::size_t k = 0; k < given.getNumVectors(); ++k) {
    vectors.push_back(download(readColumn(given, k).values));
    for (const double entry : vectors.back()) finite = finite && std::isfinite(entry);
  }
  communicatorOf(*given.getMap())
      .throwIfAny(
          finite ? "" : "the null space has NaN or Inf; check the coordinates that it comes from");
  return vectors;
}

std::vector<Vector> BlockForm::scaledVectors(const MultiVector* given) const {
  std::vector<Vector> vectors;
  for (const std::vector<double>& vector : onRows(given))
    vectors.push_back(toScaledSolution(*system_, borrow(vector)));
  return vectors;
}

std::optional<ElementSet> userElements(Level& level, const Communicator& comm) {
  const auto elements = findOn<RCP<const Elements>>(level, kElements);
  if (elements.is_null()) return std::nullopt;
  ElementSet set;
  comm.together([&] {
    const std::string where =
        comm.size() > 1 ? "on rank " + std::to_string(comm.rank()) + ", " : "";
    if (!elements->defect().empty()) throw InputError(where + elements->defect());
    set = viewOf(*elements);
  });
  if (!comm.any(set.size() > 0)) return std::nullopt;
  return comm.any(!elements->constraints().empty()) ? condensedSet(*elements, comm) : set;
}

}  // namespace MueLuAMGe
