// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LINK_BUDGET_H
#define UWB_LINK_BUDGET_H

#include "ns3/uwb-parameter-table.h"
#include "ns3/uwb-ray-source.h"
#include "ns3/uwb-scheme.h"

namespace ns3::uwb
{

/** A device's side of the link budget. GetParameters() explains each member. */
struct LinkBudget
{
    static constexpr double MASK_DBM_PER_MHZ = -41.25; //!< what the FCC allows indoors

    double eirpDbmPerMhz = MASK_DBM_PER_MHZ;
    std::optional<double> txPowerMw;
    double noiseFigureDb = 6;
    double implementationLossDb = 5;

    /** \return the power that it sends with a scheme */
    double GetTxPowerDbm(const Scheme& scheme) const;

    /** \return C/N0 = P / (k T F L) for a received power, with this device's noise figure and loss
     */
    double GetCn0Hz(double rxPowerDbm) const;

    /** \param rxDbm what distance leaves of a power \return C/N0 behind a path's walls and
     * shadowing */
    double GetCn0Hz(double rxDbm, const Path& path) const
    {
        return GetCn0Hz(rxDbm - path.obstruction.lossDb + path.shadowingDb);
    }

    /** \return the C/N0 that a receiver has over a path when this device sends a scheme */
    double GetCn0Hz(const Scheme& scheme,
                    const RaySource& source,
                    const Path& path,
                    const LinkBudget& receiver) const
    {
        return receiver.GetCn0Hz(GetTxPowerDbm(scheme) -
                                     source.GetDistanceLossDb(path, scheme.facts.occupancy.band),
                                 path);
    }

    /** \return the declarations of the members */
    static const ParameterTable<LinkBudget>& GetParameters();
};

} // namespace ns3::uwb

#endif // UWB_LINK_BUDGET_H
