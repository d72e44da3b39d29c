
#include "project/templates.hpp"
#include "tests/support/plc.hpp"
#include "tests/support/random.hpp"

namespace stile::test {
namespace {

const Lines tags{"i:INT", "n:DINT", "b:BOOL", "x:REAL", "s:STRING"};

std::string after(const std::string& text, const std::string& watched) { return Plc(st(text, tags)).scan()[watched]; }

std::string repeated(const std::string& text, std::size_t count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

}  // namespace

TEST(StructuredText, ChoosesOneArm) {
  Plc plc(st(R"(IF i < 0 THEN n := -1; ELSIF i = 0 THEN n := 0; ELSIF i < 100 THEN n := 1; ELSE n := 2; END_IF
                CASE i OF -1, 1: s := 'one'; 2..4, 9: s := 'few'; 0: ; ELSE s := 'many'; END_CASE;)",
             tags));
  for (const auto& [value, result] :
       {std::pair{"-1", "-1 one"}, {"0", "0 one"}, {"2", "1 few"}, {"4", "1 few"}, {"5", "1 many"}, {"100", "2 many"}})
    EXPECT_EQ(plc.set(std::string("i=") + value).scan()["n s"], result) << value;
}

TEST(StructuredText, LoopsEndWhereTheyShould) {
  EXPECT_EQ(after("FOR i := 1 TO 10 DO n := n + i; END_FOR", "n i"), "55 11");
  EXPECT_EQ(after("FOR i := 10 TO 1 BY -4 DO n := n + i; END_FOR", "n"), "18");
  EXPECT_EQ(after("FOR i := 1 TO 0 DO n := 1; END_FOR", "n"), "0");
  EXPECT_EQ(after("FOR i := 32766 TO 32767 DO n := n + 1; END_FOR", "n"), "2");
  EXPECT_EQ(after("n := -1; FOR i := 3 TO 1 BY n DO x := x + 1.0; n := 5; END_FOR", "x"), "3.0");
  EXPECT_EQ(after("WHILE b DO n := 1; END_WHILE; REPEAT i := i + 1; UNTIL TRUE END_REPEAT", "n i"), "0 1");
  EXPECT_EQ(after("FOR i := 1 TO 9 DO IF i = 2 THEN CONTINUE; END_IF; WHILE TRUE DO EXIT; END_WHILE;"
                  "IF i = 4 THEN EXIT; END_IF; n := n + i; END_FOR; RETURN; n := 0;",
                  "n"),
            "4");
}

TEST(StructuredText, CallsStandardFunctionsAndBlocks) {
  EXPECT_EQ(after("x := 2.0 ** -1 + SQRT(16.0) - 2.0 ** 2; i := LIMIT(IN := 50, MN := 0, MX := 9); n := TRUNC(-1.9);",
                  "x i n"),
            "0.5 9 -1");
  EXPECT_EQ(
      after("s := CONCAT('n=', INT_TO_STRING(-5)); b := s > 'm' AND LEN(s) = 4; i := STRING_TO_INT('x');", "s b i"),
      "n=-5 1 0");
  Plc plc(st("VAR T : TON; C : CTU; END_VAR T(IN := NOT T.Q, PT := T#20ms); C(T.Q, FALSE, 2, Q => b, CV => i);", tags));
  EXPECT_EQ(plc.play("%I1", "0000000", "i b", ","), "0 0,0 0,1 0,1 0,1 0,1 0,2 1");
}

TEST(StructuredText, LocalTagsHideGlobalOnesAndTempsStartAfresh) {
  Plc plc(
      st("VAR i : INT := 5; END_VAR VAR_TEMP t : INT := 1; END_VAR VAR CONSTANT K : INT := 2 * 3; END_VAR\n"
         "t := t + 1; i := i + t; n := K;",
         tags));
  EXPECT_EQ(plc.scan(2)["Main.i i n"], "9 0 6");
}

TEST(Types, ArraysStructuresAndEnumerationsNest) {
  Project project = with(
      st(R"(Copy := Book[2]; Book[2].Doses[-1] := 9.0;
                     Grid[i + 1, 2] := Grid[0, 1] + 10;
                     IF Copy.Shade = Green THEN Copy.Shade := Colour#Blue; END_IF;
                     Copy.Name := CONCAT(Copy.Name, '-', Book[1].Name);)",
         {"i:INT", "Book:ARRAY[1..Count] OF Recipe =[(Name := 'tea'), (Shade := Green, Doses := [3(0.5)])]",
          "Copy:Recipe", "Grid:ARRAY[0..1, 1..2] OF SINT =[[1, 2], [3, 4]]", "Count:INT =2"}),
      R"(<types name="T">TYPE Recipe : STRUCT Name : Label := 'plain'; Shade : Colour; Doses : ARRAY[-1..1] OF REAL; END_STRUCT;
                  Label : STRING[8]; Colour : (Red, Green := 5, Blue); END_TYPE</types>)");
  project.tags.back().constant = true;
  Plc plc(project);
  EXPECT_EQ(plc.scan()["Copy.Name Copy.Shade Copy.Doses[-1] Book[2].Doses[-1] Book[1].Shade Grid[1,2]"],
            "plain-te Blue 0.5 9.0 Red 11");
}

TEST(Types, LieOverRegistersAsOnAnOcs) {
  Plc plc(st("Words[2] := 7; Bits[3] := TRUE; Text := '31';",
             {"Words:ARRAY[1..2] OF DINT @%R1", "Bits:ARRAY[1..3] OF BOOL @%Q5", "Text:STRING[2] @%R10"}));
  EXPECT_EQ(plc.scan()["%R3 %R4 %Q7 %R10"], "7 0 1 12595");
}

TEST(Types, BadDeclarationsAreExplained) {
  const auto problems = [](const std::string& types) {
    return problems_of(with(st(""), "<types name=\"T\">" + types + "</types>"));
  };
  EXPECT_THAT(problems("A : STRUCT b : B; END_STRUCT; B : ARRAY[1..2] OF A;"),
              ElementsAre(HasSubstr("in terms of itself")));
  EXPECT_THAT(problems("A : ARRAY[2..1] OF INT;"), ElementsAre(StartsWith("E208 T, line 1")));
  EXPECT_THAT(problems("A : ARRAY[1..100000, 1..100000] OF INT;"), ElementsAre(HasSubstr("limit of 16 MiB")));
  EXPECT_THAT(
      problems("A : (X, x);\nB : ARRAY[1..2] OF INT := [1, 2, 3];"),
      ElementsAre(HasSubstr("already a value"), "E105 T, line 2: there are too many values for ARRAY[1..2] OF INT"));
  EXPECT_THAT(problems_of(st("VAR CONSTANT K : INT := 1; END_VAR K := 2;")),
              ElementsAre(HasSubstr("it is a constant")));
}

TEST(StructuredText, ReportsEveryErrorInOnePass) {
  EXPECT_THAT(
      problems_of(st(
          "i := 1\nn := nn;\ni = 3;\nIF i THEN\n  x := 'a';\nEND_IF;\nEXIT;\ni := (1 + ;\nWHILE b DO\nFoo(1);", tags)),
      ElementsAre(StartsWith("E205 Main, line 1: a ';' is missing"), HasSubstr("line 2: there is no tag 'nn'"),
                  HasSubstr("line 3: '=' compares"), HasSubstr("line 4: a condition needs type BOOL"),
                  HasSubstr("line 5: 'x' needs type REAL"), HasSubstr("line 7: EXIT must be inside a loop"),
                  StartsWith("E205 Main, line 8"), HasSubstr("line 9: this WHILE has no END_WHILE"),
                  HasSubstr("line 10: there is no function 'Foo'")));
  EXPECT_THAT(problems_of(st("CASE i OF 1..5: ; 5: ; END_CASE", tags)), ElementsAre(HasSubstr("already covers '5'")));
}

TEST(StructuredText, RefusesWhatIsBeyondItsLimits) {
  for (const std::string& text :
       {repeated("IF b THEN ", 100'000), "i := " + repeated("(", 100'000), "i := 1" + repeated(" + i", 100'000),
        "b := " + repeated("NOT ", 100'000), "i := " + repeated("ABS(", 100'000), "i := i" + repeated(".i", 100'000),
        "i := " + repeated("[", 100'000), "VAR a : " + repeated("ARRAY[1..1] OF ", 100'000) + "INT; END_VAR",
        "x := x" + repeated(" ** -x", 100'000)}) {
    EXPECT_THAT(problems_of(st(text, tags)), testing::Contains(StartsWith("E108"))) << text.substr(0, 30);
  }
  EXPECT_EQ(
      after(repeated("IF NOT b THEN ", 90) + "i := 1" + repeated(" + i + 1", 400) + repeated(" END_IF ", 90), "i"),
      "401");
}

TEST(StructuredText, DamagedTextNeverCrashesTheCompilerOrTheEngine) {
  unsigned ran = 0;
  for (const char* name : {"traffic-lights", "multiplexer"}) {
    const Project whole = load_template(name);
    for (unsigned seed = 0; seed < cases(500); ++seed) {
      Random random(seed);
      Project project = whole;
      for (Program& program : project.programs) {
        if (!program.is_script() && random.one_in(2)) program.text = random.damaged(program.text);
      }
      const Build build = compile(project);
      ASSERT_EQ(build.succeeded(), build.error_count() == 0) << seed;
      if (!build.succeeded()) continue;
      ASSERT_THAT(Plc(project).scan(3).fault(), Not(HasSubstr("outside its memory"))) << seed;
      ++ran;
    }
  }
  EXPECT_GT(ran, 100U);
}

TEST(Watchdog, NamesTheLineAndTurnsOutputsOff) {
  Plc loop(st("%Q1 := TRUE;\nWHILE b DO\n  n := n + 1;\nEND_WHILE", tags));
  EXPECT_EQ(loop.scan().set("b=1").scan()["%Q1 %SR5"], "0 0");
  EXPECT_THAT(loop.fault(), StartsWith("Main, line 2: watchdog"));
  EXPECT_EQ(loop.machine.terminals().load(loop.variables.find("%Q1").location), 0U);
  EXPECT_EQ(after("FOR n := 1 TO 1000000 DO i := i + 1; END_FOR", "n %SR5"), "1000001 2");
}

TEST(Watchdog, ABadIndexFaultsUnlessATestGuardsIt) {
  const Lines table{"i:INT", "a:ARRAY[-1..1] OF INT", "Next:INT"};
  for (const std::string index : {"-2", "2"}) {
    Plc plc(st("\na[i] := 7;", table));
    EXPECT_EQ(plc.set("i=" + index).scan().fault(),
              "Main, line 2: index " + index + " is outside the array, which runs from -1 to 1");
    EXPECT_EQ(plc["Next"], "0");
  }
  EXPECT_EQ(Plc(st("%Q1 := i <= 1 AND a[i] = 0;", table)).set("i=2").scan().fault(), "");
  EXPECT_THAT(Plc(ladder({"", "MOV(1, a[i])"}, table)).set("i=2").scan().fault(), StartsWith("Main, rung 2: index 2"));
  EXPECT_THAT(problems_of(st("a[2] := 1;", table)), ElementsAre(StartsWith("E208")));
}

}  // namespace stile::test
