#include <cstdlib>

#include "common/files.hpp"
#include "common/problem_codes.hpp"
#include "tests/support/support.hpp"

// Pages that are made from declarations in the code. To rewrite them: STILE_UPDATE_DOCS=1 scripts/test -R Reference

namespace stile::test {
namespace {

void expect_page(const std::string& name, const std::string& text) {
  if (std::getenv("STILE_UPDATE_DOCS")) write_file_atomically(source_file(name), text);
  EXPECT_EQ(read_file(source_file(name)), text);
}

}  // namespace

TEST(Reference, ProblemCodesAreCurrent) {
  std::string page =
      "# Problem codes\n\n<!-- Made from common/problem_codes.cpp by tests/docs/reference_test.cpp. -->\n\n"
      "An error (E) stops a build; a warning (W) does not. A code keeps its meaning from one version to the next.\n\n"
      "| Code | Problem | What to do |\n|---|---|---|\n";
  for (const CodeDescription& entry : problem_codes())
    page += fmt::format("| {} | {} | {} |\n", code_text(entry.code), entry.title, entry.advice);
  expect_page("docs/problems.md", page);
}

}  // namespace stile::test
