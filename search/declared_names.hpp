#pragma once

#include <unordered_map>

#include "common/place.hpp"
#include "project/document.hpp"
#include "search/memory_span.hpp"

namespace stile {

/// Something that logic can name.
struct Declared {
  enum class Kind : std::uint8_t {
    Tag,
    /// A step, or a transition or an action with a name.
    ChartPart,
    Point,
    /// A function, a function block or a type.
    Definition,
  };

  Kind kind = Kind::Tag;
  /// As it is known everywhere: `Motor`, `Main.Count`, `Rack.Level`.
  std::string name;
  Tag tag;
  Place place;
  std::optional<MemorySpan> span;
};

/// All that a project declares, read as text, so that it works while there are errors.
class DeclaredNames {
 public:
  explicit DeclaredNames(const Project& project);

  const std::vector<Declared>& all() const { return all_; }
  /// What `first`, or `first.member`, means inside that program. Null if it is not declared.
  const Declared* find(TagOwner program, std::string_view first, std::string_view member = "") const;
  /// The same for a path such as `Delay.ET` or `Table[2]`.
  const Declared* find_path(TagOwner program, std::string_view path) const;

 private:
  using Index = std::unordered_map<std::string, std::size_t>;

  void add(Declared declared, Index* own = nullptr);
  const Declared* look_up(const Index& index, const std::string& folded) const;
  void measure(const Project& project);

  std::vector<Declared> all_;
  Index whole_names_;
  std::vector<Index> own_names_;
};

}  // namespace stile
