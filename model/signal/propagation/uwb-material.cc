// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-material.h"

#include "ns3/uwb-text.h"
#include "ns3/uwb-units.h"

#include <algorithm>
#include <array>
#include <complex>
#include <locale>

namespace ns3::uwb
{

namespace
{

/** From Table 3 of ITU-R P.2040-3: the conductivity is `siemensPerM` times the frequency in GHz to
 * the `exponent`. */
struct Material
{
    const char* name;
    double permittivity;
    double siemensPerM;
    double exponent;
    double usualM;        //!< our choice
    const char* synonyms; //!< with commas between, in lower case and without spaces
};

constexpr std::array MATERIALS{
    Material{"concrete", 5.24, 0.0462, 0.7822, 0.2, "cement, solidconcrete, pouredconcrete"},
    Material{"brick", 3.91, 0.0238, 0.16, 0.12, "bricks, brickwork, claybrick"},
    Material{
        "plasterboard",
        2.73,
        0.0085,
        0.9395,
        0.025,
        "drywall, drylining, gypsum, gypsumboard, gypboard, gyproc, gyprock, sheetrock, wallboard"},
    Material{"wood", 1.99, 0.0047, 1.0718, 0.04, "wooden, timber, lumber, hardwood, softwood"},
    Material{"glass", 6.31, 0.0036, 1.3394, 0.006, "glazing, window"},
    Material{"metal", 1, 1e7, 0, 0.001, "steel, iron, aluminium, aluminum, sheetmetal"}};

constexpr double MAX_DB = 200;
constexpr double VACUUM_F_PER_M = 8.854187817e-12;

double
GetTransmission(const Material& material, double thicknessM, double ghz)
{
    using Complex = std::complex<double>;
    const Complex index =
        std::sqrt(Complex(material.permittivity,
                          -material.siemensPerM * std::pow(ghz, material.exponent) /
                              (2e9 * M_PI * ghz * VACUUM_F_PER_M)));
    const Complex reflection = std::pow((1.0 - index) / (1.0 + index), 2);
    const Complex passage =
        std::exp(Complex(0, -2 * M_PI * ghz * thicknessM / LIGHT_M_PER_NS) * index);
    return std::norm((1.0 - reflection) * passage / (1.0 - reflection * passage * passage));
}

} // namespace

std::vector<std::string>
GetMaterialNames()
{
    std::vector<std::string> names{"none"};
    for (const Material& material : MATERIALS)
    {
        names.emplace_back(material.name);
    }
    return names;
}

std::string
NameMaterial(const std::string& word)
{
    std::string letters;
    for (const char letter : word)
    {
        if (letter != ' ' && letter != '-' && letter != '_')
        {
            letters += std::tolower(letter, std::locale::classic());
        }
    }
    for (const Material& material : MATERIALS)
    {
        const std::vector<std::string> synonyms = SplitList(material.synonyms);
        if (letters == material.name || std::count(synonyms.begin(), synonyms.end(), letters) > 0)
        {
            return material.name;
        }
    }
    return word;
}

double
GetWallLossDb(const std::string& material,
              const std::optional<double>& thicknessM,
              const Band& band)
{
    constexpr int STEPS = 200;
    for (const Material& known : MATERIALS)
    {
        if (material == known.name)
        {
            double mean = 0;
            for (int step = 0; step < STEPS; ++step)
            {
                mean += GetTransmission(
                            known,
                            thicknessM.value_or(known.usualM),
                            1e-9 * (band.lowHz + (step + 0.5) * band.GetWidthHz() / STEPS)) /
                        STEPS;
            }
            return std::min(-ToDb(mean), MAX_DB);
        }
    }
    return 0;
}

} // namespace ns3::uwb
