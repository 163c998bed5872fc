// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-layer-table.h"

#include "uwb-layer-name.h"

#include "ns3/uwb-heading.h"
#include "ns3/uwb-material.h"
#include "ns3/uwb-track.h"

#include <boost/algorithm/string.hpp>

namespace ns3::uwb
{

namespace
{

constexpr double THICKEST_WALL_M = 0.6;
constexpr double THICKEST_SCREEN_M = 0.15; //!< a low thing of wood, glass or metal is else a box
constexpr double THINNEST_DRAWN_M = 0.05;  //!< a narrower polyline has only the width of a pen
constexpr double LOWEST_DRAWN_M = 0.2;

/** What all the names of a layer say. */
struct LayerReading : LayerSense
{
    size_t tag = SIZE_MAX; //!< the index of the name that tells its material, or that it is no wall
};

/** An entry of the table that matches a layer. */
struct LayerMatch
{
    const LayerConfig* entry;
    bool overrules; //!< a material that the layer names itself
};

/** Gives each layer its kind of wall. */
class LayerClassifier
{
  public:
    LayerClassifier(const Drawing& drawing, double sizeM, const std::vector<LayerConfig>& table)
        : m_sizeM(sizeM),
          m_drawsSizes(drawing.drawsSizes),
          m_hasFeatures(drawing.hasFeatures),
          m_table(table)
    {
    }

    /** \return what the nearest of its names say that say anything */
    LayerReading Read(const DrawnLayer& layer)
    {
        LayerReading reading;
        for (size_t i = 0; i < layer.tags.size() && reading.tag == SIZE_MAX; ++i)
        {
            if (boost::contains(layer.tags[i], "="))
            {
                continue;
            }
            const LayerSense& own = ReadName(layer.tags[i]);
            reading.other = own.other && !reading.wall;
            reading.material = own.other ? "" : own.material;
            reading.tag = own.other || !own.material.empty() ? i : SIZE_MAX;
            reading.doubtful = reading.doubtful || own.doubtful;
            reading.wall = reading.wall || (own.wall && !own.other);
            reading.room = reading.room || own.room;
            reading.fitting = reading.fitting || own.fitting;
        }
        if (layer.material.empty() && !layer.lossDb)
        {
            return reading;
        }
        // A property makes a wall of anything upright, a door too.
        LayerReading stated;
        stated.other =
            m_hasFeatures &&
            std::any_of(layer.tags.begin(), layer.tags.end(), [this](const std::string& tag) {
                return !boost::contains(tag, "=") && ReadName(tag).flat;
            });
        stated.wall = !stated.other;
        const std::string& named = ReadName(layer.material).material;
        stated.material = layer.lossDb || stated.other ? ""
                          : named.empty()              ? layer.material
                                                       : named;
        return stated;
    }

    /** \return the table's entries for a layer: patterns, and then names from the outermost in */
    std::vector<LayerMatch> FindEntries(const DrawnLayer& layer, const LayerReading& sense)
    {
        std::multimap<size_t, LayerMatch> ranked;
        for (const LayerConfig& entry : m_table)
        {
            const std::string name = boost::to_lower_copy(entry.name, std::locale::classic());
            for (size_t i = 0; i < layer.tags.size(); ++i)
            {
                const std::string tag = boost::to_lower_copy(layer.tags[i], std::locale::classic());
                const bool exact = tag == name || tag == "class=" + name;
                if (!exact && (boost::contains(name, "=") != boost::contains(tag, "=") ||
                               !FitsPattern(tag, name)))
                {
                    continue;
                }
                used.insert(&entry);
                // A door or a window within a group of walls stays what it is.
                const bool own = i <= sense.tag || boost::contains(name, "=");
                const bool meant = exact ? own || !sense.other
                                         : !layer.hidden && (!sense.other || ReadName(name).other);
                if (meant || entry.skip)
                {
                    ranked.emplace(exact ? layer.tags.size() - i : 0,
                                   LayerMatch{&entry, exact && own});
                }
                break;
            }
        }
        std::vector<LayerMatch> matches;
        std::transform(ranked.begin(),
                       ranked.end(),
                       std::back_inserter(matches),
                       [](const auto& pair) { return pair.second; });
        return matches;
    }

    WallKind MakeKind(const DrawnLayer& layer,
                      const LayerSense& sense,
                      const std::vector<LayerMatch>& matches) const
    {
        if (!layer.problem.empty())
        {
            throw InputError(layer.problem);
        }
        const auto getSizeM = [&](double size, double leastDrawnM) {
            const double metres = std::round(1e3 * size * m_sizeM) / 1e3;
            return metres >= (m_drawsSizes ? leastDrawnM : 1e-3) ? std::optional(metres)
                                                                 : std::nullopt;
        };
        WallKind kind{sense.material,
                      layer.lossDb,
                      getSizeM(layer.thickness, THINNEST_DRAWN_M),
                      getSizeM(layer.height, LOWEST_DRAWN_M)};
        std::optional<double> maxThicknessM;
        const bool centred = layer.centred && kind.thicknessM;
        for (const auto& [entry, overrules] : matches)
        {
            const bool replaces = overrules || !(IsMaterial(sense.material) || layer.lossDb);
            if (replaces && (entry->lossDb || entry->material != "auto"))
            {
                kind.material = entry->lossDb ? "" : entry->material;
                kind.lossDb = entry->lossDb;
            }
            kind.thicknessM = entry->thicknessM && (replaces || entry->material == "auto")
                                  ? entry->thicknessM
                                  : kind.thicknessM;
            kind.heightM = entry->heightM ? entry->heightM : kind.heightM;
            maxThicknessM = entry->maxThicknessM ? entry->maxThicknessM : maxThicknessM;
        }
        kind.material = boost::iequals(kind.material, "none") ? "" : kind.material;
        if (!kind.material.empty() && !IsMaterial(kind.material))
        {
            throw InputError(DescribeUnknown("material", kind.material, GetMaterialNames()) +
                             "; give a [[layer]] of that name one of " +
                             Join(GetMaterialNames(), ", ") + ", or a loss_db");
        }
        const bool boxy = kind.heightM && IsAmong(kind.material, "wood glass metal");
        kind.maxThicknessM = maxThicknessM.value_or(centred ? 0
                                                    : boxy  ? THICKEST_SCREEN_M
                                                            : THICKEST_WALL_M);
        return kind;
    }

    std::set<const LayerConfig*> used;

  private:
    const LayerSense& ReadName(const std::string& name)
    {
        const auto [entry, fresh] = m_senses.try_emplace(name);
        return fresh ? entry->second = LayerSense::Read(name) : entry->second;
    }

    double m_sizeM;
    bool m_drawsSizes;
    bool m_hasFeatures;
    const std::vector<LayerConfig>& m_table;
    std::map<std::string, LayerSense> m_senses; //!< by name
};

/** Passes over the walls of other storeys than the one asked for. */
void
KeepLevel(const Drawing& drawing,
          const std::string& level,
          std::vector<std::optional<WallKind>>& kinds)
{
    std::set<std::string> levels;
    for (size_t i = 0; i < kinds.size(); ++i)
    {
        const std::vector<std::string> own = SplitWords(drawing.layers[i]->level, ";");
        if (kinds[i] && !own.empty())
        {
            levels.insert(own.begin(), own.end());
            kinds[i] = level.empty() || std::count(own.begin(), own.end(), level) > 0
                           ? kinds[i]
                           : std::nullopt;
        }
    }
    CheckLevel(levels, level);
}

} // namespace

const ParameterTable<LayerConfig>&
LayerConfig::GetParameters()
{
    using C = LayerConfig;
    std::vector<std::string> materials = GetMaterialNames();
    materials.insert(materials.begin(), "auto");
    static const auto table =
        ParameterTable<C>()
            .Text("layer.name", &C::name, "text")
            .Help("A layer, a group, a class or a property's value in the drawing, in any letter "
                  "case; or KEY=VALUE, or a pattern with * and ?.")
            .Choice("layer.material", &C::material, materials)
            .Help("What its walls are made of; auto is what the drawing says.")
            .When(USES_FLOOR, HAS_DRAWING)
            .Number("layer.loss_db", &C::lossDb, {0, 1000, "dB"})
            .Help("What a link loses in each, in place of a material.")
            .When(USES_FLOOR, HAS_DRAWING)
            .Number("layer.thickness_m", &C::thicknessM, {0.001, 5, "m"})
            .Help("Their thickness; auto is as drawn, or else usual for the material.")
            .When(USES_FLOOR, HAS_DRAWING)
            .Number("layer.height_m", &C::heightM, {0.01, 1e4, "m"})
            .Help(
                "Their height, which makes outlines boxes; auto is as drawn, or else the ceiling.")
            .When(USES_FLOOR, HAS_DRAWING)
            .Number("layer.max_thickness_m", &C::maxThicknessM, {0, 5, "m"})
            .Help("Parallel lines up to so far apart are the faces of one wall; auto is 0.6 m, but "
                  "0.15 m for wood, glass and metal with a height.")
            .When(USES_FLOOR, HAS_DRAWING)
            .Boolean("layer.skip", &C::skip)
            .Help("Whether it is passed over.")
            .When(USES_FLOOR, HAS_DRAWING);
    return table;
}

bool
WallKind::operator<(const WallKind& other) const
{
    return std::tie(material, lossDb, thicknessM, heightM, maxThicknessM) <
           std::tie(other.material,
                    other.lossDb,
                    other.thicknessM,
                    other.heightM,
                    other.maxThicknessM);
}

void
CheckLevel(const std::set<std::string>& levels, const std::string& level)
{
    if (level.empty() ? levels.size() > 1 : levels.count(level) == 0)
    {
        throw InputError((levels.empty() ? "its walls have no levels"
                                         : "it has walls on the levels " +
                                               ListNames({levels.begin(), levels.end()})) +
                         (level.empty() ? "; choose one with walls_level"
                                        : ", so walls_level cannot be " + Quote(level)));
    }
}

std::string
ListLayers(const Drawing& drawing, const std::function<bool(size_t layer)>& picks)
{
    constexpr size_t MAX_LISTED = 12;
    std::map<std::string_view, size_t> counts;
    for (const DrawnLine& line : drawing.lines)
    {
        if (picks(line.layer))
        {
            ++counts[drawing.layers[line.layer]->name];
        }
    }
    std::multimap<size_t, std::string_view, std::greater<>> ranked;
    for (const auto& [name, count] : counts)
    {
        ranked.emplace(count, name);
    }
    std::vector<std::string> listed;
    for (auto entry = ranked.begin(); entry != ranked.end() && listed.size() < MAX_LISTED; ++entry)
    {
        listed.push_back(Quote(std::string(entry->second)) + " (" +
                         SpellCount(entry->first, "line") + ")");
    }
    return Join(listed, ", ") +
           (ranked.size() > MAX_LISTED
                ? " and " + std::to_string(ranked.size() - MAX_LISTED) + " more"
                : "");
}

std::vector<std::optional<WallKind>>
ClassifyLayers(const Drawing& drawing,
               double sizeM,
               const std::vector<LayerConfig>& table,
               const std::string& level,
               std::set<std::string>& notes)
{
    LayerClassifier classifier(drawing, sizeM, table);
    std::vector<std::optional<WallKind>> kinds(drawing.layers.size());
    std::vector<bool> open(kinds.size()); // whether nothing tells what a layer is
    std::set<std::string> openNames;
    bool known = false;
    bool rooms = false;
    bool doubtful = false;
    for (size_t i = 0; i < kinds.size(); ++i)
    {
        const DrawnLayer& layer = *drawing.layers[i];
        const LayerReading sense = classifier.Read(layer);
        const auto entries = classifier.FindEntries(layer, sense);
        if (entries.empty() ? !layer.hidden && (sense.wall || !sense.material.empty())
                            : !entries.back().entry->skip)
        {
            kinds[i] = classifier.MakeKind(layer, sense, entries);
            // Windows, columns and racks alone are no sign that the walls have been found.
            const bool low = kinds[i]->heightM && IsAmong(kinds[i]->material, "wood metal");
            known = known || sense.wall ||
                    !(sense.fitting || low || (entries.empty() && sense.material == "glass"));
        }
        else if (entries.empty() && !layer.hidden && !sense.other)
        {
            open[i] = true;
            openNames.insert(layer.name);
            doubtful = doubtful || sense.doubtful;
            rooms = rooms || (sense.room && drawing.hasFeatures); // as in IMDF and OpenStreetMap
        }
    }
    if (!known && !rooms && (openNames.size() > 1 || doubtful))
    {
        throw InputError("no layer's name tells that it has the walls; give those among " +
                         ListLayers(drawing, [&](size_t i) { return open[i]; }) +
                         " a material with [[layer]], or with --set layer.NAME.material=brick");
    }
    for (size_t i = 0; i < kinds.size() && !known; ++i)
    {
        if (const DrawnLayer& layer = *drawing.layers[i];
            open[i] && (!rooms || classifier.Read(layer).room))
        {
            kinds[i] = classifier.MakeKind(layer, {}, {});
        }
    }
    if (!drawing.drawsSizes)
    {
        KeepLevel(drawing, level, kinds);
    }
    for (const LayerConfig& entry : table)
    {
        if (classifier.used.count(&entry) == 0)
        {
            notes.insert("[[layer]] " + Quote(entry.name) + " matches none of " +
                         ListLayers(drawing, [](size_t) { return true; }));
        }
    }
    return kinds;
}

} // namespace ns3::uwb
