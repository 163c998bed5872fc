// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LINK_DRAWER_H
#define UWB_LINK_DRAWER_H

#include "uwb-link-config.h"

#include "ns3/uwb-multipath-model.h"
#include "ns3/uwb-radio-config.h"
#include "ns3/uwb-tap-channel.h"

namespace ns3::uwb
{

/** \return the tapped delay line of a study; for a multipath model, without its powers \throw
 * InputError
 */
TapChannel MakeTapChannel(const RadioConfig& config, const LinkConfig& link, const Scheme& scheme);

/**
 * Draws the channels of a link study, each independent of the last. Every node has a generator of
 * its own, so schemes with different numbers of relays meet the same direct links.
 */
class LinkDrawer
{
  public:
    /** The first three arguments must outlive the drawer. \param taps as from MakeTapChannel() */
    LinkDrawer(const RadioConfig& config,
               const LinkConfig& link,
               const Scheme& scheme,
               TapChannel taps,
               uint64_t seed);

    /** \return the rays with their shadowing, and the budget with a direct link at a C/N0 of 1 */
    std::pair<Realisation, Budget> Draw();

    /** Where a relay stands. */
    struct Site
    {
        double toRelay; //!< the C/N0 of its hops over the direct link's
        double fromRelay;
        double offsetNs;
    };

    /** \return that for one relay */
    Site DrawSite(Rng& rng) const;

    /** \return one hop's rays with their shadowing */
    LinkRays DrawHop(int txAntennas, Rng& rng);

  private:
    const RadioConfig& m_config;
    const LinkConfig& m_link;
    const Scheme& m_scheme;
    TapChannel m_taps; //!< used unless the fading is left to the multipath model
    std::unique_ptr<const MultipathField> m_field; //!< for arrays with a spacing
    std::vector<Rng> m_generators;                 //!< the direct link's, then each relay's
    Rng m_hopping;
};

} // namespace ns3::uwb

#endif // UWB_LINK_DRAWER_H
