// Compiles the kernels for one instruction set; the build does this once for each.
//
// Everything that other files share is included before the instruction set is switched on, and everything
// after that lives in this back end's namespace. So no inline function can carry AVX into the baseline.
#include <array>
#include <cmath>
#include <cstring>
#include <numeric>
#include <optional>
#include <type_traits>
#include <utility>

#include "core/backend.hpp"
#include "core/traceback.hpp"

#if defined(ALN_BUILD_SCALAR)
#define ALN_ISA scalar
#define ALN_ISA_HEADER "simd/scalar.hpp"
#elif defined(ALN_BUILD_BASELINE) && defined(__aarch64__)
#include <arm_neon.h>
#define ALN_ISA baseline
#define ALN_ISA_HEADER "simd/neon.hpp"
#elif defined(__x86_64__)
#include <immintrin.h>
#if defined(ALN_BUILD_BASELINE)
#define ALN_ISA baseline
#define ALN_ISA_HEADER "simd/sse2.hpp"
#elif defined(ALN_BUILD_AVX2)
#define ALN_ISA avx2
#define ALN_ISA_HEADER "simd/avx2.hpp"
#define ALN_TARGET "avx2"
#else
#define ALN_ISA avx512
#define ALN_ISA_HEADER "simd/avx512.hpp"
#define ALN_TARGET "avx2,avx512f,avx512bw,avx512vl"
#endif
#endif

#ifdef ALN_ISA

#define ALN_PRAGMA_TEXT(text) _Pragma(#text)
#define ALN_PRAGMA(text) ALN_PRAGMA_TEXT(text)
#define ALN_UNROLL ALN_PRAGMA(GCC unroll 16)
#define ALN_ALWAYS __attribute__((always_inline))
#define ALN_INLINE inline ALN_ALWAYS

#if defined(ALN_TARGET) && defined(__clang__)
ALN_PRAGMA(clang attribute push(__attribute__((target(ALN_TARGET))), apply_to = function))
#elif defined(ALN_TARGET)
ALN_PRAGMA(GCC push_options)
ALN_PRAGMA(GCC target(ALN_TARGET))
#endif

#include "kernels/lanes.hpp"
#include "kernels/search.hpp"
#include "kernels/strips.hpp"
#include "kernels/wavefront.hpp"

#if defined(ALN_TARGET) && defined(__clang__)
ALN_PRAGMA(clang attribute pop)
#elif defined(ALN_TARGET)
ALN_PRAGMA(GCC pop_options)
#endif

namespace aln::ALN_ISA {

extern const Backend backend = {kName,           kVectorBytes,   align_in_affine_strips, align_in_bit_strips,
                                align_wavefront, align_in_lanes, search_patterns};

}  // namespace aln::ALN_ISA

#endif
