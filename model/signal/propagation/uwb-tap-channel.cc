// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tap-channel.h"

namespace ns3::uwb
{

namespace
{

Matrix
GetSymmetricRoot(const Matrix& correlation)
{
    const Eigendecomposition eigen(correlation);
    return eigen.WithValues(eigen.values.cwiseMax(0).cwiseSqrt());
}

} // namespace

void
TapChannel::SetPowers(const Multipath& rays)
{
    powers.assign(std::lround(rays.GetSpanNs() / spacingNs) + 1, 0);
    const std::vector<double> means = rays.GetMeanPowers();
    for (size_t i = 0; i < means.size(); ++i)
    {
        powers[std::lround(rays.GetRays()[i].delayNs / spacingNs)] += means[i];
    }
}

Matrix
TapChannel::GetCorrelation(int antennas) const
{
    Matrix matrix = Matrix::Constant(antennas, antennas, correlation);
    matrix.diagonal().setOnes();
    return matrix;
}

LinkRays
TapChannel::Draw(int tx, int bands, double energy, Rng& rng) const
{
    std::vector<Ray> paths;
    for (size_t i = 0; i < powers.size(); ++i)
    {
        if (powers[i] > 0)
        {
            paths.push_back({static_cast<double>(i) * spacingNs,
                             std::sqrt(energy * powers[i]),
                             0.5 * std::log(powers[i])});
        }
    }
    // A row per band and path, and a column per antenna pair; real parts first.
    const auto count = static_cast<Index>(paths.size());
    const Index rows = count * std::max(bands, 1);
    Matrix gains = Matrix::Zero(2 * rows, static_cast<Index>(tx) * rx);
    for (Index pair = 0; pair < gains.cols(); ++pair)
    {
        for (Index row = 0; row < rows; ++row)
        {
            const std::complex<double> gain =
                paths[row % count].gain *
                (bands > 0 ? fading.DrawComplex(rng) : fading.DrawReal(rng));
            gains(row, pair) = gain.real();
            gains(rows + row, pair) = gain.imag();
        }
    }
    if (correlation != 0)
    {
        gains *=
            Kronecker(GetSymmetricRoot(GetCorrelation(rx)), GetSymmetricRoot(GetCorrelation(tx)));
    }

    LinkRays rays;
    for (Index pair = 0; pair < gains.cols(); ++pair)
    {
        std::vector<std::complex<double>> bandGains;
        for (Index row = 0; row < count * bands; ++row)
        {
            bandGains.emplace_back(gains(row, pair), gains(rows + row, pair));
        }
        for (Index row = 0; row < count; ++row)
        {
            paths[row].gain = gains(row, pair);
        }
        rays.push_back(std::make_shared<Multipath>(paths, energy, std::move(bandGains)));
    }
    return rays;
}

} // namespace ns3::uwb
