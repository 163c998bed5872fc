// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tracer.h"

#include "uwb-guide-search.h"
#include "uwb-knife-edge.h"

#include "ns3/uwb-dual-slope.h"
#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr double GRAZING_SINE = 0.2; //!< below it, what an edge sends along its own wall dies away

constexpr size_t GUIDED_REFLECTIONS = 8;
constexpr size_t LOSSY_REFLECTIONS = 4;    //!< of those
constexpr double MUCH_METAL = 0.15;        //!< of a building's walls, as in a warehouse
constexpr double LOSSY_AMONG_METAL_DB = 6; //!< the shadow from which those fade in there
constexpr double LOSSY_FADE_DB = 10;

// Where the rays within the horizon lose so much more than free space, it widens up to threefold,
// if there are walls that only a long way round can beat.
constexpr double DEEP_DB = 30;
constexpr double DEEPEST_DB = 45;
constexpr double MAX_STRETCH = 3;

/** The search for one link's routes in the plan. */
class RouteSearch
{
  public:
    RouteSearch(const Building& building,
                const ChannelConfig& config,
                const Ends& ends,
                const Surroundings& near,
                RayCollector& rays)
        : m_building(building),
          m_config(config),
          m_a(ends[0].data()),
          m_b(ends[1].data()),
          m_straight(m_a, m_b),
          m_near(near),
          m_rays(rays),
          m_wavelengthM(rays.GetWavelengthM())
    {
    }

    void Run();

  private:
    /** \return what is kept of a route so long */
    double Fade(double lengthM, double horizonM) const
    {
        return std::isinf(horizonM)
                   ? 1
                   : FadeOut(lengthM - m_straight.lengthM, 0.7 * horizonM, horizonM);
    }

    /** Tries every further mirror. \param from and to the part of the last one that may be lit */
    void Descend(const PlanPoint& from, const PlanPoint& to);

    /** Cuts a stretch down to the part that the last mirror's may light, with the beams' widths.
     * \return whether any is left */
    bool ClipToWedge(const std::array<PlanPoint, 2>& window, PlanPoint& from, PlanPoint& to) const;

    /** Adds the route by some mirrors, if there is one. */
    void TryMirrors(const Mirrorings& steps, double weight = 1);
    void FollowGuides();
    void TryCorner(const Corner& corner);

    const Building& m_building;
    const ChannelConfig& m_config;
    PlanPoint m_a;
    PlanPoint m_b;
    Axis m_straight;
    const Surroundings& m_near;
    RayCollector& m_rays;
    double m_wavelengthM;
    Mirrorings m_steps;
};

void
RouteSearch::Run()
{
    Beam beam(m_wavelengthM);
    beam.SetLeast(m_rays.GetLeastShare(m_straight.lengthM));
    if (beam.AddLeg(m_straight, m_near))
    {
        m_rays.AddDirect(beam, m_straight.lengthM);
    }
    if (m_near.horizonM <= 0)
    {
        return;
    }
    m_steps.push_back({{}, m_a});
    if (m_config.GetReflections() > 0)
    {
        Descend(m_a, m_a);
    }
    for (size_t i = 0; m_config.diffraction && i < m_near.panels.size(); ++i)
    {
        for (const size_t index : m_near.panels[i]->corners)
        {
            if (const Corner& corner = m_building.GetCorner(index);
                corner.first == m_near.panels[i])
            {
                TryCorner(corner);
            }
        }
    }
    if (!m_config.reflections && m_building.metalShare > 0)
    {
        FollowGuides();
    }
}

void
RouteSearch::FollowGuides()
{
    // Walls that take most of a ray's power guide only what counts where little else arrives.
    const double startDb = m_building.metalShare > MUCH_METAL ? LOSSY_AMONG_METAL_DB : DEEP_DB;
    const double lossyWeight = 1 - FadeOut(m_rays.GetShadowDb(), startDb, startDb + LOSSY_FADE_DB);

    const double perM = m_rays.GetLeastShare(m_straight.lengthM + 1) / (m_straight.lengthM + 1);
    FindGuidedRoutes(m_near,
                     m_a,
                     m_b,
                     {m_config.GetReflections() + 1,
                      GUIDED_REFLECTIONS,
                      lossyWeight > 0 ? LOSSY_REFLECTIONS : 0,
                      perM},
                     [&](const Mirrorings& steps) {
                         const bool metal =
                             std::all_of(steps.begin() + 1, steps.end(), [](const Mirroring& step) {
                                 return step.face.panel->metal;
                             });
                         TryMirrors(steps, metal ? 1 : lossyWeight);
                     });
}

bool
RouteSearch::ClipToWedge(const std::array<PlanPoint, 2>& window,
                         PlanPoint& from,
                         PlanPoint& to) const
{
    const PlanPoint& apex = m_steps.back().image;
    const double turn = GetCross(window[0] - apex, window[1] - apex) > 0 ? 1 : -1;
    // However long a beam is, at x from its start it is no wider than a parabola: 2 wavelength x.
    const double nearestM = std::abs(m_steps.back().face.panel->GetLeftM(apex));
    const double spread = 2 * std::sqrt(2 * m_wavelengthM / nearestM);
    std::array<PlanPoint, 2> ways;
    for (size_t side = 0; side < ways.size(); ++side)
    {
        const PlanPoint way = (window.at(side) - apex).normalized();
        ways.at(side) =
            (way + (side == 0 ? turn : -turn) * spread * PlanPoint(way.y(), -way.x())).normalized();
    }
    if (spread > 1 || turn * GetCross(ways[0], ways[1]) <= 0)
    {
        return true; // it is half the plane or more
    }
    const Panel first{apex, apex, nullptr, 0, 0, ways[0]};
    const Panel second{apex, apex, nullptr, 0, 0, ways[1]};
    return Face{&first, turn}.Clip(from, to) && Face{&second, -turn}.Clip(from, to);
}

void
RouteSearch::Descend(const PlanPoint& windowFrom, const PlanPoint& windowTo)
{
    const Mirroring last = m_steps.back();
    for (size_t i = 0; i < (m_steps.size() > 1 ? m_near.inner : m_near.panels.size()); ++i)
    {
        const Panel* panel = m_near.panels[i];
        const bool goesOn = m_steps.size() < m_config.GetReflections() && i < m_near.inner;
        const double leftM = panel->GetLeftM(last.image);
        const bool ends = leftM * panel->GetLeftM(m_b) > 0;
        PlanPoint from = panel->from;
        PlanPoint to = panel->to;
        if ((!ends && !goesOn) || leftM == 0 || !last.face.Clip(from, to) ||
            (goesOn && m_steps.size() > 1 && !ClipToWedge({windowFrom, windowTo}, from, to)))
        {
            continue;
        }
        const PlanPoint image = panel->Mirror(last.image);
        m_steps.push_back({{panel, leftM > 0 ? 1.0 : -1.0}, image});
        if (ends)
        {
            // Most mirrors lie far to one side of the last leg, which takes no division to tell.
            const PlanPoint way = m_b - image;
            const double square = way.squaredNorm();
            const double fromLeft = GetCross(way, from - image);
            const double toLeft = GetCross(way, to - image);
            if (fromLeft * toLeft <= 0 ||
                std::min(fromLeft * fromLeft, toLeft * toLeft) <
                    square * Beam::GetSquareWidthM(m_wavelengthM, std::sqrt(square)))
            {
                TryMirrors(m_steps);
            }
        }
        if (goesOn)
        {
            Descend(from, to);
        }
        m_steps.pop_back();
    }
}

void
RouteSearch::TryMirrors(const Mirrorings& steps, double weight)
{
    const size_t count = steps.size() - 1;
    Axis axis(steps.back().image, m_b);
    const bool guided = count > m_config.GetReflections();
    weight *= Fade(axis.lengthM, count > 1 ? m_near.innerHorizonM : m_near.horizonM);
    const double least = m_rays.GetLeastShare(axis.lengthM);
    if (weight <= least)
    {
        return;
    }
    Beam beam(m_wavelengthM);
    RayCollector::Turns turns;
    boost::container::small_vector<Axis, 9> axes{axis}; // from the last leg back
    PlanPoint image = m_b;
    for (size_t k = count; k > 0; --k)
    {
        const auto& [mirror, side] = steps[k].face;
        const double startM = -side * mirror->GetLeftM(steps[k].image);
        const double endM = side * mirror->GetLeftM(image);
        PlanPoint from = mirror->from;
        PlanPoint to = mirror->to;
        if (endM <= 0 || !steps[k - 1].face.Clip(from, to) ||
            (k < count && !steps[k + 1].face.Clip(from, to)) || !beam.Narrow(axis, from, to))
        {
            return;
        }
        const double alongM = axis.lengthM * startM / (startM + endM);
        const PlanPoint touch = axis.from + alongM * axis.ahead;
        // Beyond the mirror's end, the penumbra must be gone before an antenna crosses its line.
        const double beyondM =
            std::max(mirror->along.dot(from - touch), mirror->along.dot(touch - to));
        weight *=
            beyondM > 0 ? std::min(1.0, std::min(startM, endM) / (GRAZING_SINE * beyondM)) : 1;
        turns.insert(turns.begin(),
                     {beyondM <= 0                          ? touch
                      : mirror->along.dot(from - touch) > 0 ? from
                                                            : to,
                      alongM,
                      mirror,
                      static_cast<float>((startM + endM) / axis.lengthM)});
        image = mirror->Mirror(image);
        axis = axes.emplace_back(steps[k - 1].image, image, -axis.hand);
    }
    const double most = weight * m_rays.BoundReflections(turns, axis.lengthM);
    if (most * beam.GetShare() <= least)
    {
        return;
    }
    beam.SetLeast(least / most);
    for (size_t leg = 0; leg <= count; ++leg)
    {
        if (!beam.AddLeg(axes[count - leg],
                         m_near,
                         {steps[leg].face, leg < count ? steps[leg + 1].face : Face()}))
        {
            return;
        }
    }
    // The search for guided rays knows no penumbra, so these must be gone at the shadow's boundary.
    m_rays.AddReflected(beam, turns, axis.lengthM, guided ? weight * beam.GetClearance() : weight);
}

void
RouteSearch::TryCorner(const Corner& corner)
{
    const std::array axes{Axis(m_a, corner.position), Axis(corner.position, m_b)};
    const double lengthM = axes[0].lengthM + axes[1].lengthM;
    RayCollector::Bend bend{
        {corner.position, axes[0].lengthM},
        std::sqrt(4 * std::max(lengthM - m_straight.lengthM, 0.0) / m_wavelengthM),
        {}};
    const PlanPoint toA = -axes[0].ahead;
    const PlanPoint& toB = axes[1].ahead;
    const double turn = GetCross(toA, toB) > 0 ? 1 : -1;
    double weight = Fade(lengthM, m_near.horizonM);
    for (const Corner::Spoke& spoke : corner.spokes)
    {
        const double fromA = turn * GetCross(toA, spoke.direction);
        const double fromB = turn * GetCross(spoke.direction, toB);
        // An upright field vanishes along an upright wall, whatever that is made of.
        for (const auto& [way, sine] : {std::pair{toA, fromA}, {toB, fromB}})
        {
            const double lift =
                way.dot(spoke.direction) > 0 ? std::min(std::abs(sine) / GRAZING_SINE, 1.0) : 1;
            weight *= lift * (2 - lift);
        }
        bend.spokes.at(fromA > 0 && fromB > 0 ? 0 : 1)
            .push_back({0,
                        1,
                        spoke.panel,
                        static_cast<float>((std::abs(fromA) + std::abs(fromB)) / 2),
                        axes[0].lengthM});
    }
    weight *= bend.spokes[0].empty() ? FadeLitEdge(bend.nu) : 1;
    // The edge's wave is weaker than this. A ray that climbs has a smaller nu, but is longer by
    // more.
    double most = weight * std::min(1 / (4 * bend.nu), 0.5);
    const double least = m_rays.GetLeastShare(lengthM);
    std::array legs{Beam(m_wavelengthM), Beam(m_wavelengthM)};
    for (size_t leg = 0; leg < legs.size(); ++leg)
    {
        legs.at(leg).SetLeast(least / most);
        if (most <= least || !legs.at(leg).AddLeg(axes.at(leg), m_near, {}, &corner))
        {
            return;
        }
        most *= legs.at(leg).GetMost();
    }
    m_rays.AddDiffracted(legs, bend, lengthM, weight);
}

} // namespace

std::vector<SpecularRay>
TraceSpecular(const Building& building,
              const ChannelConfig& config,
              const Point& a,
              const Point& b,
              std::vector<TracedRay>* courses)
{
    // In one order, so that both directions round alike. The search for guided rays keeps what it
    // has found from its start, and a place in whole millimetres is likely to be that of one who
    // stands.
    const auto rank = [](const Point& end) {
        const auto isOdd = [](double m) { return std::abs(std::remainder(m, 1e-3)) > 1e-9; };
        return std::pair(isOdd(end[0]) || isOdd(end[1]), end);
    };
    const bool reversed = rank(b) < rank(a);
    Ends ends{reversed ? b : a, reversed ? a : b};
    for (Point& end : ends)
    {
        Eigen::Map<PlanPoint>(end.data()) = building.StepOffWalls(end);
    }
    thread_local Surroundings near;
    const auto trace = [&](double stretch) {
        near.Find(building, PlanPoint(ends[0].data()), PlanPoint(ends[1].data()), stretch);
        if (courses != nullptr)
        {
            courses->clear();
        }
        RayCollector collector(building, config, ends, courses);
        RouteSearch(building, config, ends, near, collector).Run();
        return collector.Finish();
    };
    std::vector<SpecularRay> rays = trace(1);
    if (building.hasOpaqueWalls && !std::isinf(near.horizonM))
    {
        double energy = 1e-40;
        for (const SpecularRay& ray : rays)
        {
            energy += ray.gain * ray.gain;
        }
        const double excessDb = -ToDb(energy) - GetFreeSpaceLossDb(std::sqrt(GetSquareM(a, b)),
                                                                   building.band.GetCentreHz());
        if (excessDb > DEEP_DB)
        {
            rays = trace(MAX_STRETCH - (MAX_STRETCH - 1) * FadeOut(excessDb, DEEP_DB, DEEPEST_DB));
        }
    }
    for (size_t i = 0; courses != nullptr && reversed && i < courses->size(); ++i)
    {
        TracedRay& ray = (*courses)[i];
        std::swap(ray.departure, ray.arrival);
        std::reverse(ray.turns.begin(), ray.turns.end());
    }
    return rays;
}

} // namespace ns3::uwb
