#include "core/solvers/auto/cover/link_start.hpp"

#include <algorithm>

namespace mdmc::solvers {
namespace {

class LinkSampler {
 public:
  LinkSampler(const Network& network, const Labels& start, Random& random)
      : ends_(network.size()), total_(count_of(start)), at_source_(total_.size()) {
    for_each_link(network, [&](NodeId node, const Neighbour& other) {
      links_.push_back({node, other.node, other.weight, start[random.below(2) == 0 ? node : other.node]});
      count_in(links_.back(), 1);
    });
  }

  void sweep(Random& random) {
    for (Labelled& link : links_) {
      count_in(link, -1);
      link.community = draw(link, random);
      count_in(link, 1);
    }
  }

  Labels commonest() const {
    Labels labels;
    for (const std::vector<Ends>& own : ends_) {
      labels.push_back(std::max_element(own.begin(), own.end(), [](const Ends& a, const Ends& b) {
                         return a.count < b.count;
                       })->community);
    }
    return labels;
  }

 private:
  struct Labelled {
    NodeId source;
    NodeId target;
    float weight;
    std::uint32_t community;
  };
  struct Ends {
    std::uint32_t community;
    float count;
  };

  void count_in(const Labelled& link, float sign) {
    total_[link.community] += 2 * sign * link.weight;
    for (const NodeId node : {link.source, link.target}) {
      std::vector<Ends>& own = ends_[node];
      const auto found =
          std::find_if(own.begin(), own.end(), [&](const Ends& e) { return e.community == link.community; });
      if (found == own.end()) {
        if (sign > 0) own.push_back({link.community, link.weight});
      } else if ((found->count += sign * link.weight) < link.weight * tuning::kNegligible) {
        *found = own.back();
        own.pop_back();
      }
    }
  }

  // P(k) ∝ (n_ik + a)(n_jk + a) / n_k, without the term in a².
  std::uint32_t draw(const Labelled& link, Random& random) {
    options_.clear();
    float sum = 0;
    const auto offer = [&](std::uint32_t community, float weight) {
      options_.push_back({community, sum += weight / (std::max(total_[community], 0.0F) + 1)});
    };
    for (const auto [community, count] : ends_[link.source])
      offer(community, tuning::kLinkSmoothing * (at_source_[community] = count));
    for (const auto [community, count] : ends_[link.target])
      offer(community, count * (at_source_[community] + tuning::kLinkSmoothing));
    for (const Ends& own : ends_[link.source]) at_source_[own.community] = 0;
    const float point = static_cast<float>(random.uniform()) * sum;
    const auto drawn =
        std::find_if(options_.begin(), options_.end(), [&](const Ends& e) { return e.count > point; });
    return drawn == options_.end() ? link.community : drawn->community;
  }

  std::vector<Labelled> links_;
  std::vector<std::vector<Ends>> ends_;  ///< by node
  std::vector<float> total_;             ///< link ends, by community
  std::vector<float> at_source_;
  std::vector<Ends> options_;  ///< with cumulative weights
};

}  // namespace

Labels labels_by_links(const Network& network, const Labels& start, Run& run, Random& random) {
  LinkSampler sampler(network, start, random);
  for (int sweep = 0; sweep < tuning::kChainSweeps * network.patience(); ++sweep) {
    run.count(network.link_count());
    sampler.sweep(random);
  }
  return sampler.commonest();
}

}  // namespace mdmc::solvers
