// What the odd sets add to the reduced cost of a pair, and bounds on that for groups of pairs.
#pragma once

#include <algorithm>
#include <vector>

#include "number.h"

namespace oddcut::pairs {

// Twice the weight of the smallest set around two others. Sets are in preorder, after a set 0.
class CommonSets {
public:
    CommonSets(const Int64* parents, const double* weights, std::size_t count)
        : own_(weights), deepest_(deepest(parents, count)) {
        least_.emplace_back(count);
        for (std::size_t set = 1; set < count; ++set) least_[0][set] = weights[parents[set]];
        for (std::size_t span = 1; 2 * span < count; span *= 2) {
            std::vector<double> row(count - 2 * span + 1);
            for (std::size_t k = 0; k < row.size(); ++k) {
                row[k] = std::min(least_.back()[k], least_.back()[k + span]);
            }
            least_.push_back(std::move(row));
        }
    }

    // Where the path ends that always goes on to the child with the most sets in it. O(sets).
    static std::size_t deepest(const Int64* parents, std::size_t count) {
        std::vector<std::size_t> sizes(count, 1), heaviest(count);
        for (std::size_t set = count; set-- > 1;) {
            std::size_t& child = heaviest[parents[set]];
            if (!child || sizes[set] > sizes[child]) child = set;
            sizes[parents[set]] += sizes[set];
        }
        std::size_t set = 0;
        while (heaviest[set]) set = heaviest[set];
        return set;
    }

    // Twice the weight of the last set on that path that holds a set. Two sets share at least the
    // smaller of theirs. One huge blossom with holes all over it defeats `twice`, but not this.
    double along_path(std::size_t set) const {
        return twice(std::min(set, deepest_), std::max(set, deepest_));
    }

    // For two sets, low <= high. It also bounds that of any two sets between them from below. O(1).
    double twice(std::size_t low, std::size_t high) const {
        if (low == high || !low) return 2 * own_[low];
        const int level = 63 - __builtin_clzll(high - low);
        return 2 * std::min(least_[level][low + 1],
                            least_[level][high + 1 - (std::size_t(1) << level)]);
    }

private:
    const double* own_;
    std::size_t deepest_;
    // [k][s] is the least weight of a parent among the 2^k sets from s on.
    std::vector<std::vector<double>> least_;
};

}  // namespace oddcut::pairs
