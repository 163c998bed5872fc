// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-stoppm-receiver.h"

#include "ns3/uwb-soft-detector.h"
#include "ns3/uwb-units.h"

#include <algorithm>
#include <bitset>
#include <deque>
#include <numeric>

namespace ns3::uwb
{

namespace
{

constexpr double NEGLIGIBLE_ECHOES = 0.003;    //!< of the wanted energy; more is not predicted
constexpr double NEGLIGIBLE_COLLISIONS = 0.03; //!< of the noise on a branch; likewise
constexpr int MAX_PREDICTED_VALUES = 8;        //!< for more, the union of the rivals is too loose
constexpr double LOOSE_SYMBOL_ERROR = 0.02;
constexpr double SURE_AMPLITUDE = 13; //!< one branch so strong leaves an error rate below 1e-13
constexpr double WEAKEST_ECHO = 1e-7;

/** \return the delays and mean powers of the paths with the most, at least a pulse width apart */
std::vector<std::pair<double, double>>
FindPaths(const Multipath& multipath, size_t count, double latestNs, const Pulse& pulse)
{
    const std::vector<Ray>& rays = multipath.GetRays();
    const std::vector<double> powers = multipath.GetMeanPowers();
    std::vector<size_t> order(rays.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return std::tie(powers[b], a) < std::tie(powers[a], b);
    });
    std::vector<std::pair<double, double>> paths;
    for (size_t i = 0; i < order.size() && paths.size() < count; ++i)
    {
        const double delayNs = rays[order[i]].delayNs;
        if (delayNs > latestNs || std::any_of(paths.begin(), paths.end(), [&](const auto& path) {
                return std::abs(path.first - delayNs) < pulse.widthNs - 1e-9;
            }))
        {
            continue;
        }
        // Rays too close to resolve add their power to the path.
        double power = 0;
        for (size_t other = 0; other < rays.size(); ++other)
        {
            power +=
                powers[other] * std::pow(pulse.Autocorrelate(rays[other].delayNs - delayNs), 2);
        }
        paths.emplace_back(delayNs, power);
    }
    return paths;
}

/** A cumulant generating function and its first two derivatives, at one tilt. */
struct Cumulants
{
    double value = 0;
    double mean = 0;
    double variance = 0;

    /** Adds the variable sign * metric(amplitude + w). */
    void Add(const BranchMetric::Table& metric, double sign, double amplitude, double tilt)
    {
        std::array<double, 3> moments{};
        for (int node = 0; node < BranchMetric::NODES; node += 2)
        {
            const double y = node * BranchMetric::STEP;
            const double x = sign * (metric.values[node] - metric.values[0]);
            const double exponent = tilt * x - 0.5 * (y - amplitude) * (y - amplitude);
            const double weight = exponent < -200
                                      ? 0
                                      : (node == 0 ? 0.5 : 1) * std::exp(exponent) *
                                            (amplitude == 0 ? 2 : 1 + std::exp(-2 * y * amplitude));
            moments = {moments[0] + weight, moments[1] + weight * x, moments[2] + weight * x * x};
        }
        value += std::log(moments[0] * 2 * BranchMetric::STEP / std::sqrt(2 * M_PI));
        mean += moments[1] / moments[0];
        variance += moments[2] / moments[0] - std::pow(moments[1] / moments[0], 2);
    }
};

} // namespace

StoppmReceiver::StoppmReceiver(const StoppmScheme& scheme, const LinkRays& rays)
    : PulseReceiver(*scheme.facts.pulse),
      m_scheme(scheme),
      m_values(scheme.GetConfig().symbols),
      m_listeners(static_cast<int>(rays.size()) / scheme.facts.antennas)
{
    const StoppmScheme::Config& config = scheme.GetConfig();
    const Pulse& pulse = config.GetPulse();
    const int senders = scheme.facts.antennas;
    for (int pair = 0; pair < senders * m_listeners; ++pair)
    {
        for (const auto& [delayNs, power] :
             FindPaths(*rays[pair], config.paths, config.frameNs - config.GetSlotNs(), pulse))
        {
            m_branches.push_back({pair % senders, pair / senders, delayNs, power});
        }
    }
    m_wanted.resize(static_cast<Index>(m_branches.size()));
    m_readings.emplace_back(Matrix::Zero(m_wanted.size(), static_cast<Index>(m_values) * m_values));
    for (Index i = 0; i < m_wanted.size(); ++i)
    {
        const Branch& branch = m_branches[i];
        for (int sender = 0; sender < senders; ++sender)
        {
            const Multipath& pair = *rays[branch.listener * senders + sender];
            for (int lag = 0;
                 branch.delayNs + lag * config.frameNs < pair.GetSpanNs() + pulse.reachNs;
                 ++lag)
            {
                AddReading(i,
                           sender,
                           lag,
                           pair.GetResponse(branch.delayNs + lag * config.frameNs, pulse));
            }
        }
        m_wanted(i) =
            rays[branch.listener * senders + branch.sender]->GetResponse(branch.delayNs, pulse);
    }
}

void
StoppmReceiver::AddReading(Index branch, int sender, int lag, double reading)
{
    const int senders = m_scheme.facts.antennas;
    const int pulses = m_scheme.GetConfig().pulses.value();
    // Only one slot in Nt is read at this branch's delay: the one that its own sender would use.
    if ((sender + lag) % senders != m_branches[branch].sender || std::abs(reading) < WEAKEST_ECHO)
    {
        return;
    }
    for (int sent = 0; sent < m_values; ++sent)
    {
        const int later = sent + (sender + lag) / senders;
        const int rounds = later / m_values; // of the L Nt slots, of which a symbol has Nf
        for (const int ago : {rounds / pulses, rounds / pulses + 1})
        {
            const double share = 1 - std::abs(static_cast<double>(rounds) / pulses - ago);
            if (share > 0)
            {
                m_readings.resize(std::max<size_t>(m_readings.size(), ago + 1),
                                  Matrix::Zero(m_readings[0].rows(), m_readings[0].cols()));
                m_readings[ago](branch, sent * m_values + later % m_values) += share * reading;
            }
        }
    }
}

double
StoppmReceiver::GetBitErrorsPerValue(int values)
{
    double sum = 0;
    for (int pair = 0; pair < values * values; ++pair)
    {
        sum += static_cast<double>(std::bitset<32>(pair / values ^ pair % values).count());
    }
    return sum / (values * std::log2(values));
}

CapturedEnergy
StoppmReceiver::GetCapturedEnergy() const
{
    return {m_wanted.squaredNorm() / (m_scheme.facts.antennas * m_listeners),
            static_cast<int>(m_wanted.size())};
}

BlockLayout
StoppmReceiver::GetLayout(size_t bits) const
{
    return {m_scheme.CountSymbols(bits), m_scheme.facts.symbolNs, {0}, std::log2(m_values), 1};
}

void
StoppmReceiver::SetCn0(const Conditions& conditions, const NoiseRise& rise)
{
    const double expected = rise.mean.empty() ? 1 : rise.mean[0];
    const double snr = m_scheme.GetSnr(conditions.budget.directHz / expected);
    m_noise = rise.mean.empty() ? 1 : std::sqrt(rise.gaussian[0] / expected);
    m_amplitude = std::sqrt(snr);
    m_metrics.clear();
    for (const Branch& branch : m_branches)
    {
        m_metrics.push_back(&m_scheme.GetMetric().GetTable(
            static_cast<int>(std::lround(BranchMetric::FindTable(snr * branch.power)))));
    }
}

std::vector<Instant>
StoppmReceiver::GetWindow(size_t /* listener */) const
{
    const StoppmScheme::Config& config = m_scheme.GetConfig();
    std::vector<Instant> window;
    for (int slots = 0; slots < config.pulses.value() * m_values; ++slots)
    {
        for (const Branch& branch : m_branches)
        {
            window.push_back({branch.listener,
                              (slots * m_scheme.facts.antennas + branch.sender) * config.frameNs +
                                  branch.delayNs});
        }
    }
    return window;
}

size_t
StoppmReceiver::GetFrames() const
{
    return static_cast<size_t>(m_scheme.GetConfig().pulses.value()) * m_values;
}

Matrix
StoppmReceiver::Project(size_t /* listener */, const StripMatrix& readings) const
{
    const Index size = m_wanted.size() * m_values;
    Matrix sum = Matrix::Zero(size, readings.GetColumns());
    for (Index column = 0; column < sum.cols(); ++column)
    {
        Index row = readings.GetFirst(column) % size;
        for (const double reading : readings.GetStrip(column))
        {
            sum(row, column) += reading;
            row = row + 1 < size ? row + 1 : 0;
        }
    }
    return sum / std::sqrt(m_scheme.GetConfig().pulses.value());
}

CodewordError
StoppmReceiver::PredictCodeword(const Matrix& collisions) const
{
    double echoes = 0;
    for (size_t ago = 0; ago < m_readings.size(); ++ago)
    {
        Matrix unwanted = m_readings[ago];
        for (Index value = 0; ago == 0 && value < m_values; ++value)
        {
            unwanted.col(value * (m_values + 1)) -= m_wanted;
        }
        echoes += unwanted.squaredNorm() / m_values;
    }
    const bool quiet =
        collisions.size() == 0 || (collisions.diagonal().maxCoeff() < NEGLIGIBLE_COLLISIONS &&
                                   m_noise * m_noise > 1 - NEGLIGIBLE_COLLISIONS);
    const bool light = quiet && echoes <= NEGLIGIBLE_ECHOES * m_wanted.squaredNorm();
    if (m_amplitude * m_wanted.cwiseAbs().maxCoeff() > SURE_AMPLITUDE)
    {
        return {0, 0, true, light};
    }

    // A rival wins if its sum of metrics is the larger: a saddlepoint of that difference's law.
    double tilt = 0.4;
    std::pair<double, double> bracket{0, HUGE_VAL};
    Cumulants sum;
    bool converged = false;
    for (int step = 0; step < 30 && !converged; ++step)
    {
        sum = {};
        for (Index i = 0; i < m_wanted.size(); ++i)
        {
            sum.Add(*m_metrics[i], 1, 0, tilt);
            sum.Add(*m_metrics[i], -1, m_amplitude * std::abs(m_wanted(i)), tilt);
        }
        converged = sum.mean * sum.mean < 1e-4 * sum.variance;
        if (!converged)
        {
            // The mean rises with the tilt, so steeply at the end that Newton's steps alone may
            // cycle.
            (sum.mean < 0 ? bracket.first : bracket.second) = tilt;
            tilt = std::min(tilt - sum.mean / sum.variance, 1.4 * tilt);
            tilt = tilt > bracket.first && tilt < bracket.second
                       ? tilt
                       : (bracket.first + bracket.second) / 2;
        }
    }
    const double w = std::sqrt(std::max(-2 * sum.value, 0.25));
    const double pairwise =
        converged ? GaussianTail(w + std::log(tilt * std::sqrt(sum.variance) / w) / w) : 0.5;
    const double probability = (m_values - 1) * pairwise;
    const bool tight = probability <= LOOSE_SYMBOL_ERROR &&
                       (m_values <= MAX_PREDICTED_VALUES || probability < 1e-10);
    // Half of one rival's chance, since a saddlepoint near the mean is rough.
    return {probability,
            light && converged ? pairwise / 2 : 0,
            tight,
            light,
            pairwise * GetBitErrorsPerValue(m_values) * std::log2(m_values),
            probability};
}

LlrQuality
StoppmReceiver::PredictBits(const Matrix& /* collisions */, const CodewordError& error) const
{
    return BoundLlrQuality(error, std::log2(m_values));
}

template <class Visit>
void
StoppmReceiver::Run(size_t symbols, const Collisions& collisions, Rng& rng, Visit visit) const
{
    std::deque<int> sent(m_readings.size());
    for (int& value : sent)
    {
        value = rng.Below(m_values);
    }
    Matrix readings(m_wanted.size(), m_values);
    Column scores(m_values);
    for (size_t symbol = 0; symbol < symbols; ++symbol)
    {
        sent.pop_back();
        sent.push_front(rng.Below(m_values));
        readings.setZero();
        for (size_t ago = 0; ago < sent.size(); ++ago)
        {
            readings +=
                m_amplitude *
                m_readings[ago].middleCols(static_cast<Index>(sent[ago]) * m_values, m_values);
        }
        collisions.Add(symbol, Eigen::Map<Column>(readings.data(), readings.size()), rng);
        for (int value = 0; value < m_values; ++value)
        {
            double score = 0;
            for (Index i = 0; i < readings.rows(); ++i)
            {
                score += (*m_metrics[i])(readings(i, value) + m_noise * rng.Normal());
            }
            scores(value) = score;
        }
        if (!visit(sent[0], scores))
        {
            return;
        }
    }
}

ErrorCount
StoppmReceiver::Decode(size_t codewords, const Collisions& collisions, Rng& rng) const
{
    ErrorCount count;
    Run(codewords, collisions, rng, [&](int sent, const Column& scores) {
        int decided = 0;
        scores.maxCoeff(&decided);
        count += {std::log2(m_values),
                  1,
                  static_cast<double>(std::bitset<32>(decided ^ sent).count()),
                  decided == sent ? 0.0 : 1.0};
        return true;
    });
    return count;
}

bool
StoppmReceiver::AreAllRight(size_t codewords, const Collisions& collisions, Rng& rng) const
{
    bool right = true;
    Run(codewords, collisions, rng, [&](int sent, const Column& scores) {
        int decided = 0;
        scores.maxCoeff(&decided);
        right = decided == sent;
        return right;
    });
    return right;
}

void
StoppmReceiver::AppendLlrs(size_t codewords,
                           const Collisions& collisions,
                           float /* reach */,
                           Rng& rng,
                           Llrs& bits) const
{
    Run(codewords, collisions, rng, [&](int sent, const Column& scores) {
        for (int bit = 1; bit < m_values; bit *= 2)
        {
            std::array best{-HUGE_VAL, -HUGE_VAL};
            for (int value = 0; value < m_values; ++value)
            {
                double& side = best[((value ^ sent) & bit) == 0 ? 0 : 1];
                side = std::max(side, scores(value));
            }
            bits.push_back(static_cast<float>(best[0] - best[1]));
        }
        return true;
    });
}

} // namespace ns3::uwb
