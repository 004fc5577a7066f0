// Splits text into rows of fields, for every line-based format.
#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/text/text.hpp"

namespace mdmc::io {

/// As a separator: any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

/// How the edge lists that we write begin. It settles their format, whatever their labels hold.
inline constexpr std::string_view kOwnHeader = "source\ttarget";

struct Dialect {
  char separator = kBlanks;
  /// Labels such as #python occur, so only "# " starts a comment.
  bool hashtags = false;
};

/// The separator that most of the first rows use, or that a spreadsheet's `sep=` line declares.
Dialect guess_dialect(const Text& text);

/// Skips empty rows and comments. Fields are trimmed, may be quoted as in CSV, and empty ones at the end of a
/// row are dropped. They stay valid until the next row is read.
class Rows {
 public:
  Rows(const Text& text, Dialect dialect) : text_(text), dialect_(dialect) {}

  /// Moves to the next row; false at the end of the text.
  bool next();

  const std::vector<std::string_view>& fields() const { return fields_; }
  std::size_t size() const { return fields_.size(); }
  /// Empty past the row's end.
  std::string_view operator[](std::size_t column) const {
    return column < fields_.size() ? fields_[column] : std::string_view();
  }
  /// The row as the file has it.
  std::string_view raw() const { return raw_; }
  /// The text from this row on.
  std::string_view rest() const { return {raw_.data(), text_.content.data() + text_.content.size()}; }
  std::size_t line() const { return line_; }
  /// True if the text ends within this row, without a line end.
  bool unterminated() const { return at_ > text_.content.size(); }

  std::size_t comment_count() const { return comment_count_; }
  /// The latest comment, without its mark.
  std::string_view last_comment() const { return last_comment_; }

  [[noreturn]] void fail(std::string_view message) const { text_.fail(line_, message); }

 private:
  bool is_comment(std::string_view line) const;
  void split();
  bool read_quoted();
  bool is_separator(char c) const {
    return c == dialect_.separator || (dialect_.separator == kBlanks && c == '\t');
  }
  void skip_padding();

  const Text& text_;
  Dialect dialect_;
  std::size_t at_ = 0;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unescaped_;
  std::string_view raw_;
  std::size_t comment_count_ = 0;
  std::string_view last_comment_;
};

/// Every line as its words, for formats in which empty lines and # have a meaning.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}
  explicit Lines(const Text& text) : Lines(std::string_view(text.content)) {}

  bool next();
  const std::vector<std::string_view>& words() const { return words_; }
  std::size_t number() const { return number_; }
  /// The text after this line.
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
  std::vector<std::string_view> words_;
  std::size_t number_ = 0;
};

/// A row kept beyond the next one.
struct Row {
  std::vector<std::string> fields;
  std::size_t line = 0;
};

inline constexpr std::size_t kSampleRows = 1000;

/// The first rows, from which a file's layout is decided.
std::vector<Row> sample_rows(const Text& text, Dialect dialect);

}  // namespace mdmc::io
