// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-channel-study.h"

#include "ns3/uwb-pulse.h"
#include "ns3/uwb-threads.h"
#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t CHUNKS = 64;
constexpr size_t PROFILE_BINS = 100; //!< for each such stretch of a model's reach:
constexpr double PROFILE_REACH_NS = 240;

void
Observe(const Multipath& rays, ChannelStatistics& statistics)
{
    statistics.meanExcessDelayNs.Add(rays.GetMeanExcessDelayNs());
    statistics.rmsDelaySpreadNs.Add(rays.GetRmsDelaySpreadNs());
    // Fingers a pulse width apart have independent noise, so their energies add.
    const std::vector<double>& peaksNs = rays.GetPeaksNs(ChannelStatistics::FINGERS);
    double partial = 0;
    double selective = 0;
    for (size_t finger = 0; finger < ChannelStatistics::FINGERS; ++finger)
    {
        partial += std::pow(rays.GetResponse(static_cast<double>(finger) * PULSE_WIDTH_NS), 2);
        selective += finger < peaksNs.size() ? std::pow(rays.GetResponse(peaksNs[finger]), 2) : 0;
        statistics.partial[finger].Add(partial);
        statistics.selective[finger].Add(selective);
    }
    std::vector<double> energies(statistics.profile.size());
    for (const Ray& ray : rays.GetRays())
    {
        const auto bin = static_cast<size_t>(ray.delayNs / ChannelStatistics::BIN_NS);
        if (bin < energies.size())
        {
            energies[bin] += ray.gain * ray.gain;
        }
    }
    for (size_t bin = 0; bin < energies.size(); ++bin)
    {
        statistics.profile[bin].Add(energies[bin] / ChannelStatistics::BIN_NS);
    }
    if (statistics.example.empty())
    {
        statistics.example = rays.GetRays();
    }
}

template <class Samples>
void
AddEach(Samples& sums, const Samples& parts)
{
    for (size_t i = 0; i < sums.size(); ++i)
    {
        sums[i].Add(parts[i]);
    }
}

} // namespace

const ParameterTable<ChannelStudyConfig>&
ChannelStudyConfig::GetParameters()
{
    using C = ChannelStudyConfig;
    static const auto table =
        ParameterTable<C>()
            .Text("channel.channel", &C::channel, "a list of CM1 to CM4 and 4a-CM1 to 4a-CM9")
            .Help("The multipath models.")
            .Number("channel.draws", &C::draws, {2, 1e8})
            .Help("The realisations of each.");
    return table;
}

std::vector<const MultipathModel*>
ChannelStudyConfig::GetModels() const
{
    Parameter item{"channel.channel", "", Parameter::Kind::CHOICE};
    item.choices = GetMultipathModelNames();
    std::vector<const MultipathModel*> models;
    for (const std::string& name : SplitList(channel))
    {
        const MultipathModel* model = &GetMultipathModel(item.choices[item.ReadChoice(name)]);
        if (std::count(models.begin(), models.end(), model) > 0)
        {
            throw InputError(item.key, name + " is in the list twice");
        }
        models.push_back(model);
    }
    return models;
}

std::map<std::string, std::vector<std::vector<double>>>
ChannelStatistics::GetCurves() const
{
    std::map<std::string, std::vector<std::vector<double>>> curves;
    for (size_t i = 0; i < FINGERS; ++i)
    {
        curves["partial"].push_back({static_cast<double>(i + 1), partial[i].GetMean()});
        curves["selective"].push_back({static_cast<double>(i + 1), selective[i].GetMean()});
    }
    for (size_t bin = 0; bin < profile.size(); ++bin)
    {
        if (profile[bin].GetMean() > 0)
        {
            curves["profile"].push_back(
                {(static_cast<double>(bin) + 0.5) * BIN_NS, ToDb(profile[bin].GetMean())});
        }
    }
    for (const Ray& ray : example)
    {
        curves["example"].push_back({ray.delayNs, ray.gain});
    }
    return curves;
}

ChannelStatistics
MeasureChannel(const MultipathModel& model,
               size_t draws,
               uint64_t seed,
               size_t jobs,
               const std::function<void(double)>& progress)
{
    ChannelStatistics all{model.GetName()};
    all.profile.resize(PROFILE_BINS *
                       static_cast<size_t>(std::ceil(model.GetReachNs() / PROFILE_REACH_NS)));
    std::vector<ChannelStatistics> chunks(CHUNKS, all);
    RunWithProgress(
        CHUNKS,
        jobs,
        [&](size_t chunk) {
            Rng rng(MakeSeed({seed, chunk}));
            for (size_t draw = chunk; draw < draws; draw += CHUNKS)
            {
                Observe(model.Draw(rng), chunks[chunk]);
            }
        },
        progress);
    all.example = chunks[0].example;
    for (const ChannelStatistics& chunk : chunks)
    {
        all.meanExcessDelayNs.Add(chunk.meanExcessDelayNs);
        all.rmsDelaySpreadNs.Add(chunk.rmsDelaySpreadNs);
        AddEach(all.partial, chunk.partial);
        AddEach(all.selective, chunk.selective);
        AddEach(all.profile, chunk.profile);
    }
    return all;
}

} // namespace ns3::uwb
