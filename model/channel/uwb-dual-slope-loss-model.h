// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DUAL_SLOPE_LOSS_MODEL_H
#define UWB_DUAL_SLOPE_LOSS_MODEL_H

#include "ns3/propagation-loss-model.h"
#include "ns3/uwb-dual-slope.h"

namespace ns3::uwb
{

/**
 * \ingroup uwb
 * \brief A loss that turns smoothly from that of free space to a steeper slope, for any ns-3
 * channel.
 */
class UwbDualSlopePropagationLossModel : public PropagationLossModel
{
  public:
    /** \return the TypeId */
    static TypeId GetTypeId();

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    DualSlope m_slope;
    double m_frequencyHz = 0;
};

} // namespace ns3::uwb

#endif // UWB_DUAL_SLOPE_LOSS_MODEL_H
