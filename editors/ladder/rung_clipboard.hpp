#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "editors/names.hpp"

namespace stile {

/// Whole rungs as text: a line each, with `//` comment lines in front. It ends in a line break, which is
/// how it differs from a run of elements.
std::string rungs_to_text(std::span<const Rung> rungs);
std::vector<Rung> rungs_from_text(std::string_view text);

/// A run of elements as text, and back. Further lines of an operand start with a tab, as for rungs.
std::string parts_to_text(const Series& parts);
bool holds_whole_rungs(std::string_view text);

/// Gives each timer and counter in logic that is about to be added an instance that nothing else runs.
/// Returns the tags to declare for them.
std::vector<Tag> give_own_instances(const std::vector<Series*>& added, const Names& names);

/// The instances that the logic names and the project lacks. Their type is beyond doubt.
std::vector<Tag> missing_instances(const std::vector<Series*>& logic, const Names& names);

}  // namespace stile
