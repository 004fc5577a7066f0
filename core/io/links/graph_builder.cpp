#include "core/io/links/graph_builder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/graph/label_order.hpp"
#include "core/graph/relations.hpp"
#include "core/io/links/distances.hpp"
#include "core/io/links/repeated_links.hpp"
#include "core/io/links/sides.hpp"
#include "core/io/text/column_names.hpp"
#include "core/io/text/fields.hpp"
#include "core/io/text/limits.hpp"
#include "core/support/label_index.hpp"
#include "core/support/large_pages.hpp"

namespace mdmc::io {
namespace {

// graph-tool writes weights such as 0x1.4p+1.
std::optional<double> hexadecimal(std::string_view field) {
  if (field.find("0x") > 1 || field.find('p') == kNowhere) return std::nullopt;
  const std::string text(field);
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  return *end == 0 ? std::optional(value) : std::nullopt;
}

// Labels that a reader would take for one node: they differ in case, blanks, a final full stop, or the way an
// accent is encoded. They stay distinct, since they may be.
std::string lookalike_note(const std::vector<std::string>& labels) {
  constexpr std::size_t kMostChecked = 100'000;  // larger files are not typed by hand
  LabelIndex outlines;
  std::vector<const std::string*> first_with_outline;
  for (const std::string& label : std::span(labels).first(std::min(labels.size(), kMostChecked))) {
    if (parse_count(label)) continue;
    const std::uint32_t index = outlines.add(folded(label));
    if (index == first_with_outline.size()) first_with_outline.push_back(&label);
    const std::string& other = *first_with_outline[index];
    if (&other != &label) {
      return fmt::format("{} and {} look alike but are different nodes", shown(other), shown(label));
    }
  }
  return "";
}

}  // namespace

double GraphBuilder::weight_of(std::string_view field, std::size_t line, DecimalMark mark) const {
  std::optional<double> weight = number_in(field, mark);
  if (!weight && number_in(field, DecimalMark::kComma))
    text_.fail(line, fmt::format("the comma in the weight {} may mark decimals or thousands; write the "
                                 "weights with a decimal point",
                                 shown(field)));
  if (!weight) weight = hexadecimal(trim(field));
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
  std::optional<std::string> found;
  for (const std::string& wanted :
       chosen ? std::vector{options_.weight}
              : std::vector<std::string>{"weight", "edge weight", "value", "sign", "distance"}) {
    const auto name = std::ranges::find(names, lower_case(wanted), lower_case);
    if (!found && name != names.end()) found = *name;
  }
  if (chosen && !found)
    text_.fail(fmt::format("the links have no attribute {} for --weight; they have [{}]",
                           shown(options_.weight), fmt::join(names, ", ")));
  if (found) note(fmt::format("weights from the attribute {}", shown(*found)));
  if (found) name_weights(*found);
  for (const std::string& name : chosen ? std::set<std::string>() : std::set(names.begin(), names.end())) {
    if (name != found && (names_weight(name) || lower_case(name) == "sign"))
      note(fmt::format("warning: the attribute {} is not used; pass --weight {} to use it{}", shown(name),
                       name, found ? " instead" : ""));
  }
  return found;
}

void GraphBuilder::name_weights(std::string_view name) {
  distances_ = options_.distances.value_or(names_distance(name));
}

std::optional<std::string> GraphBuilder::relation_attribute(const std::vector<std::string>& names) const {
  const std::string& wanted = options_.time.empty() ? options_.layer : options_.time;
  if (wanted.empty() || wanted == "none") return std::nullopt;
  const auto name = std::ranges::find(names, lower_case(wanted), lower_case);
  if (name == names.end())
    text_.fail(fmt::format("the links have no attribute {} for {}; they have [{}]", shown(wanted),
                           options_.time.empty() ? "--layer" : "--time", fmt::join(names, ", ")));
  return *name;
}

void GraphBuilder::expect_links(std::size_t count) { reserve_to_fill(links_, count); }

void GraphBuilder::add_link(NodeId source, NodeId target, std::optional<double> weight) {
  ++listed_;
  listed_with_weight_ += weight ? 1 : 0;
  if (weight == 0.0 && !distances_) {
    zeros_on_diagonal_ += source == target ? 1 : 0;
    ++file_.report.zero_weights;
    return;
  }
  reserve_large(links_, links_.size() + 1);
  links_.push_back({source, target, weight.value_or(1)});
  any_undirected_ |= direction_ == Direction::kUndirected;
  if (options_.directed && direction_ == Direction::kUndirected)
    links_.push_back({target, source, weight.value_or(1)});
}

void GraphBuilder::set_direction(Direction direction) {
  direction_ = direction;
  any_directed_ |= direction == Direction::kDirected;
}

bool GraphBuilder::columns_share_nodes(std::size_t node_count) const {
  return sides_by_column(links_, node_count).empty();
}

void GraphBuilder::sort_nodes(std::vector<std::string>& labels) {
  const std::vector<NodeId> order = label_order(labels);
  if (order.empty()) return;
  places_ = places_in(order);
  for_indices(links_.size(), [&](std::size_t at) {
    links_[at] = {places_[links_[at].source], places_[links_[at].target], links_[at].weight};
  });
  labels = in_order(std::move(labels), order);
  sides_ = in_order(std::move(sides_), order);
  for (auto& [name, values] : file_.attributes) {
    values.resize(order.size());
    values = in_order(std::move(values), order);
  }
}

bool GraphBuilder::fills_both_triangles() const {
  return direction_ == Direction::kOfMatrix &&
         std::ranges::any_of(links_, [](const Link& link) { return link.source < link.target; }) &&
         std::ranges::any_of(links_, [](const Link& link) { return link.source > link.target; });
}

// A file with both kinds of link is merged, and so is one with two modes, whose links lead one way anyway.
bool GraphBuilder::keeps_declared_direction(std::size_t node_count) const {
  if (!options_.declared_direction || options_.two_mode || !sides_.empty() || any_undirected_) return false;
  if (!any_directed_ && !fills_both_triangles()) return false;
  std::vector<Link> forth = links_;
  std::erase_if(forth, [](const Link& link) { return link.source == link.target; });
  std::vector<Link> back = forth;
  for (Link& link : back) std::swap(link.source, link.target);
  for (std::vector<Link>* links : {&forth, &back}) add_up_repeats(*links, true);
  if (forth == back) return false;
  const std::array arcs{Relation{"", std::move(forth)}};
  return two_sides(merged_relations(arcs, node_count)).empty();
}

// A file that does not say is directed if it lists some links both ways, and others not.
void GraphBuilder::note_direction(bool both_triangles) {
  const ReadReport& report = file_.report;
  const bool one_way = report.directions_merged < links_.size();
  const bool directed =
      any_directed_ ||
      (direction_ != Direction::kUndirected &&
       (report.directions_added || (one_way && (report.directions_merged > 0 || both_triangles))));
  if (directed && !file_.relations.directed)
    note("the links have a direction, which is not used; --directed keeps it");
  if (options_.directed && !any_directed_ && direction_ == Direction::kUndirected)
    note("its links are undirected, so each counts both ways");
}

void GraphBuilder::set_links(std::vector<Link> links, bool weighted) {
  listed_ = links.size();
  listed_with_weight_ = weighted ? listed_ : 0;
  links_ = std::move(links);
  for (std::size_t at = 0; options_.directed && direction_ == Direction::kUndirected && at < listed_; ++at)
    links_.push_back({links_[at].target, links_[at].source, links_[at].weight});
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

void GraphBuilder::read_distances(std::size_t node_count) {
  const bool matrix = matrix_ || direction_ == Direction::kOfMatrix;
  if (!distances_) {
    if (!options_.distances && (matrix || zeros_on_diagonal_ == node_count) && sides_.empty() &&
        !has_diagonal_ && obeys_triangle_inequality(links_, node_count))
      text_.fail(
          "it has a zero diagonal and obeys the triangle inequality, as distances do; pass --distances if "
          "small values mean close nodes, or --distances no if large ones do");
    return;
  }
  if (listed_with_weight_ < listed_)
    text_.fail(
        "some links have no distance; name their column with --weight, fill it in, or pass --distances no");
  if (options_.min_weight)
    text_.fail("--min-weight is not for distances; keep the nearest nodes with --top-k");
  if (std::ranges::any_of(links_,
                          [](const Link& link) { return link.weight < 0 && link.source != link.target; }))
    text_.fail("a distance is negative; correct it, or pass --distances no");
  if (matrix && sides_.empty()) add_zero_distances(links_, node_count);
  to_similarities(links_);
  note("the weights are distances, and each d becomes 1 / (1 + d / their mean)");
}

void GraphBuilder::merge_links(std::size_t node_count) {
  const bool weighted = listed_with_weight_ > 0 || options_.count_repeats;
  file_.relations = relations_.finish(
      links_, weighted, options_.directed || keeps_declared_direction(node_count), file_.report.notes);
  for (Link& link : options_.count_repeats ? std::span(links_) : std::span<Link>()) {
    if (link.source > link.target) std::swap(link.source, link.target);
  }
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
  if (options_.top_k > 0 && listed_with_weight_ == 0 && !options_.count_repeats)
    note("there are no weights, so the strongest links are arbitrary");
  if (options_.top_k > 0) graph = strongest_links(graph, options_.top_k);
  for (Relation& part :
       graph.link_count() < before ? std::span(file_.relations.parts) : std::span<Relation>())
    std::erase_if(part.links, [&](const Link& link) {
      return !std::ranges::binary_search(graph.neighbours(link.source), link.target);
    });
  if (graph.link_count() < before)
    note(fmt::format("{} of {} links dropped as too weak", before - graph.link_count(), before));
}

GraphFile GraphBuilder::finish(std::size_t node_count, std::vector<std::string> labels) {
  if (node_count == 0) text_.fail("it holds no nodes or links; check that this is the right file");
  const std::string lookalikes = lookalike_note(labels);
  const bool both_triangles = fills_both_triangles();
  if (options_.sort_nodes) sort_nodes(labels);
  read_distances(node_count);
  const Sides by_column = sides_by_column(links_, node_count);
  merge_links(node_count);
  note_direction(both_triangles);
  if (!options_.weight.empty() && !ignores_weights() && listed_with_weight_ == 0)
    text_.fail(fmt::format("no link has a weight called {}; correct --weight, or leave it out",
                           shown(options_.weight)));
  if (listed_with_weight_ > 0 && listed_with_weight_ < listed_)
    note(fmt::format("weight 1 for {} links without one", listed_ - listed_with_weight_));
  if (!lookalikes.empty()) note(lookalikes);
  file_.graph = Graph(node_count, std::move(links_), std::move(labels));
  drop_weak_links();
  file_.sides = sides_of(file_, std::move(sides_), by_column, options_, text_);
  for (NodeId node = 0; node < node_count; ++node)
    file_.report.isolated_nodes += file_.graph.degree(node) == 0 ? 1 : 0;
  return std::move(file_);
}

GraphFile GraphBuilder::finish_two_mode(std::vector<std::string> rows,
                                        const std::vector<std::string>& columns) && {
  const std::size_t height = rows.size();
  std::vector<std::string> labels = std::move(rows);
  labels.insert(labels.end(), columns.begin(), columns.end());
  std::vector<std::string> numbers;
  for (std::size_t node = 0; node < labels.size(); ++node) {
    sides_.push_back(node < height ? 0 : 1);
    numbers.push_back(std::to_string(node + 1));
    if (labels[node].empty()) labels[node] = std::to_string(node < height ? node + 1 : node - height + 1);
  }
  note(tell_sides_apart(labels, sides_)
           ? "its rows and columns are two kinds of node, and the columns are called 'right N'"
           : "its rows and columns are two kinds of node");
  return std::move(*this).finish(numbers, std::move(labels));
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
