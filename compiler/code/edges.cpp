#include "compiler/code/edges.hpp"

#include "common/text.hpp"

namespace stile {

// FNV-1a.
std::uint64_t identity_of(const std::string& text) {
  std::uint64_t hash = 14695981039346656037U;
  for (const char c : fold_case(text)) {
    if (!is_space(c)) hash = (hash ^ static_cast<unsigned char>(c)) * 1099511628211U;
  }
  return hash;
}

void detect_edge(UnitContext& unit, Register value, EdgeMemory edge) {
  Expr memory = variable(type_id(Scalar::Bool), {unit.next_edge_memory});
  if (unit.kind == Program::Kind::FunctionBlock) {
    memory.operands.push_back({.kind = Expr::Kind::Self});
    ++unit.next_edge_memory;
  } else {
    memory = unit.checker.storage.allocate(type_id(Scalar::Bool));
  }
  edge.offset = memory.location.offset;
  unit.code.note_edge(edge);
  const CodeWriter::Temporary before(unit.code);
  unit.code.evaluate(memory, before);
  unit.code.store(memory, value);
  unit.code.logic(edge.rising ? Operation::Gt : Operation::Lt, value, value, before);
}

}  // namespace stile
