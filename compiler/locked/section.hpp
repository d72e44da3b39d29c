#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "compiler/storage.hpp"
#include "project/project.hpp"

namespace stile {

/// The compiled form of a locked program. It names what it uses, so it links into any project that has those.
struct Section {
  /// Memory that the code refers to.
  struct Need {
    /// An Anchor's key; empty for memory that is the section's own.
    std::string key;
    /// What it must be like, as when it was locked.
    std::string signature;
    Bytes initial;
  };

  /// An instruction whose immediate counts from the start of a need.
  struct Relocation {
    std::uint32_t instruction = 0;
    std::uint32_t need = 0;
  };

  std::vector<Tag> tags;
  /// Of a function's frame or a block's instance.
  std::string signature;
  /// Calls and natives are indices into `names`, and a program's edges into `needs`.
  Unit unit;
  std::vector<std::string> names;
  std::vector<Need> needs;
  std::vector<Relocation> relocations;
};

/// As base64.
std::string encode_section(const Section& section);
/// Throws Error.
Section decode_section(const Lock& lock);
/// Empty if it is damaged, which linking it reports.
Section readable_section(const Lock& lock);

}  // namespace stile
