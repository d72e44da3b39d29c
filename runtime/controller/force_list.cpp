#include "runtime/controller/force_list.hpp"

#include <algorithm>

#include "common/error.hpp"
#include "common/text.hpp"

namespace stile {

void ForceList::add(const Assignment& wanted, const Variables& variables) {
  const Variable variable = variables.find_value(wanted.name);
  if (!variables.type_of(variable).fits_register()) fail("{} is text, which cannot be forced", excerpt(wanted.name));
  const Bits value = variables.parse(variable, wanted.value).bits;
  std::erase_if(entries_, [&](const Entry& entry) { return entry.force.location == variable.location; });
  if (entries_.size() >= limit) fail("at most {} values can be forced at once", limit);
  entries_.push_back({{std::string(trim(wanted.name)), variables.format(variable, value, ValueStyle::Literal)},
                      {variable.location, value}});
}

void ForceList::release(const Location& location) {
  std::erase_if(entries_, [&](const Entry& entry) { return entry.force.location.overlaps(location); });
}

bool ForceList::covers(const Location& location) const {
  return std::any_of(entries_.begin(), entries_.end(),
                     [&](const Entry& entry) { return entry.force.location.overlaps(location); });
}

ForceList ForceList::carried_to(const Variables& variables, std::vector<std::string>& dropped) const {
  ForceList carried;
  for (const Entry& entry : entries_) {
    try {
      if (variables.find_value(entry.assignment.name).location.type != entry.force.location.type)
        fail("its type changed");
      carried.add(entry.assignment, variables);
    } catch (const Error& error) {
      dropped.push_back(
          fmt::format("The force on {} is released by the new program: {}", entry.assignment.name, error.what()));
    }
  }
  return carried;
}

std::vector<Force> ForceList::forces() const {
  std::vector<Force> forces;
  forces.reserve(entries_.size());
  for (const Entry& entry : entries_) forces.push_back(entry.force);
  return forces;
}

std::vector<Assignment> ForceList::assignments() const {
  std::vector<Assignment> assignments;
  assignments.reserve(entries_.size());
  for (const Entry& entry : entries_) assignments.push_back(entry.assignment);
  return assignments;
}

}  // namespace stile
