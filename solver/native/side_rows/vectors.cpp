// Exact arithmetic on the long lists of integers that pricing hands to the kernel.
#include "any_width.h"

#include <vector>

namespace oddcut {

namespace {

// An item's `__index__` could shorten the list, so its length is looked at each time.
nb::handle item(nb::handle list, std::size_t i) {
    if (i >= std::size_t(PyList_GET_SIZE(list.ptr()))) throw nb::index_error("a list is too short");
    return PyList_GET_ITEM(list.ptr(), i);
}

// The sum of the rows times their weights.
nb::list combination(const nb::list& weights, const nb::list& rows) {
    return in_any_width([&](auto zero) {
        using N = decltype(zero);
        std::vector<N> sums(nb::len(item(rows, 0)));
        for (std::size_t i = 0; i < rows.size(); ++i) {
            const N weight = factor<N>(item(weights, i));
            const auto row = nb::cast<nb::list>(item(rows, i));
            for (std::size_t j = 0; j < sums.size(); ++j)
                sums[j] += weight * factor<N>(item(row, j));
        }
        nb::list result;
        for (const N& sum : sums) result.append(object_of(sum));
        return result;
    });
}

// The product of each row with x.
nb::list products(const nb::list& rows, const nb::list& x) {
    return in_any_width([&](auto zero) {
        using N = decltype(zero);
        std::vector<std::pair<std::size_t, N>> support;
        for (std::size_t j = 0; j < x.size(); ++j) {
            if (const N value = factor<N>(item(x, j)); value != 0) support.emplace_back(j, value);
        }
        nb::list result;
        for (std::size_t i = 0; i < rows.size(); ++i) {
            const auto row = nb::cast<nb::list>(item(rows, i));
            N sum = 0;
            for (const auto& [j, value] : support) sum += value * factor<N>(item(row, j));
            result.append(object_of(sum));
        }
        return result;
    });
}

// The entries of a - b that are not zero, by position.
nb::dict differences(const nb::list& a, const nb::list& b) {
    return in_any_width([&](auto zero) {
        using N = decltype(zero);
        nb::dict result;
        for (std::size_t j = 0; j < a.size(); ++j) {
            const N difference = factor<N>(item(a, j)) - factor<N>(item(b, j));
            if (difference != 0) result[nb::int_(j)] = object_of(difference);
        }
        return result;
    });
}

}  // namespace

void bind_vectors(nb::module_& module) {
    module.def("combination", combination)
        .def("products", products)
        .def("differences", differences);
}

}  // namespace oddcut
