// Many short texts in one block. Python's strings are made of them only when asked for.
#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "number.h"

namespace oddcut {

class Names {
public:
    std::size_t size() const { return ends_.size() - 1; }
    std::string_view operator[](std::size_t k) const {
        return {text_.data() + ends_[k], ends_[k + 1] - ends_[k]};
    }
    PyObject* item(std::size_t k) const;  // a new reference

    std::size_t mean_length() const { return text_.size() / (size() + 1); }
    void reserve(std::size_t count, std::size_t length) {
        text_.reserve(count * length);
        ends_.reserve(count + 1);
    }
    bool is_ascii() const {
        return std::all_of(text_.begin(), text_.end(), [](char c) { return c >= ' ' && c <= '~'; });
    }

    // Appends one name, in UTF-8, made of all the parts. Throws Overflow past 4 GB.
    template <class... Parts>
    void push(const Parts&... parts) {
        (text_.append(parts), ...);
        if (text_.size() > UINT32_MAX) throw Overflow{};
        ends_.push_back(std::uint32_t(text_.size()));
    }

private:
    std::string text_;
    std::vector<std::uint32_t> ends_{0};
};

// Numbers distinct names as they first appear: a hash table with open addressing.
class Numbering {
public:
    static constexpr std::size_t unknown = ~std::size_t(0);
    Names names;

    explicit Numbering(std::size_t expected = 0) {
        while (slots_.size() < 2 * expected) slots_.resize(2 * slots_.size());
    }
    std::size_t size() const { return names.size(); }
    std::size_t find(std::string_view name) const {
        return std::size_t(slots_[place(name, hash_of(name))].number_plus_1) - 1;
    }
    // The name's number, which is the last one if it is new.
    std::size_t add(std::string_view name) {
        if (2 * size() >= slots_.size()) grow();
        const std::uint32_t hash = hash_of(name);
        Slot& slot = slots_[place(name, hash)];
        if (!slot.number_plus_1) {
            names.push(name);
            slot = {hash, std::uint32_t(size())};
        }
        return slot.number_plus_1 - 1;
    }
    void expect(std::string_view name) const {
        __builtin_prefetch(&slots_[hash_of(name) & (slots_.size() - 1)]);
    }

private:
    struct Slot {
        std::uint32_t hash = 0, number_plus_1 = 0;
    };
    std::vector<Slot> slots_ = std::vector<Slot>(16);

    static std::uint32_t hash_of(std::string_view name) {
        return std::uint32_t(std::hash<std::string_view>()(name));
    }
    std::size_t place(std::string_view name, std::uint32_t hash) const {
        for (std::size_t k = hash;; ++k) {
            const Slot& slot = slots_[k &= slots_.size() - 1];
            if (!slot.number_plus_1) return k;
            if (slot.hash == hash && names[slot.number_plus_1 - 1] == name) return k;
        }
    }
    void grow() {
        std::vector<Slot> old(2 * slots_.size());
        old.swap(slots_);
        for (const Slot& slot : old) {
            std::size_t k = slot.hash;
            while (slot.number_plus_1 && slots_[k &= slots_.size() - 1].number_plus_1) ++k;
            if (slot.number_plus_1) slots_[k] = slot;
        }
    }
};

}  // namespace oddcut
