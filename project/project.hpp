#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "project/rung_text.hpp"

namespace stile {

/// What an item brought from the file besides its meaning. Comments and anything this version does not
/// understand are written back on saving.
struct Origin {
  /// Where the item was read, or 0. No part of its value.
  int line = 0;
  std::vector<std::pair<std::string, std::string>> unknown_attributes;
  /// XML comments and unknown elements in front of the item, and inside it after its last known child.
  std::vector<std::string> leading_xml;
  std::vector<std::string> trailing_xml;

  bool operator==(const Origin& other) const {
    return unknown_attributes == other.unknown_attributes && leading_xml == other.leading_xml &&
           trailing_xml == other.trailing_xml;
  }
};

/// Every field is the text the user gave, so that an unfinished tag can be saved. The compiler judges it.
struct Tag {
  std::string name;
  std::string type = "BOOL";
  std::string address;
  std::string initial;
  std::string comment;
  bool retain = false;
  Origin origin;

  bool operator==(const Tag&) const = default;
};

/// A rung's logic as text and as a tree. It never changes, so copies are cheap and safe on any thread.
class Logic {
 public:
  Logic() : Logic(std::string_view()) {}
  explicit Logic(std::string_view text);
  explicit Logic(const Series& series) : Logic(rung_text(series)) {}

  const std::string& text() const { return content_->text; }
  /// Empty when the text does not parse.
  const Series& series() const { return content_->parsed.series; }
  const std::optional<RungSyntaxError>& error() const { return content_->parsed.error; }
  /// The same for a rung and its copies, wherever it moves, until it is edited.
  const void* identity() const { return content_.get(); }

  bool operator==(const Logic& other) const { return text() == other.text(); }

 private:
  struct Content {
    std::string text;
    ParsedRung parsed;
  };
  std::shared_ptr<const Content> content_;
};

struct Rung {
  Logic logic;
  std::string comment;
  bool disabled = false;
  Origin origin;

  bool operator==(const Rung&) const = default;
};

inline constexpr std::string_view ladder_language = "ladder";

struct Program {
  std::string name;
  std::string language{ladder_language};
  std::string comment;
  std::vector<Rung> rungs;
  /// The body of a program in a textual language.
  std::string text;
  Origin origin;

  bool is_ladder() const { return language == ladder_language; }
  bool operator==(const Program&) const = default;
};

struct ProjectSettings {
  std::string name;
  std::string target = "soft-plc";
  std::string comment;

  bool operator==(const ProjectSettings&) const = default;
};

struct Project {
  ProjectSettings settings;
  std::vector<Tag> tags;
  std::vector<Program> programs;
  Origin origin;
  Origin tags_origin;

  bool operator==(const Project&) const = default;
};

/// The index of the first item with that name.
template <typename Item>
std::optional<std::size_t> find_named(const std::vector<Item>& items, std::string_view name);

/// `stem` followed by the lowest number that no tag or program has. Digits that end `stem` are dropped.
std::string unused_name(const Project& project, std::string_view stem, const std::vector<Tag>& also_taken = {});

}  // namespace stile
