#include "generators/lfr.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "core/graph/structure.hpp"
#include "generators/power_law.hpp"
#include "generators/wiring.hpp"
#include "mdmc/error.hpp"

namespace mdmc::generators {
namespace {

/// One of a node's memberships.
struct Member {
  NodeId node = 0;
  std::uint32_t links = 0;  ///< the node's links inside this community
  std::uint32_t community = ~0U;
};

struct Plan {
  std::vector<std::uint32_t> degree;
  Lists<Member> members;  ///< by node
  std::vector<std::uint32_t> sizes;
};

Plan draw_degrees(const LfrSettings& settings, const PowerLaw& degrees, Random& random) {
  std::vector<std::uint32_t> memberships(settings.nodes, 1);
  std::fill_n(memberships.begin(), settings.overlapping_nodes(), settings.memberships);
  random.shuffle(memberships);
  Plan plan;
  for (NodeId node = 0; node < settings.nodes; ++node) plan.degree.push_back(degrees.draw(random));
  // Link ends come in pairs.
  *std::max_element(plan.degree.begin(), plan.degree.end()) -=
      std::accumulate(plan.degree.begin(), plan.degree.end(), 0U) % 2;
  for (NodeId node = 0; node < settings.nodes; ++node) {
    const std::uint32_t degree = plan.degree[node];
    // Rounding at random keeps the mean mixing at μ.
    const auto internal =
        std::min(degree, static_cast<std::uint32_t>((1 - settings.mu) * degree + random.uniform()));
    for (std::uint32_t member = 0; member < memberships[node]; ++member)
      plan.members.push({node, (internal + member) / memberships[node]});
    plan.members.end_list();
  }
  return plan;
}

// Sizes in descending order that sum to the memberships exactly.
std::vector<std::uint32_t> draw_sizes(const LfrSettings& settings, const PowerLaw& law, Random& random) {
  const std::uint64_t total = settings.membership_count();
  std::vector<std::uint32_t> sizes;
  std::uint64_t sum = 0;
  while (sum < total) sum += sizes.emplace_back(law.draw(random));
  if (sum > total && (sizes.size() - 1) * settings.max_size >= total) {
    sum -= sizes.back();
    sizes.pop_back();
  }
  // `check` has made sure that this many communities can hold the memberships.
  // As in the original program, the smallest takes what is left over.
  std::sort(sizes.begin(), sizes.end());
  for (std::uint32_t& size : sizes) {
    const std::uint64_t others = sum - size;
    size = static_cast<std::uint32_t>(
        std::clamp<std::uint64_t>(total - std::min(others, total), settings.min_size, settings.max_size));
    sum = others + size;
  }
  std::sort(sizes.begin(), sizes.end(), std::greater());
  return sizes;
}

bool belongs_to(const Plan& plan, NodeId node, std::uint32_t community) {
  const auto own = plan.members[node];
  return std::any_of(own.begin(), own.end(),
                     [&](const Member& member) { return member.community == community; });
}

// `member` cannot take `place`, as its node is there already; it swaps with a member placed earlier.
bool swap_into(Plan& plan, Member& member, std::uint32_t place, std::span<Member* const> placed,
               Random& random) {
  constexpr int kAttempts = 200;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    Member& other = *placed[random.below(placed.size())];
    if (other.links >= plan.sizes[place] || belongs_to(plan, other.node, place) ||
        belongs_to(plan, member.node, other.community))
      continue;
    member.community = std::exchange(other.community, place);
    return true;
  }
  return false;
}

// Members with the most links choose first, each a random free place in a community that is large enough.
bool place_members(Plan& plan, std::uint32_t max_degree, Random& random) {
  const Lists<Member*> by_links(max_degree + 1, [&](const auto& add) {
    for (NodeId node = 0; node < plan.degree.size(); ++node) {
      for (Member& member : plan.members[node]) add(max_degree - member.links, &member);
    }
  });
  const std::span<Member* const> order = by_links.items();
  std::vector<std::uint32_t> places;
  std::uint32_t opened = 0;
  for (std::size_t placed = 0; placed < order.size(); ++placed) {
    Member& member = *order[placed];
    for (; opened < plan.sizes.size() && plan.sizes[opened] > member.links; ++opened)
      places.insert(places.end(), plan.sizes[opened], opened);
    if (places.empty()) return false;
    std::swap(places[random.below(places.size())], places.back());
    if (!belongs_to(plan, member.node, places.back())) {
      member.community = places.back();
    } else if (!swap_into(plan, member, places.back(), order.first(placed), random)) {
      return false;
    }
    places.pop_back();
  }
  return true;
}

// A community's link ends must be even in number: one member moves an end inside or outside.
void make_even(std::span<Member> members, std::vector<std::uint32_t>& external, Random& random) {
  const auto ends = std::accumulate(members.begin(), members.end(), std::size_t{0},
                                    [](std::size_t sum, const Member& member) { return sum + member.links; });
  if (ends % 2 == 0) return;
  const bool inward = random.below(2) == 0;
  const std::size_t start = random.below(members.size());
  for (std::size_t step = 0; step < members.size(); ++step) {
    Member& member = members[(start + step) % members.size()];
    // A node without external links gets none, so that μ = 0 stays exact.
    if (external[member.node] == 0 || (inward ? member.links + 1 >= members.size() : member.links == 0))
      continue;
    member.links = inward ? member.links + 1 : member.links - 1;
    external[member.node] = inward ? external[member.node] - 1 : external[member.node] + 1;
    return;
  }
}

std::optional<Benchmark> wire(const Plan& plan, Random& random) {
  constexpr double kMostDropped = 0.05;
  Lists<Member> members(plan.sizes.size(), [&](const auto& add) {
    for (const Member& member : plan.members.items()) add(member.community, member);
  });
  std::vector<std::uint32_t> external = plan.degree;
  for (const Member& member : plan.members.items()) external[member.node] -= member.links;

  Wiring wiring(plan.degree);
  Cover truth(members.size());
  std::size_t dropped = 0;
  for (std::size_t community = 0; community < members.size(); ++community) {
    make_even(members[community], external, random);
    std::vector<NodeId> ends;
    for (const Member& member : members[community]) {
      truth[community].push_back(member.node);
      ends.insert(ends.end(), member.links, member.node);
    }
    dropped += wiring.connect(
        std::move(ends), [](NodeId, NodeId) { return true; }, random);
    wiring.mix(random);
  }

  const Lists<std::uint32_t> communities = communities_by_node(truth, plan.degree.size());
  std::vector<NodeId> ends;
  for (NodeId node = 0; node < external.size(); ++node) ends.insert(ends.end(), external[node], node);
  dropped += wiring.connect(
      std::move(ends), [&](NodeId a, NodeId b) { return !share_community(communities, a, b); }, random);

  std::vector<Link> links = std::move(wiring).take_links();
  if (static_cast<double>(dropped) > kMostDropped * static_cast<double>(links.size())) return std::nullopt;
  return Benchmark{Graph(plan.degree.size(), std::move(links)), std::move(truth)};
}

template <class... Arguments>
void require(bool holds, fmt::format_string<Arguments...> violation, Arguments&&... arguments) {
  if (!holds)
    throw InputError("impossible LFR settings: " +
                     fmt::format(violation, std::forward<Arguments>(arguments)...));
}

}  // namespace

std::uint32_t LfrSettings::overlapping_nodes() const {
  return static_cast<std::uint32_t>(std::llround(overlap_fraction * nodes));
}

std::uint64_t LfrSettings::membership_count() const {
  return nodes + std::uint64_t{overlapping_nodes()} * (memberships - 1);
}

void check(const LfrSettings& s) {
  require(s.mu >= 0 && s.mu <= 1, "mu ({}) must lie between 0 and 1", s.mu);
  require(s.overlap_fraction >= 0 && s.overlap_fraction <= 1,
          "overlap_fraction ({}) must lie between 0 and 1", s.overlap_fraction);
  require(s.memberships >= 1, "memberships must be at least 1");
  require(s.max_degree < s.nodes, "max_degree ({}) must be below nodes ({})", s.max_degree, s.nodes);
  require(s.avg_degree >= 1 && s.avg_degree <= s.max_degree,
          "avg_degree ({}) must lie between 1 and max_degree ({})", s.avg_degree, s.max_degree);
  require(s.min_size >= 2 && s.min_size <= s.max_size, "min_size ({}) must lie between 2 and max_size ({})",
          s.min_size, s.max_size);
  require(s.max_size <= s.nodes, "max_size ({}) must not exceed nodes ({})", s.max_size, s.nodes);

  const PowerLaw degrees = PowerLaw::with_mean(s.avg_degree, s.max_degree, s.degree_exponent);
  require(degrees.mean() <= 1.05 * s.avg_degree,
          "avg_degree ({}) must be at least {:.2f} with this max_degree and degree_exponent", s.avg_degree,
          degrees.mean());
  const std::uint64_t most_communities = s.membership_count() / s.min_size;
  require(most_communities * s.max_size >= s.membership_count(),
          "no community sizes from min_size ({}) to max_size ({}) add up to the {} memberships", s.min_size,
          s.max_size, s.membership_count());
  require(s.overlapping_nodes() == 0 || s.memberships <= most_communities,
          "memberships ({}) must not exceed the {} communities that min_size allows", s.memberships,
          most_communities);
  require(s.mu == 0 || most_communities > 1, "mu must be 0 when min_size ({}) allows only one community",
          s.min_size);

  const double sharing = s.overlapping_nodes() == s.nodes ? s.memberships : 1;
  const auto inside = [&](double degree) { return std::ceil(std::floor((1 - s.mu) * degree) / sharing); };
  require(inside(s.max_degree) < s.max_size,
          "max_size ({}) must exceed the {} links that a node of max_degree has inside a community",
          s.max_size, inside(s.max_degree));
}

Benchmark generate_lfr(const LfrSettings& settings, std::uint64_t seed) {
  // Placing the members is cheap and can be unlucky often; wiring costs more, and fails only on very tight
  // settings.
  constexpr int kMostPlacements = 200;
  constexpr int kMostWirings = 5;
  check(settings);
  const PowerLaw degrees =
      PowerLaw::with_mean(settings.avg_degree, settings.max_degree, settings.degree_exponent);
  const PowerLaw sizes(settings.min_size, settings.max_size, settings.size_exponent);
  Random random(seed);
  int wirings = 0;
  for (int placement = 0; placement < kMostPlacements && wirings < kMostWirings; ++placement) {
    Plan plan = draw_degrees(settings, degrees, random);
    plan.sizes = draw_sizes(settings, sizes, random);
    if (!place_members(plan, settings.max_degree, random)) continue;
    ++wirings;
    if (std::optional<Benchmark> benchmark = wire(plan, random)) return std::move(*benchmark);
  }
  if (wirings == 0) {
    throw InputError(
        fmt::format("no LFR graph in {} draws: the communities are too small or too few for the nodes' "
                    "links; raise min_size, max_size or mu, or lower the degrees or memberships",
                    kMostPlacements));
  }
  throw InputError(
      fmt::format("no LFR graph in {} wirings: over 5% of the links cannot be placed; lower the degrees, or "
                  "give more nodes and communities",
                  wirings));
}

}  // namespace mdmc::generators
