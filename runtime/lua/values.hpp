#pragma once

#include <string>

#include "runtime/image/variables.hpp"

struct lua_State;

// A controller's values as Lua has them.
namespace stile {

std::string_view text_at(lua_State* lua, int index);
/// An argument as a value of the variable, which messages call `name`. Throws Error.
Value value_from(lua_State* lua, int argument, const Variables& variables, Variable variable, std::string_view name);
void push_value(lua_State* lua, const Variables& variables, const Variable& variable, const Value& value);
std::string literal_of(const Variables& variables, const Variable& variable, const Value& value);

}  // namespace stile
