#include "runtime/lua/sandbox.hpp"

#include <charconv>
#include <cstdlib>
#include <lua.hpp>
#include <utility>

#include "common/encoding.hpp"
#include "common/text.hpp"

namespace stile {
namespace {

constexpr int instructions_per_count = 1000;
constexpr const char* library_key = "stile.library";

// Lua's own table.insert, table.remove, table.sort and string.rep loop in C, out of the hook's reach.
constexpr std::string_view library_source = R"(
local type, error, select, rep, sort = type, error, select, string.rep, table.sort
local function only(from, ...)
  local kept = {}
  for _, name in ipairs({...}) do kept[name] = from[name] end
  return kept
end
local library = only(_G, "assert", "error", "ipairs", "next", "pairs", "select", "tonumber", "tostring", "type", "math")
math.randomseed(1)
local seed = math.randomseed
math.randomseed = function(n) seed(n or 1) end
library.string = only(string, "byte", "char", "format", "len", "lower", "reverse", "sub", "upper")
library.string.rep = function(text, count, between)
  return #text + #(between or "") == 0 and "" or rep(text, count, between)
end
getmetatable("").__index = library.string
library.table = only(table, "concat", "pack", "unpack")
library.table.insert = function(list, ...)
  local at, value = ...
  if select("#", ...) == 1 then at, value = #list + 1, at end
  if at < 1 or at > #list + 1 then error("table.insert: the position is out of bounds", 2) end
  for index = #list, at, -1 do list[index + 1] = list[index] end
  list[at] = value
end
library.table.remove = function(list, at)
  local last = #list
  at = at or last
  if at < 1 or at > last then return nil end
  local value = list[at]
  for index = at, last - 1 do list[index] = list[index + 1] end
  list[last] = nil
  return value
end
library.table.sort = function(list, before)
  sort(list, function(a, b) if before then return before(a, b) end return a < b end)
end
library.plant = {}
return library
)";

std::optional<std::uint32_t> take_number(std::string_view& text, char before) {
  std::uint32_t value = 0;
  if (!text.starts_with(before)) return std::nullopt;
  const auto [end, error] = std::from_chars(text.data() + 1, text.data() + text.size(), value);
  if (error != std::errc()) return std::nullopt;
  text.remove_prefix(end - text.data());
  return value;
}

/// A script's chunk is named after its index, so Lua's messages start with `#3:12: `. This takes that off.
std::optional<Place> take_place(std::string_view& message) {
  std::string_view rest = message;
  const std::optional<std::uint32_t> program = take_number(rest, '#'), line = take_number(rest, ':');
  if (!program || !line || *line == 0 || !rest.starts_with(": ")) return std::nullopt;
  message = rest.substr(2);
  return Place{.program = program, .line = *line - 1};
}

std::string legible(std::string_view text) {
  constexpr std::size_t longest = 1000;
  std::string shown;
  for (std::size_t at = 0; at < text.size() && shown.size() < longest;) {
    const char32_t character = next_character(text, at);
    append_character(
        shown, character == invalid_character || (character | 1) == 0xFFFF ? U'\uFFFD' : std::max(character, U' '));
  }
  return shown;
}

}  // namespace

Sandbox::Sandbox(ScriptLimits limits) : limits_(limits), lua_(lua_newstate(allocate, this)) {
  if (!lua_) throw std::bad_alloc();
  open_library();
  lua_sethook(lua_, count, LUA_MASKCOUNT, instructions_per_count);
}

Sandbox::~Sandbox() { lua_close(lua_); }

Sandbox& Sandbox::of(lua_State* lua) {
  void* sandbox = nullptr;
  lua_getallocf(lua, &sandbox);
  return *static_cast<Sandbox*>(sandbox);
}

void* Sandbox::allocate(void* sandbox, void* block, std::size_t old_size, std::size_t new_size) {
  std::size_t& used = static_cast<Sandbox*>(sandbox)->memory_used_;
  if (!block) old_size = 0;
  if (new_size == 0) {
    std::free(block);
    used -= old_size;
    return nullptr;
  }
  if (new_size > old_size && new_size - old_size > static_cast<Sandbox*>(sandbox)->limits_.memory - used)
    return nullptr;
  void* moved = std::realloc(block, new_size);
  if (moved) used = used - old_size + new_size;
  return moved;
}

void Sandbox::open_library() {
  for (const luaL_Reg& part : {luaL_Reg{LUA_GNAME, luaopen_base},
                               {"math", luaopen_math},
                               {"string", luaopen_string},
                               {"table", luaopen_table}}) {
    luaL_requiref(lua_, part.name, part.func, 1);
    lua_pop(lua_, 1);
  }
  luaL_loadbufferx(lua_, library_source.data(), library_source.size(), "=library", "t");
  call(0, 1);
  define("print", [this](lua_State* lua) {
    std::string line;
    for (int index = 1, last = lua_gettop(lua); index <= last; ++index) {
      line += (index > 1 ? " " : "") + legible(luaL_tolstring(lua, index, nullptr));
      lua_pop(lua, 1);
    }
    if (output) output(line);
    return 0;
  });
  lua_setfield(lua_, LUA_REGISTRYINDEX, library_key);
}

void Sandbox::push_environment() {
  lua_newtable(lua_);
  lua_newtable(lua_);
  lua_getfield(lua_, LUA_REGISTRYINDEX, library_key);
  lua_setfield(lua_, -2, "__index");
  lua_setmetatable(lua_, -2);
}

void Sandbox::define(const char* name, Function function) {
  lua_pushlightuserdata(lua_, &functions_.emplace_back(std::move(function)));
  lua_pushcclosure(lua_, invoke, 1);
  lua_setfield(lua_, -2, name);
}

int Sandbox::invoke(lua_State* lua) {
  std::string message;
  try {
    return (*static_cast<Function*>(lua_touserdata(lua, lua_upvalueindex(1))))(lua);
  } catch (const ScriptError& error) {
    of(lua).error_place_ = error.place;
    message = error.what();
  } catch (const std::exception& error) {
    message = error.what();
  }
  lua_pushlstring(lua, message.data(), message.size());
  return lua_error(lua);
}

void Sandbox::count(lua_State* lua, lua_Debug* /*where*/) {
  Sandbox& sandbox = of(lua);
  const auto now = std::chrono::steady_clock::now();
  if (!sandbox.deadline_) sandbox.deadline_ = now + sandbox.limits_.time;
  sandbox.instructions_left_ -= instructions_per_count;
  const bool cancelled = sandbox.cancelled && *sandbox.cancelled;
  if (!cancelled && sandbox.instructions_left_ > 0 && now < *sandbox.deadline_) return;
  lua_pushstring(lua, cancelled ? "the script was cancelled" : sandbox.limits_.complaint);
  lua_error(lua);
}

void Sandbox::renew() {
  instructions_left_ = limits_.instructions;
  deadline_.reset();
}

int Sandbox::locate_error(lua_State* lua) {
  std::optional<Place>& place = of(lua).error_place_;
  lua_Debug frame{};
  for (int level = 0; !place && lua_getstack(lua, level, &frame) != 0; ++level) {
    lua_getinfo(lua, "Sl", &frame);
    std::string_view source = frame.short_src;
    const std::optional<std::uint32_t> program = take_number(source, '#');
    if (program && frame.currentline > 0)
      place = {.program = program, .line = static_cast<std::uint32_t>(frame.currentline - 1)};
  }
  return 1;
}

void Sandbox::load(std::string_view script, std::uint32_t index) {
  if (luaL_loadbufferx(lua_, script.data(), script.size(), fmt::format("=#{}", index).c_str(), "t") != LUA_OK) {
    std::string_view message = lua_tostring(lua_, -1);
    const Place place = take_place(message).value_or(Place{.program = index});
    const std::string text = legible(message);
    lua_pop(lua_, 1);
    throw ScriptError(text, place);
  }
  lua_pushvalue(lua_, -2);
  lua_setupvalue(lua_, -2, 1);
}

void Sandbox::call(int arguments, int results) {
  const int handler = lua_gettop(lua_) - arguments;
  lua_pushcfunction(lua_, locate_error);
  lua_insert(lua_, handler);
  const int status = lua_pcall(lua_, arguments, results, handler);
  lua_remove(lua_, handler);
  if (status == LUA_OK) return;

  std::string_view message = lua_type(lua_, -1) == LUA_TSTRING ? lua_tostring(lua_, -1) : "the script raised an error";
  take_place(message);
  const std::string text = status == LUA_ERRMEM
                               ? fmt::format("the script was stopped: it uses more than {} MiB", limits_.memory >> 20)
                               : legible(message);
  lua_pop(lua_, 1);
  throw ScriptError(text, std::exchange(error_place_, std::nullopt).value_or(Place()));
}

}  // namespace stile
