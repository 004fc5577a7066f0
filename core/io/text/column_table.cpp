#include "core/io/text/column_table.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/io/text/fields.hpp"
#include "core/support/large_pages.hpp"

namespace mdmc::io {
namespace {

// Quotes keep a label's blanks and marks.
void append_cell(std::string& line, std::string_view text) {
  if (!text.empty()) line += in_quotes(text);
}

void append_cell(std::string& line, std::int64_t number) {
  const fmt::format_int digits(number);
  line.append(digits.data(), digits.size());
}

void append_cell(std::string& line, double number) { line += fmt::format(FMT_COMPILE("{}"), number); }

std::string csv_rows(const RowBatch& batch) {
  std::string lines;
  for (std::size_t row = 0; row < batch.rows && !batch.columns.empty(); ++row) {
    for (const Cells& column : batch.columns) {
      std::visit([&](const auto& cells) { append_cell(lines, cells[row]); }, column);
      lines += ',';
    }
    lines.back() = '\n';
  }
  return lines;
}

}  // namespace

void ColumnTable::complete(std::vector<std::size_t> columns) {
  if (!read_rest) return;
  if (columns.empty()) {
    columns.resize(names.size());
    std::iota(columns.begin(), columns.end(), 0);
  }
  std::ranges::sort(columns);
  columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
  for (const RowBatch& read : std::exchange(read_rest, nullptr)(columns)) {
    RowBatch& batch =
        batches.emplace_back(RowBatch{read.rows, std::vector<Cells>(names.size()), read.memory});
    for (std::size_t at = 0; at < columns.size(); ++at) batch.columns[columns[at]] = read.columns[at];
  }
}

std::size_t ColumnTable::batches_for(std::size_t rows) const {
  std::size_t count = 0;
  for (std::size_t held = 0; held < rows && count < batches.size(); ++count) held += batches[count].rows;
  return count;
}

std::string ColumnTable::csv(std::size_t batch_count) const {
  std::string text;
  for (std::size_t at = 0; at < names.size(); ++at)
    text += in_quotes(names[at]) + (at + 1 < names.size() ? ',' : '\n');
  std::vector<std::string> parts(batch_count);
  for_indices(batch_count, 1, [&](std::size_t at) { parts[at] = csv_rows(batches[at]); });
  std::size_t size = text.size();
  for (const std::string& part : parts) size += part.size();
  reserve_large(text, size);
  for (std::string& part : parts) text += std::string(std::move(part));
  return text;
}

}  // namespace mdmc::io
