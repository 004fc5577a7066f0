#include "core/io/links/graph_builder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/io/links/repeated_links.hpp"
#include "core/io/text/fields.hpp"
#include "core/io/text/limits.hpp"
#include "core/support/label_index.hpp"
#include "core/support/large_pages.hpp"

namespace mdmc::io {
namespace {

// Labels that a reader would take for one node: they differ in case, a final full stop, or the way an accent
// is encoded. They stay distinct, since they may be.
std::string lookalike_note(const std::vector<std::string>& labels) {
  constexpr std::size_t kMostChecked = 100'000;  // larger files are not typed by hand
  const auto is_wide = [](unsigned char byte) { return byte >= 0x80; };
  const auto has_combining_accent = [](const std::string& label) {
    return label.find('\xcc') != std::string::npos;
  };
  LabelIndex outlines;
  std::vector<const std::string*> first_with_outline;
  for (const std::string& label : std::span(labels).first(std::min(labels.size(), kMostChecked))) {
    if (parse_count(label)) continue;
    std::string outline;
    for (const char c : lower_case(label)) {
      if (c == '\xcc' && !outline.empty()) outline.pop_back();  // the letter that the accent belongs to
      if (!is_wide(c)) outline += c;
    }
    if (outline.ends_with('.')) outline.pop_back();
    const std::uint32_t index = outlines.add(outline);
    if (index == first_with_outline.size()) first_with_outline.push_back(&label);
    const std::string& other = *first_with_outline[index];
    const bool plain = std::none_of(label.begin(), label.end(), is_wide) &&
                       std::none_of(other.begin(), other.end(), is_wide);
    if (&other != &label && (plain || has_combining_accent(label) != has_combining_accent(other))) {
      return fmt::format("{} and {} look alike but are different nodes", shown(other), shown(label));
    }
  }
  return "";
}

}  // namespace

double GraphBuilder::weight_of(std::string_view field, std::size_t line) const {
  const std::optional<double> weight = parse_number(trim(field));
  if (!weight || !std::isfinite(*weight)) {
    text_.fail(
        line,
        fmt::format(
            "the weight {} is not a finite number; correct it, or pass --weight none to ignore the weights",
            shown(field)));
  }
  return *weight;
}

std::size_t GraphBuilder::declared_nodes(std::string_view field, std::size_t line) const {
  const std::optional<std::uint64_t> count = parse_count(field);
  if (!count) text_.fail(line, fmt::format("expected the number of nodes, but found {}", shown(field)));
  const std::size_t most = std::max(kDeclaredNodes, text_.content.size());
  if (*count > most) {
    text_.fail(
        line,
        fmt::format("{} nodes are declared, past the limit of {} for a file of this size; correct the count",
                    *count, most));
  }
  return *count;
}

NodeId GraphBuilder::numbered_node(std::string_view field, std::size_t node_count, std::size_t line) const {
  const std::optional<std::uint64_t> number = parse_count(field);
  if (!number || *number == 0 || *number > node_count) {
    text_.fail(line, fmt::format("expected a node number from 1 to {}, but found {}", node_count,
                                 field.empty() ? "the line's end" : shown(field)));
  }
  return static_cast<NodeId>(*number - 1);
}

std::optional<std::string> GraphBuilder::weight_attribute(const std::vector<std::string>& names) {
  if (ignores_weights()) return std::nullopt;
  const bool chosen = !options_.weight.empty();
  for (const std::string& wanted :
       chosen ? std::vector{options_.weight} : std::vector<std::string>{"weight", "value", "sign"}) {
    for (const std::string& name : names) {
      if (lower_case(name) != lower_case(wanted)) continue;
      note(fmt::format("weights from the attribute {}", shown(name)));
      const auto is_sign = [](const std::string& other) { return lower_case(other) == "sign"; };
      if (!chosen && !is_sign(name) && std::ranges::any_of(names, is_sign))
        note("warning: the attribute 'sign' is not used; pass --weight sign to use it instead");
      return name;
    }
  }
  if (chosen)
    text_.fail(fmt::format("the links have no attribute {} for --weight; they have [{}]",
                           shown(options_.weight), fmt::join(names, ", ")));
  return std::nullopt;
}

void GraphBuilder::add_link(NodeId source, NodeId target, std::optional<double> weight) {
  ++listed_;
  listed_with_weight_ += weight ? 1 : 0;
  if (weight == 0.0) {
    ++file_.report.zero_weights;
    return;
  }
  reserve_large(links_, links_.size() + 1);
  links_.push_back({source, target, weight.value_or(1)});
}

void GraphBuilder::set_links(std::vector<Link> links, bool weighted) {
  listed_ = links.size();
  listed_with_weight_ = weighted ? listed_ : 0;
  links_ = std::move(links);
}

void GraphBuilder::set_attribute(NodeId node, std::string_view name, std::string_view value) {
  std::vector<std::string>& values = file_.attributes[std::string(name)];
  if (values.size() <= node) {
    attribute_cells_ += node + 1 - values.size();
    if (file_.attributes.size() > kMostColumns ||
        attribute_cells_ > std::max(kDeclaredNodes, text_.content.size())) {
      text_.fail("the nodes have too many different attributes; remove those that you do not need");
    }
    values.resize(node + 1);
  }
  values[node] = value;
}

void GraphBuilder::merge_links(std::size_t node_count) {
  const bool weighted = listed_with_weight_ > 0;
  const Repeats repeats = merge_repeats(links_, node_count, weighted);
  file_.report.self_loops += repeats.self_loops;
  file_.report.repeats_merged = repeats.same_direction;
  file_.report.directions_merged += repeats.both_directions;
  file_.report.directions_added = repeats.asymmetric;
  // Positive and negative listings of one link may cancel.
  if (weighted)
    file_.report.zero_weights += std::erase_if(links_, [](const Link& link) { return link.weight == 0; });
  if (weighted && repeats.same_direction > 0) note("weights of repeats added");
  if (repeats.asymmetric) note("weights of the two directions added");
  if (weighted &&
      any_index(links_.size(), [&](std::size_t link) { return std::isinf(links_[link].weight); })) {
    text_.fail("the weights of a repeated link add up past the largest number; scale the weights down");
  }
}

void GraphBuilder::drop_weak_links() {
  Graph& graph = file_.graph;
  const std::size_t before = graph.link_count();
  if (options_.min_weight) graph = without_weak_links(graph, *options_.min_weight);
  if (options_.top_k > 0 && listed_with_weight_ == 0)
    note("there are no weights, so the strongest links are arbitrary");
  if (options_.top_k > 0) graph = strongest_links(graph, options_.top_k);
  if (graph.link_count() < before)
    note(fmt::format("{} of {} links dropped as too weak", before - graph.link_count(), before));
}

GraphFile GraphBuilder::finish(std::size_t node_count, std::vector<std::string> labels) && {
  if (node_count == 0) text_.fail("it holds no nodes or links; check that this is the right file");
  merge_links(node_count);
  if (listed_with_weight_ > 0 && listed_with_weight_ < listed_)
    note(fmt::format("weight 1 for {} links without one", listed_ - listed_with_weight_));
  if (text_.encoding != "UTF-8") note("text decoded as " + text_.encoding);
  if (const std::string lookalikes = lookalike_note(labels); !lookalikes.empty()) note(lookalikes);
  file_.graph = Graph(node_count, std::move(links_), std::move(labels));
  drop_weak_links();
  for (NodeId node = 0; node < node_count; ++node)
    file_.report.isolated_nodes += file_.graph.degree(node) == 0 ? 1 : 0;
  return std::move(file_);
}

GraphFile GraphBuilder::finish(const std::vector<std::string>& ids, std::vector<std::string> labels) && {
  labels.resize(ids.size());
  LabelIndex taken;
  std::vector<std::size_t> uses(ids.size());
  for (std::size_t node = 0; node < ids.size(); ++node) {
    if (labels[node].empty()) labels[node] = ids[node];
    ++uses[taken.add(labels[node])];
  }
  std::size_t renamed = 0;
  for (std::size_t node = 0; node < ids.size(); ++node) {
    if (uses[taken.add(labels[node])] == 1) continue;
    ++renamed;
    while (taken.find(labels[node])) labels[node] += fmt::format(" ({})", ids[node]);
    taken.add(labels[node]);
  }
  if (renamed > 0) note(fmt::format("{} nodes that share a label are called 'label (id)'", renamed));
  return std::move(*this).finish(ids.size(), std::move(labels));
}

}  // namespace mdmc::io
