// Replaces a detection folder all at once. The new one is written beside it, gets links to the user's own
// files, and then changes places with it.
#pragma once

#include "harness/system/files.hpp"

namespace harness {

class StagedFolder {
 public:
  /// Throws if the folder cannot be written, or if writing there would replace a file that is not ours.
  explicit StagedFolder(const fs::path& folder);
  StagedFolder(const StagedFolder&) = delete;
  StagedFolder& operator=(const StagedFolder&) = delete;
  ~StagedFolder();

  /// Where to write.
  const fs::path& path() const { return staged_; }

  /// Where the two cannot change places, as in the current folder or at a mount point, it replaces file by
  /// file.
  void commit();

 private:
  bool exchange_with_old(const std::vector<fs::path>& foreign);

  fs::path folder_;
  fs::path staged_;
};

/// The file in which a detection folder lists what we wrote there.
inline constexpr const char* kWrittenFiles = ".written";

}  // namespace harness
