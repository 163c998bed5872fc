// SPDX-License-Identifier: GPL-2.0-or-later

// libFuzzer's entry. The first byte picks a parser, which may only succeed or refuse the rest.

#include "ns3/uwb-figure.h"
#include "ns3/uwb-movement-file.h"
#include "ns3/uwb-pair-file.h"
#include "ns3/uwb-path-log.h"
#include "ns3/uwb-scenario-loader.h"
#include "ns3/uwb-text.h"
#include "ns3/uwb-wall-file.h"

#include <cmath>
#include <cstdlib>

namespace
{

using namespace ns3::uwb;

void
Require(bool holds)
{
    if (!holds)
    {
        std::abort();
    }
}

void
CheckMovements(const InputFile& file, const TrackRequest& request)
{
    InputStream stream(file);
    for (const auto& [node, track] : ReadMovementFile(stream, request).tracks)
    {
        Require(!track.empty());
        double lastS = -HUGE_VAL;
        for (const auto& [timeS, position] : track)
        {
            Require(timeS > std::exchange(lastS, timeS) && std::isfinite(timeS));
            Require(std::isfinite(position[0] + position[1] + position[2]));
        }
    }
}

void
CheckWalls(const InputFile& file, const DrawingRequest& request)
{
    InputStream stream(file);
    for (const Entity& wall : ReadWallFile(stream, request).walls)
    {
        for (const Setting& setting : wall.settings)
        {
            Require(setting.key != "wall.from" || setting.value.find('n') == std::string::npos);
        }
    }
}

void
CheckPaths(const InputFile& file, bool qd)
{
    const PathRequest
        request{{file.path}, {"a", "b", "c"}, {"", "", ""}, PULSE_BAND, {}, 0, false, {2, 2, 1}};
    PathLog log(request);
    InputStream stream(file);
    qd ? ReadQdStream(stream, {1, 0}, 0.1, 1, log) : ReadPathTable(stream, log);
    const PathFiles read = log.Finish();
    for (const auto& [nodes, pair] : read.replay->pairs)
    {
        for (const ChannelSnapshot& snapshot : pair.snapshots)
        {
            Require(std::isfinite(snapshot.path.distanceM + snapshot.path.obstruction.lossDb));
            Require(std::isfinite(snapshot.GetRays(1, 0, 0.1).GetMeanPowers().at(0)));
        }
    }
}

void
CheckScenario(const InputFile& file)
{
    // Only the text is read, and no file that it names.
    ScenarioDocument document(file);
    document.Apply({});
    bool namesFiles = FindSetting(document.globals, "walls") != nullptr ||
                      FindSetting(document.globals, "channel.paths") != nullptr;
    for (const Entity& entity : document.entities)
    {
        namesFiles = namesFiles || FindSetting(entity.settings, "node.trace") != nullptr;
    }
    if (!namesFiles)
    {
        ScenarioLoader(file.path, file.text).Load(Settings());
    }
}

void
CheckFlags(const std::string& text)
{
    const size_t half = std::min(text.find('\n'), text.size());
    const Sweep sweep = Sweep::Parse({text.substr(0, half)}, {text.substr(half)});
    ScenarioDocument(InputFile("fuzz", "[[node]]\nname = 'a'\ncount = 2\n"))
        .Apply(sweep.GetSettings(0));
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    if (size == 0)
    {
        return 0;
    }
    const InputFile file("fuzz", std::string(data + 1, data + size));
    try
    {
        switch (data[0])
        {
        case 'm':
            CheckMovements(file, {{}, true});
            break;
        case 'M':
            CheckMovements(file, {{"1"}, false, "time=1, x=3, y=4", 0.04, true});
            break;
        case 'c':
        case 'q':
            CheckPaths(file, data[0] == 'q');
            break;
        case 'W':
            CheckWalls(file, {1.0, {0, 0}, {}, "", {{"*", "brick"}}});
            break;
        case 'w':
            CheckWalls(file, {});
            break;
        case 'p':
            ReadPairFile(file);
            break;
        case 'f':
            static_cast<void>(Figure(file));
            break;
        case 'k':
            CheckFlags(file.text);
            break;
        default:
            CheckScenario(file);
        }
    }
    catch (const InputError& error)
    {
        Require(error.what()[0] != '\0');
    }
    return 0;
}
