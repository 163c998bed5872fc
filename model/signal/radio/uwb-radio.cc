// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-radio.h"

#include "uwb-scheme-registry.h"

namespace ns3::uwb
{

namespace
{

constexpr int CONTROL_SLOWDOWN = 16;

KeyValues
DescribeWaveform(const RadioConfig& scheme, const FrameConfig& framing)
{
    KeyValues values;
    RadioConfig::GetParameters().Describe(scheme, values);
    FrameConfig::GetParameters().Describe(framing, values);
    return values;
}

} // namespace

int
FrameConfig::GetControlPulses(const RadioConfig& scheme) const
{
    return controlPulses.value_or(CONTROL_SLOWDOWN * scheme.GetPulses());
}

const ParameterTable<FrameConfig>&
FrameConfig::GetParameters()
{
    using C = FrameConfig;
    static const auto table =
        ParameterTable<C>()
            .Number("radio.control_pulses", &C::controlPulses, {1, 16384})
            .Help("Pulses per symbol of headers and control frames; auto is 16 times the "
                  "payload's, or as many as fit under lr-wpan.")
            .Number("radio.preamble_symbols", &C::preambleSymbols, {1, 4096})
            .Help("The length of the preamble, in symbols at the control rate; auto is 8, or 32 "
                  "with a channel code.")
            .When(RECEIVES)
            .Number("radio.turnaround_us", &C::turnaroundUs, {0, 1000, "us"})
            .Help("The time that a device needs between sending and listening.")
            .If([](auto&, auto& u) { return u.packets || u.relays; },
                "a study's direct frame has none")
            .When(RECEIVES)
            .Boolean("radio.rate_control", &C::rateControl)
            .Help("Whether a direct frame takes 2, 4 or more times the pulses, up to the control "
                  "rate's, where its link is weak.")
            .When(RECEIVES);
    return table;
}

Radio::Radio(const RadioConfig& scheme, const FrameConfig& framing)
    : m_config(scheme.Settle()),
      m_framing(framing)
{

    RadioConfig fewer = m_config;
    fewer.relays = 0;
    m_data[{0, 1}] = MakeScheme(fewer);
    m_control = MakeControlScheme(m_config, framing.GetControlPulses(scheme));
    m_format = m_control->facts.format;
    m_preambleNs =
        framing.preambleSymbols.value_or(m_format.preambleSymbols) * m_control->facts.symbolNs;

    const SchemeTraits& traits = GetSchemeTraits(scheme.scheme);
    const int maximum = std::min(scheme.relays, traits.relays);
    // A relay that decodes sends in a time of its own, so its signal has none to be aligned with.
    m_measuresRanges = maximum > 0 && !traits.decodes && scheme.alignment == Alignment::MEASURED;
    m_relaySlotNs = GetPilotLengthNs(GetScheme(Rate::DATA));
    if (m_relaySlotNs > 0 && !traits.decodes)
    {
        m_reportBits = 8 * (m_format.reportBytes + *m_config.positions);
        m_relaySlotNs += m_control->Plan(m_reportBits, 0).durationNs;
    }
    for (fewer.relays = 1; fewer.relays <= maximum; ++fewer.relays)
    {
        try
        {
            auto made = MakeScheme(fewer, GetTurnaroundNs() + fewer.relays * m_relaySlotNs);
            m_data[{fewer.relays, 1}] = std::move(made);
            m_relayCounts.push_back(fewer.relays);
        }
        catch (const InputError&)
        {
            // A smaller number that the pulses do not allow is just not offered.
            if (fewer.relays == maximum)
            {
                throw;
            }
        }
    }
    for (int relays = 0; relays <= maximum; ++relays)
    {
        m_headersNs.push_back(m_control->Plan(GetHeaderBits(relays), 0).durationNs);
    }
    if (framing.rateControl)
    {
        AddSlowerSchemes();
    }

    RadioConfig common = m_config;
    common.tx.reset();
    common.rx = 1;
    common.antennaSpacingM.reset();
    m_waveform = DescribeWaveform(common, framing);
}

void
Radio::AddSlowerSchemes()
{
    if (!GetFamily(m_config).pulsed)
    {
        throw InputError("radio.rate_control",
                         "it adapts the pulses, and " + m_config.scheme + " has none");
    }
    RadioConfig slower = m_config;
    slower.relays = 0;
    for (int slowdown = 2; slowdown * *m_config.pulses <= m_framing.GetControlPulses(m_config);
         slowdown *= 2)
    {
        slower.pulses = slowdown * *m_config.pulses;
        m_data[{0, slowdown}] = MakeScheme(slower);
        m_slowdowns.push_back(slowdown);
    }
}

void
Radio::CheckChannel(const ChannelConfig& channel, bool hasWalls) const
{
    for (const std::string& name : {channel.los, hasWalls ? channel.nlos : channel.los})
    {
        GetScheme(Rate::DATA).CheckChannel(name, GetMultipathModel(name).GetReachNs());
    }
}

std::shared_ptr<const Radio>
Radio::Share(const RadioConfig& scheme, const FrameConfig& framing)
{
    static std::map<KeyValues, std::weak_ptr<const Radio>> radios;
    RadioConfig settled = scheme;
    settled.pulses = scheme.GetPulses();
    const KeyValues key = DescribeWaveform(settled, framing);
    auto radio = radios[key].lock();
    if (!radio)
    {
        radio = std::make_shared<Radio>(scheme, framing);
        radios[key] = radio;
    }
    return radio;
}

const Scheme&
Radio::GetScheme(const Mode& mode) const
{
    return mode.rate == Rate::CONTROL ? *m_control : *m_data.at({mode.relays, mode.slowdown});
}

double
Radio::GetPilotLengthNs(const Scheme& scheme) const
{
    // At the control rate the preamble serves.
    const bool needed = m_config.estimation == Estimation::PILOTS && scheme.facts.needsPilots &&
                        &scheme != m_control.get();
    return needed ? m_config.pilotSymbols * scheme.facts.symbolNs : 0;
}

FrameTimes
Radio::GetTimes(size_t bytes, const Mode& mode) const
{
    const size_t key =
        bytes << 32 | mode.slowdown << 8 | mode.relays << 1 | static_cast<size_t>(mode.rate);
    const std::lock_guard lock(m_timing);
    const auto known = m_times.find(key);
    return known != m_times.end() ? known->second : m_times[key] = WorkOutTimes(bytes, mode);
}

FrameTimes
Radio::WorkOutTimes(size_t bytes, const Mode& mode) const
{
    const Scheme& scheme = GetScheme(mode);
    const Transmission payload = scheme.Plan(GetPayloadBits(bytes), 0);
    const double pilotLengthNs = GetPilotLengthNs(scheme);
    const double pilotsNs = m_preambleNs + m_headersNs[mode.relays];
    const double payloadNs = pilotsNs + scheme.facts.antennas * pilotLengthNs;
    double sentNs = 0;
    for (const Emission& emission : payload.emissions)
    {
        sentNs = std::max(sentNs, emission.node == 0 ? emission.endNs : 0);
    }
    const bool waits = mode.relays > 0 && sentNs <= payload.GetForwardingNs();
    return {m_preambleNs,
            pilotsNs,
            payloadNs,
            payloadNs + payload.GetForwardingNs() -
                static_cast<double>(mode.relays) * m_relaySlotNs,
            payloadNs + payload.durationNs,
            pilotLengthNs,
            m_relaySlotNs,
            payloadNs + (waits ? sentNs : payload.durationNs)};
}

std::vector<Radio::Part>
Radio::Plan(size_t bytes, const Mode& mode, uint64_t hopping) const
{
    std::vector<Part> parts;
    // To others, preambles, pilots and reports are just more symbols at the control rate.
    const auto fill = [&](int node, double startNs, double lengthNs) {
        const auto bits =
            static_cast<size_t>(std::ceil(1e-9 * lengthNs * m_control->facts.bitRateBps));
        for (Emission emission : m_control->Plan(bits, hopping).emissions)
        {
            if (emission.startNs < lengthNs)
            {
                emission.node = node;
                emission.endNs = startNs + std::min(emission.endNs, lengthNs);
                emission.startNs += startNs;
                parts.push_back({m_control.get(), emission});
            }
        }
    };
    const FrameTimes times = GetTimes(bytes, mode);
    const double restartNs = m_format.hopsBands ? times.headerNs : 0;
    if (restartNs > 0)
    {
        fill(0, 0, restartNs);
    }
    fill(0, restartNs, times.payloadNs - restartNs);
    for (int k = 0; k < static_cast<int>(mode.relays); ++k)
    {
        fill(k + 1, times.relayPilotsNs + k * m_relaySlotNs, m_relaySlotNs);
    }
    const Scheme& scheme = GetScheme(mode);
    for (Emission emission : scheme.Plan(GetPayloadBits(bytes), hopping).emissions)
    {
        emission.startNs += times.payloadNs;
        emission.endNs += times.payloadNs;
        parts.push_back({&scheme, emission});
    }
    return parts;
}

size_t
Radio::GetHeaderBits(size_t relays) const
{
    const bool ranges = relays > 0 && m_measuresRanges;
    return 8 * (m_format.headerBytes + m_format.addressBytes * relays +
                (ranges ? m_format.rangeBytes : 0));
}

} // namespace ns3::uwb
