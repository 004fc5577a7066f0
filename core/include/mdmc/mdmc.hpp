// The whole public interface of the mdmc library.
#pragma once

#include "mdmc/cover.hpp"
#include "mdmc/detect.hpp"
#include "mdmc/error.hpp"
#include "mdmc/graph.hpp"
#include "mdmc/io.hpp"
#include "mdmc/metrics.hpp"
#include "mdmc/version.hpp"
