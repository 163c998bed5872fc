// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-material.h"

#include "ns3/uwb-input-error.h"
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

const Material&
FindMaterial(std::string_view name)
{
    for (const Material& material : MATERIALS)
    {
        if (name == material.name)
        {
            return material;
        }
    }
    throw InputError("wall.material",
                     DescribeUnknown("material", std::string(name), GetMaterialNames()));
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

Slab::Slab(std::string_view name, const std::optional<double>& givenM)
    : material(FindMaterial(name).name),
      thicknessM(givenM.value_or(FindMaterial(name).usualM))
{
}

std::complex<double>
Slab::GetPermittivity(double ghz) const
{
    const Material& known = FindMaterial(material);
    return {known.permittivity,
            -known.siemensPerM * std::pow(ghz, known.exponent) /
                (2e9 * M_PI * ghz * VACUUM_F_PER_M)};
}

std::array<Slab::Coefficients, 2>
Slab::GetCoefficients(const std::complex<double>& permittivity, double ghz, double cosine) const
{
    using Complex = std::complex<double>;
    const Complex root = std::sqrt(permittivity - (1 - cosine * cosine));
    const Complex passage =
        std::exp(Complex(0, -2 * M_PI * ghz * thicknessM / LIGHT_M_PER_NS) * root);
    const auto ofFace = [&](const Complex& face) {
        const Complex echoes = 1.0 / (1.0 - face * face * passage * passage);
        return Coefficients{face,
                            face * (1.0 - passage * passage) * echoes,
                            (1.0 - face * face) * passage * echoes};
    };
    return {ofFace((cosine - root) / (cosine + root)),
            ofFace((root - permittivity * cosine) / (root + permittivity * cosine))};
}

double
GetWallLossDb(const std::string& material,
              const std::optional<double>& thicknessM,
              const Band& band)
{
    constexpr int STEPS = 200;
    const Slab slab(material, thicknessM);
    double mean = 0;
    for (int step = 0; step < STEPS; ++step)
    {
        const double ghz = 1e-9 * (band.lowHz + (step + 0.5) * band.GetWidthHz() / STEPS);
        mean += std::norm(slab.GetCoefficients(slab.GetPermittivity(ghz), ghz, 1)[0].transmission) /
                STEPS;
    }
    return std::min(-ToDb(mean), MAX_DB);
}

} // namespace ns3::uwb
