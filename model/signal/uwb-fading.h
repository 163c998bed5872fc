// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FADING_H
#define UWB_FADING_H

#include "uwb-random.h"

#include <complex>

namespace ns3::uwb
{

/** The law of a path's gain. AUTO is that of the IEEE 802.15.3a models, which is log-normal. */
enum class FadingLaw
{
    AUTO,
    GAUSSIAN,
    NAKAGAMI,
    LOGNORMAL
};

/** The fading of one path, with unit mean power. */
struct Fading
{
    FadingLaw law;
    double nakagamiM;
    double lognormalDb; //!< the standard deviation of 20 log10 |g|

    /** \return that deviation for the natural logarithm */
    double GetNepers() const
    {
        return lognormalDb * M_LN10 / 20;
    }

    /** \return a real gain with a fair sign */
    double DrawReal(Rng& rng) const
    {
        return law == FadingLaw::GAUSSIAN ? rng.Normal()
                                          : DrawMagnitude(rng) * (2 * rng.Below(2) - 1);
    }

    /** \return a complex gain with a uniform phase; a Gaussian one has a Rayleigh magnitude */
    std::complex<double> DrawComplex(Rng& rng) const
    {
        const double magnitude =
            law == FadingLaw::GAUSSIAN ? std::sqrt(rng.Exponential()) : DrawMagnitude(rng);
        return std::polar(magnitude, 2 * M_PI * rng.Uniform());
    }

  private:
    double DrawMagnitude(Rng& rng) const
    {
        if (law == FadingLaw::NAKAGAMI)
        {
            return std::sqrt(rng.Gamma(nakagamiM) / nakagamiM);
        }
        return std::exp(GetNepers() * (rng.Normal() - GetNepers()));
    }
};

} // namespace ns3::uwb

#endif // UWB_FADING_H
