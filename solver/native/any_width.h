// Sums of products of Python's integers: in machine words where they fit, and exact in any case.
#pragma once

#include "number.h"

namespace oddcut {

// Runs `task` with a zero of 128 bits and, if that throws Overflow, with one of Python's.
template <class Task>
auto in_any_width(Task task) {
    try {
        return task(Int128(0));
    } catch (const Overflow&) {
        return task(BigInt(0));
    }
}

// The function, but with None as its result where it throws Overflow.
template <class... Arguments>
auto or_none(nb::object (*function)(Arguments...)) {
    return [function](Arguments... arguments) {
        try {
            return function(arguments...);
        } catch (const Overflow&) {
            return nb::object(nb::none());
        }
    };
}

// In 128 bits, no sum of products of two such numbers can overflow: it has under 2^30 terms.
template <class N>
N factor(nb::handle item) {
    if constexpr (std::is_same_v<N, Int128>) {
        return Range<Int64>(48).checked(from_python<Int64>(item.ptr()));
    } else {
        return from_python<N>(item.ptr());
    }
}

template <class N>
nb::object object_of(const N& value) {
    return nb::steal(to_python(value));
}

}  // namespace oddcut
