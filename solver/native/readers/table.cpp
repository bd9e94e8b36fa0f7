// Tables with a record on each line, and the same number of cells in each.
#include <utility>

#include "text.h"

namespace oddcut {

namespace {

// Takes the next cell, without its quotation marks and the blanks around it, up to its end.
Text take_cell(Text& rest, char separator) {
    std::size_t first = 0;
    while (separator != ' ' && first < rest.size() && rest[first] == ' ') ++first;
    const bool quoted = first < rest.size() && rest[first] == '"';
    std::size_t end = first += quoted;
    for (; end < rest.size() && rest[end] != '"' && (quoted || rest[end] != separator); ++end) {
        const auto c = static_cast<unsigned char>(rest[end]);
        if (c > '#') continue;
        if (c == '\n' && !quoted) break;
        expect(c >= ' ' && c != '#' && (c != ' ' || (end > first && rest[end - 1] != ' ')));
    }
    expect(quoted == (end < rest.size() && rest[end] == '"'));
    const Text cell = rest.substr(first, end - first - (end > first && rest[end - 1] == ' '));
    rest.remove_prefix(end + quoted);
    return cell;
}

// The cells of each column.
nb::object split_table(Text text, char separator, std::size_t width) {
    std::vector<Names> columns(width);
    text = text.substr(0, text.find_last_not_of('\n') + 1);
    for (std::size_t line = 1; !text.empty(); ++line) {
        if (line % (1 << 16) == 0 && PyErr_CheckSignals()) throw nb::python_error();
        for (std::size_t k = 0; k < width; ++k) {
            columns[k].push(take_cell(text, separator));
            expect(text.empty() ? k + 1 == width : text[0] == (k + 1 < width ? separator : '\n'));
            text.remove_prefix(!text.empty());
        }
    }
    nb::list result;
    for (Names& column : columns) result.append(nb::cast(std::move(column)));
    return result;
}

nb::object cell_numbers(const Names& cells, bool with_points) {
    Vector values;
    values.reserve(cells.size());
    for (std::size_t k = 0; k < cells.size(); ++k) {
        expect(with_points || cells[k].find('.') == Text::npos);
        values.push(parse_side(cells[k]));
    }
    return std::move(values).finish();
}

// Whether no two names could be spellings of one, by a quick test that most tables pass: each is a
// whole number without leading zeros, or starts with a letter and is distinct in any case.
bool are_unmistakable(const Names& names) {
    Numbering folded(names.size());
    std::size_t words = 0;
    for (std::size_t k = 0; k < names.size(); ++k) {
        const Text name = names[k];
        if (name.empty()) return false;
        if (name.find_first_not_of("0123456789") == Text::npos && (name[0] != '0' || name == "0"))
            continue;
        const auto is_ascii = [](char c) { return c >= ' ' && c <= '~'; };
        if (unsigned((name[0] | 32) - 'a') >= 26 || name.back() == '.') return false;
        if (!std::all_of(name.begin(), name.end(), is_ascii)) return false;
        if ((name[0] | 32) == 'n' && is_among(name, " nan na n/a null none ")) return false;
        if (folded.add(lower_case(name)) != words++) return false;
    }
    return true;
}

// Whether a graph has neither loops nor parallel edges.
bool is_simple(std::size_t vertices, nb::handle tails, nb::handle heads) {
    const Numbers tail(tails), head(heads, "heads", tail.size());
    std::vector<std::size_t> start(vertices + 1), others(tail.size());
    const auto ends = [&](std::size_t j) {
        const std::size_t u = tail.position(j, vertices), v = head.position(j, vertices);
        return std::pair(std::min(u, v), std::max(u, v));
    };
    for (std::size_t j = 0; j < tail.size(); ++j) ++start[ends(j).first];
    std::partial_sum(start.begin(), start.end(), start.begin());
    for (std::size_t j = 0; j < tail.size(); ++j) others[--start[ends(j).first]] = ends(j).second;
    std::vector<std::size_t> seen_from(vertices, vertices);
    for (std::size_t u = 0; u < vertices; ++u) {
        for (std::size_t k = start[u]; k < start[u + 1]; ++k) {
            if (others[k] == u || std::exchange(seen_from[others[k]], u) == u) return false;
        }
    }
    return true;
}

}  // namespace

void bind_table(nb::module_& module) {
    module.def("split_table", or_none(split_table))
        .def("cell_numbers", or_none(cell_numbers))
        .def("are_unmistakable", are_unmistakable)
        .def("is_simple", is_simple);
}

}  // namespace oddcut
