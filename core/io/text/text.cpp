#include "core/io/text/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "core/io/text/archives.hpp"
#include "core/io/text/limits.hpp"
#include "core/support/large_pages.hpp"
#include "mdmc/error.hpp"

namespace mdmc::io {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xef\xbb\xbf";

unsigned byte_at(std::string_view text, std::size_t at) { return static_cast<unsigned char>(text[at]); }

struct WideEncoding {
  std::size_t width = 0;  ///< bytes per unit; 0 if the text is not wide
  bool big_endian = false;
};

WideEncoding wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return {4, true};
  if (bytes.starts_with("\xff\xfe")) return {2, false};
  if (bytes.starts_with("\xfe\xff")) return {2, true};
  // Without a mark, the ASCII characters give UTF-16 away: each has a zero byte on the same side.
  const std::string_view start = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < start.size(); ++at) zeros[at % 2] += start[at] == 0 ? 1 : 0;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  return more > start.size() / 8 && fewer <= more / 8 ? WideEncoding{2, zeros[0] > zeros[1]} : WideEncoding{};
}

void decode_wide(Text& text, WideEncoding encoding) {
  const std::string bytes = std::move(text.content);
  text.content.clear();
  text.encoding = encoding.width == 2 ? "UTF-16" : "UTF-32";
  std::size_t at = 0;
  const auto damaged = [&] {
    text.fail(text.line_at(text.content.size()),
              fmt::format("the {} text is truncated or damaged; save it again as UTF-8", text.encoding));
  };
  const auto next_unit = [&] {
    if (at + encoding.width > bytes.size()) damaged();
    char32_t unit = 0;
    for (std::size_t i = 0; i < encoding.width; ++i)
      unit = unit << 8U | byte_at(bytes, at + (encoding.big_endian ? i : encoding.width - 1 - i));
    at += encoding.width;
    return unit;
  };
  while (at < bytes.size()) {
    char32_t code = next_unit();
    if (code >= 0xd800 && code < 0xe000) {
      const char32_t low = next_unit();
      if (code >= 0xdc00 || low < 0xdc00 || low >= 0xe000) damaged();
      code = 0x10000 + ((code - 0xd800) << 10U) + (low - 0xdc00);
    }
    if (code > 0x10ffff) damaged();
    append_utf8(text.content, code);
  }
}

// The length of the UTF-8 sequence that starts with the non-ASCII byte at `at`, or 0 if it is not valid.
std::size_t sequence_length(std::string_view text, std::size_t at) {
  const unsigned lead = byte_at(text, at);
  const std::size_t length = 2 + (lead >= 0xe0 ? 1 : 0) + (lead >= 0xf0 ? 1 : 0);
  if (lead < 0xc2 || lead > 0xf4 || at + length > text.size()) return 0;
  char32_t code = lead & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte_at(text, at + i) & 0xc0U) != 0x80) return 0;
    code = code << 6U | (byte_at(text, at + i) & 0x3fU);
  }
  constexpr std::array<char32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
  return code >= kLeast[length] && code <= 0x10ffff && (code < 0xd800 || code >= 0xe000) ? length : 0;
}

void decode_narrow(Text& text) {
  std::size_t valid = 0;
  std::size_t invalid = 0;
  std::size_t first_invalid = 0;
  for (std::size_t at = 0; at < text.content.size(); ++at) {
    if (byte_at(text.content, at) < 0x80) continue;
    if (const std::size_t length = sequence_length(text.content, at); length > 0) {
      ++valid;
      at += length - 1;
    } else if (invalid++ == 0) {
      first_invalid = at;
    }
  }
  if (invalid == 0) return;
  if (valid >= invalid)
    text.fail(text.line_at(first_invalid),
              "the text is UTF-8 elsewhere but not here; save it again as UTF-8");
  constexpr std::u32string_view kWindowsRange = U"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";
  std::string decoded;
  for (const char byte : text.content) {
    const char32_t code = static_cast<unsigned char>(byte);
    append_utf8(decoded, code >= 0x80 && code < 0xa0 ? kWindowsRange[code - 0x80] : code);
  }
  text.content = std::move(decoded);
  text.encoding = "Windows-1252";
}

// Without a branch, so that the compiler tests many bytes at once.
template <class Test>
bool any_byte(std::string_view text, const Test& test) {
  const auto in_piece = [&](std::size_t first, std::size_t last) {
    unsigned char found = 0;
    for (const char byte : text.substr(first, last - first))
      found |= test(static_cast<unsigned char>(byte)) ? 1 : 0;
    return found;
  };
  return std::ranges::max(Pieces(text.size(), 4 * kBufferBytes).map(in_piece)) != 0;
}

void refuse_binary(const Text& text) {
  if (!any_byte(text.content, [](unsigned char byte) { return byte < '\t' || (byte > '\r' && byte < 0x1b); }))
    return;
  if (text.content.starts_with("\xd0\xcf\x11\xe0"))
    text.fail("it is an old or a locked Excel workbook; save it as .xlsx or CSV");
  if (text.content.starts_with("\x93NUMPY"))
    text.fail(
        "it is a dense numpy array; save it with numpy.savetxt, or as a sparse matrix with "
        "scipy.sparse.save_npz");
  text.fail("it is a binary file; give a text file, plain or compressed, a workbook or a sparse matrix");
}

// Also drops byte-order marks at the start of any line, where joining files leaves them.
void unify_line_ends(std::string& content) {
  if (content.find('\r') == std::string::npos && content.find(kUtf8Mark) == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < content.size(); ++at) {
    if ((kept == 0 || content[kept - 1] == '\n') &&
        std::string_view(content).substr(at).starts_with(kUtf8Mark)) {
      at += kUtf8Mark.size() - 1;
    } else if (content[at] != '\r') {
      content[kept++] = content[at];
    } else if (content[at + 1] != '\n') {
      content[kept++] = '\n';
    }
  }
  content.resize(kept);
}

void decode_content(Text& text) {
  const WideEncoding wide = wide_encoding(text.content);
  if (wide.width > 0) decode_wide(text, wide);
  if (text.content.ends_with('\x1a')) text.content.pop_back();  // DOS's end-of-file mark
  refuse_binary(text);
  if (any_byte(text.content, [](unsigned char byte) { return byte >= 0x80; })) decode_narrow(text);
  unify_line_ends(text.content);
  if (text.content.find_first_not_of(" \t\n") == std::string::npos)
    text.fail("the file is empty; check that it was saved");
}

}  // namespace

std::size_t Text::line_at(std::size_t offset) const {
  const std::string_view before = std::string_view(content).substr(0, offset);
  return 1 + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n'));
}

void Text::fail(std::string_view message) const { throw InputError(fmt::format("{}: {}", name, message)); }

void Text::fail(std::size_t line, std::string_view message) const {
  throw InputError(fmt::format("{}:{}: {}", name, line, message));
}

void append_utf8(std::string& out, char32_t code_point) {
  if (code_point < 0x80) {
    out += static_cast<char>(code_point);
    return;
  }
  const unsigned trailing = 1 + (code_point >= 0x800 ? 1 : 0) + (code_point >= 0x10000 ? 1 : 0);
  out += static_cast<char>((0xff80U >> trailing) | (code_point >> (6 * trailing)));
  for (unsigned left = trailing; left > 0; --left)
    out += static_cast<char>(0x80U | ((code_point >> (6 * (left - 1))) & 0x3fU));
}

std::string read_bytes(const std::filesystem::path& path) {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("{}: {}", path.string(), cause));
  };
  std::error_code error;
  if (path != "-" && std::filesystem::is_directory(path, error)) refuse("it is a folder; name a file in it");
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rbe"), std::fclose);
  std::FILE* const file = path == "-" ? stdin : opened.get();
  if (file == nullptr)
    refuse(fmt::format("cannot open it ({}); check the path", std::generic_category().message(errno)));

  std::string bytes;
  if (const std::uintmax_t size = std::filesystem::file_size(path, error); !error)
    reserve_to_fill(bytes, std::min<std::uintmax_t>(size, 2 * kLongestLine));
  std::array<char, kBufferBytes> buffer{};
  std::size_t line_length = 0;
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file)) {
    const std::string_view chunk(buffer.data(), count);
    reserve_large(bytes, bytes.size() + count);
    bytes += chunk;
    // Checked while reading, so that an endless line ends early. XML and GML need no line ends.
    const auto breaks = [](char c) { return c == '\n' || c == '\r' || c == '>' || c == ']'; };
    line_length = std::any_of(chunk.begin(), chunk.end(), breaks) ? 0 : line_length + count;
    if (line_length > kLongestLine)
      refuse(fmt::format("a line is longer than the limit of {} MiB; check that this is the right file",
                         kLongestLine >> 20U));
  }
  if (std::ferror(file) != 0)
    throw Error(
        fmt::format("{}: reading failed ({})", path.string(), std::generic_category().message(errno)));
  return bytes;
}

Text decode_keeping_table(std::string bytes, std::string name, const std::string& member) {
  Text text{.name = std::move(name), .content = std::move(bytes)};
  unpack(text, member);
  decode_content(text);
  return text;
}

Text with_all_rows(Text text) {
  if (!text.table) return text;
  text.content = text.table->csv(text.table->batches.size());
  text.table.reset();
  decode_content(text);
  return text;
}

Text decode(std::string bytes, std::string name, const std::string& member) {
  return with_all_rows(decode_keeping_table(std::move(bytes), std::move(name), member));
}

std::string name_of_input(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : path.string();
}

Text read_text(const std::filesystem::path& path, const std::string& member) {
  return decode(read_bytes(path), name_of_input(path), member);
}

}  // namespace mdmc::io
