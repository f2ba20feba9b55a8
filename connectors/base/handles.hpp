#pragma once

#include <unistd.h>

#include <memory>
#include <utility>

namespace regroup {

template <auto Release>
struct Releaser {
  template <typename Pointee>
  void operator()(Pointee* pointer) const {
    Release(pointer);
  }
};

// Owns a C library's handle, and gives it to `Release` at the end.
template <typename Pointee, auto Release>
using Handle = std::unique_ptr<Pointee, Releaser<Release>>;

class FileDescriptor {
 public:
  explicit FileDescriptor(int descriptor = -1) : descriptor_(descriptor) {}
  FileDescriptor(FileDescriptor&& other) noexcept
      : descriptor_(std::exchange(other.descriptor_, -1)) {}
  FileDescriptor& operator=(FileDescriptor&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~FileDescriptor() {
    if (descriptor_ >= 0) close(descriptor_);
  }

  [[nodiscard]] int get() const { return descriptor_; }
  explicit operator bool() const { return descriptor_ >= 0; }

 private:
  int descriptor_;
};

}  // namespace regroup
