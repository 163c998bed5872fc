// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ofdm-analysis.h"

namespace ns3::uwb
{

namespace
{

constexpr Index MAX_LISTED_BITS = 9; //!< of a group; it has 3^bits differences
constexpr Index MAX_ROWS = 128;      //!< of a group, over all blocks
constexpr int ANGLES = 24;           //!< of the midpoint rule for Craig's integral
constexpr double RANDOM_WORK =
    2e5; //!< orders times differences times rows, for a random permutation

/** The fading of a group's subcarriers, and what a difference between codewords makes of it. */
class Analysis
{
  public:
    Analysis(const OfdmScheme& scheme, const TapChannel& channel)
        : m_scheme(scheme),
          m_code(scheme.GetCode()),
          m_channel(channel),
          m_byDistance(SUBCARRIERS),
          m_listeners(Eigendecomposition(channel.GetCorrelation(channel.rx)).values)
    {
        double paths = 0;
        for (size_t path = 0; path < channel.powers.size(); ++path)
        {
            const double delayNs = static_cast<double>(path) * channel.spacingNs;
            const auto [useful, disturbing] = scheme.SplitEcho(delayNs);
            spill += disturbing * channel.powers[path];
            paths += channel.powers[path] > 0 ? 1 : 0;
            for (int distance = 0; distance < SUBCARRIERS; ++distance)
            {
                m_byDistance[distance] += std::polar(useful * useful * channel.powers[path],
                                                     -2 * M_PI * distance * delayNs / OFDM_FFT_NS);
            }
        }
        // Eq. 18 of paper 003: a sum of many Nakagami gains is nearly Rayleigh.
        const double m = channel.fading.law == FadingLaw::NAKAGAMI ? channel.fading.nakagamiM : 1;
        const double gains = paths * m_code.antennas *
                             (scheme.GetConfig().hopping == Hopping::FAST ? m_code.blocks : 1);
        shape = gains * m / (gains * m - m + 1);
    }

    bool IsListable() const
    {
        return m_code.GetBits() <= MAX_LISTED_BITS && m_code.maps[0].rows() <= MAX_ROWS;
    }

    /** Calls a function with each difference's wrong bits and eigenvalues, one of each opposite
     * two. */
    void ForEachDifference(const std::vector<int>& subcarriers,
                           const std::function<void(int, const std::vector<double>&)>& visit) const
    {
        const Eigen::MatrixXcd fading = GetCovariance(subcarriers);
        const Matrix senders = m_channel.GetCorrelation(m_code.antennas);
        const Index rows = fading.rows();
        const auto count = static_cast<int>(std::pow(3, m_code.GetBits()));
        for (int word = count / 2 + 1; word < count; ++word)
        {
            Column difference(m_code.GetBits());
            for (int bit = 0, digits = word; bit < difference.size(); ++bit, digits /= 3)
            {
                difference(bit) = 2 * (digits % 3 - 1);
            }
            Eigen::MatrixXcd sent(rows, m_code.antennas);
            for (int antenna = 0; antenna < m_code.antennas; ++antenna)
            {
                sent.col(antenna) = m_code.maps[antenna].lazyProduct(difference);
            }
            // The covariance of the difference's samples has the eigenvalues of Psi / Nt.
            const Eigen::MatrixXcd covariance =
                sent.lazyProduct(senders).eval().lazyProduct(sent.adjoint()).cwiseProduct(fading);
            Matrix real(2 * rows, 2 * rows);
            real << covariance.real(), -covariance.imag(), covariance.imag(), covariance.real();
            const Column doubled = Eigendecomposition(real).values;
            std::vector<double> values;
            for (Index i = 0; i < rows * m_listeners.size(); ++i)
            {
                const double value = doubled(2 * (i % rows)) * m_listeners(i / rows);
                if (value > 1e-12 * doubled.maxCoeff())
                {
                    values.push_back(value);
                }
            }
            visit(static_cast<int>((difference.array() != 0).count()), values);
        }
    }

    double shape = 1; //!< m~
    double spill = 0; //!< the energy of echoes beyond the prefix

  private:
    Eigen::MatrixXcd GetCovariance(const std::vector<int>& subcarriers) const
    {
        const Index rows = m_code.maps[0].rows();
        return Eigen::MatrixXcd::NullaryExpr(
            rows,
            rows,
            [&](Index a, Index b) -> std::complex<double> {
                if (m_scheme.GetBandIndex(a / m_code.rows, 0) !=
                    m_scheme.GetBandIndex(b / m_code.rows, 0))
                {
                    return 0;
                }
                const int distance = subcarriers[a % m_code.rows] - subcarriers[b % m_code.rows];
                return distance >= 0 ? m_byDistance[distance] : std::conj(m_byDistance[-distance]);
            });
    }

    const OfdmScheme& m_scheme;
    const OfdmCode& m_code;
    const TapChannel& m_channel;
    std::vector<std::complex<double>> m_byDistance; //!< the correlation of two subcarriers
    Column m_listeners; //!< the eigenvalues of the receiving antennas' correlation
};

/** \return the product over the eigenvalues of (offset + scale value)^-shape */
double
MultiplyFactors(const std::vector<double>& values, double offset, double scale, double shape)
{
    double product = 1;
    for (const double value : values)
    {
        product *= offset + scale * value;
    }
    return std::pow(product, -shape);
}

} // namespace

OfdmGains
FindOfdmGains(const OfdmScheme& scheme, const TapChannel& channel)
{
    OfdmConfig config = scheme.GetConfig();
    if (config.permutation == Permutation::RANDOM)
    {
        config.permutation = Permutation::STRIDE;
    }
    const Analysis analysis(scheme, channel);
    if (!analysis.IsListable())
    {
        return {NAN, NAN};
    }
    OfdmGains gains{HUGE_VAL, HUGE_VAL};
    analysis.ForEachDifference(
        OfdmScheme({}, config, scheme.GetCode()).Arrange(nullptr),
        [&](int, const std::vector<double>& values) {
            const auto rank = static_cast<double>(values.size());
            gains.diversity = std::min(gains.diversity, analysis.shape * rank);
            gains.coding = std::min(
                gains.coding,
                MultiplyFactors(values, 0, scheme.facts.antennas / analysis.shape, -1 / rank));
        });
    return gains;
}

std::map<std::string, std::vector<double>>
BoundOfdm(const OfdmScheme& scheme, const TapChannel& channel, const std::vector<double>& cn0sHz)
{
    const OfdmCode& code = scheme.GetCode();
    const Analysis analysis(scheme, channel);
    if (channel.fading.law == FadingLaw::LOGNORMAL ||
        (channel.fading.law == FadingLaw::NAKAGAMI && channel.fading.nakagamiM < 1))
    {
        throw InputError("radio.fading",
                         "OFDM's pairwise error formula is a bound only for gaussian fading, or "
                         "nakagami with m of 1 or more");
    }
    if (!analysis.IsListable())
    {
        throw InputError(
            "radio.spread",
            "the bound lists all pairs of codewords, which it can for groups of up to " +
                std::to_string(MAX_LISTED_BITS) + " bits on " + std::to_string(MAX_ROWS) +
                " subcarriers");
    }
    const auto bits = static_cast<double>(code.GetBits());
    const double work = std::pow(3, bits) * std::pow(code.maps[0].rows(), 2) / 2;
    const int orders = scheme.GetConfig().permutation == Permutation::RANDOM
                           ? static_cast<int>(std::clamp(RANDOM_WORK / work, 8.0, 2000.0))
                           : 1;

    const std::vector<double> zeros(cn0sHz.size());
    std::map<std::string, std::vector<double>> sums{{"bound", zeros},
                                                    {"pairwise", zeros},
                                                    {"asymptote", zeros}};
    auto& bound = sums["bound"];
    auto& pairwise = sums["pairwise"];
    auto& asymptote = sums["asymptote"];
    Rng rng(1);
    for (int order = 0; order < orders; ++order)
    {
        analysis.ForEachDifference(
            scheme.Arrange(&rng),
            [&](int wrong, const std::vector<double>& values) {
                // A difference in w bits fits one codeword in 2^w, and its opposite as many again.
                const double weight = 2 * std::ldexp(wrong, -wrong) / (bits * orders);
                for (size_t i = 0; i < cn0sHz.size(); ++i)
                {
                    const double scale =
                        1 / (4 * analysis.shape * (1 / scheme.GetSnr(cn0sHz[i]) + analysis.spill));
                    bound[i] += weight * MultiplyFactors(values, 1, scale, analysis.shape) / 2;
                    asymptote[i] += weight * MultiplyFactors(values, 0, scale, analysis.shape);
                    for (int angle = 0; angle < ANGLES; ++angle)
                    {
                        pairwise[i] +=
                            weight *
                            MultiplyFactors(
                                values,
                                1,
                                scale / std::pow(std::sin((angle + 0.5) * M_PI_2 / ANGLES), 2),
                                analysis.shape) /
                            (2 * ANGLES);
                    }
                }
            });
    }
    return sums;
}

} // namespace ns3::uwb
