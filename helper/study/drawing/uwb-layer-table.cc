// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-layer-table.h"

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

// The words in layers' names, in the singular.
constexpr std::string_view WALL_WORDS = "wall partition wand w\u00e4nde waende mauer mur muro "
                                        "pared parede parete muur cloison innerwall outerwall";
constexpr std::string_view ROOM_WORDS = "room unit building footprint";
constexpr std::string_view NO_WALL_WORDS =
    "text txt anno annotation note label iden dim dimension measurement guide grid axis hatch "
    "hatche patt pattern "
    "door t\u00fcr t\u00fcren porte puerta title border defpoint legend symbol light socket tag "
    "cabinet";
constexpr std::string_view LEVEL_WORDS =
    "floor flooring slab roof ceiling beam stair tile furniture furn";
constexpr std::array<std::array<std::string_view, 2>, 5> MATERIAL_WORDS{
    {{"concrete", "conc beton stahlbeton"},
     {"brick", "ziegel brique ladrillo"},
     {"plasterboard", "gyp gipskarton"},
     {"wood", "holz"},
     {"glass", "glaz glas fenster"}}};

/** What a layer's names say of it. */
struct LayerSense
{
    std::string material;
    bool wall = false;
    bool room = false;
    bool other = false;    //!< whether it is known to be no wall
    size_t tag = SIZE_MAX; //!< the index of the name that tells this or the material
};

bool
IsMaterial(const std::string& word)
{
    static const std::vector<std::string> names = GetMaterialNames();
    return std::find(names.begin() + 1, names.end(), word) != names.end();
}

LayerSense
ReadLayerName(const std::string& name)
{
    LayerSense sense;
    std::set<std::string> materials;
    bool level = false;
    // An external reference puts its own name and "$0$" or a bar before its layers'.
    std::vector<std::string> words = SplitName(name.substr(name.find_last_of("$|") + 1));
    words.push_back(Join(words, ""));
    for (std::string word : words)
    {
        boost::trim_if(word, boost::is_digit(std::locale::classic()));
        for (const std::string& form :
             {word, word.substr(0, word.size() - (boost::ends_with(word, "s") ? 1 : 0))})
        {
            sense.wall = sense.wall || IsAmong(form, WALL_WORDS);
            sense.room = sense.room || IsAmong(form, ROOM_WORDS);
            sense.other = sense.other || IsAmong(form, NO_WALL_WORDS);
            level = level || IsAmong(form, LEVEL_WORDS);
            std::string material = NameMaterial(form);
            for (const auto& [meant, others] : MATERIAL_WORDS)
            {
                material = IsAmong(form, others) ? meant : material;
            }
            if (IsMaterial(material))
            {
                materials.insert(material);
            }
        }
    }
    sense.wall = sense.wall || materials.size() > 1;
    sense.other =
        sense.other || (level && !sense.wall && !materials.empty()) ||
        (!sense.wall && std::any_of(words.begin(), words.end(), [](const std::string& word) {
            return IsAmong(word, "furniture furn");
        }));
    sense.material = materials.size() == 1 ? *materials.begin() : "";
    return sense;
}

/** Gives each layer its kind of wall. */
class LayerClassifier
{
  public:
    LayerClassifier(double sizeM, bool drawsSizes, const std::vector<LayerConfig>& table)
        : m_sizeM(sizeM),
          m_drawsSizes(drawsSizes),
          m_table(table)
    {
    }

    /** \return what the nearest of its names say that say anything */
    LayerSense Read(const DrawnLayer& layer)
    {
        if (!layer.material.empty() || layer.lossDb)
        {
            return {layer.lossDb ? "" : NameMaterial(layer.material), true};
        }
        LayerSense sense;
        for (const std::string& tag : layer.tags)
        {
            if (tag.find('=') != std::string::npos || !sense.material.empty())
            {
                continue;
            }
            const auto [entry, fresh] = m_senses.try_emplace(tag);
            const LayerSense& own = fresh ? entry->second = ReadLayerName(tag) : entry->second;
            if (own.other)
            {
                sense.other = !sense.wall;
                sense.tag = sense.other ? &tag - layer.tags.data() : SIZE_MAX;
                break;
            }
            sense = {own.material, sense.wall || own.wall, sense.room || own.room};
            sense.tag = own.material.empty() ? SIZE_MAX : &tag - layer.tags.data();
        }
        return sense;
    }

    /** \return the table's entries for a layer: patterns, and then names from the outermost in */
    std::vector<const LayerConfig*> FindEntries(const DrawnLayer& layer, const LayerSense& sense)
    {
        std::multimap<size_t, const LayerConfig*> ranked;
        for (const LayerConfig& entry : m_table)
        {
            const std::string name = boost::to_lower_copy(entry.name, std::locale::classic());
            for (size_t i = 0; i < layer.tags.size(); ++i)
            {
                const std::string tag = boost::to_lower_copy(layer.tags[i], std::locale::classic());
                const bool fits = name == "*"
                                      ? entry.skip || (!layer.hidden && !sense.other)
                                      : boost::contains(name, "=") == boost::contains(tag, "=") &&
                                            FitsPattern(tag, name);
                // A door or a window within a group of walls stays what it is.
                const bool outer = i > sense.tag && !entry.skip && !boost::contains(tag, "=");
                if (outer && (fits || tag == name))
                {
                    used.insert(&entry);
                }
                else if (fits || tag == name)
                {
                    ranked.emplace(tag == name ? layer.tags.size() - i : 0, &entry);
                    used.insert(&entry);
                    break;
                }
            }
        }
        std::vector<const LayerConfig*> entries;
        for (const auto& [rank, entry] : ranked)
        {
            entries.push_back(entry);
        }
        return entries;
    }

    WallKind MakeKind(const DrawnLayer& layer,
                      const LayerSense& sense,
                      const std::vector<const LayerConfig*>& entries) const
    {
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
        for (const LayerConfig* entry : entries)
        {
            // A pattern fills in only where a name is no material.
            const bool overrules =
                !HasWildcard(entry->name) || !(IsMaterial(sense.material) || layer.lossDb);
            if (overrules && (entry->lossDb || entry->material != "auto"))
            {
                kind.material = entry->lossDb ? "" : entry->material;
                kind.lossDb = entry->lossDb;
            }
            kind.thicknessM = entry->thicknessM ? entry->thicknessM : kind.thicknessM;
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
        kind.maxThicknessM = maxThicknessM.value_or(boxy ? THICKEST_SCREEN_M : THICKEST_WALL_M);
        return kind;
    }

    std::set<const LayerConfig*> used;

  private:
    double m_sizeM;
    bool m_drawsSizes;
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
    if (level.empty() ? levels.size() > 1 : levels.count(level) == 0)
    {
        throw InputError((levels.empty() ? "its walls have no levels"
                                         : "it has walls on the levels " +
                                               ListNames({levels.begin(), levels.end()})) +
                         (level.empty() ? "; choose one with walls_level"
                                        : ", so walls_level cannot be " + Quote(level)));
    }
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
    LayerClassifier classifier(sizeM, drawing.drawsSizes, table);
    std::vector<std::optional<WallKind>> kinds(drawing.layers.size());
    std::vector<bool> open(kinds.size()); // whether nothing tells what a layer is
    std::set<std::string> openNames;
    bool known = false;
    bool rooms = false;
    for (size_t i = 0; i < kinds.size(); ++i)
    {
        const DrawnLayer& layer = *drawing.layers[i];
        const LayerSense sense = classifier.Read(layer);
        const auto entries = classifier.FindEntries(layer, sense);
        if (entries.empty() ? !layer.hidden && (sense.wall || !sense.material.empty())
                            : !entries.back()->skip)
        {
            kinds[i] = classifier.MakeKind(layer, sense, entries);
            // Windows alone are no sign that the walls have been found.
            known = known || sense.wall || !entries.empty() || sense.material != "glass";
        }
        else if (entries.empty() && !layer.hidden && !sense.other)
        {
            open[i] = true;
            openNames.insert(layer.name);
            rooms = rooms || (sense.room && drawing.hasFeatures); // as in IMDF and OpenStreetMap
        }
    }
    if (!known && !rooms && openNames.size() > 1)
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
    KeepLevel(drawing, level, kinds);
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
