// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SIMULATION_H
#define UWB_SIMULATION_H

#include "ns3/uwb-event-log.h"
#include "ns3/uwb-motion-controller.h"
#include "ns3/uwb-run-result.h"
#include "ns3/uwb-scenario.h"

#include <functional>

namespace ns3::uwb
{

/** What a run keeps beyond its statistics. */
struct Tracing
{
    std::string prefix; //!< of the files' paths; a node's number from 1 and the ending follow
    bool pcap = false;
    bool ascii = false;
    bool frames = false;  //!< whether every data frame goes into the log
    EventLog::Sink log{}; //!< takes those, ranges and changes of relays

    /** If it takes the positions and all else for a replay too: how many slots and frames. */
    std::optional<size_t> replay{};
};

/**
 * Runs a scenario once, on this process's simulator, and destroys that afterwards. It changes
 * ns-3's seed and run, and some defaults of ARP and IPv6.
 *
 * \param scenario what to simulate
 * \param seed ns-3's RngSeed
 * \param run ns-3's RngRun, from 1
 * \param progress is told the share that is done, now and then
 * \param tracing what else to keep
 * \param makePolicy as for UwbHelper::SetRelayPolicy()
 * \param makeController makes one for each node that follows; none for the FlowFollower
 * \return the result
 */
RunResult Simulate(const Scenario& scenario,
                   uint32_t seed,
                   uint64_t run,
                   const std::function<void(double)>& progress,
                   const Tracing& tracing = {},
                   const std::function<std::shared_ptr<RelayPolicy>()>& makePolicy = {},
                   const MotionController::Factory& makeController = {});

} // namespace ns3::uwb

#endif // UWB_SIMULATION_H
