// Unions of parity classes, as in parities.py. `fixed` is a tuple of masks with remainders.
#pragma once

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

}  // namespace oddcut
