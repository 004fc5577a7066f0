// Sweep axes, and labels that tell the resulting entries apart.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "harness/api/setting.hpp"
#include "harness/system/json.hpp"

namespace harness {

/// The settings that one entry of a config stands for. Axes multiply, but for those that `zip` names, which
/// advance together.
class Sweep {
 public:
  /// `zip` may be null. Every setting starts as `common`.
  explicit Sweep(const Setting* zip, Json common = Json::object());

  /// `axis` is one value or a list of them.
  void add(const Setting& axis, const std::function<Json(const Setting&)>& read);
  bool zips(const std::string& key) const;
  /// Fails if `zip` names a key that was not added.
  std::vector<Json> finish() &&;

 private:
  const Setting* zip_;
  std::vector<Json> settings_;
  std::vector<std::size_t> zip_place_;  ///< for each setting, its place in the zipped lists
  std::vector<std::string> keys_;
  const Setting* first_zipped_ = nullptr;
};

/// For each entry, its name and then the parameters in which entries of that name differ.
std::vector<std::string> distinct_labels(const std::vector<std::string>& names,
                                         const std::vector<const Json*>& parameters);

}  // namespace harness
