#include "runtime/panel/event_script.hpp"

#include <algorithm>
#include <lua.hpp>

#include "common/text.hpp"
#include "runtime/lua/sandbox.hpp"
#include "runtime/lua/values.hpp"

namespace stile {

ScriptOutcome run_event_script(const std::string& script, const Variables& variables, ControllerApi& controller,
                               const User& user) {
  constexpr std::size_t most_accesses = 1000;
  ScriptOutcome outcome;
  std::size_t accesses = 0;
  const auto name_in = [&](lua_State* lua) {
    if (lua_type(lua, 1) != LUA_TSTRING) fail("give the tag's name in quotes, as in \"Motor\"");
    if (++accesses > most_accesses) fail("a script may get and set {} times", most_accesses);
    return std::string(lua_tostring(lua, 1));
  };
  try {
    Sandbox sandbox({.memory = std::size_t{8} << 20,
                     .instructions = 2'000'000,
                     .time = std::chrono::seconds(1),
                     .complaint = "it was stopped, as it ran for too long"});
    sandbox.push_environment();
    sandbox.define("get", [&](lua_State* lua) {
      const std::string name = name_in(lua);
      Variable variable = variables.find_value(name);
      variable.constant = false;
      const auto own = std::find_if(outcome.writes.rbegin(), outcome.writes.rend(),
                                    [&](const Assignment& each) { return same_name(each.name, name); });
      const std::string text =
          own != outcome.writes.rend() ? own->value : controller.sample({{name}}).readings[0].value;
      push_value(lua, variables, variable, variables.parse(variable, text));
      return 1;
    });
    sandbox.define("set", [&](lua_State* lua) {
      const std::string name = name_in(lua);
      const Variable variable = variables.find_value(name);
      outcome.writes.push_back({name, literal_of(variables, variable, value_from(lua, 2, variables, variable, name))});
      return 0;
    });
    for (const auto& [name, wish] :
         {std::pair{"go", &outcome.screen}, {"popup", &outcome.popup}, {"message", &outcome.message}}) {
      sandbox.define(name, [text = wish](lua_State* lua) {
        *text = std::string(luaL_checkstring(lua, 1)).substr(0, 200);
        return 0;
      });
    }
    sandbox.define("user", [&](lua_State* lua) {
      lua_pushstring(lua, user.name.c_str());
      lua_pushstring(lua, std::string(name_of(user.role)).c_str());
      return 2;
    });
    sandbox.output = [&](const std::string& line) { outcome.message = line; };
    sandbox.load(script, 0);
    sandbox.call(0, 0);
  } catch (const ScriptError& error) {
    fail("The script failed{}: {}", error.place.line ? fmt::format(" in line {}", *error.place.line + 1) : "",
         error.what());
  }
  return outcome;
}

}  // namespace stile
