// Writes JSON data as `json.dumps` does with the shortest separators, several times as fast.
#include <algorithm>
#include <charconv>
#include <string>
#include <utility>

#include "number.h"

namespace oddcut {

namespace {

constexpr int most_depth = 200;

// Whether it is a string that needs no escapes.
bool is_plain_text(PyObject* object) {
    if (!PyUnicode_CheckExact(object) || !PyUnicode_IS_ASCII(object)) return false;
    const auto* text = static_cast<const char*>(PyUnicode_DATA(object));
    return std::all_of(text, text + PyUnicode_GET_LENGTH(object),
                       [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; });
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
    } else if (PyDict_CheckExact(object) && depth < most_depth) {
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

void bind_json(nb::module_& module) { module.def("json_bytes", json_bytes); }

}  // namespace oddcut
