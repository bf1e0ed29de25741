#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {
namespace {

using XCrsMatrix = Xpetra::CrsMatrix<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
using XTpetraMatrix = Xpetra::TpetraCrsMatrix<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
using XMatrixWrap = Xpetra::CrsMatrixWrap<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
using XTpetraVectors = Xpetra::TpetraMultiVector<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
using XTpetraMap = Xpetra::TpetraMap<LocalOrdinal, GlobalOrdinal, Node>;

}  // namespace

RCP<XMatrix> wrap(const RCP<CrsMatrix>& matrix) {
  return Teuchos::rcp(new XMatrixWrap(RCP<XCrsMatrix>(Teuchos::rcp(new XTpetraMatrix(matrix)))));
}

RCP<XMultiVector> wrap(const RCP<MultiVector>& vectors) {
  return Teuchos::rcp(new XTpetraVectors(vectors));
}

RCP<const XMap> wrap(const RCP<const Map>& map) { return Teuchos::rcp(new XTpetraMap(map)); }

RCP<const CrsMatrix> unwrap(const RCP<XMatrix>& matrix) {
  const auto& wrapper = dynamic_cast<const XMatrixWrap&>(*matrix);
  return dynamic_cast<const XTpetraMatrix&>(*wrapper.getCrsMatrix()).getTpetra_CrsMatrix();
}

RCP<const Map> unwrap(const RCP<const XMap>& map) {
  return dynamic_cast<const XTpetraMap&>(*map).getTpetra_Map();
}

void startLoneLevel(Level& level, const RCP<XMatrix>& matrix) {
  level.SetLevelID(0);
  level.setlib(Xpetra::UseTpetra);
  level.SetComm(matrix->getRowMap()->getComm());
  level.Set("A", matrix);
}

MultiVector& unwrap(const XMultiVector& vectors) {
  return *dynamic_cast<const XTpetraVectors&>(vectors).getTpetra_MultiVector();
}

}  // namespace MueLuAMGe
