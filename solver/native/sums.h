// Exact sums over a model's arrays, for use within `in_any_width`.
#pragma once

#include "any_width.h"
#include "vector.h"

namespace oddcut {

inline void add_product(BigInt& sum, const BigInt& a, const BigInt& b) { sum += a * b; }
inline void add_product(Int128& sum, Int128 a, Int128 b) {
    const bool is_short = a == Int64(a) && b == Int64(b);
    sum = Range<Int128>(122).checked(sum + (is_short ? a * b : times(a, b)));
}

// An item to which a few others can be added.
template <class N>
N small(const Numbers& items, std::size_t k) {
    if constexpr (std::is_same_v<N, Int128>) return Range<Int128>(122).checked(items.get<N>(k));
    return items.get<N>(k);
}

// A Vector, or a list of Python's integers.
template <class N>
nb::object numbers_of(const std::vector<N>& items) {
    if constexpr (std::is_same_v<N, BigInt>) {
        nb::list result;
        for (const N& item : items) result.append(item.object());
        return result;
    } else {
        Vector result(items.size(), 0);
        for (std::size_t k = 0; k < items.size(); ++k) {
            result.set(k, Range<Int128>(122).checked(items[k]));
        }
        return std::move(result).finish();
    }
}

// The places of a matrix's entries, from a Model's `start` and `index`.
class Rows {
public:
    Rows(nb::handle start, nb::handle index, std::size_t columns)
        : start_(start), index_(index), columns_(columns) {
        if (!start_.size()) throw nb::value_error("start is empty");
    }

    std::size_t count() const { return start_.size() - 1; }
    // Calls `visit(entry, column)` along row i.
    template <class Visit>
    void each(std::size_t i, Visit visit) const {
        const std::size_t end = start_.position(i + 1, index_.size() + 1);
        for (std::size_t entry = start_.position(i, end + 1); entry < end; ++entry) {
            visit(entry, index_.position(entry, columns_));
        }
    }

private:
    Numbers start_, index_;
    std::size_t columns_;
};

}  // namespace oddcut
