// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LINK_CONFIG_H
#define UWB_LINK_CONFIG_H

#include "ns3/uwb-multipath-model.h"
#include "ns3/uwb-parameter-table.h"

namespace ns3::uwb
{

/** Where the relays of a link study stand. */
enum class Geometry
{
    EQUAL,
    LINE,
    LENS
};

/** How a link study draws its channels. */
enum class Estimator
{
    AUTO,
    PLAIN,
    WEIGHTED
};

/** The setting of a link study. GetParameters() explains each member. */
struct LinkConfig
{
    std::string ebn0Db = "10,14,18,22";
    std::string channel = "CM2";
    double pathDecay = 0.37879;
    std::string pathPowersDb;
    double correlation = 0;
    std::optional<double> shadowingDb;
    Geometry geometry = Geometry::EQUAL;
    double relayAt = 0.5;
    double precision = 0.05;
    int maxDraws = 1000000;
    Estimator estimator = Estimator::AUTO;

    /** \return whether the channel is a fixed profile rather than a multipath model */
    bool IsExponential() const
    {
        return channel == "exponential";
    }

    /** \return the standard deviation of the shadowing */
    double GetShadowingDb() const
    {
        return IsExponential() ? 0
               : shadowingDb   ? *shadowingDb
                               : GetMultipathModel(channel).GetShadowingDb();
    }

    /** \return the declarations of the members */
    static const ParameterTable<LinkConfig>& GetParameters();
};

} // namespace ns3::uwb

#endif // UWB_LINK_CONFIG_H
