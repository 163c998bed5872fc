// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENARIO_DOCUMENT_H
#define UWB_SCENARIO_DOCUMENT_H

#include "ns3/uwb-input-file.h"
#include "ns3/uwb-setting.h"

#include <map>

namespace ns3::uwb
{

struct Scenario;

/** One `[[wall]]`, `[[box]]`, `[[layer]]`, `[[forbidden]]`, `[[node]]`, `[[flow]]` or
 * `[[ranging]]`. */
struct Entity
{
    std::string kind; //!< as in those brackets
    std::string origin;
    std::string name;    //!< its `name`, or for a wall, a box or a zone its number from 1
    Settings settings;   //!< with keys such as "node.position"
    std::string group{}; //!< the name of the group of nodes that it is a member of, if any
    std::vector<std::string> members{}; //!< of a group with one for each node of its movement file
};

/** \throw InputError unless an entity has some keys, which are named without its kind */
void Require(const Entity& entity, std::initializer_list<const char*> names);

/** \return an override's key as it is declared, without the name of a node or the like \throw
 * InputError if it is unknown, or cannot be overridden */
std::string CheckOverride(const Setting& setting);

/** \return settings with a material's own name in place of any other, such as "drywall" */
Settings WithPlainMaterial(Settings settings);

/** \return a struct with the settings that are its own \throw InputError for a bad value */
template <class Config>
Config
ReadEntity(const Settings& settings)
{
    Config config;
    for (const Setting& setting : settings)
    {
        Config::GetParameters().Set(config, setting.key, setting.value);
    }
    return config;
}

/** Adds an entity's values under keys that hold its name, as --set takes them. */
template <class Config>
void
DescribeEntity(const Entity& entity, const Config& config, KeyValues& values)
{
    for (const Field& field : Config::GetParameters().GetFields())
    {
        const bool ofGroup = field.GetName() == "name" || field.GetName() == "count";
        if (!ofGroup && !field.Read(&config).empty())
        {
            values.emplace_back(entity.kind + "." + entity.name + "." + field.GetName(),
                                field.Read(&config));
        }
    }
}

/** A scenario as it was written: every key is known, but no value is checked yet. */
struct ScenarioDocument
{
    ScenarioDocument() = default;

    /** \throw InputError for bad TOML or an unknown key */
    explicit ScenarioDocument(const InputFile& file);

    /**
     * Applies --set and --sweep, and turns each group of nodes into its members. Patterns come
     * first, then the names in the file, and last those of members.
     *
     * \throw InputError for an unknown key or name, or a pattern that matches nothing
     */
    void Apply(const Settings& overrides);

    /** \return the table of layers with those of some overrides; one of a new name adds an entry */
    std::vector<Entity> OverrideLayers(const Settings& overrides) const;

    /** \return a node as it is written, with the overrides that name it or its whole group */
    static Entity Foresee(Entity node, const Settings& overrides);

    /** States a scenario's area, origin and ceiling, which else would go by the nodes and their
     * paths. */
    void PinFloor(const Scenario& scenario);

    /** \return it as TOML, without the comments that it had */
    std::string Write() const;

    Settings globals;             //!< the top-level keys and those of the plain sections
    std::vector<Entity> entities; //!< but for the layers
    std::vector<Entity> layers;
    std::map<std::string, std::string> setBy; //!< as in a Scenario, once overrides are applied
};

/** \return a scenario's text in a form that can take more `[[node]]` and the like at its end */
std::string MakeExtensible(const InputFile& file);

} // namespace ns3::uwb

#endif // UWB_SCENARIO_DOCUMENT_H
