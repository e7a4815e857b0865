#include "sieve/lanes.hpp"

#include <cstring>

namespace aln::sieve {

LaneTable::LaneTable(const Group& group, const Edits& edits, Index letters, int lane_bytes,
                     const Backend& backend)
    : mode(edits.mode == Mode::Global && group.longest > 8 * lane_bytes ? Mode::Prefix : edits.mode),
      lane_bytes(lane_bytes),
      lanes_in_row(kVectorsInRow * backend.lanes_of(lane_bytes)),
      rows(kFirstLetter + letters) {
  const Index lanes = round_up(group.size, lanes_in_row);
  const Index row_bytes = lanes_in_row * lane_bytes;
  std::fill_n(bytes.reserve(lanes * rows * lane_bytes), lanes * rows * lane_bytes, 0);
  for (Index lane = 0; lane < lanes; ++lane) set_limit(lane, -1);

  const int bits = 8 * lane_bytes;
  for (Index lane = 0; lane < group.size; ++lane) {
    const Letters& pattern = group.patterns[lane].letters;
    const int held = std::min<Index>(pattern.size, bits);
    const Index skipped = mode == Mode::Fitting ? pattern.size - held : 0;
    // The letters sit in the top bits. The bits below them must repeat the top border, so they match every
    // letter if that is level, and none if it rises.
    const std::uint64_t spare = held == 0 ? ~std::uint64_t(0) : (std::uint64_t(1) << (bits - held)) - 1;
    set(lane, kHeldBits, ~spare);
    set(lane, kHeldCount, held);
    std::uint8_t* const first_letter = at(lane, kFirstLetter);
    if (mode == Mode::Fitting && held < bits)
      for (Index letter = 0; letter < letters; ++letter)
        std::memcpy(first_letter + letter * row_bytes, &spare, lane_bytes);
    for (int k = 0; k < held; ++k) {
      const int bit = bits - held + k;
      edits.for_partners(pattern[skipped + k], [&](Code partner) {
        const Index letter = partner % 256;
        if (letter < letters) first_letter[letter * row_bytes + bit / 8] |= 1 << bit % 8;
      });
    }
  }
}

std::uint8_t* LaneTable::at(Index lane, Index row) {
  const Index place = lane & (lanes_in_row - 1);
  return bytes.data() + ((lane - place) * rows + row * lanes_in_row + place) * lane_bytes;
}

// Every supported processor is little-endian.
void LaneTable::set(Index lane, Index row, std::uint64_t value) {
  std::memcpy(at(lane, row), &value, lane_bytes);
}

}  // namespace aln::sieve
