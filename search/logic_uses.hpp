#pragma once

#include "search/code_uses.hpp"

namespace stile {

/// The types and constants that a tag's declaration names.
void declaration_uses(CodeUses& uses, const Tag& tag, const Place& place);

/// Those of one program, in whatever language.
void program_uses(CodeUses& uses, std::uint32_t index);

}  // namespace stile
