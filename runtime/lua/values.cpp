#include "runtime/lua/values.hpp"

#include <lua.hpp>

#include "common/error.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "runtime/memory/string_text.hpp"

namespace stile {
namespace {

std::string_view without_final_zero(const Value& value, const Type& type) {
  return std::string_view(value.text).substr(0, value.text.size() - size_of(type.scalar));
}

Bits number_as(lua_State* lua, int index, Scalar type) {
  const bool whole = lua_isinteger(lua, index) != 0;
  const Bits bits = whole ? to_bits(lua_tointeger(lua, index)) : to_bits(lua_tonumber(lua, index));
  // A plant works in fractions, so one is rounded; but nothing is wrapped or clamped.
  const Computed converted = convert(whole ? Scalar::Lint : Scalar::Lreal, type, bits);
  const bool wrapped = whole && is_integer(type) && !fits(type, lua_tointeger(lua, index));
  const bool bad_truth = type == Scalar::Bool && lua_tonumber(lua, index) != static_cast<double>(converted.value);
  if (converted.status > Computed::Status::NoPower || wrapped || bad_truth) {
    fail("{} is not of type {}: give {}", format_literal(whole ? Scalar::Lint : Scalar::Lreal, bits), name_of(type),
         expected_text(type));
  }
  return converted.value;
}

}  // namespace

std::string_view text_at(lua_State* lua, int index) {
  std::size_t length = 0;
  const char* text = lua_tolstring(lua, index, &length);
  return {text, length};
}

Value value_from(lua_State* lua, int argument, const Variables& variables, Variable variable, std::string_view name) {
  variable.constant = false;
  const Type& type = variables.type_of(variable);
  const int given = lua_type(lua, argument);
  try {
    if (given == LUA_TSTRING) {
      return type.is_string() ? variables.string_value(variable, to_stored(text_at(lua, argument), type.scalar))
                              : variables.parse(variable, text_at(lua, argument));
    }
    if (given == LUA_TBOOLEAN && variable.type == type_id(Scalar::Bool))
      return {variable.location, lua_toboolean(lua, argument) != 0};
    if (given == LUA_TNUMBER && type.kind == Type::Kind::Scalar)
      return {variable.location, number_as(lua, argument, type.scalar)};
    fail("it is of type {}, and cannot take {}", type.name,
         given == LUA_TNONE || given == LUA_TNIL ? "nil" : std::string("a ") + lua_typename(lua, given));
  } catch (const Error& error) {
    fail("{}: {}", name, error.what());
  }
}

void push_value(lua_State* lua, const Variables& variables, const Variable& variable, const Value& value) {
  const Type& type = variables.type_of(variable);
  const Scalar scalar = type.scalar;
  if (type.kind != Type::Kind::Scalar || (is_temporal(scalar) && scalar != Scalar::Time)) {
    const std::string text =
        type.is_string() ? to_utf8(without_final_zero(value, type), scalar) : literal_of(variables, variable, value);
    lua_pushlstring(lua, text.data(), text.size());
  } else if (scalar == Scalar::Bool) {
    lua_pushboolean(lua, value.bits != 0);
  } else if (is_real(scalar) || (scalar != Scalar::Time && !fits(Scalar::Lint, integer_value(scalar, value.bits)))) {
    lua_pushnumber(lua, real_value(scalar, value.bits));
  } else {
    lua_pushinteger(lua, static_cast<lua_Integer>(value.bits) / (scalar == Scalar::Time ? millisecond : 1));
  }
}

std::string literal_of(const Variables& variables, const Variable& variable, const Value& value) {
  const Type& type = variables.type_of(variable);
  return type.is_string() ? string_literal(without_final_zero(value, type), type.scalar)
                          : variables.format(variable, value.bits, ValueStyle::Literal);
}

}  // namespace stile
