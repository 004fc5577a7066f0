#include "core/io/tables/rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/text/fields.hpp"
#include "core/io/text/limits.hpp"

namespace mdmc::io {
namespace {

constexpr std::size_t kSampledLineBytes = 4096;
constexpr std::string_view kSeparatorLine = "sep=";

bool is_hashtag(std::string_view word) {
  return word.size() > 1 && word[0] == '#' && std::string_view(" \t#-=*!").find(word[1]) == kNowhere;
}

// The line with each quoted field as one letter, and without networkx's {…} or a trailing comment.
std::string outline_of(std::string_view line) {
  std::string outline;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const std::string_view rest = line.substr(at);
    if (rest.starts_with(" {'") || rest.starts_with(" {}") || rest.starts_with(" # ")) break;
    // A printed tuple among other words is one label.
    if (const std::size_t length = at == 0 || line[at - 1] == ' ' ? bracket_length(rest) : 0;
        length > 0 && rest.substr(0, length).find('\t') == kNowhere &&
        (length == rest.size() || rest[length] == ' ')) {
      outline += 'q';
      at += length - 1;
      continue;
    }
    const bool opens =
        line[at] == '"' && (at == 0 || std::string_view(" \t,;|").find(line[at - 1]) != kNowhere);
    outline += opens ? 'q' : line[at];
    if (!opens) continue;
    do {
      at = std::min(line.find('"', at + 1), line.size());
    } while (at + 1 < line.size() && line[at + 1] == '"' && ++at > 0);
  }
  return outline;
}

bool is_numeric(std::string_view word) { return word.find_first_not_of("0123456789.,eE+-") == kNowhere; }

// Tabs that only align numbers are blanks like any other, and so are commas that are only decimal marks.
bool separates(char separator, std::string_view line) {
  if (line.find(separator) == kNowhere) return false;
  const std::vector<std::string_view> words = words_of(line, " \t");
  if (separator == '\t') {
    const bool mixed = words.size() > words_of(line, "\t").size();
    return !(mixed && std::all_of(words.begin(), words.end(), is_numeric));
  }
  if (separator != ',' || words.size() < 3) return true;
  return words[0].find(',') != kNowhere || words[1].find(',') != kNowhere ||
         std::any_of(words.begin(), words.end(), [](std::string_view word) {
           return word.find(',') != kNowhere &&
                  (!is_numeric(word) || word.starts_with(',') || word.ends_with(','));
         });
}

bool has_hashtags(const std::vector<std::string>& lines) {
  return std::any_of(lines.begin(), lines.end(), [](const std::string& line) {
    if (line.find('#') == kNowhere) return false;
    const std::vector<std::string_view> words = words_of(line, " \t,;|");
    return words.size() > 1 && is_hashtag(words[1]);
  });
}

// Some rows have tabs and others spaces, and no label holds a space.
bool tabs_mix_with_spaces(const std::vector<std::string>& lines) {
  bool spaced_row = false;
  bool tabs_began = false;
  for (const std::string& line : lines) {
    const std::size_t words = words_of(line, " \t").size();
    const bool tabbed = line.find('\t') != kNowhere;
    if (tabbed && words != words_of(line, "\t").size()) return false;
    spaced_row |= !tabbed && words > 1 && (tabs_began || words <= 3);
    tabs_began |= tabbed;
  }
  return spaced_row;
}

// A comma after a label such as "Room 1" looks like a decimal mark, unless every row has as many as a header.
bool is_comma_table(const std::vector<std::string>& lines) {
  const auto commas = [](const std::string& line) { return std::count(line.begin(), line.end(), ','); };
  return !lines.empty() && separates(',', lines.front()) &&
         std::all_of(lines.begin(), lines.end(), [&](const std::string& line) {
           return commas(line) == commas(lines.front()) || line.size() == kSampledLineBytes;
         });
}

}  // namespace

Dialect guess_dialect(const Text& text) {
  std::vector<std::string> lines;
  for (std::string_view rest = text.content; !rest.empty() && lines.size() < kSampleRows;) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    const std::string_view content = trim(line);
    if (content.empty() || content[0] == '%' || content.starts_with("```") ||
        (content[0] == '#' && !is_hashtag(content)))
      continue;
    lines.push_back(outline_of(line.substr(0, kSampledLineBytes)));
  }
  Dialect dialect{.hashtags = has_hashtags(lines)};
  if (!dialect.hashtags)
    std::erase_if(lines, [](const std::string& line) { return trim(line).starts_with('#'); });
  if (text.tabbed || text.content.starts_with(kOwnHeader)) dialect.separator = '\t';
  if (lines.empty() || dialect.separator == '\t') return dialect;
  if (lines.front().starts_with(kSeparatorLine) && lines.front().size() == kSeparatorLine.size() + 1) {
    dialect.separator = lines.front().back();
    return dialect;
  }
  // A lone word shows no separator, and titles may outnumber the rows of a short file.
  std::erase_if(lines,
                [](const std::string& line) { return trim(line).find_first_of(" \t,;|") == kNowhere; });
  std::size_t most = 0;
  for (const char separator : {'\t', ';', ',', '|'}) {
    const auto uses = [&](const std::string& line) { return separates(separator, line); };
    const auto count = static_cast<std::size_t>(std::count_if(lines.begin(), lines.end(), uses));
    if (count > most && (2 * count > lines.size() || (2 * count + 2 > lines.size() && uses(lines.back())))) {
      most = count;
      dialect.separator = separator;
    }
  }
  if (dialect.separator == kBlanks && is_comma_table(lines)) dialect.separator = ',';
  if (dialect.separator == '\t' && tabs_mix_with_spaces(lines)) dialect.separator = kBlanks;
  return dialect;
}

bool Rows::is_comment(std::string_view line) const {
  return line.starts_with('%') || line.starts_with("```") ||
         (line.starts_with('#') && !(dialect_.hashtags && is_hashtag(line)));
}

bool Rows::next() {
  const std::string_view content = text_.content;
  while (at_ < content.size()) {
    line_ = next_line_++;
    const std::size_t start = at_;
    const std::string_view line = content.substr(at_, content.find('\n', at_) - at_);
    if (line.size() > kLongestLine)
      fail(fmt::format("the line is longer than the limit of {} MiB", kLongestLine >> 20U));
    if (is_comment(trim(line))) {
      ++comment_count_;
      last_comment_ = trim(line).substr(1);
    } else if (line_ > 1 || !line.starts_with(kSeparatorLine)) {
      split();
      raw_ = content.substr(start, at_++ - start);
      if (!fields_.empty()) return true;
      continue;
    }
    at_ += line.size() + 1;
  }
  return false;
}

// The text is a std::string, so the byte past its end is a zero, and zero bytes occur nowhere else.
void Rows::skip_padding() {
  const char* const content = text_.content.c_str();
  while (true) {
    if (content[at_] == '\xc2' && content[at_ + 1] == '\xa0') {  // a no-break space
      at_ += 2;
    } else if (content[at_] == ' ' || (content[at_] == '\t' && dialect_.separator != '\t')) {
      ++at_;
    } else {
      return;
    }
  }
}

void Rows::split() {
  const char* const content = text_.content.c_str();
  const auto at_line_end = [&] { return content[at_] == '\n' || content[at_] == 0; };
  fields_.clear();
  if (!unescaped_.empty()) unescaped_.clear();
  while (true) {
    skip_padding();
    const bool comment =
        dialect_.separator == kBlanks && fields_.size() >= 2 && content[at_] == '#' && !dialect_.hashtags;
    if (comment || content[at_] != '"' || !read_quoted()) {
      const std::size_t start = at_;
      if (content[at_] == '(' && dialect_.separator == kBlanks)
        at_ += bracket_length(std::string_view(text_.content).substr(at_));
      while (!at_line_end() && (comment || !is_separator(content[at_]))) ++at_;
      if (!comment) fields_.push_back(trim({content + start, at_ - start}));
    }
    if (at_line_end()) break;
    ++at_;
  }
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
}

// False if more text follows the closing quote: the quotes are then part of the field.
bool Rows::read_quoted() {
  const std::string& content = text_.content;
  bool escapes = false;
  std::size_t close = content.find('"', at_ + 1);
  for (; close != kNowhere && content[close + 1] == '"'; close = content.find('"', close + 2)) escapes = true;
  if (close == kNowhere) fail("a quote is never closed; close it, or check whether the file is truncated");
  std::size_t after = close + 1;
  while (dialect_.separator != kBlanks &&
         (content[after] == ' ' || content.compare(after, 2, "\xc2\xa0") == 0))
    after += content[after] == ' ' ? 1 : 2;
  if (after < content.size() && content[after] != '\n' && !is_separator(content[after])) return false;

  std::string_view field = std::string_view(content).substr(at_ + 1, close - at_ - 1);
  next_line_ += static_cast<std::size_t>(std::count(field.begin(), field.end(), '\n'));
  if (escapes) {
    std::string& plain = unescaped_.emplace_back();
    for (std::size_t at = 0; at < field.size(); at += field[at] == '"' ? 2 : 1) plain += field[at];
    field = plain;
  }
  fields_.push_back(field);
  at_ = after;
  return true;
}

bool Lines::next() {
  if (rest_.empty()) return false;
  const std::string_view line = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
  words_ = words_of(line, " \t");
  ++number_;
  return true;
}

std::vector<Row> sample_rows(const Text& text, Dialect dialect) {
  std::vector<Row> sample;
  for (Rows rows(text, dialect); sample.size() < kSampleRows && rows.next();) {
    if (rows.size() > kMostColumns)
      rows.fail(
          fmt::format("the row has over {} columns, the limit; put each link on its own line", kMostColumns));
    sample.push_back({{rows.fields().begin(), rows.fields().end()}, rows.line()});
  }
  return sample;
}

}  // namespace mdmc::io
