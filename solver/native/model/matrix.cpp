// Operations on a whole matrix, given by rows as a Model holds it, and on the sets of positions
// that select from one. Each takes linear time, unless it says that it sorts.
#include <utility>

#include "sums.h"

namespace oddcut {

namespace {

nb::object positions_of(std::vector<Int64>& found) { return Vector(std::move(found)).finish(); }

// The positions where both items are present, and a - b has the sign.
nb::object where(const Vector& a, int sign, const Vector& b) {
    if (a.size() != b.size()) throw nb::value_error("the vectors differ in length");
    const bool alike = a.places() == b.places();
    std::vector<Int64> found;
    for (std::size_t k = 0; k < a.size(); ++k) {
        if (a[k] == Vector::absent || b[k] == Vector::absent) continue;
        const Int128 difference = alike ? a[k] - b[k] : (a.decimal(k) + -b.decimal(k)).digits;
        if (sign_of(difference) == sign) found.push_back(Int64(k));
    }
    return positions_of(found);
}

nb::object absent(const Vector& values) {
    std::vector<Int64> found;
    for (std::size_t k = 0; k < values.size(); ++k) {
        if (values[k] == Vector::absent) found.push_back(Int64(k));
    }
    return positions_of(found);
}

nb::object fractional(const Vector& values) {
    const Int128 one = power_of_ten(values.places());
    std::vector<Int64> found;
    for (std::size_t k = 0; one > 1 && k < values.size(); ++k) {
        if (values[k] != Vector::absent && values[k] % one) found.push_back(Int64(k));
    }
    return positions_of(found);
}

// The numbers below `size` that are not among the positions.
nb::object complement(nb::handle positions, std::size_t size) {
    const Numbers given(positions);
    std::vector<char> taken(size);
    for (std::size_t k = 0; k < given.size(); ++k) taken[given.position(k, size)] = true;
    std::vector<Int64> found;
    found.reserve(size - std::min(size, given.size()));
    for (std::size_t k = 0; k < size; ++k) {
        if (!taken[k]) found.push_back(Int64(k));
    }
    return positions_of(found);
}

nb::object replaced(const Vector& values, nb::handle positions, const Vector& items) {
    const Numbers places(positions, "positions", items.size());
    Vector result = values;
    for (std::size_t k = 0; k < items.size(); ++k) {
        result.set(places.position(k, values.size()), items.decimal(k));
    }
    return std::move(result).finish();
}

// `start` and `index` of some rows and columns, numbered in the order given, and the position that
// each entry had. It sorts the rows whose columns change their order.
nb::tuple submatrix(nb::handle start, nb::handle index, std::size_t column_count, nb::handle rows,
                    nb::handle columns) {
    const Rows matrix(start, index, column_count);
    const Numbers chosen_rows(rows), chosen_columns(columns);
    std::vector<std::int32_t> place(column_count, -1);
    for (std::size_t k = 0; k < chosen_columns.size(); ++k) {
        place[chosen_columns.position(k, column_count)] = std::int32_t(k);
    }
    std::vector<Int64> new_start{0}, new_index, entries;
    std::vector<std::pair<Int64, Int64>> row;
    for (std::size_t k = 0; k < chosen_rows.size(); ++k) {
        row.clear();
        matrix.each(chosen_rows.position(k, matrix.count()), [&](std::size_t entry, std::size_t j) {
            if (place[j] >= 0) row.emplace_back(place[j], entry);
        });
        if (!std::is_sorted(row.begin(), row.end())) std::sort(row.begin(), row.end());
        for (const auto& [j, entry] : row) new_index.push_back(j), entries.push_back(entry);
        new_start.push_back(Int64(entries.size()));
    }
    return nb::make_tuple(positions_of(new_start), positions_of(new_index), positions_of(entries));
}

// The rows that have from `fewest` to `most` entries.
nb::object rows_of_length(nb::handle start, Int64 fewest, Int64 most) {
    const Numbers starts(start);
    std::vector<Int64> found;
    for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
        const Int64 length = starts.get<Int64>(i + 1) - starts.get<Int64>(i);
        if (fewest <= length && length <= most) found.push_back(Int64(i));
    }
    return positions_of(found);
}

// The values with each row in coprime whole numbers; a power of ten; and for each row that this
// changes, the number by which it was divided after being multiplied by that power.
nb::tuple coprime_rows(nb::handle start, nb::handle value) {
    const Numbers starts(start);
    const Vector& values = nb::cast<const Vector&>(value);
    const Int128 one = power_of_ten(values.places());
    nb::dict divisors;
    Vector result;
    bool is_new = false;
    for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
        const std::size_t first = starts.position(i, values.size() + 1),
                          end = starts.position(i + 1, values.size() + 1);
        Int128 divisor = 0;
        for (std::size_t k = first; k < end && divisor != 1; ++k) {
            for (Int128 rest = magnitude(values[k]); rest && rest != divisor;)
                divisor = std::exchange(rest, divisor ? divisor % rest : 0);
        }
        if (!divisor) continue;
        if (divisor != one) divisors[nb::int_(i)] = object_of(divisor);
        if (!is_new && (divisor != 1 || one != 1)) {
            is_new = true;
            result = Vector(values.size(), 0);
            for (std::size_t k = 0; k < first; ++k) result.set(k, values[k]);
        }
        for (std::size_t k = first; is_new && k < end; ++k) {
            result.set(k, values[k] == divisor ? 1 : values[k] / divisor);
        }
    }
    return nb::make_tuple(is_new ? std::move(result).finish() : nb::borrow(value), object_of(one),
                          divisors);
}

// The product of a matrix and a point, both whole.
nb::object activities(nb::handle start, nb::handle index, nb::handle value, nb::handle point) {
    const Numbers values(value, "value", nb::len(index)), x(point);
    const Rows matrix(start, index, x.size());
    return in_any_width([&](auto zero) {
        using N = decltype(zero);
        std::vector<char> used(x.size());
        for (std::size_t j = 0; j < x.size(); ++j) used[j] = x.get<N>(j) != 0;
        std::vector<N> sums(matrix.count());
        for (std::size_t i = 0; i < sums.size(); ++i) {
            matrix.each(i, [&](std::size_t entry, std::size_t j) {
                if (used[j]) add_product(sums[i], values.get<N>(entry), x.get<N>(j));
            });
        }
        return numbers_of(sums);
    });
}

}  // namespace

void bind_matrix(nb::module_& module) {
    module.def("where", or_none(where))
        .def("absent", absent)
        .def("fractional", fractional)
        .def("complement", complement)
        .def("replaced", or_none(replaced))
        .def("submatrix", submatrix)
        .def("rows_of_length", rows_of_length)
        .def("coprime_rows", coprime_rows)
        .def("activities", activities);
}

}  // namespace oddcut
