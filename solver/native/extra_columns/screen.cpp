#include "screen.h"

#include <algorithm>
#include <numeric>

namespace oddcut {

namespace {

constexpr double relative_error = 1e-12;  // well above what a sum of a thousand terms loses
constexpr double smallest_pivot = 1e-9;   // beside the largest
constexpr std::size_t most_pivots = 10;   // for each variable

double dot(const double* row, const Floats& vector) {
    return std::inner_product(vector.begin(), vector.end(), row, 0.0);
}

// The inverse of a square matrix whose rows are exchanged one at a time. It starts as the identity.
class Inverse {
public:
    explicit Inverse(std::size_t size) : columns_(size, Floats(size)) {
        for (std::size_t k = 0; k < size; ++k) columns_[k][k] = 1;
    }

    // The multipliers that sum the matrix's rows to the given one.
    Floats in_rows(const double* row) const {
        Floats rates;
        rates.reserve(columns_.size());
        for (const Floats& column : columns_) rates.push_back(dot(row, column));
        return rates;
    }

    // The multiplier of row k in the sum that gives the last variable.
    double dual(std::size_t k) const { return columns_[k].back(); }

    Floats vertex(const std::vector<std::size_t>& rows, const Floats& sides) const {
        Floats point(columns_.size());
        for (std::size_t k = 0; k < rows.size(); ++k)
            add_multiple(point.data(), sides[rows[k]], columns_[k].data(), point.size());
        return point;
    }

    // Puts the row that has these rates in place k.
    void exchange(std::size_t k, const Floats& rates) {
        for (double& value : columns_[k]) value /= rates[k];
        for (std::size_t j = 0; j < columns_.size(); ++j) {
            if (j != k)
                add_multiple(columns_[j].data(), -rates[j], columns_[k].data(), rates.size());
        }
    }

private:
    std::vector<Floats> columns_;
};

// The place that a row with these rates takes in the dual method; the size if there is none.
std::size_t leaving(const Inverse& inverse, const Floats& rates) {
    double largest = 0, least = INFINITY;
    for (double rate : rates) largest = std::max(largest, std::abs(rate));
    std::size_t place = rates.size();
    for (std::size_t k = 0; k < rates.size(); ++k) {
        if (rates[k] > smallest_pivot * largest && inverse.dual(k) / rates[k] < least) {
            least = inverse.dual(k) / rates[k];
            place = k;
        }
    }
    return place;
}

}  // namespace

// Returns the 1-norm by which the row was divided.
double Screen::append_normal(const nb::list& normal, Floats& rows) const {
    if (normal.size() != dimension_) throw nb::value_error("a normal has the wrong length");
    double norm = 0;
    for (nb::handle value : normal) norm += std::abs(rows.emplace_back(to_float(value)));
    norm = std::max(norm, 1.0);
    for (std::size_t k = rows.size() - dimension_; k < rows.size(); ++k) rows[k] /= norm;
    return norm;
}

void Screen::add(const nb::list& normal, nb::handle side, const nb::dict& weights) {
    const double norm = append_normal(normal, normals_);
    Cut cut{to_float(side) / norm, 0, {}};
    cut.error = relative_error * std::abs(cut.side);
    for (const auto [mask, weight] : weights) {
        const auto [found, is_new] = mask_numbers_.emplace(nb::cast<Int64>(mask), masks_.size());
        if (is_new) masks_.push_back(found->first);
        cut.weights.push_back({found->second, to_float(weight) / norm});
        cut.error += relative_error * std::abs(cut.weights.back().value);
    }
    cuts_.push_back(std::move(cut));
}

// As `greatest_sum`, for every cut.
void Screen::find_sides(const nb::tuple& fixed) {
    if (!fixed_.is(fixed)) sides_.clear();
    fixed_ = fixed;
    if (sides_.size() == cuts_.size()) return;
    const Parities<Int64> parities(fixed);
    Floats worst;  // of each remainder: the value that suits a negative weight, and a positive one
    worst.reserve(2 * masks_.size());
    for (Int64 mask : masks_) {
        const auto [rest, odd] = parities.reduce(mask);
        worst.push_back(odd && !rest);
        worst.push_back(odd || rest);
    }
    while (sides_.size() < cuts_.size()) {
        const Cut& cut = cuts_[sides_.size()];
        double sum = 0;
        for (const auto& [mask, value] : cut.weights) sum += value * worst[2 * mask + (value > 0)];
        sides_.push_back(cut.side - sum);
    }
}

nb::list Screen::suspects(const nb::list& point, const nb::tuple& fixed) {
    find_sides(fixed);
    const Floats z = to_floats(point, dimension_);
    std::vector<std::pair<double, std::size_t>> near;
    for (std::size_t k = 0; k < cuts_.size(); ++k) {
        double slack = -sides_[k], size = 0;
        for (std::size_t j = 0; j < dimension_; ++j) {
            const double term = normals_[k * dimension_ + j] * z[j];
            slack += term;
            size += std::abs(term);
        }
        if (slack <= cuts_[k].error + relative_error * size) near.emplace_back(slack, k);
    }
    std::sort(near.begin(), near.end());
    nb::list result;
    for (const auto& [slack, k] : near) result.append(k);
    return result;
}

nb::list Screen::better_basis(const nb::list& basis, const nb::tuple& fixed, const nb::list& local,
                              double limit) {
    if (basis.size() != dimension_) throw nb::value_error("the basis has the wrong length");
    find_sides(fixed);
    Floats more, sides = sides_;
    for (nb::handle pair : local) {
        const double norm = append_normal(nb::cast<nb::list>(pair[0]), more);
        sides.push_back(to_float(nb::object(pair[1])) / norm);
    }
    const auto normal = [&](std::size_t row) {
        return row < size() ? &normals_[row * dimension_] : &more[(row - size()) * dimension_];
    };

    const std::size_t count = sides.size();
    Inverse inverse(dimension_);
    std::vector<std::size_t> rows(dimension_, count);
    for (nb::handle item : basis) {
        const Int64 number = nb::cast<Int64>(item);
        const std::size_t row = std::size_t(number) + (number < 0 ? count : 0);
        if (row >= count) throw nb::index_error();
        const Floats rates = inverse.in_rows(normal(row));
        const auto worth = [&](std::size_t k) { return rows[k] == count ? std::abs(rates[k]) : 0; };
        std::size_t place = 0;
        for (std::size_t k = 0; k < dimension_; ++k) place = worth(k) > worth(place) ? k : place;
        if (!(worth(place) > 0)) return basis;
        inverse.exchange(place, rates);
        rows[place] = row;
    }

    // Moving the origin to the first vertex keeps the numbers small.
    const Floats origin = inverse.vertex(rows, sides);
    Floats errors(count);
    for (std::size_t row = 0; row < count; ++row) {
        errors[row] = relative_error * std::abs(sides[row]);
        sides[row] -= dot(normal(row), origin);
    }
    for (std::size_t pivots = most_pivots * dimension_; pivots > 0; --pivots) {
        const Floats vertex = inverse.vertex(rows, sides);
        if (!(vertex.back() <= limit - origin.back())) break;
        std::size_t entering = count;
        double deepest = 0;
        for (std::size_t row = 0; row < count; ++row) {
            const double slack = dot(normal(row), vertex) - sides[row] + errors[row];
            if (slack < deepest && std::find(rows.begin(), rows.end(), row) == rows.end()) {
                deepest = slack;
                entering = row;
            }
        }
        if (entering == count) break;
        const Floats rates = inverse.in_rows(normal(entering));
        const std::size_t place = leaving(inverse, rates);
        if (place == dimension_) break;
        inverse.exchange(place, rates);
        rows[place] = entering;
    }
    nb::list result;
    for (std::size_t row : rows) result.append(Int64(row) - Int64(row < size() ? 0 : count));
    return result;
}

void bind_screen(nb::module_& module) {
    nb::class_<Screen>(module, "Screen")
        .def(nb::init<std::size_t>())
        .def("add", &Screen::add)
        .def("suspects", &Screen::suspects)
        .def("better_basis", &Screen::better_basis);
}

}  // namespace oddcut
