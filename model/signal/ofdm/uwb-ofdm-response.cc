// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ofdm-response.h"

namespace ns3::uwb
{

namespace
{

constexpr double WEAKEST_RAY = 1e-8; //!< in energy; all of them together are 50 dB down

} // namespace

OfdmResponse
GetOfdmResponse(const OfdmScheme& scheme, const LinkRays& rays)
{
    OfdmResponse responses(scheme.GetBands(), Eigen::MatrixXcd(SUBCARRIERS, rays.size()));
    for (size_t pair = 0; pair < rays.size(); ++pair)
    {
        const Multipath& multipath = *rays[pair];
        for (int band = 0; band < scheme.GetBands(); ++band)
        {
            // Each ray's phasor turns by a fixed step from one subcarrier to the next.
            const double firstGhz = 1e-9 * scheme.GetSubband(band).lowHz;
            Eigen::ArrayXXf phasors(multipath.GetRays().size(), 5);
            Index count = 0;
            for (size_t i = 0; i < multipath.GetRays().size(); ++i)
            {
                const double delayNs = multipath.GetRays()[i].delayNs;
                const std::complex<double> gain =
                    scheme.SplitEcho(delayNs).first * multipath.GetBandGain(i, band);
                if (std::norm(gain) > WEAKEST_RAY)
                {
                    const auto turn = [](double turns) {
                        return std::polar(
                            1.0F,
                            static_cast<float>(-2 * M_PI * (turns - std::floor(turns))));
                    };
                    const std::complex<float> first =
                        std::complex<float>(gain) * turn(firstGhz * delayNs);
                    const std::complex<float> step = turn(delayNs / OFDM_FFT_NS);
                    phasors.row(count++).head<4>() << first.real(), first.imag(), step.real(),
                        step.imag();
                }
            }
            auto real = phasors.col(0).head(count);
            auto imaginary = phasors.col(1).head(count);
            auto next = phasors.col(4).head(count);
            for (int subcarrier = 0; subcarrier < SUBCARRIERS; ++subcarrier)
            {
                responses[band](subcarrier, static_cast<Index>(pair)) = {real.sum(),
                                                                         imaginary.sum()};
                next = real * phasors.col(2).head(count) - imaginary * phasors.col(3).head(count);
                imaginary =
                    real * phasors.col(3).head(count) + imaginary * phasors.col(2).head(count);
                real = next;
            }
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
