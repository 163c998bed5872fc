// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CHANNEL_MODEL_H
#define UWB_CHANNEL_MODEL_H

#include "ns3/uwb-ray-source.h"

namespace ns3::uwb
{

/** \return whether there are walls, and each has a material */
bool HaveMaterials(const std::vector<Wall>& walls);

/**
 * \param config as it was given
 * \param walls the floor plan
 * \param highestM the z of the highest antenna, if that is known
 * \return the same with a model in place of auto, and a ceiling if that model is traced
 * \throw InputError if the walls do not suit that
 */
ChannelConfig SettleChannel(ChannelConfig config,
                            const std::vector<Wall>& walls,
                            double highestM = 0);

/** \param stream the channel's; -1 unless it was assigned one \return what picks the realisation of
 * a run */
inline uint64_t
MakeChannelSeed(uint32_t seed, uint64_t run, int64_t stream = -1)
{
    // Not an automatic stream, whose number would depend on the objects made before it.
    return MakeSeed({seed, run, static_cast<uint64_t>(stream)});
}

/** \param seed picks the realisation \return the source that some parameters and a floor plan stand
 * for \throw InputError */
std::shared_ptr<const RaySource> MakeRaySource(const ChannelConfig& config,
                                               const DualSlope& slope,
                                               std::vector<Wall> walls,
                                               const Band& band,
                                               uint64_t seed);

/** \return likewise the traced one, of parameters that are settled */
std::shared_ptr<const RaySource> MakeTracedSource(const ChannelConfig& config,
                                                  const std::vector<Wall>& walls,
                                                  const Band& band,
                                                  uint64_t seed);

} // namespace ns3::uwb

#endif // UWB_CHANNEL_MODEL_H
