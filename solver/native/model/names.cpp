// Makes the names of rows and columns, and numbers the distinct ones among many.
#include "names.h"

#include <nanobind/stl/string_view.h>

#include <charconv>

#include "any_width.h"
#include "vector.h"

namespace oddcut {

namespace {

nb::object pack_names(const nb::list& items) {
    Names names;
    for (nb::handle item : items) {
        std::string_view name;
        if (!PyUnicode_CheckExact(item.ptr()) || !nb::try_cast(item, name)) throw Overflow{};
        names.push(name);
    }
    return nb::cast(std::move(names));
}

nb::object numbered(std::string_view prefix, std::size_t first, std::size_t count) {
    Names names;
    for (std::size_t k = first; k < first + count; ++k) {
        char digits[24];
        const char* end = std::to_chars(digits, digits + sizeof digits, k).ptr;
        names.push(prefix, std::string_view(digits, std::size_t(end - digits)));
    }
    return nb::cast(std::move(names));
}

nb::object paired(std::string_view prefix, std::string_view between, const Names& vertices,
                  nb::handle tails, nb::handle heads) {
    const Numbers tail(tails), head(heads, "heads", tail.size());
    Names names;
    names.reserve(tail.size(), prefix.size() + between.size() + 2 * vertices.mean_length() + 2);
    for (std::size_t j = 0; j < tail.size(); ++j) {
        names.push(prefix, vertices[tail.position(j, vertices.size())], between,
                   vertices[head.position(j, vertices.size())]);
    }
    return nb::cast(std::move(names));
}

// The distinct texts of some columns, read across and then down, and each cell's number.
nb::object categories(const nb::list& given) {
    std::vector<const Names*> columns;
    for (nb::handle item : given) columns.push_back(nb::cast<const Names*>(item));
    const std::size_t size = columns.at(0)->size();
    for (const Names* column : columns) {
        if (column->size() != size) throw nb::value_error("the columns differ in length");
    }
    Numbering numbering;
    std::vector<std::vector<Int64>> codes(columns.size(), std::vector<Int64>(size));
    for (std::size_t k = 0; k < size; ++k) {
        for (std::size_t c = 0; c < columns.size(); ++c) {
            if (k + 8 < size) numbering.expect((*columns[c])[k + 8]);
            codes[c][k] = Int64(numbering.add((*columns[c])[k]));
        }
    }
    nb::list result;
    result.append(nb::cast(std::move(numbering.names)));
    for (auto& code : codes) result.append(Vector(std::move(code)).finish());
    return result;
}

// Whether the names, and some others, all differ in their 64-bit hashes, and so are distinct.
bool hashes_differ(const Names& names, const nb::list& others) {
    std::vector<std::size_t> hashes;
    hashes.reserve(names.size() + others.size());
    const auto add = [&](std::string_view name) {
        hashes.push_back(std::hash<std::string_view>()(name) | 1);
    };
    for (std::size_t k = 0; k < names.size(); ++k) add(names[k]);
    for (nb::handle other : others) add(nb::cast<std::string_view>(other));
    std::vector<std::size_t> slots(hashes.size() * 3 / 2 + 1);
    const auto home = [&](std::size_t k) {
        return std::size_t(Int128(hashes[k] >> 1) * slots.size() >> 63);
    };
    for (std::size_t k = 0; k < hashes.size(); ++k) {
        if (k + 16 < hashes.size()) __builtin_prefetch(&slots[home(k + 16)], 1);
        std::size_t at = home(k);
        for (; slots[at]; at = at + 1 < slots.size() ? at + 1 : 0) {
            if (slots[at] == hashes[k]) return false;
        }
        slots[at] = hashes[k];
    }
    return true;
}

}  // namespace

void bind_names(nb::module_& module) {
    module.def("pack_names", or_none(pack_names))
        .def("numbered", numbered)
        .def("paired", or_none(paired))
        .def("categories", categories)
        .def("hashes_differ", hashes_differ)
        .def("is_ascii", [](const Names& names) { return names.is_ascii(); });
}

}  // namespace oddcut
