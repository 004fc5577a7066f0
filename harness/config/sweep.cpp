#include "harness/config/sweep.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "harness/config/experiment.hpp"

namespace harness {

void multiply(std::vector<Json>& entries, const Setting& setting,
              const std::function<Json(const Setting&)>& read) {
  std::vector<Json> values;
  for (const Setting* item : setting.items()) values.push_back(read(*item));
  if (entries.size() * values.size() > kMostRows)
    setting.fail(
        fmt::format("the axes multiply past the limit of {} settings; sweep fewer values", kMostRows));
  std::vector<Json> product;
  for (const Json& entry : entries) {
    for (const Json& value : values) product.emplace_back(entry)[setting.key] = value;
  }
  entries = std::move(product);
}

std::vector<std::string> distinct_labels(const std::vector<std::string>& names,
                                         const std::vector<const Json*>& parameters) {
  std::map<std::string, std::map<std::string, std::set<std::string>>> values;
  for (std::size_t at = 0; at < names.size(); ++at) {
    for (const auto& [key, value] : parameters[at]->items()) values[names[at]][key].insert(plain_text(value));
  }
  std::vector<std::string> labels;
  std::map<std::string, int> uses;
  for (std::size_t at = 0; at < names.size(); ++at) {
    std::string label = names[at];
    for (const auto& [key, value] : parameters[at]->items()) {
      if (values[names[at]][key].size() > 1) label += fmt::format(" {}={}", key, plain_text(value));
    }
    const int use = ++uses[label];
    labels.push_back(use == 1 ? label : fmt::format("{} ({})", label, use));
  }
  return labels;
}

}  // namespace harness
