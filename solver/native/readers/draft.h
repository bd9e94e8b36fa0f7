// A model while an MPS or LP file is read.
#pragma once

#include "text.h"

namespace oddcut {

constexpr Decimal no_bound{Vector::absent, 0};

struct Draft {
    enum Given : char { lower_given = 1, upper_given = 2, cost_given = 4 };

    bool maximize = false;
    Decimal offset;
    Numbering columns, rows;
    Vector cost, lower, upper, row_lower, row_upper;
    std::vector<bool> integer;
    std::vector<char> given;  // by column
    Entries entries;

    // The number of a column, which is added if it is new.
    std::size_t column(Text name, bool is_integer) {
        const std::size_t j = columns.add(name);
        if (j == given.size()) {
            cost.push(0);
            lower.push(0);
            upper.push(no_bound);
            integer.push_back(is_integer);
            given.push_back(0);
        }
        return j;
    }

    // Files tend to list their columns in one order again and again, which spares the table.
    std::size_t known_column(Text name) {
        if (++last_ >= columns.size() || columns.names[last_] != name) {
            last_ = last_ && columns.names[last_ - 1] == name ? last_ - 1 : columns.find(name);
        }
        expect(last_ != Numbering::unknown);
        return last_;
    }

    void set(std::size_t j, Given what, const Decimal& value) {
        expect(!(given[j] & what));
        given[j] |= what;
        (what == cost_given ? cost : what == lower_given ? lower : upper).set(j, value);
    }

    // The fields of a Model, but for its name.
    nb::dict finish() {
        nb::list flags;
        for (std::size_t j = 0; j < given.size(); ++j) {
            expect(given[j] & lower_given || upper[j] >= 0 || upper[j] == Vector::absent);
            flags.append(bool(integer[j]));
        }
        const nb::tuple matrix = entries.by_rows(rows.size());
        expect(!entries.has_repeats);
        nb::dict fields;
        fields["maximize"] = maximize;
        fields["offset"] = nb::steal(Vector(1, offset.digits, offset.places).item(0));
        fields["column_names"] = std::move(columns.names);
        fields["cost"] = std::move(cost).finish();
        fields["lower"] = std::move(lower).finish();
        fields["upper"] = std::move(upper).finish();
        fields["integer"] = flags;
        fields["row_names"] = std::move(rows.names);
        fields["row_lower"] = std::move(row_lower).finish();
        fields["row_upper"] = std::move(row_upper).finish();
        fields["start"] = matrix[0];
        fields["index"] = matrix[1];
        fields["value"] = matrix[2];
        return fields;
    }

private:
    std::size_t last_ = Numbering::unknown;  // that `known_column` gave
};

}  // namespace oddcut
