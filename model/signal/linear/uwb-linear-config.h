// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LINEAR_CONFIG_H
#define UWB_LINEAR_CONFIG_H

#include "ns3/uwb-pulse-config.h"

namespace ns3::uwb
{

/** What a relay amplifies. */
enum class Relaying
{
    PULSE,
    DESPREAD
};

/** What limits the transmit power of cooperating nodes. */
enum class PowerRule
{
    EQUAL_TOTAL,
    PER_DEVICE
};

/** The parameters of the linear codes and their relays. GetParameters() explains each member. */
struct LinearConfig : RakeConfig
{
    std::optional<int> amplitudes;
    std::optional<int> keptPositions;
    Relaying relaying = Relaying::PULSE;
    std::optional<double> beta1;
    PowerRule power = PowerRule::EQUAL_TOTAL;

    /** \return the declarations of its own members */
    static const ParameterTable<LinearConfig>& GetParameters();
};

} // namespace ns3::uwb

#endif // UWB_LINEAR_CONFIG_H
