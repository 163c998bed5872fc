// SPDX-License-Identifier: GPL-2.0-or-later
// The text format of NIST's and the University of Padova's quasi-deterministic (Q-D) ray tracer.

#include "uwb-movement-file.h"
#include "uwb-path-log.h"

#include "ns3/uwb-units.h"

#include <boost/algorithm/string.hpp>

namespace ns3::uwb
{

namespace
{

namespace fs = std::filesystem;

constexpr size_t QD_KEPT_BYTES = 1 << 16; //!< of each file's text, as there is one for each pair
constexpr std::array QD_ROWS{"delays",
                             "gains",
                             "phases",
                             "elevations of departure",
                             "azimuths of departure",
                             "elevations of arrival",
                             "azimuths of arrival"};

/** \return the numbers that the tracer was run with, if its folder lies above a file */
std::map<std::string, double>
ReadQdSettings(const fs::path& file, std::optional<fs::path>& found)
{
    std::map<std::string, double> settings;
    fs::path folder = file.parent_path();
    std::error_code unknown;
    for (int up = 0; up < 3; ++up)
    {
        folder = folder.filename().empty() || folder.filename() == "." || folder.filename() == ".."
                     ? folder / ".."
                     : folder.parent_path();
    }
    if (const fs::path path = folder / "Input" / "paraCfgCurrent.txt"; fs::exists(path, unknown))
    {
        found = path;
        InputStream(path, 1).ForEachLine([&](size_t, std::string_view line) {
            const std::vector<std::string> words = SplitWords(line, " \t");
            if (const auto number = words.size() == 2 ? ParseNumber(words[1]) : std::nullopt;
                number > 0.0)
            {
                settings[words[0]] = number.value_or(0);
            }
        });
    }
    return settings;
}

/** Reads the blocks of one file: a count of paths, and unless that is 0, seven rows of so many. */
class QdBlocks
{
  public:
    QdBlocks(size_t from, size_t to, std::optional<double> stepS, size_t arrayPairs, PathLog& log)
        : m_from(from),
          m_to(to),
          m_stepS(stepS),
          m_arrayPairs(arrayPairs),
          m_log(log)
    {
    }

    void Add(std::string_view line)
    {
        if (line.find_first_not_of(" \t,") == std::string::npos)
        {
            return;
        }
        if (paths == 0)
        {
            StartBlock(boost::trim_copy_if(std::string(line), boost::is_any_of(" \t,")));
            return;
        }
        std::vector<double>& row = m_rows.at(m_row);
        row.clear();
        ForEachWord(line, " \t,", [&](std::string_view word) {
            // The tracer has no angle for a ray along the axis, and no gain for one that is
            // blocked.
            const auto number = m_row == 1 && boost::iequals(word, "-inf") ? -1000.0
                                : m_row > 2 && boost::iequals(word, "nan") ? 0.0
                                                                           : ParseNumber(word);
            if (!number || row.size() > paths)
            {
                throw InputError(number ? "there are more " + std::string(QD_ROWS.at(m_row)) +
                                              " than paths"
                                        : Quote(std::string(word)) + " is not a number");
            }
            row.push_back(*number);
        });
        if (row.size() != paths)
        {
            throw InputError("there are " + std::to_string(row.size()) + " " + QD_ROWS.at(m_row) +
                             " for " + SpellCount(paths, "path"));
        }
        if (++m_row == m_rows.size())
        {
            EndBlock();
        }
    }

    size_t blocks = 0;
    size_t paths = 0; //!< of the block that is being read

  private:
    void StartBlock(const std::string& count)
    {
        const double number = ReadValue(count, "count of paths", 0, 1e6);
        if (number != std::floor(number))
        {
            throw InputError("the count of paths " + Quote(count) + " is not a whole number");
        }
        const size_t step = blocks / m_arrayPairs;
        if (step > 0 && !m_stepS)
        {
            throw InputError(
                "it has several time steps, and no Input/paraCfgCurrent.txt beside its "
                "Output tells their length; give it with channel.step_s");
        }
        m_entry = nullptr;
        if (blocks++ % m_arrayPairs == 0)
        {
            m_entry =
                &m_log.FindEntry(m_from, m_to, static_cast<double>(step) * m_stepS.value_or(0));
            m_entry->snapshot.directed = true;
        }
        paths = static_cast<size_t>(number);
        m_row = 0;
    }

    void EndBlock()
    {
        const auto& [delaysS, gainsDb, phases, fromZeniths, fromAzimuths, toZeniths, toAzimuths] =
            m_rows;
        const auto getCosine = [](double zenith, double azimuth) {
            return static_cast<float>(std::sin(M_PI / 180 * zenith) *
                                      std::cos(M_PI / 180 * azimuth));
        };
        for (size_t i = 0; i < paths && m_entry != nullptr; ++i)
        {
            if (auto* ray = m_log.Add(*m_entry,
                                      1e9 * delaysS[i],
                                      FromDb(gainsDb[i] / 2) * std::polar(1.0, phases[i])))
            {
                ray->cosines = {getCosine(fromZeniths[i], fromAzimuths[i]),
                                getCosine(toZeniths[i], toAzimuths[i])};
            }
        }
        paths = 0;
    }

    size_t m_from;
    size_t m_to;
    std::optional<double> m_stepS;
    size_t m_arrayPairs;
    PathLog& m_log;
    PathLog::Entry* m_entry = nullptr; //!< null in the block of another pair of arrays
    std::array<std::vector<double>, QD_ROWS.size()> m_rows;
    size_t m_row = 0;
};

/** \return the blocks in each of a file's time steps: one for each pair of antenna arrays */
size_t
CountArrayPairs(const fs::path& path, size_t steps)
{
    size_t blocks = 0;
    size_t rowsLeft = 0;
    InputStream(path, MAX_LOG_MB).ForEachLine([&](size_t, std::string_view line) {
        if (line.find_first_not_of(" \t,") != std::string::npos)
        {
            blocks += rowsLeft == 0 ? 1 : 0;
            const bool none = line.find_first_not_of("0. \t,") == std::string::npos;
            rowsLeft = rowsLeft > 0 ? rowsLeft - 1 : none ? 0 : QD_ROWS.size();
        }
    });
    if (blocks > steps && blocks % steps != 0)
    {
        throw InputError(path.string() + ": its " + std::to_string(blocks) +
                         " blocks do not fit the " + SpellCount(steps, "time step") +
                         " of paraCfgCurrent.txt");
    }
    return std::max<size_t>(blocks / steps, 1);
}

} // namespace

std::optional<std::array<std::string, 2>>
SplitQdName(const fs::path& path)
{
    const std::string name = boost::to_lower_copy(path.filename().string(), std::locale::classic());
    const std::vector<std::string> numbers = SplitWords(name, "txr.gz");
    if (numbers.size() != 2 ||
        !boost::all(numbers[0] + numbers[1], boost::is_digit(std::locale::classic())))
    {
        return std::nullopt;
    }
    const std::string plain = "tx" + numbers[0] + "rx" + numbers[1] + ".txt";
    return name == plain || name == plain + ".gz"
               ? std::optional(std::array{numbers[0], numbers[1]})
               : std::nullopt;
}

std::vector<fs::path>
ListQdFiles(const fs::path& folder)
{
    for (const char* below : {"", "QdFiles", "Ns3/QdFiles", "Output/Ns3/QdFiles"})
    {
        std::vector<fs::path> files;
        std::error_code lacking;
        for (const auto& entry : fs::directory_iterator(folder / below, lacking))
        {
            files.insert(files.end(), SplitQdName(entry.path()) ? 1 : 0, entry.path());
        }
        if (!files.empty())
        {
            std::sort(files.begin(), files.end());
            return files;
        }
    }
    throw InputError(folder.string() + ": there is no Q-D file such as Tx0Rx1.txt in it, nor in "
                                       "its Output/Ns3/QdFiles; Q-D's JSON is not read");
}

void
ReadQdStream(InputStream& stream,
             const std::array<size_t, 2>& nodes,
             std::optional<double> stepS,
             size_t arrayPairs,
             PathLog& log)
{
    QdBlocks blocks(nodes[0], nodes[1], stepS, arrayPairs, log);
    stream.ForEachLine([&](size_t, std::string_view line) { blocks.Add(line); });
    if (blocks.paths > 0 || blocks.blocks == 0)
    {
        throw InputError(stream.path.string() + ": the file is " +
                         (blocks.blocks == 0 ? "empty" : "cut short within a time step"));
    }
    log.formats.insert("Q-D");
    if (arrayPairs > 1)
    {
        log.result.notes.insert("nodes in " + stream.path.parent_path().string() +
                                " have several antenna arrays, of which the first is taken");
    }
}

void
ReadQdFile(const fs::path& path, PathLog& log)
{
    const auto names = SplitQdName(path).value_or(std::array<std::string, 2>());
    const auto from = log.FindNode(names[0]);
    const auto to = log.FindNode(names[1]);
    if (!from || !to)
    {
        return;
    }
    std::optional<fs::path> found;
    std::map<std::string, double> settings = ReadQdSettings(path, found);
    const double steps = std::min(settings["numberOfTimeDivisions"], 1e15);
    const double totalS = settings["totalTimeDuration"];
    if (found && settings["carrierFrequency"] > 0)
    {
        log.NoteCarrier(*found, settings["carrierFrequency"]);
    }
    InputStream stream(path, MAX_LOG_MB);
    ReadQdStream(stream,
                 {*from, *to},
                 log.request.stepS || steps < 1 || totalS == 0 || totalS > LONGEST_S
                     ? log.request.stepS
                     : totalS / steps,
                 steps >= 1 ? CountArrayPairs(path, static_cast<size_t>(steps)) : 1,
                 log);
    log.result.files.push_back(stream.Finish(QD_KEPT_BYTES));
}

} // namespace ns3::uwb
