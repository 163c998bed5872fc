// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CHANNEL_CONFIG_H
#define UWB_CHANNEL_CONFIG_H

#include "uwb-dual-slope.h"
#include "uwb-multipath-model.h"

namespace ns3::uwb
{

/** The propagation. GetParameters() explains each member. */
struct ChannelConfig
{
    std::string los = "CM1";
    double losExponent = 2;
    std::string nlos = "CM2";
    std::optional<double> nlosExponent;
    double shadowingDb = SHADOWING_DB;
    double shadowingDistanceM = 2;
    std::string pathLoss = "exponent";

    /** \return the declarations of the members */
    static const ParameterTable<ChannelConfig>& GetParameters();
};

} // namespace ns3::uwb

#endif // UWB_CHANNEL_CONFIG_H
