// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-scenario-document.h"

#include "uwb-entity-index.h"
#include "uwb-scenario-movers.h"
#include "uwb-scenario.h"

#include "ns3/uwb-heading.h"
#include "ns3/uwb-material.h"
#include "ns3/uwb-text.h"
#include "ns3/uwb-toml.h"

#include <boost/algorithm/string.hpp>

#include <algorithm>
#include <charconv>
#include <sstream>

namespace ns3::uwb
{

namespace
{

const std::vector<std::string>&
GetScenarioKeys()
{
    static const auto keys = GetKeys(Scenario::List());
    return keys;
}

bool
IsKnown(const std::string& key)
{
    const auto& keys = GetScenarioKeys();
    return std::find(keys.begin(), keys.end(), key) != keys.end();
}

bool
IsEntityKind(const std::string& word)
{
    return IsAmong(word, "wall box layer forbidden node flow ranging");
}

bool
HasName(const std::string& kind)
{
    return IsAmong(kind, "layer node flow ranging");
}

Setting
ReadKnown(const InputFile& file, const std::string& key, const toml::node& node)
{
    if (!IsKnown(key))
    {
        throw InputError(file.Locate(node.source().begin.line) + ": " +
                         DescribeUnknown("key", key, GetScenarioKeys()));
    }
    return ReadSetting(file, key, node);
}

void
ReadSection(const InputFile& file,
            const std::string& section,
            const toml::table& table,
            Settings& settings)
{
    for (const auto& [name, node] : table)
    {
        settings.push_back(ReadKnown(file, section + "." + std::string(name.str()), node));
    }
}

std::vector<Entity>
ReadEntities(const InputFile& file, const std::string& kind, const toml::node& node)
{
    if (!node.is_array() || !(node.as_array()->empty() || node.is_array_of_tables()))
    {
        throw InputError(file.Locate(node.source().begin.line) + ": write each " + kind +
                         " under [[" + kind + "]], with double brackets");
    }
    std::vector<Entity> entities;
    for (const toml::node& item : *node.as_array())
    {
        Entity entity{kind,
                      file.Locate(item.source().begin.line),
                      std::to_string(entities.size() + 1),
                      {}};
        ReadSection(file, kind, *item.as_table(), entity.settings);
        if (HasName(kind))
        {
            const Setting* name = FindSetting(entity.settings, kind + ".name");
            if (name == nullptr || name->value.empty())
            {
                throw InputError(entity.origin + ": this " + kind + " needs a name");
            }
            entity.name = name->value;
        }
        entities.push_back(std::move(entity));
    }
    return entities;
}

/** An override such as "node.walker.position", in its three parts. */
struct KeyPath
{
    explicit KeyPath(const std::string& fullKey)
        : kind(fullKey.substr(0, fullKey.find('.')))
    {
        const size_t last = fullKey.rfind('.');
        if (last != std::string::npos && last > kind.size())
        {
            name = fullKey.substr(kind.size() + 1, last - kind.size() - 1);
        }
        key = kind + "." + fullKey.substr(last + 1);
    }

    std::string kind;
    std::string name;
    std::string key; //!< without the name
};

/** Takes from a wall, a box or a layer what a loss or a material stands in place of. */
void
ClearWall(Settings& settings, const KeyPath& address, const std::string& value)
{
    const std::string loss = address.kind + ".loss_db";
    const std::string material = address.kind + ".material";
    const bool setsLoss = address.key == loss;
    if ((!setsLoss && address.key != material) || boost::iequals(value, "auto"))
    {
        return;
    }
    const bool hasMaterial = !setsLoss && !boost::iequals(value, "none");
    settings.erase(std::remove_if(settings.begin(),
                                  settings.end(),
                                  [&](const Setting& old) {
                                      return hasMaterial
                                                 ? old.key == loss
                                                 : old.key == material ||
                                                       old.key == address.kind + ".thickness_m";
                                  }),
                   settings.end());
}

/** \return the name of a group's member in a movement file, if the first has the given one */
std::string
CountOn(const std::string& first, const std::string& member)
{
    if (first == EVERY_NODE)
    {
        return member;
    }
    const bool hexadecimal = boost::starts_with(first, "0x");
    const size_t digits = hexadecimal ? 2 : first.find_last_not_of("0123456789") + 1;
    const int base = hexadecimal ? 16 : 10;
    uint64_t start = 0;
    const char* end = first.data() + first.size();
    const auto step = ParseNumber(member);
    if (const auto read = std::from_chars(first.data() + digits, end, start, base);
        read.ec != std::errc() || read.ptr != end || !step)
    {
        return first; // all follow one track
    }
    std::string number(24, ' ');
    number.resize(std::to_chars(number.data(),
                                &number.back(),
                                start + static_cast<uint64_t>(std::clamp(*step, 0.0, 1e9)),
                                base)
                      .ptr -
                  number.data());
    if (first.find_first_of("ABCDEF", digits) != std::string::npos)
    {
        boost::to_upper(number, std::locale::classic());
    }
    const size_t width = std::max(first.size() - digits, number.size());
    return first.substr(0, digits) + std::string(width - number.size(), '0') + number;
}

/** Gives an entity's settings one more, in place of those that do not go with it. */
void
Override(Settings& settings, const KeyPath& address, const Setting& setting)
{
    const auto isWayOfMoving = [](const std::string& key) {
        return key == "node.position" || key == "node.waypoints" || key == "node.mobility" ||
               key == "node.trace";
    };
    if (isWayOfMoving(address.key))
    {
        settings.erase(
            std::remove_if(settings.begin(),
                           settings.end(),
                           [&](const Setting& old) {
                               return (isWayOfMoving(old.key) &&
                                       !IsStartAndFollow(old, address.key, setting.value)) ||
                                      (boost::starts_with(old.key, "node.trace_") &&
                                       address.key != "node.trace");
                           }),
            settings.end());
    }
    ClearWall(settings, address, setting.value);
    settings.push_back({address.key, setting.value, setting.origin});
}

/** Gives the groups their sizes, which have to be known before their members can be named. */
void
OverrideCounts(std::vector<Entity>& entities, const Settings& counts)
{
    std::vector<std::pair<Entity*, const Setting*>> named;
    for (const Setting& setting : counts)
    {
        const std::string name = KeyPath(setting.key).name;
        const auto own = std::find_if(entities.begin(), entities.end(), [&](const Entity& entity) {
            return entity.kind == "node" && entity.name == name;
        });
        if (own != entities.end())
        {
            named.emplace_back(&*own, &setting);
            continue;
        }
        // A pattern makes no group of a single node, which would change its name.
        bool matched = !HasWildcard(name);
        for (Entity& entity : entities)
        {
            if (FindSetting(entity.settings, "node.count") != nullptr &&
                FitsPattern(entity.name, name))
            {
                entity.settings.push_back({"node.count", setting.value, setting.origin});
                matched = true;
            }
        }
        if (!matched)
        {
            throw setting.Blame("the pattern " + Quote(name) + " matches no group of nodes");
        }
    }
    for (const auto& [entity, setting] : named)
    {
        entity->settings.push_back({"node.count", setting->value, setting->origin});
    }
}

/** Applies an override to the entities that it names. */
void
OverrideAll(ScenarioDocument& document, const Setting& setting, const EntityIndex::Found& found)
{
    const KeyPath address(setting.key);
    const bool pattern = found.naming == EntityIndex::Naming::PATTERN;
    for (const auto& [index, byGroup] : found.entities)
    {
        Entity& entity = document.entities[index];
        Setting own = setting;
        own.origin += pattern ? " " + setting.key + " on " + Quote(entity.name) : "";
        if (address.key == "node.trace_node" && byGroup)
        {
            own.value = CountOn(setting.value, entity.name.substr(entity.group.size()));
        }
        const Settings before = entity.settings;
        Override(entity.settings, address, own);
        const auto withName = [&](const std::string& key) {
            return entity.kind + "." + entity.name + key.substr(entity.kind.size());
        };
        for (const Setting& old : before)
        {
            if (old.key == address.key || FindSetting(entity.settings, old.key) == nullptr)
            {
                document.setBy.erase(withName(old.key));
            }
        }
        if (pattern || byGroup)
        {
            document.setBy[withName(address.key)] = setting.key;
        }
    }
}

std::vector<Entity>
ExpandGroups(const std::vector<Entity>& entities)
{
    std::vector<Entity> expanded;
    int nodes = 0;
    for (const Entity& entity : entities)
    {
        NodeConfig node;
        try
        {
            node = entity.kind == "node" ? ReadEntity<NodeConfig>(entity.settings) : node;
        }
        catch (const InputError& error)
        {
            throw Locate(error, entity.settings, entity.origin);
        }
        if (!entity.members.empty())
        {
            node.count = std::min<size_t>(entity.members.size(), MAX_NODES + 1);
        }
        nodes += entity.kind == "node" ? node.count.value_or(1) : 0;
        if (nodes > MAX_NODES)
        {
            throw InputError(entity.origin + ": a scenario has at most " +
                             std::to_string(MAX_NODES) + " nodes");
        }
        if (!node.count)
        {
            expanded.push_back(entity);
            continue;
        }
        for (int i = 0; i < *node.count; ++i)
        {
            const std::string own = entity.members.empty() ? std::to_string(i) : entity.members[i];
            Entity& member = expanded.emplace_back(Entity{entity.kind,
                                                          entity.origin,
                                                          entity.name + own,
                                                          entity.settings,
                                                          entity.name});
            if (node.GetTraceNode())
            {
                member.settings.push_back(
                    {"node.trace_node",
                     CountOn(node.traceNode, own),
                     FindSetting(entity.settings, "node.trace_node")->origin});
            }
        }
    }
    return expanded;
}

} // namespace

std::string
CheckOverride(const Setting& setting)
{
    const KeyPath address(setting.key);
    if (!IsEntityKind(address.kind))
    {
        if (!IsKnown(setting.key))
        {
            throw InputError(setting.origin + ": " +
                             DescribeUnknown("key", setting.key, GetScenarioKeys()));
        }
        return setting.key;
    }
    if (address.name.empty())
    {
        throw setting.Blame("say which " + address.kind + ", as in " + address.kind +
                            (HasName(address.kind) ? ".NAME" : ".1") + ".KEY");
    }
    if (address.key == address.kind + ".name")
    {
        throw setting.Blame("a name cannot be changed from the command line");
    }
    if (!IsKnown(address.key))
    {
        std::vector<std::string> keys;
        for (const std::string& key : GetScenarioKeys())
        {
            if (KeyPath(key).kind == address.kind)
            {
                keys.push_back(address.kind + "." + address.name + key.substr(address.kind.size()));
            }
        }
        throw InputError(setting.origin + ": " + DescribeUnknown("key", setting.key, keys));
    }
    return address.key;
}

ScenarioDocument::ScenarioDocument(const InputFile& file)
{
    const toml::table root = ParseToml(file);
    // First, since a newer file's other keys would only confuse.
    if (root["format"].value_or(0.0) > SCENARIO_FORMAT)
    {
        throw InputError(file.Locate(root["format"].node()->source().begin.line) +
                         ": format: the file is from a newer release; this one reads format " +
                         std::to_string(SCENARIO_FORMAT));
    }
    const std::vector<std::string> sections{"radio",
                                            "channel",
                                            "mac",
                                            "cooperation",
                                            "wall",
                                            "box",
                                            "layer",
                                            "forbidden",
                                            "node",
                                            "flow",
                                            "ranging"};
    for (const auto& [name, node] : root)
    {
        const std::string key(name.str());
        const bool isSection = std::find(sections.begin(), sections.end(), key) != sections.end();
        if (IsEntityKind(key))
        {
            const auto found = ReadEntities(file, key, node);
            std::vector<Entity>& list = key == "layer" ? layers : entities;
            list.insert(list.end(), found.begin(), found.end());
        }
        else if (isSection && node.is_table())
        {
            ReadSection(file, key, *node.as_table(), globals);
        }
        else if (isSection)
        {
            throw InputError(file.Locate(node.source().begin.line) +
                             ": write this section once, as [" + key + "]");
        }
        else if (node.is_table() || node.is_array_of_tables())
        {
            throw InputError(file.Locate(node.source().begin.line) + ": " +
                             DescribeUnknown("section", key, sections));
        }
        else
        {
            globals.push_back(ReadKnown(file, key, node));
        }
    }
}

void
Require(const Entity& entity, std::initializer_list<const char*> names)
{
    for (const std::string name : names)
    {
        if (FindSetting(entity.settings, entity.kind + "." + name) == nullptr)
        {
            throw InputError("this " + entity.kind + " needs '" + name + "'");
        }
    }
}

Settings
WithPlainMaterial(Settings settings)
{
    for (Setting& setting : settings)
    {
        setting.value = boost::ends_with(setting.key, ".material") ? NameMaterial(setting.value)
                                                                   : setting.value;
    }
    return settings;
}

std::vector<Entity>
ScenarioDocument::OverrideLayers(const Settings& overrides) const
{
    std::vector<Entity> table = layers;
    for (const Setting& setting : overrides)
    {
        CheckOverride(setting);
        const KeyPath address(setting.key);
        if (address.kind != "layer")
        {
            continue;
        }
        const auto known = std::find_if(table.rbegin(), table.rend(), [&](const Entity& layer) {
            return boost::iequals(layer.name, address.name);
        });
        const Entity fresh{"layer",
                           setting.origin,
                           address.name,
                           {{"layer.name", address.name, setting.origin}}};
        Override((known != table.rend() ? *known : table.emplace_back(fresh)).settings,
                 address,
                 setting);
    }
    return table;
}

Entity
ScenarioDocument::Foresee(Entity node, const Settings& overrides)
{
    for (const bool patterns : {true, false})
    {
        for (const Setting& setting : overrides)
        {
            const KeyPath address(setting.key);
            if (address.kind == "node" && (address.name != node.name) == patterns &&
                FitsPattern(node.name, address.name))
            {
                Override(node.settings, address, setting);
            }
        }
    }
    return node;
}

void
ScenarioDocument::Apply(const Settings& overrides)
{
    layers = OverrideLayers(overrides);
    Settings forEntities;
    Settings counts;
    for (const Setting& setting : overrides)
    {
        const KeyPath address(setting.key);
        if (address.kind != "layer")
        {
            (IsEntityKind(address.kind) ? forEntities : globals).push_back(setting);
        }
        if (address.key == "node.count")
        {
            counts.push_back(setting);
        }
    }
    OverrideCounts(entities, counts);
    const std::vector<Entity> written = std::move(entities);
    entities = ExpandGroups(written);
    if (forEntities.empty())
    {
        return;
    }
    const EntityIndex index(written, entities);
    std::multimap<EntityIndex::Naming, std::pair<const Setting*, EntityIndex::Found>> inOrder;
    for (const Setting& setting : forEntities)
    {
        const KeyPath address(setting.key);
        try
        {
            const EntityIndex::Found found = index.Find(address.kind, address.name);
            if (address.key != "node.count")
            {
                inOrder.emplace(found.naming, std::pair(&setting, found));
            }
            else if (found.naming == EntityIndex::Naming::MEMBER)
            {
                throw InputError("a member of a group has no count");
            }
        }
        catch (const InputError& error)
        {
            throw setting.Blame(error.what());
        }
    }
    for (const auto& [naming, step] : inOrder)
    {
        OverrideAll(*this, *step.first, step.second);
    }
}

std::string
MakeExtensible(const InputFile& file)
{
    // TOML closes a list that is written as node = [...].
    toml::table root = ParseToml(file);
    bool closed = false;
    for (auto entry = root.begin(); entry != root.end();)
    {
        toml::array* list =
            IsEntityKind(std::string(entry->first.str())) ? entry->second.as_array() : nullptr;
        if (list != nullptr && list->empty())
        {
            closed = true;
            entry = root.erase(entry);
            continue;
        }
        for (size_t i = 0; list != nullptr && i < list->size(); ++i)
        {
            if (toml::table* item = (*list)[i].as_table(); item != nullptr && item->is_inline())
            {
                closed = true;
                item->is_inline(false);
            }
        }
        ++entry;
    }
    if (!closed)
    {
        return file.text;
    }
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << root;
    return text.str();
}

} // namespace ns3::uwb
