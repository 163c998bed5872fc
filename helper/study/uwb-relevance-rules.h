// SPDX-License-Identifier: GPL-2.0-or-later
#ifndef UWB_RELEVANCE_RULES_H
#define UWB_RELEVANCE_RULES_H

#include "uwb-inquiry.h"

#include "ns3/uwb-scheme-registry.h"

#include <set>

namespace ns3::uwb
{

/** What decides whether a setting has an effect at one point of a command. */
struct Circumstances
{
    /** \param name the command's \param confirms whether a study is checked in the full stack
     * \param point must outlive this */
    Circumstances(std::string name, bool confirms, const Inquiry::Point& point);

    /** \return a key's value; empty if the point has none */
    std::string Get(const std::string& key) const;

    /** \return likewise a key of the node, flow or wall in question */
    std::string GetOwn(const std::string& name) const
    {
        return Get(entity + name);
    }

    std::string command;
    bool link;    //!< whether it is `link`
    bool packets; //!< whether it simulates the network
    bool floor;   //!< whether it uses the nodes' places and the walls
    std::map<std::string, std::string> values;
    SchemeConfig scheme;
    SchemeTraits traits;
    bool relays;        //!< whether a frame may have some
    bool amplifies;     //!< whether those amplify
    bool arrays;        //!< whether any device uses several antennas
    bool draws = false; //!< whether there are plots
    bool walls = false;
    bool wanders = false;      //!< whether any node walks at random
    bool moves = false;        //!< whether any moves at all
    bool staffed = true;       //!< whether there is a node to be a relay
    std::set<size_t> piconets; //!< the sizes that there are
    std::set<std::string>
        idle; //!< the nodes and flows that a study of the floor passes over, as "node.NAME."
    std::set<std::string> levelling; //!< likewise those that set the height of coverage's cells
    std::string entity;              //!< what the keys of the one in question begin with
};

/** When some keys have an effect. One without a rule always has. */
struct RelevanceRule
{
    const char* keys;   //!< with commas between; "mac.*" is a whole section
    const char* reason; //!< for the user, where they have none
    bool (*applies)(const Circumstances& circumstances);
};

/** \return all rules; the first that fails for a key gives the reason */
std::vector<RelevanceRule> ListRelevanceRules();

} // namespace ns3::uwb

#endif // UWB_RELEVANCE_RULES_H
