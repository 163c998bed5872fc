// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-path-log.h"

#include "ns3/uwb-csv.h"
#include "ns3/uwb-track.h"
#include "ns3/uwb-units.h"

#include <boost/algorithm/string.hpp>

#include <climits>

namespace ns3::uwb
{

namespace
{

std::vector<CsvColumn>
ListPathColumns()
{
    return {
        {"time_s", false, Quantity::TIME, "t timestamp"},
        {"from", false, Quantity::NONE, "from_node tx tx_id tx_node transmitter source src node_a"},
        {"to",
         false,
         Quantity::NONE,
         "to_node rx rx_id rx_node receiver sink destination dst node_b"},
        {"pair", false, Quantity::NONE, "link"},
        {"delay_ns", true, Quantity::TIME, "tau toa"},
        {"gain_re", false, Quantity::NONE, "re real gain_real re_gain real_gain a_re a_real"},
        {"gain_im",
         false,
         Quantity::NONE,
         "im imag imaginary gain_imag im_gain imag_gain a_im a_imag"},
        {"gain", false, Quantity::NONE, "a complex_gain amplitude magnitude"},
        {"gain_db", false, Quantity::NONE, "path_gain_db power_db"},
        {"phase_rad"},
        {"phase_deg"},
        {"phase"},
        {"carrier_ghz", false, Quantity::FREQUENCY},
        {"from_antenna", false, Quantity::NONE, "tx_antenna tx_ant"},
        {"to_antenna", false, Quantity::NONE, "rx_antenna rx_ant"},
        {"mean_db"},
        {"first_path"},
        {"fading_db"},
        {"shadowing_db"},
        {"wall_delay_ns"},
        {"range_error"}};
}

/** \return a number as Python, MATLAB or a spreadsheet writes it: "(1e-3-2e-4j)", "0.5 + 2i" */
std::optional<std::complex<double>>
ParseComplex(std::string text)
{
    text.erase(std::remove_if(text.begin(), text.end(), boost::is_any_of("() ")), text.end());
    if (text.empty() || (text.back() != 'j' && text.back() != 'i'))
    {
        return ParseNumber(text);
    }
    text.pop_back();
    for (size_t sign = text.size(); sign-- > 0;)
    {
        const auto real = sign == 0 ? 0.0
                          : text[sign] == '+' || text[sign] == '-'
                              ? ParseNumber(text.substr(0, sign))
                              : std::nullopt;
        if (const auto imaginary = real ? ParseNumber(text.substr(sign)) : std::nullopt)
        {
            return std::complex(*real, *imaginary);
        }
    }
    return std::nullopt;
}

/** Reads the rows of a table of paths. */
class PathRows
{
  public:
    PathRows(InputStream& stream, PathLog& log)
        : table(stream, ListPathColumns()),
          m_log(log),
          m_path(stream.path)
    {
        const auto require = [&](bool holds, const std::string& problem) {
            if (!holds)
            {
                throw InputError(m_path.string() + ": " + problem);
            }
        };
        m_hasEnds = table.Has("from") && table.Has("to");
        require(m_hasEnds || table.Has("pair"),
                "there are no columns from and to, for the two nodes");
        require(table.Has("gain_re") == table.Has("gain_im"),
                "the columns gain_re and gain_im go together");
        require(table.Has("gain_re") || table.Has("gain") || table.Has("gain_db"),
                "there are no columns gain_re and gain_im, nor gain_db and phase_rad");
        require(table.Has("gain_re") || !table.Has("phase"),
                "call the column 'phase' phase_rad or phase_deg");
        require(!table.Has("carrier_ghz") || table.GetUnit("carrier_ghz"),
                "call the column 'carrier' carrier_ghz or carrier_hz");

        const auto& others = table.GetOthers();
        require(table.Has("time_s") || others.empty(),
                "there is no column time_s, though " + ListNames(others) +
                    " may tell snapshots apart; add one, if only of zeros");
        if (!others.empty())
        {
            log.result.notes.insert(DescribeOtherColumns(others, m_path));
        }
        if (!table.Has("gain_re") && !table.Has("gain") && !table.Has("phase_rad") &&
            !table.Has("phase_deg"))
        {
            log.result.notes.insert(
                m_path.string() +
                " has no column phase_rad, so the phases are those of the delays alone");
        }
    }

    void Add()
    {
        PathLog::Entry* entry = FindEntry();
        if (entry == nullptr)
        {
            return;
        }
        const std::array antennas{ReadAntenna("from_antenna"), ReadAntenna("to_antenna")};
        for (size_t end = 0; end < 2; ++end)
        {
            entry->antennas.at(end) =
                std::clamp(antennas.at(end) + 1, entry->antennas.at(end), m_antennas.at(end));
            lowestAntenna = std::min(lowestAntenna, antennas.at(end));
        }
        if (antennas[0] >= m_antennas[0] || antennas[1] >= m_antennas[1])
        {
            return;
        }
        const double delayNs = ReadDelayNs();
        if (ChannelSnapshot::Arrival* ray = m_log.Add(*entry, delayNs, ReadGain(delayNs)))
        {
            ray->antennas = {static_cast<uint8_t>(antennas[0]), static_cast<uint8_t>(antennas[1])};
            ray->meanPower =
                static_cast<float>(FromDb(ReadLevel("mean_db", NAN) + m_log.request.gainDb));
        }
        if (table.GetNumber("first_path") == 1)
        {
            entry->firstNs = ReadValue(FormatNumber(delayNs), "first path's delay in ns", 0, 1e6);
            entry->fadingDb = ReadLevel("fading_db", NAN);
            entry->snapshot.path.shadowingDb = ReadLevel("shadowing_db", 0);
            entry->snapshot.path.wallDelayNs = ReadLevel("wall_delay_ns", 0);
            entry->snapshot.rangeError = ReadLevel("range_error", NAN);
        }
    }

    CsvFile table;
    int lowestAntenna = INT_MAX; //!< in the rows of the scenario's pairs

  private:
    /** \return the names in a cell such as "hub-tag", "hub->tag" or "(0, 1)" */
    std::array<std::string, 2> SplitPair(const std::string& cell) const
    {
        const auto isMark = boost::is_any_of("-<>:,;/|_ ()[]'");
        const std::string text = boost::trim_copy_if(cell, isMark);
        std::vector<std::array<std::string, 2>> ways;
        for (size_t i = 1; i < std::min<size_t>(text.size(), 256); ++i)
        {
            if (isMark(text[i]) && !isMark(text[i - 1]))
            {
                ways.push_back(
                    {text.substr(0, i), boost::trim_left_copy_if(text.substr(i), isMark)});
            }
        }
        const auto countKnown = [&](const auto& way) {
            return (m_log.Knows(way[0]) ? 1 : 0) + (m_log.Knows(way[1]) ? 1 : 0);
        };
        if (ways.empty())
        {
            throw InputError("the pair " + Quote(cell) +
                             " is not two nodes, as in hub-tag; or give the columns from and to");
        }
        return *std::max_element(ways.begin(), ways.end(), [&](const auto& a, const auto& b) {
            return countKnown(a) < countKnown(b);
        });
    }

    /** \return null unless the row is of two of the scenario's nodes */
    PathLog::Entry* FindEntry()
    {
        const std::array<std::string_view, 3> key{table.Get("time_s"),
                                                  table.Get(m_hasEnds ? "from" : "pair"),
                                                  table.Get("to")};
        if (!m_key[1].empty() && std::equal(key.begin(), key.end(), m_key.begin()))
        {
            return m_entry;
        }
        std::copy(key.begin(), key.end(), m_key.begin());
        if (key[1].empty() || (m_hasEnds && key[2].empty()) ||
            (table.Has("time_s") && key[0].empty()))
        {
            throw InputError(std::string("the row has no ") +
                             (key[0].empty() && table.Has("time_s") ? "time" : "pair"));
        }
        const auto number = table.numbers.Parse(m_key[0]);
        const double timeS =
            key[0].empty() ? 0
            : number ? m_log.clock.Read(ApplyUnit(*number, table.GetUnit("time_s").value_or(1)))
                     : m_log.clock.Read(m_key[0]);
        const auto names = m_hasEnds ? std::array{m_key[1], m_key[2]} : SplitPair(m_key[1]);
        const auto from = m_log.FindNode(names[0]);
        const auto to = m_log.FindNode(names[1]);
        m_log.earliestS = std::min(m_log.earliestS, timeS);
        if (!from || !to || from == to)
        {
            return m_entry = nullptr;
        }
        m_antennas = {m_log.request.antennas[*from], m_log.request.antennas[*to]};
        return m_entry = &m_log.FindEntry(*from, *to, timeS);
    }

    int ReadAntenna(const char* column)
    {
        const double number = table.Get(column).empty() ? 0 : table.GetNumber(column);
        if (number < 0 || number > 1e6 || number != std::floor(number))
        {
            throw InputError(column + (": " + Quote(table.Get(column))) +
                             " is not a whole number from 0");
        }
        return static_cast<int>(number);
    }

    double ReadLevel(const char* column, double otherwise)
    {
        constexpr double LARGEST = 1000;
        const double number = table.GetNumber(column);
        if (std::abs(number) > LARGEST)
        {
            throw InputError(column + (": " + Quote(table.Get(column))) + " is out of range");
        }
        return std::isnan(number) ? otherwise : number;
    }

    double ReadDelayNs()
    {
        const double number = table.GetNumber("delay_ns");
        const auto unitS = table.GetUnit("delay_ns");
        if (!unitS && number > 1e-3)
        {
            throw InputError("the delay " + Quote(table.Get("delay_ns")) +
                             " is not in seconds; put its unit in the heading, as in delay_ns");
        }
        return unitS == 1e-9 ? number : number * unitS.value_or(1) * 1e9;
    }

    std::complex<double> ReadGain(double delayNs)
    {
        std::complex<double> gain;
        if (table.Has("gain_re"))
        {
            gain = {table.GetNumber("gain_re"), table.GetNumber("gain_im")};
        }
        else
        {
            const bool linear = table.Has("gain");
            const std::string& cell = table.Get(linear ? "gain" : "gain_db");
            const auto real = table.numbers.Parse(cell);
            gain = !linear
                       ? (boost::iequals(cell, "-inf") ? 0 : FromDb(table.GetNumber("gain_db") / 2))
                   : real ? *real
                          : ParseComplex(cell).value_or(NAN);
            const double phase = table.Has("phase_rad") ? table.GetNumber("phase_rad")
                                 : table.Has("phase_deg")
                                     ? table.GetNumber("phase_deg") * M_PI / 180
                                     : 0;
            gain *= std::complex(std::cos(phase), std::sin(phase));
        }
        if (std::isnan(gain.real() + gain.imag()))
        {
            throw InputError("the row's gain or phase is missing, or is no number");
        }
        if (table.Get("carrier_ghz").empty())
        {
            return gain;
        }
        // A baseband gain has the phase that its delay gives the carrier.
        const double hz = table.GetNumber("carrier_ghz") * table.GetUnit("carrier_ghz").value_or(1);
        if (hz != std::exchange(m_carrierHz, hz) && m_log.result.notes.size() < 10)
        {
            m_log.NoteCarrier(m_path, ReadValue(FormatNumber(hz), "carrier in Hz", 1e6, 1e13));
        }
        return gain * std::exp(std::complex(0.0, 2e-9 * M_PI * hz * delayNs));
    }

    PathLog& m_log;
    std::filesystem::path m_path;
    bool m_hasEnds;
    std::array<std::string, 3> m_key; //!< the last row's time and pair
    PathLog::Entry* m_entry = nullptr;
    std::array<int, 2> m_antennas{}; //!< of its nodes
    double m_carrierHz = NAN;
};

} // namespace

void
ReadPathTable(InputStream& stream, PathLog& log)
{
    const std::vector<std::string_view> lines = stream.ListHeadLines();
    if (!lines.empty() && (ParseNumber(lines[0]) || lines[0].substr(0, 1) == "{"))
    {
        throw InputError(stream.path.string() +
                         ": of the Q-D format, only text files with names such as Tx0Rx1.txt are "
                         "read, as those tell the pair");
    }
    PathRows rows(stream, log);
    rows.table.ForEachRow([&](size_t) { rows.Add(); });
    if (rows.lowestAntenna > 0 && rows.lowestAntenna < INT_MAX)
    {
        throw InputError(stream.path.string() +
                         ": it has no antenna 0; number the antennas from 0");
    }
    log.formats.insert("CSV");
}

} // namespace ns3::uwb
