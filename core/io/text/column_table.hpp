// A table that comes in binary columns, as those of Parquet and Arrow files do.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace mdmc::io {

using IntegerCells = std::span<const std::int64_t>;
using RealCells = std::span<const double>;

/// UTF-8. A missing value is an empty text.
struct TextCells {
  IntegerCells starts;  ///< one more than there are cells; the first need not be 0
  std::string_view bytes;

  std::size_t size() const { return starts.size() - 1; }
  std::string_view operator[](std::size_t row) const {
    return bytes.substr(static_cast<std::size_t>(starts[row] - starts[0]),
                        static_cast<std::size_t>(starts[row + 1] - starts[row]));
  }
};

/// Of a column that has not been read.
struct NoCells {
  std::string_view operator[](std::size_t /*row*/) const { return {}; }
};

using Cells = std::variant<NoCells, IntegerCells, RealCells, TextCells>;

/// Some rows that follow each other.
struct RowBatch {
  std::size_t rows = 0;
  std::vector<Cells> columns;
  std::shared_ptr<const void> memory;  ///< that the cells lie in
};

struct ColumnTable {
  std::vector<std::string> names;
  std::vector<RowBatch> batches;
  /// Set while the batches hold only the first rows. It gives the others, with the cells of some columns.
  std::function<std::vector<RowBatch>(std::span<const std::size_t> columns)> read_rest;

  /// Reads the rows that are left: in those columns, or in all if none is given.
  void complete(std::vector<std::size_t> columns = {});
  /// How many batches it takes to hold so many rows; all of them if the table is shorter.
  std::size_t batches_for(std::size_t rows) const;
  /// The header and the first batches.
  std::string csv(std::size_t batch_count) const;
};

}  // namespace mdmc::io
