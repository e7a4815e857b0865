#include "multiple/kernels.hpp"

#include <stdexcept>

#include "core/backend.hpp"

namespace aln {

// clang-format off
namespace scalar { extern const multiple::Kernels multiple_kernels; }
namespace baseline { extern const multiple::Kernels multiple_kernels; }
namespace avx2 { extern const multiple::Kernels multiple_kernels; }
namespace avx512 { extern const multiple::Kernels multiple_kernels; }
// clang-format on

const multiple::Kernels& multiple::kernels_of(const std::string& backend) {
  // In the order of `backends()`.
  const Kernels* const built[] = {
      &scalar::multiple_kernels,
#if defined(__x86_64__) || defined(__aarch64__)
      &baseline::multiple_kernels,
#endif
#if defined(__x86_64__)
      &avx2::multiple_kernels,
      &avx512::multiple_kernels,
#endif
  };
  const std::vector<BackendEntry> entries = backends();
  for (std::size_t k = 0; k < entries.size(); ++k)
    if (entries[k].usable && backend == entries[k].backend->name) return *built[k];
  throw std::invalid_argument("no such back end on this processor");
}

}  // namespace aln
