// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-commands.h"

#include "uwb-call.h"

#include "ns3/uwb-stage.h"

#include <fcntl.h>
#include <unistd.h>

namespace ns3::uwb
{

namespace
{

const Fields NO_FLAGS;

template <class Options>
Command
MakeCommand(const char* name,
            const char* summary,
            const char* operand,
            void (*run)(const Options&, Front&) = Run,
            bool sweeps = true,
            bool computes = true)
{
    const auto execute = [run](const Command& self, Front& front, const auto& fill) {
        Options options;
        Command::Form form{self, &options, options, nullptr};
        if constexpr (std::is_same_v<Options, PlaceCampaign>)
        {
            form.candidates = &options.placement.candidates;
        }
        fill(form);
        // A closed stream's number would go to the next file that is opened, and its output with
        // it.
        for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        {
            if (fcntl(stream, F_GETFD) < 0)
            {
                open("/dev/null", O_RDONLY);
            }
        }

        RunStage("carrying out " + self.name +
                     (options.inputs.empty() ? "" : " on " + Join(options.inputs, ", ")) + " at " +
                     SpellCount(options.sweep.GetSize(), "point"),
                 "smaller input files, or fewer values of --sweep",
                 [&] { run(options, front); });
    };
    const Fields& own = Options::GetParameters();
    return {name,
            summary,
            operand,
            std::is_same_v<Options, CampaignOptions> ? NO_FLAGS : own,
            execute,
            sweeps,
            computes};
}

} // namespace

const std::vector<Command>&
Command::GetAll()
{
    static const std::vector<Command> commands{
        MakeCommand("new",
                    "Writes a short, commented scenario to start from.",
                    "FILE",
                    WriteStarter,
                    false,
                    false),
        MakeCommand<RunCampaign>("run", "Simulates a scenario's network in ns-3.", "SCENARIO"),
        MakeCommand<LinkCampaign>("link", "Measures one link's error rates against Eb/N0.", ""),
        MakeCommand<ChannelCampaign>(
            "channel",
            "Measures the delay spread of the multipath models, and what a Rake captures.",
            ""),
        MakeCommand("mask",
                    "Checks a scenario's radio against the FCC's mask and peak limit.",
                    "SCENARIO",
                    CheckMask),
        MakeCommand<RangeCampaign>("range",
                                   "Finds how far a scenario's radio reaches in line of sight.",
                                   "SCENARIO"),
        MakeCommand<CoverageCampaign>("coverage",
                                      "Maps how one node reaches a scenario's floor.",
                                      "SCENARIO"),
        MakeCommand<PlaceCampaign>(
            "place",
            "Finds how many relays a scenario's floor needs, and their best places.",
            "SCENARIO"),
        MakeCommand<TrajectoryCampaign>("trajectory",
                                        "Plans the paths of the relays that have a speed_mps.",
                                        "SCENARIO"),
        MakeCommand<PathsCampaign>(
            "paths",
            "Gives the gain, delay spread and first path between points, and draws the rays.",
            "SCENARIO"),
        MakeCommand<WaveformCampaign>(
            "waveform",
            "Prints the chips of an IEEE 802.15.4 HRP frame as +, - and 0.",
            "",
            Run,
            false,
            false),
        MakeCommand<ReproduceCampaign>("reproduce",
                                       "Draws the papers' figures again, and checks their claims.",
                                       "[PAPER, FIGURE or FILE...]",
                                       Run,
                                       false),
        MakeCommand("report",
                    "Draws a folder's plots and its web page again, from its database.",
                    "DIR",
                    Report,
                    false,
                    false)};
    return commands;
}

const Command*
Command::Find(const std::string& name)
{
    const auto found = std::find_if(GetAll().begin(), GetAll().end(), [&](const Command& command) {
        return command.name == name;
    });
    return found == GetAll().end() ? nullptr : &*found;
}

std::vector<Parameter>
Command::ListFlags() const
{
    std::vector<Parameter> flags;
    parameters.List(flags);
    for (const Field& shared : CampaignOptions::GetParameters().GetFields())
    {
        // A command that computes nothing has plots only if it is given a folder.
        if (computes || (shared.key == "pdf" && operand == "DIR"))
        {
            flags.push_back(shared);
        }
    }
    return flags;
}

void
Command::Form::Set(const std::string& flag, const std::variant<double, std::string>& value)
{
    std::vector<std::string> known;
    for (const Parameter& parameter : command.ListFlags())
    {
        if (known.emplace_back("--" + parameter.GetFlag()) != flag)
        {
            continue;
        }
        const Field* field = command.parameters.Find(parameter.key);
        void* target = field != nullptr ? own : &options;
        field = field != nullptr ? field : CampaignOptions::GetParameters().Find(parameter.key);
        BlameFlags({}, [&] {
            std::visit([&](const auto& given) { field->Write(target, given); }, value);
        });
        options.stated.insert(parameter.key);
        return;
    }
    throw InputError(DescribeUnknown("flag", flag, known));
}

} // namespace ns3::uwb
