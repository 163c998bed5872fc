// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCHEME_REGISTRY_H
#define UWB_SCHEME_REGISTRY_H

#include "uwb-scheme-config.h"
#include "uwb-scheme.h"

namespace ns3::uwb
{

/** Which parameters a scheme reads. */
enum class SchemeFamily
{
    LINEAR,
    STOPPM,
    OFDM
};

/** What a scheme uses, and its values for the parameters that are left at "auto". */
struct SchemeTraits
{
    bool cooperative = false;
    std::optional<int> antennas{}; //!< none for a scheme that never sends from more than one
    int positions = 1;
    int amplitudes = 2;
    bool decodes =
        false; //!< whether its relay decodes, so that there is one at most, with nothing to report
    SchemeFamily family = SchemeFamily::LINEAR;
};

/** \return the names that `radio.scheme` takes */
std::vector<std::string> GetSchemeNames();

/** \return the traits of the scheme of that name */
const SchemeTraits& GetSchemeTraits(const std::string& name);

/**
 * \param given the scheme; a linear one with no relays and one antenna is `direct`
 * \param pauseNs the time in which relays turn round and send their pilots
 * \return the scheme
 * \throw InputError if the parameters do not go together
 */
std::unique_ptr<const Scheme> MakeScheme(const SchemeConfig& given, double pauseNs = 0);

/** \return the scheme for the headers beside a payload's: one antenna, and so many pulses or
 * repetitions */
std::unique_ptr<const Scheme> MakeControlScheme(const SchemeConfig& given, int pulses);

} // namespace ns3::uwb

#endif // UWB_SCHEME_REGISTRY_H
