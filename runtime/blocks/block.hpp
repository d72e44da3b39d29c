#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/image/types.hpp"
#include "runtime/memory/arithmetic.hpp"
#include "runtime/memory/memory.hpp"

namespace stile {

/// What a block's behaviour sees when it runs. It must not allocate, wait or do I/O.
struct Call {
  Memory& memory;
  std::span<const Bits> arguments;
  /// The type of the block's data pins.
  Scalar type;
  /// The scan's clock.
  Duration now;

  Bits argument(std::size_t index) const { return index < arguments.size() ? arguments[index] : 0; }
};

using Behaviour = Computed (*)(const Call&);

/// A set of scalars.
using TypeSet = std::uint32_t;
constexpr TypeSet types_from(Scalar first, Scalar last) {
  return (2U << static_cast<unsigned>(last)) - (1U << static_cast<unsigned>(first));
}
constexpr TypeSet only(Scalar type) { return types_from(type, type); }
constexpr bool includes(TypeSet types, Scalar type) { return (types & only(type)) != 0; }
inline constexpr TypeSet any_integer = types_from(Scalar::Byte, Scalar::Ulint);
inline constexpr TypeSet any_real = types_from(Scalar::Real, Scalar::Lreal);
inline constexpr TypeSet any_number = any_integer | any_real;
inline constexpr TypeSet any_scalar = types_from(Scalar::Bool, Scalar::Wchar);

struct Pin {
  enum class Takes : std::uint8_t {
    /// A value of the pin's own `type`.
    Fixed,
    /// A value of the block's data type, which its operands or its suffix decide.
    Data,
    /// The tag that holds the block's state.
    State,
  };
  enum class Need : std::uint8_t {
    Required,
    /// Leaving it out gets a warning.
    Expected,
    Optional,
    /// Carries the rung's power, and takes an operand only by name.
    Power,
  };

  std::string name;
  Role role = Role::Input;
  Takes takes = Takes::Data;
  std::string type;
  std::string help;
  Need need = Need::Required;
  /// Where the pin lies in an instance.
  std::uint32_t offset = 0;
};

/// The one declaration of an instruction. The palette, the editor, the compiler, the engine and the
/// reference manual all read it.
struct Block {
  enum class Form : std::uint8_t {
    Contact,
    Coil,
    /// Has no memory, and runs only with power.
    Function,
    /// Keeps its pins and state in an instance tag, and sees power fall.
    Instance,
  };
  /// Which contact or coil it is.
  enum class Sense : std::uint8_t { Plain, Negated, Rising, Falling, Set, Reset };
  /// What a powered function passes to its right.
  enum class Power : std::uint8_t { Always, Success, Result };

  std::string name;
  std::string title;
  std::string help;
  Form form = Form::Function;
  /// In the order of positional arguments.
  std::vector<Pin> pins;
  Sense sense = Sense::Plain;
  /// The data types a function accepts.
  TypeSet types = 0;
  /// How an address on a data pin is read when there is no suffix.
  Scalar raw_type = Scalar::Int;
  Power power = Power::Always;
  /// A function is one operation of the engine, or a behaviour.
  std::optional<Operation> operation;
  Behaviour behaviour = nullptr;
  std::uint32_t state_size = 0;
  /// Filled in by the catalogue.
  std::string family;

  const Pin* find_pin(std::string_view wanted) const;
  const Pin* power_pin(Role role) const;
  /// MOV: a function that only passes its input on.
  bool copies() const { return form == Form::Function && !operation && !behaviour; }
};

Pin data_input(std::string name, std::string help);
Pin data_output(std::string name, std::string help);
Pin state_pin();
Pin member(std::string name, Role role, Scalar type, std::size_t offset, Pin::Need need, std::string help);

/// The behaviour of an instance block whose whole state is the plain struct `State`.
template <typename State, void (*Step)(State&, const Call&)>
Computed run_instance(const Call& call) {
  auto state = call.memory.read_object<State>(call.argument(0));
  Step(state, call);
  call.memory.write_object(call.argument(0), state);
  return {};
}

}  // namespace stile
