// Floating point, for the parts that only guide.
#pragma once

#include <cmath>
#include <vector>

#include "number.h"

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

}  // namespace oddcut
