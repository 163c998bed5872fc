// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOW_FOLLOWER_H
#define UWB_FLOW_FOLLOWER_H

#include "uwb-motion-controller.h"

namespace ns3::uwb
{

/**
 * \ingroup uwb
 * \brief The controller of `mobility = "follow"`, which keeps a relay between the ends of its flow.
 *
 * It tracks each end from its ranges, and weaves while it is unsure of a bearing. It aims half way
 * between them, or nearby where the C/N0 that it has heard promise more. A team spreads out along
 * the way as far as packets can pass its members in a row, and else side by side. It searches for
 * an end that it does not hear. It draws on no random stream: the same queries give the same goals.
 */
class FlowFollower : public MotionController
{
  public:
    FlowFollower();
    ~FlowFollower() override;
    FlowFollower(const FlowFollower&) = delete;
    FlowFollower& operator=(const FlowFollower&) = delete;

    std::optional<Point> Steer(const MotionQuery& query) override;

  private:
    class Pilot;

    std::unique_ptr<Pilot> m_pilot; //!< from the first query on
};

} // namespace ns3::uwb

#endif // UWB_FLOW_FOLLOWER_H
