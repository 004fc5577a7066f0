// Collects what a reader finds, and makes a simple undirected graph of it by the same rules for all formats.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/text/text.hpp"
#include "mdmc/io.hpp"

namespace mdmc::io {

class GraphBuilder {
 public:
  GraphBuilder(const Text& text, const GraphReadOptions& options) : text_(text), options_(options) {}

  /// A weight's value. Fails at `line` if it is not a finite number.
  double weight_of(std::string_view field, std::size_t line) const;
  /// A node count that the file declares. Fails at `line` if it is no count or past the limit.
  std::size_t declared_nodes(std::string_view field, std::size_t line) const;
  /// The node with this number from 1. Fails at `line` if there is none.
  NodeId numbered_node(std::string_view field, std::size_t node_count, std::size_t line) const;

  bool ignores_weights() const { return options_.weight == "none"; }
  /// Which of the link attributes holds the weights, if any.
  std::optional<std::string> weight_attribute(const std::vector<std::string>& names);

  void add_link(NodeId source, NodeId target, std::optional<double> weight);
  bool has_links() const { return listed_ > 0; }
  /// In place of all calls to `add_link`. No weight may be 0.
  void set_links(std::vector<Link> links, bool weighted);
  /// For a reader that has itself left out opposite directions and self-loops.
  void count_as_merged(std::size_t directions, std::size_t self_loops) {
    file_.report.directions_merged += directions;
    file_.report.self_loops += self_loops;
  }
  void set_attribute(NodeId node, std::string_view name, std::string_view value);
  void note(std::string decision) { file_.report.notes.push_back(std::move(decision)); }

  /// The graph of nodes with these distinct labels; without labels, nodes are numbered from 1.
  GraphFile finish(std::size_t node_count, std::vector<std::string> labels) &&;
  /// The graph of nodes with distinct `ids`. Each is called by its label, by its id if the label is empty,
  /// and by "label (id)" if another node would have the same name.
  GraphFile finish(const std::vector<std::string>& ids, std::vector<std::string> labels) &&;

 private:
  void drop_weak_links();
  void merge_links(std::size_t node_count);

  const Text& text_;
  const GraphReadOptions& options_;
  GraphFile file_;
  std::vector<Link> links_;  ///< as listed, with their directions, repeats and self-loops
  std::size_t listed_ = 0;
  std::size_t listed_with_weight_ = 0;
  std::size_t attribute_cells_ = 0;
};

}  // namespace mdmc::io
