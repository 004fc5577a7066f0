#include "core/io/tables/numbering.hpp"

#include <algorithm>
#include <atomic>
#include <memory_resource>
#include <unordered_map>

namespace mdmc::io {
namespace {

// The numbers that each piece is the first to hold, in its order. `marks` has a zero for each number, and
// gets the mark of the earliest piece so far, which is the highest.
std::vector<Numbers> new_numbers(const std::vector<Piece<Numbers>>& pieces, Numbers& marks) {
  const auto mark_of = [&](std::size_t piece) { return static_cast<std::uint32_t>(pieces.size() - piece); };
  std::vector<Numbers> firsts(pieces.size());
  for_indices(pieces.size(), 1, [&](std::size_t piece) {
    const std::uint32_t own = mark_of(piece);
    Numbers found;
    for (const std::uint32_t number : pieces[piece].ends) {
      const std::atomic_ref mark(marks[number]);
      std::uint32_t known = mark.load(std::memory_order_relaxed);
      while (known < own && !mark.compare_exchange_weak(known, own, std::memory_order_relaxed)) {
      }
      if (known < own) found.push_back(number);
    }
    firsts[piece] = std::move(found);
  });
  for_indices(pieces.size(), 1, [&](std::size_t piece) {
    std::erase_if(firsts[piece], [&](std::uint32_t number) { return marks[number] != mark_of(piece); });
  });
  return firsts;
}

// All numbers that the pieces hold, ascending, in runs.
std::vector<Numbers> used_numbers(const std::vector<Piece<Numbers>>& pieces, Numbers& marks) {
  for_indices(pieces.size(), 1, [&](std::size_t piece) {
    for (const std::uint32_t number : pieces[piece].ends) {
      // A store would take the cache line from the other threads.
      if (const std::atomic_ref mark(marks[number]); mark.load(std::memory_order_relaxed) == 0)
        mark.store(1, std::memory_order_relaxed);
    }
  });
  return Pieces(marks.size()).map([&](std::size_t first, std::size_t last) {
    Numbers used;
    for (std::size_t number = first; number < last; ++number) {
      if (marks[number] != 0) used.push_back(static_cast<std::uint32_t>(number));
    }
    return used;
  });
}

// Sizes `items` for all of `pieces`, and calls `visit(piece, first)` with the place of each one's first item.
// The pieces are freed on the way.
template <class Part, class CountOf, class Item, class Visit>
void fill_from(std::vector<Part>& pieces, const CountOf& count_of, std::vector<Item>& items,
               const Visit& visit) {
  std::vector<std::size_t> starts;
  for (const Part& piece : pieces) starts.push_back(count_of(piece));
  resize_large(items, counts_to_starts(starts));
  for_indices(pieces.size(), 1,
              [&](std::size_t piece) { visit(std::exchange(pieces[piece], {}), starts[piece]); });
}

template <class LabelOf>
NumberedLinks renumbered(std::vector<Piece<Numbers>> pieces, std::size_t largest, bool by_value,
                         const LabelOf& label_of) {
  Numbers node_of;
  resize_large(node_of, largest + 1);
  std::vector<Numbers> firsts = by_value ? used_numbers(pieces, node_of) : new_numbers(pieces, node_of);
  NumberedLinks found;
  fill_from(firsts, std::ranges::size, found.labels, [&](const Numbers& numbers, std::size_t node) {
    for (const std::uint32_t number : numbers) {
      found.labels[node] = label_of(number);
      node_of[number] = static_cast<NodeId>(node++);
    }
  });
  const auto rows_in = [](const Piece<Numbers>& piece) { return piece.ends.size() / 2; };
  for (std::size_t before = 0; const Piece<Numbers>& piece : pieces) {
    for (const auto& [row, name] : piece.relations) found.relations.push_back({before + row, name});
    before += rows_in(piece);
  }
  fill_from(pieces, rows_in, found.links, [&](const Piece<Numbers>& piece, std::size_t first) {
    for (std::size_t row = 0; row < rows_in(piece); ++row)
      found.links[first + row] = {node_of[piece.ends[2 * row]], node_of[piece.ends[2 * row + 1]],
                                  piece.weights.empty() ? 1 : piece.weights[row]};
  });
  // The pieces' memory would otherwise count towards the peak of a large graph.
  constexpr std::size_t kManyLinks = 4'000'000;
  if (found.links.size() > kManyLinks) platform::return_free_pages();
  return found;
}

// Returns the group's distinct names. An end's number tells its group, and its place among those.
std::vector<std::string_view> number_group(std::size_t group, const std::vector<Piece<Names>>& named,
                                           std::vector<Piece<Numbers>>& pieces) {
  std::pmr::monotonic_buffer_resource room;
  std::pmr::unordered_map<std::string_view, std::size_t> known(&room);
  std::vector<std::string_view> distinct;
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    for (const Names::Name& next : named[std::min(piece + 1, pieces.size() - 1)].ends.groups[group])
      __builtin_prefetch(next.start);
    for (const auto& [start, length, place] : named[piece].ends.groups[group]) {
      const auto [entry, is_new] = known.try_emplace({start, length}, distinct.size());
      if (is_new) distinct.push_back(entry->first);
      pieces[piece].ends[place] = static_cast<std::uint32_t>(entry->second * Names::kGroups + group);
    }
  }
  return distinct;
}

}  // namespace

Names::Names(const std::vector<std::string_view>& names) {
  std::vector<std::uint8_t> group_of;
  for (const std::string_view name : names) group_of.push_back(std::hash<std::string_view>{}(name) % kGroups);
  groups = {kGroups, [&](const auto& add) {
              for (std::uint32_t at = 0; at < names.size(); ++at)
                add(group_of[at], Name{names[at].data(), static_cast<std::uint32_t>(names[at].size()), at});
            }};
}

std::optional<NumberedLinks> numbered(std::vector<Piece<Numbers>> pieces, std::size_t most, bool by_value) {
  Numbers largest(pieces.size());
  for_indices(pieces.size(), 1, [&](std::size_t at) {
    if (!pieces[at].ends.empty()) largest[at] = std::ranges::max(pieces[at].ends);
  });
  if (pieces.empty() || std::ranges::max(largest) > most) return std::nullopt;
  return renumbered(std::move(pieces), std::ranges::max(largest), by_value,
                    [](std::uint32_t number) { return std::to_string(number); });
}

std::optional<NumberedLinks> numbered(std::vector<Piece<Names>> pieces) {
  if (pieces.empty()) return std::nullopt;
  std::vector<Piece<Numbers>> numbers(pieces.size());
  for_indices(pieces.size(), 1, [&](std::size_t piece) {
    numbers[piece] = {Numbers(pieces[piece].ends.groups.items().size()), std::move(pieces[piece].weights),
                      std::move(pieces[piece].relations)};
  });
  std::vector<std::vector<std::string_view>> names(Names::kGroups);
  for_indices(names.size(), 1,
              [&](std::size_t group) { names[group] = number_group(group, pieces, numbers); });
  pieces.clear();
  const std::size_t most = std::ranges::max_element(names, {}, std::ranges::size)->size();
  return renumbered(std::move(numbers), most * Names::kGroups, false, [&](std::uint32_t number) {
    return names[number % Names::kGroups][number / Names::kGroups];
  });
}

}  // namespace mdmc::io
