#include "scripting/plc_port.hpp"

#include <cmath>
#include <lua.hpp>

#include "common/text.hpp"
#include "runtime/lua/sandbox.hpp"
#include "runtime/lua/values.hpp"

namespace stile {
namespace {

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
  return stile::value_from(lua, argument, variables_, named.variable, named.name);
}

void PlcPort::push(lua_State* lua, const Named& named, const Value& value) const {
  push_value(lua, variables_, named.variable, value);
}

std::string PlcPort::literal(const Named& named, const Value& value) const {
  return literal_of(variables_, named.variable, value);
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
