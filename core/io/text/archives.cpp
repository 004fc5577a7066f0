#include "core/io/text/archives.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <memory>

#include "core/io/text/fields.hpp"
#include "core/io/text/limits.hpp"
#include "core/io/text/workbook.hpp"
#include "core/support/large_pages.hpp"

namespace mdmc::io {
namespace {

ArrowReader* arrow_reader = nullptr;

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }

bool is_other_stream(std::string_view bytes) {
  const bool bzip2 = bytes.starts_with("BZh") && bytes.size() > 10 &&
                     (bytes.substr(4, 6) == "1AY&SY" || bytes.substr(4, 2) == "\x17\x72");
  return bzip2 || bytes.starts_with("\xfd\x37zXZ") || bytes.starts_with("\x28\xb5\x2f\xfd");
}

bool is_zip(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06");
}

bool is_tar(std::string_view bytes) {
  constexpr std::size_t kBlock = 512;
  return bytes.size() > kBlock && bytes.substr(257, 5) == "ustar" && bytes.find('\0') < kBlock;
}

std::string_view base_name(std::string_view path) { return path.substr(path.rfind('/') + 1); }

// What collections of networks and desktops put beside the data.
bool is_incidental(std::string_view path) {
  const std::string name = lower_case(base_name(path));
  return path.starts_with("__MACOSX/") || name.starts_with('.') || name.starts_with("readme") ||
         name.starts_with("license") || name.starts_with("licence") || name.starts_with("meta.");
}

/// libarchive spells names in the thread's locale, and loses those that it cannot.
class Utf8Locale {
 public:
  Utf8Locale() : own_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), before_(uselocale(own_)) {}
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    uselocale(before_);
    if (own_ != nullptr) freelocale(own_);
  }

 private:
  locale_t own_;
  locale_t before_;
};

class Unpacker {
 public:
  Unpacker(Text& text, std::string member)
      : text_(text),
        member_(std::move(member)),
        left_(std::max(kUnpackedAllowance, kUnpackedRatio * text.content.size())) {}

  void run() {
    for (std::size_t depth = 0; unpack_once(); ++depth) {
      if (depth == kDeepestPacking)
        text_.fail(fmt::format("it is packed past the limit of {} times over; unpack it yourself", depth));
    }
    if (!member_.empty())
      text_.fail("--member is for archives and workbooks, and this is neither; leave it out");
  }

 private:
  using Reader = std::unique_ptr<archive, int (*)(archive*)>;

  bool unpack_once() {
    if (is_gzip(text_.content)) {
      text_.content = gunzipped();
    } else if (is_other_stream(text_.content)) {
      text_.content = std::move(files([](const std::string&) { return true; }).begin()->second);
    } else if (is_zip(text_.content) || is_tar(text_.content)) {
      open_archive();
    } else if (const std::string_view kind = text_.folder ? "folder" : arrow_format(text_.content);
               !kind.empty()) {
      if (arrow_reader == nullptr)
        text_.fail(
            "it is a Parquet or Arrow file, which the program harness and the Python package read through "
            "pyarrow; use those, or save it as CSV");
      take_table(arrow_reader(text_, kind));
      text_.folder = false;
      text_.headed = text_.from_cells = true;
      text_.notes.emplace_back(kind == "parquet" || kind == "folder" ? "a Parquet table" : "an Arrow table");
    } else {
      return false;
    }
    return true;
  }

  void take_table(ColumnTable table) {
    const std::size_t first_batches = table.batches_for(kMostJudgedRows);
    text_.content = table.csv(first_batches);
    if (first_batches < table.batches.size() || table.read_rest) text_.table = std::move(table);
  }

  void append(std::string& out, std::string_view bytes) {
    if (bytes.size() > left_) {
      text_.fail(fmt::format(
          "it unpacks to over {} times its size, the limit; if it is sound, unpack it or save it as CSV",
          kUnpackedRatio));
    }
    left_ -= bytes.size();
    reserve_large(out, out.size() + bytes.size());
    out += bytes;
  }

  // By zlib, because libarchive does not test gzip's checksum.
  std::string gunzipped() {
    z_stream stream{};
    if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> ender(&stream, inflateEnd);
    std::string unpacked;
    for (std::string_view rest = text_.content;;) {
      const auto offered = static_cast<uInt>(std::min(rest.size(), kBufferBytes));
      stream.next_in = reinterpret_cast<const Bytef*>(rest.data());
      stream.avail_in = offered;
      stream.next_out = reinterpret_cast<Bytef*>(buffer_.data());
      stream.avail_out = kBufferBytes;
      const int status = inflate(&stream, Z_NO_FLUSH);
      if (status != Z_OK && status != Z_STREAM_END)
        text_.fail("the gzip data is truncated or damaged; get the file again");
      rest.remove_prefix(offered - stream.avail_in);
      append(unpacked, {buffer_.data(), kBufferBytes - stream.avail_out});
      if (status != Z_STREAM_END) continue;
      if (rest.find_first_not_of('\0') == std::string_view::npos) return unpacked;
      inflateReset(&stream);  // files joined by `cat` have several members
    }
  }

  [[noreturn]] void damaged(archive* reader) const {
    const char* const cause = archive_error_string(reader);
    text_.fail(fmt::format("the packed data is truncated, damaged or locked ({}); get the file again",
                           cause == nullptr ? "no cause is given" : cause));
  }

  // A filter that libarchive lacks would start a program, so only those that are built in are allowed.
  Reader opened() const {
    Reader reader(archive_read_new(), archive_read_free);
    if (!reader) throw std::bad_alloc();
    const std::string_view bytes = text_.content;
    if (is_other_stream(bytes)) {
      const auto allow = bytes[0] == 'B'      ? archive_read_support_filter_bzip2
                         : bytes[0] == '\xfd' ? archive_read_support_filter_xz
                                              : archive_read_support_filter_zstd;
      if (allow(reader.get()) != ARCHIVE_OK)
        text_.fail("this system's libarchive cannot unpack it; unpack it yourself");
      archive_read_support_format_raw(reader.get());
    } else if (is_zip(bytes)) {
      archive_read_support_format_zip_seekable(reader.get());
    } else {
      archive_read_support_format_tar(reader.get());
    }
    if (archive_read_open_memory(reader.get(), bytes.data(), bytes.size()) != ARCHIVE_OK)
      damaged(reader.get());
    return reader;
  }

  // Every file by its name; those that are not wanted are left empty.
  template <class Wanted>
  Files files(const Wanted& wanted) {
    const Utf8Locale locale;
    const Reader reader = opened();
    Files found;
    archive_entry* entry = nullptr;
    for (int status = 0; (status = archive_read_next_header(reader.get(), &entry)) != ARCHIVE_EOF;) {
      if (status < ARCHIVE_WARN) damaged(reader.get());
      if (archive_entry_filetype(entry) != AE_IFREG) continue;
      if (found.size() == kMostMembers)
        text_.fail(fmt::format("it holds over {} files, the limit; unpack it yourself", kMostMembers));
      // A name that the locale cannot spell comes as none.
      const char* const path = archive_entry_pathname(entry);
      std::string name = path != nullptr ? path : fmt::format("file {}", found.size() + 1);
      while (found.contains(name)) name += fmt::format(" ({})", found.size() + 1);
      std::string& content = found[name];
      if (!wanted(name)) continue;
      while (const la_ssize_t count = archive_read_data(reader.get(), buffer_.data(), kBufferBytes)) {
        if (count < 0) damaged(reader.get());
        append(content, {buffer_.data(), static_cast<std::size_t>(count)});
      }
    }
    // A stream that no filter knew is handed back as it came.
    if (found.empty() || (is_other_stream(text_.content) && archive_filter_count(reader.get()) < 2))
      damaged(reader.get());
    return found;
  }

  std::string chosen_among(const Files& listed) {
    std::vector<std::string> data;
    std::vector<std::string> matches;
    for (const auto& [name, nothing] : listed) {
      if (!is_incidental(name)) data.push_back(name);
      if (name == member_ || (base_name(name) == member_ && !listed.contains(member_)))
        matches.push_back(name);
    }
    if (matches.size() == 1) {
      member_.clear();
      return matches.front();
    }
    if (data.size() == 1 && (member_.empty() || data.front().ends_with(".xlsx"))) return data.front();
    constexpr std::size_t kNamed = 20;
    data.resize(std::min(data.size(), kNamed));
    text_.fail(fmt::format("say which of the archive's files to read {}; it holds [{}]", kMemberAdvice,
                           fmt::join(data, ", ")));
  }

  void open_archive() {
    const Files listed = files([](const std::string&) { return false; });
    const auto is_array = [](const auto& file) { return file.first.ends_with(".npy"); };
    const auto is_sheet = [](const auto& file) {
      return file.first.find("worksheets/") != kNowhere && file.first.ends_with(".xml");
    };
    if (listed.contains("xl/workbook.xml") ||
        (listed.contains("_rels/.rels") && std::ranges::any_of(listed, is_sheet))) {
      const auto read = [&](const std::string& part) {
        return std::move(files([&](const std::string& name) { return name == part; })[part]);
      };
      read_sheet(text_, read, std::exchange(member_, ""), left_);
      text_.from_cells = true;
    } else if (listed.contains("mimetype") || listed.contains("[Content_Types].xml")) {
      text_.fail("it is an office document, but no .xlsx workbook; save it as .xlsx or CSV");
    } else if (std::all_of(listed.begin(), listed.end(), is_array)) {
      text_.arrays = files([](const std::string&) { return true; });
      text_.content = "arrays\n";
      text_.from_cells = true;
    } else {
      const std::string chosen = chosen_among(listed);
      text_.content = std::move(files([&](const std::string& name) { return name == chosen; })[chosen]);
      text_.notes.push_back(fmt::format("the file {} of an archive", shown(chosen)));
    }
  }

  Text& text_;
  std::string member_;
  std::size_t left_;  ///< bytes that may still be unpacked
  std::array<char, kBufferBytes> buffer_{};
};

}  // namespace

bool may_hold_members(std::string_view bytes) {
  return is_gzip(bytes) || is_other_stream(bytes) || is_zip(bytes) || is_tar(bytes);
}

std::string_view arrow_format(std::string_view bytes) {
  if (bytes.starts_with("PAR1\x15") || bytes.starts_with(std::string_view("PAR1\0", 5))) return "parquet";
  if (bytes.starts_with(std::string_view("ARROW1\0", 7))) return "file";
  return bytes.starts_with("\xff\xff\xff\xff") ? "stream" : "";
}

void use_arrow_reader(ArrowReader* reader) { arrow_reader = reader; }

void unpack(Text& text, const std::string& member) { Unpacker(text, member).run(); }

}  // namespace mdmc::io
