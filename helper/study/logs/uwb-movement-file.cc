// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-movement-file.h"

#include "uwb-track-formats.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

bool
IsNs2Line(std::string_view line)
{
    const std::vector<std::string> words = SplitWords(line, " \t");
    return !words.empty() && (words[0][0] == '$' || (words[0] == "set" && words.size() > 2));
}

/** \return whether the first word that is not in a comment is a number, or there is none */
bool
StartsWithNumber(const std::vector<std::string_view>& lines)
{
    for (const std::string_view line : lines)
    {
        if (const auto words = SplitWords(line, " \t[]"); !words.empty())
        {
            return ParseNumber(words[0]).has_value();
        }
    }
    return true;
}

void
ReadAnyFormat(InputStream& stream, TrackLog& log)
{

    const std::vector<std::string_view> lines = stream.ListHeadLines();

    const bool xml = stream.IsXml();
    const bool script = std::any_of(lines.begin(), lines.end(), IsNs2Line);
    if (const auto table = xml ? std::nullopt : FindTrackTable(stream, log.request, !script))
    {
        ReadTrackTable(stream, *table, log);
    }
    else if (xml)
    {
#ifdef COOP_UWB_LACKS_EXPAT
        throw InputError(stream.path.string() + ": this build reads no XML, for lack of Expat");
#else
        ReadFloatingCarData(stream, log);
#endif
    }
    else if (script)
    {
        ReadNs2Trace(stream, log);
    }
    else if (StartsWithNumber(lines))
    {
        ReadBonnMotion(stream, log);
    }
    else
    {
        throw InputError(stream.path.string() +
                         ": there is no header with the columns x and y that fits the rows;  " +
                         ADVICE_ON_COLUMNS);
    }
}

} // namespace

std::string
NameLoggedNode(const std::string& text)
{
    // A spreadsheet may have made 1.0 of 1, but 12e4 is hexadecimal.
    const auto number =
        text.find('.') != std::string::npos || text.find_first_of("eE") == std::string::npos
            ? ParseNumber(text)
            : std::nullopt;
    return number && *number == std::floor(*number) && std::abs(*number) < 1e15
               ? FormatNumber(*number)
               : text;
}

std::string
MovementFile::Describe() const
{
    return format + ": " + SpellCount(names.size(), "node") + ", " +
           (timed ? SpellSpan(firstS, lastS) + " s" : "without times") + ", " +
           SpellExtent(extent) +
           (heightsM.first >= 0 && heightsM.second <= 0
                ? ""
                : ", z " + SpellSpan(heightsM.first, heightsM.second) + " m");
}

MovementFile
ReadMovementFile(InputStream& stream, const TrackRequest& request)
{
    TrackLog log(stream.path.string(), request);
    ReadAnyFormat(stream, log);
    return std::move(log.file);
}

} // namespace ns3::uwb
