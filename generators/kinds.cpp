#include "generators/kinds.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <map>

#include "core/graph/relations.hpp"
#include "generators/blocks.hpp"
#include "mdmc/error.hpp"

namespace mdmc::generators {
namespace {

using Groups = std::vector<std::uint32_t>;  // by node

Groups equal_groups(std::uint32_t nodes, std::uint32_t count, Random& random) {
  Groups groups(nodes);
  for (NodeId node = 0; node < nodes; ++node) groups[node] = node % count;
  random.shuffle(groups);
  return groups;
}

// Some may be empty.
Cover members_by_group(const Groups& groups) {
  Cover cover(std::ranges::max(groups) + 1);
  for (NodeId node = 0; node < groups.size(); ++node) cover[groups[node]].push_back(node);
  return cover;
}

Cover truth_of(const Groups& groups) {
  Cover cover = members_by_group(groups);
  std::erase_if(cover, [](const Community& members) { return members.empty(); });
  return cover;
}

// From nodes of `sources` to nodes of `targets`, which may be the same. A source whose group is not `tight`
// links to any target.
std::vector<Link> planted_links(const EqualGroups& settings, const Groups& sources, const Groups& targets,
                                const std::vector<bool>& tight, Random& random) {
  const Cover members = members_by_group(targets);
  std::vector<Link> links;
  for (auto left = static_cast<std::size_t>(settings.nodes * settings.avg_degree / 2); left > 0; --left) {
    const NodeId source = random.below(sources.size());
    const std::uint32_t home = sources[source];
    NodeId target = random.below(targets.size());
    const bool leaves = random.uniform() < settings.mu && members[home].size() < targets.size();
    if (tight.empty() || tight[home]) {
      while (leaves && targets[target] == home) target = random.below(targets.size());
      if (!leaves) target = members[home][random.below(members[home].size())];
    }
    if (&sources != &targets || source != target) links.push_back({source, target});
  }
  return links;
}

Benchmark with_relations(Relations relations, const Groups& groups) {
  std::vector<Link> merged;
  for (Relation& part : relations.parts) {
    add_up_repeats(part.links, relations.directed);
    for (Link& link : part.links) {
      link.weight = 1;
      merged.push_back({std::min(link.source, link.target), std::max(link.source, link.target)});
    }
  }
  return {.graph = simple_graph(groups.size(), std::move(merged)),
          .truth = truth_of(groups),
          .relations = std::move(relations)};
}

}  // namespace

void check(const EqualGroups& settings) {
  if (settings.communities < 2 || settings.communities > settings.nodes / 4)
    throw InputError("impossible settings: communities must lie between 2 and a quarter of nodes");
  if (settings.avg_degree < 1 || settings.avg_degree >= settings.nodes)
    throw InputError("impossible settings: avg_degree must be at least 1, and below nodes");
}

Benchmark generate(const AttributedSettings& settings, std::uint64_t seed) {
  check(settings);
  Random random(seed);
  const Groups groups = equal_groups(settings.nodes, settings.communities, random);
  Benchmark made =
      with_relations({.parts = {{"", planted_links(settings, groups, groups, {}, random)}}}, groups);
  made.relations = {};
  made.attributes.columns = {{"words"}};
  const std::size_t all_words = std::size_t{settings.communities} * settings.vocabulary;
  while (made.attributes.features.size() < all_words)
    made.attributes.features.push_back({fmt::format("w{}", made.attributes.features.size() + 1)});
  for (NodeId node = 0; node < settings.nodes; ++node) {
    const std::uint32_t topic =
        random.uniform() < settings.wrong_nodes ? random.below(settings.communities) : groups[node];
    std::map<std::uint32_t, float> counts;
    for (std::uint32_t word = 0; word < settings.words; ++word)
      ++counts[random.uniform() < settings.attribute_mu
                   ? random.below(all_words)
                   : topic * settings.vocabulary + random.below(settings.vocabulary)];
    for (const auto& [word, count] : counts) made.attributes.entries.push_back({node, word, count});
  }
  return made;
}

Benchmark generate(const DirectedSettings& settings, std::uint64_t seed) {
  check(settings);
  Random random(seed);
  const Groups groups = equal_groups(settings.nodes, settings.communities, random);
  std::vector<Link> links = planted_links(settings, groups, groups, {}, random);
  for (Link& link : links) {
    const bool forward = random.uniform() < settings.bias;
    if (groups[link.source] != groups[link.target] && (groups[link.source] < groups[link.target]) != forward)
      std::swap(link.source, link.target);
  }
  return with_relations({.directed = true, .parts = {{"", std::move(links)}}}, groups);
}

Benchmark generate(const TwoModeSettings& settings, std::uint64_t seed) {
  check(settings);
  Random random(seed);
  const auto second = std::clamp(static_cast<std::uint32_t>(settings.second_side * settings.nodes),
                                 settings.communities, settings.nodes - settings.communities);
  Groups groups = equal_groups(settings.nodes - second, settings.communities, random);
  const Groups of_second = equal_groups(second, settings.communities, random);
  std::vector<Link> links = planted_links(settings, groups, of_second, {}, random);
  for (Link& link : links) link.target += settings.nodes - second;
  Sides sides(groups.size(), 0);
  sides.resize(settings.nodes, 1);
  groups.insert(groups.end(), of_second.begin(), of_second.end());
  return {.graph = simple_graph(settings.nodes, std::move(links)),
          .truth = truth_of(groups),
          .sides = std::move(sides)};
}

Benchmark generate(const LayeredSettings& settings, std::uint64_t seed) {
  check(settings);
  Random random(seed);
  const Groups groups = equal_groups(settings.nodes, settings.communities, random);
  const auto shown = static_cast<std::uint32_t>(std::lround(settings.tight_share * settings.communities));
  Relations relations{.kind = Relations::Kind::kLayers};
  for (std::uint32_t layer = 0; layer < settings.layers + settings.noise_layers; ++layer) {
    std::vector<bool> tight(settings.communities);
    for (std::uint32_t at = 0; layer < settings.layers && at < shown; ++at)
      tight[(std::size_t{layer} * shown + at) % tight.size()] = true;
    relations.parts.push_back({fmt::format("{}{}", layer < settings.layers ? "layer" : "noise", layer + 1),
                               planted_links(settings, groups, groups, tight, random)});
  }
  return with_relations(std::move(relations), groups);
}

Benchmark generate(const ChangingSettings& settings, std::uint64_t seed) {
  check(settings);
  Random random(seed);
  const Groups first = equal_groups(settings.nodes, settings.communities, random);
  Groups groups = first;
  Relations relations{.kind = Relations::Kind::kSteps};
  std::vector<Cover> truths;
  for (std::uint32_t step = 1; step <= settings.steps; ++step) {
    const Groups before = groups;
    for (NodeId node = 0; node < settings.nodes; ++node) {
      std::uint32_t& group = groups[node];
      // It joins the community of a node outside its own.
      const bool moves = step > 1 && random.uniform() < settings.moving;
      for (int tried = 0; moves && group == before[node] && tried < 100; ++tried)
        group = before[random.below(settings.nodes)];
      if (step == settings.split_step && group == 0 && node % 2 == 0) group = settings.communities;
      if (step == settings.merge_step && group == settings.communities - 1) --group;
    }
    relations.parts.push_back({std::to_string(step), planted_links(settings, groups, groups, {}, random)});
    truths.push_back(truth_of(groups));
  }
  Benchmark made = with_relations(std::move(relations), first);
  made.truth_by_step = std::move(truths);
  return made;
}

}  // namespace mdmc::generators
