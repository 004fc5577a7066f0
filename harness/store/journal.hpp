// The files in shards/. Each process that writes to a result folder has one, and its name says whether that
// process has ended. Only then may another remove it, so no record's safety rests on a lock.
#pragma once

#include <optional>
#include <vector>

#include "harness/plan/plan.hpp"
#include "harness/system/files.hpp"

namespace harness {

struct JournalFile {
  fs::path path;
  bool of_shard = false;  ///< otherwise its process may write to trials.jsonl
  /// It was closed, or its process is known to be gone. One from another machine may always be running.
  bool ended = false;
};

/// In the order of their names.
std::vector<JournalFile> journal_files(const fs::path& folder);

/// This process's file. On destruction it is marked as closed, or removed if it is empty.
class Journal {
 public:
  Journal(const fs::path& folder, const std::optional<Shard>& shard);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

}  // namespace harness
