#include "compiler/tags.hpp"

#include <algorithm>
#include <utility>

#include "common/text.hpp"
#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

struct PlacedTag {
  std::uint32_t index;
  Location location;
};

class TagDeclarer {
 public:
  TagDeclarer(const Project& project, ExpressionChecker& checker, Image& image)
      : project_(project),
        checker_(checker),
        declarations_(checker.declarations()),
        reporter_(checker.reporter()),
        image_(image) {}

  void declare_all() {
    for (std::uint32_t index = 0; index < project_.tags.size(); ++index) {
      reporter_.place = {.tag = index};
      declare(project_.tags[index], index);
    }
    warn_of_overlaps();
  }

  void write_initial_values() {
    Memory memory(image_.memory_size());
    for (const auto& [location, value] : initial_values_) memory.store(location, value);
    const auto bytes = memory.view(0, memory.size());
    image_.initial.assign(bytes.begin(), bytes.end());
  }

 private:
  void declare(const Tag& tag, std::uint32_t index) {
    if (const std::string fault = fault_in_name(tag.name); !fault.empty())
      return reporter_.report(Code::BadName, "{}", fault);
    const std::optional<TypeId> type = type_of(tag);
    const std::optional<Location> location = type ? place(tag, *type) : std::nullopt;
    if (!declarations_.declare(tag.name, location ? declarations_.variable_at(*type, *location) : Expr())) {
      const Place first{.tag = static_cast<std::uint32_t>(*find_named(project_.tags, tag.name))};
      return reporter_.add(
          {Code::DuplicateName, fmt::format("there is already a tag '{}'", tag.name), reporter_.place, {first}});
    }
    if (!location) return;
    const bool initialised = !trim(tag.initial).empty();
    if (initialised) initialise(tag, *type, *location);
    if (!trim(tag.address).empty()) placed_.push_back({index, *location});
    image_.symbols.push_back({tag.name, *type, *location, tag.retain, initialised});
  }

  std::optional<TypeId> type_of(const Tag& tag) {
    if (const std::optional<TypeId> type = declarations_.find_type(trim(tag.type))) return type;
    NearestName nearest(trim(tag.type));
    for (const std::string& name : built_in_type_names()) nearest.offer(name);
    reporter_.report(Code::UnknownType, "there is no type '{}'{}", excerpt(tag.type), nearest.hint());
    return std::nullopt;
  }

  std::optional<Location> place(const Tag& tag, TypeId type) {
    if (trim(tag.address).empty()) return declarations_.allocate(type);
    try {
      const Address address = parse_address(tag.address);
      if (!is_scalar(type)) fail("an instance of {} cannot have an address", image_.types[type].name);
      if (address.type) fail("a tag's address takes no type; the tag has its own");
      const Location location = image_.map.locate(address, static_cast<Scalar>(type));
      declarations_.note_address(address, location.type, &tag);
      return location;
    } catch (const Error& error) {
      reporter_.report(Code::BadAddress, "{}", error.what());
      return std::nullopt;
    }
  }

  void initialise(const Tag& tag, TypeId type, Location location) {
    const std::optional<Syntax> syntax = checker_.parse(tag.initial);
    if (!syntax) return;
    const Expr value = checker_.rules().assignable(checker_.check(*syntax), type, "the initial value");
    if (value.kind == Expr::Kind::Constant) {
      initial_values_.emplace_back(location, value.value);
    } else if (value.valid()) {
      reporter_.report(Code::BadInitialValue, "the initial value '{}' is not a constant", excerpt(tag.initial));
    }
  }

  // A BOOL inside a word is how flags are named, so only like with like counts as an overlap.
  void warn_of_overlaps() {
    const auto order = [](const PlacedTag& tag) {
      return std::tuple(tag.location.type == Scalar::Bool, tag.location.offset, tag.location.bit, tag.index);
    };
    std::sort(placed_.begin(), placed_.end(),
              [&](const PlacedTag& a, const PlacedTag& b) { return order(a) < order(b); });
    const PlacedTag* furthest = nullptr;
    for (const PlacedTag& tag : placed_) {
      const bool alike = furthest && std::get<0>(order(tag)) == std::get<0>(order(*furthest));
      if (alike && tag.location.overlaps(furthest->location)) {
        const Tag &one = project_.tags[tag.index], &other = project_.tags[furthest->index];
        reporter_.add({Code::Overlap,
                       fmt::format("{} at {} overlaps {} at {}", one.name, one.address, other.name, other.address),
                       {.tag = tag.index},
                       {{.tag = furthest->index}}});
      }
      const auto end = [](const PlacedTag& placed) { return placed.location.offset + placed.location.size(); };
      if (!alike || end(tag) >= end(*furthest)) furthest = &tag;
    }
  }

  const Project& project_;
  ExpressionChecker& checker_;
  Declarations& declarations_;
  Reporter& reporter_;
  Image& image_;
  std::vector<PlacedTag> placed_;
  std::vector<std::pair<Location, Bits>> initial_values_;
};

}  // namespace

void declare_tags(const Project& project, ExpressionChecker& checker, Image& image) {
  TagDeclarer declarer(project, checker, image);
  declarer.declare_all();
  declarer.write_initial_values();
}

std::vector<std::string> built_in_type_names() {
  std::vector<std::string> names;
  for (const Type& type : scalar_types()) names.push_back(type.name);
  for (const Block& block : catalogue()) {
    if (block.form == Block::Form::Instance) names.push_back(block.name);
  }
  return names;
}

}  // namespace stile
