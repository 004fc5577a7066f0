#include "harness/store/journal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <fstream>
#include <random>

#include "core/io/text/fields.hpp"
#include "core/support/platform.hpp"

// A name is ROLE.RANDOM.MACHINE.PROCESS.jsonl while the file is open, and ROLE.RANDOM.closed.jsonl after.
namespace harness {
namespace {

std::string machine_name() {
  const std::string space = mdmc::platform::process_space();
  return space.empty() ? "unknown" : checksum(space);
}

bool has_ended(const fs::path& path) {
  const std::string last = path.stem().extension().string();
  if (last == ".closed") return true;
  const std::string machine = machine_name();
  if (machine == "unknown" || path.stem().stem().extension() != '.' + machine) return false;
  const auto process = mdmc::io::parse_count(last.substr(1));
  return process && kill(static_cast<pid_t>(*process), 0) != 0 && errno == ESRCH;
}

}  // namespace

std::vector<JournalFile> journal_files(const fs::path& folder) {
  std::vector<JournalFile> files;
  std::error_code missing;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "shards", missing)) {
    const fs::path& path = entry.path();
    if (path.extension() == ".jsonl")
      files.push_back({path, !path.filename().string().starts_with("whole."), has_ended(path)});
  }
  std::sort(files.begin(), files.end(), [](const auto& a, const auto& b) { return a.path < b.path; });
  return files;
}

Journal::Journal(const fs::path& folder, const std::optional<Shard>& shard)
    : path_(folder / "shards" /
            fmt::format("{}.{:08x}.{}.{}.jsonl",
                        shard ? fmt::format("{}-of-{}", shard->index, shard->count) : "whole",
                        std::random_device()(), machine_name(), getpid())) {
  // Another process may remove the empty folder in between.
  for (int attempt = 0; attempt < 3; ++attempt) {
    std::error_code ignored;
    fs::create_directories(path_.parent_path(), ignored);
    if (std::ofstream(path_)) return;
  }
  fail_to_write(path_);
}

Journal::~Journal() {
  std::error_code ignored;
  if (fs::is_empty(path_, ignored)) {
    fs::remove(path_, ignored);
    fs::remove(path_.parent_path(), ignored);  // only if it is empty
  } else {
    fs::rename(path_, path_.parent_path() / (path_.stem().stem().stem().string() + ".closed.jsonl"), ignored);
  }
}

}  // namespace harness
