// The arrays of a model: exact decimals as whole numbers over one power of ten.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "number.h"

namespace oddcut {

constexpr int most_places = 36;

inline Int128 power_of_ten(int exponent) {
    static constexpr auto powers = [] {
        std::array<Int128, most_places + 1> table{1};
        for (std::size_t k = 1; k < table.size(); ++k) table[k] = 10 * table[k - 1];
        return table;
    }();
    return powers[std::size_t(exponent)];
}

// The product, or Overflow if it is too large to be stored, and then added to a few others.
inline Int128 times(Int128 a, Int128 b) {
    Int128 product;
    if (__builtin_mul_overflow(a, b, &product)) throw Overflow{};
    return Range<Int128>(122).checked(product);
}

// digits / 10^places
struct Decimal {
    Int128 digits = 0;
    int places = 0;

    Decimal operator-() const { return {-digits, places}; }
    Decimal operator+(const Decimal& other) const {
        const int most = std::max(places, other.places);
        return {times(digits, power_of_ten(most - places)) +
                    times(other.digits, power_of_ten(most - other.places)),
                most};
    }
};

// Reads `-12`, `0.5` or `1e-3`. Throws Overflow at any other text, and at one that is too long.
inline Decimal parse_decimal(std::string_view text) {
    const char *at = text.data(), *const end = at + text.size();
    const auto is_negative = [&] { return at < end && (*at == '-' || *at == '+') && *at++ == '-'; };
    const auto read_digits = [&](auto& value) {
        const char* const first = at;
        for (; at < end && at - first < 18 && unsigned(*at - '0') < 10; ++at) {
            value = 10 * value + (*at - '0');
        }
        return int(at - first);
    };
    const bool negative = is_negative();
    Int64 head = 0;  // Most numbers end within it, and 64 bits are quicker.
    int count = read_digits(head);
    Decimal number{head, 0};
    if (at < end) {
        count += read_digits(number.digits);
        if (at < end && *at == '.') {
            for (++at; at < end && unsigned(*at - '0') < 10; ++at, ++count) {
                number = {times(number.digits, 10) + (*at - '0'), number.places + 1};
            }
        }
        if (at < end && (*at == 'e' || *at == 'E')) {
            ++at;
            const bool down = is_negative();
            Int64 exponent = 0;
            if (!read_digits(exponent) || exponent > most_places) throw Overflow{};
            number.places += int(down ? exponent : -exponent);
        }
        if (number.places < 0) number = {times(number.digits, power_of_ten(-number.places)), 0};
    }
    if (!count || at < end || number.places > most_places) throw Overflow{};
    return negative ? -number : number;
}

// Appends a decimal as `format_number` spells it.
void spell(std::string& out, Decimal number);

// Item k is `(*this)[k] / 10^places()`, or is absent, as an infinite bound is. Items take 64 bits
// until one needs more; a change that would need more than 128 throws Overflow.
class Vector {
public:
    static constexpr Int128 absent = -(Int128(1) << 126);

    Vector() = default;
    explicit Vector(std::vector<Int64> whole) : narrow_(std::move(whole)) {}
    Vector(std::size_t size, Int128 item, int places = 0) : narrow_(size), places_(places) {
        for (std::size_t k = 0; item && k < size; ++k) set(k, item);
    }

    std::size_t size() const { return is_wide_ ? wide_.size() : narrow_.size(); }
    int places() const { return places_; }
    Int128 operator[](std::size_t k) const {
        if (is_wide_) return wide_[k];
        return narrow_[k] == narrow_absent ? absent : narrow_[k];
    }
    Decimal decimal(std::size_t k) const { return {(*this)[k], places_}; }
    PyObject* item(std::size_t k) const;  // a new reference: an int, an mpq or None

    void set(std::size_t k, Int128 numerator) {
        if (!is_wide_ && numerator != absent && magnitude(numerator) > INT64_MAX) make_wide();
        if (is_wide_) {
            wide_[k] = numerator;
        } else {
            narrow_[k] = numerator == absent ? narrow_absent : Int64(numerator);
        }
    }
    void set(std::size_t k, const Decimal& number) {
        if (number.digits == absent || number.places == places_) return set(k, number.digits);
        if (number.places > places_) rescale(number.places);
        set(k, times(number.digits, power_of_ten(places_ - number.places)));
    }
    template <class Item>
    void push(const Item& item) {
        is_wide_ ? wide_.push_back(0) : narrow_.push_back(0);
        set(size() - 1, item);
    }
    void truncate(std::size_t size) { is_wide_ ? wide_.resize(size) : narrow_.resize(size); }
    void reserve(std::size_t size) { narrow_.reserve(size); }

    // Hands the vector to Python, with no more places than its items need.
    nb::object finish() &&;

private:
    static constexpr Int64 narrow_absent = INT64_MIN;
    std::vector<Int64> narrow_;
    std::vector<Int128> wide_;
    bool is_wide_ = false;
    int places_ = 0;

    void make_wide();
    void rescale(int places);
};

// Remembers an item for some of the numerators that were seen last. A covariate has few values,
// each on many pairs.
template <class Item>
class Recent {
public:
    explicit Recent(std::size_t numbers) : slots_(numbers < 1024 ? 1 : 8192) {}

    // The item that was left for this numerator, or else a new one.
    Item& operator[](Int128 numerator) {
        const std::uint64_t hash = std::uint64_t(numerator) * 0x9e3779b97f4a7c15 >> 40;
        auto& [key, item] = slots_[hash & (slots_.size() - 1)];
        if (key != numerator) key = numerator, item = {};
        return item;
    }

private:
    std::vector<std::pair<Int128, Item>> slots_;
};

// Reads a Vector, or any other Python sequence of integers and None.
class Numbers {
public:
    explicit Numbers(nb::handle sequence);
    Numbers(nb::handle sequence, const char* name, std::size_t expected_size);

    std::size_t size() const { return size_; }
    bool is_absent(std::size_t k) const {
        return vector_ ? (*vector_)[k] == Vector::absent : item(k) == Py_None;
    }
    // Throws TypeError unless the item is whole, and Overflow if it does not fit in N.
    template <class N>
    N get(std::size_t k) const {
        if (!vector_) return from_python<N>(item(k));
        const Int128 value = (*vector_)[k];
        if (value == Vector::absent) throw nb::type_error("a number is missing");
        if constexpr (std::is_same_v<N, BigInt>) {
            return widen(value);
        } else {
            if (N(value) != value) throw Overflow{};
            return N(value);
        }
    }
    // An item that must be from 0 to `end` - 1.
    std::size_t position(std::size_t k, std::size_t end) const {
        try {
            if (const auto value = std::size_t(get<Int64>(k)); value < end) return value;
        } catch (const Overflow&) {
        }
        throw nb::index_error("a position is out of range");
    }

private:
    nb::object items_;  // the Vector, or a list
    const Vector* vector_ = nullptr;
    std::size_t size_;

    PyObject* item(std::size_t k) const {
        // An item's `__index__` could have shortened the list.
        const std::size_t size = std::size_t(Py_SIZE(items_.ptr()));
        if (k >= size) throw nb::index_error("a list is too short");
        PyObject** const items = reinterpret_cast<PyListObject*>(items_.ptr())->ob_item;
        if (k + 16 < size) __builtin_prefetch(items[k + 16]);
        return items[k];
    }
};

}  // namespace oddcut
