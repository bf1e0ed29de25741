#include "direct/Supernodes.hpp"

#include <utility>

namespace MueLuAMGe {
namespace {

std::vector<int> placesIn(const std::vector<int>& order) {
  std::vector<int> places(order.size());
  for (int place = 0; place < static_cast<int>(order.size()); ++place) places[order[place]] = place;
  return places;
}

/// By places, after Liu (1986). The parent of all roots is one beyond the last.
std::vector<int> eliminationTree(const Graph& coupled, const std::vector<int>& order) {
  const int size = coupled.size();
  const std::vector<int> placeOf = placesIn(order);
  std::vector<int> parents(size, size);
  std::vector<int> ancestors(size, size);
  for (int place = 0; place < size; ++place) {
    for (const int other : coupled[order[place]]) {
      for (int below = placeOf[other]; below < place;) {
        if (ancestors[below] == size) parents[below] = place;
        below = std::exchange(ancestors[below], place);
      }
    }
  }
  return parents;
}

/// Each subtree becomes a range that ends with its root.
std::vector<int> postordered(const std::vector<int>& order, const std::vector<int>& parents) {
  const auto size = static_cast<int>(order.size());
  std::vector<int> subtrees(size + 1, 1);
  for (int place = 0; place < size; ++place) subtrees[parents[place]] += subtrees[place];
  std::vector<int> ends(size + 1, size);
  std::vector<int> result(size);
  for (int place = size - 1; place >= 0; --place) {
    result[ends[place] = ends[parents[place]] - 1] = order[place];
    ends[parents[place]] -= subtrees[place];
  }
  return result;
}

/// A narrow supernode costs more to handle than some stored zeros do.
bool mayHoldZeros(double zeros, double width, double height) {
  const double share = width <= 4 ? 1 : width <= 16 ? 0.4 : width <= 48 ? 0.1 : 0.03;
  return zeros <= share * width * height;
}

/// Takes the groups in postorder. Each joins the open supernode or starts the next.
class SupernodeFinder {
 public:
  explicit SupernodeFinder(const std::vector<int>& starts)
      : starts_(starts), listedIn_(starts.size(), -1) {}

  /// `coupled` holds the places of its neighbours.
  void add(int place, const std::vector<int>& coupled) {
    const bool isParent = listedIn_[place] == number();  // in postorder, of the group before
    if (!isParent) startAt(place, true);
    const std::size_t known = open_.size();
    const int before = height_;
    for (const int other : coupled) include(other, place);
    for (; !waiting_.empty() && waiting_.back().first == place; waiting_.pop_back()) {
      for (const int other : lists_[waiting_.back().second]) include(other, place);
    }
    const int width = starts_[place] - starts_[open_[0]];
    zeros_ += 1.0 * width * (height_ - before);
    if (!isParent || height_ == before || mayHoldZeros(zeros_, width + sizeOf(place), height_))
      return;
    const std::vector<int> all = open_;
    open_.resize(known);
    startAt(place, false);
    for (const int other : all) include(other, place);
  }

  Supernodes finish() {
    startAt(static_cast<int>(starts_.size()) - 1, false);
    return std::move(found_);
  }

 private:
  int number() const { return lists_.size(); }
  int sizeOf(int place) const { return starts_[place + 1] - starts_[place]; }

  void include(int other, int place) {
    if (other < place || std::exchange(listedIn_[other], number()) == number()) return;
    open_.push_back(other);
    height_ += sizeOf(other);
  }

  void close(int end, bool waits) {
    std::sort(open_.begin(), open_.end());
    const auto parent = std::lower_bound(open_.begin(), open_.end(), end);
    if (waits && parent != open_.end()) waiting_.emplace_back(*parent, number());
    lists_.appendRow(open_);
    for (const int place : open_) {
      for (int row = starts_[place]; row < starts_[place + 1]; ++row)
        found_.rows.entries.push_back(row);
    }
    found_.rows.closeRow();
    const double s = starts_[end] - found_.starts.back();
    found_.starts.push_back(starts_[end]);
    found_.counts.addFronts(1, s, found_.rows[found_.rows.size() - 1].size() - s);
  }

  /// The supernode that this closes `waits` for its parent, unless that already has its rows.
  void startAt(int place, bool waits) {
    if (!open_.empty()) close(place, waits);
    open_.clear();
    height_ = 0;
    zeros_ = 0;
    if (place + 1 < static_cast<int>(starts_.size())) include(place, place);
  }

  const std::vector<int>& starts_;  ///< of the rows of each group
  Supernodes found_;
  Graph lists_;                               ///< the groups in the rows of each closed supernode
  std::vector<std::pair<int, int>> waiting_;  ///< a parent, and a supernode that is its child
  std::vector<int> listedIn_;
  std::vector<int> open_;
  int height_ = 0;
  double zeros_ = 0;
};

}  // namespace

Supernodes findSupernodes(const Graph& coupled, const Graph& members, std::vector<int> order) {
  order = postordered(order, eliminationTree(coupled, order));
  const std::vector<int> placeOf = placesIn(order);
  Graph ordered;
  for (const int group : order) ordered.appendRow(members[group]);
  SupernodeFinder finder(ordered.starts);
  std::vector<int> places;
  for (int place = 0; place < coupled.size(); ++place) {
    places.clear();
    for (const int other : coupled[order[place]]) places.push_back(placeOf[other]);
    finder.add(place, places);
  }
  Supernodes found = finder.finish();
  found.placeOfRow = placesIn(ordered.entries);
  return found;
}

}  // namespace MueLuAMGe
