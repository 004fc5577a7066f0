#include "harness/api/network_file.hpp"

#include <fmt/format.h>

#include <algorithm>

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

void add_nodes(const std::vector<std::string>& added, Dataset& dataset) {
  std::vector<std::string> labels;
  for (mdmc::NodeId node = 0; node < dataset.graph.node_count(); ++node)
    labels.push_back(dataset.graph.label(node));
  labels.insert(labels.end(), added.begin(), added.end());
  const std::size_t count = labels.size();
  for (auto& [name, values] : dataset.attributes) values.resize(count);
  dataset.graph =
      mdmc::Graph(count, {dataset.graph.links().begin(), dataset.graph.links().end()}, std::move(labels));
}

void add_attributes(const Json& settings, const std::filesystem::path& folder, Dataset& dataset) {
  const auto columns = settings.value("attribute_columns", std::vector<std::string>());
  const std::string name = settings.value("attributes", settings.at("file"));
  const auto others =
      settings.value("largest_component", false) ? mdmc::OtherNodes::kSkip : mdmc::OtherNodes::kAdd;
  mdmc::AttributeFile file =
      settings.contains("attributes")
          ? mdmc::read_attributes(folder / name, dataset.graph, columns, others)
          : naming_file(name, [&] { return mdmc::attributes_from(dataset.attributes, columns); });
  if (!file.added_nodes.empty()) add_nodes(file.added_nodes, dataset);
  dataset.given = std::move(file.attributes);
  dataset.notices.push_back(fmt::format("attributes from {}: {} values of {} features", name,
                                        dataset.given.entries.size(), dataset.given.features.size()));
  for (const std::string& note : file.notes) dataset.notices.back() += "; " + note;
}

// By its content, since the same column can come by many names and files.
void refuse_truth_as_attribute(const Dataset& dataset) {
  const mdmc::Attributes& given = dataset.given;
  std::vector<mdmc::Community> holders(given.features.size());
  for (const mdmc::AttributeEntry& entry : given.entries) holders[entry.feature].push_back(entry.node);
  std::vector<mdmc::Cover> by_column(given.columns.size());
  for (std::size_t feature = 0; feature < holders.size(); ++feature)
    by_column[given.features[feature].column].push_back(std::move(holders[feature]));
  const auto in_order = [](mdmc::Cover cover) {
    for (mdmc::Community& members : cover) std::ranges::sort(members);
    std::ranges::sort(cover);
    return cover;
  };
  for (std::size_t column = 0; column < by_column.size(); ++column) {
    if (by_column[column].size() == dataset.truth->cover.size() &&
        in_order(by_column[column]) == in_order(dataset.truth->cover))
      throw mdmc::InputError(
          fmt::format("the attribute {} is the truth itself; leave it out with --attribute-columns",
                      given.columns[column].name));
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
  if (settings.contains("attributes") || settings.contains("attribute_columns"))
    add_attributes(settings, folder, dataset);
  if (truth.empty()) return dataset;

  const Json names = truth.value("names", Json::object());
  for (std::string& community : labelled.names) community = names.value(community, community);
  const mdmc::AlignedCover& aligned =
      dataset.truth.emplace(naming_file(truth_name, [&] { return mdmc::align(labelled, dataset.graph); }));
  dataset.notices.push_back(
      fmt::format("truth from {}: {} communities; {} of its nodes are not in the graph, and {} of the "
                  "graph's are not in it",
                  truth_name, aligned.cover.size(), aligned.missing_from_graph, aligned.missing_from_cover));
  refuse_truth_as_attribute(dataset);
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
