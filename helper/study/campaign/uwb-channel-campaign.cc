// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-campaigns.h"
#include "uwb-session.h"

#include "ns3/uwb-channel-study.h"

namespace ns3::uwb
{

namespace
{

constexpr std::array<size_t, 4> FINGER_COUNTS{1, 5, 20, 60};

void
TabulateChannel(const ChannelStatistics& channel, Tables& tables)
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

} // namespace

void
Run(const ChannelCampaign& options, Front& front)
{
    const Call call("channel", options, front);
    std::vector<ChannelStudyConfig> configs;
    std::vector<Inquiry::Point> points(call.sweep.GetSize());
    for (Inquiry::Point& point : points)
    {
        const Settings settings =
            FindKeys(call.sweep.GetSettings(configs.size()), ChannelCampaign::GetParameters());
        ChannelStudyConfig::GetParameters().Describe(
            configs.emplace_back(Apply(settings, options.study)),
            point.parameters);
        BlameFlags(settings, [&] { configs.back().GetModels(); });
    }
    const auto work = [&](const Session::Task& task, const TaskOutput& output) {
        const auto models = configs[task.point].GetModels();
        Tables tables;
        for (size_t i = 0; i < models.size(); ++i)
        {
            TabulateChannel(MeasureChannel(*models[i],
                                           configs[task.point].draws,
                                           call.options.seed,
                                           call.GetJobs(),
                                           [&](double share) {
                                               output.tell((static_cast<double>(i) + share) /
                                                               static_cast<double>(models.size()),
                                                           models[i]->GetName());
                                           }),
                            tables);
        }
        output.store(tables);
    };
    Session session(call,
                    "How far do the multipath models spread, and what does a Rake capture?",
                    points);
    if (session.Open(work))
    {
        session.Complete("channels");
        session.Finish({call.WithSweep(session.GetStore().Select("channels"))});
    }
}

} // namespace ns3::uwb
