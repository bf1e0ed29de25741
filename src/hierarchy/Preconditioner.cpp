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
                         Preconditioner& preconditioner) {
  auto* ours = dynamic_cast<HierarchyOperator*>(&preconditioner);
  if (ours == nullptr || ours->setup() == nullptr) {
    throw InputError(
        "this operator does not come from createPreconditioner(); use MueLu's "
        "ReuseTpetraPreconditioner");
  }
  *ours = HierarchyOperator(ours->setup()->run(matrix, elements), ours->setup());
}

RCP<Preconditioner> multigridInPlaceOfDirect(const Preconditioner& direct,
                                             const Elements& elements) {
  const auto* ours = dynamic_cast<const HierarchyOperator*>(&direct);
  Level& finest = *direct.GetHierarchy()->GetLevel(0);
  if (ours == nullptr || ours->setup() == nullptr || !contextOf(finest).stop.hasChosen()) return {};
  const auto setup = std::make_shared<Setup>(ours->setup()->withoutAutomaticStop());
  return Teuchos::rcp(
      new HierarchyOperator(setup->run(unwrap(finest.Get<RCP<XMatrix>>("A")), elements), setup));
}

}  // namespace MueLuAMGe
