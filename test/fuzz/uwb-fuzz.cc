// SPDX-License-Identifier: GPL-2.0-or-later

// libFuzzer's entry. The first byte picks a parser, which may only succeed or refuse the rest.

#include "ns3/uwb-figure.h"
#include "ns3/uwb-movement-file.h"
#include "ns3/uwb-pair-file.h"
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
CheckMovements(const InputFile& file)
{
    for (const auto& [node, track] : ReadMovementFile(file).tracks)
    {
        Require(!track.empty());
        double lastS = -1;
        for (const auto& [timeS, position] : track)
        {
            Require(timeS > std::exchange(lastS, timeS) && std::isfinite(timeS));
            Require(std::isfinite(position[0] + position[1] + position[2]));
        }
    }
}

void
CheckScenario(const InputFile& file)
{
    // Only the text is read, and no file that it names.
    ScenarioDocument document(file);
    document.Apply({});
    bool namesFiles = FindSetting(document.globals, "walls") != nullptr;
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
            CheckMovements(file);
            break;
        case 'w':
            ReadWallFile(file);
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
