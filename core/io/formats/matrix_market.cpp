// Matrix Market: an adjacency matrix, or the rectangular one of a two-mode network, as coordinates or as a
// dense array.
#include <fmt/format.h>

#include "core/io/formats/formats.hpp"
#include "core/io/links/graph_builder.hpp"
#include "core/io/tables/plain_rows.hpp"
#include "core/io/tables/rows.hpp"
#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

// Also after a title or stray characters, since the rest of such a file would pass for an edge list.
std::string banner_of(const Text& text) {
  constexpr std::size_t kReach = 1000;
  const std::string start =
      lower_case(std::string_view(text.content).substr(text.content.find_first_not_of(" \t\n"), kReach));
  const std::size_t at = start.find("%matrixmarket");
  return at == std::string::npos ? "" : start.substr(at, start.find('\n', at) - at);
}

}  // namespace

bool looks_like_matrix_market(const Text& text) { return !banner_of(text).empty(); }

GraphFile parse_matrix_market(const Text& text, const GraphReadOptions& options) {
  const auto says = [banner = banner_of(text)](const char* word) {
    return banner.find(word) != std::string::npos;
  };
  if (says("complex") || says("skew"))
    text.fail(1,
              "a complex or skew-symmetric matrix is no network; give real weights that are the same in both "
              "directions");
  const bool dense = says("array");
  const bool triangle = says("symmetric");
  GraphBuilder builder(text, options);
  const bool weighted = !says("pattern") && !builder.ignores_weights();

  Rows rows(text, {});
  if (!rows.next())
    text.fail("the line with the matrix's size is missing, so the file looks truncated; get it again");
  // The Network Repository puts the size in a comment.
  std::vector<std::string_view> counts = words_of(rows.last_comment(), " \t");
  const bool commented = !dense && (rows.size() < 3 || rows[0] != rows[1]) && counts.size() == 3 &&
                         counts[0] == counts[1] && parse_count(counts[0]) && parse_count(counts[2]);
  if (!commented) counts = {rows[0], rows[1], rows[2]};
  const std::size_t size = builder.declared_nodes(counts[0], rows.line());
  const std::size_t width = builder.declared_nodes(counts[1], rows.line());
  if (triangle && width != size) rows.fail("a symmetric matrix must be square; correct its size");
  const bool two_mode = width != size || (options.two_mode && !triangle);
  builder.set_direction(triangle ? Direction::kUndirected : Direction::kOfMatrix);
  const std::size_t cells = triangle ? size * (size + 1) / 2 : size * width;
  const std::optional<std::uint64_t> declared = dense ? cells : parse_count(counts[2]);
  if (!declared) rows.fail("expected the numbers of rows, columns and entries; add what is missing");

  bool more = commented || rows.next();
  if (auto links = more && !dense && !two_mode ? read_numbered_rows(rows, size, weighted) : std::nullopt;
      links && links->size() == *declared) {
    builder.set_links(std::move(*links), weighted);
    return std::move(builder).finish(size, {});
  }

  std::size_t entries = 0;
  NodeId row = 0;
  NodeId column = 0;
  for (; more; more = rows.next()) {
    if (entries++ == *declared)
      rows.fail(fmt::format("there are more than the {} entries declared; correct the count", *declared));
    if (!dense) {
      row = builder.numbered_node(rows[0], size, rows.line());
      column = builder.numbered_node(rows[1], width, rows.line());
    }
    const std::string_view value = rows[dense ? 0 : 2];
    if (!dense || parse_number(value) != 0.0)
      builder.add_link(row, two_mode ? static_cast<NodeId>(size + column) : column,
                       weighted ? std::optional(builder.weight_of(value, rows.line())) : std::nullopt);
    if (dense && ++row == size) {
      ++column;
      row = triangle ? column : 0;
    }
  }
  if (entries < *declared)
    rows.fail(
        fmt::format("only {} of the {} entries declared are here, so the file looks truncated; get it again",
                    entries, *declared));
  if (two_mode)
    return std::move(builder).finish_two_mode(std::vector<std::string>(size),
                                              std::vector<std::string>(width));
  return std::move(builder).finish(size, {});
}

}  // namespace mdmc::io
