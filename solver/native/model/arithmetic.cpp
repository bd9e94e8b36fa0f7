// Whole-vector operations. Each returns None where its result does not fit in a Vector;
// model/vectors.py then does the same with Python's numbers.
#include <charconv>
#include <cmath>
#include <cstring>
#include <utility>

#include "any_width.h"
#include "entries.h"

namespace oddcut {

namespace {

// A float means the decimal that it prints as. From `infinity` outward, it is no bound.
template <class Float>
Decimal from_float(Float value, double infinity) {
    if (infinity && (infinity > 0 ? value >= Float(infinity) : value <= Float(infinity))) {
        return {Vector::absent, 0};
    }
    if (std::abs(value) < 1e6 && value == Float(Int64(value))) return {Int64(value), 0};
    char text[32];
    const char* end =
        std::to_chars(text, text + sizeof text, value, std::chars_format::scientific).ptr;
    return parse_decimal({text, std::size_t(end - text)});
}

Decimal from_object(PyObject* item, double infinity) {
    if (PyLong_CheckExact(item) || PyBool_Check(item))
        return {times(from_python<Int128>(item), 1), 0};
    if (PyFloat_Check(item)) return from_float(PyFloat_AS_DOUBLE(item), infinity);
    if (item == Py_None && infinity) return {Vector::absent, 0};
    throw Overflow{};
}

class Buffer : public Py_buffer {
public:
    explicit Buffer(nb::handle array) {
        if (PyObject_GetBuffer(array.ptr(), this, PyBUF_RECORDS_RO)) throw nb::python_error();
    }
    Buffer(const Buffer&) = delete;
    ~Buffer() { PyBuffer_Release(this); }

    template <class Item>
    bool holds(std::string_view codes) const {
        return ndim == 1 && itemsize == sizeof(Item) && codes.find(format) != codes.npos;
    }
    template <class Item>
    Item at(Py_ssize_t k) const {
        Item item;
        std::memcpy(&item, static_cast<const char*>(buf) + k * strides[0], sizeof item);
        return item;
    }
};

// A list of ints, floats and None, or a NumPy array of floats or of 64-bit integers.
nb::object pack(nb::handle items, double infinity) {
    Vector vector;
    vector.reserve(nb::len(items));
    if (PyList_Check(items.ptr())) {
        for (nb::handle item : nb::borrow<nb::list>(items))
            vector.push(from_object(item.ptr(), infinity));
        return std::move(vector).finish();
    }
    const Buffer array(items);
    const bool doubles = array.holds<double>("d"), floats = array.holds<float>("f");
    if (!doubles && !floats && !array.holds<Int64>("lq")) throw Overflow{};
    for (Py_ssize_t k = 0; k < array.shape[0]; ++k) {
        vector.push(doubles  ? from_float(array.at<double>(k), infinity)
                    : floats ? from_float(array.at<float>(k), infinity)
                             : Decimal{array.at<Int64>(k), 0});
    }
    return std::move(vector).finish();
}

nb::object take(const Vector& values, nb::handle positions) {
    const Numbers chosen(positions);
    Vector result(chosen.size(), 0, values.places());
    for (std::size_t k = 0; k < chosen.size(); ++k) {
        result.set(k, values[chosen.position(k, values.size())]);
    }
    return std::move(result).finish();
}

nb::object part(const Vector& values, std::size_t first, std::size_t end) {
    end = std::min(end, values.size());
    Vector result(end - std::min(first, end), 0, values.places());
    for (std::size_t k = first; k < end; ++k) result.set(k - first, values[k]);
    return std::move(result).finish();
}

nb::object joined(const nb::list& parts) {
    Vector result;
    for (nb::handle item : parts) {
        const Vector& values = nb::cast<const Vector&>(item);
        for (std::size_t k = 0; k < values.size(); ++k) result.push(values.decimal(k));
    }
    return std::move(result).finish();
}

nb::object repeated(nb::handle item, std::size_t count) {
    const Decimal number = from_object(item.ptr(), INFINITY);
    return Vector(count, number.digits, number.places).finish();
}

nb::object negated(const Vector& values) {
    Vector result = values;
    for (std::size_t k = 0; k < values.size(); ++k) {
        if (values[k] != Vector::absent) result.set(k, -values[k]);
    }
    return std::move(result).finish();
}

// Times a decimal, given as text. No item is absent.
nb::object scaled(const Vector& values, nb::str text) {
    const Decimal factor = parse_decimal(text.c_str());
    if (values.places() + factor.places > most_places) throw Overflow{};
    Vector result(values.size(), 0, values.places() + factor.places);
    for (std::size_t k = 0; k < values.size(); ++k) result.set(k, times(values[k], factor.digits));
    return std::move(result).finish();
}

// A numerator and a denominator whose ratio makes the values coprime whole numbers, and those.
nb::object coprime(const Vector& values) {
    Int128 divisor = 0;
    for (std::size_t k = 0; k < values.size() && divisor != 1; ++k) {
        for (Int128 rest = magnitude(values[k]); rest;)
            divisor = std::exchange(rest, divisor % rest);
    }
    divisor += !divisor;
    Vector result(values.size(), 0);
    for (std::size_t k = 0; k < values.size(); ++k) {
        result.set(k, divisor == 1 ? values[k] : values[k] / divisor);
    }
    return nb::make_tuple(object_of(power_of_ten(values.places())), object_of(divisor),
                          std::move(result).finish());
}

// The items as 64-bit integers, for NumPy.
nb::object to_bytes(const Vector& values) {
    std::vector<Int64> items(values.size());
    for (std::size_t k = 0; k < items.size(); ++k) {
        if (values.places() || values[k] != Int64(values[k])) throw Overflow{};
        items[k] = Int64(values[k]);
    }
    return nb::bytes(items.data(), items.size() * sizeof(Int64));
}

// The positions of the items that are not zero.
nb::object support(const Vector& values) {
    std::vector<Int64> positions;
    for (std::size_t k = 0; k < values.size(); ++k) {
        if (values[k]) positions.push_back(Int64(k));
    }
    return Vector(std::move(positions)).finish();
}

nb::object by_rows(std::size_t row_count, std::size_t column_count, nb::handle rows,
                   nb::handle columns, const Vector& values) {
    const Numbers row(rows, "rows", values.size()), column(columns, "columns", values.size());
    const auto entry = [&](std::size_t k) {
        return MatrixEntry{row.position(k, row_count), column.position(k, column_count), values[k]};
    };
    bool has_repeats;
    return sort_into_rows(row_count, values.size(), values.places(), entry, has_repeats);
}

// A row for each vertex, and a column for each edge, with 1 at its tail and a sign at its head.
nb::object incidence(std::size_t vertices, nb::handle tails, nb::handle heads, int head_sign) {
    const Numbers tail(tails), head(heads, "heads", tail.size());
    const auto end = [&](std::size_t k) {
        return MatrixEntry{(k % 2 ? head : tail).position(k / 2, vertices), k / 2,
                           k % 2 ? head_sign : 1};
    };
    bool has_loops;
    return sort_into_rows(vertices, 2 * tail.size(), 0, end, has_loops);
}

}  // namespace

void bind_arithmetic(nb::module_& module) {
    module.def("pack", or_none(pack))
        .def("take", take)
        .def("part", part)
        .def("joined", or_none(joined))
        .def("repeated", or_none(repeated), nb::arg().none(), nb::arg())
        .def("negated", negated)
        .def("scaled", or_none(scaled))
        .def("coprime", coprime)
        .def("support", support)
        .def("to_bytes", or_none(to_bytes))
        .def("by_rows", or_none(by_rows))
        .def("incidence", incidence);
}

}  // namespace oddcut
