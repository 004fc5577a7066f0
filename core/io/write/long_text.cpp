#include "core/io/write/long_text.hpp"

#include <fmt/format.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>
#include <ostream>

namespace mdmc::io {

void write_in_runs(std::ostream& out, std::size_t count,
                   const std::function<void(std::size_t, std::size_t, std::string&)>& append) {
  constexpr std::size_t kItemsPerRun = 2048;  // whose text stays in the cache until it is written
  std::vector<std::string> texts(2 * static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()));
  std::size_t next = 0;
  const auto begin_run = [&](tbb::flow_control& control) {
    if (next * kItemsPerRun >= count) control.stop();
    return next++;
  };
  const auto make_text = [&](std::size_t run) {
    // Moved out, since neighbouring strings share a cache line.
    std::string text = std::move(texts[run % texts.size()]);
    text.clear();
    append(run * kItemsPerRun, std::min(count, (run + 1) * kItemsPerRun), text);
    texts[run % texts.size()] = std::move(text);
    return run;
  };
  const auto write = [&](std::size_t run) { out << texts[run % texts.size()]; };
  tbb::parallel_pipeline(
      texts.size(), tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, begin_run) &
                        tbb::make_filter<std::size_t, std::size_t>(tbb::filter_mode::parallel, make_text) &
                        tbb::make_filter<std::size_t, void>(tbb::filter_mode::serial_in_order, write));
}

void append_weight(std::string& text, double weight) {
  if (weight == 1) {
    text += '1';
  } else {
    fmt::format_to(std::back_inserter(text), "{}", weight);
  }
}

// Three decimals by hand take a tenth of the time of a general formatter.
void append_probability(std::string& text, double probability) {
  const long thousandths = std::lrint(1000 * std::clamp(probability, 0.0, 1.0));
  const auto digit = [&](long place) { return static_cast<char>('0' + thousandths / place % 10); };
  text.append({digit(1000), '.', digit(100), digit(10), digit(1)});
}

void append_communities(std::string& text, const Result& result, NodeId node, std::string_view gap) {
  for (const Membership& membership : result.in_cover(node)) {
    if (&membership != result.memberships[node].data()) text += gap;
    append_community(text, result, membership.community);
  }
}

void append_probabilities(std::string& text, const Result& result, NodeId node, std::string_view gap) {
  for (const Membership& membership : result.in_cover(node)) {
    if (&membership != result.memberships[node].data()) text += gap;
    append_probability(text, membership.probability);
  }
}

}  // namespace mdmc::io
