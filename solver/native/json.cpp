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

// Text in pieces, so that it is never copied as it grows.
class Output {
public:
    Output& operator+=(char c) {
        *room(1) = c;
        ++used_;
        return *this;
    }
    Output& operator+=(std::string_view text) {
        used_ += text.copy(room(text.size()), text.size());
        return *this;
    }
    void integer(Int64 number) {
        char* const at = room(24);
        used_ += std::size_t(std::to_chars(at, at + 24, number).ptr - at);
    }
    void quoted(std::string_view text) { ((*this += '"') += text) += '"'; }
    nb::list finish() {
        pieces_.append(nb::bytes(buffer_.data(), std::exchange(used_, 0)));
        return pieces_;
    }

private:
    std::vector<char> buffer_ = std::vector<char>(1 << 16);
    std::size_t used_ = 0;
    nb::list pieces_;

    char* room(std::size_t size) {
        if (used_ + size > buffer_.size()) {
            finish();
            buffer_.resize(std::max(size, buffer_.size()));
        }
        return buffer_.data() + used_;
    }
};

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

// A Vector as a list of JSON data. Equal items mostly share an object, which saves memory.
nb::object json_list(const Vector& values) {
    nb::object list = own(PyList_New(Py_ssize_t(values.size())));
    std::string text;
    Recent<nb::object> spelt(values.size());
    std::vector<PyObject*> indices;  // by value; the list owns them
    const auto item = [&](std::size_t k) {
        const Int128 value = values[k];
        if (is_spelt(values, k)) {
            nb::object& known = spelt[value];
            if (!known.is_valid()) {
                text.clear();
                spell(text, values.decimal(k));
                known = nb::str(text.c_str());
            }
            return known.inc_ref().ptr();
        }
        // Python shares the integers up to 256 by itself.
        if (value <= 256 || value >= Int128(values.size())) return values.item(k);
        indices.resize(values.size());
        PyObject*& known = indices[std::size_t(value)];
        return known ? Py_NewRef(known) : known = values.item(k);
    };
    for (std::size_t k = 0; k < values.size(); ++k) {
        PyList_SET_ITEM(list.ptr(), Py_ssize_t(k), item(k));
    }
    return list;
}

void write_vector(Output& out, const Vector& values) {
    std::string text;
    out += '[';
    for (std::size_t k = 0; k < values.size(); ++k) {
        if (k) out += ',';
        if (values[k] == Vector::absent) {
            out += "null";
        } else if (is_spelt(values, k)) {
            text.clear();
            spell(text, values.decimal(k));
            out.quoted(text);
        } else {
            out.integer(
                Int64(values.places() ? values[k] / power_of_ten(values.places()) : values[k]));
        }
    }
    out += ']';
}

void write_names(Output& out, const Names& names, nb::handle encode) {
    out += '[';
    for (std::size_t k = 0; k < names.size(); ++k) {
        if (k) out += ',';
        if (needs_no_escapes(names[k])) {
            out.quoted(names[k]);
        } else {
            out += nb::str(encode(nb::steal(names.item(k)))).c_str();
        }
    }
    out += ']';
}

// The usual values are written here. `encode` gives the text of anything else.
void write(Output& out, nb::handle value, nb::handle encode, int depth) {
    PyObject* const object = value.ptr();
    if (Int64 number; read_one_digit(object, number)) {
        out.integer(number);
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
        out.quoted(static_cast<const char*>(PyUnicode_DATA(object)));
    } else if (nb::isinstance<Vector>(value)) {
        write_vector(out, *nb::inst_ptr<Vector>(value));
    } else if (nb::isinstance<Names>(value)) {
        write_names(out, *nb::inst_ptr<Names>(value), encode);
    } else {
        out += nb::str(encode(value)).c_str();
    }
}

nb::list json_pieces(nb::handle data, nb::handle encode) {
    Output out;
    write(out, data, encode, 0);
    return out.finish();
}

}  // namespace

void bind_json(nb::module_& module) {
    module.def("json_pieces", json_pieces).def("json_list", json_list);
}

}  // namespace oddcut
