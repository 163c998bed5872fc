// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-track-columns.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string.hpp>

#include <algorithm>

namespace ns3::uwb
{

namespace
{

using Role = TrackTable::Role;
using Mapping = std::map<Role, std::string>; //!< to a heading or a number; empty for no column

constexpr std::array ROLE_NAMES{"time", "node", "x", "y", "z"};
constexpr int UNFIT = 1000; //!< the rank of a heading that does not suit a role

// In each list of names, the earlier is preferred.
constexpr std::string_view TIME_NAMES =
    "time t timestamp timestep_time sim_time simtime elapsed elapsed_time time_stamp stamp ts "
    "datetime date_time seconds secs sec epoch unix utc millis zeit temps tiempo tempo";
constexpr std::string_view COUNTER_NAMES =
    "frame fr frame_number frame_no frame_idx frame_index step timestep time_step tick";
constexpr std::string_view NODE_WORDS =
    "node tag anchor beacon robot agent vehicle veh car person pers ped pedestrian track object "
    "obj "
    "device drone uav user ue ap station sensor marker particle actor entity bot agv";
constexpr std::string_view ID_WORDS = "id name no nr num number index idx uid";
constexpr std::string_view POSITION_WORDS =
    "p t pos position positions posn loc location coord coords coordinate coordinates translation "
    "trans pose field transform point center centre world global local utm map rs r axis value "
    "start";
constexpr std::string_view OTHER_VECTOR_WORDS =
    "v vel velocity speed a acc accel acceleration accelerometer q quat quaternion orientation ori "
    "rot rotation attitude euler w b gyro gyr gyroscope omega angular linear twist mag "
    "magnetometer "
    "magnetic gravity std sigma var err error cov covariance d delta dir direction heading yaw "
    "theta "
    "angle course force size scale min max goal";
constexpr std::string_view FRACTION_WORDS =
    "nsec nsecs nanosec nanosecs nanoseconds usec usecs microsec microseconds";
constexpr int STRANGE_RANK = 4; //!< of a vector that may be anything

int
RankAmong(const std::string& name, std::string_view names)
{
    const std::vector<std::string> all = SplitWords(names, " ");
    const auto found = std::find(all.begin(), all.end(), name);
    return found == all.end() ? UNFIT : static_cast<int>(found - all.begin());
}

bool
HasAny(const std::vector<std::string>& words, std::string_view some)
{
    return std::any_of(words.begin(), words.end(), [&](const std::string& word) {
        return IsAmong(word, some);
    });
}

/** \return a heading's words, without its unit and the number of Vadere's processor */
std::vector<std::string>
GetTellingWords(const Heading& heading, Quantity quantity)
{
    std::vector<std::string> words = heading.GetWords(quantity);
    if (words.size() > 1 && boost::starts_with(words.back(), "pid"))
    {
        words.pop_back();
    }
    return words;
}

constexpr int COUNTER_RANK = 200;

int
RankTime(const Heading& heading)
{
    const std::vector<std::string> words = GetTellingWords(heading, Quantity::TIME);
    const std::string name = Join(words, "_");
    const int fraction = HasAny(heading.words, FRACTION_WORDS) ? 50 : 0; // it may only be that
    return fraction + std::min({RankAmong(name, TIME_NAMES),
                                COUNTER_RANK + RankAmong(name, COUNTER_NAMES),
                                name == "time_step" || HasAny(words, "delta dt diff zone") ? UNFIT
                                : HasAny(words, "time timestamp stamp datetime")           ? 100
                                : name == "date"                                           ? 101
                                                 : UNFIT});
}

int
RankNode(const Heading& heading)
{
    std::vector<std::string> words = GetTellingWords(heading, Quantity::NONE);
    words.erase(std::remove(words.begin(), words.end(), "field"), words.end());
    const std::string name = Join(words, "");
    int rank = RankAmong(name, "node nodeid");
    for (const std::string& kind : SplitWords(NODE_WORDS, " "))
    {
        if (boost::starts_with(name, kind))
        {
            const std::string rest = name.substr(kind.size());
            rank = std::min(rank,
                            rest == "id"   ? 10
                            : rest.empty() ? 12
                                           : 13 + RankAmong(rest, ID_WORDS));
        }
    }
    return std::min(
        {rank, name == "id" ? 11 : UNFIT, 30 + RankAmong(name, "name label uid mac eui address")});
}

/** How well a heading suits an axis, and the vector that it is a part of. */
std::pair<int, std::string>
RankAxis(const Heading& heading, Role role)
{
    const std::string axis = ROLE_NAMES.at(role);
    std::vector<std::string> words = GetTellingWords(heading, Quantity::LENGTH);
    if (words.size() == 1 && words[0].size() > 1)
    {
        // As in "tx" and "xpos".
        const std::string word = words[0];
        if (word.back() == axis[0] && IsAmong(word.substr(0, word.size() - 1), POSITION_WORDS))
        {
            words = {word.substr(0, word.size() - 1), axis};
        }
        else if (word[0] == axis[0] && word.size() > 2 && IsAmong(word.substr(1), POSITION_WORDS))
        {
            words = {axis, word.substr(1)};
        }
    }
    constexpr std::array COMPASS{"east easting", "north northing", "up"};
    const auto own = std::find_if(words.begin(), words.end(), [&](const std::string& word) {
        return word == axis || IsAmong(word, COMPASS.at(role - Role::X));
    });
    if (own == words.end() || HasAny(words, OTHER_VECTOR_WORDS))
    {
        return {UNFIT, ""};
    }
    const bool compass = *own != axis;
    words.erase(own);
    const auto areAll = [&](std::string_view some) {
        return std::all_of(words.begin(), words.end(), [&](const std::string& word) {
            return IsAmong(word, POSITION_WORDS) || IsAmong(word, some);
        });
    };
    // A bare x is no likelier than one that says that it is a position.
    const bool sure = words.empty() || (areAll("") && HasAny(words, "p pos position loc location"));
    return {compass              ? 3
            : sure               ? 0
            : areAll("")         ? 1
            : areAll(NODE_WORDS) ? 2
                                 : STRANGE_RANK,
            Join(words, "_")};
}

int
RankDegrees(const Heading& heading, Role role)
{
    return HasAny(heading.words, role == Role::X ? "lon long lng longitude" : "lat latitude") &&
                   !HasAny(heading.words, OTHER_VECTOR_WORDS)
               ? static_cast<int>(heading.words.size())
               : UNFIT;
}

/** Gives the columns under a header their roles. */
class ColumnMatcher
{
  public:
    ColumnMatcher(const std::vector<Heading>& headings, const Mapping& mapping)
        : m_headings(headings),
          m_mapping(mapping)
    {
        for (const auto& [role, word] : mapping)
        {
            Take(role, word);
        }
        Choose(Role::TIME, RankTime);
        Choose(Role::NODE, RankNode);
        MatchPosition();
        if (const auto time = table.places[Role::TIME])
        {
            MatchTimeParts(headings[*time]);
        }
    }

    /** \return whether it has both coordinates, if perhaps in doubt */
    bool HasPosition() const
    {
        return table.places[Role::X] && table.places[Role::Y];
    }

    TrackTable table{};
    std::string problem; //!< the first

  private:
    void Object(const std::string& what)
    {
        problem = problem.empty() ? what : problem;
    }

    void Take(Role role, const std::string& word)
    {
        for (size_t i = 0; i < m_headings.size() && !word.empty(); ++i)
        {
            const Heading& heading = m_headings[i];
            if (boost::iequals(heading.text, word) || heading.words == SplitName(word))
            {
                Object(table.places[role] ? "there are two columns " + Quote(word) : "");
                table.places[role] = i;
            }
        }
        const double number = ParseNumber(word).value_or(0);
        if (!table.places[role] && number >= 1 && number <= static_cast<double>(m_headings.size()))
        {
            table.places[role] = static_cast<size_t>(number) - 1;
        }
        if (!table.places[role] && !word.empty())
        {
            Object("there is no column " + Quote(word) + " for " + ROLE_NAMES.at(role));
        }
    }

    /** Gives a role that the user has left open to the free column of the lowest rank. */
    template <class Rank>
    void Choose(Role role, const Rank& rank)
    {
        if (m_mapping.count(role) > 0 || table.places[role])
        {
            return;
        }
        std::multimap<int, size_t> ranked;
        for (size_t i = 0; i < m_headings.size(); ++i)
        {
            const bool free = std::count(table.places.begin(), table.places.end(), i) == 0;
            if (const int own = free ? rank(m_headings[i]) : UNFIT; own < UNFIT)
            {
                ranked.emplace(own, i);
            }
        }
        if (ranked.empty())
        {
            return;
        }
        const auto [best, place] = *ranked.begin();
        table.places[role] = place;
        if (ranked.count(best) > 1 && role <= Role::Z)
        {
            const size_t other = std::next(ranked.begin())->second;
            Object(std::string("the column for ") + ROLE_NAMES.at(role) + " may be " +
                   Quote(m_headings[place].text) + " (" + std::to_string(place + 1) + ") or " +
                   Quote(m_headings[other].text) + " (" + std::to_string(other + 1) + ")");
        }
    }

    void MatchPosition()
    {
        const auto has = [this](const auto& fits) {
            return std::any_of(m_headings.begin(), m_headings.end(), fits);
        };
        const bool degrees =
            has([](const Heading& heading) { return RankDegrees(heading, Role::X) < UNFIT; }) &&
            has([](const Heading& heading) { return RankDegrees(heading, Role::Y) < UNFIT; });
        const bool quaternion =
            has([](const Heading& heading) { return Join(heading.words, "") == "w"; });
        Choose(Role::X, [&](const Heading& heading) {
            const std::pair own = RankAxis(heading, Role::X);
            if (own.first >= (degrees ? STRANGE_RANK : UNFIT))
            {
                return UNFIT;
            }
            const bool whole =
                has([&](const Heading& other) { return RankAxis(other, Role::Y) == own; });
            return own.first + (whole ? 0 : 10) + (quaternion && own.second.empty() ? 2 : 0);
        });
        const auto x = table.places[Role::X];
        const std::string vector = x ? RankAxis(m_headings[*x], Role::X).second : "";
        for (const Role role : {Role::Y, Role::Z})
        {
            Choose(role, [&](const Heading& heading) {
                const auto [rank, own] = RankAxis(heading, role);
                return !x && degrees                                 ? UNFIT
                       : own == vector                               ? rank
                       : role == Role::Z && rank <= 1 && !quaternion ? 10 + rank
                                                                     : UNFIT;
            });
        }
        for (const Role role : {Role::X, Role::Y})
        {
            Choose(role, [&](const Heading& heading) {
                return x && RankDegrees(m_headings[*x], Role::X) == UNFIT
                           ? UNFIT
                           : RankDegrees(heading, role);
            });
        }
        table.onGlobe = HasPosition() &&
                        RankDegrees(m_headings[*table.places[Role::X]], Role::X) < UNFIT &&
                        RankDegrees(m_headings[*table.places[Role::Y]], Role::Y) < UNFIT;
        // Beside a width, a height is a size; and on the globe it is above the sea.
        if (!table.onGlobe &&
            std::none_of(m_headings.begin(), m_headings.end(), [](const Heading& heading) {
                return HasAny(heading.words, "width");
            }))
        {
            Choose(Role::Z, [](const Heading& heading) {
                return RankAmong(Join(heading.GetWords(Quantity::LENGTH), "_"),
                                 "height altitude alt");
            });
        }
    }

    void MatchTimeParts(const Heading& time)
    {
        table.counted = RankTime(time) >= COUNTER_RANK && RankTime(time) < UNFIT;
        Choose(Role::DATE, [](const Heading& heading) {
            return RankAmong(Join(heading.words, "_"), "date datum");
        });
        Choose(Role::FRACTION, [&](const Heading& heading) {
            // As "stamp.nanosec" is to "stamp.sec", or "usec" to "time".
            const auto& words = heading.words;
            const bool akin = words.size() == time.words.size() && !words.empty() &&
                              std::equal(words.begin(), words.end() - 1, time.words.begin());
            return akin && IsAmong(time.words.back(), "sec secs seconds time")
                       ? RankAmong(words.back(), FRACTION_WORDS)
                       : UNFIT;
        });
    }

    const std::vector<Heading>& m_headings;
    const Mapping& m_mapping;
};

Mapping
ReadMapping(const std::string& text)
{
    Mapping mapping;
    for (const std::string& item : text.empty() ? std::vector<std::string>() : SplitList(text))
    {
        const size_t equals = item.find('=');
        const std::string name = boost::trim_copy(item.substr(0, equals));
        const auto* role = std::find(ROLE_NAMES.begin(), ROLE_NAMES.end(), name);
        if (equals == std::string::npos || role == ROLE_NAMES.end())
        {
            throw InputError("node.trace_columns",
                             "expected time, node, x, y or z, an equals sign, and a column's name "
                             "or number, as in \"time=1, x=posX\", not " +
                                 Quote(item));
        }
        mapping[static_cast<Role>(role - ROLE_NAMES.begin())] =
            boost::trim_copy_if(item.substr(equals + 1), boost::is_any_of(" \""));
    }
    return mapping;
}

std::vector<std::string>
SplitValues(std::string_view line)
{
    return SplitWords(line, line.find(';') < line.find('#') ? " \t;" : " \t,");
}

/** \return the first lines that are not comments, as numbers; none unless they are all as long */
std::vector<std::vector<double>>
ReadEvenLines(const std::vector<std::string_view>& lines)
{
    std::vector<std::vector<double>> rows;
    for (const std::string_view line : lines)
    {
        std::vector<double> numbers;
        for (const std::string& word : SplitValues(line))
        {
            numbers.push_back(ParseNumber(boost::replace_first_copy(word, ",", ".")).value_or(NAN));
        }
        if (!numbers.empty() && !rows.empty() && numbers.size() != rows[0].size())
        {
            // A log may have been cut off in its last line.
            return line.data() == lines.back().data() && numbers.size() < rows[0].size() &&
                           rows.size() > 2
                       ? rows
                       : decltype(rows)();
        }
        rows.insert(rows.end(), numbers.empty() ? 0 : 1, numbers);
    }
    return rows;
}

/** \return a layout with a column for each of some names, from the first line with two numbers */
std::optional<CsvLayout>
LayOutWithoutHeader(const std::vector<std::string_view>& lines, const std::string& names)
{
    for (size_t i = 0; i < lines.size(); ++i)
    {
        for (const char separator : {';', ',', ' '})
        {
            const CsvCells cells = SplitCsvLine(lines[i], separator);
            CsvNumbers numbers(separator);
            if (lines[i].substr(0, 1) != "#" &&
                std::count_if(cells.begin(), cells.end(), [&](const std::string& cell) {
                    return numbers.Parse(cell).has_value();
                }) >= 2)
            {
                CsvLayout layout{i + 1, separator, {}};
                for (const std::string& name : SplitWords(names, " "))
                {
                    layout.headings.emplace_back(name);
                }
                while (layout.headings.size() < cells.size())
                {
                    layout.headings.emplace_back("column " +
                                                 std::to_string(layout.headings.size() + 1));
                }
                return layout;
            }
        }
    }
    return std::nullopt;
}

/** \return whether each line has a name of its own, and then two or three numbers */
bool
AreNamedPlaces(const std::vector<std::string_view>& lines)
{
    const auto rows = ReadEvenLines(lines);
    std::set<std::string> names;
    for (const std::string_view line : lines)
    {
        const std::vector<std::string> words = SplitValues(line);
        names.insert(words.begin(), words.begin() + (words.empty() ? 0 : 1));
    }
    return !rows.empty() && names.size() == rows.size() &&
           std::all_of(rows.begin(), rows.end(), [](const auto& row) {
               return (row.size() == 3 || row.size() == 4) && std::isnan(row[0]) &&
                      !std::isnan(row[1] + row[2] + row.back());
           });
}

/** \return the format and the columns of a file whose numbers tell them: TUM's, or one track */
std::pair<std::string, std::string>
RecogniseNumbers(const std::vector<std::string_view>& lines)
{
    const auto rows = ReadEvenLines(lines);
    const size_t size = rows.empty() ? 0 : rows[0].size();
    const bool turns = size == 8 &&
                       std::all_of(rows.begin(),
                                   rows.end(),
                                   [](const auto& row) {
                                       const double norm = std::hypot(std::hypot(row[4], row[5]),
                                                                      std::hypot(row[6], row[7]));
                                       return !(std::abs(norm - 1) > 0.01);
                                   }) &&
                       !std::isnan(rows[0][7]);
    const bool heights = std::any_of(lines.begin(), lines.end(), IsMarkOfHeights);
    if (turns && !heights)
    {
        return {"a TUM trajectory", "time x y z"};
    }
    if (AreNamedPlaces(lines))
    {
        return {"a name and a place in each line", "node x y z"};
    }
    const bool spaced = std::none_of(lines.begin(), lines.end(), [](std::string_view line) {
        return line.find_first_of(",;") < line.find('#');
    });
    const bool rising =
        std::adjacent_find(rows.begin(), rows.end(), [](const auto& a, const auto& b) {
            return !(a[0] < b[0] || a == b);
        }) == rows.end();
    if (spaced && size == (heights ? 4 : 3) && rising && rows[0] != rows.back())
    {
        return {"one track, with a time and a place in each line",
                heights ? "time x y z" : "time x y"};
    }
    return {};
}

/** \return whether a table with a header in a comment is BonnMotion's, of nodes that stand */
bool
AreStandingNodes(const std::vector<std::string_view>& lines, const TrackTable& table)
{
    const auto rows = ReadEvenLines(lines);
    return table.layout.separator == ' ' && table.places[Role::TIME] == 0U &&
           !table.places[Role::NODE] && rows.size() > 1 && rows[0][0] == rows.back()[0];
}

/** \return the time of a frame by a comment such as PeTrack's "# framerate: 25 fps" */
std::optional<double>
FindFrameS(const std::vector<std::string_view>& lines)
{
    for (const std::string_view line : lines)
    {
        const std::vector<std::string> words =
            SplitWords(line.substr(line.substr(0, 1) == "#" ? 1 : line.size()), " \t:=");
        if (const double rate = words.size() > 1 && boost::iequals(words[0], "framerate")
                                    ? ParseNumber(words[1]).value_or(0)
                                    : 0;
            rate > 0)
        {
            return 1 / rate;
        }
    }
    return std::nullopt;
}

std::string
DescribeColumns(const TrackTable& table)
{
    std::vector<std::string> taken;
    for (size_t role = 0; role < ROLE_NAMES.size(); ++role)
    {
        const auto place = table.places.at(role);
        if (place && table.layout.headings[*place].text != ROLE_NAMES.at(role))
        {
            taken.push_back(ROLE_NAMES.at(role) +
                            (" from " + Quote(table.layout.headings[*place].text)));
        }
    }
    return "a table" + (taken.empty() ? "" : " with " + Join(taken, ", "));
}

/** \return the first line that reads as a header; if loosely, one with any two known columns */
std::optional<CsvLayout>
FindTrackHeader(const InputStream& stream, const Mapping& mapping, bool loosely)
{
    return FindCsvLayout(stream, [&](const std::vector<Heading>& headings) {
        const ColumnMatcher matcher(headings, mapping);
        const auto& places = matcher.table.places;
        const auto isName = [&](const std::optional<size_t>& place) {
            return place && !headings[*place].words.empty() && !ParseNumber(headings[*place].text);
        };
        return loosely ? std::count_if(places.begin(), places.end(), isName) >= 2
                       : isName(places[Role::X]) && isName(places[Role::Y]);
    });
}

} // namespace

bool
IsMarkOfHeights(std::string_view line)
{
    const std::vector<std::string> words = SplitName(line);
    return line.find('#') == line.find_first_not_of(" \t") && !words.empty() &&
           Join(words, "").rfind("3d", 0) == 0;
}

std::optional<TrackTable>
FindTrackTable(const InputStream& stream, const TrackRequest& request, bool mustBeOne)
{
    const Mapping mapping = ReadMapping(request.columns);
    const std::vector<std::string_view> lines = stream.ListHeadLines();
    auto layout = FindTrackHeader(stream, mapping, false);
    std::string format;
    if (!layout && mustBeOne)
    {
        std::string names;
        std::tie(format, names) = mapping.empty() ? RecogniseNumbers(lines) : std::pair("", "");
        layout = names.empty() ? FindTrackHeader(stream, mapping, true) : layout;
        layout = !layout && (!names.empty() || !mapping.empty()) ? LayOutWithoutHeader(lines, names)
                                                                 : layout;
    }
    if (!layout)
    {
        return std::nullopt;
    }
    ColumnMatcher matcher(layout->headings, mapping);
    TrackTable& table = matcher.table;
    table.layout = *layout;
    if (mapping.empty() && AreStandingNodes(lines, table))
    {
        return std::nullopt;
    }
    if (!matcher.problem.empty() || !matcher.HasPosition())
    {
        std::vector<std::string> names;
        for (const Heading& heading : layout->headings)
        {
            names.push_back(heading.text);
        }
        throw InputError(stream.Locate(std::max<size_t>(layout->firstLine, 2) - 1) + ": " +
                         (!matcher.problem.empty() ? matcher.problem
                                                   : std::string("there is no column for ") +
                                                         (table.places[Role::X]   ? "y"
                                                          : table.places[Role::Y] ? "x"
                                                                                  : "x and y") +
                                                         " among " + ListNames(names)) +
                         "; " + ADVICE_ON_COLUMNS);
    }
    table.format = format.empty() ? DescribeColumns(table) : format;
    table.frameS = FindFrameS(lines);
    table.saysNode = mapping.count(Role::NODE) > 0 || !format.empty();
    // Only a name can start with a #.
    table.layout.leastCells =
        table.places[Role::NODE] == 0U ? (table.places[Role::TIME] ? 4 : 3) : SIZE_MAX;
    for (size_t i = 0; i < layout->headings.size() && !table.places[Role::NODE] && !table.saysNode;
         ++i)
    {
        if (std::count(table.places.begin(), table.places.end(), i) == 0 &&
            !HasAny(layout->headings[i].words, OTHER_VECTOR_WORDS))
        {
            table.possibleNodes.push_back(i);
        }
    }
    return std::move(table);
}

} // namespace ns3::uwb
