// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-plot-text.h"
#include "ns3/uwb-plots.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>

namespace ns3::uwb
{

namespace
{

/** \return the number in the first such attribute from a place in an SVG on */
double
ReadSvgAttribute(const std::string& svg, size_t from, const std::string& name)
{
    return std::stod(svg.substr(svg.find(" " + name + "='", from) + name.size() + 3, 20));
}

/** Expects each image of 4 by 3 cells to be drawn where its panel says. */
void
ExpectMapsInPlace(const Picture& picture)
{
    ASSERT_EQ(picture.maps.size(), 2U);
    size_t image = 0;
    for (const auto& [place, floor, cells, cellXM, cellYM] : picture.maps)
    {
        image = picture.svg.find("<image ", image + 1);
        ASSERT_NE(image, std::string::npos);
        const double scale =
            picture.widthPx * (place.maxX - place.minX) / (floor.maxX - floor.minX);
        EXPECT_NEAR(picture.heightPx * (place.maxY - place.minY),
                    scale * (floor.maxY - floor.minY),
                    0.01);
        const double leftM = cells->rows.front()[0].GetNumber() - cellXM / 2;
        const double topM = cells->rows.back()[1].GetNumber() + cellYM / 2;
        EXPECT_NEAR(ReadSvgAttribute(picture.svg, image, "x"),
                    picture.widthPx * place.minX + scale * (leftM - floor.minX),
                    0.1);
        EXPECT_NEAR(ReadSvgAttribute(picture.svg, image, "y"),
                    picture.heightPx * place.minY + scale * (floor.maxY - topM),
                    0.1);
        EXPECT_NEAR(ReadSvgAttribute(picture.svg, image, "width"), 4 * scale * cellXM, 0.1);
        EXPECT_NEAR(ReadSvgAttribute(picture.svg, image, "height"), 3 * scale * cellYM, 0.1);
    }
}

TEST(PlotTest, TellsWhereItsMapsAreInEitherLayout)
{
    Database database("", Database::Access::CREATE);
    database.Query("INSERT INTO points VALUES (0, '', '')");
    database.Query("INSERT INTO coverages (point, node) VALUES (0, 'hub')");
    database.Query(
        "INSERT INTO shapes (point, kind, x1, y1, x2, y2) VALUES (0, 'area', 10, -3, 18, 6)");
    for (const char* direction : {"from", "to"})
    {
        for (const double x : {11, 13, 15, 17})
        {
            for (const double y : {-1.5, 1.5, 4.5})
            {
                database.Query("INSERT INTO coverage_cells VALUES (0, ?, ?, ?, 0.5, 100, 0.1, 'r')",
                               {direction, x, y});
            }
        }
    }
    const std::vector<Plot> plots = PlotCoverage(database);
    ASSERT_EQ(plots.size(), 4U);
    const Scratch folder(std::filesystem::temp_directory_path(),
                         "plot-test-" + std::to_string(getpid()));
    OutputFiles files(folder.GetPath());

    const Picture narrow = plots[0].DrawNarrow(files);
    ExpectMapsInPlace(narrow);
    EXPECT_EQ(narrow.widthPx, 440);
    EXPECT_LT(narrow.maps.at(0).place.maxY, narrow.maps.at(1).place.minY);
    EXPECT_TRUE(std::filesystem::is_empty(files.GetScratch()));
    EXPECT_FALSE(std::filesystem::exists(folder.GetPath() / "delivery.svg"));

    const Picture wide = plots[3].Save(files, false);
    ExpectMapsInPlace(wide);
    EXPECT_LT(wide.maps.at(0).place.maxX, wide.maps.at(1).place.minX);
    EXPECT_EQ(wide.png.substr(1, 3), "PNG");
    EXPECT_EQ(std::filesystem::file_size(folder.GetPath() / "gain.svg"), wide.svg.size());
    EXPECT_EQ(wide.maps.at(0).cells, narrow.maps.at(0).cells);
    EXPECT_EQ(wide.maps.at(0).cells->At(0, "relay").GetText(), "r");
}

TEST(PlotTest, OrdersNumbersInNamesByTheirValue)
{
    const std::vector<std::string> ordered{"",
                                           "9",
                                           "a",
                                           "up",
                                           "up02",
                                           "up2",
                                           "up2a",
                                           "up10",
                                           "up10b9",
                                           "up10b10",
                                           "up100000000000000000000"};
    std::vector<std::string> names(ordered.rbegin(), ordered.rend());
    std::sort(names.begin(), names.end(), ComesNaturallyBefore);
    EXPECT_EQ(names, ordered);
}

TEST(PlotTest, WrapsTextAndKeepsTheEndOfALongOne)
{
    EXPECT_EQ(WrapText("one two three", 60, 3), (std::vector<std::string>{"one two", "three"}));
    const std::vector<std::string> lines = WrapText(std::string(5000, 'W') + "17", 200, 2);
    ASSERT_EQ(lines.size(), 2U);
    EXPECT_LE(std::max(MeasureTextPx(lines[0]), MeasureTextPx(lines[1])), 200);
    EXPECT_EQ(lines[1].substr(lines[1].size() - 2), "17");
}

} // namespace

} // namespace ns3::uwb
