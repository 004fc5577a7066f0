// The records of a result folder: trials.jsonl, and a file for each shard until they are collected.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "harness/store/journal.hpp"

namespace harness {

/// The best record of each trial: a success over a failure, and otherwise the latest.
class Records {
 public:
  Records() = default;
  /// Reads all of the folder's record files, and sets damaged lines aside. It needs no lock.
  explicit Records(const fs::path& folder);

  /// Null if there is none.
  Json find(const std::string& key) const;
  bool succeeded(const std::string& key) const;

  /// Takes a line with its checksum; false if it is damaged.
  bool add(std::string line);

  struct Entry {
    std::string key;
    std::string line;
    bool succeeded = false;
  };
  const std::vector<Entry>& entries() const { return entries_; }
  const std::vector<std::string>& damaged() const { return damaged_; }
  /// True if the folder holds more than these entries in trials.jsonl.
  bool untidy() const { return untidy_; }
  /// The entries that trials.jsonl lacks, by index.
  const std::vector<std::size_t>& unmerged() const { return unmerged_; }

 private:
  void read(const fs::path& path, bool may_be_growing);

  std::vector<Entry> entries_;
  std::unordered_map<std::string, std::size_t> index_;
  std::vector<std::string> damaged_;
  std::vector<std::size_t> unmerged_;
  bool untidy_ = false;
};

/// Throws InputError unless the folder is missing, empty, or a result folder in a format that we write.
void check_result_folder(const fs::path& folder);

/// A result folder, open for writing. Where locks work, a shard locks out its twin and whole runs, and a
/// whole run locks out everything. Where they do not, work may be done twice, but none is lost: trials.jsonl
/// is replaced only while no other process may be writing to it, and see `Journal`.
class Store {
 public:
  /// Checks, makes and locks the folder.
  Store(fs::path folder, std::optional<Shard> shard);
  /// Also writes the manifest.
  Store(fs::path folder, const Experiment& experiment, std::optional<Shard> shard);

  const fs::path& folder() const { return folder_; }
  const Records& records() const { return records_; }

  /// Once this returns, the record survives the death of the process; after `sync`, that of the machine.
  void append(const Json& record);
  void sync() const { file_->sync(); }

  /// Brings every trial's record into trials.jsonl, and removes the files of ended shards. A shard does
  /// nothing.
  void consolidate();

  /// Moves all records to trials.previous.jsonl, in place of what it held.
  void start_afresh();
  /// Moves these trials' records to the end of trials.previous.jsonl.
  void set_aside(const std::unordered_set<std::string>& keys);
  /// Stores these records in place of any with their keys, all or none.
  void revise(const std::vector<Json>& records);

 private:
  void claim(const Experiment* experiment);
  std::optional<fs::path> other_whole_run() const;
  void take_sole_charge();
  void rewrite(const std::unordered_set<std::string>& without = {});
  void open_for_appending(const fs::path& path);

  fs::path folder_;
  std::optional<Shard> shard_;
  std::optional<Descriptor> lock_;
  std::optional<Journal> journal_;
  Records records_;
  fs::path path_;
  std::optional<Descriptor> file_;
};

}  // namespace harness
