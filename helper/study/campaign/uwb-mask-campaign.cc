// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-campaigns.h"
#include "uwb-session.h"

#include "ns3/uwb-mask.h"
#include "ns3/uwb-scenario-loader.h"
#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t CURVE_STEP = 5; //!< of the spectrum's points, to 10 MHz

Tables
TabulateMask(const Scenario& scenario)
{
    const NetworkConfig& network = scenario.network;
    const auto radio = network.GetRadio(network.scheme);
    const Scheme& scheme = radio->GetScheme(Rate::DATA, radio->GetRelayCounts().back());
    const MaskCheck check(scheme, network.linkBudget);
    const double peakDbm = scenario.GetPeakDbm();
    Tables tables;
    for (size_t i = 0; i < check.spectrum.size(); i += CURVE_STEP)
    {
        tables["spectra"].Add(
            {{"ghz", 1e-9 * check.spectrum[i].first}, {"dbm_per_mhz", check.spectrum[i].second}});
    }
    tables["masks"].Add({{"tx_power_dbm", network.linkBudget.GetTxPowerDbm(scheme)},
                         {"in_band", check.inBand},
                         {"margin_db", check.marginDb},
                         {"worst_ghz", 1e-9 * check.worstHz},
                         {"peak_dbm", std::round(1e4 * peakDbm) / 1e4},
                         {"peak_margin_db", std::round(1e4 * (PEAK_LIMIT_DBM - peakDbm)) / 1e4},
                         {"complies", check.marginDb >= 0 && peakDbm <= PEAK_LIMIT_DBM},
                         {"all_senders_db", std::round(1e4 * ToDb(check.devices)) / 1e4}});
    return tables;
}

} // namespace

void
CheckMask(const CampaignOptions& options, Front& front)
{
    const Call call("mask", options, front);
    ScenarioLoader loader(options.inputs.at(0), options.scenarioText);
    const std::vector<Scenario> scenarios = loader.Load(call.sweep);
    Session session(call,
                    "Does the radio of " + options.inputs.at(0) + " fit the FCC's indoor mask?",
                    Session::ListPoints(scenarios),
                    loader.GetFiles());
    if (session.Open([&](const Session::Task& task, const TaskOutput& output) {
            output.store(TabulateMask(scenarios[task.point]));
        }))
    {
        session.Complete("masks");
        const auto findUnused = [&](size_t point) {
            Usage usage;
            usage.receives = false;
            return FindUnusedKeys(scenarios[point], usage);
        };
        session.Finish({call.WithSweep(session.GetStore().Select("masks"))},
                       session.NoteUnused(Scenario::List(), findUnused));
    }
}

} // namespace ns3::uwb
