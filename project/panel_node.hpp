#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "project/origin.hpp"

namespace stile {

inline constexpr std::size_t max_panel_depth = 20;
/// The parts of a panel that have objects on them.
inline constexpr std::array<std::string_view, 4> page_kinds{"screen", "popup", "master", "faceplate"};
inline bool is_page(std::string_view kind) { return std::count(page_kinds.begin(), page_kinds.end(), kind) > 0; }

/// The operator panel or any part of it: a screen, an object, a trend's pen, an alarm. Its properties are the text that
/// the user gave. What kinds there are, and what they mean, is declared in `runtime/screens`.
struct PanelNode {
  std::string kind;
  std::vector<std::pair<std::string, std::string>> properties;
  std::vector<PanelNode> children;
  /// The data of an image, in base64.
  std::string text;
  Origin origin;

  /// Empty if it is not set.
  const std::string& get(std::string_view name) const;
  /// An empty value takes the property away.
  void set(std::string_view name, std::string value);
  bool operator==(const PanelNode&) const = default;
};

using PanelPath = std::vector<std::uint32_t>;

/// Null if the path leads nowhere.
const PanelNode* find_node(const PanelNode& panel, const PanelPath& path);
PanelNode* find_node(PanelNode& panel, const PanelPath& path);

/// The first child of that kind with that name.
const PanelNode* find_child(const PanelNode& parent, std::string_view kind, std::string_view name);

/// Whether a property is ST: always, as a value is, or because it starts with `=`.
bool holds_expression(const PanelNode& node, std::string_view name, std::string_view value);

/// "screen Main, lamp 3" or "alarm Jam".
std::string describe(const PanelNode& panel, const PanelPath& path);

}  // namespace stile
