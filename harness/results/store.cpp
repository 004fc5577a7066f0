#include "harness/results/store.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "harness/results/manifest.hpp"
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

std::vector<fs::path> shard_files(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code missing;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "shards", missing)) {
    if (entry.path().extension() == ".jsonl") files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

// Byte-range locks also work on NFS, and end with the process.
void lock(const Descriptor& file, const fs::path& folder, const std::optional<Shard>& shard) {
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
  std::vector<fs::path> files = shard_files(folder);
  untidy_ = !files.empty();
  files.insert(files.begin(), folder / "trials.jsonl");
  for (const fs::path& path : files) {
    if (!fs::is_regular_file(path)) continue;
    std::ifstream in(path, std::ios::binary);
    for (std::string line; std::getline(in, line);) {
      if (line.ends_with('\r')) line.pop_back();
      if (!line.empty() && !add(line)) damaged_.push_back(line);
    }
    if (!in.eof()) throw mdmc::Error(fmt::format("cannot read {}; check its permissions", path.string()));
  }
  untidy_ |= !damaged_.empty();
}

bool Records::add(std::string line) {
  if (line.size() <= kCheckLength || with_check(line.substr(0, line.size() - kCheckLength) + '}') != line)
    return false;
  const Json record = Json::parse(line);
  Entry entry{std::move(line), record.at("status") == "ok"};
  const auto [known, is_new] = index_.try_emplace(record.at("key"), entries_.size());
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

Store::Store(fs::path folder, const Experiment& experiment, std::optional<Shard> shard, bool fresh)
    : folder_(std::move(folder)),
      shard_(shard),
      records_(claim(experiment)),
      path_(shard ? folder_ / "shards" / fmt::format("{}-of-{}.jsonl", shard->index, shard->count)
                  : folder_ / "trials.jsonl") {
  if (!shard && !records_.damaged().empty()) {
    notice(fmt::format(
        "{}: {} damaged or torn records are set aside in damaged.txt; their trials count as not done",
        folder_.string(), records_.damaged().size()));
    std::ofstream aside(folder_ / "damaged.txt", std::ios::app | std::ios::binary);
    for (const std::string& line : records_.damaged()) aside << line << '\n';
    if (!aside.flush()) fail_to_write(folder_ / "damaged.txt");
  }
  if (shard) fs::create_directories(path_.parent_path());
  consolidate();
  if (fresh && !records_.entries().empty()) {
    fs::rename(path_, folder_ / "trials.previous.jsonl");
    records_ = Records(folder_);
  }
  open_for_appending();
}

Records Store::claim(const Experiment& experiment) {
  check_result_folder(folder_);
  fs::create_directories(folder_);
  lock(lock_.emplace(folder_ / ".lock", O_RDWR | O_CREAT), folder_, shard_);
  write_manifest(folder_, experiment);
  return Records(folder_);
}

// A torn last line is closed, so that it cannot spoil the next record.
void Store::open_for_appending() {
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

void Store::consolidate() {
  if (shard_ || !records_.untidy()) return;
  replace_file(path_, [&](std::ostream& out) {
    for (const Records::Entry& entry : records_.entries()) out << entry.line << '\n';
  });
  for (const fs::path& file : shard_files(folder_)) fs::remove(file);
  open_for_appending();
}

}  // namespace harness
