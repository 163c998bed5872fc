// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CHANNEL_CONFIG_H
#define UWB_CHANNEL_CONFIG_H

#include "uwb-dual-slope.h"
#include "uwb-multipath-model.h"

namespace ns3::uwb
{

/** The z of a node that has none, on a traced channel. */
constexpr double USUAL_HEIGHT_M = 1;

/** Where rays come from. */
enum class ChannelModel
{
    AUTO,
    STATISTICAL,
    TRACED,
    IMPORTED
};

class Replay;

/** The propagation. GetParameters() explains each member. */
struct ChannelConfig
{
    std::string los = "CM1";
    std::optional<double> losExponent{};
    std::string nlos = "CM2";
    std::optional<double> nlosExponent{};
    std::optional<double> shadowingDb{};
    double shadowingDistanceM = 2;
    std::string pathLoss = "exponent";
    ChannelModel model = ChannelModel::AUTO;
    std::optional<int> reflections{};
    bool diffraction = true;
    bool diffuse = true;
    std::optional<double> ceilingM{};
    std::string floorMaterial = "concrete";
    std::string ceilingMaterial = "concrete";
    std::shared_ptr<const Replay>
        replay{}; //!< no key: the imported channel, from a scenario's files

    /** \return the most reflections that a ray has, unless metal guides it */
    size_t GetReflections() const
    {
        return reflections.value_or(2);
    }

    /** \return whether a key is the statistical model's, so that setting it keeps auto from tracing
     */
    static bool IsStatisticalKey(const std::string& key);

    /** \throw InputError about the key unless an antenna can be at this z, on a settled channel */
    void CheckHeight(const std::string& key, double heightM) const;

    /** \return the declarations of the members */
    static const ParameterTable<ChannelConfig>& GetParameters();
};

} // namespace ns3::uwb

#endif // UWB_CHANNEL_CONFIG_H
