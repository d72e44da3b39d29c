#pragma once

#include <tuple>

#include "common/records.hpp"
#include "runtime/image/image.hpp"

// How a unit is stored, in an image and in a locked program alike.

namespace stile {

// Most of an instruction's operands are zero, so a mask says which of them follow.
void fields(auto& io, Either<Instruction> auto& op) {
  const auto operands = std::tie(op.a, op.b, op.c, op.immediate, op.type, op.detail, op.checked, op.indirect);
  std::uint8_t present = 0;
  unsigned bit = 0;
  std::apply([&](const auto&... each) { ((present |= (static_cast<Bits>(each) != 0) << bit++), ...); }, operands);
  io(op.opcode, present);
  bit = 0;
  std::apply([&](auto&... each) { ((present >> bit++ & 1 ? io(each) : void()), ...); }, operands);
}
void fields(auto& io, Either<SourceMark> auto& mark) { io(mark.start, mark.number); }
void fields(auto& io, Either<EdgeMemory> auto& edge) { io(edge.offset, edge.operand, edge.rung, edge.rising); }
void fields(auto& io, Either<Unit> auto& unit) {
  io(unit.name, unit.counts, unit.code, unit.marks, unit.probe_count, unit.has_instances, unit.edges, unit.places);
}

}  // namespace stile
