#include "harness/api/folder/staging.hpp"

#include <fmt/format.h>
#include <unistd.h>
#include <fstream>
#include <random>
#include <regex>
#include <set>

#include "core/support/platform.hpp"
#include "harness/api/stamp.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

std::vector<fs::path> entries_under(const fs::path& folder) {
  std::vector<fs::path> entries;
  if (!fs::exists(folder)) return entries;
  for (const fs::directory_entry& entry :
       fs::recursive_directory_iterator(folder, fs::directory_options::skip_permission_denied))
    entries.push_back(entry.path().lexically_relative(folder));
  return entries;
}

bool is_real_folder(const fs::path& path) { return fs::is_directory(fs::symlink_status(path)); }

// By their names, for the releases that kept no list. Release 1
// wrote no levels.
bool has_our_name(const fs::path& file, bool with_levels) {
  static const std::regex of_release_1(
      R"(result\.json|cover\.tsv|(nodes|links)\.csv|network\.graphml|report\.html|\.written|tables/\.drawn)");
  static const std::regex later(R"(levels/[1-5]\.cover|communities\.csv|nodes\.json|report_data\.json)");
  return std::regex_match(file.generic_string(), of_release_1) ||
         (with_levels && std::regex_match(file.generic_string(), later));
}

std::set<fs::path> our_files(const fs::path& folder) {
  const Json earlier = read_stamped(folder / "result.json");
  std::set<fs::path> ours;
  if (earlier.is_null()) return ours;
  std::set<fs::path> listed;
  for (const char* name : {kWrittenFiles, "tables/.drawn"}) {  // the second is the report's own list
    std::ifstream list(folder / name);
    for (std::string line; std::getline(list, line);) listed.insert(line);
  }
  for (const fs::path& entry : entries_under(folder)) {
    if (listed.contains(entry) || has_our_name(entry, earlier.contains("levels"))) ours.insert(entry);
  }
  return ours;
}

void refuse_to_replace(const fs::path& path) {
  if (!fs::exists(fs::symlink_status(path))) return;
  throw mdmc::InputError(fmt::format(
      "{} is not from `harness detect`, and is left alone; choose another folder with --out", path.string()));
}

void check_names(const fs::path& folder) {
  if (fs::exists(folder) && !fs::is_directory(folder))
    throw mdmc::InputError(fmt::format("{} is a file; name a folder with --out", folder.string()));
  const Json earlier = read_stamped(folder / "result.json");
  if (earlier.contains("levels")) return;
  if (earlier.is_null()) {
    for (const char* name : {"result.json", "cover.tsv", "nodes.csv", "links.csv", "network.graphml",
                             "report.html", "figures", "tables", "manifest.json"})
      refuse_to_replace(folder / name);
  }
  for (const char* name : {"levels", "communities.csv", "nodes.json", "report_data.json"})
    refuse_to_replace(folder / name);
}

// A shell that stands in the folder would be left in the old one.
bool holds_current_folder(const fs::path& folder) {
  const fs::path within = fs::current_path().lexically_relative(folder);
  return !within.empty() && *within.begin() != "..";
}

}  // namespace

StagedFolder::StagedFolder(const fs::path& folder) {
  check_names(folder);
  folder_ = fs::weakly_canonical(fs::absolute(folder) / "").parent_path();
  if (fs::exists(folder)) folder_ = fs::canonical(folder);
  const std::string name =
      fmt::format(".{}.{:08x}.partial", folder_.filename().string(), std::random_device()());
  const bool exists = fs::exists(folder_);
  if (exists && access(folder_.c_str(), W_OK) != 0) fail_to_write(folder);
  const bool beside = !exists || (!holds_current_folder(folder_) &&
                                  mdmc::platform::same_device(folder_, folder_.parent_path()));
  std::error_code error;
  if (beside) fs::create_directories(staged_ = folder_.parent_path() / name, error);
  if (exists && (!beside || error)) fs::create_directory(staged_ = folder_ / name, error);
  errno = error.value();
  if (error) fail_to_write(folder);
}

StagedFolder::~StagedFolder() {
  std::error_code ignored;
  fs::remove_all(staged_, ignored);
}

bool StagedFolder::exchange_with_old(const std::vector<fs::path>& foreign) {
  if (staged_.parent_path() == folder_) return false;
  std::error_code error;
  for (const fs::path& entry : foreign) {
    if (is_real_folder(folder_ / entry)) {
      if (!fs::exists(staged_ / entry)) fs::create_directory(staged_ / entry, folder_ / entry, error);
    } else {
      fs::create_hard_link(folder_ / entry, staged_ / entry, error);
    }
    if (error) return false;
  }
  fs::permissions(staged_, fs::status(folder_).permissions(), error);
  return mdmc::platform::exchange_paths(staged_, folder_);
}

void StagedFolder::commit() {
  std::vector<fs::path> written = entries_under(staged_);
  std::erase_if(written, [&](const fs::path& entry) { return is_real_folder(staged_ / entry); });
  std::ranges::sort(written);
  replace_file(staged_ / kWrittenFiles, [&](std::ostream& out) {
    for (const fs::path& file : written) out << file.generic_string() << '\n';
  });
  written.emplace_back(kWrittenFiles);
  if (!fs::exists(folder_)) return fs::rename(staged_, folder_);

  const std::set<fs::path> ours = our_files(folder_);
  for (const fs::path& file : written) {
    if (!ours.contains(file)) refuse_to_replace(folder_ / file);
  }
  std::vector<fs::path> foreign =
      staged_.parent_path() == folder_ ? std::vector<fs::path>() : entries_under(folder_);
  std::erase_if(foreign, [&](const fs::path& entry) { return ours.contains(entry); });
  if (exchange_with_old(foreign)) {
    // The old folder is now the staged one. A file that has come into it meanwhile goes along.
    for (const fs::path& entry : entries_under(staged_)) {
      if (ours.contains(entry) || is_real_folder(staged_ / entry) ||
          fs::exists(fs::symlink_status(folder_ / entry)))
        continue;
      fs::create_directories((folder_ / entry).parent_path());
      fs::rename(staged_ / entry, folder_ / entry);
    }
  } else {
    for (const fs::path& file : written) {
      fs::create_directories((folder_ / file).parent_path());
      fs::rename(staged_ / file, folder_ / file);
    }
    for (const fs::path& file : ours) {
      if (std::ranges::count(written, file) == 0) fs::remove(folder_ / file);
    }
  }
  std::error_code not_empty;
  for (const char* name : {"figures", "tables"}) {
    if (is_real_folder(folder_ / name)) fs::remove(folder_ / name, not_empty);
  }
}

}  // namespace harness
