// SPDX-License-Identifier: GPL-2.0-or-later

// In place of the bridge, for a build without it.

#include "uwb-lr-wpan.h"

namespace ns3::uwb
{

namespace
{

[[noreturn]] void
Refuse()
{
    throw InputError("mac.type",
                     "lr-wpan needs ns-3.37 or later, with the modules lr-wpan and sixlowpan");
}

} // namespace

int
FitLrWpanControlPulses(const RadioConfig& /* scheme */, FrameConfig /* framing */)
{
    Refuse();
}

Ptr<NetDevice>
InstallLrWpan(const Ptr<Node>& /* node */,
              const Ptr<UwbCooperation>& /* cooperation */,
              const Ptr<UwbChannel>& /* channel */,
              uint32_t /* queuePackets */,
              uint8_t /* retries */)
{
    Refuse();
}

bool
IsUnderLrWpan(const UwbPhy& /* phy */)
{
    return false;
}

void
AssignLrWpanStreams(const UwbPhy& /* phy */, int64_t /* stream */)
{
    Refuse();
}

} // namespace ns3::uwb
