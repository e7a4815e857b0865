// Compiles the sieve's kernel for one instruction set; the build does this once for each.
#include <cstring>
#include <type_traits>

#include "sieve/lanes.hpp"
#include "simd/target.hpp"

#ifdef ALN_ISA

ALN_BEGIN_TARGET
#include "sieve/simd/scan.hpp"
ALN_END_TARGET

namespace aln::ALN_ISA {

extern const sieve::Kernels sieve_kernels = {scan_lanes};

}  // namespace aln::ALN_ISA

#endif
