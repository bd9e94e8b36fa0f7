// Writes JSON data as `json.dumps` does with the shortest separators, several times as fast.
#include <algorithm>
#include <charconv>
#include <string>
#include <utility>

#include "names.h"
#include "vector.h"

namespace oddcut {

namespace {

constexpr int most_depth = 200;

bool needs_no_escapes(std::string_view text) {
    return std::all_of(text.begin(), text.end(),
                       [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; });
}

bool is_plain_text(PyObject* object) {
    return PyUnicode_CheckExact(object) && PyUnicode_IS_ASCII(object) &&
           needs_no_escapes({static_cast<const char*>(PyUnicode_DATA(object)),
                             std::size_t(PyUnicode_GET_LENGTH(object))});
}

// Whether a certificate spells an item as a string: see `to_json` in the checker's numbers.py.
bool is_spelt(const Vector& values, std::size_t k) {
    if (values[k] == Vector::absent) return false;
    if (!values.places()) return magnitude(values[k]) > Int64(1) << 53;
    const Int128 unit = power_of_ten(values.places());
    return values[k] % unit || magnitude(values[k] / unit) > Int64(1) << 53;
}

// A Vector as a list of JSON data.
nb::object json_list(const Vector& values) {
    nb::object list = own(PyList_New(Py_ssize_t(values.size())));
    std::string text;
    for (std::size_t k = 0; k < values.size(); ++k) {
        text.clear();
        if (is_spelt(values, k)) spell(text, values.decimal(k));
        PyObject* const item =
            text.empty() ? values.item(k) : nb::str(text.c_str()).release().ptr();
        PyList_SET_ITEM(list.ptr(), Py_ssize_t(k), item);
    }
    return list;
}

void write_vector(std::string& out, const Vector& values) {
    out += '[';
    for (std::size_t k = 0; k < values.size(); ++k) {
        if (k) out += ',';
        const bool quoted = is_spelt(values, k);
        if (quoted) out += '"';
        values[k] == Vector::absent ? void(out += "null") : spell(out, values.decimal(k));
        if (quoted) out += '"';
    }
    out += ']';
}

void write_names(std::string& out, const Names& names, nb::handle encode) {
    out += '[';
    for (std::size_t k = 0; k < names.size(); ++k) {
        if (k) out += ',';
        if (needs_no_escapes(names[k])) {
            out.append(1, '"').append(names[k]) += '"';
        } else {
            out += nb::str(encode(nb::steal(names.item(k)))).c_str();
        }
    }
    out += ']';
}

// The usual values are written here. `encode` gives the text of anything else.
void write(std::string& out, nb::handle value, nb::handle encode, int depth) {
    PyObject* const object = value.ptr();
    if (Int64 number; read_one_digit(object, number)) {
        char digits[24];
        out.append(digits, std::to_chars(digits, digits + sizeof digits, number).ptr);
    } else if (PyList_CheckExact(object) && depth < most_depth) {
        out += '[';
        for (Py_ssize_t k = 0; k < PyList_GET_SIZE(object); ++k) {
            if (k) out += ',';
            write(out, nb::borrow(PyList_GET_ITEM(object, k)), encode, depth + 1);
        }
        out += ']';
    } else if (PyDict_Check(object) && depth < most_depth) {
        const char* separator = "";
        out += '{';
        for (const auto [key, item] : nb::borrow<nb::dict>(value)) {
            if (!PyUnicode_Check(key.ptr())) throw nb::type_error("a key is not a string");
            write(out += std::exchange(separator, ","), key, encode, depth + 1);
            write(out += ':', item, encode, depth + 1);
        }
        out += '}';
    } else if (value.is_none()) {
        out += "null";
    } else if (PyLong_CheckExact(object)) {
        out += nb::str(value).c_str();
    } else if (is_plain_text(object)) {
        out.append(1, '"').append(static_cast<const char*>(PyUnicode_DATA(object))).append(1, '"');
    } else if (nb::isinstance<Vector>(value)) {
        write_vector(out, *nb::inst_ptr<Vector>(value));
    } else if (nb::isinstance<Names>(value)) {
        write_names(out, *nb::inst_ptr<Names>(value), encode);
    } else {
        out += nb::str(encode(value)).c_str();
    }
}

nb::bytes json_bytes(nb::handle data, nb::handle encode) {
    std::string out;
    write(out, data, encode, 0);
    return nb::bytes(out.data(), out.size());
}

}  // namespace

void bind_json(nb::module_& module) {
    module.def("json_bytes", json_bytes).def("json_list", json_list);
}

}  // namespace oddcut
