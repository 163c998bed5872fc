// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LINK_BUDGET_H
#define UWB_LINK_BUDGET_H

#include "uwb-scheme.h"

#include "ns3/uwb-parameter-table.h"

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

    /** \return a received power over this device's noise density */
    double GetLevelHz(double rxPowerDbm) const;

    /** \return the declarations of the members */
    static const ParameterTable<LinkBudget>& GetParameters();
};

} // namespace ns3::uwb

#endif // UWB_LINK_BUDGET_H
