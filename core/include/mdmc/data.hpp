// What a solver is given.
#pragma once

#include <memory>
#include <utility>

#include "mdmc/attributes.hpp"
#include "mdmc/graph.hpp"

namespace mdmc {

/// All that is known about a network. A Graph converts to it, and a copy is cheap.
class Data {
 public:
  /// Refers to the graph, which must outlive it.
  Data(const Graph& graph) : graph_(&graph) {}
  /// Keeps the graph.
  Data(Graph&& graph) : kept_(std::make_shared<const Graph>(std::move(graph))), graph_(kept_.get()) {}

  const Graph& graph() const { return *graph_; }
  /// Empty unless they were given. Only `auto` takes them.
  const Attributes& attributes() const;
  /// A copy with these attributes. Throws InputError if they do not suit the graph.
  Data with(Attributes attributes) const;

 private:
  std::shared_ptr<const Graph> kept_;
  const Graph* graph_;
  std::shared_ptr<const Attributes> attributes_;
};

}  // namespace mdmc
