#include "input.h"

#include <string>

namespace oddcut {

namespace {

// The double cover has 8 arcs for each column and slack, and an arc must fit in 30 bits.
constexpr std::size_t most_columns = std::size_t(1) << 27;

[[noreturn]] void refuse(const std::string& cause) { throw nb::value_error(cause.c_str()); }

[[noreturn]] void refuse_column(Index j) {
    refuse("column " + std::to_string(j) + " has a 1-norm over 2");
}

// Numbers too large for 64 bits are out of every range here, like the stand-in.
Int64 read_small(const Numbers& items, std::size_t k) {
    try {
        return items.get<Int64>(k);
    } catch (const Overflow&) {
        return INT64_MAX;
    }
}

}  // namespace

Incidence read_matrix(std::size_t columns, nb::handle start, nb::handle index, nb::handle value) {
    const std::size_t start_count = nb::len(start), entry_count = nb::len(index);
    if (start_count == 0) refuse("start is empty");
    if (columns >= most_columns || columns + start_count >= most_columns) {
        refuse("the matrix has too many rows and columns");
    }
    if (entry_count > 2 * columns) refuse("some column has a 1-norm over 2");
    const Numbers starts(start, "start", start_count), indices(index, "index", entry_count),
        values(value, "value", entry_count);
    Incidence shape;
    const Index rows = shape.ground = Index(start_count - 1), at_ground = 2 * rows;
    Array<Index>& column_of = shape.column_of;
    column_of.reserve(2 * (columns + rows));
    shape.first.reserve(rows + 2);
    Int64 at = read_small(starts, 0);
    for (Index row = 0; row < rows; ++row) {
        shape.first.push_back(Index(column_of.size()));
        const Int64 end = read_small(starts, row + 1);
        if (at < 0 || end < at || end > Int64(entry_count)) refuse("start is out of order");
        for (; at < end; ++at) {
            const Int64 j = read_small(indices, std::size_t(at));
            const Int64 coefficient = read_small(values, std::size_t(at));
            if (j < 0 || j >= Int64(columns)) refuse("a column index is out of range");
            if (coefficient > 2 || coefficient < -2) refuse_column(Index(j));
            for (Int64 k = magnitude(coefficient); k > 0; --k) {
                column_of.push_back(2 * Index(j) + (coefficient < 0));
            }
        }
        column_of.push_back(2 * Index(columns + row) + 1);
    }
    shape.first.push_back(Index(column_of.size()));

    shape.edges.assign(columns + rows, {{at_ground, at_ground}, {none, none}});
    for (Index row = 0; row < rows; ++row) {
        for (Index entry = shape.first[row]; entry < shape.first[row + 1]; ++entry) {
            if (entry + look_ahead < column_of.size()) {
                prefetch(&shape.edges[column_of[entry + look_ahead] >> 1]);
            }
            Edge& edge = shape.edges[column_of[entry] >> 1];
            if (edge.entries[1] != none) refuse_column(column_of[entry] >> 1);
            const int side = edge.entries[0] != none;
            edge.ends[side] = 2 * row + (column_of[entry] & 1);
            edge.entries[side] = entry;
        }
    }
    for (Index j = 0; j < shape.edges.size(); ++j) {
        const auto [a, b] = shape.edges[j].ends;
        if ((a ^ b) == 1) refuse("a row names a column twice");
        for (Index& entry : shape.edges[j].entries) {
            if (entry != none) continue;
            entry = Index(column_of.size());
            column_of.push_back(2 * j);
        }
    }
    shape.first.push_back(Index(column_of.size()));
    return shape;
}

}  // namespace oddcut
