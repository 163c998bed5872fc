// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SITING_MODEL_H
#define UWB_SITING_MODEL_H

#include "uwb-placement-objective.h"

namespace ns3::uwb
{

/** Indices into a list of sites, one for each relay. */
using Siting = std::vector<size_t>;

/**
 * The sketch's score of relays at some sites, smoothed so that a search can follow it. A *target*
 * is a flow or a cell of the area. Threads may share it.
 */
class SitingModel
{
  public:
    /** The first two must outlive this. */
    SitingModel(const PlacementGoal& goal,
                const std::vector<RelaySite>& sites,
                const StudyOptions& study);

    class Step;

    /** \return the sites */
    const std::vector<RelaySite>& GetSites() const
    {
        return m_sites;
    }

    /** \return the sites of a siting */
    std::vector<RelaySite> Locate(const Siting& siting) const;

    /** \return whether a relay of a siting stands at a site's position */
    bool Holds(const Siting& siting, size_t site) const;

    /** \return about how many sketches of one hop cost as much as a rough score */
    double GetEffort() const;

    /** \return the targets that no relays at any of the sites could serve, rising */
    std::vector<size_t> ListUnreachable(const StudyOptions& study) const;

    /** \return the number of targets */
    size_t CountTargets() const
    {
        return m_targets.size();
    }

  private:
    /** A target's link in one direction and at one moment. */
    struct Probe
    {
        FloorLink link;
        size_t scene;
        double weight;
        size_t direction;
        int batch; //!< that sketches it; -1 if it stands for the whole run, and all may
    };

    using Target = std::vector<Probe>;

    /** \param rough as for Step \return the batches that sketch a link which does not change */
    int CountBatches(bool rough) const;

    /** \return the most that any relays could make of a link's delivery */
    double FindBestChance(const Probe& probe) const;

    const PlacementGoal& m_goal;
    const std::vector<RelaySite>& m_sites;
    FloorSketch m_sketch;
    Survey m_survey;
    std::vector<const Scene*> m_scenes; //!< those that differ in more than the ends of links
    std::vector<Target> m_targets;
};

/** Some relays, and what one more would make of their score at each site. */
class SitingModel::Step
{
  public:
    /** \param model must outlive this \param others the relays that stand \param rough whether to
     * use fewer draws, and an area's one direction \param study the threads */
    Step(const SitingModel& model, const Siting& others, bool rough, const StudyOptions& study);

    /** \return the score of the relays that stand */
    double GetScore() const
    {
        return Sum(m_tally, false);
    }

    /** \return the share of the targets that they serve; if one may fail, whichever does */
    double GetServed() const;

    /** \return the number of links that another relay could help */
    size_t CountWanting() const;

    /** \return the score with one more at a site */
    double Score(size_t site) const;

    /** \return a guess at that from the links' mean budgets, which costs far less */
    double Guess(size_t site) const;

    /** \return the sites that FindBridge() adds for one of the links that no route serves; none if
     * it finds no way for the nearest few */
    Siting Bridge(const StudyOptions& study) const;

  private:
    /** How a probe does. */
    struct State
    {
        double data = 1;                          //!< the delivery, if TDMA's beacons arrive
        double scheduled = 1;                     //!< the chance of that
        float cost = 0;                           //!< as LinkGraph has it
        std::shared_ptr<const LinkGraph> graph{}; //!< if another relay could help it
    };

    /** How a target does while one relay is out, or none. */
    struct Case
    {
        size_t failed; //!< that relay's node
        std::vector<State> states{};
        double utility = 0;
    };

    using Standing = std::vector<Case>; //!< first with all relays, then without each that it uses

    /** The sums of the targets' utilities. */
    struct Tally
    {
        double whole = 0;
        std::array<double, MAX_PLACED + 1> lost{}; //!< when each relay fails
    };

    std::vector<Scene> Build(const Siting& siting) const;
    State Assess(const Probe& probe,
                 const Scene& scene,
                 size_t failed,
                 std::set<size_t>& used) const;
    Standing Assess(const Target& target, const std::vector<Scene>& scenes) const;

    /** \return a target's loss in its worse direction */
    static double GetLoss(const Target& target, const std::vector<State>& states);

    double GetUtility(const Target& target, const std::vector<State>& states) const;
    void Add(Tally& tally, const Standing& standing, double sign) const;

    /** \param added whether it has one more relay \return the score */
    double Sum(const Tally& tally, bool added) const;

    /** Calls a function with each target that a relay at a site may help, and with what that relay
     * offers each probe of each of its cases. */
    template <class Visit>
    void Try(size_t site, const Visit& visit) const;

    const SitingModel& m_model;
    Siting m_others;
    bool m_rough;
    std::vector<Scene> m_scenes;
    std::vector<Standing> m_standings;            //!< by target
    std::map<int, std::vector<size_t>> m_wanting; //!< by piconet, the targets that have a graph
    Tally m_tally;
};

} // namespace ns3::uwb

#endif // UWB_SITING_MODEL_H
