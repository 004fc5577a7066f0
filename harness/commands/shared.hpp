// Steps that several subcommands take.
#pragma once

#include <array>
#include <vector>

#include "harness/commands/commands.hpp"
#include "harness/store/store.hpp"
#include "mdmc/cover.hpp"

namespace harness {

/// An experiment with its plan and the folder for its results.
struct Job {
  explicit Job(const ExperimentArguments& arguments);

  /// Those of `trials` that have no successful record, or lack a metric or a file that they should leave; but
  /// none that the tuning has passed over.
  std::vector<const Trial*> unfinished(std::vector<const Trial*> trials, const Records& records) const;

  Experiment experiment;
  fs::path folder;
  std::vector<Trial> plan;

 private:
  void announce_changes() const;
};

/// A flag's value as a setting, so that it is checked as in a config.
Setting flag_setting(const std::string& key, const std::string& value);
std::map<std::string, Setting> flag_settings(const Flags& flags);

/// The reader's flags, checked, as `read_dataset` takes them.
Json reading_settings(const std::string& file, const Flags& flags, const std::vector<std::string>& columns);

/// Two covers over the nodes of either.
struct NumberedCovers {
  /// Throws InputError, with their `paths`, if they have no label in common.
  NumberedCovers(const mdmc::LabelledCover& first, const mdmc::LabelledCover& second,
                 const std::array<std::string, 2>& paths);

  std::array<mdmc::Cover, 2> covers;
  std::vector<std::string> labels;
  std::ptrdiff_t only_first = 0;
  std::ptrdiff_t only_second = 0;
  std::ptrdiff_t common = 0;
};

/// Prints each metric on a line.
void print_scores(std::ostream& out, const Json& scores);

}  // namespace harness
