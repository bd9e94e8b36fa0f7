// Sums over the weights that the tall method's cuts give to remainders, in exact numbers.
//
// Masks and remainders are those of tall/parities.py. `fixed` is a tuple of masks with their
// remainders, and a cut's `weights` is a dict by mask.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "number.h"

namespace oddcut {

// Some parity classes, with masks of the type M.
template <class M>
class Parities {
public:
    explicit Parities(const nb::tuple& fixed) {
        for (nb::handle pair : fixed) {
            const M mask = from_python<M>(nb::object(pair[0]).ptr());
            fixed_.push_back({mask, mask & -mask, bool(nb::bool_(nb::object(pair[1])))});
        }
    }

    // A mask without pivots, and what to add to its remainder to get that of the given one.
    std::pair<M, bool> reduce(M mask) const {
        bool odd = false;
        for (const Fixed& fixed : fixed_) {
            const bool holds_pivot = (mask & fixed.pivot) != 0;
            mask = mask ^ (fixed.mask & -M(holds_pivot));  // a branch here could not be predicted
            odd ^= holds_pivot & fixed.odd;
        }
        return {mask, odd};
    }

private:
    struct Fixed {
        M mask, pivot;
        bool odd;
    };
    std::vector<Fixed> fixed_;
};

// The most that the weighted remainders can add up to.
nb::object greatest_sum(const nb::dict& weights, const nb::tuple& fixed);

// For each remainder that is not fixed, by its reduced mask, the sum of |multiplier * weight|.
nb::dict doubts(const nb::list& cuts, const nb::list& multipliers, const nb::tuple& fixed);

// A sum of cuts gains from knowing some of its remainders. Does without those that gain the least,
// for as long as the margin lasts, and returns the masks of the others. `known` ones cost nothing.
nb::list needed_masks(const nb::list& cuts, const nb::list& multipliers, const nb::tuple& fixed,
                      const nb::set& known, nb::handle margin);

}  // namespace oddcut
