#include "core/io/tables/plain_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>

#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

using EndColumns = std::array<std::size_t, 2>;

double weight_in(std::string_view cell) { return parse_number(cell).value_or(0); }
double weight_in(double cell) { return cell; }
double weight_in(std::int64_t cell) { return static_cast<double>(cell); }

std::optional<std::vector<double>> weights_in(const RowBatch& batch, std::optional<std::size_t> column) {
  std::vector<double> weights(column ? batch.rows : 0);
  for (std::size_t row = 0; column && row < batch.rows; ++row) {
    weights[row] =
        std::visit([&](const auto& cells) { return weight_in(cells[row]); }, batch.columns[*column]);
    if (weights[row] == 0 || !std::isfinite(weights[row])) return std::nullopt;
  }
  return weights;
}

// Nothing unless all ends lie from 0 to `most`.
std::optional<Numbers> small_numbers_in(const RowBatch& batch, EndColumns ends, std::uint64_t most) {
  const auto* const sources = std::get_if<IntegerCells>(&batch.columns[ends[0]]);
  const auto* const targets = std::get_if<IntegerCells>(&batch.columns[ends[1]]);
  if (sources == nullptr || targets == nullptr) return std::nullopt;
  Numbers numbers(2 * batch.rows);
  for (std::size_t row = 0; row < batch.rows; ++row) {
    const auto source = static_cast<std::uint64_t>((*sources)[row]);
    const auto target = static_cast<std::uint64_t>((*targets)[row]);
    if (source > most || target > most) return std::nullopt;
    numbers[2 * row] = static_cast<std::uint32_t>(source);
    numbers[2 * row + 1] = static_cast<std::uint32_t>(target);
  }
  return numbers;
}

// The names of numbers point into `digits`.
std::optional<Names> names_in(const RowBatch& batch, EndColumns ends, std::string& digits) {
  constexpr std::size_t kMostDigits = 20;
  std::vector<std::string_view> names(2 * batch.rows);
  for (std::size_t end = 0; end < ends.size(); ++end) {
    const Cells& column = batch.columns[ends[end]];
    if (const auto* const texts = std::get_if<TextCells>(&column)) {
      for (std::size_t row = 0; row < batch.rows; ++row) names[2 * row + end] = (*texts)[row];
    } else if (const auto* const numbers = std::get_if<IntegerCells>(&column)) {
      digits.reserve(names.size() * kMostDigits);
      for (std::size_t row = 0; row < batch.rows; ++row) {
        const fmt::format_int name((*numbers)[row]);
        digits.append(name.data(), name.size());
        names[2 * row + end] = std::string_view(digits).substr(digits.size() - name.size());
      }
    } else {
      return std::nullopt;
    }
  }
  return Names(names);
}

// A piece for each batch, with the ends that `ends_in(batch's index)` finds; no pieces if any has none.
template <class Ends, class EndsIn>
std::vector<Piece<Ends>> pieces_of(const ColumnTable& table, std::optional<std::size_t> weight_column,
                                   const EndsIn& ends_in) {
  std::vector<Piece<Ends>> pieces(table.batches.size());
  std::atomic<bool> plain = true;
  for_indices(pieces.size(), 1, [&](std::size_t at) {
    std::optional<Ends> ends = plain ? ends_in(at) : std::nullopt;
    auto weights = ends ? weights_in(table.batches[at], weight_column) : std::nullopt;
    if (ends && weights) {
      pieces[at] = {std::move(*ends), std::move(*weights)};
    } else {
      plain = false;
    }
  });
  if (!plain) pieces.clear();
  return pieces;
}

bool are_plain_labels(const std::vector<std::string>& labels) {
  return !any_index(labels.size(), [&](std::size_t at) {
    return labels[at].empty() || labels[at].size() > kLongestPlainField ||
           std::ranges::any_of(labels[at], [](unsigned char byte) { return byte < ' '; });
  });
}

}  // namespace

std::optional<NumberedLinks> read_plain_columns(const ColumnTable& table, const EdgeListLayout& layout,
                                                const GraphReadOptions& options) {
  const EndColumns ends{layout.source, layout.target};
  const std::optional<std::size_t> weight = options.weight == "none" ? std::nullopt : layout.weight;
  if (layout.dialect.separator != ',' || layout.first_line != 2 || layout.dictionaries || layout.sign ||
      layout.relation || layout.decimal_mark == DecimalMark::kComma ||
      std::max({ends[0], ends[1], weight.value_or(0)}) >= table.names.size())
    return std::nullopt;
  // An array with a place for each number is then no larger than the table.
  std::uint64_t most = 0;
  for (const RowBatch& batch : table.batches)
    most = std::min<std::uint64_t>(most + 4 * batch.rows, ~NodeId{0});
  std::vector<Piece<Numbers>> numbers = pieces_of<Numbers>(
      table, weight, [&](std::size_t at) { return small_numbers_in(table.batches[at], ends, most); });
  std::optional<NumberedLinks> links = numbered(std::move(numbers), most, options.sort_nodes);
  if (!links) {
    std::vector<std::string> digits(table.batches.size());
    links = numbered(pieces_of<Names>(
        table, weight, [&](std::size_t at) { return names_in(table.batches[at], ends, digits[at]); }));
    if (!links || !are_plain_labels(links->labels)) return std::nullopt;
  }
  links->weighted = weight.has_value();
  return links;
}

}  // namespace mdmc::io
