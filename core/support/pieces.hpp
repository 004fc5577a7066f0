// Loops over many cheap items on all threads. The pieces depend on the count alone, so sums come out the same
// for any number of threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

namespace mdmc {

/// Calls `task(index)` for each index below `count`, perhaps on several threads. It is no template, so that
/// the scheduler is compiled once.
void run_tasks(std::size_t count, const std::function<void(std::size_t)>& task);

/// The same for tasks of unequal `cost(index)`. Of a few, the dearest come first, since a thread that began
/// one last would keep the others waiting.
void run_uneven_tasks(std::size_t count, const std::function<double(std::size_t)>& cost,
                      const std::function<void(std::size_t)>& task);

/// Of items that take a few nanoseconds each, so many outweigh the start of a task.
inline constexpr std::size_t kCheapItemsPerPiece = 8192;

/// The indices below a count, cut into runs.
class Pieces {
 public:
  explicit Pieces(std::size_t count, std::size_t least_items = kCheapItemsPerPiece)
      : count_(count), size_(std::clamp<std::size_t>(count / least_items, 1, kMostPieces)) {}

  std::size_t size() const { return size_; }

  /// Calls `visit(piece, first, last)` for each, perhaps on several threads.
  template <class Visit>
  void for_each(const Visit& visit) const {
    const auto one = [&](std::size_t piece) {
      visit(piece, piece * count_ / size_, (piece + 1) * count_ / size_);
    };
    if (size_ == 1) return one(0);
    run_tasks(size_, std::cref(one));
  }

  /// What `make(first, last)` returns for each. It must not be a bool, since those share their bytes.
  template <class Make>
  auto map(const Make& make) const {
    std::vector<decltype(make(count_, count_))> made(size_);
    for_each(
        [&](std::size_t piece, std::size_t first, std::size_t last) { made[piece] = make(first, last); });
    return made;
  }

 private:
  static constexpr std::size_t kMostPieces = 256;

  std::size_t count_;
  std::size_t size_;
};

/// Replaces each count by the sum of those before it, and returns the sum of all.
template <class Counts>
std::size_t counts_to_starts(Counts&& counts) {
  std::size_t sum = 0;
  for (auto& count : counts) sum += std::exchange(count, sum);
  return sum;
}

/// Calls `visit(index)` for each index below `count`.
template <class Visit>
void for_indices(std::size_t count, std::size_t least_items, const Visit& visit) {
  Pieces(count, least_items).for_each([&](std::size_t /*piece*/, std::size_t first, std::size_t last) {
    for (std::size_t index = first; index < last; ++index) visit(index);
  });
}

template <class Visit>
void for_indices(std::size_t count, const Visit& visit) {
  for_indices(count, kCheapItemsPerPiece, visit);
}

/// Of `term(index)` for each index below `count`.
template <class Sum, class Term>
Sum sum_over(std::size_t count, const Term& term) {
  Sum total{};
  for (const Sum& part : Pieces(count).map([&](std::size_t first, std::size_t last) {
         Sum sum{};
         for (std::size_t index = first; index < last; ++index) sum += term(index);
         return sum;
       }))
    total += part;
  return total;
}

/// The first index for which `holds`, or `count`.
template <class Holds>
std::size_t first_index_where(std::size_t count, const Holds& holds) {
  return std::ranges::min(Pieces(count).map([&](std::size_t first, std::size_t last) {
    while (first < last && !holds(first)) ++first;
    return first < last ? first : count;
  }));
}

template <class Holds>
bool any_index(std::size_t count, const Holds& holds) {
  return first_index_where(count, holds) < count;
}

/// How many of the `keys` are marked when `visit(index, mark)` has been called for each index below `count`.
template <class Visit>
std::size_t count_marked(std::size_t keys, std::size_t count, const Visit& visit) {
  std::vector<std::atomic<bool>> marked(keys);
  const auto mark = [&](std::size_t key) {
    if (!marked[key].load(std::memory_order_relaxed)) marked[key].store(true, std::memory_order_relaxed);
  };
  for_indices(count, [&](std::size_t index) { visit(index, mark); });
  return static_cast<std::size_t>(
      std::ranges::count(marked, true, [](const std::atomic<bool>& own) { return own.load(); }));
}

/// Ascending. `holds` is called twice for each index.
template <class Holds>
std::vector<std::uint32_t> indices_where(std::size_t count, const Holds& holds) {
  const Pieces pieces(count);
  std::vector<std::size_t> starts = pieces.map([&](std::size_t first, std::size_t last) {
    std::size_t found = 0;
    for (std::size_t index = first; index < last; ++index) found += holds(index) ? 1 : 0;
    return found;
  });
  std::vector<std::uint32_t> indices(counts_to_starts(starts));
  starts.push_back(indices.size());
  pieces.for_each([&](std::size_t piece, std::size_t index, std::size_t /*last*/) {
    for (std::size_t place = starts[piece], end = starts[piece + 1]; place < end; ++index) {
      indices[place] = static_cast<std::uint32_t>(index);
      place += holds(index) ? 1 : 0;
    }
  });
  return indices;
}

}  // namespace mdmc
