#include "mdmc/error.hpp"
#include "mdmc/version.hpp"
#include "python/binding/parts.hpp"

NB_MODULE(_core, module) {
  namespace nb = nanobind;
  // Notebooks keep results alive until the very end, which is no leak.
  nb::set_leak_warnings(false);
  nb::register_exception_translator([](const std::exception_ptr& thrown, void* /*payload*/) {
    try {
      std::rethrow_exception(thrown);
    } catch (const mdmc::InputError& error) {
      PyErr_SetString(PyExc_ValueError, error.what());
    }
  });
  module.def("version", mdmc::version);
  module.def("use_cpu_target", mdmc::use_cpu_target);
  binding::bind_graphs(module);
  binding::bind_tables(module);
  binding::bind_results(module);
  binding::bind_solving(module);
  binding::bind_experiments(module);
}
