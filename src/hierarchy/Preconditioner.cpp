#include "MueLuAMGe/Preconditioner.hpp"

#include "hierarchy/HierarchyOperator.hpp"

namespace MueLuAMGe {

RCP<Preconditioner> createPreconditioner(const RCP<const CrsMatrix>& matrix,
                                         const Elements& elements,
                                         const Teuchos::ParameterList& parameters) {
  const auto setup = std::make_shared<Setup>(parameters, matrix);
  return Teuchos::rcp(new HierarchyOperator(setup->run(matrix, elements), setup));
}

void reusePreconditioner(const RCP<const CrsMatrix>& matrix, const Elements& elements,
                         MueLuOperator& preconditioner) {
  const std::shared_ptr<Setup> setup = setupOf(preconditioner);
  if (setup == nullptr) {
    throw InputError(
        "this operator does not come from createPreconditioner(); use MueLu's "
        "ReuseTpetraPreconditioner");
  }
  if (setup->rules() && setup->decisions().list.isParameter("reuse: type"))
    throw InputError("in a factory list, \"reuse: type\" belongs in the sublist \"Hierarchy\"");
  dynamic_cast<HierarchyOperator&>(preconditioner) =
      HierarchyOperator(setup->run(matrix, elements), setup);
}

Teuchos::ParameterList parametersOf(const MueLuOperator& preconditioner) {
  const std::shared_ptr<Setup> setup = setupOf(preconditioner);
  if (setup == nullptr)
    throw InputError("this operator does not come from createPreconditioner(), so it has no list");
  Teuchos::ParameterList list = setup->decisions().list;
  if (setup->decisions().stop)
    list.sublist("Hierarchy")
        .set("max levels", preconditioner.GetHierarchy()->GetGlobalNumLevels());
  return list;
}

RCP<Preconditioner> freshMultigridFor(const MueLuOperator& preconditioner,
                                      const Elements& elements) {
  const std::shared_ptr<Setup> given = setupOf(preconditioner);
  if (given == nullptr ||
      !(given->decisions().plan.stop || given->keepsBases() || given->decisions().plan.isPlain ||
        !given->decisions().plan.rows.is_null()))
    return {};
  const auto setup = std::make_shared<Setup>(given->forLevelsOfItsOwn());
  auto matrix = unwrap(preconditioner.GetHierarchy()->GetLevel(0)->Get<RCP<XMatrix>>("A"));
  if (const RCP<const Map>& rows = setup->rows(); !given->decisions().plan.rows.is_null())
    matrix = Tpetra::importAndFillCompleteCrsMatrix(matrix, RowImport(matrix->getRowMap(), rows),
                                                    rows, rows);
  return Teuchos::rcp(new HierarchyOperator(setup->run(matrix, elements), setup));
}

}  // namespace MueLuAMGe
