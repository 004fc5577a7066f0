#include "harness/api/stamp.hpp"

#include <fmt/format.h>

#include <fstream>

#include "mdmc/error.hpp"
#include "mdmc/version.hpp"

namespace harness {

Json stamp() {
  return {{"program", "mdmc"},
          {"format", kResultFormat},
          {"version", mdmc::version()},
          {"cpu_target", mdmc::cpu_target()}};
}

Json read_stamped(const fs::path& path) {
  Json content = fs::is_regular_file(path) ? Json::parse(std::ifstream(path), nullptr, false) : Json();
  if (!content.is_object() || content.value("program", Json()) != "mdmc" ||
      !content.value("format", Json()).is_number())
    return {};
  if (content["format"] > kResultFormat) {
    throw mdmc::InputError(fmt::format(
        "{} has format {}, and this version reads up to {}; upgrade mdmc, or choose another folder",
        path.string(), plain_text(content["format"]), kResultFormat));
  }
  return content;
}

}  // namespace harness
