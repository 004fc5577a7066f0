// Runs a check on each CPU target that this machine has, or on that of MDMC_CPU_TARGET.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>

#include "mdmc/version.hpp"

template <class Check>
void for_each_target(const Check& check) {
  const char* const only = std::getenv("MDMC_CPU_TARGET");
  for (const std::string& target : only != nullptr ? std::vector<std::string>{only} : mdmc::cpu_targets()) {
    SCOPED_TRACE(target);
    mdmc::use_cpu_target(target);
    check();
  }
  mdmc::use_cpu_target(mdmc::cpu_targets().front());
}
