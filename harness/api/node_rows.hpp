// Reads the nodes.json of a detection folder.
#pragma once

#include <map>

#include "harness/system/files.hpp"
#include "mdmc/cover.hpp"

namespace harness {

/// The nodes that are in some community.
struct NodeRows {
  /// The rows of a community's members, and of those whose main community it is.
  struct Members {
    mdmc::Community all;
    mdmc::Community main;
  };

  std::vector<std::string> labels;
  std::map<std::uint64_t, Members> by_number;
};

/// Throws InputError if the file is damaged.
NodeRows read_node_rows(const fs::path& file);

}  // namespace harness
