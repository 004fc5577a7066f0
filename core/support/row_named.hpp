// Looks a name up in a table whose rows have names.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <span>
#include <string_view>
#include <vector>

#include "mdmc/error.hpp"

namespace mdmc {

/// Throws InputError if no row has the name. `kind` says in its message what a row is.
template <class Row>
const Row& row_named(std::span<const Row> table, std::string_view name, const char* kind) {
  std::vector<std::string_view> names;
  for (const Row& row : table) {
    if (row.name == name) return row;
    names.push_back(row.name);
  }
  throw InputError(fmt::format("there is no {} '{}'; choose from {}", kind, name, fmt::join(names, ", ")));
}

}  // namespace mdmc
