// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-layer-name.h"

#include "ns3/uwb-heading.h"
#include "ns3/uwb-material.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string.hpp>

#include <set>

namespace ns3::uwb
{

namespace
{

// Each is in the singular.
constexpr std::string_view WALL_WORDS = "partition mur muro pared parede parete muur cloison";
constexpr std::array WALL_ENDINGS{"wall", "wand", "w\u00e4nde", "waende", "mauer", "mauerwerk"};
constexpr std::string_view ROOM_WORDS = "room unit building footprint";
constexpr std::string_view ANNOTATION_WORDS =
    "text txt anno annotation note label iden dim dimension measurement guide grid axis hatch "
    "hatche patt pattern title border defpoint legend symbol tag";
constexpr std::string_view THING_WORDS =
    "door t\u00fcr t\u00fcren porte puerta light socket cabinet highway railway waterway natural "
    "landuse leisure";
constexpr std::string_view FLAT_WORDS = "floor flooring slab roof ceiling beam stair tile";
constexpr std::string_view STOREY_WORDS = "ground first second third upper lower top st nd rd th";
constexpr std::string_view FITTING_WORDS =
    "col column pillar post rack shelf shelve shelving furniture furn";
constexpr std::array<std::array<std::string_view, 2>, 5> MATERIAL_WORDS{
    {{"concrete", "conc beton stahlbeton"},
     {"brick", "ziegel brique ladrillo"},
     {"plasterboard", "gyp gipskarton stud"},
     {"wood", "holz"},
     {"glass", "glaz glas fenster"}}};

/** \return a name's words and their singulars, without numbers; and all of them as one */
std::set<std::string>
ListWordForms(const std::string& name)
{
    std::vector<std::string> words = SplitName(name);
    words.push_back(Join(words, ""));
    std::set<std::string> forms;
    for (std::string& word : words)
    {
        boost::trim_if(word, boost::is_digit(std::locale::classic()));
        forms.insert({word, word.substr(0, word.size() - (boost::ends_with(word, "s") ? 1 : 0))});
    }
    return forms;
}

} // namespace

bool
IsMaterial(const std::string& word)
{
    static const std::vector<std::string> names = GetMaterialNames();
    return std::find(names.begin() + 1, names.end(), word) != names.end();
}

LayerSense
LayerSense::Read(const std::string& name)
{
    // An external reference puts its own name and "$0$" or a bar before its layers'.
    const std::string own = name.substr(name.find_last_of("$|") + 1);
    const std::set<std::string> forms = ListWordForms(own);
    const auto says = [&](std::string_view some) {
        return std::any_of(forms.begin(), forms.end(), [&](const std::string& form) {
            return IsAmong(form, some);
        });
    };
    std::set<std::string> materials;
    bool wall = says(WALL_WORDS);
    bool lit = false; // as in "ELIGHTWALL"
    for (const std::string& form : forms)
    {
        wall =
            wall || std::any_of(WALL_ENDINGS.begin(), WALL_ENDINGS.end(), [&](const char* ending) {
                return boost::ends_with(form, ending);
            });
        lit = lit || boost::contains(form, "lightwall");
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
    if (says("stud"))
    {
        materials = {"plasterboard"}; // whatever its studs are of
    }
    LayerSense sense{materials.size() == 1 ? *materials.begin() : ""};
    const bool thing = says(THING_WORDS) || lit;
    sense.flat = says(FLAT_WORDS) && !wall && !says(STOREY_WORDS) &&
                 own.find_first_of("0123456789") == std::string::npos;
    sense.fitting = says(FITTING_WORDS) && !wall;
    sense.doubtful = wall && thing && materials.empty() && forms.count("walls") == 0;
    sense.other = says(ANNOTATION_WORDS) || (thing && !wall) ||
                  (sense.flat && !materials.empty()) ||
                  (says("furniture furn") && !wall && materials.empty());
    sense.wall = (wall || materials.size() > 1) && !sense.doubtful;
    sense.room = says(ROOM_WORDS);
    return sense;
}

} // namespace ns3::uwb
