#include "core/io/number_pairs.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <atomic>

#include "core/support/label_index.hpp"

namespace mdmc::io {
namespace {

// `rows` ends with a line end, which stops every scan.
bool read_piece(std::string_view rows, char separator, std::vector<std::uint32_t>& numbers) {
  numbers.reserve(2 * static_cast<std::size_t>(std::count(rows.begin(), rows.end(), '\n')));
  for (std::size_t at = 0; at < rows.size();) {
    for (const char end : {separator, '\n'}) {
      const std::size_t start = at;
      std::uint32_t value = 0;
      for (; rows[at] >= '0' && rows[at] <= '9'; ++at)
        value = 10 * value + static_cast<std::uint32_t>(rows[at] - '0');
      const std::size_t digits = at - start;
      if (rows[at++] != end || digits == 0 || digits > LabelIndex::kMostDigits ||
          (rows[start] == '0' && digits > 1))
        return false;
      numbers.push_back(value);
    }
  }
  return true;
}

}  // namespace

std::optional<std::vector<std::vector<std::uint32_t>>> number_pairs(std::string_view rows, char separator) {
  constexpr std::size_t kPieceBytes = std::size_t{1} << 18U;
  if (!rows.ends_with('\n')) return std::nullopt;
  const auto start_of = [&](std::size_t piece) {
    return piece == 0 ? 0 : rows.find('\n', std::min(piece * kPieceBytes, rows.size() - 1)) + 1;
  };
  std::vector<std::vector<std::uint32_t>> pieces(1 + rows.size() / kPieceBytes);
  std::atomic<bool> plain = true;
  tbb::parallel_for(std::size_t{0}, pieces.size(), [&](std::size_t piece) {
    const std::size_t start = start_of(piece);
    if (plain && !read_piece(rows.substr(start, start_of(piece + 1) - start), separator, pieces[piece]))
      plain = false;
  });
  return plain ? std::optional(std::move(pieces)) : std::nullopt;
}

}  // namespace mdmc::io
