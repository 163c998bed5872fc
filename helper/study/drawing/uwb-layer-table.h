// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LAYER_TABLE_H
#define UWB_LAYER_TABLE_H

#include "uwb-drawing.h"

#include "ns3/uwb-parameter-table.h"

#include <set>

namespace ns3::uwb
{

/** A `[[layer]]`. GetParameters() explains each member. */
struct LayerConfig
{
    std::string name;
    std::string material = "auto";
    std::optional<double> lossDb{};
    std::optional<double> thicknessM{};
    std::optional<double> heightM{};
    std::optional<double> maxThicknessM{};
    bool skip = false;

    /** \return the declarations of the members */
    static const ParameterTable<LayerConfig>& GetParameters();
};

/** What the lines of a layer are. */
struct WallKind
{
    std::string material; //!< empty for none
    std::optional<double> lossDb{};
    std::optional<double> thicknessM{};
    std::optional<double> heightM{};
    double maxThicknessM = 0; //!< between two faces

    /** \return whether it comes before another in some order */
    bool operator<(const WallKind& other) const;
};

/**
 * Tells a drawing's walls from its other lines.
 *
 * \param drawing with its layers' thicknesses and heights in metres, once multiplied by
 * \param sizeM this
 * \param table the scenario's
 * \param level the storey to take, if the drawing has several
 * \param notes gains those on entries of the table that match nothing
 * \return for each layer its kind of wall; nothing if it is passed over
 * \throw InputError if neither names nor the table tell
 */
std::vector<std::optional<WallKind>> ClassifyLayers(const Drawing& drawing,
                                                    double sizeM,
                                                    const std::vector<LayerConfig>& table,
                                                    const std::string& level,
                                                    std::set<std::string>& notes);

/** \throw InputError unless a level is one of those of a file's walls, or is empty beside one */
void CheckLevel(const std::set<std::string>& levels, const std::string& level);

/** \return the names of the layers that a function picks, with their lines, the most first */
std::string ListLayers(const Drawing& drawing, const std::function<bool(size_t layer)>& picks);

} // namespace ns3::uwb

#endif // UWB_LAYER_TABLE_H
