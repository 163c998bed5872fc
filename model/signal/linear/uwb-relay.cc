// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-relay.h"

namespace ns3::uwb
{

namespace
{

Taps
Multiply(const Matrix& map, const Taps& taps)
{
    return taps.Map([&](const Matrix& tap) -> Matrix { return map * tap; });
}

} // namespace

PulseTrain
Forwarding::Forward(const PulseTrain& heard, bool estimated) const
{
    const PulseTrain sent = heard.Through(estimated ? estimatedTaps : taps);
    return despreader.size() == 0 ? sent : sent.MapBlocks(despreader);
}

PulseTrain
Forwarding::GetNoise(int frames) const
{
    return {noisePerFrame ? Kronecker(Matrix::Identity(frames, frames), noiseRoot) : noiseRoot,
            frames};
}

Relay::Relay(const LinearConfig& config, const LinkRays& rays, uint64_t hopping)
    : m_rake(config, {{rays}}, hopping),
      m_taps(m_rake.Whiten(m_rake.Correlate({rays}))),
      m_sharesNoise(m_rake.SharesNoiseAcrossFrames())
{
}

Matrix
Relay::GetBlockNoise(const Matrix& combiner, int frames) const
{
    const Index correlators = m_rake.GetNoiseCovariance(0, 0).rows();
    const Matrix weights =
        combiner * m_rake.GetWhitener().Apply(Matrix::Identity(correlators, correlators));
    const Index width = weights.rows();
    Matrix covariance(frames * width, frames * width);
    for (int frame = 0; frame < frames; ++frame)
    {
        for (int earlier = 0; earlier <= frame; ++earlier)
        {
            const Matrix shared =
                weights * m_rake.GetNoiseCovariance(frame, earlier) * weights.transpose();
            covariance.block(frame * width, earlier * width, width, width) = shared;
            covariance.block(earlier * width, frame * width, width, width) = shared.transpose();
        }
    }
    // The covariances are cut off at the pulse's reach, which may leave the whole just indefinite.
    covariance.diagonal().array() += 1e-6;
    return covariance;
}

Forwarding
Relay::Amplify(const Source& source, size_t phase, double gain, const Matrix* error) const
{
    const bool despreads = !source.spreaders.empty();
    const int frames = source.phases[phase].GetFrames();

    // The combiner is (H^T H)^(-1/2) H^T. A direction in which the Rake captures nothing is not
    // forwarded.
    const Matrix estimated = error != nullptr ? m_taps.own + *error : m_taps.own;
    const Eigendecomposition eigen(estimated.transpose() * estimated);
    const auto values = eigen.values.array();
    const Matrix combiner =
        eigen.WithValues((values > 1e-13 * values.maxCoeff()).select(values.rsqrt(), 0)) *
        estimated.transpose();

    // The second factor of Psi: (beta1 rho H^T H + Nf M N0/2 I)^(-1/2), with 1 for Nf if despread.
    const auto noise = static_cast<double>(combiner.rows() * (despreads ? 1 : source.pulses));
    const Matrix psi =
        eigen.WithValues((source.beta1 * gain * gain * values.max(0) + noise).rsqrt());
    Forwarding forwarding{Multiply(psi, Multiply(combiner, m_taps).Amplify(gain)),
                          {},
                          {},
                          psi * combiner * combiner.transpose(),
                          true,
                          psi * combiner};
    if (m_sharesNoise)
    {
        const Matrix blockPsi = Kronecker(Matrix::Identity(frames, frames), psi);
        forwarding.noiseRoot = blockPsi * CovarianceRoot(GetBlockNoise(combiner, frames));
        forwarding.noisePerFrame = false;
    }
    if (despreads)
    {
        const Matrix& spreader = source.spreaders[phase];
        const Matrix despread = spreader.transpose() * forwarding.GetNoise(frames).GetBlock(0);
        forwarding.despreader = spreader * spreader.transpose();
        forwarding.noiseRoot = spreader * CovarianceRoot(despread * despread.transpose());
        forwarding.noisePerFrame = false;
    }

    // Psi alone meets the budget for symbols of zero mean; one more scalar does for any.
    const double energy =
        source.GetEnergy(forwarding.Forward(source.phases[phase], false)) +
        forwarding.noiseRoot.squaredNorm() * (forwarding.noisePerFrame ? frames : 1);
    const double scale = energy > 0 ? std::sqrt(source.relayEnergy / energy) : 0;
    forwarding.taps = forwarding.taps.Map([=](const Matrix& tap) -> Matrix { return scale * tap; });
    forwarding.weights *= scale;
    if (error != nullptr)
    {
        forwarding.estimatedTaps = {forwarding.taps.own + gain * forwarding.weights * *error,
                                    forwarding.taps.echoes};
    }
    forwarding.noiseRoot *= scale;
    return forwarding;
}

} // namespace ns3::uwb
