#pragma once

#include "editors/names.hpp"
#include "search/uses.hpp"

namespace stile {

/// Finds the uses in pieces of ST and Lua that belong to one program, or to none.
class CodeUses {
 public:
  CodeUses(const Document& document, const DeclaredNames& declared, TagOwner program, const UseVisitor& visit)
      : names(document, program), declared_(declared), visit_(visit) {}

  /// What is done with a piece of code that is one variable.
  struct Operand {
    Access access = Access::Read;
    /// How an address with no type of its own is read.
    std::optional<Scalar> type = {};
    /// How many items are used, from that one on.
    std::uint64_t count = 1;
  };

  void expression(std::string_view code, const Operand& whole);
  void expression(std::string_view code, Access access = Access::Read) { expression(code, Operand{access}); }
  void script(std::string_view lua);
  /// For a function or a block, unless it is built in.
  void instruction(std::string_view name);
  void memory(const MemorySpan& span, Access access, std::string_view path) const {
    visit_({place, access, path, by, nullptr, span});
  }

  static Access access_through(const Pin& pin);

  const Names names;
  /// Uses from here on are at this place, and by this.
  Place place;
  std::string_view by;
  /// Of the text that the code is part of, if it has lines.
  const LineIndex* lines = nullptr;

 private:
  void variable(std::string_view path, const Operand& operand);
  void statements(std::string_view code, const Operand& whole);
  const Block* block_called(std::string_view path) const;

  const DeclaredNames& declared_;
  const UseVisitor& visit_;
};

}  // namespace stile
