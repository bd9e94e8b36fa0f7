// Exact arithmetic on the long vectors of integers that pricing hands to the kernel.
#include "sums.h"

namespace oddcut {

namespace {

Int128 quotient(Int128 a, Int128 b) { return a < b ? 0 : a / b; }
BigInt quotient(const BigInt& a, const BigInt& b) {
    return BigInt(own(PyNumber_FloorDivide(a.object().ptr(), b.object().ptr())));
}

// The sum of the rows times their weights.
nb::object combination(nb::handle weights, const nb::list& rows) {
    const Numbers weight(weights, "weights", rows.size());
    return in_any_width([&](auto zero) {
        using N = decltype(zero);
        std::vector<N> sums(nb::len(nb::handle(rows[0])));
        for (std::size_t i = 0; i < weight.size(); ++i) {
            const N times = weight.get<N>(i);
            const Numbers row(rows[i], "a row", sums.size());
            for (std::size_t j = 0; times != 0 && j < sums.size(); ++j) {
                add_product(sums[j], times, row.get<N>(j));
            }
        }
        return numbers_of(sums);
    });
}

// `scale` times a model's costs, less its last rows times their weights.
nb::object priced_costs(nb::handle model, nb::handle scale, nb::handle weights) {
    const Numbers cost(model.attr("cost")), value(model.attr("value")), weight(weights);
    const Rows matrix(model.attr("start"), model.attr("index"), cost.size());
    if (weight.size() > matrix.count()) throw nb::index_error();
    return in_any_width([&](auto zero) {
        using N = decltype(zero);
        std::vector<N> sums(cost.size());
        const N factor = from_python<N>(scale.ptr());
        for (std::size_t j = 0; j < sums.size(); ++j) add_product(sums[j], factor, cost.get<N>(j));
        for (std::size_t i = 0; i < weight.size(); ++i) {
            const N times = -small<N>(weight, i);
            if (times == 0) continue;
            matrix.each(matrix.count() - weight.size() + i, [&](std::size_t entry, std::size_t j) {
                add_product(sums[j], times, value.get<N>(entry));
            });
        }
        return numbers_of(sums);
    });
}

// The positions of the `count` items that are nearest to zero, and of any that tie with them.
nb::object smallest(nb::handle values, std::size_t count) {
    const Numbers items(values);
    return in_any_width([&](auto zero) {
        using N = decltype(zero);
        std::vector<N> sizes;
        for (std::size_t j = 0; j < items.size(); ++j)
            sizes.push_back(magnitude(small<N>(items, j)));
        std::vector<N> order(sizes);
        std::vector<Int64> found;
        if (const std::size_t kept = std::min(count, order.size())) {
            std::nth_element(order.begin(), order.begin() + std::ptrdiff_t(kept - 1), order.end());
            for (std::size_t j = 0; j < sizes.size(); ++j) {
                if (sizes[j] <= order[kept - 1]) found.push_back(Int64(j));
            }
        }
        return Vector(std::move(found)).finish();
    });
}

// The entries of a - b that are not zero, by position.
nb::dict differences(nb::handle first, nb::handle second) {
    const Numbers a(first), b(second, "the second vector", a.size());
    return in_any_width([&](auto zero) {
        using N = decltype(zero);
        nb::dict result;
        for (std::size_t j = 0; j < a.size(); ++j) {
            const N difference = small<N>(a, j) - small<N>(b, j);
            if (difference != 0) result[nb::int_(j)] = object_of(difference);
        }
        return result;
    });
}

// The absolute values of the items that are not zero, ascending.
nb::object sorted_sizes(nb::handle values) {
    const Numbers items(values);
    return in_any_width([&](auto zero) {
        using N = decltype(zero);
        std::vector<N> sizes;
        for (std::size_t j = 0; j < items.size(); ++j) {
            if (const N item = small<N>(items, j); item != 0) sizes.push_back(magnitude(item));
        }
        std::sort(sizes.begin(), sizes.end());
        return numbers_of(sizes);
    });
}

// Reduced-cost fixing. An integer column whose rate has the sign can move at most gap / |rate| from
// its `near` bound, which is finite. Returns the columns for which that is short of the `far`
// bound, and their new ones. The gap is not negative.
nb::tuple within_reach(nb::handle rates, int sign, nb::handle gap, nb::handle near, nb::handle far,
                       const nb::list& integer) {
    const Numbers rate(rates, "rates", integer.size()), from(near, "near", rate.size()),
        to(far, "far", rate.size());
    return in_any_width([&](auto zero) {
        using N = decltype(zero);
        const N room = small<N>(Numbers(nb::make_tuple(gap)), 0);
        std::vector<Int64> columns;
        std::vector<N> bounds;
        for (std::size_t j = 0; j < rate.size(); ++j) {
            const N price = negate_if(sign < 0, small<N>(rate, j));
            if (price <= 0 || !nb::bool_(integer[j])) continue;
            const N bound = small<N>(from, j) + negate_if(sign < 0, quotient(room, price));
            if (to.is_absent(j) || sign_of(small<N>(to, j) - bound) == sign) {
                columns.push_back(Int64(j));
                bounds.push_back(bound);
            }
        }
        return nb::make_tuple(Vector(std::move(columns)).finish(), numbers_of(bounds));
    });
}

}  // namespace

void bind_vectors(nb::module_& module) {
    module.def("combination", combination)
        .def("priced_costs", priced_costs)
        .def("smallest", smallest)
        .def("differences", differences)
        .def("sorted_sizes", sorted_sizes)
        .def("within_reach", within_reach);
}

}  // namespace oddcut
