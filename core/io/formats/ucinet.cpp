// UCINET's DL files of one square matrix: whole, as a triangle, as links or as lists of neighbours.
#include <fmt/format.h>

#include <algorithm>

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
    if (layout_ == "edgelist1" || layout_ == "edgelist" || layout_ == "el1") {
      read_lists(true);
    } else if (layout_ == "nodelist1" || layout_ == "nodelist" || layout_ == "nl1") {
      read_lists(false);
    } else if (layout_ == "fullmatrix" || layout_ == "fm" || layout_ == "upperhalf" ||
               layout_ == "lowerhalf") {
      read_matrix();
    } else {
      fail(fmt::format("the format {} is not read; export it as fullmatrix or edgelist1", shown(layout_)));
    }
    std::vector<std::string> numbers;
    for (std::size_t node = 1; node <= nodes_; ++node) numbers.push_back(std::to_string(node));
    return std::move(builder_).finish(numbers, std::move(labels_));
  }

 private:
  [[noreturn]] void fail(std::string_view message) const { text_.fail(words_.line(), message); }

  void read_header() {
    if (lower_case(words_.take()) != "dl") fail("a DL file begins with the word dl; add it");
    for (std::string key; (key = lower_case(words_.take())) != "data:";) {
      if (key == "n" || key == "nr" || key == "nc") {
        const std::size_t count = builder_.declared_nodes(words_.take(), words_.line());
        if (nodes_ != 0 && count != nodes_)
          fail("the matrix is not square; export its links as an edge list");
        nodes_ = count;
      } else if (key == "nm") {
        if (words_.take() != "1") fail("it holds several matrices; export the one that you need");
      } else if (key == "format") {
        layout_ = lower_case(words_.take());
      } else if (key == "diagonal") {
        diagonal_ = lower_case(words_.take()) != "absent";
      } else if (key == "row" || key == "col" || key == "column" || key == "matrix" || key == "level") {
        side_ = key;
      } else if (key == "labels" || key == "labels:") {
        read_labels(std::exchange(side_, ""));
      } else {
        fail(
            fmt::format("{} is no keyword of DL that is read; remove it, or add the line data:", shown(key)));
      }
    }
    if (nodes_ == 0) fail("the number of nodes is missing; add it after dl, as in n=5");
  }

  void read_labels(const std::string& side) {
    if (words_.keyword().starts_with("embedded")) {
      words_.take();
      row_labels_ |= side.empty() || side == "row";
      column_labels_ |= side != "row";
      return;
    }
    if (words_.peek() == ":") words_.take();
    const bool of_nodes = side != "matrix" && side != "level";
    std::vector<std::string> labels;
    while (labels.size() < (of_nodes ? nodes_ : 1) && words_.keyword() != "data:")
      labels.emplace_back(words_.take());
    if (!of_nodes) return;
    if (labels.size() != nodes_ || nodes_ == 0) fail("give n first, and then a label for each node");
    if (!labels_.empty() && labels != labels_)
      fail(
          "the rows and columns have different labels, so this is no adjacency matrix; export its links as "
          "an edge list");
    labels_ = std::move(labels);
  }

  // UCINET does not tell upper from lower case.
  NodeId named_node(std::string_view label) {
    for (std::size_t known = by_name_.size(); known < labels_.size(); ++known) {
      if (by_name_.add(lower_case(labels_[known])) != known)
        fail("two nodes share a label; give each its own");
    }
    const NodeId node = by_name_.add(lower_case(label));
    if (node >= nodes_) fail(fmt::format("{} is one node more than n says; correct either", shown(label)));
    if (node == labels_.size()) labels_.emplace_back(label);
    return node;
  }

  std::optional<double> weight_of(std::string_view word, std::size_t line) const {
    return builder_.ignores_weights() ? std::nullopt : std::optional(builder_.weight_of(word, line));
  }

  void read_lists(bool of_links) {
    while (!words_.done()) {
      const std::size_t line = words_.line();
      const auto more = [&] { return !words_.done() && words_.line() == line; };
      const auto node = [&] {
        return row_labels_ || column_labels_ ? named_node(words_.take())
                                             : builder_.numbered_node(words_.take(), nodes_, line);
      };
      const NodeId source = node();
      while (more()) {
        const NodeId target = node();
        builder_.add_link(source, target, of_links && more() ? weight_of(words_.take(), line) : std::nullopt);
        if (of_links && more()) fail("expected two nodes and a weight; quote the labels that hold spaces");
      }
    }
  }

  void read_matrix() {
    const auto expect_label = [&](NodeId node) {
      if (named_node(words_.take()) != node)
        fail("the rows and columns have different labels; put them in the same order");
    };
    for (NodeId column = 0; column_labels_ && column < nodes_; ++column) expect_label(column);
    for (NodeId row = 0; row < nodes_; ++row) {
      if (row_labels_) expect_label(row);
      const std::size_t end = layout_ == "lowerhalf" ? row + 1 : nodes_;
      for (NodeId column = layout_ == "upperhalf" ? row : 0; column < end; ++column) {
        if (column == row && !diagonal_) continue;
        const std::size_t line = words_.line();
        const std::string_view entry = words_.take();
        if (parse_number(entry) != 0.0) builder_.add_link(row, column, weight_of(entry, line));
      }
    }
    if (!words_.done()) fail("there are more entries than n allows; correct either");
  }

  const Text& text_;
  GraphBuilder builder_;
  Words words_;
  std::size_t nodes_ = 0;
  std::string layout_ = "fullmatrix";
  std::string side_;  ///< the word before `labels`
  bool diagonal_ = true;
  bool row_labels_ = false;  ///< embedded in the data
  bool column_labels_ = false;
  std::vector<std::string> labels_;
  LabelIndex by_name_;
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
