#include "search/address_move.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "compiler/hardware/profiles.hpp"
#include "compiler/problem.hpp"
#include "search/code_tokens.hpp"
#include "search/project_texts.hpp"
#include "search/uses.hpp"

namespace stile {
namespace {

void require_room(const Project& project, const MemorySpan& span) {
  const TargetProfile* const profile = hardware_catalogue().find_profile(project.settings.target);
  if (span.last_item() >= (profile ? profile->map : MemoryMap()).count(span.area))
    fail("{} lies beyond the end of its area", span.text());
}

void require_clean_move(const Document& document, const MemorySpan& source, const MemorySpan& target) {
  const Project& project = document.project();
  const auto check = [&](const MemorySpan& span, std::string_view name, const Place& place, bool is_written_out) {
    if (!source.holds(span) && source.overlaps(span))
      fail("'{}' in {} takes {}, and only part of that would move", excerpt(name), describe(place, project),
           span.text());
    if (!source.holds(span) && target.overlaps(span))
      fail("{} is in use, by '{}' in {}", span.text(), excerpt(name), describe(place, project));
    if (source.holds(span) && !is_written_out)
      fail("'{}' in {} cannot follow, because it is locked or is a system bit", excerpt(name),
           describe(place, project));
  };
  const auto is_locked = [&](const Place& place) { return place.program && project.programs[*place.program].lock; };
  const DeclaredNames names(project);
  for (const Declared& each : names.all()) {
    if (each.span) check(*each.span, each.name, each.place, !is_locked(each.place));
  }
  for_each_use(document, names, [&](const UseSite& use) {
    if (use.span && !use.place.module)
      check(*use.span, use.path, use.place, use.declared || (use.path.starts_with('%') && !is_locked(use.place)));
  });
}

}  // namespace

Edit move_addresses(const Document& document, const Address& from, std::uint32_t count, const Address& to) {
  if (width_of(from.natural_type()) != width_of(to.natural_type()) && !from.type)
    fail("{} and {} are not of one size", to_string(from), to_string(to));
  if (!from.bit && info(from.area).unit != info(to.area).unit && !to.bit)
    fail("{} and {} are not of one size", to_string(from), to_string(to));
  if (count == 0 || ((from.bit || to.bit) && count > 1))
    fail("give a count of 1 or more; a bit of a register moves by itself");
  const MemorySpan source = MemorySpan::of(from, count), target = MemorySpan::from(to, source.bits);
  if (source == target) return {};
  require_room(document.project(), source);
  require_room(document.project(), target);
  require_clean_move(document, source, target);
  const auto moved = [&](std::string_view written) -> std::optional<std::string> {
    std::optional<Address> address = try_parse_address(written);
    if (!address || !source.holds(MemorySpan::from(*address, 1))) return std::nullopt;
    if (from.bit && !address->bit) return std::nullopt;
    const std::size_t colon = written.find(':');
    return to_string({to.area, address->index - from.index + to.index, from.bit || to.bit ? to.bit : address->bit}) +
           std::string(written.substr(std::min(colon, written.size())));
  };
  const auto rewrite = [&](const ProjectText& each) -> std::optional<std::string> {
    if (each.kind == ProjectText::Kind::Words || each.text.find('%') == std::string_view::npos) return std::nullopt;
    // A module is wiring, and stays unless all of it moves.
    if (each.place.module) {
      const std::vector<MemorySpan> banks = spans_of(document.project().modules[*each.place.module]);
      if (source.area != target.area ||
          std::none_of(banks.begin(), banks.end(), [&](const MemorySpan& bank) { return source.holds(bank); }))
        return std::nullopt;
    }
    TextPatch patch(each.text);
    for (const ScriptString& piece :
         each.kind == ProjectText::Kind::Lua ? strings_in_script(each.text) : std::vector<ScriptString>{{each.text}}) {
      const CodeTokens tokens(piece.text);
      for (std::size_t at = 0; at < tokens.size(); ++at) {
        if (const auto text = tokens[at].kind == Token::Kind::Address ? moved(tokens[at].text) : std::nullopt)
          patch.replace(tokens[at].text, *text);
      }
    }
    return patch.result();
  };
  Edit edit{count == 1 ? "Move address" : "Move addresses", visit_texts(document.project(), rewrite)};
  if (edit.changes.empty()) fail("nothing in the project is at {}", source.text());
  return edit;
}

}  // namespace stile
