// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-replay-data.h"

#include "uwb-recorded-run.h"

#include "ns3/uwb-text.h"

#include <nlohmann/json.hpp>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_REPLAY_WALLS = 20000; //!< the longest
constexpr size_t MOST_REPLAY_ROWS = 64000;
constexpr size_t FEWEST_REPLAY_ROWS = 125;

/** \return the area, and by material the ends of the walls, in centimetres */
nlohmann::json
DescribeFloor(const Database& database, size_t point)
{
    nlohmann::json floor{
        {"area",
         database.GetNumbers("SELECT x1, y1, x2, y2 FROM shapes WHERE point = ? AND kind = 'area'",
                             {point})},
        {"walls", nlohmann::json::object()}};
    for (const auto& row :
         database
             .Query("SELECT ifnull(material, 'wall'), x1, y1, x2, y2 FROM shapes WHERE point = ? "
                    "AND kind = 'wall' ORDER BY abs(x2 - x1) + abs(y2 - y1) DESC, rowid LIMIT ?",
                    {database.GetFloorPoint(point), MAX_REPLAY_WALLS})
             .rows)
    {
        for (size_t i = 1; i < row.size(); ++i)
        {
            floor["walls"][row[0].GetText()].push_back(std::llround(100 * row[i].GetNumber()));
        }
    }
    return floor;
}

} // namespace

Replays
PackReplays(const Database& database, PageRoom& room)
{
    // A recorded run has positions, and a point that has been summed up has places.
    const auto recorded = database.GetNumbers(
        "SELECT * FROM (SELECT point, (SELECT min(run) FROM positions WHERE positions.point = "
        "points.point) AS run FROM points) WHERE run NOT NULL AND point IN (SELECT point FROM "
        "places) ORDER BY point");
    Replays replays;
    std::map<std::string, std::string> floors; // their elements' names, by digest
    size_t rows = MOST_REPLAY_ROWS;
    for (const auto& row : recorded)
    {
        const auto point = static_cast<size_t>(row[0]);
        const nlohmann::json floor = DescribeFloor(database, point);
        const auto [entry, added] =
            floors.try_emplace(Digest(floor.dump()), "floor-" + std::to_string(point));
        const std::string walls = added ? WriteData(entry->second, floor) : "";
        const RecordedRun run(database, point, static_cast<size_t>(row[1]));
        const size_t share = room.GetLeft() / (recorded.size() - replays.points.size());
        std::string html;
        // The points are much alike, so each starts from just above what the last could have.
        for (rows = std::min(2 * rows, MOST_REPLAY_ROWS);; rows /= 2)
        {
            nlohmann::json data = run.Describe(rows);
            data["floor"] = entry->second;
            html = WriteData("replay-" + std::to_string(point), data);
            if (html.size() <= share || rows <= FEWEST_REPLAY_ROWS)
            {
                break;
            }
        }
        if (!room.Take(walls + html))
        {
            break;
        }
        replays.data += walls + html;
        replays.points.push_back(point);
    }
    replays.omitted = recorded.size() - replays.points.size();
    return replays;
}

} // namespace ns3::uwb
