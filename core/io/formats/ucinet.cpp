// UCINET's DL files of one matrix or of one for each layer: whole, as a triangle, as links or as lists of
// neighbours. Rows and columns that differ are the two sides of a two-mode network.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/io/formats/formats.hpp"
#include "core/io/links/graph_builder.hpp"
#include "core/io/text/fields.hpp"
#include "core/support/label_index.hpp"

namespace mdmc::io {
namespace {

/// Words between blanks, commas and equals signs, perhaps in quotes. A colon ends a keyword.
class Words {
 public:
  explicit Words(const Text& text) : text_(text) { advance(); }

  bool done() const { return done_; }
  std::size_t line() const { return line_; }
  std::string_view peek() const { return word_; }
  /// In lower case, with the colon that follows it; nothing for a quoted word.
  std::string keyword() const { return quoted_ ? "" : lower_case(word_); }

  std::string_view take() {
    if (done_) text_.fail(line_, "the file ends early, so it looks truncated; get it again");
    const std::string_view word = word_;
    advance();
    return word;
  }

 private:
  void advance() {
    constexpr std::string_view kGaps = " \t\n,=";
    const std::string_view content = text_.content;
    const std::size_t start = std::min(content.find_first_not_of(kGaps, at_), content.size());
    done_ = start == content.size();
    word_ = {};
    if (done_) return;
    line_ += static_cast<std::size_t>(std::count(content.begin() + at_, content.begin() + start, '\n'));
    quoted_ = content[start] == '"';
    at_ = quoted_ ? content.find_first_of("\"\n", start + 1)
                  : std::min(content.find_first_of(kGaps, start), content.size());
    if (quoted_ && (at_ == std::string_view::npos || content[at_] != '"'))
      text_.fail(line_, "a quote is never closed; close it");
    word_ = quoted_ ? content.substr(start + 1, at_++ - start - 1) : content.substr(start, at_ - start);
    const std::size_t colon = quoted_ ? std::string_view::npos : word_.find(':');
    if (colon != std::string_view::npos && is_word(word_.substr(0, colon), {"labels", "data"})) {
      word_ = word_.substr(0, colon + 1);
      at_ = start + colon + 1;
    }
  }

  const Text& text_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
  std::string_view word_;
  bool quoted_ = false;
  bool done_ = false;
};

class DlReader {
 public:
  DlReader(const Text& text, const GraphReadOptions& options)
      : text_(text), builder_(text, options), words_(text) {}

  GraphFile read() && {
    read_header();
    two_mode_ |=
        layout_.ends_with('2') || sides_[0].count != sides_[1].count ||
        (!sides_[0].labels.empty() && !sides_[1].labels.empty() && sides_[0].labels != sides_[1].labels);
    if (sides_[0].labels.empty() && !two_mode_) sides_[0].labels = sides_[1].labels;
    for (std::size_t matrix = 0; matrix < matrices_; ++matrix) {
      if (matrices_ > 1)
        builder_.begin_relation(matrix < layers_.size() ? layers_[matrix] : std::to_string(matrix + 1),
                                words_.line());
      read_layer();
    }
    if (!words_.done()) fail("there are more entries than n and nm allow; correct either");
    for (Side& side : sides_) side.labels.resize(side.count);
    if (two_mode_) return std::move(builder_).finish_two_mode(std::move(sides_[0].labels), sides_[1].labels);
    std::vector<std::string> numbers;
    for (std::size_t node = 1; node <= sides_[0].count; ++node) numbers.push_back(std::to_string(node));
    return std::move(builder_).finish(numbers, std::move(sides_[0].labels));
  }

 private:
  /// The rows, or the columns.
  struct Side {
    std::size_t count = 0;
    bool embedded = false;  ///< its labels stand in the data
    std::vector<std::string> labels;
    LabelIndex by_name;
  };

  [[noreturn]] void fail(std::string_view message) const { text_.fail(words_.line(), message); }

  void read_header() {
    if (lower_case(words_.take()) != "dl") fail("a DL file begins with the word dl; add it");
    for (std::string key; (key = lower_case(words_.take())) != "data:";) {
      if (key == "n" || key == "nr" || key == "nc") {
        const std::size_t count = builder_.declared_nodes(words_.take(), words_.line());
        if (key != "nc" || sides_[0].count == 0) sides_[0].count = count;
        if (key != "nr" || sides_[1].count == 0) sides_[1].count = count;
      } else if (key == "nm") {
        matrices_ = parse_count(words_.take()).value_or(0);
        if (matrices_ == 0 || matrices_ > text_.content.size())
          fail("nm must count the matrices; correct it");
      } else if (key == "format") {
        layout_ = lower_case(words_.take());
      } else if (key == "diagonal") {
        diagonal_ = lower_case(words_.take()) != "absent";
      } else if (key == "row" || key == "col" || key == "column" || key == "matrix" || key == "level") {
        labelled_ = key;
      } else if (key == "labels" || key == "labels:") {
        read_labels(std::exchange(labelled_, ""));
      } else {
        fail(
            fmt::format("{} is no keyword of DL that is read; remove it, or add the line data:", shown(key)));
      }
    }
    if (sides_[0].count == 0 || sides_[1].count == 0)
      fail("the number of nodes is missing; add it after dl, as in n=5");
  }

  void read_labels(const std::string& of) {
    if (words_.keyword().starts_with("embedded")) {
      words_.take();
      sides_[0].embedded |= of.empty() || of == "row";
      sides_[1].embedded |= of != "row";
      return;
    }
    if (words_.peek() == ":") words_.take();
    const bool of_layers = of == "matrix" || of == "level";
    Side& side = sides_[of.starts_with("col") ? 1 : 0];
    std::vector<std::string>& labels = of_layers ? layers_ : side.labels;
    labels.clear();
    while (labels.size() < (of_layers ? matrices_ : side.count) && words_.keyword() != "data:")
      labels.emplace_back(words_.take());
    if (!of_layers && (labels.size() != side.count || side.count == 0))
      fail("give n first, and then a label for each node");
  }

  // UCINET does not tell upper from lower case.
  NodeId named_node(std::string_view label, std::size_t end) {
    Side& side = sides_[two_mode_ ? end : 0];
    for (std::size_t known = side.by_name.size(); known < side.labels.size(); ++known) {
      if (side.by_name.add(lower_case(side.labels[known])) != known)
        fail("two nodes share a label; give each its own");
    }
    const NodeId node = side.by_name.add(lower_case(label));
    if (node >= side.count)
      fail(fmt::format("{} is one node more than n says; correct either", shown(label)));
    if (node == side.labels.size()) side.labels.emplace_back(label);
    return node;
  }

  // An empty `weight` is none.
  void add_link(NodeId row, NodeId column, std::string_view weight, std::size_t line) {
    builder_.add_link(row, two_mode_ ? static_cast<NodeId>(sides_[0].count + column) : column,
                      weight.empty() || builder_.ignores_weights()
                          ? std::nullopt
                          : std::optional(builder_.weight_of(weight, line)));
  }

  void read_layer() {
    if (is_word(layout_, {"edgelist", "el"})) return read_lists(true);
    if (is_word(layout_, {"nodelist", "nl"})) return read_lists(false);
    if (!is_word(layout_, {"fullmatrix", "fm", "upperhalf", "lowerhalf"}))
      fail(fmt::format("the format {} is not read; export it as fullmatrix or edgelist1", shown(layout_)));
    if (layout_.ends_with("half")) builder_.set_direction(Direction::kUndirected);
    read_matrix();
  }

  // An exclamation mark ends a layer.
  void read_lists(bool of_links) {
    while (!words_.done()) {
      if (words_.peek() == "!") {
        words_.take();
        return;
      }
      const std::size_t line = words_.line();
      const auto more = [&] { return !words_.done() && words_.line() == line; };
      const auto node = [&](std::size_t end) {
        const bool named = two_mode_ ? sides_[end].embedded : sides_[0].embedded || sides_[1].embedded;
        return named ? named_node(words_.take(), end)
                     : builder_.numbered_node(words_.take(), sides_[end].count, line);
      };
      const NodeId source = node(0);
      while (more()) {
        const NodeId target = node(1);
        add_link(source, target, of_links && more() ? words_.take() : "", line);
        if (of_links && more()) fail("expected two nodes and a weight; quote the labels that hold spaces");
      }
    }
  }

  void read_matrix() {
    const auto expect_label = [&](NodeId node, std::size_t end) {
      if (sides_[end].embedded && named_node(words_.take(), end) != node)
        fail("the rows and columns have different labels; put them in the same order");
    };
    for (NodeId column = 0; column < sides_[1].count; ++column) expect_label(column, 1);
    for (NodeId row = 0; row < sides_[0].count; ++row) {
      expect_label(row, 0);
      const std::size_t end =
          layout_ == "lowerhalf" ? std::min<std::size_t>(row + 1, sides_[1].count) : sides_[1].count;
      for (NodeId column = layout_ == "upperhalf" ? row : 0; column < end; ++column) {
        if (column == row && !diagonal_) continue;
        const std::size_t line = words_.line();
        const std::string_view entry = words_.take();
        if (parse_number(entry) != 0.0) add_link(row, column, entry, line);
      }
    }
  }

  const Text& text_;
  GraphBuilder builder_;
  Words words_;
  bool two_mode_ = false;
  std::array<Side, 2> sides_;
  std::size_t matrices_ = 1;
  std::vector<std::string> layers_;
  std::string layout_ = "fullmatrix";
  std::string labelled_;  ///< the word before `labels`
  bool diagonal_ = true;
};

}  // namespace

// A first link may begin with a node called dl, so a keyword must follow.
bool looks_like_dl(const Text& text) {
  const std::string start =
      lower_case(std::string_view(text.content).substr(text.content.find_first_not_of(" \t\n"), 100));
  const std::vector<std::string_view> words = words_of(start, " \t\n,=:");
  return words.size() > 2 && words[0] == "dl" &&
         is_word(words[1], {"n", "nr", "nc", "nm", "format", "labels"}) &&
         (start.find('=') != std::string::npos ||
          lower_case(text.content).find("data:") != std::string::npos);
}

GraphFile parse_dl(const Text& text, const GraphReadOptions& options) {
  return DlReader(text, options).read();
}

}  // namespace mdmc::io
