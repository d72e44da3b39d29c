#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>

#include "common/error.hpp"
#include "common/place.hpp"

struct lua_State;
struct lua_Debug;

namespace stile {

/// A script that went wrong, and where.
class ScriptError : public Error {
 public:
  ScriptError(const std::string& message, const Place& where) : Error(message), place(where) {}
  Place place;
};

struct ScriptLimits {
  std::size_t memory = std::size_t{64} << 20;
  /// What a script may spend between one scan and the next.
  std::int64_t instructions = 20'000'000;
  std::chrono::seconds time{10};
  const char* complaint = "the script was stopped: it keeps running without letting a scan pass";
};

/// A Lua state that can reach nothing outside it and cannot run away. It has no way to catch an error, no
/// metatables, and no library function that could run for long without being interrupted.
class Sandbox {
 public:
  /// May throw Error, which the script's caller gets as a ScriptError. Returns its number of results.
  using Function = std::function<int(lua_State*)>;

  explicit Sandbox(ScriptLimits limits = {});
  ~Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;

  lua_State* lua() const { return lua_; }

  /// Pushes a new table of globals for one script. It falls back on the library, which all scripts share.
  void push_environment();
  /// Puts a function into the table on top of the stack.
  void define(const char* name, Function function);
  /// Pushes a script as a function whose globals are the table on top of the stack. Throws ScriptError.
  void load(std::string_view script, std::uint32_t index);
  /// As lua_call. Throws ScriptError.
  void call(int arguments, int results);

  /// Gives the script a fresh allowance, because a scan has passed.
  void renew();

  /// Receives what scripts print.
  std::function<void(const std::string&)> output;
  /// Stops the script when it becomes true.
  const std::atomic<bool>* cancelled = nullptr;

 private:
  static void* allocate(void* sandbox, void* block, std::size_t old_size, std::size_t new_size);
  static void count(lua_State* lua, lua_Debug* where);
  static int invoke(lua_State* lua);
  static int locate_error(lua_State* lua);
  static Sandbox& of(lua_State* lua);
  void open_library();

  ScriptLimits limits_;
  std::size_t memory_used_ = 0;
  std::int64_t instructions_left_ = limits_.instructions;
  std::optional<std::chrono::steady_clock::time_point> deadline_;
  std::deque<Function> functions_;
  std::optional<Place> error_place_;
  lua_State* lua_;
};

}  // namespace stile
