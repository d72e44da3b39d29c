#include "compiler/usage.hpp"

#include "common/text.hpp"

namespace stile {

void Usage::note_write(const Expr& target) {
  if (target.location.offset >= map_.inputs_end()) return;
  reporter_.report(Code::InputWritten, "'{}' is an input, so the next scan overwrites what is written to it",
                   excerpt(target.text));
}

void Usage::note_coil(const Expr& target, bool every_scan) {
  note_write(target);
  note(coils_, target, every_scan);
}

void Usage::note_instance(const Expr& state) { note(instances_, state, true); }

void Usage::note(UsesByBit& uses, const Expr& target, bool exclusive) {
  Uses& entry = uses[std::uint64_t{target.location.offset} * 8 + target.location.bit];
  if (entry.places.empty()) entry.name = excerpt(target.text);
  entry.places.push_back(reporter_.place);
  entry.exclusive = entry.exclusive || exclusive;
}

void Usage::report(const Project& project) {
  report(project, coils_, Code::DoubleCoil, "written by a coil");
  report(project, instances_, Code::InstanceReused, "run");
}

void Usage::report(const Project& project, const UsesByBit& uses, Code code, std::string_view verb) {
  for (const auto& [bit, entry] : uses) {
    const std::vector<Place>& places = entry.places;
    if (places.size() < 2 || !entry.exclusive) continue;
    std::vector<Place> others = places;
    others.erase(others.begin() + 1);
    const std::string more = places.size() > 2 ? ", and in " + count_of(places.size() - 2, "more place") : "";
    reporter_.add({code,
                   fmt::format("'{}' is {} in {} and again in {}{}", entry.name, verb, describe(places[0], project),
                               describe(places[1], project), more),
                   places[1], std::move(others)});
  }
}

}  // namespace stile
