// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-track-formats.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string/case_conv.hpp>

#include <algorithm>
#include <list>
#include <numeric>

namespace ns3::uwb
{

namespace
{

/** \return whether a cell is one of the ways in which tools write that they have no value */
bool
IsMissing(const std::string& cell)
{
    return cell.empty() || IsAmong(boost::to_lower_copy(cell, std::locale::classic()),
                                   "nan -nan +nan -nan(ind) na n/a #n/a nat null none nil - -- ?");
}

/** Finds out whether the rows of a table without a column for the node are those of several. */
class InterleavingTest
{
  public:
    explicit InterleavingTest(const TrackTable& table)
        : m_table(table)
    {
        for (const size_t place : table.possibleNodes)
        {
            m_columns.push_back({place});
        }
    }

    /** Takes the next row that has a position. */
    void Add(const CsvCells& cells)
    {
        constexpr size_t MAX_VALUES = 1000;
        for (Column& column : m_columns)
        {
            const std::string& cell = column.place < cells.size() ? cells[column.place] : m_none;
            const auto next = static_cast<uint16_t>(column.values.size());
            column.rows.push_back(column.values.try_emplace(cell, next).first->second);
        }
        m_columns.remove_if([](const Column& column) { return column.values.size() > MAX_VALUES; });
    }

    /** \throw InputError if the track leaps to and fro, but would not if it were several */
    void Check(const Track& samples) const
    {
        std::vector<size_t> order(samples.size());
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
            return samples[a].timeS < samples[b].timeS;
        });
        const auto getApartM = [&](size_t a, size_t b) {
            return std::hypot(samples[a].position[0] - samples[b].position[0],
                              samples[a].position[1] - samples[b].position[1]);
        };
        double wholeM = 0;
        double prunedM = 0; // with only the last row of each time
        for (size_t i = 0, last = SIZE_MAX; i < order.size(); ++i)
        {
            wholeM += i > 0 ? getApartM(order[i - 1], order[i]) : 0;
            if (i + 1 == order.size() || samples[order[i + 1]].timeS > samples[order[i]].timeS)
            {
                prunedM += last != SIZE_MAX ? getApartM(last, order[i]) : 0;
                last = order[i];
            }
        }
        const auto isMuchShorter = [&](double lengthM) { return wholeM > 2 * lengthM + 1; };
        for (const Column& column : m_columns)
        {
            std::vector<size_t> lasts(column.values.size(), SIZE_MAX);
            double apartM = 0;
            size_t changes = 0;
            for (size_t i = 0; i < order.size(); ++i)
            {
                const size_t last = std::exchange(lasts[column.rows[order[i]]], order[i]);
                apartM += last != SIZE_MAX ? getApartM(last, order[i]) : 0;
                changes += i > 0 && column.rows[order[i]] != column.rows[order[i - 1]] ? 1 : 0;
            }
            if (changes + 1 >= 2 * lasts.size() && isMuchShorter(apartM))
            {
                const std::string& name = m_table.layout.headings[column.place].text;
                throw InputError("there is no column for the node, but " + Quote(name) +
                                 " seems to tell several apart; set node.trace_columns to \"node=" +
                                 std::to_string(column.place + 1) +
                                 "\", or to \"node=\" if it is one track");
            }
        }
        if (isMuchShorter(prunedM))
        {
            throw InputError("there is no column for the node, but times repeat at places far "
                             "apart; set node.trace_columns to \"node=NAME\", or to \"node=\" if "
                             "it is one track");
        }
    }

  private:
    struct Column
    {
        size_t place;
        std::unordered_map<std::string, uint16_t> values{};
        std::vector<uint16_t> rows{};
    };

    const TrackTable& m_table;
    const std::string m_none;
    std::list<Column> m_columns;
};

/** Reads the rows of a table of positions. */
class TrackRows
{
  public:
    TrackRows(const TrackTable& table, TrackLog& log)
        : m_table(table),
          m_log(log),
          m_numbers(table.layout.separator),
          m_clock(FindTickS(), "give the seconds that one unit of time is with node.trace_tick_s"),
          m_interleaving(table)
    {
        std::vector<Heading> lengths;
        for (size_t axis = 0; axis < m_unitsM.size(); ++axis)
        {
            const auto place = table.places.at(TrackTable::X + axis);
            if (!place || (table.onGlobe && axis < 2))
            {
                continue;
            }
            try
            {
                const Heading& heading = table.layout.headings[*place];
                m_unitsM.at(axis) = heading.GetUnit(Quantity::LENGTH).value_or(1);
                lengths.push_back(heading);
            }
            catch (const InputError& error)
            {
                if (!log.request.scaled)
                {
                    throw InputError(
                        error.what() +
                        std::string("; give the metres that one is with node.trace_scale"));
                }
            }
        }
        CheckLengthUnits(lengths);
        if (const auto place = table.places[TrackTable::FRACTION])
        {
            m_fractionS =
                FindUnit(table.layout.headings[*place].words.back(), Quantity::TIME).value_or(0);
        }
    }

    void Add(size_t line, const CsvCells& cells)
    {
        m_cells = &cells;
        Point position{ReadLength(TrackTable::X),
                       ReadLength(TrackTable::Y),
                       ReadLength(TrackTable::Z)};
        const auto timeS = Has(TrackTable::TIME) ? ReadSeconds() : 0.0;
        // Between spaces, nothing tells which cell a short row lacks.
        const bool shifted = m_table.layout.separator == ' ' && cells.size() < m_fullCells;
        m_fullCells = std::max(m_fullCells, cells.size());
        // Receivers without a fix report the place where the equator meets the prime meridian.
        if (!timeS || shifted || std::isnan(position[0] + position[1]) ||
            (m_table.onGlobe && position[0] == 0 && position[1] == 0))
        {
            m_firstSkipped = m_skipped++ == 0 ? line : m_firstSkipped;
            return;
        }
        if (m_table.onGlobe)
        {
            position = AddScaled(m_log.Project({position[0], position[1]}), 1, {0, 0, position[2]});
        }
        if (Has(TrackTable::NODE) && Get(TrackTable::NODE).empty())
        {
            throw InputError("the row has no node");
        }
        if (!Has(TrackTable::TIME))
        {
            AddStanding(position);
            return;
        }
        m_log.Add(m_log.Find(Has(TrackTable::NODE) ? Get(TrackTable::NODE) : "0"),
                  {*timeS, position});
        m_interleaving.Add(cells);
    }

    void Finish()
    {
        m_numbers.CheckThousands(m_unitsM[0]);
        const bool timed = Has(TrackTable::TIME);
        if (timed && !Has(TrackTable::NODE) && !m_table.saysNode)
        {
            m_interleaving.Check(m_log.GetSamples(0));
        }
        m_log.Finish(m_clock);
        m_log.file.timed = timed;
        m_log.file.format = m_table.format + (timed ? ", in " + m_clock.Describe() : "");
        if (m_skipped > 0)
        {
            m_log.file.notes.insert(
                m_log.path + ": " + SpellCount(m_skipped, "row") +
                " without a position or a time " + (m_skipped == 1 ? "is" : "are") + " skipped, " +
                (m_skipped == 1 ? "" : "first ") + "in line " + std::to_string(m_firstSkipped));
        }
    }

  private:
    bool Has(TrackTable::Role role) const
    {
        return m_table.places[role].has_value();
    }

    const std::string& Get(TrackTable::Role role) const
    {
        static const std::string none;
        const size_t place = m_table.places[role].value_or(SIZE_MAX);
        return place < m_cells->size() ? (*m_cells)[place] : none;
    }

    std::optional<double> FindTickS() const
    {
        const auto place = m_table.places[TrackTable::TIME];
        if (m_log.request.tickS || !place)
        {
            return m_log.request.tickS;
        }
        const Heading& heading = m_table.layout.headings[*place];
        if (m_table.counted && m_table.frameS)
        {
            return m_table.frameS;
        }
        if (m_table.counted)
        {
            throw InputError("there is no column for the time, and " + Quote(heading.text) +
                             " counts steps; give the seconds of one with node.trace_tick_s, or "
                             "name another column with node.trace_columns");
        }
        // In brackets may also stand a zone or a pattern of dates.
        const std::vector<std::string> words = SplitName(heading.unit);
        const bool aboutClock =
            !words.empty() && IsAmong(words[0], "utc gmt local iso iso8601 hh yyyy unix epoch");
        return aboutClock ? std::nullopt
               : heading.words.size() == 1 && heading.unit.empty()
                   ? FindUnit(heading.words[0], Quantity::TIME)
                   : heading.GetUnit(Quantity::TIME);
    }

    /** \return NaN if the row has none */
    double ReadLength(TrackTable::Role role)
    {
        const std::string& cell = Get(role);
        const auto number = m_numbers.Parse(cell);
        const double metres = ApplyUnit(number.value_or(NAN), m_unitsM.at(role - TrackTable::X));
        if (!(std::abs(metres) <= FARTHEST_M) && !IsMissing(cell))
        {
            throw InputError("the coordinate " + Quote(cell) + " is not a number within " +
                             FormatNumber(FARTHEST_M) + " m");
        }
        return metres;
    }

    std::optional<double> ReadSeconds()
    {
        const std::string& cell = Get(TrackTable::TIME);
        if (const auto number = m_numbers.Parse(cell))
        {
            const double fractionS =
                m_fractionS * ParseNumber(Get(TrackTable::FRACTION)).value_or(0);
            return m_clock.Read(*number +
                                (fractionS < 1 && *number == std::floor(*number) ? fractionS : 0));
        }
        if (IsMissing(cell))
        {
            return std::nullopt;
        }
        const bool ofDay = Has(TrackTable::DATE) && cell.find(':') <= 2;
        return m_clock.Read(ofDay ? Get(TrackTable::DATE) + " " + cell : cell);
    }

    void AddStanding(const Point& position)
    {
        const size_t node = m_log.Find(Has(TrackTable::NODE) ? Get(TrackTable::NODE)
                                                             : std::to_string(m_standing.size()));
        if (node == m_standing.size())
        {
            m_standing.push_back(position);
            m_log.Add(node, {0, position});
        }
        else if (m_standing[node][0] != position[0] || m_standing[node][1] != position[1])
        {
            throw InputError(Quote(Get(TrackTable::NODE)) +
                             " is in two places, but there is no column for the time; " +
                             ADVICE_ON_COLUMNS);
        }
    }

    const TrackTable& m_table;
    TrackLog& m_log;
    CsvNumbers m_numbers;
    LogClock m_clock;
    InterleavingTest m_interleaving;
    std::array<double, 3> m_unitsM{1, 1, 1};
    double m_fractionS = 0; //!< the unit of that column
    const CsvCells* m_cells = nullptr;
    std::vector<Point> m_standing; //!< by node, in a table without times
    size_t m_fullCells = 0;
    size_t m_skipped = 0;
    size_t m_firstSkipped = 0;
};

} // namespace

void
ReadTrackTable(InputStream& stream, const TrackTable& table, TrackLog& log)
{
    TrackRows rows = BlamePlace(log.path, [&] { return TrackRows(table, log); });
    ReadCsvRows(stream, table.layout, [&](size_t line, const CsvCells& cells) {
        rows.Add(line, cells);
    });
    BlamePlace(log.path, [&] { rows.Finish(); });
}

} // namespace ns3::uwb
