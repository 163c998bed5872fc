// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCHEME_CONFIG_H
#define UWB_SCHEME_CONFIG_H

#include "ns3/uwb-band.h"
#include "ns3/uwb-parameter-table.h"

namespace ns3::uwb
{

constexpr int MAX_RELAYS = 5; //!< the codes exist for 2 to 6 nodes

/** When a relay's first ray arrives, against the source's. */
enum class Alignment
{
    IDEAL,
    NONE,
    EARLY,
    MEASURED
};

/** What receivers know of the channels. */
enum class Estimation
{
    PERFECT,
    PILOTS
};

/** The channel code. */
enum class Fec
{
    NONE,
    CONVOLUTIONAL
};

/**
 * What every family of schemes is told, beside a configuration of its own. GetParameters() explains
 * each member. A scheme gets them settled, with a number for each "auto" that goes by the scheme.
 */
struct SchemeConfig
{
    std::string scheme = "direct"; //!< declared by the registry, which knows the names
    std::optional<Extent> bandGhz;
    std::optional<int> tx;
    int rx = 1;
    std::optional<double> antennaSpacingM;
    std::string detector = "ml";
    Estimation estimation = Estimation::PILOTS;
    int pilotSymbols = 32;
    Fec fec = Fec::NONE;
    int relays = 1;
    Alignment alignment = Alignment::MEASURED;
    double rangingErrorM = 0.1;

    /** \return the band that it is given, to the nearest hertz, or else an impulse radio's */
    Band GetBand() const
    {
        return bandGhz ? Band{std::round(1e9 * (*bandGhz)[0]), std::round(1e9 * (*bandGhz)[1])}
                       : PULSE_BAND;
    }

    /** \return the name of a family of radios, with the band that it is given */
    std::string NameInBand(const std::string& family) const;

    /** \throw InputError unless the detector is one of these */
    void RequireDetector(const std::vector<std::string>& names) const;

    /** \throw InputError unless so many symbols have a whole number of bits, as a channel code
     * needs */
    static void RequireWholeBits(int size);

    /** \return the spacing of a device's antennas in a network */
    double GetAntennaSpacingM() const
    {
        return antennaSpacingM.value_or(0.1);
    }

    /**
     * \param directM the distance from the source to the destination
     * \param toRelayM from the source to the relay
     * \param fromRelayM and from there to the destination
     * \param measuredDetourM how much longer the relay takes its way to be
     * \return the relay's lateness at the destination
     */
    double GetRelayOffsetNs(double directM,
                            double toRelayM,
                            double fromRelayM,
                            double measuredDetourM = 0) const;

    /** \return the declarations of its own members */
    static const ParameterTable<SchemeConfig>& GetParameters();
};

} // namespace ns3::uwb

#endif // UWB_SCHEME_CONFIG_H
