#include "core/io/text/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>
#include <utility>

#include "core/io/text/archives.hpp"
#include "core/io/text/fields.hpp"
#include "core/io/text/limits.hpp"
#include "core/io/text/xml.hpp"
#include "core/support/large_pages.hpp"
#include "mdmc/error.hpp"

namespace mdmc::io {
namespace {

constexpr std::string_view kUtf8Mark = "\xef\xbb\xbf";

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

void convert_to_utf8(Text& text, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    text.fail(
        fmt::format("the encoding {} (--encoding) is unknown; `iconv -l` lists the names", shown(encoding)));
  std::string bytes = std::exchange(text.content, "");
  char* in = bytes.data();
  std::size_t unread = bytes.size();
  std::array<char, kBufferBytes> buffer{};
  // The last call has no input, and gives up a letter that was waiting for an accent.
  for (bool more = true; more;) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    more = unread > 0;
    if (iconv(converter, more ? &in : nullptr, &unread, &out, &room) == SIZE_MAX && errno != E2BIG)
      more = false;
    text.content.append(buffer.data(), out);
  }
  iconv_close(converter);
  if (unread > 0)
    text.fail(
        text.line_at(text.content.size()),
        fmt::format("this is not {} text; save the file as UTF-8, or name its encoding with --encoding, "
                    "such as CP1252, SHIFT_JIS or UTF-16",
                    encoding));
}

void refuse_known_binaries(const Text& text) {
  if (text.content.starts_with("\xd0\xcf\x11\xe0\xa1\xb1"))
    text.fail("it is an old or a locked Excel workbook; save it as .xlsx or CSV");
  if (text.content.starts_with("\x93NUMPY"))
    text.fail(
        "it is a dense numpy array; save it with numpy.savetxt, or as a sparse matrix with "
        "scipy.sparse.save_npz");
}

void refuse_control_characters(const Text& text) {
  const auto is_control = [](unsigned char byte) { return byte < '\t' || (byte > '\r' && byte < 0x1b); };
  if (!any_byte(text.content, is_control)) return;
  text.fail(text.line_at(std::ranges::find_if(text.content, is_control) - text.content.begin()),
            "it is a binary file, or text that needs --encoding, such as UTF-16; give a text file, plain or "
            "compressed, a workbook or a sparse matrix");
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

void decode_content(Text& text, const std::string& encoding) {
  refuse_known_binaries(text);
  if (encoding.empty()) {
    recode_xml(text.content);
  } else {
    convert_to_utf8(text, encoding);
  }
  if (text.content.ends_with('\x1a')) text.content.pop_back();  // DOS's end-of-file mark
  refuse_control_characters(text);
  if (encoding.empty() && any_byte(text.content, [](unsigned char byte) { return byte >= 0x80; }))
    convert_to_utf8(text, "UTF-8");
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
  if (line == 0) fail(message);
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

namespace {

Text decoded(Text text, const std::string& member, const std::string& encoding) {
  unpack(text, member);
  decode_content(text, text.from_cells ? "" : encoding);
  return text;
}

Text opened(const std::filesystem::path& path) {
  if (is_parquet_folder(path)) return {.name = path.string(), .folder = true};
  return {.name = name_of_input(path), .content = read_bytes(path)};
}

}  // namespace

bool is_parquet_folder(const std::filesystem::path& path) {
  std::error_code error;
  // A partitioned table has its files in folders such as year=2024.
  for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
    if (entry.path().extension() == ".parquet" ||
        (entry.path().filename().string().find('=') != std::string::npos && is_parquet_folder(entry.path())))
      return true;
  }
  return false;
}

Text read_keeping_table(const std::filesystem::path& path, const std::string& member,
                        const std::string& encoding) {
  return decoded(opened(path), member, encoding);
}

Text read_node_table(const std::filesystem::path& path, const std::string& member,
                     const std::string& encoding) {
  Text text = opened(path);
  text.of_nodes = true;
  return with_all_rows(decoded(std::move(text), member, encoding));
}

Text with_all_rows(Text text) {
  if (!text.table) return text;
  text.table->complete();
  text.content = text.table->csv(text.table->batches.size());
  text.table.reset();
  decode_content(text, "");
  return text;
}

Text decode(std::string bytes, std::string name, const std::string& member, const std::string& encoding) {
  return with_all_rows(decoded({.name = std::move(name), .content = std::move(bytes)}, member, encoding));
}

std::string name_of_input(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : path.string();
}

Text read_text(const std::filesystem::path& path, const std::string& member, const std::string& encoding) {
  return with_all_rows(read_keeping_table(path, member, encoding));
}

}  // namespace mdmc::io
