#include "core/io/links/repeated_links.hpp"

#include <algorithm>
#include <span>
#include <tuple>

#include "core/graph/structure.hpp"

namespace mdmc::io {
namespace {

using Bucket = Buckets<Link>::Bucket;

bool turned_round(const Link& a, const Link& b) { return a.source == b.target && a.target == b.source; }

// Of links with one lower end. The weights are in order too, so that their sum does not depend on the file's
// order.
constexpr auto kByHigherEnd = [](const Link& a, const Link& b) {
  const auto ends_of = [](const Link& link) {
    return (std::uint64_t{link.source} + link.target) * 2 + (link.source > link.target ? 1 : 0);
  };
  return ends_of(a) != ends_of(b) ? ends_of(a) < ends_of(b) : a.weight < b.weight;
};

// Writes each direction of each link once, to the front of `kept`.
Repeats merge_within_directions(std::span<const Link> sorted, std::span<Link> kept, bool weighted) {
  Repeats found;
  std::size_t count = 0;
  for (const Link& link : sorted) {
    if (link.source == link.target) {
      ++found.self_loops;
    } else if (count > 0 && same_ends(kept[count - 1], link)) {
      ++found.same_direction;
      kept[count - 1].weight += weighted ? link.weight : 0;
    } else {
      kept[count++] = link;
    }
  }
  for (std::size_t at = 1; at < count; ++at) {
    if (!turned_round(kept[at - 1], kept[at])) continue;
    ++found.both_directions;
    found.asymmetric |= kept[at - 1].weight != kept[at].weight;
  }
  return found;
}

void merge_directions(std::span<const Link> directed, Link* merged, bool add_weights) {
  for (std::size_t at = 0; at < directed.size(); ++at) {
    const auto [source, target, weight] = directed[at];
    const bool both = at + 1 < directed.size() && turned_round(directed[at], directed[at + 1]);
    at += both ? 1 : 0;
    *merged++ = {std::min(source, target), std::max(source, target),
                 both && add_weights ? weight + directed[at].weight : weight};
  }
}

}  // namespace

// The links go to and fro between their own array and the buckets, so that no third is needed.
Repeats merge_repeats(std::vector<Link>& links, std::size_t node_count, bool weighted) {
  const Buckets<Link> buckets = by_lower_end(links, node_count);
  std::vector<Repeats> found(buckets.size());
  std::vector<std::size_t> directed(buckets.size());
  buckets.for_each([&](const Bucket& bucket) {
    const std::span<Link> sorted = std::span(links).subspan(bucket.items_before, bucket.items.size());
    sort_bucket(bucket, sorted.data(), kByHigherEnd);
    const Repeats& own = found[bucket.index] = merge_within_directions(sorted, bucket.items, weighted);
    directed[bucket.index] = sorted.size() - own.self_loops - own.same_direction;
  });
  Repeats all;
  std::vector<std::size_t> starts;
  for (const Repeats& own : found) {
    starts.push_back(directed[starts.size()] - own.both_directions);
    all = {all.self_loops + own.self_loops, all.same_direction + own.same_direction,
           all.both_directions + own.both_directions, all.asymmetric || own.asymmetric};
  }
  const std::size_t count = counts_to_starts(starts);
  if (count < links.size() - links.size() / 4) links = std::vector<Link>();  // frees the room of the repeats
  resize_large(links, count);
  buckets.for_each([&](const Bucket& bucket) {
    merge_directions(bucket.items.first(directed[bucket.index]), links.data() + starts[bucket.index],
                     all.asymmetric);
  });
  return all;
}

}  // namespace mdmc::io
