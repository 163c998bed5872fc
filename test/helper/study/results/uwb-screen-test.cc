// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-screen.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(ScreenTest, FoldsOnlyNotesThatDifferInOneNameOrNumber)
{
    EXPECT_EQ(FoldAlikeNotes({"so 'tag 10' is off",
                              "so 'tag 9' is off",
                              "so 'tag 9' is on",
                              "10 dB",
                              "9.5 dB",
                              "1 of 2",
                              "3 of 4"}),
              (std::vector<std::string>{"1 of 2",
                                        "3 of 4",
                                        "9.5 or 10 dB",
                                        "so 'tag 9' is on",
                                        "so 'tag 9' or 'tag 10' is off"}));
    EXPECT_EQ(FoldAlikeNotes({"'a' x", "'b' x", "'c' x", "'d' x", "'e' x"}),
              std::vector<std::string>{"'a', 'b', 'c' or 2 more x"});
}

TEST(ScreenTest, MovesColumnsThatDoNotFitToATableWithTheSameKeys)
{
    const std::string wide(SCREEN_COLUMNS / 2, 'x');
    const Table table{{"key", "a", "b"}, {{1, wide, wide}}};
    const auto [first, rest] = SplitColumns(table, 1, 1);
    EXPECT_EQ(first.columns, (std::vector<std::string>{"key", "a"}));
    EXPECT_EQ(rest.columns, (std::vector<std::string>{"key", "b"}));
    EXPECT_TRUE(SplitColumns(table, 1, 3).second.rows.empty());
}

} // namespace

} // namespace ns3::uwb
