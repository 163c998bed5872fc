// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-linear-scheme.h"

#include "uwb-linear-receiver.h"

#include "ns3/uwb-pam-search.h"
#include "ns3/uwb-pulse-pattern.h"
#include "ns3/uwb-tap-channel.h"

namespace ns3::uwb
{

namespace
{

constexpr int MAX_CONSTELLATION =
    128; //!< in a constellation; the predictor lists their differences
constexpr int MAX_RELAYED_SAMPLES = 4096; //!< per codeword; their noise is whitened as a whole

/** \return the time from the start of a frame to its last pulse, at the latest */
double
GetLastPulseNs(const LinearConfig& config)
{
    return (config.chips - 1) * config.GetChipNs() +
           (config.positions.value() - 1) * config.GetPositionShiftNs();
}

/** \return the parameters \throw InputError unless they and their code are possible */
const LinearConfig&
CheckLinear(const LinearConfig& config, const Code& code)
{
    const int amplitudes = config.amplitudes.value();
    const int size = code.coordinates * amplitudes;
    if (size < 2 || size > MAX_CONSTELLATION)
    {
        throw InputError("radio.amplitudes",
                         "positions times amplitudes must be 2 to " +
                             std::to_string(MAX_CONSTELLATION) + ", not " + std::to_string(size));
    }
    if (code.positions > 1 && amplitudes > 1 && amplitudes % 2 == 1)
    {
        throw InputError("radio.amplitudes",
                         "an odd number includes the amplitude 0, which has no position; use 1 or "
                         "an even number");
    }
    const double neededNs = GetLastPulseNs(config) + config.GetSlotNs();
    if (neededNs > config.frameNs + 1e-9)
    {
        throw InputError(
            "radio.frame_ns",
            std::to_string(code.positions) + " positions" +
                (config.chips > 1 ? " on " + std::to_string(config.chips) + " chips" : "") +
                " need a frame of " + FormatSignificant(neededNs, 6) + " ns, not " +
                FormatNumber(config.frameNs));
    }
    const int samples = code.GetRelays() * code.frames * code.positions;
    if (samples > MAX_RELAYED_SAMPLES)
    {
        throw InputError("radio.pulses",
                         "the relays would forward " + std::to_string(samples) +
                             " samples per codeword, and the limit is " +
                             std::to_string(MAX_RELAYED_SAMPLES) +
                             "; use fewer pulses, positions or relays");
    }
    if (config.fec != Fec::NONE)
    {
        config.RequireWholeBits(size);
    }
    if (!code.makeDetector || config.fec != Fec::NONE)
    {
        config.RequireDetector({"ml"});
    }
    return config;
}

} // namespace

LinearScheme::LinearScheme(const LinearConfig& config, const Code& code, double pauseNs)
    : Scheme(config.GetFamilyFacts()),
      m_config(CheckLinear(config, code)),
      m_source(config, code),
      m_pauseNs(pauseNs),
      m_diversity(code.diversity),
      m_makeDetector(code.makeDetector),
      m_optimal(code.optimal)
{
    facts.relays = code.GetRelays();
    facts.antennas = code.antennas;
    facts.hops = config.chips > 1;
    facts.guardNs =
        config.rake == RakeKind::SELECTIVE ? config.frameNs - GetLastPulseNs(config) : 0;
    facts.symbolNs = m_source.pulses * config.frameNs;
    facts.bitRateBps = 1e9 * m_source.symbols * m_source.constellation.GetBits() /
                       (GetCodewordNs() * (facts.relays + 1));
}

void
LinearScheme::CheckChannel(const std::string& name, double reachNs) const
{
    if (!m_makeDetector)
    {
        return;
    }
    const double rakeNs = m_config.rake == RakeKind::PARTIAL
                              ? (m_config.fingers - 1) * m_config.GetFingerSpacingNs()
                              : 0;
    const double apartNs =
        std::max(reachNs, rakeNs) + std::max(PULSE_WIDTH_NS, facts.pulse->sharedNoiseNs);
    if (std::min(m_config.GetPositionShiftNs(), m_config.frameNs - GetLastPulseNs(m_config)) <
        apartNs)
    {
        throw InputError("radio.detector",
                         m_config.detector +
                             " works only where pulses do not interfere, and here one reaches " +
                             FormatSignificant(apartNs, 4) + " ns on " + name +
                             "; make position_shift_ns at least that and leave as much after the "
                             "last position of a frame, or use ml");
    }
}

std::unique_ptr<Detector>
LinearScheme::MakeDetector(const EquivalentChannel& channel) const
{
    if (m_makeDetector)
    {
        return m_makeDetector(channel);
    }
    return MakeMlDetector(channel.gram, m_source.constellation);
}

Description
LinearScheme::Describe(const TapChannel& channel) const
{
    return {m_diversity,
            static_cast<double>(m_diversity * channel.rx),
            m_source.GetPeakToAverage(),
            GetCodewordNs() * (facts.relays + 1),
            facts.bitRateBps / facts.occupancy.band.GetWidthHz()};
}

double
LinearScheme::GetCodewordNs() const
{
    return m_source.phases[0].GetFrames() * m_config.frameNs;
}

BlockLayout
LinearScheme::GetLayout(size_t bits) const
{
    const double codewords = std::ceil(static_cast<double>(bits) /
                                       (m_source.symbols * m_source.constellation.GetBits()));
    BlockLayout layout{static_cast<size_t>(codewords),
                       GetCodewordNs(),
                       {0},
                       m_source.symbols * m_source.constellation.GetBits(),
                       m_source.symbols};
    for (int phase = 1; phase <= facts.relays; ++phase)
    {
        layout.phaseStartsNs.push_back(phase * codewords * GetCodewordNs() +
                                       (phase == facts.relays ? m_pauseNs : 0));
    }
    return layout;
}

double
LinearScheme::GetGain(double cn0Hz) const
{
    // A symbol duration at full power is the unit of energy, and the noise has variance N0/2.
    return std::sqrt(2 *
                     std::min(cn0Hz * m_source.pulses * m_config.frameNs * 1e-9, STRONGEST_SNR));
}

Transmission
LinearScheme::Plan(size_t bits, uint64_t /* hopping */) const
{
    const BlockLayout layout = GetLayout(bits);
    const int relays = facts.relays;
    const double phaseNs = static_cast<double>(layout.codewords) * layout.codewordNs;
    const double lastNs = layout.phaseStartsNs.back();
    Transmission transmission{lastNs + phaseNs, {}};
    const auto add =
        [&](int node, int antenna, int phase, double startNs, double power) -> Emission& {
        return transmission.emissions.emplace_back(Emission{node,
                                                            antenna,
                                                            startNs,
                                                            startNs + phaseNs,
                                                            power,
                                                            facts.occupancy.band,
                                                            phase});
    };
    for (int phase = 0; phase < relays; ++phase)
    {
        add(0, 0, phase, layout.phaseStartsNs[phase], m_source.beta1);
    }
    for (int antenna = 0; m_source.sendsLast && antenna < facts.antennas; ++antenna)
    {
        add(0, antenna, relays, lastNs, m_source.beta2 / facts.antennas);
    }
    // A relay amplifies the noise of M positions with every pulse, or with every symbol if it
    // despreads.
    const double signalNs =
        m_source.beta1 * (m_source.spreaders.empty() ? m_config.frameNs : facts.symbolNs);
    for (int k = 1; k <= relays; ++k)
    {
        add(k, 0, k - 1, lastNs, m_source.beta2).noiseHz =
            0.5e9 * m_config.positions.value() / signalNs;
    }
    return transmission;
}

std::shared_ptr<const PulsePattern>
LinearScheme::GetPulses(const Emission& emission, uint64_t hopping) const
{
    const PulseTrain& train = m_source.phases[emission.phase];
    const std::vector<double> hopsNs = GetHopsNs(m_config, hopping);
    const int positions = m_config.positions.value();
    std::vector<double> timesNs;
    std::vector<Index> rows;
    for (int frame = 0; frame < train.GetFrames(); ++frame)
    {
        for (int position = 0; position < positions; ++position)
        {
            timesNs.push_back(frame * m_config.frameNs + hopsNs[frame % hopsNs.size()] +
                              position * m_config.GetPositionShiftNs());
            rows.push_back(frame * m_source.width +
                           static_cast<Index>(emission.antenna) * positions + position);
        }
    }
    return std::make_shared<PulsePattern>(GetCodewordNs(),
                                          timesNs,
                                          train.GetBlock(0)(rows, Eigen::all),
                                          m_source.constellation);
}

std::unique_ptr<Receiver>
LinearScheme::Tune(const Realisation& realisation) const
{
    return std::make_unique<LinearReceiver>(*this, Destination(m_config, m_source, realisation));
}

std::unique_ptr<Receiver>
LinearScheme::TuneIdeal() const
{
    // Single rays, and frames long enough to keep every transmitter's positions apart.
    LinearConfig config = m_config;
    config.rake = RakeKind::SELECTIVE;
    config.fingers = 1;
    config.chips = 1;
    const double apartNs =
        config.positions.value() * config.GetPositionShiftNs() + facts.pulse->reachNs;
    config.frameNs = (facts.relays + facts.antennas + 1) * apartNs;
    Realisation ideal;
    for (int antenna = 0; antenna < facts.antennas; ++antenna)
    {
        ideal.direct.push_back(
            std::make_shared<Multipath>(std::vector<Ray>{{antenna * apartNs, 1}}));
    }
    const LinkRays ray{ideal.direct[0]};
    for (int k = 1; k <= facts.relays; ++k)
    {
        ideal.relays.push_back({ray, ray, k * apartNs});
    }
    return std::make_unique<LinearReceiver>(*this, Destination(config, m_source, ideal));
}

} // namespace ns3::uwb
