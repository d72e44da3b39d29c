#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "compiler/hardware/configuration.hpp"
#include "runtime/image/variables.hpp"

struct lua_State;

namespace stile {

class Sandbox;

/// How scripts reach a controller, simulated or live.
class PlcPort {
 public:
  struct Named {
    std::string name;
    Variable variable;
    /// For an analogue channel of an I/O module.
    const SignalRange* range = nullptr;
  };

  PlcPort(const Variables& variables, const std::vector<PlacedModule>& modules)
      : variables_(variables), modules_(modules) {}
  virtual ~PlcPort() = default;
  PlcPort(const PlcPort&) = delete;
  PlcPort& operator=(const PlcPort&) = delete;

  /// With `wiring`, an input or output is read at its terminal.
  virtual Value read(const Named& named, bool wiring) = 0;
  virtual void write(const Named& named, const Value& value) = 0;

  /// The variable that an argument names. Throws Error.
  const Named& named(lua_State* lua, int argument);
  /// An argument as a value of that variable. Throws Error.
  Value value_from(lua_State* lua, int argument, const Named& named) const;
  void push(lua_State* lua, const Named& named, const Value& value) const;
  std::string literal(const Named& named, const Value& value) const;

  /// Defines `get`, `set`, `get_signal` and `set_signal` in the table on top of the stack.
  void define_access(Sandbox& sandbox, bool wiring);

 protected:
  const Variables& variables() const { return variables_; }

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  const Variables& variables_;
  const std::vector<PlacedModule>& modules_;
  std::unordered_map<std::string, Named, Hash, std::equal_to<>> known_;
};

}  // namespace stile
