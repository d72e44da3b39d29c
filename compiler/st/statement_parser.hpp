#pragma once

#include <string_view>
#include <vector>

#include "compiler/st/syntax.hpp"

namespace stile {

struct ParsedStatements {
  std::vector<Statement> statements;
  std::vector<SyntaxError> errors;
};

/// After an error it goes on at the next statement. The last semicolon may be left out.
ParsedStatements parse_statements(std::string_view source);

}  // namespace stile
