// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-result-store.h"

#include "uwb-run-tables.h"

#include "ns3/uwb-event-log.h"
#include "ns3/uwb-material.h"
#include "ns3/uwb-text.h"
#include "ns3/uwb-version.h"

#include <boost/algorithm/cxx11/none_of.hpp>

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_REPEATED_SHAPES = 1000; //!< a floor with more is stored for one point only

Record
DescribeShape(const char* kind, const Wall& shape)
{
    return {{"kind", kind},
            {"x1", shape.fromX},
            {"y1", shape.fromY},
            {"x2", shape.toX},
            {"y2", shape.toY},
            {"material", shape.material.empty() ? Cell() : std::string(shape.material)},
            {"thickness_m",
             shape.material.empty() ? NAN : Slab(shape.material, shape.thicknessM).thicknessM},
            {"height_m", shape.heightM.value_or(NAN)}};
}

/** \return whether a file of an inquiry is a stored one, by whatever path it or its scenario came
 */
bool
IsSameInput(const Inquiry& inquiry,
            const std::filesystem::path& path,
            const std::filesystem::path& storedScenario,
            const std::filesystem::path& stored)
{
    if (inquiry.points[0].scenario == nullptr)
    {
        return path.stem() == stored.stem(); // a figure goes by its name
    }
    const std::filesystem::path& scenario = inquiry.files[0].path;
    const auto beside = [](const std::filesystem::path& file, const std::filesystem::path& other) {
        return std::filesystem::absolute(file).lexically_normal().lexically_relative(
            std::filesystem::absolute(other).lexically_normal());
    };
    std::error_code ignored;
    return path == stored || std::filesystem::equivalent(path, stored, ignored) ||
           beside(path, scenario) == beside(stored, storedScenario);
}

/** \return whether one of some swept keys sets a parameter of a point */
bool
IsSwept(const Inquiry::Point& point, const std::string& key, const std::vector<std::string>& swept)
{
    const std::string& typed = point.scenario != nullptr ? point.scenario->GetTypedKey(key) : key;
    return std::find(swept.begin(), swept.end(), typed) != swept.end();
}

/** \return what the points of one folder must share, unless each is asked for again */
std::string
DescribeFrame(const Inquiry& inquiry)
{
    std::vector<std::string> keys = inquiry.sweep.GetKeys();
    std::sort(keys.begin(), keys.end());
    return inquiry.fixed + (keys.empty() ? "" : "\nswept: " + Join(keys, ", "));
}

/** \return what radio.pulses = auto stands for at the points that have it; empty if none does */
std::string
DescribePulses(const Inquiry& inquiry)
{
    for (const Inquiry::Point& point : inquiry.points)
    {
        if (point.scenario != nullptr && point.scenario->autoPulses)
        {
            return std::to_string(*point.scenario->autoPulses);
        }
    }
    return "";
}

} // namespace

ResultStore::ResultStore(const Inquiry& inquiry, const std::filesystem::path& folder)
    : m_inquiry(inquiry),
      m_folder(folder.empty()
                   ? std::nullopt
                   : std::optional<ResultFolder>(std::in_place, folder, inquiry.outputs)),
      m_database(m_folder ? m_folder->GetDatabase() : "",
                 inquiry.detailed ? Database::Access::CREATE_LARGE : Database::Access::CREATE)
{
    if (!m_database.GetMeta("study").empty())
    {
        CheckOrigin();
    }
    MatchPoints();
    m_database.Transact([this] {
        m_database.AddMissing();
        AddInquiry();
    });
    m_hasResults = false;
}

ResultStore::~ResultStore()
{
    if (m_folder && !m_hasResults)
    {
        m_folder->Discard();
    }
}

void
ResultStore::Refuse(const std::string& difference) const
{
    throw InputError("--out: " + m_folder->GetDatabase().string() + " holds results " + difference +
                     ", which are never mixed with these; name another folder");
}

void
ResultStore::CheckOrigin() const
{
    if (m_database.GetMeta("study") != m_inquiry.study)
    {
        Refuse("of the command " + Quote(m_database.GetMeta("study")));
    }
    if (m_database.GetMeta("version") != GetVersion() ||
        m_database.GetMeta("ns3_version") != GetNs3Version() ||
        m_database.GetMeta("build") != GetBuild())
    {
        Refuse("of another version or build of the program (" + m_database.GetMeta("version") +
               " on ns-" + m_database.GetMeta("ns3_version") + ", build " +
               m_database.GetMeta("build") + ")");
    }
    if (m_database.GetMeta("seed") != std::to_string(m_inquiry.seed))
    {
        Refuse("with the seed " + m_database.GetMeta("seed"));
    }
    if (const std::string pulses = m_database.GetMeta("auto_pulses");
        !pulses.empty() && !DescribePulses(m_inquiry).empty() &&
        pulses != DescribePulses(m_inquiry))
    {
        Refuse("at another bit rate, with radio.pulses = auto standing for " + pulses);
    }
    const auto stored = m_database.Query("SELECT path, content FROM inputs ORDER BY rowid").rows;
    for (const InputFile& file : m_inquiry.files)
    {
        for (const auto& row : stored)
        {
            if (IsSameInput(m_inquiry, file.path, stored[0][0].GetText(), row[0].GetText()) &&
                row[1].GetText() != file.text)
            {
                Refuse("from before " + file.path.string() + " changed, or from another file");
            }
        }
    }
}

std::string
ResultStore::GetStored(size_t number, const std::string& key) const
{
    return m_database.GetParameter(FloorKeys::Covers(key) ? m_database.GetFloorPoint(number)
                                                          : number,
                                   key);
}

void
ResultStore::MatchPoints()
{
    const auto stored = m_database.Query("SELECT digest, label FROM points ORDER BY point").rows;
    std::multimap<std::string, size_t> free;
    for (size_t number = 0; number < stored.size(); ++number)
    {
        free.emplace(stored[number][0].GetText(), number);
    }
    size_t next = stored.size();
    for (size_t point = 0; point < m_inquiry.points.size(); ++point)
    {
        const auto [first, end] = free.equal_range(m_inquiry.GetDigest(point));
        auto match = std::find_if(first, end, [&](const auto& entry) {
            return stored[entry.second][1].GetText() == m_inquiry.sweep.GetLabel(point);
        });
        match = match == end ? first : match;
        m_numbers.push_back(match == end ? next++ : match->second);
        if (match != end)
        {
            free.erase(match);
        }
    }
    for (const auto& [digest, number] : free)
    {
        const auto differs = [&,
                              old = number](const std::pair<std::string, std::string>& parameter) {
            return !m_inquiry.MayGrow(parameter.first) &&
                   GetStored(old, parameter.first) != parameter.second;
        };
        const auto isAlike = [&](const Inquiry::Point& point) {
            return boost::algorithm::none_of(point.parameters, differs) &&
                   (point.scenario == nullptr ||
                    boost::algorithm::none_of(point.scenario->floorKeys->parameters, differs));
        };
        // One that is asked for again, but whose results would differ.
        const bool alike =
            std::any_of(m_inquiry.points.begin(),
                        m_inquiry.points.end(),
                        [&, old = digest](const Inquiry::Point& point) {
                            return isAlike(point) &&
                                   m_inquiry.GetDigest(&point - m_inquiry.points.data()) != old;
                        });
        if (m_database.GetMeta("frame") == DescribeFrame(m_inquiry) && !alike)
        {
            continue;
        }
        // Name a key that is not swept, if one differs.
        const Inquiry::Point& first = m_inquiry.points[0];
        KeyValues parameters =
            first.scenario != nullptr ? first.scenario->ListParameters() : first.parameters;
        const std::vector<std::string> swept = m_inquiry.sweep.GetKeys();
        std::stable_partition(parameters.begin(), parameters.end(), [&](const auto& parameter) {
            return !IsSwept(first, parameter.first, swept);
        });
        const auto other = std::find_if(parameters.begin(), parameters.end(), differs);
        Refuse(alike || other == parameters.end()
                   ? "with other traces or settings"
                   : "with " + other->first + " = " + Quote(GetStored(number, other->first)));
    }
}

void
ResultStore::AddInquiry()
{
    std::string commands = m_database.GetMeta("command");
    if (("\n" + commands + "\n").find("\n" + m_inquiry.command + "\n") == std::string::npos)
    {
        commands += (commands.empty() ? "" : "\n") + m_inquiry.command;
    }
    m_database.Insert({{"meta",
                        {{"key", "value"},
                         {{"study", m_inquiry.study},
                          {"question", m_inquiry.question},
                          {"command", commands},
                          {"frame", DescribeFrame(m_inquiry)},
                          {"seed", std::to_string(m_inquiry.seed)},
                          {"version", GetVersion()},
                          {"ns3_version", GetNs3Version()},
                          {"build", GetBuild()},
                          {"finished", "false"}}}}});
    if (const std::string pulses = DescribePulses(m_inquiry); !pulses.empty())
    {
        m_database.Query("REPLACE INTO meta VALUES ('auto_pulses', ?)", {pulses});
    }
    for (const InputFile& file : m_inquiry.files)
    {
        m_database.Query("INSERT OR IGNORE INTO inputs VALUES (?, ?)",
                         {file.path.string(), file.text});
    }
    for (size_t point = 0; point < m_inquiry.points.size(); ++point)
    {
        AddPoint(point);
    }
}

void
ResultStore::AddPoint(size_t point)
{
    const Sweep& sweep = m_inquiry.sweep;
    const Inquiry::Point& asked = m_inquiry.points[point];
    Tables tables{
        {"points", {{"label", "digest"}, {{sweep.GetLabel(point), m_inquiry.GetDigest(point)}}}},
        {"parameters", {{"key", "value", "swept"}}}};
    // A swept key is kept as it was typed too, since it may be a pattern or name a group.
    std::map<std::string, std::string> all(asked.parameters.begin(), asked.parameters.end());
    const std::vector<std::string> swept = sweep.GetKeys();
    for (size_t i = 0; i < swept.size(); ++i)
    {
        all.emplace(swept[i], sweep.GetValues(point)[i]);
    }
    for (const auto& [key, value] : all)
    {
        tables["parameters"].rows.push_back({key, value, IsSwept(asked, key, swept)});
    }
    tables["shapes"] = {};
    // A study adds where it took the nodes to be. Runs that are cut short must have them too.
    if (m_inquiry.study == "run")
    {
        tables["places"] = TabulateNodes(*asked.scenario);
    }
    Replace(point, tables);
    if (asked.scenario != nullptr && m_inquiry.detailed)
    {
        AddFloor(point, *asked.scenario);
    }
}

void
ResultStore::AddFloor(size_t point, const Scenario& scenario)
{
    EventLog rows([&](const Tables& part) { Add(point, part); });
    const auto addBox = [&](const char* kind, const Area& box) {
        rows.Add("shapes", DescribeShape(kind, {box.minX, box.minY, box.maxX, box.maxY}));
    };
    addBox("area", scenario.area);
    if (scenario.walls.size() + scenario.forbidden.size() + scenario.passedOver.size() >
        MAX_REPEATED_SHAPES)
    {
        // The first point that has it keeps it, whichever points later commands name.
        const std::string key = "floor " + scenario.floorKeys->digest;
        const std::string own = std::to_string(m_numbers[point]);
        m_database.Query("INSERT OR IGNORE INTO meta VALUES (?, ?)", {key, own});
        if (const std::string holder = m_database.GetMeta(key); holder != own)
        {
            rows.Add("parameters",
                     {{"key", Database::FLOOR_POINT}, {"value", holder}, {"swept", false}});
            rows.Flush();
            return;
        }
    }
    for (const Area& zone : scenario.forbidden)
    {
        addBox("forbidden", zone);
    }
    for (const Wall& wall : scenario.walls)
    {
        rows.Add("shapes", DescribeShape("wall", wall));
    }
    for (const Wall& line : scenario.passedOver)
    {
        rows.Add("shapes", DescribeShape("passed-over", line));
    }
    const std::vector<std::string> swept = m_inquiry.sweep.GetKeys();
    for (const auto& [key, value] : scenario.floorKeys->parameters)
    {
        rows.Add("parameters",
                 {{"key", key},
                  {"value", value},
                  {"swept", IsSwept(m_inquiry.points[point], key, swept)}});
    }
    rows.Flush();
}

void
ResultStore::Add(size_t point, const Tables& tables)
{
    m_database.Insert(tables, {{"point", m_numbers[point]}});
    m_hasResults = true;
}

void
ResultStore::Replace(size_t point, const Tables& tables)
{
    m_database.Transact([&] {
        for (const auto& [name, table] : tables)
        {
            m_database.Query("DELETE FROM " + name + " WHERE point = ?", {m_numbers[point]});
        }
        Add(point, tables);
    });
}

void
ResultStore::ReplaceAll(const std::string& name, const Table& table)
{
    m_database.Transact([&] {
        m_database.Query("DELETE FROM " + name);
        m_database.Insert({{name, table}});
    });
}

void
ResultStore::ClearFailure(size_t point, const Cell& run)
{
    m_database.Query("DELETE FROM failures WHERE point = ? AND run IS ?", {m_numbers[point], run});
}

void
ResultStore::Select(const std::string& table,
                    const std::string& order,
                    const std::function<void(Table& part)>& take) const
{
    for (size_t point = 0; point < m_numbers.size(); ++point)
    {
        m_database.Read("SELECT * FROM " + table + " WHERE point = ? ORDER BY " + order,
                        {m_numbers[point]},
                        [&](Table& part) {
                            for (auto& row : part.rows)
                            {
                                row[0] = point;
                            }
                            take(part);
                        });
    }
}

Table
ResultStore::Select(const std::string& table, const std::string& order) const
{
    Table all;
    Select(table, order, [&](Table& part) { all.Take(part); });
    return all;
}

void
ResultStore::Finish(const std::set<std::string>& notes)
{
    m_database.Transact([&] {
        m_database.Query("DELETE FROM notes WHERE point IS NULL");
        m_database.Insert({{"notes", TabulateNotes(notes)}});
        m_database.Query("UPDATE meta SET value = 'true' WHERE key = 'finished'");
    });
    m_hasResults = true;
}

void
ResultStore::Stage(size_t point, const Cell& run, const Tables& events)
{
    Tables staged;
    for (const auto& [name, table] : events)
    {
        // SQLite keeps a temporary table in a file of its own, which goes with the process.
        m_database.Query("CREATE TEMP TABLE IF NOT EXISTS staged_" + name + " AS SELECT * FROM " +
                         name + " WHERE 0");
        m_staged.insert(name);
        staged["staged_" + name] = table;
    }
    m_database.Insert(staged, {{"point", m_numbers[point]}, {"run", run}});
}

void
ResultStore::Conclude(size_t point, const Cell& run, const Tables& tables, bool withStaged)
{
    m_database.Transact([&] {
        for (const std::string& name : m_staged)
        {
            const std::string rows = " FROM staged_" + name + " WHERE point = ? AND run = ?";
            if (withStaged)
            {
                m_database.Query("REPLACE INTO " + name + " SELECT *" + rows + " ORDER BY rowid",
                                 {m_numbers[point], run});
            }
            m_database.Query("DELETE" + rows, {m_numbers[point], run});
        }
        Add(point, tables);
    });
}

} // namespace ns3::uwb
