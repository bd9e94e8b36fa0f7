// Writes a verdict as a dictionary with the fields of `MatchingResult` and `OddSets` in result.py.
#pragma once

#include "duals.h"

namespace oddcut {

template <class Item>
nb::object make_list(std::size_t size, Item item) {
    nb::object list = own(PyList_New(Py_ssize_t(size)));
    for (std::size_t i = 0; i < size; ++i) {
        PyList_SET_ITEM(list.ptr(), Py_ssize_t(i), to_python(item(Index(i))));
    }
    return list;
}

// The collector would walk the caller's long lists again and again while many short ones are made.
class CollectorPause {
public:
    CollectorPause() : was_enabled_(PyGC_Disable()) {}
    CollectorPause(const CollectorPause&) = delete;
    ~CollectorPause() {
        if (was_enabled_) PyGC_Enable();
    }

private:
    bool was_enabled_;
};

template <class N>
nb::object make_members(const Duals<N>& duals) {
    std::vector<Py_ssize_t> sizes(duals.sets.size());
    for (const auto& row : duals.rows) ++sizes[row.set];
    nb::object members = own(PyList_New(Py_ssize_t(sizes.size() - 1)));
    for (Index set = 1; set < sizes.size(); ++set) {
        PyList_SET_ITEM(members.ptr(), set - 1, own(PyList_New(sizes[set])).release().ptr());
    }
    for (std::size_t v = duals.rows.size(); v-- > 0;) {
        const Index set = duals.rows[v].set;
        if (!set) continue;
        PyList_SET_ITEM(PyList_GET_ITEM(members.ptr(), set - 1), --sizes[set], to_python(Int64(v)));
    }
    return members;
}

template <class N>
void write_point(nb::dict& result, const Graph<N>& graph, Index columns) {
    ProductSum<N> objective;
    result["x"] = make_list(columns, [&](Index j) {
        const Column<N>& column = graph.columns[j];
        if (column.x != 0) objective.add(column.x, half_down(column.cost));
        return column.x;
    });
    result["objective"] = objective.total().object();
}

// A ray of the dual is written without the costs.
template <class N>
void write_duals(nb::dict& result, const Graph<N>& graph, Index columns, const Duals<N>& duals,
                 bool with_costs, bool with_reduced_costs) {
    const CollectorPause pause;
    std::vector<bool> from_top(graph.columns.size());
    nb::list high[2];  // columns, and members
    const auto reduced_cost = [&](Index j) {
        if (j + look_ahead < columns) {
            for (Index end : graph.ends(Index(j + look_ahead))) prefetch(&duals.rows[end >> 1]);
        }
        const auto price = duals.price(j);
        if (price.from_top) {
            from_top[j] = true;
            high[j >= columns].append(j >= columns ? j - columns : j);
        }
        return (with_costs ? graph.columns[j].cost : N(0)) - price.total;
    };
    if (with_reduced_costs) {
        result["reduced_costs"] = make_list(columns, reduced_cost);
    } else {
        // Only a base, or a column that has left its lower bound, can be high.
        std::vector<bool> is_base(graph.columns.size());
        for (const auto& set : duals.sets) {
            if (set.base != none) is_base[set.base >> 1] = true;
        }
        for (Index j = 0; j < columns; ++j) {
            if (is_base[j] || graph.columns[j].x != graph.columns[j].lower) reduced_cost(j);
        }
    }
    // The rule leaves the slack of an equation out of its cuts.
    result["row_duals"] = make_list(graph.ground, [&](Index v) {
        const Column<N>& slack = graph.columns[columns + v];
        return slack.lower == slack.upper ? duals.rows[v].y : reduced_cost(columns + v);
    });
    const auto& sets = duals.sets;
    nb::list exceptions;  // only a column with two ends can be taken from both of its bounds
    for (Index set = 1; set < sets.size(); ++set) {
        const Index base = sets[set].base, j = base >> 1;
        if (base == none || from_top[j] == bool(base & 1)) continue;
        INVARIANT(j < columns);
        exceptions.append(nb::make_tuple(set - 1, j));
    }
    nb::dict fields;
    fields["parents"] =
        make_list(sets.size() - 1, [&](Index k) { return Int64(sets[k + 1].parent) - 1; });
    fields["multipliers"] = make_list(sets.size() - 1, [&](Index k) {
        return sets[k + 1].total - sets[sets[k + 1].parent].total;
    });
    fields["members"] = make_members(duals);
    fields["high_columns"] = high[0];
    fields["high_members"] = high[1];
    fields["column_exceptions"] = exceptions;
    result["sets"] = fields;
    result["denominator"] = with_costs ? 2 : 1;
}

}  // namespace oddcut
