// JSON values. Objects keep their keys sorted, so equal values have equal text.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace harness {

using Json = nlohmann::json;

/// Bytes that are not UTF-8, as another program's stderr may hold, are replaced.
inline std::string json_text(const Json& value, int indent = -1) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

/// The same for a string alone, and quicker where nothing needs an escape.
std::string json_string(const std::string& text);

/// A struct from an object that may be older than some of its members; those keep their initial values.
template <class Struct>
Struct over_defaults(const Json& stored) {
  Json members = Struct();
  members.update(stored);
  return members.get<Struct>();
}

/// A value as a user would type it.
std::string plain_text(const Json& value);

}  // namespace harness
