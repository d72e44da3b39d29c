#include "tests/support/plc.hpp"

namespace stile::test {

TEST(Contacts, BranchesNestAndRunTopToBottom) {
  Plc plc({"[NO(%I1) [NO(%I2) | NC(%I3)] | NO(%I4)] OUT(%Q1)", "[MOV(1, %R1) | MOV(2, %R1) | ]"});
  for (int bits = 0; bits < 16; ++bits) {
    const bool expected = ((bits & 1) && ((bits & 2) || !(bits & 4))) || (bits & 8);
    EXPECT_EQ(plc.set(fmt::format("%I1:WORD={}", bits)).scan()["%Q1 %R1"], expected ? "1 2" : "0 2") << bits;
  }
}

TEST(Contacts, AreReadOnceForAllTheirCoils) {
  EXPECT_EQ(Plc({"NC(%M1) [SET(%M1) | OUT(%Q1)]"}).scan()["%M1 %Q1"], "1 1");
}

TEST(Contacts, EdgesHaveTheirOwnMemoryAndNeedNoPower) {
  EXPECT_EQ(Plc({"RISE(%I1) OUT(%Q1)"}).play("%I1", "110011", "%Q1"), "100010");
  EXPECT_EQ(Plc({"FALL(%I1) OUT(%Q1)"}).play("%I1", "001100", "%Q1"), "000010");
  EXPECT_EQ(Plc({"RISE(%I1) RISE(%I1) OUT(%Q1)"}).play("%I1", "011", "%Q1"), "010");
  Plc gated({"NO(%I2) RISE(%I1) OUT(%Q1)"});
  EXPECT_EQ(gated.set("%I1=1").scan().set("%I2=1").scan()["%Q1"], "0");
}

TEST(Coils, OfEveryKindPassPowerOn) {
  const auto play = [](const std::string& coil) {
    return Plc({"NO(%I1) " + coil + "(%Q1) OUT(%Q2)"}).play("%I1", "01100", "%Q1 %Q2", ",");
  };
  EXPECT_EQ(play("OUT"), "0 0,1 1,1 1,0 0,0 0");
  EXPECT_EQ(play("OUT_NOT"), "1 0,0 1,0 1,1 0,1 0");
  EXPECT_EQ(play("SET"), "0 0,1 1,1 1,1 0,1 0");
  EXPECT_EQ(play("OUT_RISE"), "0 0,1 1,0 1,0 0,0 0");
  EXPECT_EQ(play("OUT_FALL"), "0 0,0 1,0 1,1 0,0 0");
  EXPECT_EQ(Plc({"NO(%I1) RESET(%Q1)"}).set("%Q1=1").play("%I1", "010", "%Q1"), "100");
}

TEST(Timers, OnDelay) {
  const auto timer = [] { return Plc({"NO(%I1) TON(T, T#25ms) OUT(%Q1)"}, {"T:TON"}); };
  EXPECT_EQ(timer().play("%I1", "1111101101111", "%Q1"), "0001100000001");
  EXPECT_EQ(timer().play("%I1", "111110", "T.ET", " "), "0 10 20 25 25 0");
  EXPECT_EQ(Plc({"NO(%I1) TON(T, T#0s) OUT(%Q1)"}, {"T:TON"}).play("%I1", "010", "%Q1"), "010");
}

TEST(Timers, OffDelay) {
  const auto timer = [] { return Plc({"NO(%I1) TOF(T, T#20ms) OUT(%Q1)"}, {"T:TOF"}); };
  EXPECT_EQ(timer().play("%I1", "0100100000", "%Q1"), "0111111000");
  EXPECT_EQ(timer().play("%I1", "100001", "T.ET", " "), "0 0 10 20 20 0");
}

TEST(Timers, PulseIgnoresEdgesWhileItRuns) {
  const auto timer = [] { return Plc({"NO(%I1) TP(T, T#30ms) OUT(%Q1)"}, {"T:TP"}); };
  EXPECT_EQ(timer().play("%I1", "1011101000", "%Q1"), "1110001110");
  EXPECT_EQ(timer().play("%I1", "111110", "T.ET", " "), "0 10 20 30 30 0");
}

TEST(Timers, ReadTheirPresetLiveAndStayExpired) {
  Plc plc({"TON(T, PT:=Preset, ET=>Elapsed) OUT(%Q1)"}, {"T:TON", "Preset:TIME =T#1s", "Elapsed:TIME"});
  EXPECT_EQ(plc.scan(5)["%Q1 Elapsed"], "0 40");
  EXPECT_EQ(plc.set("Preset=30").scan()["%Q1 Elapsed"], "1 30");
  EXPECT_EQ(plc.set("Preset=1000").scan()["%Q1 Elapsed"], "1 30");
}

TEST(Timers, FollowTheClockPastEvery32BitLimit) {
  Plc plc({"TON(T, T#60d) OUT(%Q1)"}, {"T:TON"});
  plc.now = (Duration{1} << 32) * 1000 - 1;
  plc.period = 20 * day;
  EXPECT_EQ(plc.play("%I1", "0000", "%Q1"), "0001");
  EXPECT_EQ(plc["T.ET"], "5184000000");
}

TEST(Timers, TakePowerAsEnableWhenInIsNamed) {
  Plc plc({"NO(%I1) TON(T, IN:=%I2, PT:=T#10ms, Q=>%Q2) OUT(%Q1)"}, {"T:TON"});
  EXPECT_EQ(plc.set("%I1=1").scan()["%Q1 %Q2"], "1 0");
  EXPECT_EQ(plc.set("%I2=1").scan(2)["%Q1 %Q2"], "1 1");
  EXPECT_EQ(plc.set("%I1=0 %I2=0").scan()["%Q1 %Q2 T.Q"], "0 1 1");
}

TEST(Counters, CountUpPastThePresetToTheLimit) {
  Plc plc({"NO(%I1) CTU(C, 2, %I2, %R1) OUT(%Q1)"}, {"C:CTU"});
  EXPECT_EQ(plc.play("%I1", "110101", "%R1 %Q1", ","), "1 0,1 0,1 0,2 1,2 1,3 1");
  EXPECT_EQ(plc.set("C.CV=32766").play("%I1", "0101", "%R1", " "), "32766 32767 32767 32767");
  EXPECT_EQ(plc.set("%I2=1").play("%I1", "01", "%R1"), "00");
}

TEST(Counters, CountDownPastZeroToTheLimit) {
  Plc plc({"NO(%I1) CTD(C, PV:=2, LD:=%I2) OUT(%Q1)"}, {"C:CTD"});
  EXPECT_EQ(plc.scan()["%Q1"], "1");
  plc.set("%I2=1").scan().set("%I2=0");
  EXPECT_EQ(plc.play("%I1", "10101", "C.CV %Q1", ","), "1 0,1 0,0 1,0 1,-1 1");
  EXPECT_EQ(plc.set("C.CV=-32768").play("%I1", "01", "C.CV", " "), "-32768 -32768");
}

TEST(Compares, HoldAtTheirBoundaries) {
  Plc plc(
      {"[EQ(%R1, 0) OUT(%Q1) | NE(%R1, 0) OUT(%Q2) | LT(%R1, 0) OUT(%Q3) | LE(%R1, 0) OUT(%Q4) | GT(%R1, 0) OUT(%Q5) | "
       "GE(%R1, 0) OUT(%Q6)]",
       "NO(ALW_OFF) EQ(1, 1) OUT(%Q7)"});
  const std::string all = "%Q1 %Q2 %Q3 %Q4 %Q5 %Q6 %Q7";
  EXPECT_EQ(plc.set("%R1=-1").scan()[all], "0 1 1 1 0 0 0");
  EXPECT_EQ(plc.set("%R1=0").scan()[all], "1 0 0 1 0 1 0");
  EXPECT_EQ(plc.set("%R1=1").scan()[all], "0 1 0 0 1 1 0");
}

TEST(Maths, AFailureDropsPowerAndKeepsTheResult) {
  const auto result = [](const std::string& block) {
    return Plc({block + " OUT(%Q1)"}).set("%R9=99").scan()["%R9 %Q1"];
  };
  EXPECT_EQ(result("ADD(32766, 1, %R9)"), "32767 1");
  EXPECT_EQ(result("ADD(32767, 1, %R9)"), "99 0");
  EXPECT_EQ(result("SUB(-32767, 1, %R9)"), "-32768 1");
  EXPECT_EQ(result("SUB(-32768, 1, %R9)"), "99 0");
  EXPECT_EQ(result("MUL(256, -128, %R9)"), "-32768 1");
  EXPECT_EQ(result("MUL(256, 128, %R9)"), "99 0");
  EXPECT_EQ(result("DIV(-7, 2, %R9)"), "-3 1");
  EXPECT_EQ(result("DIV(-32768, -1, %R9)"), "99 0");
  EXPECT_EQ(result("DIV(1, %R1, %R9)"), "99 0");
  EXPECT_EQ(result("MOD(-32768, -1, %R9)"), "0 1");
  EXPECT_EQ(result("MOD(1, %R1, %R9)"), "99 0");
  EXPECT_EQ(result("NO(ALW_OFF) ADD(1, 1, %R9)"), "99 0");
}

TEST(Maths, AnOperandWrapsAsInStWithoutFailingTheBlock) {
  EXPECT_EQ(Plc({"ADD(%R1 + 1, 1, %R2) OUT(%Q1)"}).set("%R1=32767").scan()["%R2 %Q1"], "-32767 1");
  EXPECT_EQ(Plc({"ADD(5 / %R1, 1, %R2) OUT(%Q1)"}).scan()["%R2 %Q1"], "1 1");
}

TEST(Maths, RealFailuresAreStored) {
  Plc plc({"DIV_REAL(%R1, %R3, %R5) OUT(%Q1)"});
  EXPECT_EQ(plc.set("%R1:REAL=1 %R3:REAL=8").scan()["%R5:REAL %Q1"], "0.125 1");
  EXPECT_EQ(plc.set("%R3:REAL=0").scan()["%R5:REAL %Q1"], "inf 0");
  EXPECT_EQ(plc.set("%R1:REAL=0").scan()["%R5:REAL %Q1"], "nan 0");
}

TEST(Maths, TakeTheirTypeFromTags) {
  Plc plc({"ADD(A, A, D)", "ADD(D, -30000, A) OUT(%Q1)", "ADD(D, 0, B) OUT(%Q2)", "DIV(7, 2, X)", "MUL(T#1s, 3, T)"},
          {"A:INT =30000", "B:INT", "D:DINT", "X:REAL", "T:TIME"});
  EXPECT_EQ(plc.scan()["D A %Q1 B %Q2 X T"], "60000 30000 1 0 0 3.5 3000");
}

TEST(Move, CopiesSixteenBitsBetweenAddresses) {
  Plc plc({"MOV(65535, %R1) MOV(-32768, %R2) MOV(%I17, %Q33) MOV(W, %R3) MOV(%R1, D) MOV(B, %Q2) MOV_DWORD(%R1, %R5)"},
          {"W:WORD =40000", "D:DINT", "B:BOOL =TRUE"});
  EXPECT_EQ(plc.set("%I17=1 %I32=1").scan()["%R1 %R2 %Q33 %Q34 %Q48 %R3:UINT D %Q2 %R5 %R6"],
            "-1 -32768 1 0 1 40000 -1 1 -1 -32768");
}

}  // namespace stile::test
