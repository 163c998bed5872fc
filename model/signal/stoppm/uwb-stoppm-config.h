// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STOPPM_CONFIG_H
#define UWB_STOPPM_CONFIG_H

#include "ns3/uwb-fading.h"

namespace ns3::uwb
{

/** The parameters of STOPPM. GetParameters() explains each member. */
struct StoppmConfig : FadingConfig
{
    int symbols = 2;

    /** \return the declarations of its own members */
    static const ParameterTable<StoppmConfig>& GetParameters();
};

} // namespace ns3::uwb

#endif // UWB_STOPPM_CONFIG_H
