// The exceptions of the library. Messages name the file, line or key, the cause and the remedy.
#pragma once

#include <stdexcept>

namespace mdmc {

/// Base of all of the library's exceptions; thrown itself for faults of the machine, such as a full disk.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A file, argument or option that the caller has to correct.
class InputError : public Error {
 public:
  using Error::Error;
};

/// `Hooks::should_stop` returned true.
class Stopped : public Error {
 public:
  Stopped() : Error("stopped on request") {}
};

}  // namespace mdmc
