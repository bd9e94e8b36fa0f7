// One pass of pricing: for each vertex, the pairs of least reduced cost below a threshold.
//
//     reduced cost = factor * distance(u, v) - potential(u) - potential(v) + 2 w(common set)
//
// It is computed in doubles. With whole data that they hold, that is exact. Otherwise the caller
// rounds the data outward and gives a `slop`, and no pair below the threshold is missed.
#pragma once

#include "common_sets.h"
#include "kd_tree.h"
#include "scores.h"
#include "watch.h"

namespace oddcut::pairs {

struct Request {
    double factor, slop, threshold;
    const double* potentials;  // by vertex
    const Int64* homes;        // by vertex: its smallest set
    // The partners to pass over, those of u from skip_start[u] to skip_start[u + 1].
    const Int64 *skip_start, *skipped;
    std::size_t each;   // pairs for each vertex, at most
    std::size_t quota;  // after so many a partner is hidden, so that not all take the same
    bool forward;       // whether to look only at partners that come later in the tree
    int orthant;  // unless -1, only at those that lie above on the axes of its bits, and below on
                  // the others
};

struct Found {
    double reduced;
    Vertex u, v;
    std::uint32_t position;  // of v in the tree
    bool operator<(const Found& other) const { return reduced < other.reduced; }
};

class Pass {
public:
    std::vector<Found> found;
    double least_left = INFINITY;  // no pair that was passed over is below it

    Pass(const Space& space, const KdTree& tree, const Request& request, const CommonSets& sets,
         Watch& watch)
        : space_(space),
          tree_(tree),
          request_(request),
          sets_(sets),
          watch_(watch),
          summaries_(tree.nodes.size()),
          taken_(tree.order.size()),
          point_(space.dimension) {
        for (Vertex v : tree.order) {
            potentials_.push_back(request.potentials[v]);
            homes_.push_back(std::uint32_t(request.homes[v]));
            paths_.push_back(sets.along_path(homes_.back()));
        }
        potentials_.resize(in_tiles(tree.order.size()));
        paths_.resize(potentials_.size());
        for (std::size_t node = tree.nodes.size(); node-- > 0;) summarise(node);
    }

    void search_from(Vertex u) {
        u_ = u;
        path_ = sets_.along_path(home_ = std::size_t(request_.homes[u]));
        first_ = request_.forward ? tree_.position[u] + 1 : 0;
        for (std::size_t axis = 0; axis < point_.size(); ++axis)
            point_[axis] = double(space_.at(u, axis));
        cut_ = request_.threshold;
        best_.clear();
        if (!tree_.nodes.empty() && bound(0) < cut_) visit(0);
        for (const Found& pair : best_) {
            if (++taken_[pair.position] == request_.quota) hide(pair.position);
        }
        least_left = std::min(least_left, cut_);
        found.insert(found.end(), best_.begin(), best_.end());
        watch_.poll();
    }

private:
    struct Summary {
        double potential, less_path;  // the greatest, and the greatest less its `along_path`
        std::uint32_t first_set, last_set;
    };

    const Space& space_;
    const KdTree& tree_;
    const Request request_;
    const CommonSets& sets_;
    Watch& watch_;
    std::vector<Summary> summaries_;            // by node
    std::vector<double> potentials_;            // in the tree's order; minus infinity once hidden
    std::vector<double> paths_;                 // likewise
    std::vector<std::uint32_t> taken_, homes_;  // likewise
    std::vector<double> point_, entries_, hits_;
    std::vector<Found> best_;  // of u, a heap with the worst on top
    Vertex u_ = 0;
    std::size_t first_ = 0;  // the first position in the tree that it looks at
    std::size_t home_ = 0;
    double path_ = 0;
    double cut_ = 0;  // what a pair of u must be below

    void summarise(std::size_t node) {
        const KdTree::Node& at = tree_.nodes[node];
        Summary sum{-INFINITY, -INFINITY, UINT32_MAX, 0};
        const auto include = [&](const Summary& part) {
            sum = {std::max(sum.potential, part.potential), std::max(sum.less_path, part.less_path),
                   std::min(sum.first_set, part.first_set), std::max(sum.last_set, part.last_set)};
        };
        if (at.right) {
            include(summaries_[node + 1]);
            include(summaries_[at.right]);
        }
        for (std::size_t k = at.begin; k < at.end && !at.right; ++k) {
            include({potentials_[k], potentials_[k] - paths_[k], homes_[k], homes_[k]});
        }
        summaries_[node] = sum;
    }

    void hide(std::size_t position) {
        potentials_[position] = least_left = -INFINITY;
        if (!space_.dimension) return;  // A matrix is one leaf, which is never pruned.
        std::size_t node = 0;
        while (const std::size_t right = tree_.nodes[node].right) {
            node = position < tree_.nodes[right].begin ? node + 1 : right;
        }
        for (summarise(node); node;) summarise(node = tree_.nodes[node].parent);
    }

    // What the sets add to every pair of u in a node, at least.
    double shared(std::size_t first_set, std::size_t last_set) const {
        return sets_.twice(std::min(home_, first_set), std::max(home_, last_set));
    }

    // Whether a box does, which is given by its ends.
    template <class End>
    bool reaches_orthant(End end) const {
        for (std::size_t axis = 0; request_.orthant >= 0 && axis < point_.size(); ++axis) {
            const bool above = request_.orthant >> axis & 1;
            if ((end(axis, above) >= point_[axis]) != above) return false;
        }
        return true;
    }

    double priced(double distance) const {
        const double product = request_.factor * distance;
        return product - request_.slop * std::abs(product);
    }

    // No pair of u in the node has a smaller reduced cost.
    double bound(std::size_t node) const {
        ++watch_.work;
        if (tree_.nodes[node].end <= first_ || !tree_.may_pair(node, u_)) return INFINITY;
        if (!space_.dimension) return -INFINITY;
        const auto end = [&](std::size_t axis, bool top) { return tree_.end(node, axis, top); };
        if (!reaches_orthant(end)) return INFINITY;
        const bool farthest = request_.factor < 0;
        const auto distance = [&](bool above) {
            return space_.bound(tree_.norm_to(node, point_.data(), above), above);
        };
        const double reach = distance(farthest);
        if (space_.longest < INFINITY && (farthest ? distance(false) : reach) > space_.longest)
            return INFINITY;
        const Summary& sum = summaries_[node];
        const double gain = std::min(sum.potential - shared(sum.first_set, sum.last_set),
                                     std::max(sum.potential - path_, sum.less_path));
        return priced(reach) - gain - request_.potentials[u_];
    }

    void visit(std::size_t node) {
        std::size_t near = node + 1, far = tree_.nodes[node].right;
        if (!far) return scan(node);
        double near_bound = bound(near), far_bound = bound(far);
        if (far_bound < near_bound) std::swap(near, far), std::swap(near_bound, far_bound);
        if (near_bound < cut_) visit(near);
        if (far_bound < cut_) visit(far);
    }

    // Scores a leaf with unrounded distances, and then looks closely at the few that may count.
    void scan(std::size_t node) {
        const std::size_t begin = std::max<std::size_t>(tree_.nodes[node].begin, first_),
                          end = tree_.nodes[node].end, from = begin / tile * tile,
                          count = in_tiles(end - from);
        const double factor = request_.factor;
        const double* points = tree_.points.data() + from * space_.dimension;
        double rate = factor, rounding = 0;
        if (space_.dimension) {
            const double error = space_.error() + request_.slop;
            rate *= space_.unrounded(1) * (factor > 0 ? 1 - error : 1 + error);
            if (space_.metric == Metric::euclidean || space_.divisor > 1) {
                rounding = std::abs(factor) * (space_.rounds_up ? factor < 0 : 0.5);
            }
        } else {
            entries_.resize(count);
            for (std::size_t k = begin; k < end; ++k)
                entries_[k - from] = priced(space_.entry(u_, tree_.order[k]));
            points = entries_.data();
            rate = 1;
        }
        // In an exact pass, a reduced cost below the cut is 1 below it: more than any error.
        const double shift = rounding + request_.potentials[u_] - 0.5 * !request_.slop;
        const Summary& sum = summaries_[node];
        const double floor = shared(sum.first_set, sum.last_set);
        const Scoring how{space_.metric, space_.dimension, point_.data(), rate, floor,
                          path_,         cut_ + shift};
        watch_.work += count * (space_.dimension + 4) / 32 + 1;
        if (hits_.size() < count) hits_.resize(count);
        if (!score_tiles(how, count, points, &potentials_[from], &paths_[from], hits_.data()))
            return;
        for (std::size_t k = begin; k < end; ++k) {
            const double norm = hits_[k - from];
            if (std::isnan(norm)) continue;
            const double size = space_.metric == Metric::euclidean ? std::sqrt(norm) : norm;
            const double sets = shared(homes_[k], homes_[k]);
            if (rate * size - potentials_[k] + sets < cut_ + shift) consider(k, sets);
        }
    }

    void consider(std::size_t position, double sets) {
        const Vertex v = tree_.order[position];
        ++watch_.work;
        if (v == u_ || !space_.within_calipers(u_, v)) return;
        if (!reaches_orthant([&](std::size_t axis, bool) { return double(space_.at(v, axis)); }))
            return;
        const double distance =
            space_.dimension ? double(space_.distance(u_, v)) : space_.entry(u_, v);
        const double reduced =
            priced(distance) - potentials_[position] - request_.potentials[u_] + sets;
        if (!(reduced < cut_ && distance <= space_.longest)) return;
        const Int64 *first = request_.skipped + request_.skip_start[u_],
                    *last = request_.skipped + request_.skip_start[u_ + 1];
        if (std::binary_search(first, last, Int64(v))) return;
        if (best_.size() == request_.each) {
            std::pop_heap(best_.begin(), best_.end());
            best_.pop_back();
        }
        best_.push_back({reduced, u_, v, std::uint32_t(position)});
        std::push_heap(best_.begin(), best_.end());
        if (best_.size() == request_.each) cut_ = best_[0].reduced;
    }
};

}  // namespace oddcut::pairs
