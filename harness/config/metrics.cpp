#include "harness/config/metrics.hpp"

#include <array>
#include <optional>

#include "mdmc/metrics.hpp"

namespace harness {
namespace {

struct Covers {
  const mdmc::Cover& found;
  const mdmc::Cover& main;
  const mdmc::Cover& truth;
  mdmc::OverlappingNmi overlapping_nmi;
};

using Score = std::optional<double>;

struct Metric {
  const char* name;
  Score (*score)(const Covers&);
};

constexpr std::array kMetrics{
    Metric{"onmi_max", [](const Covers& covers) -> Score { return covers.overlapping_nmi.max; }},
    Metric{"onmi_lfk", [](const Covers& covers) -> Score { return covers.overlapping_nmi.lfk; }},
    Metric{"onmi_sum", [](const Covers& covers) -> Score { return covers.overlapping_nmi.sum; }},
    Metric{"nmi", [](const Covers& covers) -> Score { return mdmc::nmi(covers.main, covers.truth); }},
    Metric{"omega", [](const Covers& covers) -> Score { return mdmc::omega(covers.found, covers.truth); }},
    Metric{"f1",
           [](const Covers& covers) -> Score { return mdmc::best_match_f1(covers.found, covers.truth); }},
};

}  // namespace

const std::vector<std::string>& metric_names() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all;
    for (const Metric& metric : kMetrics) all.emplace_back(metric.name);
    return all;
  }();
  return names;
}

Json score_cover(const mdmc::Cover& found, const mdmc::Cover& main, const mdmc::Cover& truth) {
  const Covers covers{found, main, truth, mdmc::overlapping_nmi(found, truth)};
  Json scores;
  for (const Metric& metric : kMetrics) {
    const Score score = metric.score(covers);
    scores[metric.name] = score ? Json(*score) : Json();
  }
  return scores;
}

}  // namespace harness
