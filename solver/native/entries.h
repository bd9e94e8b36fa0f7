// A matrix while it is collected: entries in any order, which are then sorted into rows.
#pragma once

#include <algorithm>
#include <numeric>

#include "vector.h"

namespace oddcut {

struct MatrixEntry {
    std::size_t row, column;
    Int128 numerator;
};

// `start`, `index` and `value`, as a Model holds them, of the entries `entry(0)` and so on. Those
// in one place add up, which sets `has_repeats`, and zeros are left out. Linear time, but for
// sorting each row whose columns did not come in order.
template <class Source>
nb::tuple sort_into_rows(std::size_t rows, std::size_t count, int places, Source entry,
                         bool& has_repeats) {
    std::vector<Int64> start(rows + 1), index(count);
    Vector value(count, count ? entry(0).numerator : 0, places);
    for (std::size_t k = 0; k < count; ++k) ++start[entry(k).row];
    std::partial_sum(start.begin(), start.end(), start.begin());
    const Int128 usual = count ? value[0] : 0;  // Each write to a random place is a cache miss.
    for (std::size_t k = count; k-- > 0;) {
        if (k >= 16) __builtin_prefetch(index.data() + start[entry(k - 16).row], 1);
        const auto [row, column, numerator] = entry(k);
        const std::size_t place = std::size_t(--start[row]);
        index[place] = Int64(column);
        if (numerator != usual) value.set(place, numerator);
    }
    std::size_t kept = 0;
    std::vector<std::pair<Int64, Int128>> row;
    for (std::size_t i = 0; i < rows; ++i) {
        row.clear();
        for (auto k = std::size_t(start[i]); k < std::size_t(start[i + 1]); ++k)
            row.emplace_back(index[k], value[k]);
        if (!std::is_sorted(row.begin(), row.end())) std::sort(row.begin(), row.end());
        start[i] = Int64(kept);
        for (std::size_t k = 0; k < row.size(); ++k) {
            if (k + 1 < row.size() && row[k + 1].first == row[k].first) {
                row[k + 1].second = times(row[k + 1].second + row[k].second, 1);
                has_repeats = true;
            } else if (row[k].second) {
                index[kept] = row[k].first;
                value.set(kept++, row[k].second);
            }
        }
    }
    start[rows] = Int64(kept);
    index.resize(kept);
    value.truncate(kept);
    return nb::make_tuple(Vector(std::move(start)).finish(), Vector(std::move(index)).finish(),
                          std::move(value).finish());
}

struct Entries {
    std::vector<std::uint32_t> rows, columns;
    Vector values;
    bool has_repeats = false;  // known after `by_rows`

    void add(std::size_t row, std::size_t column, const Decimal& value) {
        if (std::max(row, column) >= UINT32_MAX) throw Overflow{};
        rows.push_back(std::uint32_t(row));
        columns.push_back(std::uint32_t(column));
        values.push(value);
    }

    nb::tuple by_rows(std::size_t row_count) {
        const auto entry = [&](std::size_t k) {
            return MatrixEntry{rows[k], columns[k], values[k]};
        };
        return sort_into_rows(row_count, rows.size(), values.places(), entry, has_repeats);
    }
};

}  // namespace oddcut
