#include "parallel/Halo.hpp"

#include <set>

namespace MueLuAMGe {
namespace {

constexpr int kHaloTag = 27182;

std::vector<int> unknownsOf(const NodeSpace& space, const std::vector<int>& nodes) {
  std::vector<int> unknowns;
  for (const int node : nodes) {
    for (int i = space.starts()[node]; i < space.starts()[node + 1]; ++i) unknowns.push_back(i);
  }
  return unknowns;
}

}  // namespace

Halo::Halo(const NodeSpace& space) : comm_(space.comm().raw()) {
  auto wanted = nodesWantedBy(space);
  auto ghosts = ghostsByOwner(space);
  std::set<int> ranks;
  for (const auto& entry : wanted) ranks.insert(entry.first);
  for (const auto& entry : ghosts) ranks.insert(entry.first);
  const auto parcelOf = [&](const std::vector<int>& nodes) {
    const Array<int> unknowns = upload("halo unknowns", unknownsOf(space, nodes));
    return Parcel{unknowns, MpiBuffer(unknowns.size())};
  };
  for (const int rank : ranks)
    links_.push_back({rank, parcelOf(wanted[rank]), parcelOf(ghosts[rank])});
}

void Halo::widen() {
  for (Link& link : links_) {
    for (Parcel* parcel : {&link.owned, &link.ghosts}) {
      std::vector<int> entries;
      for (const int unknown : download(parcel->unknowns)) {
        for (int k = 0; k < kWide; ++k) entries.push_back(unknown * kWide + k);
      }
      *parcel = {upload("halo unknowns", entries), MpiBuffer(entries.size())};
    }
  }
}

std::vector<int> Halo::neighbours() const {
  std::vector<int> ranks;
  ranks.reserve(links_.size());
  for (const Link& link : links_) ranks.push_back(link.rank);
  return ranks;
}

void Halo::post(const Parcel& parcel, int rank, const Vector& x) const {
  if (parcel.unknowns.size() == 0) return;
  gather(x, parcel.unknowns, parcel.values.device());
  MPI_Isend(parcel.values.toSend(), static_cast<int>(parcel.unknowns.size()), MPI_DOUBLE, rank,
            kHaloTag, comm_, &sends_.emplace_back());
}

void Halo::take(const Parcel& parcel, int rank, double keep, const Vector& x) const {
  if (parcel.unknowns.size() == 0) return;
  MPI_Recv(parcel.values.toReceive(), static_cast<int>(parcel.unknowns.size()), MPI_DOUBLE, rank,
           kHaloTag, comm_, MPI_STATUS_IGNORE);
  parcel.values.arrived();
  scatter(parcel.values.device(), parcel.unknowns, keep, x);
}

void Halo::send(const Vector& x) const {
  for (const Link& link : links_) post(link.owned, link.rank, x);
}

void Halo::receive(int neighbour, const Vector& x) const {
  take(links_[neighbour].ghosts, links_[neighbour].rank, 0, x);
}

void Halo::finish() const {
  if (sends_.empty()) return;
  MPI_Waitall(static_cast<int>(sends_.size()), sends_.data(), MPI_STATUSES_IGNORE);
  sends_.clear();
}

void Halo::update(const Vector& x) const {
  send(x);
  for (const Link& link : links_) take(link.ghosts, link.rank, 0, x);
  finish();
}

void Halo::accumulate(const Vector& x) const {
  for (const Link& link : links_) post(link.ghosts, link.rank, x);
  for (const Link& link : links_) take(link.owned, link.rank, 1, x);
  finish();
}

Vector withGhosts(const NodeSpace& space, const ConstVector& owned) {
  Vector all = uninitialized<double>("values with ghosts", space.unknowns());
  combine(1, owned, 0, all, space.ownedUnknowns());
  Halo(space).update(all);
  return all;
}

}  // namespace MueLuAMGe
