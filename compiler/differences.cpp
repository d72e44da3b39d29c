#include "compiler/differences.hpp"

#include <algorithm>
#include <functional>

#include "common/text.hpp"
#include "compiler/alignment.hpp"
#include "compiler/connections/schema.hpp"
#include "compiler/problem.hpp"
#include "project/summaries.hpp"

namespace stile {
namespace {

using Keys = std::vector<std::string>;

template <typename Item, typename Key>
Keys keys_of(const std::vector<Item>& items, Key key) {
  Keys keys;
  std::transform(items.begin(), items.end(), std::back_inserter(keys), key);
  return keys;
}

template <typename Item>
Keys summaries_of(const std::vector<Item>& items) {
  return keys_of(items, [](const Item& item) { return summary(item); });
}

/// The same thing in both projects.
struct Twins {
  Place ours;
  Place theirs;

  Twins at(std::optional<std::uint32_t> Place::*part, std::size_t our, std::size_t their) const {
    Twins inner = *this;
    inner.ours.*part = static_cast<std::uint32_t>(our);
    inner.theirs.*part = static_cast<std::uint32_t>(their);
    return inner;
  }

  Twins at(std::optional<PanelPath> Place::*tree, std::size_t our, std::size_t their) const {
    Twins inner = *this;
    (inner.ours.*tree)->push_back(static_cast<std::uint32_t>(our));
    (inner.theirs.*tree)->push_back(static_cast<std::uint32_t>(their));
    return inner;
  }
};

class Differ {
 public:
  Differ(const Project& ours, const Project& theirs, const std::string& holder)
      : ours_(ours), theirs_(theirs), holder_(holder) {
    if (summary(ours.settings) != summary(theirs.settings)) changed({}, summary(theirs.settings));
    comments({}, ours.settings, theirs.settings);
    commented_in_order({}, &Place::module, ours.modules, theirs.modules, "I/O module");
    by_name({}, &Place::task, ours.tasks, theirs.tasks,
            [this](const Twins& at, const CyclicTask& our, const CyclicTask& their) {
              if (summary(our) != summary(their)) changed(at, summary(their));
            });
    tags({});
    const Alignment programs =
        by_name({}, &Place::program, ours.programs, theirs.programs,
                [this](const Twins& at, const Program& our, const Program& their) { program(at, our, their); });
    for (std::size_t index = 0; index < ours.programs.size(); ++index) {
      if (programs.moved[index] && ours.programs[index].kind == Program::Kind::Program)
        add(Twins().at(&Place::program, index, *programs.same[index]), "runs in another order");
    }
    panel();
    connections({{.connection = PanelPath()}, {.connection = PanelPath()}}, ours.connections, theirs.connections);
  }

  std::vector<Difference> found;

 private:
  void add(const Twins& at, const std::string& what) {
    found.push_back({describe(at.ours, ours_), what, what, at.ours, at.theirs});
  }
  void added(const Place& place) { found.push_back({describe(place, ours_), "added", "added", place}); }
  void changed(const Twins& at, std::string_view theirs) {
    found.push_back({describe(at.ours, ours_), fmt::format("changed; {} has {}", holder_, excerpt(trim(theirs))),
                     "changed", at.ours, at.theirs});
  }
  void removed(const Place& place, std::string subject, const std::string& detail = "") {
    found.push_back({std::move(subject), "only in " + holder_ + detail, "removed", std::nullopt, place});
  }
  void comments(const Twins& at, const auto& our, const auto& their) {
    if (our.comment != their.comment) add(at, "has another comment");
  }

  template <typename Item>
  Alignment by_name(const Twins& outer, std::optional<std::uint32_t> Place::*part, const std::vector<Item>& ours,
                    const std::vector<Item>& theirs, const auto& compare) {
    const auto name = [](const Item& item) { return fold_case(item.name); };
    Alignment aligned = align(keys_of(ours, name), keys_of(theirs, name));
    for (std::size_t index = 0; index < ours.size(); ++index) {
      const Twins at = outer.at(part, index, aligned.same[index].value_or(0));
      if (!aligned.same[index]) {
        added(at.ours);
        continue;
      }
      if (ours[index].name != theirs[*aligned.same[index]].name) changed(at, theirs[*aligned.same[index]].name);
      compare(at, ours[index], theirs[*aligned.same[index]]);
    }
    for (std::size_t index = 0; index < theirs.size(); ++index) {
      if (const Place place = outer.at(part, 0, index).theirs; !aligned.kept[index])
        removed(place, describe(place, theirs_));
    }
    return aligned;
  }

  using SameItems = std::function<void(const Twins&, std::size_t ours, std::size_t theirs)>;

  void in_order(const Twins& outer, auto part, const Keys& ours, const Keys& theirs, const std::string& noun,
                const SameItems& compare = {}) {
    for (const AlignedPair& pair : side_by_side(ours, theirs)) {
      const Twins at = outer.at(part, pair.ours.value_or(0), pair.theirs.value_or(0));
      if (!pair.theirs) {
        added(at.ours);
      } else if (!pair.ours) {
        removed(at.theirs, fmt::format("{} {}", noun, *pair.theirs + 1), ": " + excerpt(trim(theirs[*pair.theirs])));
      } else if (ours[*pair.ours] != theirs[*pair.theirs]) {
        changed(at, theirs[*pair.theirs]);
      } else {
        if (pair.moved && !trim(ours[*pair.ours]).empty()) add(at, fmt::format("moved from {}", *pair.theirs + 1));
        if (compare) compare(at, *pair.ours, *pair.theirs);
      }
    }
  }

  template <typename Item>
  void commented_in_order(const Twins& outer, auto part, const std::vector<Item>& ours, const std::vector<Item>& theirs,
                          const std::string& noun) {
    in_order(outer, part, summaries_of(ours), summaries_of(theirs), noun,
             [&](const Twins& at, std::size_t our, std::size_t their) { comments(at, ours[our], theirs[their]); });
  }

  void tags(const Twins& owner) {
    const Alignment aligned =
        by_name(owner, &Place::tag, ours_.tags_of(owner.ours.program), theirs_.tags_of(owner.theirs.program),
                [this](const Twins& at, const Tag& our, const Tag& their) {
                  summary(our) != summary(their) ? changed(at, summary(their)) : comments(at, our, their);
                });
    for (std::size_t index = 0; index < aligned.moved.size(); ++index) {
      if (aligned.moved[index])
        add(owner.at(&Place::tag, index, *aligned.same[index]), "is in another place in the table");
    }
  }

  void program(const Twins& at, const Program& our, const Program& their) {
    if (summary(our) != summary(their)) changed(at, summary(their));
    comments(at, our, their);
    if (our.lock || their.lock) {
      if (!our.lock || !their.lock) return add(at, (our.lock ? "is not locked in " : "is locked in ") + holder_);
      return our.lock->compiled == their.lock->compiled ? void() : add(at, "changed, inside its lock");
    }
    const std::string name = excerpt(our.name);
    tags(at);
    in_order(at, &Place::line, split(our.text, '\n'), split(their.text, '\n'), name + ", line");
    chart(at, our.chart, their.chart, name);
    in_order(at, &Place::node, summaries_of(our.diagram), summaries_of(their.diagram), name + ", part");
    commented_in_order(at, &Place::rung, our.rungs, their.rungs, name + ", rung");
  }

  void chart(const Twins& owner, const Chart& our, const Chart& their, const std::string& name) {
    if (our.settings != their.settings) add(owner, "has another reset, freeze, alarm or order of actions");
    const Alignment steps =
        by_name(owner, &Place::step, our.steps, their.steps, [this](const Twins& at, Step ours, const Step& theirs) {
          if (ours.actions != theirs.actions) add(at, "has other actions");
          comments(at, ours, theirs);
          std::tie(ours.name, ours.actions, ours.comment, ours.origin) =
              std::tie(theirs.name, theirs.actions, theirs.comment, theirs.origin);
          if (ours != theirs) add(at, "has other properties");
        });
    for (std::size_t index = 0; index < our.steps.size(); ++index) {
      if (steps.moved[index])
        add(owner.at(&Place::step, index, *steps.same[index]), "runs its actions in another order");
    }
    commented_in_order(owner, &Place::transition, our.transitions, their.transitions, name + ", transition");
  }

  /// Parts of a tree that are known by what they are called.
  void by_title(const Twins& outer, std::optional<PanelPath> Place::*tree, const PanelNode& ours,
                const PanelNode& theirs, std::string (*title)(const PanelNode&), const auto& compare) {
    const Alignment parts = align(keys_of(ours.children, title), keys_of(theirs.children, title));
    for (std::size_t index = 0; index < ours.children.size(); ++index) {
      const Twins at = outer.at(tree, index, parts.same[index].value_or(0));
      parts.same[index] ? compare(at, ours.children[index], theirs.children[*parts.same[index]]) : added(at.ours);
    }
    for (std::size_t index = 0; index < theirs.children.size(); ++index) {
      if (!parts.kept[index]) removed(outer.at(tree, 0, index).theirs, excerpt(trim(title(theirs.children[index]))));
    }
  }

  static std::string connection_title(const PanelNode& part) {
    return part.kind + (part.kind == "network"
                            ? ""
                            : " " + part.get("name") + part.get("number") + part.get("node") + part.get("value"));
  }

  void connections(const Twins& outer, const PanelNode& ours, const PanelNode& theirs) {
    by_title(outer, &Place::connection, ours, theirs, connection_title,
             [this](const Twins& at, const PanelNode& our, const PanelNode& their) {
               const ConnectionKind* const kind = find_connection_kind(our.kind);
               for (const ConnectionSetting& setting : kind ? kind->settings : std::vector<ConnectionSetting>()) {
                 if (our.get(setting.name) == their.get(setting.name)) continue;
                 changed(at, is_secret(setting.name) ? fmt::format("another {}", setting.name)
                                                     : fmt::format("{}=\"{}\"", setting.name, their.get(setting.name)));
               }
               connections(at, our, their);
             });
  }

  static std::string panel_title(const PanelNode& item) {
    std::string text = item.kind;
    for (const char* name : {"name", "book", "table", "up-to", "language", "source"})
      text += item.get(name).empty() ? "" : " " + item.get(name);
    return item.kind == "log" ? text + " " + item.get("value") : text;
  }

  void panel() {
    const Twins top{{.panel = PanelPath()}, {.panel = PanelPath()}};
    const auto head = [this](const Twins& at, const PanelNode& our, const PanelNode& their) {
      if (our.properties != their.properties) changed(at, summary(PanelNode{their.kind, their.properties}));
    };
    head(top, ours_.panel, theirs_.panel);
    by_title(top, &Place::panel, ours_.panel, theirs_.panel, panel_title,
             [&](const Twins& at, const PanelNode& our, const PanelNode& their) {
               head(at, our, their);
               if (our.text != their.text) add(at, "has another image");
               in_order(at, &Place::panel, summaries_of(our.children), summaries_of(their.children),
                        excerpt(panel_title(their)) + ", object");
             });
  }

  const Project& ours_;
  const Project& theirs_;
  const std::string& holder_;
};

}  // namespace

std::vector<Difference> differences(const Project& ours, const Project& theirs, const std::string& holder) {
  return Differ(ours, theirs, holder).found;
}

void share_rungs(const Project& ours, Project& theirs) {
  for (const Program& our : ours.programs) {
    const std::optional<std::size_t> index = find_named(theirs.programs, our.name);
    if (!index) continue;
    const Alignment aligned = align(summaries_of(our.rungs), summaries_of(theirs.programs[*index].rungs));
    for (std::size_t rung = 0; rung < our.rungs.size(); ++rung) {
      if (aligned.same[rung]) theirs.programs[*index].rungs[*aligned.same[rung]].logic = our.rungs[rung].logic;
    }
  }
}

}  // namespace stile
