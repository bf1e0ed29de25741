#include "MueLuAMGe/Inspection.hpp"

#include "factories/level/LevelRecord.hpp"
#include "hierarchy/HierarchyOperator.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

void requireLevel(int level, int levels) {
  if (level < 0 || level >= levels) {
    throw InputError("there is no level " + std::to_string(level) + " to show; there are " +
                     std::to_string(levels) +
                     ", counted from 0; with \"coarse: automatic\" set to false there may be more");
  }
}

struct Membership {
  GlobalIndex firstCoarseId = -1;
  int modes = 0;
};

/// For each id, the agglomerate of that row; none for a negative id.
std::vector<Membership> lookUp(const std::vector<GlobalIndex>& ids, const RowMap& rows,
                               const LevelRecord& record) {
  std::vector<GlobalIndex> wanted;
  std::copy_if(ids.begin(), ids.end(), std::back_inserter(wanted),
               [](GlobalIndex id) { return id >= 0; });
  const auto replies = rows.askOwners(wanted, [&](int row) {
    return record.modesOfRow.empty()
               ? Membership{}
               : Membership{record.firstCoarseIdOfRow[row], record.modesOfRow[row]};
  });
  std::vector<Membership> found(ids.size());
  auto reply = replies.begin();
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (ids[i] >= 0) found[i] = (reply++)->second;
  }
  return found;
}

void requireAllRanks(XHierarchy& hierarchy, const Communicator& comm, int level) {
  if (comm.any(level >= hierarchy.GetNumLevels() ||
               hierarchy.GetLevel(level)->IsAvailable("Importer"))) {
    throw InputError("MueLu has repartitioned level " + std::to_string(level) +
                     "; turn that off to look at it");
  }
}

}  // namespace

RCP<MultiVector> agglomerateField(const MueLuOperator& preconditioner, int level) {
  XHierarchy& hierarchy = *preconditioner.GetHierarchy();
  requireLevel(level, hierarchy.GetGlobalNumLevels() - 1);
  const RowMap finest = rowMapOf(preconditioner.getDomainMap());
  std::vector<GlobalIndex> ids = finest.ids;
  std::vector<Membership> found;
  for (int number = 0; number <= level; ++number) {
    requireAllRanks(hierarchy, finest.comm, number);
    Level& current = *hierarchy.GetLevel(number);
    found = lookUp(ids, rowMapOf(unwrap(current.Get<RCP<XOperator>>("A")->getDomainMap())),
                   recordOf(current));
    for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = found[i].firstCoarseId;
  }
  auto field = Teuchos::rcp(new MultiVector(preconditioner.getDomainMap(), 2));
  const auto values = field->getLocalViewHost(Tpetra::Access::OverwriteAll);
  for (std::size_t i = 0; i < found.size(); ++i) {
    values(i, 0) = static_cast<double>(found[i].firstCoarseId);
    values(i, 1) = found[i].modes;
  }
  return field;
}

RCP<MultiVector> basisFunction(const MueLuOperator& preconditioner, int level, GlobalIndex index) {
  XHierarchy& hierarchy = *preconditioner.GetHierarchy();
  requireLevel(level, hierarchy.GetGlobalNumLevels());
  const Communicator comm = communicatorOf(*preconditioner.getDomainMap());
  for (int number = 0; number <= level; ++number) requireAllRanks(hierarchy, comm, number);
  const RCP<const Map> map =
      unwrap(hierarchy.GetLevel(level)->Get<RCP<XOperator>>("A")->getDomainMap());
  const int row = rowMapOf(map).rowOf(index);
  if (!comm.any(row >= 0)) {
    throw InputError("level " + std::to_string(level) + " has no unknown " + std::to_string(index) +
                     "; it has " + std::to_string(map->getGlobalNumElements()));
  }
  auto function = Teuchos::rcp(new MultiVector(map, 1));
  if (row >= 0) function->replaceLocalValue(row, 0, 1);
  const RCP<MultiVector> fine = prolonged(hierarchy, level, function);
  const auto* ours = dynamic_cast<const HierarchyOperator*>(&preconditioner);
  return ours != nullptr ? Teuchos::rcp(new MultiVector(ours->onUsersRows(*fine))) : fine;
}

}  // namespace MueLuAMGe
