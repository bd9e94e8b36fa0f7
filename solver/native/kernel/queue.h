// The search's events, by time. Events of one time leave in the order in which they came, which
// makes the search breadth-first among tight arcs.
#pragma once

#include "graph.h"

namespace oddcut {

// An arc from `vertex` becomes tight; or, if `arc` is none, the node of `vertex` needs a look.
template <class N>
struct Event {
    N time;
    Index vertex : 31;
    Index from_both_ends : 1;  // whether both ends were closing in on the arc
    Arc arc;
};

// Future events in a binary heap.
template <class N>
class Future {
public:
    void clear() { heap_.clear(); }

    void push(const Event<N>& event, const N&) {
        heap_.push_back(event);
        std::push_heap(heap_.begin(), heap_.end(), later);
    }

    // Moves the earliest events to `due`, and returns their time.
    N release(std::vector<Event<N>>& due) {
        const N time = heap_.front().time;
        while (!heap_.empty() && heap_.front().time == time) {
            std::pop_heap(heap_.begin(), heap_.end(), later);
            due.push_back(heap_.back());
            heap_.pop_back();
        }
        return time;
    }

private:
    std::vector<Event<N>> heap_;

    static bool later(const Event<N>& a, const Event<N>& b) {
        return a.time != b.time ? a.time > b.time : a.arc > b.arc;
    }
};

// Future events in a radix heap. Most events never come due, and cost one append.
template <>
class Future<Int64> {
public:
    void clear() {
        for (; filled_; filled_ &= filled_ - 1) buckets_[__builtin_ctzll(filled_)].clear();
    }

    void push(const Event<Int64>& event, Int64 now) {
        const int bit = 63 - __builtin_clzll(std::uint64_t(event.time ^ now));
        buckets_[bit].push_back(event);
        filled_ |= std::uint64_t(1) << bit;
    }

    Int64 release(std::vector<Event<Int64>>& due) {
        std::vector<Event<Int64>>& bucket = buckets_[__builtin_ctzll(filled_)];
        filled_ &= filled_ - 1;
        Int64 time = bucket.front().time;
        for (const Event<Int64>& event : bucket) time = std::min(time, event.time);
        for (const Event<Int64>& event : bucket) {
            if (event.time == time) {
                due.push_back(event);
            } else {
                push(event, time);
            }
        }
        bucket.clear();
        return time;
    }

private:
    std::vector<Event<Int64>> buckets_[64];  // by the highest bit in which a time differs from now
    std::uint64_t filled_ = 0;
};

template <class N>
class Queue {
public:
    const N& now() const { return now_; }
    std::size_t size() const { return size_; }
    bool empty() const { return !size_; }

    void clear() {
        taken_ = size_ = 0;
        due_.clear();
        future_.clear();
    }

    void restart() {
        clear();
        now_ = 0;
    }

    [[gnu::always_inline]] void push(const Event<N>& event) {
        INVARIANT(event.time >= now_);
        ++size_;
        if (event.time == now_) {
            due_.push_back(event);
        } else {
            future_.push(event, now_);
        }
    }

    // Goes before the other events of the present time, where that is cheap.
    void push_urgent(const Event<N>& event) {
        if (event.time != now_ || !taken_) return push(event);
        ++size_;
        due_[--taken_] = event;
    }

    Event<N> pop() {
        if (taken_ == due_.size()) {
            taken_ = 0;
            due_.clear();
            now_ = future_.release(due_);
        }
        if (taken_ > 4096 + size_) {  // time may stand still for long
            due_.erase(due_.begin(), due_.begin() + std::ptrdiff_t(taken_));
            taken_ = 0;
        }
        --size_;
        return due_[taken_++];
    }

private:
    N now_ = 0;
    std::vector<Event<N>> due_;
    std::size_t taken_ = 0, size_ = 0;
    Future<N> future_;
};

}  // namespace oddcut
