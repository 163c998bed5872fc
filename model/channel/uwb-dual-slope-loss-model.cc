// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-dual-slope-loss-model.h"

#include "uwb-attributes.h"

#include "ns3/double.h"
#include "ns3/mobility-model.h"
#include "ns3/uwb-scheme.h"

namespace ns3::uwb
{

NS_OBJECT_ENSURE_REGISTERED(UwbDualSlopePropagationLossModel);

TypeId
UwbDualSlopePropagationLossModel::GetTypeId()
{
    using Model = UwbDualSlopePropagationLossModel;
    static const TypeId tid = [] {
        TypeId type = TypeId("ns3::uwb::UwbDualSlopePropagationLossModel")
                          .SetParent<PropagationLossModel>()
                          .SetGroupName("Uwb")
                          .AddConstructor<Model>()
                          .AddAttribute("Frequency",
                                        "The geometric centre of the band, in Hz.",
                                        DoubleValue(PULSE_BAND.GetCentreHz()),
                                        MakeDoubleAccessor(&Model::m_frequencyHz),
                                        MakeDoubleChecker<double>(1));
        AddParameterAttributes(type, &Model::m_slope);
        return type;
    }();
    return tid;
}

double
UwbDualSlopePropagationLossModel::DoCalcRxPower(double txPowerDbm,
                                                Ptr<MobilityModel> a,
                                                Ptr<MobilityModel> b) const
{
    const double distanceM = a->GetDistanceFrom(b);
    return txPowerDbm - GetFreeSpaceLossDb(distanceM, m_frequencyHz) -
           m_slope.GetExcessDb(distanceM);
}

int64_t
UwbDualSlopePropagationLossModel::DoAssignStreams(int64_t /* stream */)
{
    return 0;
}

} // namespace ns3::uwb
