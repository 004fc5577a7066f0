// Runs a check on each CPU target that this machine has.
#pragma once

#include <gtest/gtest.h>

#include "mdmc/version.hpp"

template <class Check>
void for_each_target(const Check& check) {
  for (const std::string& target : mdmc::cpu_targets()) {
    SCOPED_TRACE(target);
    mdmc::use_cpu_target(target);
    check();
  }
  mdmc::use_cpu_target(mdmc::cpu_targets().front());
}
