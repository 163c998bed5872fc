// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-guide-search.h"

#include <list>

namespace ns3::uwb
{

namespace
{

constexpr size_t QUARTERS = 4;

/** The directions (1 - t) first + t second from an image, for t from 0 to 1, turning left. */
struct Wedge
{
    PlanPoint first;
    PlanPoint second;

    PlanPoint GetWay(double t) const
    {
        return first + t * (second - first);
    }

    /** \return the t of a direction within it */
    double Locate(const PlanPoint& way) const
    {
        return GetCross(first, way) / GetCross(first - second, way);
    }

    /** Cuts a stretch, seen from the apex, down to its part within. \return whether any is left */
    bool Clip(PlanPoint& from, PlanPoint& to) const
    {
        for (const PlanPoint& side : {first, PlanPoint(-second)})
        {
            const double fromLeft = GetCross(side, from);
            const double toLeft = GetCross(side, to);
            if (std::max(fromLeft, toLeft) <= 0)
            {
                return false;
            }
            if (std::min(fromLeft, toLeft) < 0)
            {
                (fromLeft < 0 ? from : to) =
                    (from + fromLeft / (fromLeft - toLeft) * (to - from)).eval();
            }
        }
        return true;
    }
};

/** A wedge of light behind a mirror. Where it goes does not depend on the ray's end. */
struct Branch
{
    Mirroring mirroring;
    Wedge wedge;
    double kept;      //!< about the most of its field that a ray in it has left
    double reachM;    //!< from the image before to its mirror
    size_t guide;     //!< the index of that
    size_t first = 0; //!< of the branches into which it splits; 0 until they are found
    size_t end = 0;
};

/** The branches that searches from one start have followed among some guides. */
struct GuideTree
{
    uint64_t building = 0;
    PlanPoint start;
    std::vector<const Panel*> guides;
    std::vector<Branch> branches; //!< the four quarters first
};

/** \return the tree of a start, which is kept while that is among the last few */
GuideTree&
RecallTree(const Building& building,
           const PlanPoint& start,
           const std::vector<const Panel*>& guides)
{
    constexpr size_t KEPT_TREES = 32;
    thread_local std::list<GuideTree> trees(KEPT_TREES); // the latest first
    auto tree = std::find_if(trees.begin(), trees.end(), [&](const GuideTree& one) {
        return one.building == building.serial && one.start == start && one.guides == guides;
    });
    if (tree == trees.end())
    {
        --tree;
        tree->building = building.serial;
        tree->start = start;
        tree->guides = guides;
        tree->branches.clear();
        // Quarters whose borders lie along no usual direction.
        PlanPoint way(0.8763, 0.4817);
        for (size_t quarter = 0; quarter < QUARTERS; ++quarter)
        {
            const PlanPoint next(-way.y(), way.x());
            tree->branches.push_back({{{}, start}, {way, next}, 1, 0, 0});
            way = next;
        }
    }
    trees.splice(trees.begin(), trees, tree);
    return *tree;
}

class GuideSearch
{
  public:
    GuideSearch(const Surroundings& near,
                const PlanPoint& a,
                const PlanPoint& b,
                const GuideLimits& limits,
                const std::function<void(const Mirrorings&)>& visit)
        : m_near(near),
          m_b(b),
          m_longestM((b - a).norm() + near.innerHorizonM),
          m_limits(limits),
          m_visit(visit),
          m_steps{{{}, a}}
    {
        std::copy_if(near.panels.begin(),
                     near.panels.begin() + static_cast<ptrdiff_t>(near.inner),
                     std::back_inserter(m_guides),
                     std::mem_fn(&Panel::tall));
    }

    void Run()
    {
        if (m_guides.size() < 2)
        {
            return;
        }
        for (const Panel* guide : m_guides)
        {
            m_toEndM.push_back(guide->GetDistanceM(m_b));
        }
        std::vector<Branch>& branches =
            RecallTree(m_near.GetBuilding(), m_steps[0].image, m_guides).branches;
        for (size_t quarter = 0; quarter < QUARTERS; ++quarter)
        {
            Follow(branches, quarter, 0);
        }
    }

  private:
    /** The part of a wedge in which a panel lies. */
    struct Span
    {
        double low;
        double high;
        const Panel* panel;
    };

    using Spans = boost::container::small_vector<Span, 16>;

    /** \return the panels that a wedge from the last image meets first, from right to left */
    Spans FindLit(const Wedge& wedge) const;

    /** Adds the branches of the one that leads to the last image. */
    void Split(std::vector<Branch>& branches, size_t parent) const;

    /** \param lossy the reflections of a ray in it off other than metal */
    void Follow(std::vector<Branch>& branches, size_t parent, size_t lossy);

    const Surroundings& m_near;
    const PlanPoint& m_b;
    double m_longestM;
    GuideLimits m_limits;
    const std::function<void(const Mirrorings&)>& m_visit;
    Mirrorings m_steps;
    std::vector<const Panel*> m_guides;
    std::vector<double> m_toEndM; //!< from each
};

GuideSearch::Spans
GuideSearch::FindLit(const Wedge& wedge) const
{
    const auto& [face, apex] = m_steps.back();
    Spans spans;
    boost::container::small_vector<double, 32> borders;
    for (const Panel* panel : m_guides)
    {
        PlanPoint from = panel->from;
        PlanPoint to = panel->to;
        if (!face.Clip(from, to) || !wedge.Clip(from -= apex, to -= apex))
        {
            continue;
        }
        const auto [low, high] = std::minmax({wedge.Locate(from), wedge.Locate(to)});
        if (!(low < high))
        {
            continue;
        }
        spans.push_back({low, high, panel});
        borders.insert(borders.end(), {low, high});
        // Where two cross, the nearer one changes.
        for (const double jointM : m_near.GetBuilding().GetJoints(*panel, panel->GetLeftM(apex)))
        {
            if (const double t = wedge.Locate(panel->from + jointM * panel->along - apex);
                t > low && t < high)
            {
                borders.push_back(t);
            }
        }
    }
    std::sort(borders.begin(), borders.end());

    Spans lit;
    for (size_t i = 1; i < borders.size(); ++i)
    {
        const double middle = (borders[i - 1] + borders[i]) / 2;
        const PlanPoint way = wedge.GetWay(middle);
        std::pair<double, const Panel*> nearest{HUGE_VAL, nullptr};
        for (const auto& [low, high, panel] : spans)
        {
            if (low < middle && middle < high)
            {
                const double behind = panel->hiddenM > 0 ? 1 + 1e-6 : 1; // another on the same spot
                nearest = std::min(
                    nearest,
                    {behind * std::abs(panel->GetLeftM(apex) / GetCross(panel->along, way)),
                     panel});
            }
        }
        if (nearest.second == nullptr || borders[i] - borders[i - 1] < 1e-9)
        {
            continue;
        }
        if (lit.empty() || lit.back().panel != nearest.second)
        {
            lit.push_back({borders[i - 1], 0, nearest.second});
        }
        lit.back().high = borders[i];
    }
    return lit;
}

void
GuideSearch::Split(std::vector<Branch>& branches, size_t parent) const
{
    const PlanPoint apex = m_steps.back().image;
    const Wedge wedge = branches[parent].wedge;
    branches[parent].first = branches.size();
    for (const auto& [low, high, panel] : FindLit(wedge))
    {
        const auto reflect = [&along = panel->along](const PlanPoint& way) {
            return PlanPoint((2 * along.dot(way) * along - way).normalized());
        };
        const Wedge next{reflect(wedge.GetWay(high)), reflect(wedge.GetWay(low))};
        const double cosine = std::min(std::abs(GetCross(panel->along, next.first)),
                                       std::abs(GetCross(panel->along, next.second)));
        branches.push_back(
            {{{panel, std::copysign(1, panel->GetLeftM(apex))}, panel->Mirror(apex)},
             next,
             branches[parent].kept * panel->surface->Reflect({static_cast<float>(cosine), 1})
                                         .amplitudes.abs()
                                         .maxCoeff(),
             panel->GetDistanceM(apex),
             static_cast<size_t>(std::find(m_guides.begin(), m_guides.end(), panel) -
                                 m_guides.begin())});
    }
    branches[parent].end = branches.size();
}

void
GuideSearch::Follow(std::vector<Branch>& branches, size_t parent, size_t lossy)
{
    if (branches[parent].first == 0)
    {
        Split(branches, parent);
    }
    for (size_t index = branches[parent].first; index < branches[parent].end; ++index)
    {
        const Branch& branch = branches[index];
        const auto& [panel, side] = branch.mirroring.face;
        const size_t nextLossy = lossy + (panel->metal ? 0 : 1);
        const double shortestM = branch.reachM + m_toEndM[branch.guide];
        if (nextLossy > m_limits.mostLossy || shortestM > m_longestM ||
            branch.kept < m_limits.leastPerM * shortestM)
        {
            continue;
        }

        const PlanPoint toB = m_b - m_steps.emplace_back(branch.mirroring).image;
        if (m_steps.size() > m_limits.fewest && side * panel->GetLeftM(m_b) > 0 &&
            GetCross(branch.wedge.first, toB) >= 0 && GetCross(toB, branch.wedge.second) > 0)
        {
            m_visit(m_steps);
        }
        if (m_steps.size() <= m_limits.most)
        {
            Follow(branches, index, nextLossy);
        }
        m_steps.pop_back();
    }
}

} // namespace

void
FindGuidedRoutes(const Surroundings& near,
                 const PlanPoint& a,
                 const PlanPoint& b,
                 const GuideLimits& limits,
                 const std::function<void(const Mirrorings&)>& visit)
{
    GuideSearch(near, a, b, limits, visit).Run();
}

} // namespace ns3::uwb
