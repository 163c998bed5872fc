// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-walker.h"

#include "ns3/simulator.h"
#include "ns3/uwb-way-driver.h"

namespace ns3::uwb
{

namespace
{

Point
DrawPoint(const PositionAllocator& places)
{
    const Vector place = places.GetNext();
    return {place.x, place.y, place.z};
}

/** ns-3's two random walks, among walls. It is aggregated to the model that it moves. */
class UwbWalker : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::uwb::UwbWalker").SetParent<Object>().SetGroupName("Uwb");
        return tid;
    }

    UwbWalker(NodeConfig config,
              std::shared_ptr<const FloorRouter> floor,
              const Ptr<PositionAllocator>& places,
              int64_t stream)
        : m_config(std::move(config)),
          m_floor(std::move(floor)),
          m_places(places),
          m_directions(CreateObject<UniformRandomVariable>())
    {
        m_directions->SetStream(stream);
    }

    void Start(const Ptr<ConstantVelocityMobilityModel>& model, const Time& start)
    {
        m_driver.emplace(model);
        Rest(start + Seconds(HasWaypoints() ? m_config.pauseS : 0));
    }

  private:
    void DoDispose() override
    {
        m_event.Cancel();
        m_driver.reset();
        Object::DoDispose();
    }

    bool HasWaypoints() const
    {
        return m_config.mobility == Mobility::RANDOM_WAYPOINT;
    }

    void Rest(const Time& length)
    {
        m_event = Simulator::Schedule(length, &UwbWalker::SetOut, this);
    }

    void SetOut()
    {
        constexpr int WAYPOINTS_TRIED = 100;
        constexpr double STRIDE_M = 1;
        const Point here = m_driver->GetPosition();
        for (int i = 0; HasWaypoints() && i < WAYPOINTS_TRIED; ++i)
        {
            if (const auto way = m_floor->FindWay(here, DrawPoint(*m_places)))
            {
                m_driver->Drive(*way, m_config.speedMps, [this] {
                    Rest(Seconds(m_config.pauseS));
                });
                return;
            }
        }
        // So too one that is shut in, where hardly any waypoint falls.
        const std::vector<Point> way = Bounce(here, STRIDE_M);
        const double leftS = std::max(STRIDE_M - GetFloorLengthM(way), 0.0) / m_config.speedMps;
        m_driver->Drive(way, m_config.speedMps, [this, leftS] { Rest(Seconds(leftS)); });
    }

    /** \return a way in a random direction, reflected by what it meets; in a nook it ends early */
    std::vector<Point> Bounce(const Point& from, double lengthM) const
    {
        constexpr size_t MAX_LEGS = 32;
        const double angle = m_directions->GetValue(0, 2 * M_PI);
        Point ahead{std::cos(angle), std::sin(angle), 0};
        std::vector<Point> way{from};
        while (way.size() <= MAX_LEGS)
        {
            const Point end = AddScaled(way.back(), lengthM - GetFloorLengthM(way), ahead);
            const auto contact = m_floor->FindContact(way.back(), end);
            way.push_back(contact ? contact->position : end);
            if (!contact)
            {
                break;
            }
            const Point& normal = contact->normal;
            ahead = AddScaled(ahead, -2 * (ahead[0] * normal[0] + ahead[1] * normal[1]), normal);
        }
        return way;
    }

    NodeConfig m_config;
    std::shared_ptr<const FloorRouter> m_floor;
    Ptr<PositionAllocator> m_places;
    Ptr<UniformRandomVariable> m_directions;
    std::optional<WayDriver> m_driver;
    EventId m_event;
};

} // namespace

Ptr<MobilityModel>
MakeWalker(const NodeConfig& config,
           const std::shared_ptr<const FloorRouter>& floor,
           const Ptr<PositionAllocator>& places,
           int64_t stream,
           const Time& start)
{
    Point place = DrawPoint(*places);
    while (!floor->IsFree(place)) // the loader has seen that there is room
    {
        place = DrawPoint(*places);
    }
    const auto model = CreateObject<ConstantVelocityMobilityModel>();
    model->SetPosition({place[0], place[1], place[2]});
    const auto walker = CreateObject<UwbWalker>(config, floor, places, stream);
    walker->Start(model, start);
    model->AggregateObject(walker);
    return model;
}

} // namespace ns3::uwb
