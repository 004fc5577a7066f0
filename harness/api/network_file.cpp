#include "harness/api/network_file.hpp"

#include <fmt/format.h>

#include "harness/api/metrics.hpp"
#include "harness/api/reader_options.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

template <class Action>
auto naming_file(const std::string& name, const Action& action) {
  try {
    return action();
  } catch (const mdmc::InputError& error) {
    throw mdmc::InputError(fmt::format("{}: {}", name, error.what()));
  }
}

// The nodes that stay keep their order, and labels are distinct.
void keep_largest_component(Dataset& dataset) {
  const mdmc::Graph whole = std::exchange(dataset.graph, mdmc::largest_component(dataset.graph));
  for (auto& [name, values] : dataset.attributes) {
    std::vector<std::string> kept;
    for (mdmc::NodeId node = 0; kept.size() < dataset.graph.node_count(); ++node) {
      if (whole.label(node) == dataset.graph.label(static_cast<mdmc::NodeId>(kept.size())))
        kept.push_back(std::move(values[node]));
    }
    values = std::move(kept);
  }
}

}  // namespace

Dataset read_dataset(const Json& settings, const std::filesystem::path& folder) {
  const std::string name = settings.at("file");
  mdmc::GraphFile file = mdmc::read_graph(folder / name, graph_read_options(settings));
  Dataset dataset{.notices = {fmt::format("{}: {}", name == "-" ? "standard input" : name, file.notice())}};

  const Json truth = settings.value("truth", Json::object());
  const std::string truth_name = truth.value("file", name);
  mdmc::LabelledCover labelled;
  if (truth.contains("file")) {
    mdmc::CoverReadOptions options = cover_read_options(truth);
    options.graph = &file.graph;
    labelled = mdmc::read_cover(folder / truth_name, options);
  } else if (truth.contains("attribute")) {
    labelled = naming_file(name, [&] { return file.cover_from_attribute(truth["attribute"]); });
  }

  dataset.graph = std::move(file.graph);
  dataset.attributes = std::move(file.attributes);
  if (settings.value("largest_component", false)) {
    keep_largest_component(dataset);
    dataset.notices.back() += fmt::format("; largest component kept: {} nodes, {} links",
                                          dataset.graph.node_count(), dataset.graph.link_count());
  }
  if (truth.empty()) return dataset;

  const Json names = truth.value("names", Json::object());
  for (std::string& community : labelled.names) community = names.value(community, community);
  const mdmc::AlignedCover& aligned =
      dataset.truth.emplace(naming_file(truth_name, [&] { return mdmc::align(labelled, dataset.graph); }));
  dataset.notices.push_back(
      fmt::format("truth from {}: {} communities; {} of its nodes are not in the graph, and {} of the "
                  "graph's are not in it",
                  truth_name, aligned.cover.size(), aligned.missing_from_graph, aligned.missing_from_cover));
  dataset.partial = truth.value("partial", false);
  if (aligned.missing_from_cover > 0) {
    dataset.notices.back() += dataset.partial
                                  ? "; only the labelled nodes are scored"
                                  : "; those count as in no community, which lowers the scores. If they are "
                                    "only unlabelled, pass --partial, or give the truth `partial: true`";
  }
  return dataset;
}

Json score_on(const Dataset& dataset, const mdmc::Cover& found, const mdmc::Cover& main) {
  Json scores = score_quality(mdmc::quality(dataset.graph, found).whole);
  if (dataset.truth) scores.update(score_cover(found, main, dataset.truth->cover, dataset.partial));
  return scores;
}

}  // namespace harness
