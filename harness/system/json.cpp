#include "harness/system/json.hpp"

#include <fmt/format.h>

namespace harness {

std::string plain_text(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_float()) return fmt::to_string(value.get<double>());
  return value.is_null() ? "" : json_text(value);
}

}  // namespace harness
