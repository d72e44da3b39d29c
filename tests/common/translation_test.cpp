#include "common/files.hpp"
#include "common/installation.hpp"
#include "common/phrasebook.hpp"
#include "common/text.hpp"
#include "tests/support/support.hpp"

namespace stile::test {
namespace {

Phrasebook phrasebook_of(const std::vector<std::pair<std::string, std::string>>& entries) {
  const Scratch scratch;
  std::string text = "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=UTF-8\\n\"\n";
  for (const auto& [english, translated] : entries)
    text += fmt::format("msgid \"{}\"\nmsgstr \"{}\"\n", english, translated);
  run({"msgfmt", scratch.write("x.po", text), "-o", scratch / "x.mo"});
  return Phrasebook(read_file(scratch / "x.mo"));
}

}  // namespace

TEST(Phrasebook, TranslatesWhatIsOursAndLeavesUsersText) {
  const Phrasebook book = phrasebook_of({{"Start", "Uruchom"},
                                         {"{} is {}", "{0} to {1}"},
                                         {"there is no tag '{}'{}", "brak zmiennej '{0}'{1*}"},
                                         {"; did you mean '{}'?", "; czy chodzi o '{0}'?"},
                                         {"{} refused: {}.", "{1*} ({0})."}});
  EXPECT_EQ(book.translate("Start"), "Uruchom");
  EXPECT_EQ(book.translate("Start refused: there is no tag 'Start'; did you mean 'Start'?."),
            "brak zmiennej 'Start'; czy chodzi o 'Start'? (Start).");
  EXPECT_EQ(book.translate("Start: there is no tag '{0}'"), "Start: brak zmiennej '{0}'");
  EXPECT_EQ(book.translate("There is no tag 'A'."), "Brak zmiennej 'A'.");
  EXPECT_EQ(book.translate("nothing like it"), "nothing like it");
}

TEST(Phrasebook, PolishHasItsThreePlurals) {
  const Phrasebook polish(read_file(data_folder("translations") / "pl.mo"));
  EXPECT_EQ(polish.translate("1 error"), "1 błąd");
  EXPECT_EQ(polish.translate("22 errors"), "22 błędy");
  EXPECT_EQ(polish.translate("112 errors"), "112 błędów");
  EXPECT_THAT(polish.translate("Not downloaded: the project has 2 errors."),
              AllOf(HasSubstr("2 błędy"), Not(HasSubstr("Not down"))));
}

TEST(Phrasebook, EveryTranslationKeepsEveryHole) {
  std::size_t holes = 0, checked = 0;
  for (const std::string& line : split(run({"msgcat", "--no-wrap", source_file("translations/pl.po")}).out, '\n')) {
    if (line.starts_with("msgid ")) holes = 0;
    for (std::size_t at = 0; line.starts_with("msgid ") && (at = line.find("{}", at)) != std::string::npos; ++at)
      ++holes;
    for (std::size_t hole = 0; hole < holes && line.starts_with("msgstr") && !line.ends_with(" \"\"");
         ++hole, ++checked)
      EXPECT_THAT(line, HasSubstr("{" + std::to_string(hole)));
  }
  EXPECT_GT(checked, 1000U);
}

TEST(Phrasebook, RefusesADamagedCatalogue) {
  const std::string whole = read_file(data_folder("translations") / "pl.mo");
  EXPECT_THAT(refusal([&] { Phrasebook book(whole.substr(0, whole.size() / 2)); }), HasSubstr("cut short"));
  EXPECT_THAT(refusal([] { Phrasebook book("msgid \"\""); }), HasSubstr("not a gettext .mo file"));
  EXPECT_THAT(refusal([] { plural_form("n ? 1", 1); }), HasSubstr("lacks a ':'"));
}

}  // namespace stile::test
