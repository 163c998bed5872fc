// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PULSE_H
#define UWB_PULSE_H

#include "uwb-band.h"

#include <array>
#include <cmath>
#include <vector>

namespace ns3::uwb
{

constexpr double PULSE_WIDTH_NS = 0.5; //!< Tw of the papers, and the least step between positions

/** The pulses of an impulse radio. */
enum class PulseShape
{
    GAUSSIAN,
    BAND_LIMITED
};

/** A pulse of unit energy, known by its autocorrelation and its spectrum. */
class Pulse
{
  public:
    /** \return the one instance of a shape in a band; the Gaussian pulse is the same in all */
    static const Pulse& Get(PulseShape shape, const Band& band = PULSE_BAND);

    /** \return what a correlator reads from the pulse at a lag */
    double Autocorrelate(double lagNs) const
    {
        const double distanceNs = std::abs(lagNs);
        if (distanceNs >= reachNs)
        {
            return 0;
        }
        if (m_table.empty())
        {
            const double x = M_PI / (SHAPE_NS * SHAPE_NS) * lagNs * lagNs;
            return (1 - 4 * x + 4.0 / 3.0 * x * x) * std::exp(-x);
        }
        const double place = distanceNs * m_stepsPerNs;
        const auto step = static_cast<int>(place);
        return m_table[step] + (place - step) * (m_table[step + 1] - m_table[step]);
    }

    /** \return what a correlator at a delay reads from the pulse along some rays, which have a
     * delayNs and a gain */
    template <class Ray>
    double Correlate(double delayNs, const Ray* first, const Ray* last) const
    {
        double sum = 0;
        for (; !m_table.empty() && first != last; ++first)
        {
            sum += first->gain * Autocorrelate(delayNs - first->delayNs);
        }
        while (first != last)
        {
            Batch batch; // NOLINT(cppcoreguidelines-pro-type-member-init)
            size_t count = 0;
            for (; first != last && count < BATCH; ++first)
            {
                batch.lagsNs[count] = delayNs - first->delayNs;
                batch.gains[count] = first->gain;
                count += std::abs(batch.lagsNs[count]) < reachNs ? 1 : 0;
            }
            sum += count > 0 ? SumGaussians(batch, count) : 0;
        }
        return sum;
    }

    /** \return the density of its energy at a frequency, in 1/Hz */
    double GetDensity(double hz) const;

    double widthNs;           //!< rays so far apart are resolved
    double reachNs;           //!< beyond this lag the autocorrelation counts as 0
    double sharedNoiseNs;     //!< beyond this one, so does the correlation of two frames' noise
    double ownNoise;          //!< the share of a correlator's noise that no other has
    double filledHz;          //!< the link budget's power over the density of the mask
    double sampleNs;          //!< a step that takes some nine samples of each of its cycles
    double correlationNs = 0; //!< the integral of the squared autocorrelation

  private:
    static constexpr double SHAPE_NS = 0.4 * PULSE_WIDTH_NS; //!< puts the Gaussian's peak at 4 GHz

    static constexpr size_t BATCH = 64;

    /** Rays within the pulse's reach. */
    struct Batch
    {
        std::array<double, BATCH> lagsNs;
        std::array<double, BATCH> gains;
    };

    Pulse(PulseShape shape, const Band& band);

    /** \return Correlate() of the first so many, for the Gaussian pulse */
    static double SumGaussians(const Batch& batch, size_t count);

    double m_carrierGhz;
    double m_flatGhz; //!< the width of the spectrum at half its height
    double m_edgeGhz; //!< the standard deviation of its edges
    double m_stepsPerNs;
    std::vector<float> m_table; //!< empty for the Gaussian pulse
};

} // namespace ns3::uwb

#endif // UWB_PULSE_H
