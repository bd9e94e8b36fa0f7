// Long arrays that are read at random.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace oddcut {

// Asks for huge pages. With small ones, the misses of the address cache cost a large random graph
// more than its search does.
template <class T>
struct HugePages {
    using value_type = T;
    static constexpr std::size_t page = std::size_t(2) << 20;

    HugePages() = default;
    template <class U>
    HugePages(const HugePages<U>&) {}
    bool operator==(const HugePages&) const { return true; }
    bool operator!=(const HugePages&) const { return false; }

    static bool is_long(std::size_t count) { return count * sizeof(T) >= page; }
    static std::align_val_t alignment(std::size_t count) {
        return std::align_val_t(is_long(count) ? page : alignof(T));
    }

    T* allocate(std::size_t count) {
        std::size_t bytes = count * sizeof(T);
        if (is_long(count)) bytes = (bytes + page - 1) / page * page;
        void* memory = ::operator new(bytes, alignment(count));
#ifdef MADV_HUGEPAGE
        if (is_long(count)) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
        return static_cast<T*>(memory);
    }

    void deallocate(T* memory, std::size_t count) { ::operator delete(memory, alignment(count)); }
};

template <class T>
using Array = std::vector<T, HugePages<T>>;

// How many items ahead a loop asks for what it will read at random.
constexpr std::size_t look_ahead = 16;

inline void prefetch(const void* address) { __builtin_prefetch(address); }

}  // namespace oddcut
