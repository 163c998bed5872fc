// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENARIO_DOCUMENT_H
#define UWB_SCENARIO_DOCUMENT_H

#include "ns3/uwb-input-file.h"
#include "ns3/uwb-setting.h"

#include <map>

namespace ns3::uwb
{

struct Scenario;

/** One `[[wall]]`, `[[forbidden]]`, `[[node]]` or `[[flow]]`. */
struct Entity
{
    std::string kind; //!< as in those brackets
    std::string origin;
    std::string name;    //!< its `name`, or for a wall or a zone its number from 1
    Settings settings;   //!< with keys such as "node.position"
    std::string group{}; //!< the name of the group of nodes that it is a member of, if any
};

/** A scenario as it was written: every key is known, but no value is checked yet. */
struct ScenarioDocument
{
    /** \throw InputError for bad TOML or an unknown key */
    explicit ScenarioDocument(const InputFile& file);

    /**
     * Applies --set and --sweep, and turns each group of nodes into its members. Patterns come
     * first, then the names in the file, and last those of members.
     *
     * \throw InputError for an unknown key or name, or a pattern that matches nothing
     */
    void Apply(const Settings& overrides);

    /** States a scenario's area and ceiling, which else would go by the nodes and their paths. */
    void PinFloor(const Scenario& scenario);

    /** \return it as TOML, without the comments that it had */
    std::string Write() const;

    Settings globals; //!< the top-level keys and those of the plain sections
    std::vector<Entity> entities;
    std::map<std::string, std::string> setBy; //!< as in a Scenario, once overrides are applied
};

/** \return a scenario's text in a form that can take more `[[node]]` and the like at its end */
std::string MakeExtensible(const InputFile& file);

} // namespace ns3::uwb

#endif // UWB_SCENARIO_DOCUMENT_H
