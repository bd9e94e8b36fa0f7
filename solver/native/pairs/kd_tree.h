// A k-d tree over one side of a block. Its leaves grow with the dimension, so that in many
// dimensions, where boxes prune little, a search is vector arithmetic over long blocks of points.
#pragma once

#include <numeric>

#include "space.h"

namespace oddcut::pairs {

constexpr std::size_t tile = 16;  // points whose norms are summed at once, in registers

inline std::size_t in_tiles(std::size_t count) { return (count + tile - 1) / tile * tile; }

class KdTree {
public:
    struct Node {
        std::uint32_t begin, end;  // in `order`
        std::uint32_t parent;
        std::uint32_t right;  // 0 at a leaf; the left child is the next node
    };

    std::vector<Node> nodes;
    std::vector<Vertex> order;
    std::vector<std::uint32_t> position;  // in `order`, by vertex
    std::vector<double> points;  // in order, by tile: its first coordinates, then its second ones

    // Over the vertices from `begin` to `end`. O(d n log n).
    KdTree(const Space& space, std::size_t begin, std::size_t end)
        : order(end - begin), points(in_tiles(order.size()) * space.dimension), space_(space) {
        std::iota(order.begin(), order.end(), Vertex(begin));
        leaf_size_ =
            space.dimension
                ? in_tiles(std::min<std::size_t>(2 * space.dimension * space.dimension, 256))
                : order.size();
        if (!order.empty()) build(0, std::uint32_t(order.size()), 0);
        position.resize(end);
        for (std::uint32_t k = 0; k < order.size(); ++k) {
            position[order[k]] = k;
            double* const out = points.data() + k / tile * tile * space.dimension + k % tile;
            for (std::size_t axis = 0; axis < space.dimension; ++axis)
                out[axis * tile] = double(space.at(order[k], axis));
        }
    }

    double end(std::size_t node, std::size_t axis, bool top) const {
        return boxes_[2 * (node * space_.dimension + axis) + top];
    }

    // The least norm from a point to a node's box, or the greatest.
    double norm_to(std::size_t node, const double* point, bool greatest) const {
        const double* box = boxes_.data() + 2 * node * space_.dimension;
        const bool squares = space_.has_squares(), sums = space_.metric != Metric::chebyshev;
        if (squares && !greatest) {  // the usual case, without a branch
            using Ends = double __attribute__((vector_size(16), aligned(8), may_alias));
            Ends sum{};
            for (std::size_t axis = 0; axis < space_.dimension; ++axis) {
                const Ends gaps =
                    (reinterpret_cast<const Ends*>(box)[axis] - point[axis]) * Ends{1, -1};
                const Ends outside = gaps > 0 ? gaps : Ends{};
                sum += outside * outside;
            }
            return sum[0] + sum[1];
        }
        double norm = 0;
        for (std::size_t axis = 0; axis < space_.dimension; ++axis, box += 2) {
            const double below = box[0] - point[axis], above = point[axis] - box[1];
            const double gap = greatest ? -std::min(below, above) : std::max({below, above, 0.0});
            norm = squares ? norm + gap * gap : sums ? norm + gap : std::max(norm, gap);
        }
        return norm;
    }

    // Whether the calipers may allow a vertex some partner in a node.
    bool may_pair(std::size_t node, Vertex u) const {
        const std::pair<Int64, Int64>* range = ranges_.data() + node * space_.calipers.size();
        for (const Caliper& caliper : space_.calipers) {
            const Int64 below = range->first - caliper.values[u],
                        above = caliper.values[u] - range->second;
            if (std::max(below, above) > caliper.most || -std::min(below, above) < caliper.least)
                return false;
            ++range;
        }
        return true;
    }

private:
    const Space& space_;
    std::size_t leaf_size_;
    std::vector<double> boxes_;                    // by node and axis: the least and the greatest
    std::vector<std::pair<Int64, Int64>> ranges_;  // the same by node and caliper

    void build(std::uint32_t begin, std::uint32_t end, std::uint32_t parent) {
        const std::uint32_t node = std::uint32_t(nodes.size());
        nodes.push_back({begin, end, parent, 0});
        const auto first = order.begin() + begin, last = order.begin() + end;
        const std::size_t dimension = space_.dimension;
        boxes_.resize(boxes_.size() + 2 * dimension);
        double* const box = boxes_.data() + 2 * node * dimension;
        for (auto at = first; at < last; ++at) {
            for (std::size_t axis = 0; axis < dimension; ++axis) {
                const double x = double(space_.at(*at, axis));
                box[2 * axis] = at == first ? x : std::min(box[2 * axis], x);
                box[2 * axis + 1] = at == first ? x : std::max(box[2 * axis + 1], x);
            }
        }
        const Int64* narrow = nullptr;  // the values of a caliper far narrower than the node
        for (const Caliper& caliper : space_.calipers) {
            const auto by_value = [&](Vertex u, Vertex v) {
                return caliper.values[u] < caliper.values[v];
            };
            const auto [low, high] = std::minmax_element(first, last, by_value);
            ranges_.emplace_back(caliper.values[*low], caliper.values[*high]);
            const Int64 spread = ranges_.back().second - ranges_.back().first;
            if (!narrow && spread && spread / 4 >= caliper.most) narrow = caliper.values;
        }
        if (end - begin <= leaf_size_) return;

        auto middle = first + in_tiles((end - begin) / 2);
        if (narrow) {  // Equal values stay together.
            std::nth_element(first, middle, last,
                             [&](Vertex u, Vertex v) { return narrow[u] < narrow[v]; });
            const Int64 median = narrow[*middle];
            const auto low =
                std::partition(first, middle, [&](Vertex u) { return narrow[u] < median; });
            const auto high =
                std::partition(middle, last, [&](Vertex u) { return narrow[u] == median; });
            middle = low - first > last - high ? low : high;
        } else {
            std::size_t widest = 0;
            const auto width = [&](std::size_t axis) { return box[2 * axis + 1] - box[2 * axis]; };
            for (std::size_t axis = 1; axis < dimension; ++axis) {
                if (width(axis) > width(widest)) widest = axis;
            }
            std::nth_element(first, middle, last, [&](Vertex u, Vertex v) {
                return space_.at(u, widest) < space_.at(v, widest);
            });
        }
        const std::uint32_t cut = std::uint32_t(middle - order.begin());
        build(begin, cut, node);
        nodes[node].right = std::uint32_t(nodes.size());
        build(cut, end, node);
    }
};

}  // namespace oddcut::pairs
