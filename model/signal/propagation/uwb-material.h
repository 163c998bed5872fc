// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_MATERIAL_H
#define UWB_MATERIAL_H

#include "ns3/uwb-band.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::uwb
{

/** \return "none", and then the materials that a wall can be made of */
std::vector<std::string> GetMaterialNames();

/** \return the name of the material that a word such as "drywall" means; else the word itself */
std::string NameMaterial(const std::string& word);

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
