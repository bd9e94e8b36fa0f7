// Takes a small program from Python, and gives its best point and its proof back.
#include "any_width.h"
#include "tree.h"

namespace oddcut {

namespace {

// Throws Overflow unless it is an integer of so many bits.
Int64 read(nb::handle item, int bits) {
    if (!PyLong_Check(item.ptr())) throw Overflow{};
    return Range<Int64>(bits).checked(from_python<Int64>(item.ptr()));
}

Whole read_all(const nb::object& items, int bits, std::size_t size) {
    Whole values;
    for (nb::handle item : items) values.push_back(read(item, bits));
    if (values.size() != size) throw nb::value_error("the model's lists differ in length");
    return values;
}

std::optional<Int64> read_side(const nb::object& item) {
    return item.is_none() ? std::nullopt : std::optional(read(item, side_bits));
}

Program read_program(nb::handle model, std::size_t columns, nb::handle ceiling) {
    Program program;
    const std::size_t rows = program.model_rows = nb::len(nb::getattr(model, "row_lower"));
    const std::size_t size = nb::len(nb::getattr(model, "index"));
    if (columns >= most_lines) throw Overflow{};
    const Whole cost = read_all(model.attr("cost"), coefficient_bits, columns),
                start = read_all(model.attr("start"), 40, rows + 1),
                index = read_all(model.attr("index"), 40, size),
                value = read_all(model.attr("value"), coefficient_bits, size);
    for (std::size_t j = 0; j < columns; ++j) program.cost.emplace_back(j, cost[j]);
    for (std::size_t i = 0; i < rows; ++i) {
        Row row{{}, read_side(model.attr("row_lower")[i]), read_side(model.attr("row_upper")[i])};
        if (row.low && row.high && *row.low > *row.high) throw Overflow{};
        for (std::size_t k = std::size_t(start[i]); k < std::size_t(start[i + 1]); ++k) {
            if (std::size_t(index.at(k)) >= columns) throw nb::index_error();
            row.terms.emplace_back(index[k], value[k]);
        }
        program.rows.push_back(std::move(row));
    }
    if (!ceiling.is_none()) program.ceiling = read(ceiling, side_bits);
    return program;
}

nb::dict as_dict(const Terms& terms) {
    nb::dict result;
    for (const auto& [position, value] : terms) result[nb::int_(position)] = value;
    return result;
}

nb::list as_steps(const Trace& trace) {
    nb::list steps;
    for (const auto& step : trace) {
        if (const auto* cut = std::get_if<OddCut>(&step)) {
            steps.append(nb::make_tuple("cut", as_dict(cut->signs), as_dict(cut->row.terms)));
        } else if (const auto* split = std::get_if<Split>(&step)) {
            steps.append(nb::make_tuple("split", split->column, split->at, split->high_first));
        } else if (const auto* point = std::get_if<Whole>(&step)) {
            steps.append(nb::make_tuple("point", list_of(*point)));
        } else {
            const Reason& reason = std::get<Reason>(step);
            steps.append(nb::make_tuple("leaf", as_dict(reason.multipliers), reason.weight));
        }
    }
    return steps;
}

// Returns the steps of the proof, the best point, and the nodes. The steps are None if a limit came
// first, or if the numbers are not short integers. `referee(point or None, nodes, work)` is the
// tree's; it returns False to give up.
nb::tuple small_search(nb::handle model, const nb::list& graph, nb::handle ceiling,
                       std::size_t most_nodes, std::uint64_t most_work, nb::handle stop,
                       nb::handle referee) {
    const std::size_t columns = nb::len(nb::getattr(model, "cost"));
    Program program;
    Box box;
    try {
        program = read_program(model, columns, ceiling);
        box = {read_all(model.attr("lower"), bound_bits, columns),
               read_all(model.attr("upper"), bound_bits, columns)};
        if (!std::equal(box.lower.begin(), box.lower.end(), box.upper.begin(), std::less_equal())) {
            throw Overflow{};
        }
    } catch (const Overflow&) {
        return nb::make_tuple(nb::none(), nb::none(), 0);
    }
    std::vector<std::size_t> rows;
    for (nb::handle row : graph) {
        if (rows.emplace_back(nb::cast<std::size_t>(row)) >= program.model_rows)
            throw nb::index_error();
    }
    Watch watch(stop);
    Tree tree(program, box, std::move(rows), watch);
    if (!referee.is_none()) {
        tree.referee = [&](const Whole* point) -> std::optional<Int128> {
            const nb::object answer =
                referee(point ? nb::object(list_of(*point)) : nb::none(), tree.nodes, watch.work);
            if (answer.ptr() == Py_False) throw OutOfWork{};
            try {
                return read_side(answer);
            } catch (const Overflow&) {
                throw OutOfWork{};
            }
        };
    }
    nb::object steps = nb::none(), point = nb::none();
    try {
        tree.search(most_nodes, most_work);
        steps = as_steps(tree.trace);
    } catch (const OutOfWork&) {
    } catch (const Stopped&) {
    }
    if (tree.point) point = list_of(*tree.point);
    return nb::make_tuple(steps, point, tree.nodes);
}

}  // namespace

void bind_small_search(nb::module_& module) {
    module.def("small_search", small_search, nb::arg("model"), nb::arg("graph"),
               nb::arg("ceiling").none(), nb::arg("most_nodes"), nb::arg("most_work"),
               nb::arg("stop"), nb::arg("referee").none() = nb::none());
}

}  // namespace oddcut
