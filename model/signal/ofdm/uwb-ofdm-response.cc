// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ofdm-response.h"

#include "ns3/uwb-vectorised.h"

#include <array>

namespace ns3::uwb
{

namespace
{

constexpr double WEAKEST_RAY = 1e-8; //!< in energy; all of them together are 50 dB down

/**
 * The Fourier transform of rays at any delays, in one band. The rays are gathered in cells of
 * delay. A ray's phasor is its cell's times a power series in its place within the cell, so a fast
 * transform of each of the cells' moments gives all subcarriers. The series is right to 4e-6.
 */
class RayTransform
{
  public:
    /** \param first the number of the band's first subcarrier, from 0 Hz */
    explicit RayTransform(int64_t first)
        : m_centre(first + SUBCARRIERS / 2)
    {
    }

    /** Adds a ray. */
    [[gnu::always_inline]] void Add(double delayNs, std::complex<double> gain)
    {
        const double turns = delayNs * (1 / OFDM_FFT_NS);
        const auto [cell, place] = Split(turns * CELLS);
        const auto [step, rest] = Split(turns * PHASES * static_cast<double>(m_centre));
        const std::complex<float> coarse = m_turns[step & (PHASES - 1)];
        const float angle = rest * static_cast<float>(2 * M_PI / PHASES);
        const float real = coarse.real() + angle * coarse.imag();
        const float imaginary = coarse.imag() - angle * coarse.real();
        const float square = place * place;
        const Moments odd{0, 1, 0, 1, 0, 1, 0, 1};
        const Moments pairs{0, 0, 1, 1, 0, 0, 1, 1};
        const Moments upper{0, 0, 0, 0, 1, 1, 1, 1};
        const Moments powers = (odd * place + (1 - odd)) * (pairs * square + (1 - pairs)) *
                               (upper * (square * square) + (1 - upper));
        const std::complex<float> own(gain);
        Cell& sums = m_cells[cell & (CELLS - 1)];
        sums.real += (own.real() * real - own.imag() * imaginary) * powers;
        sums.imaginary += (own.real() * imaginary + own.imag() * real) * powers;
    }

    /** Sets the gain of each subcarrier. Nothing may be added afterwards. */
    [[gnu::always_inline]] void Finish(std::complex<double>* gains)
    {
        // Decimation in frequency, which leaves the outputs with their numbers' bits reversed.
        for (int half = CELLS / 2; half > 0; half /= 2)
        {
            for (int i = 0; i < half; ++i)
            {
                const std::complex<float> turn = m_turns[Index{i} * (PHASES / 2 / half)];
                for (int low = i; low < CELLS; low += 2 * half)
                {
                    Cell& a = m_cells[low];
                    Cell& b = m_cells[low + half];
                    const Moments real = a.real - b.real;
                    const Moments imaginary = a.imaginary - b.imaginary;
                    a.real += b.real;
                    a.imaginary += b.imaginary;
                    b.real = real * turn.real() - imaginary * turn.imag();
                    b.imaginary = real * turn.imag() + imaginary * turn.real();
                }
            }
        }
        for (int subcarrier = 0; subcarrier < SUBCARRIERS; ++subcarrier)
        {
            const int offset = subcarrier - SUBCARRIERS / 2;
            int reversed = 0;
            for (int bit = 1; bit < CELLS; bit *= 2)
            {
                reversed = 2 * reversed + ((offset & bit) != 0 ? 1 : 0);
            }
            // Horner's rule for the sum of (-i angle)^p / p! times moment p.
            const Cell& sums = m_cells[reversed];
            const double angle = 2 * M_PI * offset / CELLS;
            std::complex<double> sum;
#pragma GCC unroll 8
            for (int power = TERMS - 1; power >= 0; --power)
            {
                const double factor = angle * (1.0 / (power + 1));
                sum = {sums.real[power] + factor * sum.imag(),
                       sums.imaginary[power] - factor * sum.real()};
            }
            gains[subcarrier] = sum;
        }
    }

  private:
    static constexpr int CELLS = 2 * SUBCARRIERS; //!< in a symbol
    static constexpr int TERMS = 8;
    static constexpr int PHASES = 2048; //!< in the table

    using Moments = float __attribute__((vector_size(TERMS * sizeof(float))));

    struct alignas(sizeof(Moments)) Cell
    {
        Moments real;
        Moments imaginary;
    };

    /** \return the nearest whole number, and what is left */
    [[gnu::always_inline]] static std::pair<int64_t, float> Split(double value)
    {
        constexpr double ROUNDER = 0x1.8p52;
        const double whole = value + ROUNDER - ROUNDER;
        return {static_cast<int64_t>(whole), static_cast<float>(value - whole)};
    }

    /** \return exp(-2 pi i n / PHASES) for each n */
    static const std::array<std::complex<float>, PHASES>& GetTurns()
    {
        static const auto table = [] {
            std::array<std::complex<float>, PHASES> turns;
            for (int n = 0; n < PHASES; ++n)
            {
                turns[n] = std::polar(1.0, -2 * M_PI * n / PHASES);
            }
            return turns;
        }();
        return table;
    }

    std::array<Cell, CELLS> m_cells{};
    const std::array<std::complex<float>, PHASES>& m_turns = GetTurns();
    int64_t m_centre;
};

/** Sets the gain of each subcarrier of a band. */
UWB_VECTORISED void
TransformRays(const OfdmScheme& scheme,
              const Multipath& multipath,
              int band,
              std::complex<double>* gains)
{
    RayTransform transform(std::llround(1e-9 * scheme.GetSubband(band).lowHz * OFDM_FFT_NS));
    const std::vector<Ray>& rays = multipath.GetRays();
    for (size_t i = 0; i < rays.size(); ++i)
    {
        const std::complex<double> gain =
            OfdmScheme::GetWindowShare(rays[i].delayNs) * multipath.GetBandGain(i, band);
        if (std::norm(gain) > WEAKEST_RAY)
        {
            transform.Add(rays[i].delayNs, gain);
        }
    }
    transform.Finish(gains);
}

} // namespace

OfdmResponse
GetOfdmResponse(const OfdmScheme& scheme, const LinkRays& rays)
{
    OfdmResponse responses(scheme.GetBands(), Eigen::MatrixXcd(SUBCARRIERS, rays.size()));
    for (size_t pair = 0; pair < rays.size(); ++pair)
    {
        for (int band = 0; band < scheme.GetBands(); ++band)
        {
            TransformRays(scheme, *rays[pair], band, &responses[band](0, static_cast<Index>(pair)));
        }
    }
    return responses;
}

OfdmResponse
EstimateOfdmResponse(OfdmResponse response, const Pilots& pilots, Rng& rng)
{
    static const Eigen::MatrixXcd transform =
        Eigen::MatrixXcd::NullaryExpr(SUBCARRIERS, PREFIX_TAPS, [](Index subcarrier, Index tap) {
            return std::polar(1.0, -2 * M_PI * static_cast<double>(subcarrier * tap) / SUBCARRIERS);
        });
    const double deviation =
        pilots.GetDeviation(pilots.cn0.directHz / static_cast<double>(response.size()));
    for (Eigen::MatrixXcd& band : response)
    {
        for (Index i = 0; i < PREFIX_TAPS * band.cols(); ++i)
        {
            const std::complex<double> error{rng.Normal(), rng.Normal()};
            band.col(i / PREFIX_TAPS) += deviation * error * transform.col(i % PREFIX_TAPS);
        }
    }
    return response;
}

} // namespace ns3::uwb
