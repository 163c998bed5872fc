// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_NETWORK_RUN_H
#define UWB_NETWORK_RUN_H

#include "uwb-delivery-tally.h"

#include "ns3/uwb-scenario.h"

#include <cstdint>

namespace ns3::uwb
{

/** The runs that RunNetwork() takes, as the flags of `run` give them. */
struct NetworkRunOptions
{
    uint32_t seed = 1;
    size_t runs = 40;
    size_t firstRun = 1; //!< ns-3's RngRun of the first
    size_t jobs = 1;     //!< the processes to use; no result depends on it
};

/**
 * Simulates a scenario as the command `run` does, each run in a process of its own.
 *
 * \return the packets of its flows, to be summed up or compared with another scenario's
 * \throw InputError if it has no flow or an option is 0, and std::runtime_error if a run crashes
 */
DeliveryTally RunNetwork(const Scenario& scenario, const NetworkRunOptions& options = {});

} // namespace ns3::uwb

#endif // UWB_NETWORK_RUN_H
