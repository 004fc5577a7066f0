#include "core/solvers/link/prior.hpp"

namespace mdmc::solvers {
namespace {

auto each_count(const Prior& prior, const Table& counts) {
  return [&](const auto& visit) {
    for (std::size_t node = 0; node < counts.rows(); ++node) {
      for (std::size_t k = 0; k < counts.columns(); ++k) visit(k, prior.walked[node][k], counts[node][k]);
    }
  };
}

}  // namespace

void Prior::refresh() {
  if (mass.size() != walked.size()) mass = Table(walked.rows(), walked.columns());
  for (std::size_t node = 0; node < walked.rows(); ++node) {
    for (std::size_t k = 0; k < walked.columns(); ++k)
      mass[node][k] = static_cast<float>(mass_of(k, walked[node][k]));
  }
}

double log_joint(const kernels::Links& links, const std::vector<std::uint32_t>& communities,
                 const Prior& prior, Table& counts) {
  count_link_ends(links, communities, counts);
  return log_joint_of(prior, each_count(prior, counts));
}

std::vector<Slope> alpha_slopes(const Prior& prior, const Table& counts) {
  return alpha_slopes_of(prior, each_count(prior, counts));
}

}  // namespace mdmc::solvers
