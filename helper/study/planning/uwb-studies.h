// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STUDIES_H
#define UWB_STUDIES_H

#include "uwb-confirmation.h"
#include "uwb-trajectory.h"

#include "ns3/uwb-scenario-loader.h"

namespace ns3::uwb
{

// The one header that a program needs for FindRange(), MapCoverage(), PlaceRelays(),
// PlanTrajectories() and Confirm().

/** \param overrides keys and values, as --set takes them \return the scenario in a file \throw
 * InputError */
inline Scenario
LoadScenario(const std::filesystem::path& path, const KeyValues& overrides = {})
{
    return ScenarioLoader(path).Load(ToSettings(overrides));
}

} // namespace ns3::uwb

#endif // UWB_STUDIES_H
