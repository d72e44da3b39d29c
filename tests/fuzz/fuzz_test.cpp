#include <map>

#include "common/files.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/support.hpp"

namespace stile::test {
namespace {

/// Each file in tests/fuzz/findings, and part of what becomes of it now.
const std::map<std::string, std::string> right_outcomes{
    {"iec-text/block-with-a-type", "input:1: warning W524: Mixer: only a FUNCTION has a type, so 'INT' is left out"},
    {"plcopen/function-with-no-result", "accepted"},
};

}  // namespace

TEST(FuzzSeeds, BreakNoRuleAndManyAreAccepted) {
  for (const fuzz::Target* target : fuzz::targets()) {
    const fuzz::Seeds seeds = target->seeds();
    const auto is_accepted = [&](const std::string& seed) { return target->run(seed).starts_with(fuzz::accepted); };
    EXPECT_GT(std::count_if(seeds.begin(), seeds.end(), is_accepted), std::ssize(seeds) / 4) << target->name;
  }
}

TEST(FuzzFindings, HaveTheRightOutcomes) {
  const std::filesystem::path findings = source_file("tests/fuzz/findings");
  std::size_t replayed = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(findings)) {
    if (entry.is_directory()) continue;
    const std::filesystem::path name = entry.path().lexically_relative(findings);
    const fuzz::Target* const target = fuzz::find_target(name.parent_path().string());
    ASSERT_TRUE(target && right_outcomes.contains(name)) << name << " is not listed";
    EXPECT_THAT(target->run(read_file(entry.path())), HasSubstr(right_outcomes.at(name))) << name;
    ++replayed;
  }
  EXPECT_EQ(replayed, right_outcomes.size());
}

}  // namespace stile::test
