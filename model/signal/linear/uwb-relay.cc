// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-relay.h"

namespace ns3::uwb
{

namespace
{

/** \return a matrix as strips that are whole columns */
StripMatrix
MakeStrips(const Matrix& dense)
{
    StripMatrix strips(dense.rows());
    for (Index column = 0; column < dense.cols(); ++column)
    {
        strips.Append(0, dense.rows()) = dense.col(column);
    }
    return strips;
}

/** \return so many copies of a matrix along the diagonal */
StripMatrix
Repeat(const StripMatrix& block, int copies)
{
    StripMatrix repeated(copies * block.GetRows());
    repeated.Reserve(copies * block.GetColumns(), copies * block.CountEntries());
    for (int copy = 0; copy < copies; ++copy)
    {
        for (Index column = 0; column < block.GetColumns(); ++column)
        {
            repeated.Append(copy * block.GetRows() + block.GetFirst(column),
                            block.GetStrip(column).size()) = block.GetStrip(column);
        }
    }
    return repeated;
}

} // namespace

PulseTrain
Forwarding::Forward(const PulseTrain& heard, bool estimated) const
{
    return Despread(heard.Through(estimated ? estimatedTaps : taps));
}

PulseTrain
Forwarding::Despread(PulseTrain train) const
{
    if (spreader.size() > 0)
    {
        return train.MapBlocks(spreader.transpose()).MapBlocks(spreader);
    }
    return train;
}

StripMatrix
Forwarding::GetNoise(int frames) const
{
    return Repeat(noiseRoot, noisePerFrame ? frames : 1);
}

Relay::Relay(const LinearConfig& config, const LinkRays& rays, uint64_t hopping)
    : m_rake(config, {{rays}}, hopping),
      m_taps(m_rake.Whiten(m_rake.Correlate({rays}))),
      m_sharesNoise(m_rake.SharesNoiseAcrossFrames())
{
}

StripMatrix
Relay::GetBlockNoise(const Matrix& combiner, int frames) const
{
    const Matrix weights = m_rake.GetWhitener().Reverse(combiner.transpose());
    const Index width = weights.cols();
    StripMatrix covariance(frames * width);
    // By a frame's place in the hopping code, what it shares with itself and each earlier frame.
    std::vector<std::vector<Matrix>> shared(m_taps.echoes.size());
    for (int frame = 0; frame < frames; ++frame)
    {
        std::vector<Matrix>& own = shared[frame % shared.size()];
        for (int ago = 0; frame < static_cast<int>(shared.size()); ++ago)
        {
            const Matrix noise = m_rake.GetNoiseCovariance(frame, frame - ago);
            if (noise.size() == 0)
            {
                break;
            }
            own.emplace_back(Multiply(noise, weights).transpose() * weights);
        }
        const Index earlier = std::min<Index>(frame, static_cast<Index>(own.size()) - 1);
        for (Index i = 0; i < width; ++i)
        {
            auto strip = covariance.Append((frame - earlier) * width, earlier * width + i + 1);
            for (Index ago = earlier; ago > 0; --ago)
            {
                strip.segment((earlier - ago) * width, width) = own[ago].col(i);
            }
            strip.tail(i + 1) = own[0].col(i).head(i + 1);
            // The covariances end at the pulse's reach, which may leave the whole just indefinite.
            strip(strip.size() - 1) += 1e-6;
        }
    }
    covariance.Factorise();
    return covariance.Transposed();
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
    const auto through = [](const Matrix& map) {
        return [&map](const Matrix& tap) -> Matrix { return map.lazyProduct(tap); };
    };
    Forwarding forwarding{m_taps.Map(through(combiner)).Amplify(gain).Map(through(psi)),
                          {},
                          {},
                          StripMatrix(),
                          !m_sharesNoise,
                          psi.lazyProduct(combiner)};
    forwarding.noiseRoot =
        m_sharesNoise ? Multiply(Repeat(MakeStrips(psi), frames), GetBlockNoise(combiner, frames))
                      : MakeStrips(forwarding.weights.lazyProduct(combiner.transpose()));
    if (despreads)
    {
        const Matrix& spreader = source.spreaders[phase];
        const Matrix despread = Multiply(spreader.transpose(), forwarding.GetNoise(frames));
        forwarding.spreader = spreader;
        forwarding.noiseRoot = MakeStrips(spreader * CovarianceRoot(MultiplyByTranspose(despread)));
        forwarding.noisePerFrame = false;
    }

    // Psi alone meets the budget for symbols of zero mean; one more scalar does for any.
    const double energy =
        source.GetEnergy(forwarding.Forward(source.phases[phase], false)) +
        forwarding.noiseRoot.GetValues().squaredNorm() * (forwarding.noisePerFrame ? frames : 1);
    const double scale = energy > 0 ? std::sqrt(source.relayEnergy / energy) : 0;
    forwarding.taps.own *= scale;
    for (auto& echoes : forwarding.taps.echoes)
    {
        for (Taps::Echo& echo : echoes)
        {
            echo.map *= scale;
        }
    }
    forwarding.weights *= scale;
    if (error != nullptr)
    {
        forwarding.estimatedTaps = {forwarding.taps.own + gain * forwarding.weights * *error,
                                    forwarding.taps.echoes};
    }
    forwarding.noiseRoot.GetValues() *= scale;
    return forwarding;
}

} // namespace ns3::uwb
