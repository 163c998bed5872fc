// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-way-driver.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::uwb
{

WayDriver::WayDriver(const Ptr<ConstantVelocityMobilityModel>& model)
    : m_model(model)
{
    const Vector start = model->GetPosition();
    m_leg.fill({start.x, start.y, start.z});
}

WayDriver::~WayDriver()
{
    if (EventImpl* event = m_event.PeekEventImpl())
    {
        event->Cancel(); // without the simulator, which may be gone
    }
}

Point
WayDriver::GetPosition() const
{
    const Time now = Simulator::Now();
    if (now >= m_legEnd)
    {
        return m_leg[1];
    }
    return AddScaled(m_leg[0],
                     (now - m_legStart).GetSeconds() / (m_legEnd - m_legStart).GetSeconds(),
                     AddScaled(m_leg[1], -1, m_leg[0]));
}

void
WayDriver::Drive(const std::vector<Point>& way, double speedMps, std::function<void()> arrived)
{
    m_event.Cancel();
    m_way.assign(way.begin(), way.end());
    m_speedMps = speedMps;
    m_arrived = std::move(arrived);
    StartLeg();
}

void
WayDriver::StartLeg()
{
    constexpr double LONGEST_LEG_S = 1e9; // which the clock can hold, and no run reaches
    const Point here = GetPosition();
    m_leg.fill(here);
    m_legStart = m_legEnd = Simulator::Now();
    m_model->SetPosition({here[0], here[1], here[2]}); // which stops it
    while (!m_way.empty() && m_way.front() == here)
    {
        m_way.pop_front();
    }
    if (m_way.empty())
    {
        if (const auto arrived = std::exchange(m_arrived, nullptr))
        {
            arrived();
        }
        return;
    }
    const Point span = AddScaled(m_way.front(), -1, here);
    const double neededS = std::sqrt(GetSquareM(here, m_way.front())) / m_speedMps;
    const double share = std::min(LONGEST_LEG_S / neededS, 1.0);
    const Time length = Seconds(share * neededS) + TimeStep(1); // rounding must not speed it up
    m_leg[1] = share < 1 ? AddScaled(here, share, span) : m_way.front();
    m_way.pop_front();
    m_legEnd += length;
    const Point velocity = AddScaled({}, share / length.GetSeconds(), span);
    m_model->SetVelocity({velocity[0], velocity[1], velocity[2]});
    m_event = Simulator::Schedule(length, &WayDriver::StartLeg, this);
}

} // namespace ns3::uwb
