// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_MATERIAL_H
#define UWB_MATERIAL_H

#include "ns3/uwb-band.h"

#include <array>
#include <complex>
#include <optional>
#include <string>
#include <vector>

namespace ns3::uwb
{

/** \return "none", and then the materials that a wall can be made of */
std::vector<std::string> GetMaterialNames();

/** \return the name of the material that a word such as "drywall" means; else the word itself */
std::string NameMaterial(const std::string& word);

/** A solid layer in air, as in section 2.2.2 of ITU-R P.2040-3. */
struct Slab
{
    /** What becomes of a plane wave's field along the slab, with the reflections within it. */
    struct Coefficients
    {
        std::complex<double> face; //!< the reflection of the first face alone
        std::complex<double> reflection;
        std::complex<double> transmission; //!< from one face to the other
    };

    /** \param name of a material \param givenM the thickness; none for the usual one \throw
     * InputError */
    Slab(std::string_view name, const std::optional<double>& givenM);

    /** \return the complex relative permittivity */
    std::complex<double> GetPermittivity(double ghz) const;

    /**
     * \param permittivity at that frequency
     * \param ghz the frequency
     * \param cosine of the angle from the normal
     * \return the coefficients of the TE and of the TM wave, which are the same at right angles
     */
    std::array<Coefficients, 2> GetCoefficients(const std::complex<double>& permittivity,
                                                double ghz,
                                                double cosine) const;

    std::string_view material; //!< stays valid
    double thicknessM;
};

/**
 * \param material one of those
 * \param thicknessM of the wall; none for the usual one
 * \param band over which the power is averaged
 * \return the loss of a solid slab at right angles, with the reflections within it
 */
double GetWallLossDb(const std::string& material,
                     const std::optional<double>& thicknessM,
                     const Band& band);

} // namespace ns3::uwb

#endif // UWB_MATERIAL_H
