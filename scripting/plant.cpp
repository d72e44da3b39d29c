#include "scripting/plant.hpp"

#include <algorithm>
#include <lua.hpp>

namespace stile {

bool has_plant(const Project& project) {
  return std::any_of(project.programs.begin(), project.programs.end(),
                     [](const Program& program) { return program.kind == Program::Kind::Plant; });
}

Plant::Plant(const Project& project, Sandbox& sandbox, PlcPort& port) : sandbox_(sandbox) {
  lua_State* lua = sandbox.lua();
  for (std::uint32_t index = 0; index < project.programs.size(); ++index) {
    if (project.programs[index].kind != Program::Kind::Plant) continue;
    sandbox.push_environment();
    port.define_access(sandbox, true);
    sandbox.load(project.programs[index].text, index);
    call(index, 0);
    if (lua_getfield(lua, -1, "step") != LUA_TFUNCTION)
      throw ScriptError("a plant model needs a function step(dt)", {.program = index});
    models_.push_back({index, luaL_ref(lua, LUA_REGISTRYINDEX)});
    lua_pop(lua, 1);
  }
}

void Plant::call(std::uint32_t program, int arguments) {
  sandbox_.renew();
  try {
    sandbox_.call(arguments, 0);
  } catch (ScriptError& error) {
    if (!error.place.program) error.place.program = program;
    throw;
  }
}

void Plant::step(Duration elapsed) {
  for (const Model& model : models_) {
    lua_rawgeti(sandbox_.lua(), LUA_REGISTRYINDEX, model.reference);
    lua_pushnumber(sandbox_.lua(), static_cast<double>(elapsed) / second);
    call(model.program, 1);
  }
}

}  // namespace stile
