// The parts of the module mdmc._core. Settings and records cross the boundary as JSON text.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>
#include <tbb/task_arena.h>

#include <memory>

#include "harness/api/setting.hpp"
#include "mdmc/data.hpp"

namespace binding {

namespace nb = nanobind;

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;
/// Keyword arguments, each as the text that a flag would have.
using Keywords = std::map<std::string, std::string>;

inline harness::Setting keyword_setting(const std::string& key, const std::string& text) {
  return {.kind = harness::Setting::Kind::kScalar, .origin = key, .scalar = text};
}

inline std::map<std::string, harness::Setting> keyword_settings(const Keywords& given) {
  std::map<std::string, harness::Setting> settings;
  for (const auto& [key, text] : given) settings[key] = keyword_setting(key, text);
  return settings;
}

template <class T>
using Column = nb::ndarray<const T, nb::ndim<1>, nb::device::cpu>;

/// A numpy array that owns the values.
template <class T>
nb::ndarray<nb::numpy, T, nb::ndim<1>> to_numpy(std::vector<T> values) {
  values.reserve(1);  // so that even an empty array has an address
  auto owned = std::make_unique<std::vector<T>>(std::move(values));
  const nb::capsule owner(owned.get(),
                          [](void* vector) noexcept { delete static_cast<std::vector<T>*>(vector); });
  std::vector<T>& kept = *owned.release();
  return {kept.data(), {kept.size()}, owner};
}

/// Where parallel work must run: on so many threads, or all for 0, and on one in a forked child.
tbb::task_arena arena(std::size_t threads = 0);

/// The same function, run in `arena()`.
template <class Returned, class... Arguments>
auto in_arena(Returned (*function)(Arguments...)) {
  return [function](Arguments... arguments) {
    return arena().execute([&] { return function(std::forward<Arguments>(arguments)...); });
  };
}

/// What a graph's links have beyond their ends and weights.
struct Kind {
  mdmc::Relations relations;
  mdmc::Sides sides;

  mdmc::Data data_of(const mdmc::Graph& graph) const { return mdmc::Data(graph).with(relations).with(sides); }
};

void bind_graphs(nb::module_& module);
void bind_tables(nb::module_& module);
void bind_results(nb::module_& module);
void bind_solving(nb::module_& module);
void bind_experiments(nb::module_& module);

}  // namespace binding
