#include "editors/screen/screen_tool.hpp"

#include <algorithm>
#include <numeric>

#include "common/text.hpp"
#include "compiler/panel/flatten.hpp"
#include "editors/screen/panel_edits.hpp"
#include "project/references.hpp"
#include "runtime/screens/canvas.hpp"

namespace stile {
namespace {

ScreenTool::Indices range_of(std::size_t first, std::size_t count) {
  ScreenTool::Indices indices(count);
  std::iota(indices.begin(), indices.end(), static_cast<std::uint32_t>(first));
  return indices;
}

std::size_t depth_of(const PanelNode& node) {
  std::size_t deepest = 0;
  for (const PanelNode& child : node.children) deepest = std::max(deepest, depth_of(child));
  return deepest + 1;
}

/// Each tag in its expressions gives way to a parameter of `use`.
void parameterise(const Names& names, PanelNode& object, PanelNode& use, std::vector<std::string>& parameters) {
  const PanelNode before{object.kind};
  for (auto& [name, value] : object.properties) {
    if (!holds_expression(before, name, value)) continue;
    value = map_tag_names(value, [&](std::string_view word) {
      const Tag* tag = names.find_tag(word);
      if (!tag) return std::string(word);
      std::string parameter = tag->name;
      if (parameter[0] >= 'a' && parameter[0] <= 'z') parameter[0] = fold_case(parameter)[0];
      if (use.get(parameter).empty()) parameters.push_back(parameter);
      use.set(parameter, tag->name);
      return parameter;
    });
  }
  for (PanelNode& child : object.children) parameterise(names, child, use, parameters);
}

}  // namespace

ScreenTool::ScreenTool(Document& document, std::uint32_t page)
    : document_(document),
      level_{page},
      on_change_(document.changed.connect([this](const Edit& inverse) { follow(inverse); })) {}

ScreenArt& ScreenTool::art() const {
  if (!art_) art_ = std::make_unique<ScreenArt>(document_.project());
  return *art_;
}

void ScreenTool::follow(const Edit& inverse) {
  for (auto change = inverse.changes.rbegin(); change != inverse.changes.rend() && alive(); ++change) {
    const auto* splice = std::get_if<PanelSplice>(&*change);
    const auto* properties = std::get_if<PanelProperties>(&*change);
    if (splice ? splice->parent.empty() : !properties || properties->path.size() < 2) art_.reset();
    if (!splice || splice->parent.size() > level_.size() ||
        !std::equal(splice->parent.begin(), splice->parent.end(), level_.begin()))
      continue;
    const auto& [at, added, removed] = splice->children;
    const std::size_t depth = splice->parent.size();
    if (depth == level_.size()) {
      // What was changed in place stays selected; otherwise it is what an undo has brought back.
      if (added != removed.size()) selection_ = range_of(at, added);
    } else if (level_[depth] >= at + removed.size()) {
      level_[depth] += static_cast<std::uint32_t>(added - removed.size());
    } else if (level_[depth] >= at && (depth > 0 || added < removed.size())) {
      level_.resize(depth);
      selection_.clear();
    }
  }
  if (!alive()) return;
  std::erase_if(selection_, [this](std::uint32_t index) { return index >= objects().size(); });
  selection_changed.emit();
}

PanelPath ScreenTool::path_of(std::uint32_t index) const {
  PanelPath path = level_;
  path.push_back(index);
  return path;
}

ScreenTool::Objects ScreenTool::selected() const {
  Objects chosen;
  for (const std::uint32_t index : selection_) chosen.push_back(objects()[index]);
  return chosen;
}

ScreenTool::Objects ScreenTool::unselected() const {
  Objects rest;
  for (std::uint32_t index = 0; index < objects().size(); ++index) {
    if (!std::binary_search(selection_.begin(), selection_.end(), index)) rest.push_back(objects()[index]);
  }
  return rest;
}

void ScreenTool::select(Indices indices) {
  std::sort(indices.begin(), indices.end());
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  selection_ = std::move(indices);
  selection_changed.emit();
}

void ScreenTool::select_all() { select(range_of(0, objects().size())); }

void ScreenTool::show(const PanelPath& path) {
  level_.resize(1);
  selection_.clear();
  for (std::size_t depth = 1; depth < path.size() && path[depth] < objects().size(); ++depth) {
    selection_ = {path[depth]};
    if (current()->kind != "group" || depth + 1 == path.size()) break;
    level_.push_back(path[depth]);
    selection_.clear();
  }
  selection_changed.emit();
}

void ScreenTool::enter_group() {
  if (!current() || current()->kind != "group") return;
  level_.push_back(selection_[0]);
  select({});
}

void ScreenTool::leave_group() {
  if (level_.size() < 2) return select({});
  const std::uint32_t group = level_.back();
  level_.pop_back();
  select({group});
}

void ScreenTool::commit(std::string label, Objects after, Indices selection, std::vector<Change> first) {
  if (std::any_of(after.begin(), after.end(),
                  [&](const PanelNode& each) { return level_.size() + depth_of(each) > max_panel_depth; }))
    fail("Groups nest at most {} deep.", max_panel_depth - 2);
  // A group that has lost its last member goes with it.
  if (after.empty() && level_.size() > 1) {
    leave_group();
    return erase();
  }
  if (after != objects()) first.emplace_back(children_change(level_, objects(), std::move(after)));
  document_.commit({std::move(label), std::move(first)});
  select(std::move(selection));
}

void ScreenTool::add(Piece piece, std::optional<Point> corner, std::string label) {
  const auto is_there = [this](const PanelNode& need) {
    const char* const key = need.kind == "entry" ? "table" : "name";
    return std::any_of(panel().children.begin(), panel().children.end(), [&](const PanelNode& item) {
      return item.kind == need.kind && same_name(item.get(key), need.get(key));
    });
  };
  std::erase_if(piece.needs, is_there);
  PanelNode with_needs{"panel"};
  std::copy_if(panel().children.begin(), panel().children.end(), std::back_inserter(with_needs.children),
               [](const PanelNode& item) { return item.kind == "faceplate"; });
  with_needs.children.insert(with_needs.children.end(), piece.needs.begin(), piece.needs.end());
  const Rect from = bounds_of(with_needs, piece.objects);
  const Point room = art().size_of(page());
  Rect to{corner ? corner->x : from.x, corner ? corner->y : from.y, from.width, from.height};
  const auto is_covered = [&](const PanelNode& object) { return bounds_of(panel(), object) == to; };
  const double step = art().display().kind == Display::Kind::Text ? Display::cell.y : std::ceil(room.x / 80);
  while (std::any_of(objects().begin(), objects().end(), is_covered)) to = to.moved({step, step});
  to.x = std::max(std::min(to.x, room.x - to.width), 0.0);
  to.y = std::max(std::min(to.y, room.y - to.height), 0.0);
  Objects after = objects();
  for (PanelNode& object : piece.objects) {
    transform(with_needs, object, from, to);
    after.push_back(std::move(object));
  }
  std::vector<Change> first;
  if (!piece.needs.empty()) first.emplace_back(PanelSplice{{}, {panel().children.size(), 0, std::move(piece.needs)}});
  commit(std::move(label), std::move(after), range_of(objects().size(), piece.objects.size()), std::move(first));
}

ScreenTool::Objects ScreenTool::transformed(const Rect& to) const {
  Objects after = objects();
  const Rect from = selection_.empty() ? to : bounds_of(panel(), selected());
  for (const std::uint32_t index : selection_) transform(panel(), after[index], from, to);
  return after;
}

void ScreenTool::transform_to(const Rect& to, std::string label) {
  commit(std::move(label), transformed(to), selection_);
}

void ScreenTool::erase() { commit("Delete", unselected(), {}); }

void ScreenTool::paste(const std::string& text) {
  if (text.find("<screen") == std::string::npos) fail("The clipboard holds no screen objects.");
  add(read_pieces(text, "The clipboard")[0], std::nullopt, "Paste");
}

void ScreenTool::group() {
  if (selection_.size() < 2) fail("Select two objects or more.");
  Objects after = unselected();
  const auto at = static_cast<std::uint32_t>(selection_.back() + 1 - selection_.size());
  after.insert(after.begin() + at, {"group", {}, selected()});
  commit("Group", std::move(after), {at});
}

void ScreenTool::ungroup() {
  Objects after;
  Indices chosen;
  for (std::uint32_t index = 0; index < objects().size(); ++index) {
    const PanelNode& object = objects()[index];
    const bool is_selected = std::binary_search(selection_.begin(), selection_.end(), index),
               opens = is_selected && object.kind == "group";
    for (PanelNode member : opens ? object.children : Objects{object}) {
      // Each keeps what the group asked of it, so that none becomes easier to press.
      if (opens) {
        PanelPart conditions = part_of(member);
        inherit_conditions(conditions, part_of(object));
        for (const char* name : {"visible", "enabled", "role"}) member.set(name, std::string(conditions.get(name)));
      }
      if (is_selected) chosen.push_back(static_cast<std::uint32_t>(after.size()));
      after.push_back(std::move(member));
    }
  }
  commit("Ungroup", std::move(after), chosen);
}

void ScreenTool::make_faceplate(std::string_view name) {
  name = trim(name);
  if (name.empty() || find_child(panel(), "faceplate", name)) fail("Give a name that no other faceplate has.");
  const Rect bounds = bounds_of(panel(), selected());
  PanelNode faceplate{"faceplate", {{"name", std::string(name)}}, selected()};
  PanelNode use{"use",
                {{"faceplate", std::string(name)}, {"x", plain_number(bounds.x, 0)}, {"y", plain_number(bounds.y, 0)}}};
  std::vector<std::string> parameters;
  for (PanelNode& object : faceplate.children) {
    transform(panel(), object, bounds, {0, 0, bounds.width, bounds.height});
    parameterise(names(), object, use, parameters);
  }
  faceplate.set("parameters", join(parameters, " "));
  faceplate.set("w", plain_number(std::max(bounds.width, 16.0), 0));
  faceplate.set("h", plain_number(std::max(bounds.height, 16.0), 0));
  Objects after = unselected();
  const auto at = static_cast<std::uint32_t>(selection_.back() + 1 - selection_.size());
  after.insert(after.begin() + at, std::move(use));
  commit("Make faceplate", std::move(after), {at},
         {PanelSplice{{}, {panel().children.size(), 0, {std::move(faceplate)}}}});
}

void ScreenTool::place_each(std::string label, const Indices& order,
                            const std::function<Point(const Rect&)>& corner_for) {
  Objects after = objects();
  for (const std::uint32_t index : order) {
    const Rect from = bounds_of(panel(), after[index]);
    const Point corner = corner_for(from);
    transform(panel(), after[index], from, {std::round(corner.x), std::round(corner.y), from.width, from.height});
  }
  commit(std::move(label), std::move(after), selection_);
}

void ScreenTool::align(Edge edge) {
  const Rect all = selection_.size() > 1 ? bounds_of(panel(), selected()) : Rect::between({}, art().size_of(page()));
  const double along = static_cast<int>(edge) % 3 / 2.0;
  place_each("Align", selection_, [&](const Rect& each) {
    return edge < Edge::Top ? Point{all.x + along * (all.width - each.width), each.y}
                            : Point{each.x, all.y + along * (all.height - each.height)};
  });
}

void ScreenTool::distribute(bool across) {
  if (selection_.size() < 3) fail("Select three objects or more.");
  const auto start = [across](const Rect& rect) { return across ? rect.x : rect.y; };
  const auto length = [across](const Rect& rect) { return across ? rect.width : rect.height; };
  const auto bounds = [this](std::uint32_t index) { return bounds_of(panel(), objects()[index]); };
  Indices order = selection_;
  std::stable_sort(order.begin(), order.end(),
                   [&](std::uint32_t a, std::uint32_t b) { return start(bounds(a)) < start(bounds(b)); });
  const Rect all = bounds_of(panel(), selected());
  double spare = length(all), next = start(all);
  for (const std::uint32_t index : order) spare -= length(bounds(index));
  place_each("Distribute", order, [&](const Rect& each) {
    const double at = std::exchange(next, next + length(each) + spare / static_cast<double>(order.size() - 1));
    return across ? Point{at, each.y} : Point{each.x, at};
  });
}

void ScreenTool::restack(bool to_front) {
  Objects after = unselected();
  const Objects moving = selected();
  const std::size_t at = to_front ? after.size() : 0;
  after.insert(after.begin() + static_cast<std::ptrdiff_t>(at), moving.begin(), moving.end());
  commit(to_front ? "Bring to front" : "Send to back", std::move(after), range_of(at, moving.size()));
}

void ScreenTool::set_property(std::string_view name, std::string_view value) {
  Edit edit{"Change " + std::string(name)};
  for (const std::uint32_t index : selection_) {
    const PanelKind* kind = find_panel_kind(objects()[index].kind);
    if (!current() && (!kind || !kind->find(name))) continue;
    for (Change& change : change_panel_property(document_.project(), path_of(index), name, value).changes)
      edit.changes.push_back(std::move(change));
  }
  document_.commit(std::move(edit));
}

void ScreenTool::bind(const std::string& tag) {
  const PanelKind* kind = current() ? find_panel_kind(current()->kind) : nullptr;
  const std::string property = kind ? main_property(panel(), *current()) : "";
  if (kind && (property == "value" || (kind->name == "use" && !property.empty()))) return set_property(property, tag);
  if (!kind || kind->part.empty()) fail("That object has no value to bind.");
  Objects after = objects();
  Objects& pens = after[selection_[0]].children;
  if (pens.empty() || !pens.back().get("value").empty()) pens.push_back({std::string(kind->part)});
  pens.back().set("value", tag);
  commit("Add pen", std::move(after), selection_);
}

void ScreenTool::bind_new(const Tag& tag) {
  const std::uint64_t revision = document_.revision();
  bind(tag.name);
  const bool was_bound = revision != document_.revision();
  document_.commit({"Declare tag", {append_tags(document_.project(), {tag})}});
  if (was_bound) document_.merge_last_steps();
}

void ScreenTool::remove_pen(std::uint32_t pen) {
  document_.commit({"Remove pen", {PanelSplice{path_of(selection_.at(0)), {pen, 1, {}}}}});
}

}  // namespace stile
