#pragma once

#include <string>

#include "tests/support/plc.hpp"
#include "tests/support/random.hpp"

namespace stile::test {

/// A project with one chart, named Chart. Each line is one of these:
///
///     step NAME [attributes] [{ actions as XML }]     a `*` in front of the name makes it initial
///     A B > C : condition                             steps that no line declares are declared here
///     rung TEXT
Project chart(std::string_view language, const Lines& lines, const Lines& tags = {},
              const std::string& attributes = "");
inline Project sfc(const Lines& lines, const Lines& tags = {}, const std::string& attributes = "") {
  return chart(sfc_language, lines, tags, attributes);
}
inline Project grafcet(const Lines& lines, const Lines& tags = {}, const std::string& attributes = "") {
  return chart(grafcet_language, lines, tags, attributes);
}

/// The active steps of the program's chart, with spaces between them.
std::string situation(const Plc& plc, const Project& project, const std::string& owner = "Chart");

/// A chart that builds, over %I1 to %I8, %Q1 to %Q8 and the INT tags N1 to N3.
Project random_chart(Random& random, std::string_view language);

/// Steps and transitions linked in any way at all.
Chart tangled_chart(Random& random);

}  // namespace stile::test
