// Places the other nodes around the fixed groups. A community that holds nodes of one group becomes that
// group's. One that holds several groups' nodes is divided among them by random walks from those nodes. A
// community without any stays as it is.
#pragma once

#include "core/solvers/steer/regrouping.hpp"

namespace mdmc::solvers {

/// Main labels for `with_main_labels`.
Labels labels_around_groups(const Data& data, const Result& result);

}  // namespace mdmc::solvers
