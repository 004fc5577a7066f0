#include "harness/config/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "harness/config/experiment.hpp"

namespace harness {

Sweep::Sweep(const Setting* zip, Json common) : zip_(zip), zip_place_(1) {
  settings_.push_back(std::move(common));
}

bool Sweep::zips(const std::string& key) const {
  if (zip_ == nullptr) return false;
  const std::vector<const Setting*> names = zip_->items();
  return std::any_of(names.begin(), names.end(), [&](const Setting* name) { return name->text() == key; });
}

void Sweep::add(const Setting& axis, const std::function<Json(const Setting&)>& read) {
  keys_.push_back(axis.key);
  std::vector<Json> values;
  for (const Setting* item : axis.items()) values.push_back(read(*item));
  const bool zipped = zips(axis.key);
  if (zipped && first_zipped_ != nullptr) {
    if (const std::size_t expected = first_zipped_->items().size(); values.size() != expected) {
      axis.fail(fmt::format("it has {} values and {} has {}; lists that `zip` joins must be equally long",
                            values.size(), first_zipped_->key, expected));
    }
    for (std::size_t at = 0; at < settings_.size(); ++at) settings_[at][axis.key] = values[zip_place_[at]];
    return;
  }
  if (zipped) first_zipped_ = &axis;
  if (settings_.size() * values.size() > kMostRows)
    axis.fail(fmt::format("the axes multiply past the limit of {} settings; sweep fewer values", kMostRows));
  std::vector<Json> product;
  std::vector<std::size_t> places;
  for (std::size_t at = 0; at < settings_.size(); ++at) {
    for (std::size_t place = 0; place < values.size(); ++place) {
      product.emplace_back(settings_[at])[axis.key] = values[place];
      places.push_back(zipped ? place : zip_place_[at]);
    }
  }
  settings_ = std::move(product);
  zip_place_ = std::move(places);
}

std::vector<Json> Sweep::finish() && {
  if (zip_ != nullptr) {
    if (zip_->items().size() < 2) zip_->fail("name two or more keys of this entry, as in [file, truth]");
    for (const Setting* name : zip_->items()) name->choice(keys_);
  }
  return std::move(settings_);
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
