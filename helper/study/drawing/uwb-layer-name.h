// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LAYER_NAME_H
#define UWB_LAYER_NAME_H

#include <string>

namespace ns3::uwb
{

/** What the name of a layer says of its lines. */
struct LayerSense
{
    /** Reads the words of a name such as "A-WALL-BRICK". */
    static LayerSense Read(const std::string& name);

    std::string material;  //!< if it names just one
    bool wall = false;     //!< whether it says that they are walls
    bool room = false;     //!< or the outlines of rooms
    bool other = false;    //!< or no walls, such as text or doors
    bool flat = false;     //!< or a floor, a ceiling or a roof
    bool fitting = false;  //!< or columns or racks, which are not the building's walls
    bool doubtful = false; //!< or both a wall and a thing on one, as in "wall light"
};

/** \return whether a word is the name of a material */
bool IsMaterial(const std::string& word);

} // namespace ns3::uwb

#endif // UWB_LAYER_NAME_H
