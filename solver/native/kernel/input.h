// Reads the matrix, costs and bounds from Python sequences.
#pragma once

#include "graph.h"

namespace oddcut {

// A sequence of integers and None, of a known length.
class Sequence {
public:
    Sequence(nb::handle sequence, const char* name, std::size_t size);

    PyObject* operator[](std::size_t i) const {
        // An item's `__index__` could have shortened the list.
        const std::size_t size = std::size_t(Py_SIZE(items_.ptr()));
        if (i >= size) throw nb::index_error();
        PyObject** const items = reinterpret_cast<PyListObject*>(items_.ptr())->ob_item;
        if (i + look_ahead < size) prefetch(items[i + look_ahead]);
        return items[i];
    }

private:
    nb::object items_;  // a list
};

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
    Sequence cost, lower, upper, row_lower, row_upper;
    Evidence evidence;

    template <class N>
    Terms<N> terms(Index j, const Range<N>& range) const {
        const auto number = [&](PyObject* item) -> N {
            return range.checked(from_python<N>(item));
        };
        const bool is_slack = j >= columns;
        PyObject* const low = is_slack ? row_lower[j - columns] : lower[j];
        const N low_value = low == Py_None ? -range.infinity : number(low);
        PyObject* const high = is_slack ? row_upper[j - columns] : upper[j];
        const N high_value = high == Py_None ? range.infinity : number(high);
        if (low_value > high_value) throw nb::value_error("a lower bound exceeds its upper bound");
        return {is_slack ? N(0) : N(range.checked(number(cost[j]) * 2)), low_value, high_value};
    }
};

}  // namespace oddcut
