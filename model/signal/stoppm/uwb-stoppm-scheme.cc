// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-stoppm-scheme.h"

#include "uwb-stoppm-receiver.h"

#include "ns3/uwb-pulse-pattern.h"
#include "ns3/uwb-tap-channel.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr double OVERLAP_SHARE =
    0.01; //!< of the arrivals that may come too close, in eq. 5 of paper 002
constexpr double PAPER_SPREAD_NS = 30; //!< T_mu of eq. 25 of paper 002

/** \return the mean of exp(exponent(node)) over a standard normal y */
template <class Exponent>
double
GetLogMean(Exponent exponent)
{
    double sum = 0;
    for (int node = 0; node < BranchMetric::NODES; ++node)
    {
        sum += (node == 0 ? 1 : 2) *
               std::exp(exponent(node) - 0.5 * std::pow(node * BranchMetric::STEP, 2));
    }
    return std::log(sum * BranchMetric::STEP / std::sqrt(2 * M_PI));
}

/** \return the powers of the paths that the receiver combines */
std::vector<double>
GetCombinedPowers(const StoppmScheme::Config& config, const TapChannel& channel)
{
    std::vector<double> powers;
    for (size_t i = 0; i < channel.powers.size() && static_cast<double>(i) * channel.spacingNs <=
                                                        config.frameNs - config.GetSlotNs();
         ++i)
    {
        if (channel.powers[i] > 0)
        {
            powers.push_back(channel.powers[i]);
        }
    }
    std::sort(powers.rbegin(), powers.rend());
    powers.resize(std::min<size_t>(powers.size(), config.paths));
    return powers;
}

} // namespace

StoppmScheme::StoppmScheme(const PulseConfig& pulses, const StoppmConfig& own)
    : Scheme(pulses.GetFamilyFacts()),
      m_config{pulses, own},
      m_metric(pulses.detector, own.GetFading()),
      m_likelihood("ml", own.GetFading()),
      m_values(own.symbols, 1)
{
    if (pulses.fec != Fec::NONE)
    {
        pulses.RequireWholeBits(own.symbols);
    }
    if (pulses.frameNs < pulses.GetSlotNs())
    {
        throw InputError("radio.frame_ns",
                         "a pulse in this band needs a frame of " +
                             FormatSignificant(pulses.GetSlotNs(), 6) + " ns, not " +
                             FormatNumber(pulses.frameNs));
    }
    pulses.RequireDetector({"ml", "energy", "lncosh"});
    facts.needsPilots = false;
    facts.antennas = pulses.tx.value();
    facts.symbolNs = pulses.frameNs * pulses.pulses.value() * own.symbols * facts.antennas;
    facts.bitRateBps = 1e9 * std::log2(own.symbols) / facts.symbolNs;
}

size_t
StoppmScheme::CountSymbols(size_t bits) const
{
    return static_cast<size_t>(std::ceil(static_cast<double>(bits) / std::log2(m_config.symbols)));
}

double
StoppmScheme::GetSnr(double cn0Hz) const
{
    return 2 * std::min(cn0Hz * facts.symbolNs * 1e-9, STRONGEST_SNR) / facts.antennas;
}

Transmission
StoppmScheme::Plan(size_t bits, uint64_t /* hopping */) const
{
    Transmission transmission{static_cast<double>(CountSymbols(bits)) * facts.symbolNs, {}};
    for (int antenna = 0; antenna < facts.antennas; ++antenna)
    {
        transmission.emissions.push_back(
            {0, antenna, 0, transmission.durationNs, 1.0 / facts.antennas, facts.occupancy.band});
    }
    return transmission;
}

std::shared_ptr<const PulsePattern>
StoppmScheme::GetPulses(const Emission& emission, uint64_t /* hopping */) const
{
    const Matrix amplitudes =
        Matrix::Identity(m_config.symbols, m_config.symbols).replicate(m_config.pulses.value(), 1);
    std::vector<double> timesNs(amplitudes.rows());
    for (size_t i = 0; i < timesNs.size(); ++i)
    {
        timesNs[i] = static_cast<double>(i * facts.antennas + emission.antenna) * m_config.frameNs;
    }
    return std::make_shared<PulsePattern>(facts.symbolNs, timesNs, amplitudes, m_values);
}

std::unique_ptr<Receiver>
StoppmScheme::Tune(const Realisation& realisation) const
{
    return std::make_unique<StoppmReceiver>(*this, realisation.direct);
}

std::unique_ptr<Receiver>
StoppmScheme::TuneIdeal() const
{
    // Equal paths, since noise on many branches costs this receiver what it does not cost a Rake.
    std::vector<Ray> rays;
    for (int path = 0; path == 0 || (path < m_config.paths &&
                                     (path + 2) * facts.pulse->reachNs < m_config.frameNs);
         ++path)
    {
        rays.push_back({path * facts.pulse->reachNs, 1});
    }
    return Tune({LinkRays(facts.antennas, std::make_shared<Multipath>(rays))});
}

Description
StoppmScheme::Describe(const TapChannel& channel) const
{
    const double values = m_config.symbols;
    const double slots = values * facts.antennas;
    const auto branches = static_cast<double>(GetCombinedPowers(m_config, channel).size()) *
                          facts.antennas * channel.rx;
    // Log-normal fading has no finite order: its error rate falls ever more steeply.
    const std::map<FadingLaw, double> orders{{FadingLaw::GAUSSIAN, 0.5},
                                             {FadingLaw::NAKAGAMI, channel.fading.nakagamiM}};
    const double order = orders.count(channel.fading.law) > 0 ? orders.at(channel.fading.law) : NAN;
    const double apartNs = -std::log1p(-OVERLAP_SHARE) / channel.rayRatePerNs;
    return {facts.antennas,
            order * branches,
            slots,
            facts.symbolNs,
            facts.bitRateBps / facts.occupancy.band.GetWidthHz(),
            {{"pulse_width_limit_ns", apartNs / slots},
             {"efficiency_at_limit",
              std::log2(values) * apartNs /
                  (values * m_config.pulses.value() * (PAPER_SPREAD_NS + apartNs))}}};
}

double
StoppmScheme::GetChernoffFactor(double s, double tilt, const std::vector<double>& modes) const
{
    // ln E[exp(tilt f)] in an empty slot, plus ln E[exp(-tilt f)] in a used one.
    if (m_config.fading == FadingLaw::GAUSSIAN && m_metric.IsQuadratic())
    {
        const double weight = tilt * s / (1 + s);
        double sum = 0;
        for (const double mode : modes)
        {
            sum -= 0.5 * (std::log1p(-weight) + std::log1p(weight * (1 + s * mode)));
        }
        return sum;
    }
    const double position = BranchMetric::FindTable(s);
    const auto below = static_cast<int>(position);
    double sum = 0;
    for (const int index : {below, below + 1})
    {
        const auto& metric = m_metric.GetTable(index).values;
        const auto& likelihood = m_likelihood.GetTable(index).values;
        sum += (1 - std::abs(position - index)) *
               (GetLogMean([&](int node) { return tilt * (metric[node] - metric[0]); }) +
                GetLogMean([&](int node) {
                    return likelihood[node] - tilt * (metric[node] - metric[0]);
                }));
    }
    return sum * static_cast<double>(modes.size());
}

std::map<std::string, std::vector<double>>
StoppmScheme::Bound(const TapChannel& channel, const std::vector<double>& cn0sHz) const
{
    if (channel.correlation != 0 &&
        !(m_config.fading == FadingLaw::GAUSSIAN && m_metric.IsQuadratic()))
    {
        throw InputError("link.correlation",
                         "stoppm has a bound for correlated antennas only with gaussian fading and "
                         "the detector energy or ml");
    }
    const Column values = Eigendecomposition(Kronecker(channel.GetCorrelation(channel.rx),
                                                       channel.GetCorrelation(facts.antennas)))
                              .values.cwiseMax(0);
    const std::vector<double> modes(values.begin(), values.end());
    const std::vector<double> powers = GetCombinedPowers(m_config, channel);
    // Any tilt gives a bound. For the likelihood ratio 1/2 is the best, and gives Bhattacharyya's.
    std::vector<double> tilts{0.5};
    if (m_config.detector != "ml")
    {
        tilts = m_metric.IsQuadratic() ? std::vector{0.3, 0.4, 0.5, 0.6, 0.7, 0.8}
                                       : std::vector{0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 1.0, 1.4};
    }

    std::vector<double> bounds;
    for (const double cn0Hz : cn0sHz)
    {
        double minimum = 0;
        for (const double tilt : tilts)
        {
            double exponent = 0;
            for (const double power : powers)
            {
                exponent += GetChernoffFactor(GetSnr(cn0Hz) * power, tilt, modes);
            }
            minimum = std::min(minimum, exponent);
        }
        bounds.push_back(StoppmReceiver::GetBitErrorsPerValue(m_config.symbols) *
                         std::exp(minimum));
    }
    return {{"bound", bounds}};
}

const ParameterTable<StoppmConfig>&
StoppmConfig::GetParameters()
{
    using C = StoppmConfig;
    static const auto table = ParameterTable<C>()
                                  .Number("radio.symbols", &C::symbols, {2, 64})
                                  .Help("STOPPM: the values of a symbol, L.");
    return table;
}

} // namespace ns3::uwb
