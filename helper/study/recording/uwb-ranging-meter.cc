// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ranging-meter.h"

#include "ns3/uwb-compatibility.h"
#include "ns3/uwb-helper.h"
#include "ns3/uwb-ranging.h"

#include <cmath>

namespace ns3::uwb
{

RangingMeter::RangingMeter(const Scenario& scenario,
                           const NetDeviceContainer& devices,
                           EventLog& log)
    : m_scenario(scenario),
      m_log(log),
      m_totals(scenario.rangings.size())
{
    for (size_t index = 0; index < scenario.rangings.size(); ++index)
    {
        const Scenario::Ranging& ranging = scenario.rangings[index];
        const RangingConfig& config = ranging.config;
        RangingOptions options;
        options.interval = Seconds(config.intervalS);
        options.method = config.method;
        options.reply = Seconds(1e-6 * config.replyUs);
        options.start = Seconds(config.startS);
        options.stop = Seconds(ranging.stopS);
        m_indices[ranging.from][UwbHelper::StartRanging(devices.Get(ranging.from),
                                                        devices.Get(ranging.to),
                                                        options)] = index;
    }
    for (const auto& [node, indices] : m_indices)
    {
        Connect(*UwbHelper::GetPhy(devices.Get(node))->GetObject<UwbRanging>(),
                "Range",
                [this, &own = indices](const RangeReport& report) {
                    if (const auto found = own.find(report.series); found != own.end())
                    {
                        Count(found->second, report);
                    }
                });
    }
}

void
RangingMeter::Count(size_t index, const RangeReport& report)
{
    RunResult::Ranging& totals = m_totals[index];
    ++totals.exchanges;
    if (report.measuredM)
    {
        const double errorM = *report.measuredM - report.trueM;
        const double stepM = errorM - totals.biasM;
        totals.biasM += stepM / static_cast<double>(++totals.completed);
        totals.squares += stepM * (errorM - totals.biasM);
        ++totals.sizes[GetErrorBin(errorM)];
    }
    m_log.Add("ranging",
              {{"name", m_scenario.rangings[index].config.name},
               {"exchange", totals.exchanges},
               {"time_s", report.start.GetSeconds()},
               {"true_m", report.trueM},
               {"measured_m", report.measuredM.value_or(NAN)}});
}

} // namespace ns3::uwb
