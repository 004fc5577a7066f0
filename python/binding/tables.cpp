// Tables in memory: which columns hold the links, by the rules for files, and numbers for their nodes.
#include <algorithm>
#include <unordered_map>

#include "core/io/tables/edge_list_layout.hpp"
#include "core/io/text/archives.hpp"
#include "core/io/text/column_names.hpp"
#include "mdmc/error.hpp"
#include "python/binding/parts.hpp"

namespace binding {
namespace {

using Texts = std::vector<std::string>;

auto table_layout(const Texts& names, const std::vector<Texts>& rows, const Texts& columns,
                  const std::string& weight, const std::string& relation, bool two_mode) {
  std::vector<mdmc::io::Row> sample;
  for (const Texts& fields : rows) sample.push_back({fields, sample.size()});
  const mdmc::io::EdgeListLayout layout = mdmc::io::layout_of_table(
      {.name = "the table"}, {.columns = columns, .weight = weight, .two_mode = two_mode, .layer = relation},
      names, sample);
  return std::tuple(layout.source, layout.target, layout.weight, layout.sign, layout.relation, layout.notes);
}

// The cells, row by row, as indices into their distinct values, which are in the order of their first
// appearance.
auto number_values(const std::vector<Column<std::int64_t>>& columns) {
  const std::size_t rows = columns.at(0).size();
  std::vector<std::int64_t> codes(rows * columns.size());
  std::vector<std::int64_t> distinct;
  std::vector<std::int32_t> of_small;  // spares most tables a hash
  std::unordered_map<std::int64_t, std::int32_t> of_others;
  for (const Column<std::int64_t>& column : columns) {
    if (column.size() != rows) throw mdmc::InputError("the table's columns differ in length");
  }
  for (std::size_t row = 0, cell = 0; row < rows; ++row) {
    for (const Column<std::int64_t>& column : columns) {
      const std::int64_t value = column(row);
      const auto place = static_cast<std::size_t>(value);
      if (place < 2 * codes.size() && place >= of_small.size())
        of_small.resize(std::min(2 * place + 1, 2 * codes.size()));
      std::int32_t& number = place < of_small.size() ? of_small[place] : of_others[value];
      if (number == 0) {
        distinct.push_back(value);
        number = static_cast<std::int32_t>(distinct.size());
      }
      codes[cell++] = number - 1;
    }
  }
  return std::pair(to_numpy(std::move(codes)), to_numpy(std::move(distinct)));
}

}  // namespace

void bind_tables(nb::module_& module) {
  module.def("table_layout", table_layout);
  module.def("number_values", number_values);
  module.def("names_weight", [](const std::string& name) { return mdmc::io::names_weight(name); });
  module.def("arrow_format", [](const nb::bytes& start) {
    return std::string(mdmc::io::arrow_format({start.c_str(), start.size()}));
  });
}

}  // namespace binding
