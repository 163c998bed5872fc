// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCHEME_CONFIG_H
#define UWB_SCHEME_CONFIG_H

#include "uwb-fading.h"
#include "uwb-pulse.h"

#include "ns3/uwb-parameter-table.h"

#include <algorithm>

namespace ns3::uwb
{

constexpr int MOST_RELAYS = 5; //!< the codes exist for 2 to 6 nodes

constexpr int MOST_FINGERS = 256; //!< of a Rake, for one transmitter
constexpr int MOST_BANDS = 14;    //!< of 528 MHz, from 3.168 to 10.56 GHz

/** What an OFDM subcarrier carries. */
enum class Mapping
{
    BPSK,
    QPSK
};

/** When an OFDM radio changes its band. */
enum class Hopping
{
    FAST,
    SLOW
};

/** Where the subcarriers of an OFDM group lie. */
enum class Permutation
{
    STRIDE,
    NONE,
    RANDOM
};

/** Where a Rake puts its fingers. */
enum class RakeKind
{
    PARTIAL,
    SELECTIVE
};

/** What a relay amplifies. */
enum class Relaying
{
    PULSE,
    DESPREAD
};

/** What limits the transmit power of cooperating nodes. */
enum class PowerRule
{
    EQUAL_TOTAL,
    PER_DEVICE
};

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

/** The waveform and its receiver. GetParameters() explains each member. */
struct SchemeConfig
{
    std::string scheme = "direct";
    std::optional<int> tx;
    int rx = 1;
    std::optional<double> antennaSpacingM;
    std::optional<int> positions;
    std::optional<int> amplitudes;
    std::optional<int> pulses;
    bool pulsesByRelays = false; //!< whether auto is K + 1 under every scheme, as in the papers
    double frameNs = 100;
    double positionShiftNs = PULSE_WIDTH_NS;
    int chips = 1;
    std::optional<double> chipNs;
    PulseShape pulse = PulseShape::BAND_LIMITED;
    RakeKind rake = RakeKind::SELECTIVE;
    int fingers = 5;
    double fingerSpacingNs = PULSE_WIDTH_NS;
    std::string detector = "ml";
    std::optional<int> keptPositions;
    Estimation estimation = Estimation::PILOTS;
    int pilotSymbols = 32;
    Fec fec = Fec::NONE;
    int symbols = 2;
    int paths = 32;
    FadingLaw fading = FadingLaw::AUTO;
    double nakagamiM = 1;
    double lognormalDb = 4.8;
    int blocks = 1;
    int spread = 2;
    Mapping mapping = Mapping::BPSK;
    Hopping hopping = Hopping::FAST;
    std::optional<int> bands;
    Permutation permutation = Permutation::STRIDE;
    int relays = 1;
    Relaying relaying = Relaying::PULSE;
    std::optional<double> beta1;
    PowerRule power = PowerRule::EQUAL_TOTAL;
    Alignment alignment = Alignment::MEASURED;
    double rangingErrorM = 0.1;

    /** \return the defaults of `link`: the papers' pulse and Rake, with channels and delays known
     */
    static SchemeConfig AsInThePapers()
    {
        SchemeConfig config;
        config.pulse = PulseShape::GAUSSIAN;
        config.rake = RakeKind::PARTIAL;
        config.alignment = Alignment::IDEAL;
        config.pulsesByRelays = true;
        config.estimation = Estimation::PERFECT;
        return config;
    }

    /** \return the pulses per symbol, Nf */
    int GetPulses() const;

    /** \return the antennas that the scheme sends from, P */
    int GetTx() const;

    /** \return the positions, M */
    int GetPositions() const;

    /** \return the amplitudes, M' */
    int GetAmplitudes() const;

    /** \return the pulse */
    const Pulse& GetPulse() const
    {
        return Pulse::Get(pulse);
    }

    /** \return the law of a path's gain */
    Fading GetFading() const
    {
        return {fading, nakagamiM, lognormalDb};
    }

    /** \throw InputError unless the detector is one of these */
    void RequireDetector(const std::vector<std::string>& names) const;

    /** \throw InputError unless so many symbols have a whole number of bits, as a channel code
     * needs */
    static void RequireWholeBits(int size);

    /** \return the bands that an OFDM radio hops over */
    int GetBands() const
    {
        return bands.value_or(std::clamp(blocks, 3, MOST_BANDS));
    }

    /** \return the step of the time-hopping code, Tc */
    double GetChipNs() const
    {
        return chipNs.value_or(frameNs / chips);
    }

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

    /** \return the declarations of the members */
    static const ParameterTable<SchemeConfig>& GetParameters();
};

} // namespace ns3::uwb

#endif // UWB_SCHEME_CONFIG_H
