#include "core/solvers/sparse/masses.hpp"

namespace mdmc::solvers {

Masses::Masses(const LinkBlocks& blocks, const Entries& entries, const Strengths& strengths, double offset)
    : blocks_(blocks),
      eta_(strengths.eta),
      masses_(entries.items().size()),
      totals_(sums_by_community(entries, &Entry::count, eta_.size())),
      changes_(blocks.block_count() * eta_.size()) {
  for_indices(masses_.size(), [&](std::size_t at) {
    const Entry& entry = entries.items()[at];
    masses_[at] = static_cast<float>(strengths.alpha[entry.community] * entry.walked + offset + entry.count);
  });
  for (std::size_t k = 0; k < totals_.size(); ++k)
    totals_[k] += strengths.alpha[k] + offset * static_cast<double>(entries.size());
}

void Masses::sweep(const std::function<void(std::size_t, View)>& visit) {
  const std::size_t count = totals_.size();
  blocks_.sweep([&](std::size_t task, std::size_t block) {
    View view;
    view.masses_ = masses_.data();
    view.changes_ = &changes_[block * count];
    view.totals_ = totals_.data();
    view.eta_ = eta_.data();
    visit(task, view);
  });
  Pieces(count, 1 + kCheapItemsPerPiece / blocks_.block_count())
      .for_each([&](std::size_t /*piece*/, std::size_t first, std::size_t last) {
        for (std::size_t block = 0; block < blocks_.block_count(); ++block) {
          for (std::size_t k = first; k < last; ++k)
            totals_[k] += std::exchange(changes_[block * count + k], 0);
        }
      });
}

}  // namespace mdmc::solvers
