// The records of a result folder: trials.jsonl, and a file for each shard until they are collected.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "harness/run/plan.hpp"
#include "harness/system/files.hpp"

namespace harness {

/// The best record of each trial: a success over a failure, and otherwise the latest.
class Records {
 public:
  /// Reads all of the folder's record files, and sets damaged lines aside. It needs no lock.
  explicit Records(const fs::path& folder);

  /// Null if there is none.
  Json find(const std::string& key) const;
  bool succeeded(const std::string& key) const;

  /// Takes a line with its checksum; false if it is damaged.
  bool add(std::string line);

  struct Entry {
    std::string line;
    bool succeeded = false;
  };
  const std::vector<Entry>& entries() const { return entries_; }
  const std::vector<std::string>& damaged() const { return damaged_; }
  /// True if the folder holds more than these entries in trials.jsonl.
  bool untidy() const { return untidy_; }

 private:
  std::vector<Entry> entries_;
  std::unordered_map<std::string, std::size_t> index_;
  std::vector<std::string> damaged_;
  bool untidy_ = false;
};

/// Throws InputError unless the folder is missing, empty, or a result folder in a format that we write.
void check_result_folder(const fs::path& folder);

/// A locked result folder. A shard locks out its twin and whole runs; a whole run locks out everything.
class Store {
 public:
  /// Checks, makes and locks the folder, and then writes the manifest. With `fresh`, the earlier records move
  /// to trials.previous.jsonl.
  Store(fs::path folder, const Experiment& experiment, std::optional<Shard> shard, bool fresh);

  const fs::path& folder() const { return folder_; }
  const Records& records() const { return records_; }

  /// Once this returns, the record survives the death of the process; after `sync`, that of the machine.
  void append(const Json& record);
  void sync() const { file_->sync(); }

  /// Leaves one record of each trial in trials.jsonl, and no shard files. A shard does nothing.
  void consolidate();

 private:
  Records claim(const Experiment& experiment);
  void open_for_appending();

  fs::path folder_;
  std::optional<Shard> shard_;
  std::optional<Descriptor> lock_;
  Records records_;
  fs::path path_;
  std::optional<Descriptor> file_;
};

}  // namespace harness
