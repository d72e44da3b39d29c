#pragma once

#include <vector>

#include "runtime/lua/sandbox.hpp"
#include "scripting/plc_port.hpp"

namespace stile {

bool has_plant(const Project& project);

/// A project's plant models, which stand in for its machine. Both members throw ScriptError.
class Plant {
 public:
  /// Runs the top level of each model.
  Plant(const Project& project, Sandbox& sandbox, PlcPort& port);

  /// Calls each model's `step`.
  void step(Duration elapsed);

 private:
  struct Model {
    std::uint32_t program;
    /// Of its step function, in Lua's registry.
    int reference;
  };

  void call(std::uint32_t program, int arguments);

  Sandbox& sandbox_;
  std::vector<Model> models_;
};

}  // namespace stile
