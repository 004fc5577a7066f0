#include "core/io/number_pairs.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdint>

#include "core/io/fields.hpp"
#include "core/support/large_pages.hpp"

namespace mdmc::io {
namespace {

using Numbers = std::vector<std::uint32_t>;

// `rows` ends with a line end, which stops every scan. Without `weights`, a row ends after its two numbers.
bool read_piece(std::string_view rows, char separator, Numbers& ends, std::vector<double>* weights) {
  constexpr std::size_t kMostDigits = 9;
  ends.reserve(2 * static_cast<std::size_t>(std::count(rows.begin(), rows.end(), '\n')));
  for (std::size_t at = 0; at < rows.size();) {
    for (const char next : {separator, weights == nullptr ? '\n' : separator}) {
      const std::size_t start = at;
      std::uint32_t value = 0;
      for (; rows[at] >= '0' && rows[at] <= '9'; ++at)
        value = 10 * value + static_cast<std::uint32_t>(rows[at] - '0');
      const std::size_t digits = at - start;
      if (rows[at++] != next || digits == 0 || digits > kMostDigits || (rows[start] == '0' && digits > 1))
        return false;
      ends.push_back(value);
    }
    if (weights == nullptr) continue;
    const std::string_view field = rows.substr(at, rows.find('\n', at) - at);
    at += field.size() + 1;
    const double weight = weights->emplace_back(parse_number(field).value_or(0));
    if (weight <= 0 || !std::isfinite(weight)) return false;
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

// Sizes `items` for all of `pieces`, and calls `visit(piece, numbers, first)` with the place of each piece's
// first item.
template <class Item, class Visit>
void fill_from(std::vector<Numbers>& pieces, std::size_t numbers_in_item, std::vector<Item>& items,
               const Visit& visit) {
  std::vector<std::size_t> starts;
  for (const Numbers& piece : pieces) starts.push_back(piece.size() / numbers_in_item);
  resize_large(items, counts_to_starts(starts));
  for_indices(pieces.size(), 1,
              [&](std::size_t piece) { visit(piece, std::exchange(pieces[piece], {}), starts[piece]); });
}

NumberPairs numbered(std::vector<Numbers> pieces, const std::vector<std::vector<double>>& weights,
                     std::size_t largest) {
  Numbers node_of;
  resize_large(node_of, largest + 1);
  std::vector<Numbers> firsts = new_numbers(pieces, node_of);
  NumberPairs pairs;
  fill_from(firsts, 1, pairs.labels, [&](std::size_t /*piece*/, const Numbers& numbers, std::size_t node) {
    for (const std::uint32_t number : numbers) {
      pairs.labels[node] = std::to_string(number);
      node_of[number] = static_cast<NodeId>(node++);
    }
  });
  fill_from(pieces, 2, pairs.links, [&](std::size_t piece, const Numbers& ends, std::size_t first) {
    for (std::size_t row = 0; 2 * row < ends.size(); ++row)
      pairs.links[first + row] = {node_of[ends[2 * row]], node_of[ends[2 * row + 1]],
                                  weights[piece].empty() ? 1 : weights[piece][row]};
  });
  return pairs;
}

}  // namespace

std::optional<NumberPairs> number_pairs(std::string_view rows, char separator, bool weighted) {
  constexpr std::size_t kPieceBytes = std::size_t{1} << 17U;
  if (!rows.ends_with('\n')) return std::nullopt;
  const auto start_of = [&](std::size_t piece) {
    return piece == 0 ? 0 : rows.find('\n', std::min(piece * kPieceBytes, rows.size() - 1)) + 1;
  };
  std::vector<Numbers> pieces(1 + rows.size() / kPieceBytes);
  std::vector<std::vector<double>> weights(pieces.size());
  Numbers largest(pieces.size());
  std::atomic<bool> plain = true;
  for_indices(pieces.size(), 1, [&](std::size_t piece) {
    const std::size_t start = start_of(piece);
    Numbers numbers;  // filled apart, since the other pieces' share their cache lines
    std::vector<double> own_weights;
    if (plain && !read_piece(rows.substr(start, start_of(piece + 1) - start), separator, numbers,
                             weighted ? &own_weights : nullptr))
      plain = false;
    largest[piece] = numbers.empty() ? 0 : std::ranges::max(numbers);
    pieces[piece] = std::move(numbers);
    weights[piece] = std::move(own_weights);
  });
  if (!plain || std::ranges::max(largest) > rows.size()) return std::nullopt;
  return numbered(std::move(pieces), weights, std::ranges::max(largest));
}

}  // namespace mdmc::io
