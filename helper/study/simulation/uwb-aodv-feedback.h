// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_AODV_FEEDBACK_H
#define UWB_AODV_FEEDBACK_H

#include "ns3/net-device.h"

namespace ns3::uwb
{

/**
 * Tells ns-3's AODV of each link on which a TDMA device gives a packet up (RFC 3561, 6.10).
 *
 * That AODV takes such news only from a Wi-Fi MAC. So it is handed the route error that the silent
 * neighbour would send, and acts on it as on a broken link: it drops the routes, tells those who
 * use them, and searches anew. Nothing goes on the air for the error itself.
 *
 * \param device one of a UwbHelper, on a node with AODV; other MACs have no ACKs and are left alone
 */
void ReportFailedLinksToAodv(const Ptr<NetDevice>& device);

} // namespace ns3::uwb

#endif // UWB_AODV_FEEDBACK_H
