#include "scripting/plc_port.hpp"

#include <cmath>
#include <lua.hpp>

#include "common/text.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "runtime/memory/string_text.hpp"
#include "scripting/sandbox.hpp"

namespace stile {
namespace {

std::string_view text_at(lua_State* lua, int index) {
  std::size_t length = 0;
  const char* text = lua_tolstring(lua, index, &length);
  return {text, length};
}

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

const SignalRange& range_of(const PlcPort::Named& named) {
  if (!named.range) fail("{} is not an analogue channel of an I/O module", named.name);
  return *named.range;
}

}  // namespace

const PlcPort::Named& PlcPort::named(lua_State* lua, int argument) {
  if (lua_type(lua, argument) != LUA_TSTRING) fail("give the tag's name in quotes, as in \"Motor\"");
  const std::string_view name = text_at(lua, argument);
  if (const auto found = known_.find(name); found != known_.end()) return found->second;
  constexpr std::size_t most_names = 100'000, longest_name = 1000;
  if (known_.size() >= most_names || name.size() > longest_name)
    fail("a script may use {} names of up to {} bytes", most_names, longest_name);
  Named added{std::string(name), variables_.find_value(name)};
  const std::optional<Address> address = variables_.image().map.address_of(added.variable.location);
  for (const PlacedModule& module : modules_) {
    if (address && added.variable.type == type_id(Scalar::Int) && module.holds(*address) && !module.ranges.empty())
      added.range = module.ranges[address->index - module.first.index];
  }
  return known_.emplace(name, std::move(added)).first->second;
}

Value PlcPort::value_from(lua_State* lua, int argument, const Named& named) const {
  Variable variable = named.variable;
  variable.constant = false;
  const Type& type = variables_.type_of(variable);
  const int given = lua_type(lua, argument);
  try {
    if (given == LUA_TSTRING) {
      return type.is_string() ? variables_.string_value(variable, to_stored(text_at(lua, argument), type.scalar))
                              : variables_.parse(variable, text_at(lua, argument));
    }
    if (given == LUA_TBOOLEAN && variable.type == type_id(Scalar::Bool))
      return {variable.location, lua_toboolean(lua, argument) != 0};
    if (given == LUA_TNUMBER && type.kind == Type::Kind::Scalar)
      return {variable.location, number_as(lua, argument, type.scalar)};
    fail("it is of type {}, and cannot take {}", type.name,
         given == LUA_TNONE || given == LUA_TNIL ? "nil" : std::string("a ") + lua_typename(lua, given));
  } catch (const Error& error) {
    fail("{}: {}", named.name, error.what());
  }
}

void PlcPort::push(lua_State* lua, const Named& named, const Value& value) const {
  const Type& type = variables_.type_of(named.variable);
  const Scalar scalar = type.scalar;
  if (type.kind != Type::Kind::Scalar || (is_temporal(scalar) && scalar != Scalar::Time)) {
    const std::string text =
        type.is_string() ? to_utf8(without_final_zero(value, type), scalar) : literal(named, value);
    lua_pushlstring(lua, text.data(), text.size());
  } else if (scalar == Scalar::Bool) {
    lua_pushboolean(lua, value.bits != 0);
  } else if (is_real(scalar) || (scalar != Scalar::Time && !fits(Scalar::Lint, integer_value(scalar, value.bits)))) {
    lua_pushnumber(lua, real_value(scalar, value.bits));
  } else {
    lua_pushinteger(lua, static_cast<lua_Integer>(value.bits) / (scalar == Scalar::Time ? millisecond : 1));
  }
}

std::string PlcPort::literal(const Named& named, const Value& value) const {
  const Type& type = variables_.type_of(named.variable);
  return type.is_string() ? string_literal(without_final_zero(value, type), type.scalar)
                          : variables_.format(named.variable, value.bits, ValueStyle::Literal);
}

void PlcPort::define_access(Sandbox& sandbox, bool wiring) {
  sandbox.define("get", [this, wiring](lua_State* lua) {
    const Named& source = named(lua, 1);
    push(lua, source, read(source, wiring));
    return 1;
  });
  sandbox.define("set", [this](lua_State* lua) {
    const Named& target = named(lua, 1);
    if (target.variable.constant) fail("{} is a constant", target.name);
    write(target, value_from(lua, 2, target));
    return 0;
  });
  sandbox.define("get_signal", [this, wiring](lua_State* lua) {
    const Named& source = named(lua, 1);
    lua_pushnumber(lua, range_of(source).signal(real_value(Scalar::Int, read(source, wiring).bits)));
    return 1;
  });
  sandbox.define("set_signal", [this](lua_State* lua) {
    const Named& target = named(lua, 1);
    write(target, {target.variable.location, to_bits(range_of(target).counts(luaL_checknumber(lua, 2)))});
    return 0;
  });
}

}  // namespace stile
