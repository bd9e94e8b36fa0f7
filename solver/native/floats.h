// Floating point, for the parts that only guide.
#pragma once

#include <cmath>
#include <vector>

#include "number.h"

// For a function: twice as many floats at a time where the processor can, with the same results.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(ODDCUT_CHECKS)
#define ODDCUT_WIDE __attribute__((target_clones("avx2", "default")))
#else
#define ODDCUT_WIDE
#endif

namespace oddcut {

using Floats = std::vector<double>;

inline double to_float(nb::handle number) {
    const double value = PyFloat_AsDouble(number.ptr());
    if (value == -1 && PyErr_Occurred()) throw nb::python_error();
    return value;
}

inline Floats to_floats(nb::handle numbers, std::size_t size) {
    Floats values;
    values.reserve(size);
    for (nb::handle number : numbers) values.push_back(to_float(number));
    if (values.size() != size) throw nb::value_error("a vector has the wrong length");
    return values;
}

inline void add_multiple(double* __restrict sum, double times, const double* __restrict other,
                         std::size_t size) {
    for (std::size_t i = 0; i < size; ++i) sum[i] += times * other[i];
}

// Four sums side by side, since the compiler may not reorder one.
inline double dot(const double* a, const double* b, std::size_t size) {
    double sums[4] = {};
    std::size_t i = 0;
    for (; i + 4 <= size; i += 4) {
        for (std::size_t k = 0; k < 4; ++k) sums[k] += a[i + k] * b[i + k];
    }
    for (; i < size; ++i) sums[0] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

template <class Item>
nb::list list_of(const std::vector<Item>& items) {
    nb::list result;
    for (const Item& item : items) result.append(item);
    return result;
}

}  // namespace oddcut
