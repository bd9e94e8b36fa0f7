// Free MPS with its sections in the usual order, one objective, and each column in one piece.
#include "draft.h"

namespace oddcut {

namespace {

constexpr Text keywords =
    " name objsense objsens objname qsection qcmatrix csection rows columns rhs ranges bounds "
    "endata"
    " quadobj qmatrix sos sets indicators gencons pwlobj lazycons usercuts ";

class MpsReader : Draft {
public:
    explicit MpsReader(Text text) : lines_(text, '*') {
        // PuLP says in a comment that it maximises.
        expect(lower_case(text.substr(0, text.find("\nROWS"))).find("sense:max") == Text::npos);
    }

    nb::dict read() {
        Text name;
        expect(lines_.next());
        if (at("NAME")) {
            if (words.size() > 1) {
                name = lines_.line.substr(std::size_t(words[1].data() - lines_.line.data()));
                name = name.substr(0, name.find_last_not_of(" \t") + 1);
            }
            expect(!next_record());
        }
        if (at("OBJSENSE")) {
            expect(words.size() == 2 || (words.size() == 1 && next_record() && words.size() == 1));
            maximize = is_among(words.back(), " max maximize ");
            expect((maximize || is_among(words.back(), " min minimize ")) && !next_record());
        }
        expect(enter("ROWS"));
        while (next_record()) read_row();
        expect(enter("COLUMNS") && !objective_.empty());
        while (next_record()) read_entries();
        Vector sides(rows.size(), 0), widths(rows.size(), Vector::absent);
        if (enter("RHS")) read_sides(sides, &offset);
        if (enter("RANGES")) read_sides(widths, nullptr);
        if (enter("BOUNDS")) read_bounds();
        expect(enter("ENDATA") && !lines_.next());
        for (std::size_t i = 0; i < rows.size(); ++i) {
            add_sides(kinds_[i], sides.decimal(i), widths.decimal(i));
        }
        for (std::size_t j = 0; j < given.size(); ++j) {
            expect(!integer[j] || given[j] & (lower_given | upper_given));
        }
        nb::dict fields = finish();
        fields["name"] = name;
        return fields;
    }

private:
    Lines lines_;
    const std::vector<Text>& words = lines_.words;
    Text objective_, column_name_;
    std::string kinds_;  // by row: E, L or G
    bool in_marker_ = false;

    bool at(Text keyword) const { return is_header() && words[0] == keyword; }
    bool enter(Text keyword) const { return at(keyword) && words.size() == 1; }
    bool is_header() const { return words[0].data() == lines_.line.data(); }

    // Moves on, and says whether the section goes on too.
    bool next_record() {
        expect(lines_.next());
        for (Text word : words) expect(word[0] != '$' && word[0] != '*');
        return !is_header();
    }

    void read_row() {
        expect(words.size() == 2 && words[0].size() == 1 && words[1] != objective_);
        expect(rows.find(words[1]) == Numbering::unknown && words[1].find('\'') == Text::npos);
        if (words[0] == "N" && objective_.empty()) {
            objective_ = words[1];
            return;
        }
        expect(words[0] == "E" || words[0] == "L" || words[0] == "G");
        rows.add(words[1]);
        kinds_ += words[0];
    }

    std::size_t known_row(Text name) const {
        const std::size_t i = rows.find(name);
        expect(i != Numbering::unknown);
        return i;
    }

    void read_entries() {
        expect(words.size() == 3 || words.size() == 5);
        if (words[1] == "'MARKER'") {
            in_marker_ = words[2] == "'INTORG'";
            expect(words.size() == 3 && (in_marker_ || words[2] == "'INTEND'"));
            column_name_ = {};
            return;
        }
        if (words[0] != column_name_) {
            const std::size_t expected = columns.size();
            column_name_ = words[0];
            expect(column(words[0], in_marker_) == expected && words[0].find('\'') == Text::npos);
            expect(words[0][0] < 'A' || words[0][0] > 'U' || !is_among(words[0], keywords));
        }
        for (std::size_t k = 1; k < words.size(); k += 2) {
            if (words[k] == objective_) {
                set(columns.size() - 1, cost_given, parse_decimal(words[k + 1]));
            } else {
                entries.add(known_row(words[k]), columns.size() - 1, parse_decimal(words[k + 1]));
            }
        }
    }

    void expect_one_set(Text& first, Text name) const {
        if (first.empty()) first = name;
        expect(name == first);
    }

    void read_sides(Vector& sides, Decimal* constant) {
        std::vector<bool> seen(rows.size() + 1);
        for (Text set_name; next_record();) {
            expect(words.size() == 3 || words.size() == 5);
            expect_one_set(set_name, words[0]);
            for (std::size_t k = 1; k < words.size(); k += 2) {
                const bool is_constant = constant && words[k] == objective_;
                const std::size_t i = is_constant ? rows.size() : known_row(words[k]);
                expect(!seen[i]);
                seen[i] = true;
                if (is_constant) {
                    *constant = -parse_side(words[k + 1]);
                } else {
                    sides.set(i, parse_side(words[k + 1]));
                }
            }
        }
    }

    void add_sides(char kind, const Decimal& side, const Decimal& width) {
        Decimal low = kind == 'L' ? no_bound : side, high = kind == 'G' ? no_bound : side;
        if (width.digits != Vector::absent) {
            const Decimal reach{magnitude(width.digits), width.places};
            const bool downward = kind == 'L' || (kind == 'E' && width.digits < 0);
            (downward ? low : high) = side + (downward ? -reach : reach);
        }
        row_lower.push(low);
        row_upper.push(high);
    }

    void read_bounds() {
        for (Text set_name; next_record();) {
            const Text kind = words[0];
            const bool free = kind == "FR", binary = kind == "BV";
            const bool has_value = !free && !binary && kind != "MI" && kind != "PL";
            expect(words.size() == 3u + has_value);
            expect_one_set(set_name, words[1]);
            const std::size_t j = known_column(words[2]);
            const Decimal value = has_value ? parse_side(words[3]) : no_bound;
            const bool both = free || binary || kind == "FX";
            const bool sets_lower = both || kind == "LO" || kind == "LI" || kind == "MI";
            const bool sets_upper = both || kind == "UP" || kind == "UI" || kind == "PL";
            expect(sets_lower || sets_upper);
            if (sets_lower) set(j, lower_given, binary ? Decimal{0, 0} : value);
            if (sets_upper) set(j, upper_given, binary ? Decimal{1, 0} : value);
            if (binary || kind == "LI" || kind == "UI") integer[j] = true;
        }
    }
};

nb::object read_mps(Text text) { return MpsReader(text).read(); }

}  // namespace

void bind_mps(nb::module_& module) { module.def("read_mps", or_none(read_mps)); }

}  // namespace oddcut
