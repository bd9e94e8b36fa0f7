// CPLEX LP as programs write it: blanks around the comparisons, each row and section on a new
// line, and no name that could be taken for anything else.
#include "draft.h"

namespace oddcut {

namespace {

constexpr Text reserved =
    " minimize minimise minimum min maximize maximise maximum max subject such st s.t. st. s.t"
    " bounds bound general generals gen integer integers int binary binaries bin semi semis sos"
    " lazy user end free inf infinity nan multi constraints constraint ";

bool is_number(Text word) {
    return !word.empty() && (word[0] == '.' || unsigned(word[0] - '0') < 10);
}
bool is_reserved(Text word) {
    return word.find_first_of("0123456789_") == Text::npos && is_among(word, reserved);
}

void expect_name(Text word) {
    expect(!word.empty() && (word[0] == '_' || unsigned((word[0] | 32) - 'a') < 26));
    for (char c : word) {
        const bool plain = c == '_' || unsigned((c | 32) - 'a') < 26 || unsigned(c - '0') < 10;
        expect(plain || Text("!#$%&(),.;?{}~@").find(c) != Text::npos);
    }
    expect(!is_reserved(word));
}

class LpReader : Draft {
public:
    explicit LpReader(Text text) : lines_(text, '\\') {
        // A comment of the kind \* ... *\ may span lines, or leave the rest of one.
        for (std::size_t at = 0; (at = text.find("\\*", at)) != Text::npos; ++at) {
            const std::size_t end = text.find('\\', at + 1);
            expect(end != Text::npos && text[end - 1] == '*' && text.find('\n', at) == end + 1);
        }
        advance();
    }

    nb::dict read() {
        maximize = is_among(word_, " max maximize maximise ");
        expect(enter(" max maximize maximise min minimize minimise "));
        label();
        offset = terms([&](std::size_t j, const Decimal& value) { set(j, cost_given, value); });
        expect(enter(" st s.t. ") || (enter(" subject ") && lower_case(advance()) == "to"));
        while (!at_section()) read_row();
        expect(half_.empty());
        if (enter(" bounds ")) {
            while (!at_section()) read_bound();
        }
        for (;;) {
            const bool binary = enter(" binary binaries bin ");
            if (!binary && !enter(" general generals gen integers ")) break;
            while (!at_section()) make_integer(known_column(advance()), binary);
        }
        expect(enter(" end ") && word_.empty());
        return finish();
    }

private:
    Lines lines_;
    std::size_t next_ = 0;  // in the line's words
    Text word_;             // the first that is not used yet; empty at the end
    bool starts_line_ = false;
    // A range is written as the rows NAME@low and NAME@high. These are the NAME of a first half
    // that waits for its second, and its first entry.
    Text half_;
    std::size_t half_entry_ = 0;

    Text advance() {
        const Text word = word_;
        starts_line_ = next_ == lines_.words.size();
        if (starts_line_) next_ = 0, lines_.next();
        word_ = lines_.words.empty() ? Text() : lines_.words[next_++];
        return word;
    }

    bool at_section() const { return word_.empty() || is_reserved(word_); }
    bool enter(Text keywords) {
        if (!starts_line_ || !is_among(word_, keywords)) return false;
        return advance(), true;
    }

    Text label() {
        if (word_.empty() || word_.back() != ':') return {};
        const Text name = word_.substr(0, word_.size() - 1);
        expect_name(name);
        return advance(), name;
    }

    // Takes a sign, which may stand alone or lead the word: -1, 1, or 0 if there is none.
    int sign() {
        if (word_.empty() || (word_[0] != '+' && word_[0] != '-')) return 0;
        const int found = word_[0] == '-' ? -1 : 1;
        word_.size() == 1 ? void(advance()) : word_.remove_prefix(1);
        starts_line_ = false;
        return found;
    }

    // Hands each term to `add`, and returns the constant at the end, if there is one.
    template <class Add>
    Decimal terms(Add add) {
        for (int found = sign(), first = 1; found || first; found = sign(), first = 0) {
            const bool has_number = is_number(word_);
            Decimal value = has_number ? parse_decimal(advance()) : Decimal{1, 0};
            if (found < 0) value = -value;
            if (has_number && starts_line_ && at_section()) return value;
            const std::size_t known = columns.size(), j = column(word_, false);
            if (j == known) expect_name(word_);
            advance();
            add(j, value);
        }
        return {};
    }

    // A number, or the infinity of the given sign.
    Decimal side(int infinite) {
        const int found = sign() < 0 ? -1 : 1;
        if (found == infinite && is_among(word_, " inf infinity ")) return advance(), no_bound;
        expect(is_number(word_));
        const Decimal value = parse_side(advance());
        return found < 0 ? -value : value;
    }

    // 1 for at most, -1 for at least, and 0 for an equation.
    int sense() {
        expect(word_ == "<=" || word_ == ">=" || word_ == "=");
        return '=' - advance()[0];
    }

    static bool strip(Text& name, Text ending) {
        const std::size_t stem = name.size() - ending.size();
        if (name.size() <= ending.size() || name.substr(stem) != ending) return false;
        return name = name.substr(0, stem), true;
    }

    void read_row() {
        expect(starts_line_);
        Text name = label();
        if (!half_.empty()) return read_second_half(name);
        const std::size_t i = rows.size();
        half_entry_ = entries.rows.size();
        terms([&](std::size_t j, const Decimal& value) { entries.add(i, j, value); });
        const int direction = sense();
        const Decimal value = side(0);
        if (strip(name, "@low")) half_ = name;
        expect(half_.empty() || direction < 0);
        expect(rows.add(name.empty() ? 'R' + std::to_string(i + 1) : std::string(name)) == i);
        row_lower.push(direction > 0 ? no_bound : value);
        row_upper.push(direction < 0 ? no_bound : value);
    }

    void read_second_half(Text name) {
        expect(strip(name, "@high") && name == half_);
        terms([&](std::size_t j, const Decimal& value) {
            expect(half_entry_ < entries.rows.size() && entries.columns[half_entry_] == j);
            expect((entries.values.decimal(half_entry_++) + -value).digits == 0);
        });
        expect(half_entry_ == entries.rows.size() && sense() > 0);
        row_upper.set(rows.size() - 1, side(0));
        half_ = {};
    }

    void read_bound() {
        expect(starts_line_);
        const bool has_lower = is_number(word_) || word_[0] == '-' || word_[0] == '+';
        const Decimal low = has_lower ? side(-1) : no_bound;
        expect(!has_lower || sense() > 0);
        const std::size_t j = known_column(advance());
        const bool free = !has_lower && is_among(word_, " free ");
        if (has_lower || free) set(j, lower_given, low);
        if (free) return set(j, upper_given, no_bound), void(advance());
        if (has_lower && starts_line_) return;
        const int direction = sense();
        const Decimal value = side(direction);
        if (direction <= 0) set(j, lower_given, value);
        if (direction >= 0) set(j, upper_given, value);
    }

    void make_integer(std::size_t j, bool binary) {
        integer[j] = true;
        if (!binary) return;
        const Decimal one{1, 0};
        expect(lower[j] == 0 && (upper[j] == Vector::absent || !(upper.decimal(j) + -one).digits));
        upper.set(j, one);
    }
};

nb::object read_lp(Text text) { return LpReader(text).read(); }

}  // namespace

void bind_lp(nb::module_& module) { module.def("read_lp", or_none(read_lp)); }

}  // namespace oddcut
