// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-commands.h"
#include "uwb-session.h"

#include "ns3/uwb-channel-study.h"

namespace ns3::uwb
{

namespace
{

constexpr std::array<size_t, 4> FINGER_COUNTS{1, 5, 20, 60};

void
Tabulate(const ChannelStatistics& channel, Tables& tables)
{
    Record record{{"channel", channel.name},
                  {"mean_excess_delay_ns", channel.meanExcessDelayNs.GetMean()},
                  {"rms_delay_spread_ns", channel.rmsDelaySpreadNs.GetMean()}};
    for (const auto& [name, rake] :
         {std::pair{"captured_", &channel.partial}, {"selective_", &channel.selective}})
    {
        for (const size_t fingers : FINGER_COUNTS)
        {
            record.emplace_back(name + std::to_string(fingers) +
                                    (fingers == 1 ? "_finger" : "_fingers"),
                                rake->at(fingers - 1).GetMean());
        }
    }
    record.emplace_back("draws", channel.rmsDelaySpreadNs.GetCount());
    tables["channels"].Add(record);
    for (const auto& [name, rows] : channel.GetCurves())
    {
        for (const auto& row : rows)
        {
            tables["channel_curves"].Add(
                {{"channel", channel.name}, {"curve", name}, {"x", row[0]}, {"y", row[1]}});
        }
    }
}

void
Execute(const Arguments& arguments)
{
    std::vector<ChannelStudyConfig> configs;
    std::vector<Inquiry::Point> points(arguments.GetSweep().GetSize());
    for (Inquiry::Point& point : points)
    {
        const Settings settings = arguments.GetSettings(configs.size());
        ChannelStudyConfig::GetParameters().Describe(
            configs.emplace_back(ReadFlags<ChannelStudyConfig>(settings)),
            point.parameters);
        try
        {
            configs.back().GetModels();
        }
        catch (const InputError& error)
        {
            throw BlameFlag(error, settings);
        }
    }
    const auto work = [&](const Session::Task& task, const TaskOutput& output) {
        const auto models = configs[task.point].GetModels();
        Tables tables;
        for (size_t i = 0; i < models.size(); ++i)
        {
            Tabulate(MeasureChannel(*models[i],
                                    configs[task.point].draws,
                                    arguments.GetSeed(),
                                    arguments.GetJobs(),
                                    [&](double share) {
                                        output.tell((static_cast<double>(i) + share) /
                                                        static_cast<double>(models.size()),
                                                    models[i]->name);
                                    }),
                     tables);
        }
        output.store(tables);
    };
    Session session(arguments,
                    "How far do the multipath models spread, and what does a Rake catch?",
                    points);
    if (session.Open(work))
    {
        session.Complete("channels");
        arguments.Print(session.GetStore().Select("channels"));
        session.Finish({});
    }
}

} // namespace

Command
GetChannelCommand()
{
    Command command{{"channel",
                     "Measures the delay spread of the multipath models, and what a Rake catches.",
                     "",
                     {}},
                    Execute};
    ChannelStudyConfig::GetParameters().List(command.syntax.parameters);
    return command;
}

} // namespace ns3::uwb
