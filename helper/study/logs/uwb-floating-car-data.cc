// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-track-formats.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"
#include "ns3/uwb-xml.h"

namespace ns3::uwb
{

namespace
{

std::string
RequireAttribute(const XmlTag& tag, const char* name)
{
    const char* value = tag.Find(name);
    if (value == nullptr)
    {
        throw InputError("this " + std::string(tag.name) + " has no " + name);
    }
    return value;
}

/** \return SUMO's time, which is in seconds or in [days:]hours:minutes:seconds */
double
ReadSumoTime(const std::string& text)
{
    const std::vector<std::string> parts = SplitWords(text, ":");
    constexpr std::array UNITS_S{1, 60, 3600, 86400};
    if (parts.size() < 3 || parts.size() > UNITS_S.size())
    {
        return ReadTime(text);
    }
    double timeS = 0;
    for (size_t i = 0; i < parts.size(); ++i)
    {
        timeS += UNITS_S.at(i) * ReadTime(parts[parts.size() - 1 - i]);
    }
    return timeS;
}

} // namespace

void
ReadFloatingCarData(InputStream& stream, TrackLog& log)
{
    LogClock clock(1, "SUMO counts seconds");
    bool onGlobe = false;
    double timeS = NAN;
    const auto start = [&](const XmlTag& tag) {
        if (tag.depth == 0 && tag.name != "fcd-export")
        {
            throw InputError("this XML is " + Quote(std::string(tag.name)) +
                             ", and not the 'fcd-export' of SUMO's --fcd-output");
        }
        if (tag.depth == 1)
        {
            timeS = tag.name == "timestep" ? clock.Read(ReadSumoTime(RequireAttribute(tag, "time")))
                                           : NAN;
        }
        else if (!std::isnan(timeS) && IsAmong(tag.name, "vehicle person container"))
        {
            Point position{ReadCoordinate(RequireAttribute(tag, "x")),
                           ReadCoordinate(RequireAttribute(tag, "y"))};
            position = onGlobe ? log.Project({position[0], position[1]}) : position;
            position[2] =
                tag.Find("z") != nullptr && !onGlobe ? ReadCoordinate(tag.Find("z")) : NAN;
            log.Add(log.Find(RequireAttribute(tag, "id")), {timeS, position});
        }
    };
    // SUMO puts its configuration in a comment.
    ReadXml(stream, start, [&](std::string_view comment) {
        onGlobe = onGlobe || comment.find("<fcd-output.geo value=\"true\"") != std::string::npos;
    });
    log.Finish(clock);
    log.file.format = "SUMO's floating car data";
}

} // namespace ns3::uwb
