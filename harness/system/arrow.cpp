#include "harness/system/arrow.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <fstream>

#include "core/io/text/limits.hpp"
#include "harness/system/files.hpp"
#include "harness/system/locations.hpp"
#include "harness/system/process.hpp"

namespace harness {
namespace {

using namespace mdmc::io;

/// Takes the parts of what read_arrow.py has written, which describes them, from the front.
class WrittenColumns {
 public:
  WrittenColumns(const fs::path& path, const Text& file) : file_(file) {
    const std::size_t size = fs::file_size(path);
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    void* const start = mmap(nullptr, size, PROT_READ, MAP_SHARED, descriptor, 0);
    close(descriptor);
    if (start == MAP_FAILED) fail();
    memory_ = {start, [size](void* mapped) { munmap(mapped, size); }};
    rest_ = {static_cast<const char*>(start), size};
  }

  struct Written {
    bool rows_left;
    ColumnTable table;
  };

  Written read() && {
    Written written{count() > 0};
    ColumnTable& table = written.table;
    const TextCells names = texts(count());
    for (std::size_t at = 0; at < names.size(); ++at) table.names.emplace_back(names[at]);
    while (!rest_.empty()) {
      RowBatch& batch = table.batches.emplace_back(RowBatch{.rows = count(), .memory = memory_});
      while (batch.columns.size() < table.names.size()) batch.columns.push_back(cells(batch.rows));
    }
    return written;
  }

 private:
  [[noreturn]] void fail() const {
    file_.fail(
        "what Python wrote of it cannot be read; check the space in TMPDIR, and that Python prints nothing "
        "at its start");
  }

  template <class Item>
  std::span<const Item> take(std::size_t count) {
    constexpr std::size_t kAlignment = 8;
    if (count > rest_.size() / kAlignment * kAlignment / sizeof(Item)) fail();
    const std::span items(reinterpret_cast<const Item*>(rest_.data()), count);
    rest_.remove_prefix((items.size_bytes() + kAlignment - 1) / kAlignment * kAlignment);
    return items;
  }

  std::size_t count() { return take<std::size_t>(1).front(); }

  TextCells texts(std::size_t rows) {
    const IntegerCells starts = take<std::int64_t>(rows + 1);
    const std::span bytes = take<char>(static_cast<std::size_t>(starts.back() - starts.front()));
    return {starts, {bytes.data(), bytes.size()}};
  }

  Cells cells(std::size_t rows) {
    const std::size_t kind = count();
    return kind == 0 ? Cells(take<std::int64_t>(rows)) : kind == 1 ? Cells(take<double>(rows)) : texts(rows);
  }

  const Text& file_;
  std::shared_ptr<const void> memory_;
  std::string_view rest_;
};

// What came from a pipe or out of an archive needs a file.
fs::path path_with_content(const Text& file, const PrivateFolder& scratch) {
  std::error_code error;
  fs::path path = fs::canonical(file.name, error);
  if (!error && fs::file_size(path, error) == file.content.size()) return path;
  path = scratch.path() / "table";
  if (!(std::ofstream(path, std::ios::binary) << file.content << std::flush)) fail_to_write(path);
  return path;
}

WrittenColumns::Written run_script(const Text& file, std::vector<std::string> arguments) {
  constexpr int kLibraryMissing = 3;  // as read_arrow.py exits
  const PrivateFolder scratch;
  arguments.insert(arguments.begin(), {"", "-B", (scripts_folder() / "read_arrow.py").string()});
  for (const std::string& python : python_interpreters()) {
    arguments.front() = python;
    const ProcessEnd end = run_process(arguments, scratch);
    if (end.succeeded()) return WrittenColumns(end.output, file).read();
    if (end.status != kLibraryMissing)
      file.fail("pyarrow cannot read it, so it may be truncated or damaged; it " + end.describe());
  }
  file.fail(
      "Parquet and Arrow files need pyarrow; run `pip install pyarrow` in the active environment, or name a "
      "Python that has it in MDMC_PYTHON");
}

}  // namespace

ColumnTable read_arrow(const Text& file, std::string_view format) {
  const auto copies = std::make_shared<PrivateFolder>();
  const fs::path path = file.folder ? fs::absolute(file.name) : path_with_content(file, *copies);
  const std::vector<std::string> arguments{
      path.string(), std::string(format), file.of_nodes ? "nodes" : "links", std::to_string(kMostJudgedRows)};
  WrittenColumns::Written written = run_script(file, arguments);
  if (written.rows_left) {
    // It keeps the folder of copies until the rest has been read.
    written.table.read_rest = [copies, arguments, name = file.name](std::span<const std::size_t> columns) {
      std::vector<std::string> all = arguments;
      for (const std::size_t column : columns) all.push_back(std::to_string(column));
      return run_script({.name = name}, std::move(all)).table.batches;
    };
  }
  return std::move(written.table);
}

}  // namespace harness
