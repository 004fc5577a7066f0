// A config's text as a tree of settings, and the changes that --set makes to it.
#pragma once

#include "core/io/text/text.hpp"
#include "harness/api/setting.hpp"

namespace harness {

/// Values in a config once its aliases are expanded.
inline constexpr std::size_t kMostConfigValues = 200'000;
inline constexpr std::size_t kLargestConfigBytes = std::size_t{2} << 20U;

Setting parse_yaml(const mdmc::io::Text& text);

/// Applies `--set PATH=VALUE`. A step of the path is a key, an index from 0, a method's name, or `*`; a key
/// after a list applies to all its items. A lone key that is not a top-level one is set wherever it stands.
void apply_override(Setting& config, const std::string& assignment,
                    const std::vector<std::string>& top_level_keys);

}  // namespace harness
