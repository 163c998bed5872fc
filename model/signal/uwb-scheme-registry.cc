// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-scheme-registry.h"

#include "uwb-coded-scheme.h"
#include "uwb-codes.h"
#include "uwb-decode-forward.h"
#include "uwb-linear-scheme.h"
#include "uwb-ofdm-scheme.h"
#include "uwb-stoppm-scheme.h"

#include <array>

namespace ns3::uwb
{

namespace
{

using Made = std::unique_ptr<const Scheme>;

struct Entry
{
    const char* name;
    SchemeTraits traits;
    Made (*make)(const SchemeConfig& config, double pauseNs);
    void (*slowDown)(SchemeConfig& config); //!< turns it into the control rate of so many pulses
};

void
ToDirect(SchemeConfig& config)
{
    config.scheme = "direct";
    config.detector = "ml";
    if (config.positions == 1 && config.amplitudes == 1)
    {
        config.amplitudes = 2;
    } // the payload's bits are all in its choice of antenna
}

void
KeepCode(SchemeConfig& /* config */)
{
}

void
ToRepetition(SchemeConfig& config)
{
    // Every rate hops over the same bands.
    config.bands = config.GetBands();
    config.scheme = "ofdm-repetition";
    config.mapping = Mapping::BPSK;
    config.spread = std::min(*config.pulses, SUBCARRIERS);
    config.blocks = (*config.pulses + SUBCARRIERS - 1) / SUBCARRIERS;
}

template <Code (*MakeCode)(const SchemeConfig&)>
Made
Linear(const SchemeConfig& given, double pauseNs)
{
    SchemeConfig config = given;
    const bool plain = config.relays == 0 && config.tx == 1;
    if (plain && config.scheme != "direct")
    {
        ToDirect(config);
    }
    return std::make_unique<LinearScheme>(config,
                                          plain ? MakeDirectCode(config) : MakeCode(config),
                                          pauseNs);
}

Made
Stoppm(const SchemeConfig& config, double /* pauseNs */)
{
    return std::make_unique<StoppmScheme>(config);
}

template <OfdmCode (*MakeCode)(const SchemeConfig&)>
Made
Ofdm(const SchemeConfig& config, double /* pauseNs */)
{
    return std::make_unique<OfdmScheme>(config, MakeCode(config));
}

Made
DecodeForward(const SchemeConfig& config, double pauseNs)
{
    SchemeConfig hop = config;
    hop.scheme = "direct";
    return config.relays == 0 ? MakeScheme(hop) : MakeDecodeForwardScheme(MakeScheme(hop), pauseNs);
}

constexpr SchemeTraits COOPERATIVE{true};
constexpr SchemeTraits STOPPM{false, 1, 1, 2, false, SchemeFamily::STOPPM};
constexpr SchemeTraits OFDM{false, 1, 1, 2, false, SchemeFamily::OFDM};

constexpr SchemeTraits
Unipolar(int antennas)
{
    return {false, antennas, 4, 1};
}

constexpr std::array REGISTRY{
    Entry{"direct", {}, Linear<MakeDirectCode>, ToDirect},
    Entry{"isc", COOPERATIVE, Linear<MakeIscCode>, ToDirect},
    Entry{"balanced-isc", COOPERATIVE, Linear<MakeBalancedIscCode>, ToDirect},
    Entry{"ipc", COOPERATIVE, Linear<MakeIpcCode>, ToDirect},
    Entry{"decode-forward", {true, {}, 1, 2, true}, DecodeForward, ToDirect},
    Entry{"antenna-permutation", Unipolar(2), Linear<MakeAntennaPermutationCode>, ToDirect},
    Entry{"antenna-modulation", Unipolar(2), Linear<MakeAntennaModulationCode>, ToDirect},
    Entry{"spatial-multiplexing", Unipolar(2), Linear<MakeSpatialMultiplexingCode>, ToDirect},
    Entry{"unipolar-4x4", Unipolar(4), Linear<MakeUnipolar4x4Code>, ToDirect},
    Entry{"stoppm", STOPPM, Stoppm, KeepCode},
    Entry{"ofdm-repetition", OFDM, Ofdm<MakeRepetitionCode>, ToRepetition},
    Entry{"ofdm-full-rate", OFDM, Ofdm<MakeFullRateCode>, ToRepetition},
};

const Entry&
Find(const std::string& name)
{
    for (const Entry& entry : REGISTRY)
    {
        if (name == entry.name)
        {
            return entry;
        }
    }
    throw InputError("radio.scheme", DescribeUnknown("value", name, GetSchemeNames()));
}

/** \return the parameters with every "auto" that goes by the scheme made a number */
SchemeConfig
Settle(SchemeConfig config)
{
    config.pulses = config.GetPulses();
    config.positions = config.GetPositions();
    config.amplitudes = config.GetAmplitudes();
    config.tx = config.GetTx();
    return config;
}

} // namespace

std::vector<std::string>
GetSchemeNames()
{
    std::vector<std::string> names;
    names.reserve(REGISTRY.size());
    for (const Entry& entry : REGISTRY)
    {
        names.emplace_back(entry.name);
    }
    return names;
}

const SchemeTraits&
GetSchemeTraits(const std::string& name)
{
    return Find(name).traits;
}

std::unique_ptr<const Scheme>
MakeScheme(const SchemeConfig& given, double pauseNs)
{
    // Settled first, so that a link without relays or antennas keeps the modulation and the pulses.
    SchemeConfig config = Settle(given);
    const SchemeTraits& traits = GetSchemeTraits(config.scheme);
    if (!traits.cooperative)
    {
        config.relays = 0;
    }
    Made scheme = Find(config.scheme).make(config, pauseNs);
    // A relay that decodes has the channel code on each of its hops already.
    return config.fec == Fec::NONE || traits.decodes ? std::move(scheme)
                                                     : MakeCodedScheme(std::move(scheme));
}

std::unique_ptr<const Scheme>
MakeControlScheme(const SchemeConfig& given, int pulses)
{
    SchemeConfig config = Settle(given);
    config.pulses = pulses;
    config.relays = 0;
    config.tx = 1;
    Find(config.scheme).slowDown(config);
    return MakeScheme(config);
}

} // namespace ns3::uwb
