// Raw storage for the kernels.
#pragma once

#include <cstddef>
#include <memory>
#include <new>

#include "core/problem.hpp"

namespace aln {

// Uninitialised storage, aligned for any vector. Pages that are never touched cost nothing.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(Index size) { reserve(size); }

  // Makes room for `size` items. The contents are lost if it has to grow.
  T* reserve(Index size) {
    if (size > capacity()) {
      items_.reset();
      items_.reset(static_cast<T*>(::operator new(size * sizeof(T), kAlignment)));
      capacity_ = size;
    }
    return data();
  }

  T* data() const { return items_.get(); }
  T& operator[](Index at) const { return items_.get()[at]; }
  Index capacity() const { return items_ ? capacity_ : 0; }

 private:
  static constexpr std::align_val_t kAlignment{64};
  struct Release {
    void operator()(T* items) const { ::operator delete(items, kAlignment); }
  };
  std::unique_ptr<T, Release> items_;
  Index capacity_ = 0;
};

constexpr Index round_up(Index value, Index multiple) { return (value + multiple - 1) / multiple * multiple; }

}  // namespace aln
