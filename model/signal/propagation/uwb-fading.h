// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FADING_H
#define UWB_FADING_H

#include "ns3/uwb-parameter-table.h"
#include "ns3/uwb-random.h"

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

/** The paths that a receiver assumes, or that a link draws. GetParameters() explains each member.
 */
struct FadingConfig
{
    int paths = 32;
    FadingLaw fading = FadingLaw::AUTO;
    double nakagamiM = 1;
    double lognormalDb = 4.8;

    /** \return the law of a path's gain */
    Fading GetFading() const
    {
        return {fading, nakagamiM, lognormalDb};
    }

    /** \return the declarations of its own members */
    static const ParameterTable<FadingConfig>& GetParameters();
};

/** The tapped delay line that suits a scheme. */
struct TapGrid
{
    double spacingNs; //!< of the paths that it resolves
    int bands = 0;    //!< that need complex gains of their own; 0 for real gains
    FadingLaw law = FadingLaw::LOGNORMAL; //!< that it takes for the rays of a multipath model
};

} // namespace ns3::uwb

#endif // UWB_FADING_H
