#include "core/solvers/auto/starts/embedding.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>

#include "core/solvers/auto/guards.hpp"

namespace mdmc::solvers {
namespace {

void make_unit_rows(Points& points) {
  for (Eigen::Index row = 0; row < points.rows(); ++row) points.row(row) /= positive(points.row(row).norm());
}

// Of the columns' inner products, the largest first.
std::pair<Eigen::MatrixXf, Eigen::VectorXf> principal_axes(const Points& points) {
  const Eigen::MatrixXf products = points.transpose() * points;
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXf> solver(products);
  return {solver.eigenvectors().rowwise().reverse(), solver.eigenvalues().reverse()};
}

Points in_principal_components(Points points) {
  points.rowwise() -= Eigen::RowVectorXf(points.colwise().mean());
  return points * principal_axes(points).first;
}

Points orthonormal(const Points& points) {
  const auto [axes, squares] = principal_axes(points);
  const Eigen::MatrixXf scaled =
      axes * squares.cwiseMax(squares[0] * 1e-6F + kTiny).cwiseSqrt().cwiseInverse().asDiagonal();
  return points * scaled;
}

Lists<FeatureValue> weighted_rows(const Features& features, const Network& network) {
  Lists<FeatureValue> rows =
      Lists<FeatureValue>::filled(network.size(), [&](NodeId node, Lists<FeatureValue>& lists) {
        for (const auto [feature, value] : features.of_node[network.original[node]]) {
          const float rarity =
              std::log(static_cast<float>(features.of_node.size() + 1) / features.holders[feature]);
          lists.push({feature, features.is_number(feature) ? value : value * rarity});
        }
      });
  for_indices(rows.size(), [&](std::size_t node) {
    float squares = kTiny;
    for (const FeatureValue& own : rows[node]) squares += own.value * own.value;
    for (FeatureValue& own : rows[node]) own.value /= std::sqrt(squares);
  });
  return rows;
}

// The nearest of the centres to each point, and the sum of the squared distances.
double assign(const Points& points, const Points& centres, Labels& labels) {
  constexpr Eigen::Index kRowsAtOnce = 1024;
  const Eigen::RowVectorXf halves = centres.rowwise().squaredNorm().transpose() / 2;
  labels.resize(points.rows());
  double sum = 0;
  for (Eigen::Index first = 0; first < points.rows(); first += kRowsAtOnce) {
    const Points closeness =
        (points.middleRows(first, std::min(kRowsAtOnce, points.rows() - first)) * centres.transpose())
            .rowwise() -
        halves;
    for (Eigen::Index row = 0; row < closeness.rows(); ++row)
      sum += 1 - 2 * closeness.row(row).maxCoeff(&labels[first + row]);
  }
  return sum;
}

// Greedy k-means++ (Arthur and Vassilvitskii 2007).
Points first_centres(const Points& points, Eigen::Index count, Random& random) {
  constexpr int kCandidates = 3;
  Points centres(count, points.cols());
  Eigen::VectorXf nearest = Eigen::VectorXf::Constant(points.rows(), 4);
  for (Eigen::Index made = 0; made < count; ++made) {
    Eigen::VectorXf best;
    for (int tried = 0; tried < kCandidates; ++tried) {
      Eigen::Index row = 0;
      for (double left = random.uniform() * nearest.sum();
           row + 1 < points.rows() && (left -= nearest[row]) > 0;)
        ++row;
      const Eigen::VectorXf after =
          nearest.cwiseMin((points.rowwise() - points.row(row)).rowwise().squaredNorm());
      if (tried > 0 && after.sum() >= best.sum()) continue;
      best = after;
      centres.row(made) = points.row(row);
    }
    nearest = best;
  }
  return centres;
}

// Lloyd's steps. Returns the sum of the squared distances.
double settle_centres(const Points& points, Points& centres) {
  constexpr int kMostSteps = 25;
  constexpr double kTolerance = 5e-4;
  Labels labels;
  double spread = INFINITY;
  for (int made = 0; made < kMostSteps; ++made) {
    const double before = std::exchange(spread, assign(points, centres, labels));
    if (spread > before * (1 - kTolerance)) break;
    Eigen::VectorXf sizes = Eigen::VectorXf::Constant(centres.rows(), kTiny);
    centres *= kTiny;
    for (Eigen::Index row = 0; row < points.rows(); ++row) {
      centres.row(labels[row]) += points.row(row);
      ++sizes[labels[row]];
    }
    centres.array().colwise() /= sizes.array();
  }
  return spread;
}

}  // namespace

// Subspace iteration from a random start (Halko, Martinsson and Tropp 2011).
Points embedded(const Features& features, const Network& network, Random& random) {
  constexpr int kIterations = 3;
  const Lists<FeatureValue> rows = weighted_rows(features, network);
  const auto width = static_cast<Eigen::Index>(std::min(features.size(), tuning::kComponents));
  Points axes = Points::NullaryExpr(static_cast<Eigen::Index>(features.size()), width,
                                    [&] { return static_cast<float>(random.uniform() - 0.5); });
  Points points(static_cast<Eigen::Index>(network.size()), width);
  for (int made = 0;; ++made) {
    axes = orthonormal(axes);
    for_indices(rows.size(), tuning::kSampleSize, [&](NodeId node) {
      points.row(node).setZero();
      for (const auto [feature, value] : rows[node]) points.row(node) += value * axes.row(feature);
    });
    points.rowwise() -= Eigen::RowVectorXf(points.colwise().mean());
    if (made == kIterations || width == axes.rows()) break;
    axes.setZero();
    for (NodeId node = 0; node < rows.size(); ++node) {
      for (const auto [feature, value] : rows[node]) axes.row(feature) += value * points.row(node);
    }
  }
  // Nodes without attributes would all be one far point.
  for (NodeId node = 0; node < rows.size(); ++node) points.row(node) *= rows[node].empty() ? 0 : 1;
  make_unit_rows(points);
  return points;
}

Points smoothed(const Points& points, const Network& network, float reach, int steps) {
  Points now = points;
  Points next(points.rows(), points.cols());
  for (int made = 0; made < steps; ++made) {
    for_node_ranges(network, [&](const tbb::blocked_range<NodeId>& range) {
      for (NodeId node = range.begin(); node < range.end(); ++node) {
        const float own = network.degree[node] + 1;
        next.row(node) = (1 - reach) * points.row(node) + reach / own * now.row(node);
        for (const auto& [other, weight] : network.neighbours[node])
          next.row(node) += reach * weight / std::sqrt(own * (network.degree[other] + 1)) * now.row(other);
      }
    });
    now.swap(next);
  }
  make_unit_rows(now);
  return in_principal_components(std::move(now));
}

// The centres are fitted to a sample of the points.
Labels clustered(const Points& points, std::size_t count, Budget budget, Random random) {
  const auto clusters = static_cast<Eigen::Index>(count);
  Points leading = points.leftCols(std::min(2 * clusters, points.cols()));
  if (leading.cols() > 2) make_unit_rows(leading);
  const Eigen::Index stride =
      1 + leading.rows() / (static_cast<Eigen::Index>(tuning::kSampleSize) *
                            std::min(2 * clusters, static_cast<Eigen::Index>(tuning::kComponents)));
  const Points sample = leading(Eigen::seq(0, leading.rows() - 1, stride), Eigen::indexing::all);
  std::pair<double, Points> best{INFINITY, Points()};
  for (int made = 0; made < 1 + budget.spare(3); ++made) {
    Points centres = first_centres(sample, clusters, random);
    if (const double spread = settle_centres(sample, centres); made == 0 || spread < best.first)
      best = {spread, centres};
  }
  Labels labels;
  assign(leading, best.second, labels);
  return labels;
}

// Each node counts as often as it has links, or hubs that are alike would pass for likeness along links.
Likeness likeness_along_links(const Points& points, const Network& network) {
  Eigen::RowVectorXd mean = Eigen::RowVectorXd::Zero(points.cols());
  const auto ends = static_cast<double>(network.neighbours.items().size());
  for (NodeId node = 0; node < network.size(); ++node)
    mean += points.row(node).cast<double>() * (static_cast<double>(network.neighbours[node].size()) / ends);
  const Points centred = points.rowwise() - mean.cast<float>();
  double products = 0;
  double squared_products = 0;
  double squares = 0;
  for_each_link(network, [&](NodeId node, const Neighbour& other) {
    const double product = centred.row(node).dot(centred.row(other.node));
    products += product;
    squared_products += product * product;
    squares += (centred.row(node).squaredNorm() + centred.row(other.node).squaredNorm()) / 2;
  });
  return {products / positive(squares), products / std::sqrt(positive(squared_products))};
}

}  // namespace mdmc::solvers
