// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-surface.h"

#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr int SUBBAND_SAMPLES = 6;

/** Reduces a coefficient's values across the band to an Attenuation. */
class BandMean
{
  public:
    void Add(int sample, const std::complex<double>& value)
    {
        m_powers(sample / SUBBAND_SAMPLES) +=
            static_cast<float>(std::norm(value) / SUBBAND_SAMPLES);
        m_sum += value;
    }

    /** \param sign and delayNs what has been taken out of the values \param ghz the centre */
    Attenuation Get(float sign, double delayNs, double ghz) const
    {
        return {sign * m_powers.sqrt(),
                static_cast<float>(delayNs - std::arg(m_sum) / (2 * M_PI * ghz))};
    }

  private:
    Attenuation::Amplitudes m_powers = Attenuation::Amplitudes::Zero();
    std::complex<double> m_sum;
};

} // namespace

Surface::Surface(const Slab& slab, const Band& band)
    : m_slab(slab),
      m_band(band)
{
}

Surface::Surface(double lossDb)
    : m_lossDb(lossDb)
{
}

Attenuation
Surface::Read(const Table& table, const Incidence& incidence)
{
    const float place = std::min(incidence.cosine * STEPS, STEPS - 1e-3F);
    const auto step = static_cast<size_t>(place);
    const float upper = place - static_cast<float>(step);
    const auto read = [&](size_t wave) {
        const Attenuation& low = table[step][wave];
        const Attenuation& high = table[step + 1][wave];
        return Attenuation{low.amplitudes + upper * (high.amplitudes - low.amplitudes),
                           low.delayNs + upper * (high.delayNs - low.delayNs)};
    };
    Attenuation mixed = read(0);
    if (const float tmShare = 1 - incidence.teShare; tmShare > 0)
    {
        const Attenuation tm = read(1);
        mixed.amplitudes += tmShare * (tm.amplitudes - mixed.amplitudes);
        mixed.delayNs += tmShare * (tm.delayNs - mixed.delayNs);
    }
    return mixed;
}

void
Surface::FillSlab(const Slab& slab) const
{
    constexpr int SAMPLES = SUBBANDS * SUBBAND_SAMPLES;
    constexpr double CONDUCTOR = 1e4; // a permittivity whose Brewster angle lies within a step
    const auto getGhz = [this](double sample) {
        return 1e-9 * (m_band.lowHz + (sample + 0.5) * m_band.GetWidthHz() / SAMPLES);
    };
    std::array<std::complex<double>, SAMPLES> permittivities;
    for (int sample = 0; sample < SAMPLES; ++sample)
    {
        permittivities.at(sample) = slab.GetPermittivity(getGhz(sample));
    }
    const double centreGhz = getGhz(0.5 * (SAMPLES - 1));
    const std::complex<double> centre = slab.GetPermittivity(centreGhz);
    const bool conducts = std::abs(centre) > CONDUCTOR;
    for (int step = 0; step <= STEPS; ++step)
    {
        const double cosine = std::max(static_cast<double>(step), conducts ? 1 : 1e-6) / STEPS;
        const double crossingNs = slab.thicknessM / LIGHT_M_PER_NS;
        const double withinNs =
            conducts ? 0 : crossingNs * std::sqrt(centre - (1 - cosine * cosine)).real();
        const auto middle = slab.GetCoefficients(centre, centreGhz, cosine);
        const auto getSign = [&](size_t wave) {
            return middle.at(wave).face.real() < 0 ? -1.0F : 1.0F;
        };
        std::array<BandMean, 2> reflections;
        std::array<BandMean, 2> transmissions;
        for (int sample = 0; sample < SAMPLES; ++sample)
        {
            const auto waves =
                slab.GetCoefficients(permittivities.at(sample), getGhz(sample), cosine);
            const std::complex<double> advance =
                std::polar(1.0, 2 * M_PI * getGhz(sample) * withinNs);
            for (size_t wave = 0; wave < waves.size(); ++wave)
            {
                reflections.at(wave).Add(sample, waves.at(wave).reflection * double{getSign(wave)});
                transmissions.at(wave).Add(sample, waves.at(wave).transmission * advance);
            }
        }
        for (size_t wave = 0; wave < 2; ++wave)
        {
            m_tables.reflections[step].at(wave) =
                reflections.at(wave).Get(getSign(wave), 0, centreGhz);
            m_tables.transmissions[step].at(wave) =
                transmissions.at(wave).Get(1,
                                           conducts ? 0 : withinNs - crossingNs * cosine,
                                           centreGhz);
        }
    }
}

const Surface::Tables&
Surface::Fill() const
{
    std::call_once(m_filling, [this] {
        const Attenuation none{Attenuation::Amplitudes::Zero()};
        const Attenuation screened{
            Attenuation::Amplitudes::Constant(static_cast<float>(FromDb(-m_lossDb / 2)))};
        m_tables.reflections.assign(STEPS + 1, {none, none});
        m_tables.transmissions.assign(STEPS + 1, {screened, screened});
        if (m_slab)
        {
            FillSlab(*m_slab);
        }
        for (int step = 1; step <= STEPS; ++step)
        {
            const auto& [te, tm] = m_tables.transmissions[step];
            m_tables.bounds.at(step) = std::max(
                {m_tables.bounds.at(step - 1), te.amplitudes.maxCoeff(), tm.amplitudes.maxCoeff()});
            // Lambert's law, by the trapezoid rule and over both waves.
            const double weight = (step < STEPS ? 1.0 : 0.5) * step / (STEPS * STEPS);
            for (size_t wave = 0; wave < 2; ++wave)
            {
                m_tables.means.reflected +=
                    weight * m_tables.reflections[step].at(wave).amplitudes.square().mean();
                m_tables.means.transmitted +=
                    weight * m_tables.transmissions[step].at(wave).amplitudes.square().mean();
            }
        }
        m_filled.store(true, std::memory_order_release);
    });
    return m_tables;
}

} // namespace ns3::uwb
