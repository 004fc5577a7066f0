#include "harness/store/store.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "harness/store/manifest.hpp"
#include "harness/system/console.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

// A line is its record's JSON with a checksum of that JSON as the last member.
constexpr std::string_view kCheckMember = R"(,"check":")";
constexpr std::size_t kCheckLength = kCheckMember.size() + 16 + 2;

std::string with_check(std::string_view json) {
  return fmt::format("{}{}{}\"}}", json.substr(0, json.size() - 1), kCheckMember, checksum(json));
}

// A torn last line is closed first, so that it cannot spoil the next.
void append_lines(const fs::path& path, const std::vector<std::string>& lines) {
  if (lines.empty()) return;
  std::ifstream in(path, std::ios::binary);
  const bool torn = in.seekg(-1, std::ios::end) && in.get() != '\n';
  std::ofstream out(path, std::ios::app | std::ios::binary);
  if (torn) out << '\n';
  for (const std::string& line : lines) out << line + '\n' << std::flush;
  if (!out) fail_to_write(path);
  Descriptor(path, O_WRONLY).sync();
}

// Byte-range locks also work on NFS, and end with the process.
void take_lock(const Descriptor& file, const fs::path& folder, const std::optional<Shard>& shard) {
  struct flock range {};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  range.l_start = shard ? static_cast<off_t>(shard->count * shard->count + shard->index) : 0;
  range.l_len = shard ? 1 : 0;
  if (fcntl(file.number(), F_SETLK, &range) == 0) return;
  if (errno == EACCES || errno == EAGAIN)
    throw mdmc::InputError(fmt::format(
        "{} is in use by another run; wait for it to end, or choose another --out", folder.string()));
  notice(fmt::format("{} cannot be locked on this file system; take care to start only one run on it",
                     folder.string()));
}

}  // namespace

Records::Records(const fs::path& folder) {
  const std::vector<JournalFile> journals = journal_files(folder);
  read(folder / "trials.jsonl", false);
  std::vector<bool> succeeded_before;
  for (const Entry& entry : entries_) succeeded_before.push_back(entry.succeeded);
  for (const JournalFile& journal : journals) read(journal.path, !journal.ended);
  for (std::size_t at = 0; at < entries_.size(); ++at) {
    if (at >= succeeded_before.size() || entries_[at].succeeded != succeeded_before[at])
      unmerged_.push_back(at);
  }
  untidy_ |= !damaged_.empty() || !unmerged_.empty();
}

void Records::read(const fs::path& path, bool may_be_growing) {
  std::ifstream in(path, std::ios::binary);
  if (!in && !fs::is_regular_file(path)) return;
  for (std::string line; std::getline(in, line);) {
    if (line.ends_with('\r')) line.pop_back();
    if (!line.empty() && !add(line) && !may_be_growing) damaged_.push_back(line);
  }
  if (!in.eof()) throw mdmc::Error(fmt::format("cannot read {}; check its permissions", path.string()));
}

bool Records::add(std::string line) {
  if (line.size() <= kCheckLength || with_check(line.substr(0, line.size() - kCheckLength) + '}') != line)
    return false;
  const Json record = Json::parse(line);
  Entry entry{record.at("key"), std::move(line), record.at("status") == "ok"};
  const auto [known, is_new] = index_.try_emplace(entry.key, entries_.size());
  untidy_ |= !is_new;
  if (is_new) {
    entries_.push_back(std::move(entry));
  } else if (entry.succeeded || !entries_[known->second].succeeded) {
    entries_[known->second] = std::move(entry);
  }
  return true;
}

Json Records::find(const std::string& key) const {
  const auto found = index_.find(key);
  return found == index_.end() ? Json() : Json::parse(entries_[found->second].line);
}

bool Records::succeeded(const std::string& key) const {
  const auto found = index_.find(key);
  return found != index_.end() && entries_[found->second].succeeded;
}

void check_result_folder(const fs::path& folder) {
  if (!fs::exists(folder)) return;
  if (!fs::is_directory(folder))
    throw mdmc::InputError(fmt::format("{} is a file; name a folder with --out", folder.string()));
  // Listed before the manifest is read: another shard writes the manifest before anything else.
  const bool empty = std::all_of(fs::directory_iterator(folder), fs::directory_iterator(),
                                 [](const fs::directory_entry& entry) {
                                   return entry.path().filename() == ".lock" || is_temporary(entry.path());
                                 });
  if (empty) return;
  if (read_stamped(folder / "manifest.json").is_null()) {
    throw mdmc::InputError(
        fmt::format("{} holds files but no manifest.json of ours, and is left alone; choose a new or empty "
                    "folder with --out",
                    folder.string()));
  }
  read_stamped(folder / "summary.json");
}

Store::Store(fs::path folder, std::optional<Shard> shard) : folder_(std::move(folder)), shard_(shard) {
  claim(nullptr);
}

Store::Store(fs::path folder, const Experiment& experiment, std::optional<Shard> shard)
    : folder_(std::move(folder)), shard_(shard) {
  claim(&experiment);
}

// Each process makes its journal before it looks for others', so of two that start together at least one
// sees the other, and keeps away from trials.jsonl.
void Store::claim(const Experiment* experiment) {
  check_result_folder(folder_);
  fs::create_directories(folder_);
  take_lock(lock_.emplace(folder_ / ".lock", O_RDWR | O_CREAT), folder_, shard_);
  if (experiment != nullptr) write_manifest(folder_, *experiment);
  const fs::path journal = journal_.emplace(folder_, shard_).path();
  const std::optional<fs::path> other = shard_ ? std::nullopt : other_whole_run();
  if (other) {
    notice(
        fmt::format("another run may be writing to {}, so trials.jsonl is only added to; if none is, "
                    "`harness collect` tidies it once you have renamed {} to end in .closed.jsonl",
                    folder_.string(), other->string()));
  }
  open_for_appending(shard_ || other ? journal : folder_ / "trials.jsonl");
  if (shard_) records_ = Records(folder_);
  consolidate();
}

std::optional<fs::path> Store::other_whole_run() const {
  for (const JournalFile& file : journal_files(folder_)) {
    if (!file.of_shard && !file.ended && journal_ && file.path != journal_->path()) return file.path;
  }
  return std::nullopt;
}

// A torn last line is closed, so that it cannot spoil the next record.
void Store::open_for_appending(const fs::path& path) {
  path_ = path;
  const int file = file_.emplace(path_, O_RDWR | O_CREAT | O_APPEND).number();
  char last = '\n';
  const off_t size = lseek(file, 0, SEEK_END);
  if (size > 0 && pread(file, &last, 1, size - 1) == 1 && last != '\n' && write(file, "\n", 1) != 1)
    fail_to_write(path_);
}

void Store::append(const Json& record) {
  const std::string line = with_check(json_text(record));
  const std::string bytes = line + '\n';
  const int file = file_->number();
  const off_t size_before = lseek(file, 0, SEEK_END);
  for (std::string_view rest = bytes; !rest.empty();) {
    const ssize_t written = write(file, rest.data(), rest.size());
    if (written < 0) {
      const int cause = errno;
      std::ignore = ftruncate(file, size_before);  // if this fails too, the next run sets the torn line aside
      errno = cause;
      fail_to_write(path_);
    }
    rest.remove_prefix(static_cast<std::size_t>(written));
  }
  records_.add(line);
}

void Store::rewrite(const std::unordered_set<std::string>& without) {
  replace_file(path_, [&](std::ostream& out) {
    for (const Records::Entry& entry : records_.entries()) {
      if (!without.contains(entry.key)) out << entry.line << '\n';
    }
  });
  open_for_appending(path_);
}

// A file that had ended before it was read is in the records whole.
void Store::consolidate() {
  if (shard_) return;
  const std::vector<JournalFile> journals = journal_files(folder_);
  records_ = {};
  records_ = Records(folder_);
  if (path_.filename() != "trials.jsonl") {
    std::vector<std::string> lines;
    for (const std::size_t at : records_.unmerged()) lines.push_back(records_.entries()[at].line);
    return append_lines(folder_ / "trials.jsonl", lines);
  }
  if (!records_.damaged().empty()) {
    notice(fmt::format(
        "{}: {} damaged or torn records are set aside in damaged.txt; their trials count as not done",
        folder_.string(), records_.damaged().size()));
    append_lines(folder_ / "damaged.txt", records_.damaged());
  }
  if (records_.untidy()) rewrite();
  for (const JournalFile& journal : journals) {
    if (journal.ended) fs::remove(journal.path);
  }
}

// The files of shards that were not seen to end would bring the old records back. A new name loses nothing.
void Store::take_sole_charge() {
  if (path_.filename() != "trials.jsonl") {
    throw mdmc::InputError(fmt::format(
        "{} may be in use by another run; wait for it to end, or do as the notice says", folder_.string()));
  }
  for (const JournalFile& file : journal_files(folder_)) {
    if (file.of_shard) fs::rename(file.path, file.path.string() + ".previous");
  }
}

void Store::start_afresh() {
  take_sole_charge();
  if (records_.entries().empty()) return;
  std::unordered_set<std::string> all;
  for (const Records::Entry& entry : records_.entries()) all.insert(entry.key);
  set_aside(all);
}

void Store::set_aside(const std::unordered_set<std::string>& keys) {
  take_sole_charge();
  std::vector<std::string> lines;
  for (const Records::Entry& entry : records_.entries()) {
    if (keys.contains(entry.key)) lines.push_back(entry.line);
  }
  append_lines(folder_ / "trials.previous.jsonl", lines);
  rewrite(keys);
  consolidate();
}

void Store::revise(const std::vector<Json>& records) {
  take_sole_charge();
  for (const Json& record : records) records_.add(with_check(json_text(record)));
  rewrite();
}

}  // namespace harness
