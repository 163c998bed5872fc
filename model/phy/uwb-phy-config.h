// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PHY_CONFIG_H
#define UWB_PHY_CONFIG_H

#include "ns3/uwb-parameter-table.h"
#include "ns3/uwb-scheme.h"

namespace ns3::uwb
{

/** What other impulse radios' frames are to a receiver. */
enum class Interference
{
    PULSES,
    GAUSSIAN
};

/** How a PHY reaches its verdicts. GetParameters() explains each member. */
struct VerdictConfig
{
    Fidelity fidelity = Fidelity::PREDICTED;
    Interference interference = Interference::PULSES;
    double captureDb = 10;
    bool promiscuous = false;

    /** \return the declarations of the members */
    static const ParameterTable<VerdictConfig>& GetParameters();
};

} // namespace ns3::uwb

#endif // UWB_PHY_CONFIG_H
