// What all stages of one run of `auto` share.
#pragma once

#include <atomic>
#include <cstdint>

#include "core/solvers/common/stop.hpp"
#include "mdmc/options.hpp"

namespace mdmc::solvers {

/// Whether the levels that `auto` does not prefer need their overlaps, evidence and parents.
inline bool details_levels(const Options& options) {
  return options.details || options.level > 0 || options.stability > 0;
}

class Run {
 public:
  Run(const Options& chosen_options, const Hooks& given_hooks)
      : options(chosen_options), hooks(given_hooks) {}

  /// Call for each pass over links, from any thread. Throws Stopped if the caller has asked for that.
  void count(std::uint64_t links) {
    link_updates_ += links;
    stop_if_asked(hooks);
  }
  void begin(Stage stage) const {
    if (hooks.on_begin) hooks.on_begin(stage);
  }
  std::uint64_t link_updates() const { return link_updates_; }
  bool keeps_count() const { return options.communities > 0; }

  const Options& options;
  const Hooks& hooks;
  bool grows_tree = true;  ///< or else it gives the default level alone

 private:
  std::atomic<std::uint64_t> link_updates_ = 0;
};

}  // namespace mdmc::solvers
