// The three exact number types, and their way to and from Python.
//
// The kernel is written once over a type N. It keeps every stored number within ±limit, where sums
// of up to 32 such numbers still fit in N, and throws Overflow when one leaves that range. The
// caller then starts again with a wider type.
#pragma once

#include <nanobind/nanobind.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <type_traits>

#ifdef ODDCUT_CHECKS
#define INVARIANT(condition) \
    ((condition)             \
         ? void()            \
         : (std::fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), std::abort()))
#else
#define INVARIANT(condition) void()
#endif

namespace oddcut {

namespace nb = nanobind;

// A build that checks its invariants also has tiny budgets, so that small tests reach every stage.
#ifdef ODDCUT_CHECKS
constexpr bool checking = true;
#else
constexpr bool checking = false;
#endif

using Int64 = std::int64_t;
using Int128 = __int128;

struct Overflow {};

// Takes over the result of a call into Python, which is null after an exception.
inline nb::object own(PyObject* result) {
    if (!result) throw nb::python_error();
    return nb::steal(result);
}

// Python's integer, with the operators of a built-in one.
class BigInt {
public:
    BigInt(Int64 value = 0) : value_(own(PyLong_FromLongLong(value))) {}
    explicit BigInt(nb::object value) : value_(std::move(value)) {}
    const nb::object& object() const { return value_; }

    BigInt operator-() const { return BigInt(own(PyNumber_Negative(value_.ptr()))); }
    BigInt& operator+=(const BigInt& b) { return *this = *this + b; }
    BigInt& operator-=(const BigInt& b) { return *this = *this - b; }

#define ODDCUT_OPERATOR(symbol, function)                             \
    friend BigInt operator symbol(const BigInt& a, const BigInt& b) { \
        return BigInt(own(function(a.value_.ptr(), b.value_.ptr()))); \
    }
    ODDCUT_OPERATOR(+, PyNumber_Add)
    ODDCUT_OPERATOR(-, PyNumber_Subtract)
    ODDCUT_OPERATOR(*, PyNumber_Multiply)
    ODDCUT_OPERATOR(&, PyNumber_And)
    ODDCUT_OPERATOR(^, PyNumber_Xor)
    ODDCUT_OPERATOR(<<, PyNumber_Lshift)
    ODDCUT_OPERATOR(>>, PyNumber_Rshift)
#undef ODDCUT_OPERATOR

#define ODDCUT_COMPARISON(symbol, code)                                             \
    friend bool operator symbol(const BigInt& a, const BigInt& b) {                 \
        return PyObject_RichCompareBool(a.value_.ptr(), b.value_.ptr(), code) == 1; \
    }
    ODDCUT_COMPARISON(==, Py_EQ)
    ODDCUT_COMPARISON(!=, Py_NE)
    ODDCUT_COMPARISON(<, Py_LT)
    ODDCUT_COMPARISON(<=, Py_LE)
    ODDCUT_COMPARISON(>, Py_GT)
    ODDCUT_COMPARISON(>=, Py_GE)
#undef ODDCUT_COMPARISON

private:
    nb::object value_;
};

template <class N>
N negate_if(bool negative, const N& a) {
    return negative ? -a : a;
}
template <class N>
N magnitude(const N& a) {
    return a < 0 ? -a : a;
}
template <class N>
int sign_of(const N& a) {
    return (a > 0) - (a < 0);
}
template <class N>
bool is_odd(const N& a) {
    return (a & 1) != 0;
}
template <class N>
N half_down(const N& a) {
    return a >> 1;
}
template <class N>
N half_up(const N& a) {
    return (a + 1) >> 1;
}

// The numbers that may be stored, and a stand-in for an infinite bound that lies beyond them.
template <class N>
struct Range {
    N limit, infinity;

    explicit Range(int bits) : limit(N(1) << bits), infinity(limit << 2) {}

    const N& checked(const N& a) const {
        if (a > limit || a < -limit) throw Overflow{};
        return a;
    }
};

inline BigInt widen(const BigInt& a) { return a; }
inline BigInt widen(Int64 a) { return BigInt(a); }
inline BigInt widen(Int128 a) {
    if (a == Int64(a)) return BigInt(Int64(a));
    const BigInt low(own(PyLong_FromUnsignedLongLong(std::uint64_t(a))));
    return (BigInt(Int64(a >> 64)) << 64) + low;
}

// A new reference to a Python integer.
template <class N>
PyObject* to_python(const N& a) {
    if constexpr (std::is_same_v<N, BigInt> || std::is_same_v<N, Int128>) {
        return widen(a).object().inc_ref().ptr();
    } else {
        return own(PyLong_FromLongLong(a)).release().ptr();
    }
}

// Most numbers have one digit of 30 bits, and a call for each would double the time of reading.
inline bool read_one_digit(PyObject* object, Int64& value) {
    if (!PyLong_CheckExact(object)) return false;
    const auto* integer = reinterpret_cast<PyLongObject*>(object);
#if PY_VERSION_HEX >= 0x030C0000
    if (!PyUnstable_Long_IsCompact(integer)) return false;
    value = PyUnstable_Long_CompactValue(integer);
#else
    if (Py_SIZE(object) < -1 || Py_SIZE(object) > 1) return false;
    value = Py_SIZE(object) * Int64(integer->ob_digit[0]);
#endif
    return true;
}

// Reads anything with `__index__`. Throws Overflow if it does not fit in N.
template <class N>
N from_python(PyObject* object) {
    if constexpr (std::is_same_v<N, BigInt>) {
        return BigInt(own(PyNumber_Index(object)));
    } else {
        if (Int64 small; read_one_digit(object, small)) return small;
        int overflow = 0;
        const Int64 value = PyLong_AsLongLongAndOverflow(object, &overflow);
        if (value == -1 && !overflow && PyErr_Occurred()) throw nb::python_error();
        if (!overflow) return value;
        if constexpr (std::is_same_v<N, Int128>) {
            const BigInt whole = from_python<BigInt>(object);
            const Int128 high = from_python<Int64>((whole >> 64).object().ptr());
            return high * (Int128(1) << 64) + PyLong_AsUnsignedLongLongMask(whole.object().ptr());
        }
        throw Overflow{};
    }
}

// An exact sum of products, which may be far wider than N.
template <class N>
class ProductSum {
public:
    void add(const N& a, const N& b) {
        if constexpr (!std::is_same_v<N, BigInt>) {
            Int128 product, sum;
            if (!__builtin_mul_overflow(a, b, &product) &&
                !__builtin_add_overflow(narrow_, product, &sum)) {
                narrow_ = sum;
                return;
            }
        }
        wide_ += widen(a) * widen(b);
    }
    BigInt total() const { return wide_ + widen(narrow_); }

private:
    Int128 narrow_ = 0;
    BigInt wide_;
};

}  // namespace oddcut
