#include "core/io/number_pairs.hpp"

#include <algorithm>
#include <atomic>
#include <cstdint>

#include "core/support/large_pages.hpp"

namespace mdmc::io {
namespace {

using Numbers = std::vector<std::uint32_t>;

// `rows` ends with a line end, which stops every scan.
bool read_piece(std::string_view rows, char separator, Numbers& numbers) {
  constexpr std::size_t kMostDigits = 9;
  numbers.reserve(2 * static_cast<std::size_t>(std::count(rows.begin(), rows.end(), '\n')));
  for (std::size_t at = 0; at < rows.size();) {
    for (const char end : {separator, '\n'}) {
      const std::size_t start = at;
      std::uint32_t value = 0;
      for (; rows[at] >= '0' && rows[at] <= '9'; ++at)
        value = 10 * value + static_cast<std::uint32_t>(rows[at] - '0');
      const std::size_t digits = at - start;
      if (rows[at++] != end || digits == 0 || digits > kMostDigits || (rows[start] == '0' && digits > 1))
        return false;
      numbers.push_back(value);
    }
  }
  return true;
}

// The numbers that each piece is the first to hold, in its order. `marks` has a zero for each number, and
// gets the mark of the earliest piece so far, which is the highest.
std::vector<Numbers> new_numbers(const std::vector<Numbers>& pieces, Numbers& marks) {
  const auto mark_of = [&](std::size_t piece) { return static_cast<std::uint32_t>(pieces.size() - piece); };
  std::vector<Numbers> firsts(pieces.size());
  for_indices(pieces.size(), 1, [&](std::size_t piece) {
    const std::uint32_t own = mark_of(piece);
    Numbers found;
    for (const std::uint32_t number : pieces[piece]) {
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

// Sizes `items` for all of `pieces`, and calls `visit(piece, first)` with the place of each piece's first
// item.
template <class Item, class Visit>
void fill_from(std::vector<Numbers>& pieces, std::size_t numbers_in_item, std::vector<Item>& items,
               const Visit& visit) {
  std::vector<std::size_t> starts;
  for (const Numbers& piece : pieces) starts.push_back(piece.size() / numbers_in_item);
  resize_large(items, counts_to_starts(starts));
  for_indices(pieces.size(), 1,
              [&](std::size_t piece) { visit(std::exchange(pieces[piece], {}), starts[piece]); });
}

NumberPairs numbered(std::vector<Numbers> pieces, std::size_t largest) {
  Numbers node_of;
  resize_large(node_of, largest + 1);
  std::vector<Numbers> firsts = new_numbers(pieces, node_of);
  NumberPairs pairs;
  fill_from(firsts, 1, pairs.labels, [&](const Numbers& numbers, std::size_t node) {
    for (const std::uint32_t number : numbers) {
      pairs.labels[node] = std::to_string(number);
      node_of[number] = static_cast<NodeId>(node++);
    }
  });
  fill_from(pieces, 2, pairs.links, [&](const Numbers& ends, std::size_t link) {
    for (std::size_t at = 0; at < ends.size(); at += 2)
      pairs.links[link++] = {node_of[ends[at]], node_of[ends[at + 1]]};
  });
  return pairs;
}

}  // namespace

std::optional<NumberPairs> number_pairs(std::string_view rows, char separator) {
  constexpr std::size_t kPieceBytes = std::size_t{1} << 17U;
  if (!rows.ends_with('\n')) return std::nullopt;
  const auto start_of = [&](std::size_t piece) {
    return piece == 0 ? 0 : rows.find('\n', std::min(piece * kPieceBytes, rows.size() - 1)) + 1;
  };
  std::vector<Numbers> pieces(1 + rows.size() / kPieceBytes);
  Numbers largest(pieces.size());
  std::atomic<bool> plain = true;
  for_indices(pieces.size(), 1, [&](std::size_t piece) {
    const std::size_t start = start_of(piece);
    Numbers numbers;
    if (plain && !read_piece(rows.substr(start, start_of(piece + 1) - start), separator, numbers))
      plain = false;
    largest[piece] = numbers.empty() ? 0 : std::ranges::max(numbers);
    pieces[piece] = std::move(numbers);
  });
  if (!plain || std::ranges::max(largest) > rows.size()) return std::nullopt;
  return numbered(std::move(pieces), std::ranges::max(largest));
}

}  // namespace mdmc::io
