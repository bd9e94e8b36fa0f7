// A matrix while it is collected: entries in any order, which are then sorted into rows.
#pragma once

#include <algorithm>
#include <numeric>

#include "vector.h"

namespace oddcut {

struct Entries {
    std::vector<std::uint32_t> rows, columns;
    Vector values;
    bool has_repeats = false;  // set by `by_rows`: whether two entries shared a place

    void add(std::size_t row, std::size_t column, const Decimal& value) {
        if (std::max({row, column, rows.size()}) >= UINT32_MAX) throw Overflow{};
        rows.push_back(std::uint32_t(row));
        columns.push_back(std::uint32_t(column));
        values.push(value);
    }

    // `start`, `index` and `value`, as a Model holds them: entries in one place add up, and zeros
    // are left out. Linear time, but for sorting each row whose columns did not come in order.
    nb::tuple by_rows(std::size_t row_count) {
        std::vector<Int64> start(row_count + 1);
        for (std::uint32_t row : rows) ++start[row];
        std::partial_sum(start.begin(), start.end(), start.begin());
        std::vector<std::uint64_t> order(rows.size());  // column * 2^32 + entry
        for (std::size_t k = rows.size(); k-- > 0;) {
            order[std::size_t(--start[rows[k]])] = std::uint64_t(columns[k]) << 32 | k;
        }
        std::vector<Int64> index;
        Vector value(0, 0, values.places());
        index.reserve(order.size());
        value.reserve(order.size());
        for (std::size_t i = 0; i < row_count; ++i) {
            auto at = order.begin() + start[i];
            const auto end = order.begin() + start[i + 1];
            if (!std::is_sorted(at, end)) std::sort(at, end);
            start[i] = Int64(index.size());
            while (at < end) {
                const std::uint64_t column = *at >> 32;
                Int128 sum = values[std::uint32_t(*at)];
                for (++at; at < end && *at >> 32 == column; ++at) {
                    sum = times(sum + values[std::uint32_t(*at)], 1);
                    has_repeats = true;
                }
                if (sum == 0) continue;
                index.push_back(Int64(column));
                value.push(sum);
            }
        }
        start[row_count] = Int64(index.size());
        return nb::make_tuple(Vector(std::move(start)).finish(), Vector(std::move(index)).finish(),
                              std::move(value).finish());
    }
};

}  // namespace oddcut
