// What the fast readers share. They take only files that are plainly clean: at anything that the
// checker's tolerant readers would warn of, refuse or have to interpret, they throw Overflow, and
// Python gives the file to those.
#pragma once

#include <nanobind/stl/string_view.h>

#include "any_width.h"
#include "entries.h"
#include "names.h"

namespace oddcut {

using Text = std::string_view;

inline void expect(bool usual) {
    if (!usual) throw Overflow{};
}

inline std::string lower_case(Text text) {
    std::string result(text);
    for (char& c : result) c = char(c >= 'A' && c <= 'Z' ? c + 32 : c);
    return result;
}

// Whether the word, in any case, is among some that are each between blanks.
inline bool is_among(Text word, Text words) {
    return word.size() < 12 && words.find(' ' + lower_case(word) + ' ') != Text::npos;
}

// A bound or a side. A huge one may stand for infinity, which is the tolerant readers' decision.
inline Decimal parse_side(Text text) {
    const Decimal side = parse_decimal(text);
    expect(side.places > 17 || magnitude(side.digits) < power_of_ten(19 + side.places));
    return side;
}

// The lines of a text of printable ASCII, and their words.
class Lines {
public:
    Text line;
    std::vector<Text> words;

    // A line that starts with `comment` is passed over, and may hold anything.
    Lines(Text text, char comment) : rest_(text), comment_(comment) {}

    // Moves to the next line that has a word; false at the end.
    bool next() {
        for (words.clear(); words.empty() && !rest_.empty();) {
            if (++count_ % (1 << 16) == 0 && PyErr_CheckSignals()) throw nb::python_error();
            line = rest_.substr(0, rest_.find('\n'));
            rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
            if (line.empty() || line[0] != comment_) split();
        }
        return !words.empty();
    }

private:
    Text rest_;
    char comment_;
    std::size_t count_ = 0;

    void split() {
        for (const char *at = line.data(), *const end = at + line.size(); at < end; ++at) {
            const char* const first = at;
            while (at<end&& * at> ' ' && *at <= '~') ++at;
            expect(at == end || *at == ' ' || *at == '\t');
            if (at > first) words.emplace_back(first, std::size_t(at - first));
            if (at == end) break;
        }
    }
};

}  // namespace oddcut
