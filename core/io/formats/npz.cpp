// A sparse adjacency matrix as scipy.sparse.save_npz writes it: an archive of arrays in numpy's .npy format.
#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <cstring>

#include "core/io/formats/formats.hpp"
#include "core/io/links/graph_builder.hpp"
#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

constexpr std::string_view kRemedy = "save a sparse matrix with scipy.sparse.save_npz(path, matrix.tocsr())";

class Array {
 public:
  Array(const Text& text, const std::string& name) : text_(text), name_(name) {
    const auto found = text.arrays.find(name + ".npy");
    if (found == text.arrays.end()) fail("is missing");
    const std::string_view bytes = found->second;
    if (!bytes.starts_with("\x93NUMPY") || bytes.size() < 12) fail("is damaged");
    const std::size_t start = bytes[6] == 1 ? 10 : 12;
    const std::size_t end = start + unsigned_in(bytes.substr(8, start - 8), false);
    const std::string_view header = bytes.substr(start, end - start);
    const std::vector<std::string_view> words = words_of(header, "{}':, ");
    if (end > bytes.size() || words.size() < 2 || words[0] != "descr" || words[1].size() < 3)
      fail("is damaged");
    big_endian_ = words[1][0] == '>';
    kind_ = words[1][1];
    width_ = parse_count(words[1].substr(2)).value_or(0);
    data_ = bytes.substr(end);
    if (kind_ == 'S' || kind_ == 'U') return;
    const bool whole = std::string_view("biu").find(kind_) != std::string_view::npos &&
                       std::has_single_bit(width_) && width_ <= 8;
    if (!whole && (kind_ != 'f' || (width_ != 4 && width_ != 8))) fail("holds no plain real numbers");
    column_major_ = header.find("'fortran_order': True") != std::string_view::npos;
  }

  std::size_t size() const { return kind_ == 'S' || kind_ == 'U' ? 0 : data_.size() / width_; }
  bool column_major() const { return column_major_; }

  std::string word() const {
    std::string letters(data_);
    std::erase(letters, '\0');
    return letters;
  }

  double operator[](std::size_t at) const {
    if (at >= size()) fail("is too short");
    const std::uint64_t bits = unsigned_in(data_.substr(at * width_, width_), big_endian_);
    if (kind_ == 'f')
      return width_ == 8 ? std::bit_cast<double>(bits)
                         : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    const std::size_t unused = 64 - 8 * width_;
    return kind_ == 'i' ? static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused)
                        : static_cast<double>(bits);
  }

  std::size_t index(std::size_t at, std::size_t limit) const {
    const double value = (*this)[at];
    if (!(value >= 0 && value < static_cast<double>(limit))) fail("has an index out of range");
    return static_cast<std::size_t>(value);
  }

  [[noreturn]] void fail(std::string_view cause) const {
    text_.fail(fmt::format("the array '{}' {}; {}", name_, cause, kRemedy));
  }

 private:
  static std::uint64_t unsigned_in(std::string_view bytes, bool big_endian) {
    std::uint64_t bits = 0;
    for (std::size_t at = 0; at < bytes.size(); ++at)
      bits = bits << 8U | static_cast<unsigned char>(bytes[big_endian ? at : bytes.size() - 1 - at]);
    return bits;
  }

  const Text& text_;
  std::string name_;
  std::string_view data_;
  char kind_ = 0;
  std::size_t width_ = 0;
  bool big_endian_ = false;
  bool column_major_ = false;
};

template <class Add>
void for_each_entry(const Text& text, std::size_t height, std::size_t width, std::size_t entries,
                    const Add& add) {
  const std::string layout = Array(text, "format").word();
  if (layout == "csr" || layout == "csc") {
    const Array starts(text, "indptr");
    const Array others(text, "indices");
    std::size_t entry = 0;
    for (std::size_t line = 0; line < (layout == "csr" ? height : width); ++line) {
      if (starts.index(line, entries + 1) != entry) starts.fail("is out of order");
      for (const std::size_t end = starts.index(line + 1, entries + 1); entry < end; ++entry)
        layout == "csr" ? add(line, others.index(entry, width), entry)
                        : add(others.index(entry, height), line, entry);
    }
  } else if (layout == "coo" && text.arrays.contains("coords.npy")) {
    const Array ends(text, "coords");
    for (std::size_t entry = 0; entry < entries; ++entry) {
      add(ends.index(ends.column_major() ? 2 * entry : entry, height),
          ends.index(ends.column_major() ? 2 * entry + 1 : entries + entry, width), entry);
    }
  } else if (layout == "coo") {
    const Array rows(text, "row");
    const Array columns(text, "col");
    for (std::size_t entry = 0; entry < entries; ++entry)
      add(rows.index(entry, height), columns.index(entry, width), entry);
  } else {
    text.fail(fmt::format("the matrix is stored as {}, which is not read; {}", shown(layout), kRemedy));
  }
}

}  // namespace

bool looks_like_npz(const Text& text) { return !text.arrays.empty(); }

GraphFile parse_npz(const Text& text, const GraphReadOptions& options) {
  GraphBuilder builder(text, options);
  builder.set_direction(Direction::kOfMatrix);
  const Array shape(text, "shape");
  if (shape.size() != 2) shape.fail("is not that of a matrix");
  const std::size_t width = builder.declared_nodes(fmt::format("{:.0f}", shape[1]), 1);
  const bool two_mode = shape[0] != shape[1] || options.two_mode;
  const std::size_t nodes = builder.declared_nodes(fmt::format("{:.0f}", shape[0]), 1);
  const Array values(text, "data");
  for_each_entry(
      text, nodes, width, values.size(), [&](std::size_t row, std::size_t column, std::size_t entry) {
        double weight = values[entry];
        if (weight == 0) return;
        if (!builder.ignores_weights() && !std::isfinite(weight))
          weight = builder.weight_of(fmt::format("{}", weight), 1);
        builder.add_link(static_cast<NodeId>(row), static_cast<NodeId>(two_mode ? nodes + column : column),
                         builder.ignores_weights() ? std::nullopt : std::optional(weight));
      });
  builder.note("nodes numbered from 1, so row 0 is node 1");
  if (two_mode)
    return std::move(builder).finish_two_mode(std::vector<std::string>(nodes),
                                              std::vector<std::string>(width));
  return std::move(builder).finish(nodes, {});
}

}  // namespace mdmc::io
