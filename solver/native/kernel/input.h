// Reads the matrix, costs and bounds from Python sequences.
#pragma once

#include "graph.h"
#include "vector.h"

namespace oddcut {

// M, given by rows, as a bidirected graph. After its own columns comes a slack for each row, with
// the coefficient -1, which is the last entry of that row.
Incidence read_matrix(std::size_t columns, nb::handle start, nb::handle index, nb::handle value);

// The cost, doubled, and the bounds of a column or slack.
template <class N>
struct Terms {
    N cost, lower, upper;
};

// What to write of an optimum. Each includes those before it; `all` adds the reduced costs.
enum class Evidence { point, duals, all };

struct Problem {
    Index columns;
    Numbers cost, lower, upper, row_lower, row_upper;
    Evidence evidence;

    template <class N>
    Terms<N> terms(Index j, const Range<N>& range) const {
        const bool is_slack = j >= columns;
        const auto bound = [&](const Numbers& bounds, const N& infinity) -> N {
            const Index k = is_slack ? j - columns : j;
            return bounds.is_absent(k) ? infinity : N(range.checked(bounds.get<N>(k)));
        };
        const N low_value = bound(is_slack ? row_lower : lower, -range.infinity);
        const N high_value = bound(is_slack ? row_upper : upper, range.infinity);
        if (low_value > high_value) throw nb::value_error("a lower bound exceeds its upper bound");
        const N cost_2x = is_slack ? N(0) : N(range.checked(cost.get<N>(j)) * 2);
        return {range.checked(cost_2x), low_value, high_value};
    }
};

}  // namespace oddcut
