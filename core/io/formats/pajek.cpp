// Pajek's .net: *Vertices, then any of *Edges, *Arcs, *Edgeslist, *Arcslist and *Matrix.
// Infomap adds *Links, *Bipartite, and for layers *Intra, *Inter and *Multilayer.
#include <fmt/format.h>

#include "core/io/formats/formats.hpp"
#include "core/io/links/graph_builder.hpp"
#include "core/io/tables/plain_rows.hpp"
#include "core/io/tables/rows.hpp"
#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

class PajekReader {
 public:
  PajekReader(const Text& text, const GraphReadOptions& options)
      : rows_(text, {.hashtags = true}), builder_(text, options) {}

  GraphFile read() && {
    while (rows_.next()) {
      if (rows_[0].starts_with('#')) continue;
      if (rows_[0].starts_with('*')) {
        begin_section();
      } else if (read_all_links_at_once()) {
        break;
      } else if (read_row_ != nullptr) {
        (this->*read_row_)();
      }
    }
    check_matrix_is_whole();
    if (!has_link_section_)
      rows_.fail("no *Edges or *Arcs follow the vertices, so the file looks truncated; add the links");
    if (skipped_between_layers_ > 0)
      builder_.note(
          fmt::format("{} links between layers skipped, since a node has one community in all layers",
                      skipped_between_layers_));
    if (!has_vertices_) return finish_without_vertices();
    if (first_mode_ > 0) {
      Sides sides(node_count_, 1);
      std::fill_n(sides.begin(), first_mode_, 0);
      builder_.set_sides(std::move(sides));
    }
    if (labels_.empty()) return std::move(builder_).finish(node_count_, {});
    std::vector<std::string> numbers;
    for (std::size_t node = 0; node < node_count_; ++node) numbers.push_back(std::to_string(node + 1));
    return std::move(builder_).finish(numbers, std::move(labels_));
  }

 private:
  GraphFile finish_without_vertices() {
    Sides sides;
    for (const std::string& id : first_mode_ > 0 ? ids_.labels() : labels_)
      sides.push_back(parse_count(id) > first_mode_ ? 1 : 0);
    builder_.set_sides(std::move(sides));
    return builder_.finish(ids_.size(), ids_.labels());
  }

  void begin_section() {
    check_matrix_is_whole();
    const std::string name = lower_case(rows_[0]);
    read_row_ = nullptr;
    if (name == "*network") {
      if (has_vertices_) rows_.fail("a second network begins here; save each in its own file");
      in_other_object_ = false;
    } else if (is_word(name, {"partition", "vector", "cluster", "permutation", "hierarchy"})) {
      in_other_object_ = true;  // a project file's other objects have *Vertices of their own
    } else if (name == "*vertices") {
      if (!in_other_object_) begin_vertices();
    } else {
      begin_links(name);
    }
  }

  void begin_vertices() {
    if (has_vertices_) rows_.fail("*Vertices occurs twice; save each network in its own file");
    has_vertices_ = true;
    counted_ = rows_.size() > 1;  // Infomap leaves the count out
    node_count_ = counted_ ? builder_.declared_nodes(rows_[1], rows_.line()) : 0;
    if (parse_count(rows_[2]).value_or(0) > 0)
      first_mode_ = builder_.numbered_node(rows_[2], node_count_, rows_.line()) + 1;
    read_row_ = &PajekReader::read_vertex;
  }

  void begin_links(const std::string& name) {
    const bool of_infomap =
        is_word(name, {"links", "bipartite", "intra", "inter", "multilayer", "multiplex"});
    builder_.set_direction(name.starts_with("*arcs")    ? Direction::kDirected
                           : name.starts_with("*edges") ? Direction::kUndirected
                                                        : Direction::kUnknown);
    if (name == "*intra") read_row_ = &PajekReader::read_link_in_layer;
    if (name == "*inter") read_row_ = &PajekReader::skip_link_between_layers;
    if (name == "*multilayer" || name == "*multiplex") read_row_ = &PajekReader::read_link_with_layers;
    if (name == "*bipartite") {
      first_mode_ = parse_count(rows_[1]).value_or(0) - 1;
      if (first_mode_ >= (has_vertices_ ? node_count_ : ~NodeId{0}))
        rows_.fail("*Bipartite needs the number of the second side's first node; add it");
    }
    // A relation is declared as in *Arcs :2 "advice".
    if (rows_[1].starts_with(':')) {
      const std::string_view title = rows_[rows_[1].size() > 1 ? 2 : 3];
      const std::string number(rows_[1].size() > 1 ? rows_[1].substr(1) : rows_[2]);
      builder_.begin_relation(relations_[number] = title.empty() ? number : title, rows_.line());
    }
    if (name == "*edges" || name == "*arcs" || name == "*links" || name == "*bipartite")
      read_row_ = &PajekReader::read_link;
    if (name == "*edgeslist" || name == "*arcslist") read_row_ = &PajekReader::read_list;
    if (name == "*matrix") read_row_ = &PajekReader::read_matrix_row;
    if (read_row_ == nullptr)
      rows_.fail(fmt::format("the section {} is unknown; use *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix",
                             shown(rows_[0])));
    if (!has_vertices_ && !of_infomap) rows_.fail("links come before *Vertices; declare the vertices first");
    has_link_section_ = true;
    matrix_cells_ = 0;
  }

  NodeId node_in(std::size_t column) {
    if (!has_vertices_ && parse_count(rows_[column])) return ids_.add(rows_[column]);
    return builder_.numbered_node(rows_[column], node_count_, rows_.line());
  }

  void read_vertex() {
    node_count_ += counted_ ? 0 : 1;
    const NodeId node = node_in(0);
    if (labels_.size() <= node) labels_.resize(node + 1);
    labels_[node] = rows_[1];
    // igraph writes these for the characters that would end a label.
    for (const auto& [escape, plain] : {std::pair("&#34;", "\""), std::pair("\\n", "\n")}) {
      for (std::size_t at = 0; (at = labels_[node].find(escape, at)) != std::string::npos;)
        labels_[node].replace(at, std::string_view(escape).size(), plain);
    }
  }

  bool read_all_links_at_once() {
    if (read_row_ != &PajekReader::read_link || builder_.has_links() || !has_vertices_) return false;
    const bool weighted = rows_.size() > 2 && !builder_.ignores_weights();
    std::optional<std::vector<Link>> links = read_numbered_rows(rows_, node_count_, weighted);
    if (links) builder_.set_links(std::move(*links), weighted);
    return links.has_value();
  }

  void read_link() {
    // A relation's number, such as `2:`, may come first, and drawing parameters, such as `c Blue`, may follow
    // the nodes at once.
    const std::size_t first = rows_[0].ends_with(':') ? 1 : 0;
    if (first > 0) {
      const std::string number(rows_[0].substr(0, rows_[0].size() - 1));
      builder_.begin_relation(relations_.try_emplace(number, number).first->second, rows_.line());
    }
    const bool drawing = rows_.size() > first + 3 && !parse_number(rows_[first + 2]);
    const bool weighted = rows_.size() > first + 2 && !drawing && !builder_.ignores_weights();
    const NodeId source = node_in(first);
    builder_.add_link(
        source, node_in(first + 1),
        weighted ? std::optional(builder_.weight_of(rows_[first + 2], rows_.line())) : std::nullopt);
  }

  void add_layered_link(std::size_t target) {
    builder_.begin_relation(rows_[0], rows_.line());
    const NodeId source = node_in(1);
    const bool weighted = rows_.size() > target + 1 && !builder_.ignores_weights();
    builder_.add_link(
        source, node_in(target),
        weighted ? std::optional(builder_.weight_of(rows_[target + 1], rows_.line())) : std::nullopt);
  }

  void read_link_in_layer() { add_layered_link(2); }
  void skip_link_between_layers() { ++skipped_between_layers_; }
  void read_link_with_layers() { rows_[0] == rows_[2] ? add_layered_link(3) : skip_link_between_layers(); }

  void read_list() {
    for (std::size_t column = 1; column < rows_.size(); ++column)
      builder_.add_link(node_in(0), node_in(column), std::nullopt);
  }

  std::size_t matrix_width() const { return node_count_ - first_mode_; }
  std::size_t matrix_size() const { return matrix_width() * (first_mode_ > 0 ? first_mode_ : node_count_); }

  void read_matrix_row() {
    for (const std::string_view field : rows_.fields()) {
      if (matrix_cells_ == matrix_size())
        rows_.fail("the matrix has more entries than *Vertices allows; correct the count");
      const std::size_t cell = matrix_cells_++;
      if (parse_number(field) == 0.0) continue;
      builder_.add_link(
          static_cast<NodeId>(cell / matrix_width()),
          static_cast<NodeId>(first_mode_ + cell % matrix_width()),
          builder_.ignores_weights() ? std::nullopt : std::optional(builder_.weight_of(field, rows_.line())));
    }
  }

  void check_matrix_is_whole() const {
    if (read_row_ == &PajekReader::read_matrix_row && matrix_cells_ < matrix_size())
      rows_.fail("the matrix ends early, so the file looks truncated; complete it");
  }

  Rows rows_;
  GraphBuilder builder_;
  void (PajekReader::*read_row_)() = nullptr;
  bool has_vertices_ = false;
  bool counted_ = true;
  bool has_link_section_ = false;
  bool in_other_object_ = false;
  std::size_t node_count_ = 0;
  std::size_t first_mode_ = 0;  ///< nodes of the first kind, in a two-mode network
  std::size_t matrix_cells_ = 0;
  std::vector<std::string> labels_;
  LabelIndex ids_;                                ///< of a file without *Vertices
  std::map<std::string, std::string> relations_;  ///< their names, by their numbers
  std::size_t skipped_between_layers_ = 0;
};

}  // namespace

bool looks_like_pajek(const Text& text) {
  constexpr int kMostLinesBefore = 100;
  std::string_view rest = text.content;
  for (int line = 0; line < kMostLinesBefore && !rest.empty(); ++line) {
    const std::string start = lower_case(trim(rest.substr(0, 64)));
    for (const std::string_view section :
         {"*vertices", "*intra", "*multilayer", "*multiplex", "*bipartite", "*links"}) {
      if (start.starts_with(section)) return true;
    }
    if (start.starts_with(kOwnHeader)) return false;
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
  }
  return false;
}

GraphFile parse_pajek(const Text& text, const GraphReadOptions& options) {
  return PajekReader(text, options).read();
}

}  // namespace mdmc::io
