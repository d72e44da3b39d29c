#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/code/code_writer.hpp"
#include "compiler/declare/project_declarer.hpp"
#include "compiler/locked/section.hpp"

namespace stile {

/// Turns the body of the unit being compiled into a section, and a section back into a body.
class SectionLinker {
 public:
  /// The body starts at the writer's present position.
  SectionLinker(ExpressionChecker& checker, const DeclaredUnit& declared, Unit& unit)
      : checker_(checker), declared_(declared), unit_(unit), start_(unit.code.size()) {}

  /// Once the body has been compiled, with the storage tracking anchors. `units` are the names of the image's.
  Section capture(const CodeWriter& code, const Image& image, const std::vector<std::string>& units);
  /// Reports what the project no longer has as the section needs it.
  void link(const Lock& lock);

 private:
  struct Found {
    std::uint32_t offset = 0;
    std::string signature;
  };

  /// Throws Error.
  Found resolve(const std::string& key);
  Found resolve_tag(const std::string& name);
  const Callable& callable_named(const std::string& name);
  std::string own_signature() const;
  std::uint32_t place(const Section::Need& need);
  void append(Section section, const std::vector<std::uint32_t>& offsets);

  ExpressionChecker& checker_;
  const DeclaredUnit& declared_;
  Unit& unit_;
  std::size_t start_;
};

}  // namespace stile
