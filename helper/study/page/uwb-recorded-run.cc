// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-recorded-run.h"

#include "uwb-html.h"

#include "ns3/uwb-text.h"
#include "ns3/uwb-units.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <numeric>

namespace ns3::uwb
{

namespace
{

using NumberRows = std::vector<std::vector<double>>;

constexpr double AIR_TICK_S = 1e-7;

/** \return rows as whole numbers, column by column, in which they compress best */
nlohmann::json
ListColumns(const NumberRows& rows, const std::vector<const char*>& names)
{
    nlohmann::json columns;
    for (size_t i = 0; i < names.size(); ++i)
    {
        nlohmann::json& column = columns[names[i]] = nlohmann::json::array();
        for (const auto& row : rows)
        {
            column.push_back(std::llround(row[i]));
        }
    }
    return columns;
}

/** Rows that are counted in steps of time. */
struct SteppedRows
{
    double stepS = 0;
    NumberRows rows;
};

/**
 * \param rows each has a step's start and end, then some keys, and then counts
 * \return rows of a step's number, the keys and the summed counts, in the shortest steps that leave
 * at most so many; none if even one step has too many
 */
SteppedRows
MergeSteps(const NumberRows& rows, std::ptrdiff_t keys, double durationS, size_t most)
{
    double stepS = 0;
    for (const auto& row : rows)
    {
        stepS = std::max(stepS, row[1] - row[0]);
    }
    for (; !rows.empty() && stepS > 0 && stepS < 2 * durationS; stepS *= 2)
    {
        std::map<std::vector<double>, std::vector<double>> sums;
        for (auto row = rows.begin(); row != rows.end() && sums.size() <= most; ++row)
        {
            std::vector<double> key(row->begin() + 1, row->begin() + 2 + keys);
            key[0] = std::floor((*row)[0] / stepS + 1e-6);
            std::vector<double>& sum = sums[key];
            sum.resize(row->size() - 2 - keys);
            std::transform(sum.begin(),
                           sum.end(),
                           row->begin() + 2 + keys,
                           sum.begin(),
                           std::plus());
        }
        if (sums.size() <= most)
        {
            SteppedRows merged{stepS, {}};
            for (const auto& [key, sum] : sums)
            {
                std::vector<double>& row = merged.rows.emplace_back(key);
                row.insert(row.end(), sum.begin(), sum.end());
            }
            return merged;
        }
    }
    return {};
}

/** \return the rows that start within excerpts, each start as the ticks since the one before */
NumberRows
KeepWithin(const NumberRows& rows, const NumberRows& excerpts)
{
    NumberRows kept;
    auto excerpt = excerpts.begin();
    double lastTicks = 0;
    for (const auto& row : rows)
    {
        excerpt = std::find_if(excerpt, excerpts.end(), [&](const auto& own) {
            return row[0] <= own[1];
        });
        if (excerpt != excerpts.end() && row[0] >= (*excerpt)[0])
        {
            const double ticks = std::round(row[0] / AIR_TICK_S);
            kept.emplace_back(row)[0] = ticks - std::exchange(lastTicks, ticks);
        }
    }
    return kept;
}

} // namespace

RecordedRun::RecordedRun(const Database& database, size_t point, size_t run)
    : m_database(database),
      m_point(point),
      m_run(run),
      m_durationS(ParseNumber(database.GetParameter(point, "duration_s")).value_or(1)),
      m_roles(database, point)
{
    for (size_t i = 0; i < m_roles.nodes.size(); ++i)
    {
        m_indices['n'][m_roles.nodes[i].name] = i;
    }
    for (size_t i = 0; i < m_roles.flows.size(); ++i)
    {
        m_indices['f'][m_roles.flows[i].name] = i;
        const auto get = [&](const char* key) {
            return database.GetParameter(point, "flow." + m_roles.flows[i].name + key);
        };
        m_persistsS.push_back(
            get(".protocol") == "tcp" ? ParseNumber(get(".stop_s")).value_or(m_durationS) : 0);
    }
    m_offs = Read("node, off_s FROM nodes", "AND off_s NOT NULL", "n.");
    m_goodput = Read("flow, start_s, end_s, goodput_kbps FROM goodput", "ORDER BY start_s", "f...");
    m_ways =
        Read("way, hop, source, destination, relay FROM ways", "ORDER BY way, hop, phase", "..nnn");
    m_events = Read("start_s, end_s, flow, event, way, packets FROM packet_events", "", "..fw..");
    m_links = Read("start_s, end_s, source, destination, frames, data_frames, unaided, "
                   "unaided_received, ifnull(ebn0_db, -999) FROM links",
                   "",
                   "..nn.....");
    for (auto& row : m_links)
    {
        row[8] = row[4] * FromDb(row[8]); // a sum over its frames, like the others
    }
    m_excerpts = Read("start_s, end_s FROM air_excerpts", "ORDER BY start_s", "..");
    m_slots = Read("start_s, (end_s - start_s) / " + FormatNumber(AIR_TICK_S) +
                       ", node, piconet FROM air_slots",
                   "ORDER BY slot",
                   "..n.");
    m_frames = Read("start_s, use, source, destination, way, bytes, layout, outcome, silent_relays "
                    "FROM air_frames",
                    "ORDER BY frame",
                    ".wnn...w.");
    m_layouts = Read("layout, sender, start_us * 10, end_us * 10, part, phase FROM air_layouts",
                     "",
                     "....w.");
}

RecordedRun::Rows
RecordedRun::Read(const std::string& columns, const std::string& rest, const std::string& kinds)
{
    Rows rows;
    const auto convert = [this](const Cell& cell, char kind) {
        const auto* name = std::get_if<std::string>(&cell.value);
        if (name == nullptr)
        {
            return std::isnan(cell.GetNumber()) ? -1 : cell.GetNumber();
        }
        auto& indices = m_indices[kind];
        return static_cast<double>(
            kind == 'w' ? indices.emplace(*name, indices.size()).first->second : indices.at(*name));
    };
    m_database.Read(
        "SELECT " + columns + " WHERE point = ? AND run = ? " + rest,
        {m_point, m_run},
        [&](const Table& part) {
            for (const auto& cells : part.rows)
            {
                auto& row = rows.emplace_back(cells.size());
                std::transform(cells.begin(), cells.end(), kinds.begin(), row.begin(), convert);
            }
        });
    return rows;
}

nlohmann::json
RecordedRun::DescribeTracks(size_t most) const
{
    constexpr double FINEST_M = 0.01;
    const double tickS = m_durationS / 240000;
    std::vector<Track> tracks(m_roles.nodes.size());
    const auto count = [&] {
        return std::accumulate(tracks.begin(),
                               tracks.end(),
                               size_t{0},
                               [](size_t sum, const Track& track) {
                                   return sum + std::max<size_t>(track.size(), 2) - 2;
                               });
    };
    double unitM = FINEST_M / 2;
    do
    {
        unitM *= 2;
        std::transform(m_roles.nodes.begin(),
                       m_roles.nodes.end(),
                       tracks.begin(),
                       [=](const auto& node) { return ThinTrack(node.track, unitM); });
    } while (count() > most);

    unitM = std::max(FINEST_M, unitM / 8);
    nlohmann::json paths;
    for (const Track& track : tracks)
    {
        nlohmann::json& path = paths.emplace_back(nlohmann::json::array());
        std::array<int64_t, 3> last{};
        for (const auto& [timeS, at] : track)
        {
            const std::array<int64_t, 3> next{std::llround(timeS / tickS),
                                              std::llround(at[0] / unitM),
                                              std::llround(at[1] / unitM)};
            for (size_t i = 0; i < next.size(); ++i)
            {
                path.push_back(next.at(i) - last.at(i));
            }
            last = next;
        }
    }
    return {{"tickS", tickS}, {"unitM", unitM}, {"paths", paths}};
}

nlohmann::json
RecordedRun::DescribeGoodput(size_t most) const
{
    const auto round = [](double kbps) {
        return ParseNumber(FormatSignificant(kbps, 4)).value_or(0);
    };
    std::vector<double> endsS;
    std::vector<double> total;
    std::vector<std::vector<double>> flows(
        m_roles.flows.size() > 1 && m_goodput.size() <= most ? m_roles.flows.size() : 0);
    for (const auto& row : m_goodput)
    {
        if (endsS.empty() || endsS.back() != row[2])
        {
            endsS.push_back(row[2]);
            total.push_back(0);
        }
        total.back() += row[3];
        if (!flows.empty())
        {
            flows[static_cast<size_t>(row[0])].push_back(round(row[3]));
        }
    }
    std::transform(total.begin(), total.end(), total.begin(), round);
    return {{"endsS", endsS}, {"total", total}, {"flows", flows}};
}

nlohmann::json
RecordedRun::DescribeLinks(size_t most) const
{
    SteppedRows links = MergeSteps(m_links, 2, m_durationS, most);
    for (auto& row : links.rows)
    {
        row[7] = 10 * ToDb(row[7] / row[3]);
    }
    nlohmann::json data = ListColumns(links.rows,
                                      {"step",
                                       "source",
                                       "destination",
                                       "frames",
                                       "dataFrames",
                                       "unaided",
                                       "received",
                                       "tenthsDb"});
    data["stepS"] = links.stepS;
    return data;
}

nlohmann::json
RecordedRun::DescribeEvents(size_t most, std::set<double>& ways) const
{
    const SteppedRows events = MergeSteps(m_events, 3, m_durationS, most);
    for (const auto& row : events.rows)
    {
        ways.insert(row[3]);
    }
    nlohmann::json data = ListColumns(events.rows, {"step", "flow", "event", "way", "packets"});
    data["stepS"] = events.stepS;
    return data;
}

RecordedRun::Rows
RecordedRun::ChooseExcerpts(size_t most) const
{
    std::vector<double> startsS;
    for (const Rows* rows : {&m_slots, &m_frames})
    {
        for (const auto& row : *rows)
        {
            startsS.push_back(row[0]);
        }
    }
    if (startsS.size() <= most)
    {
        return m_excerpts;
    }
    std::sort(startsS.begin(), startsS.end());
    const size_t length = std::min(most, std::max<size_t>(400, 6 * m_roles.nodes.size()));
    Rows chosen;
    for (size_t i = 0, count = most / length; i < count; ++i)
    {
        // A recorded excerpt that begins within this share of them is better than a part of one.
        size_t first = i * startsS.size() / count;
        const size_t latest = (i + 1) * startsS.size() / count - length;
        auto own = std::find_if(m_excerpts.begin(), m_excerpts.end(), [&](const auto& excerpt) {
            return startsS[first] <= excerpt[1];
        });
        if (own + 1 < m_excerpts.end() && startsS[first + length - 1] > (*own)[1] &&
            startsS[latest] >= (*(own + 1))[0])
        {
            first = std::lower_bound(startsS.begin(), startsS.end(), (*++own)[0]) - startsS.begin();
        }
        chosen.push_back({startsS[first], std::min(startsS[first + length - 1], (*own)[1])});
    }
    return chosen;
}

nlohmann::json
RecordedRun::DescribeAir(size_t most, std::set<double>& ways) const
{
    const Rows excerpts = ChooseExcerpts(most);
    const Rows frames = KeepWithin(m_frames, excerpts);
    std::set<double> used;
    for (const auto& row : frames)
    {
        ways.insert(row[4]);
        used.insert(row[6]);
    }
    Rows layouts;
    std::copy_if(m_layouts.begin(),
                 m_layouts.end(),
                 std::back_inserter(layouts),
                 [&](const auto& row) { return used.count(row[0]) > 0; });
    return {
        {"tickS", AIR_TICK_S},
        {"excerpts", excerpts},
        {"slots", ListColumns(KeepWithin(m_slots, excerpts), {"gap", "length", "node", "piconet"})},
        {"frames",
         ListColumns(frames,
                     {"gap",
                      "use",
                      "source",
                      "destination",
                      "way",
                      "bytes",
                      "layout",
                      "outcome",
                      "silent"})},
        {"layouts", ListColumns(layouts, {"layout", "sender", "start", "end", "part", "phase"})}};
}

nlohmann::json
RecordedRun::Describe(size_t rows) const
{
    std::set<double> named;
    nlohmann::json data{
        {"run", m_run},
        {"durationS", m_durationS},
        {"flows", nlohmann::json::array()},
        {"offs", m_offs},
        {"tracks", DescribeTracks(2 * rows)},
        {"goodput", DescribeGoodput(rows)},
        {"links", DescribeLinks(rows)},
        {"events", DescribeEvents(std::max(2 * rows, 8 * m_roles.flows.size()), named)},
        {"air", DescribeAir(rows / 2, named)}};
    Rows ways;
    std::copy_if(m_ways.begin(), m_ways.end(), std::back_inserter(ways), [&](const auto& row) {
        return named.count(row[0]) > 0;
    });
    data["ways"] = ListColumns(ways, {"way", "hop", "source", "destination", "relay"});
    for (const FloorRoles::Node& node : m_roles.nodes)
    {
        data["nodes"].push_back(
            {ShortenName(node.name), FloorRoles::GetName(node.role), node.coordinator});
    }
    for (const FloorRoles::Link& flow : m_roles.flows)
    {
        data["flows"].push_back(
            {ShortenName(flow.name), flow.from, flow.to, m_persistsS.at(data["flows"].size())});
    }
    data["words"] = nlohmann::json::array();
    if (const auto words = m_indices.find('w'); words != m_indices.end())
    {
        for (const auto& [word, index] : words->second)
        {
            data["words"][index] = word;
        }
    }
    return data;
}

} // namespace ns3::uwb
