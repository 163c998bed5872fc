// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_IEEE_4A_H
#define UWB_IEEE_4A_H

#include "uwb-multipath-model.h"

#include <array>
#include <mutex>

namespace ns3::uwb
{

/** The amplitude of a ray with unit mean power, under Nakagami fading whose m is log-normal. */
class NakagamiTable
{
  public:
    static constexpr size_t SIZE = 4096; //!< the amplitudes, which are equally likely

    /** \param mean of ln m \param deviation of ln m */
    NakagamiTable(double mean, double deviation);

    /** \return the amplitude that 13 random bits pick, with a fair sign */
    double Pick(uint64_t bits) const
    {
        return m_amplitudes[bits & (2 * SIZE - 1)];
    }

    /** \return the amplitude under which so much of the probability lies; it is continuous */
    double GetQuantile(double probability) const;

  private:
    std::vector<float> m_amplitudes; //!< rising, each followed by its negative
};

/**
 * A model of IEEE 802.15.4a. A Poisson number of clusters arrive at exponential gaps. A ray at tau
 * after a cluster at T has the mean power exp(-T / Gamma - tau / gamma) / gamma times the cluster's
 * log-normal shadowing, with gamma = gamma_0 + k T, and Nakagami fading. Time zero is the first
 * ray.
 */
class Ieee4aModel : public MultipathModel
{
  public:
    static constexpr double TAP_NS = 1 / 6.5; //!< where a model has a ray in every tap
    static constexpr double DECAYS = 10;      //!< clusters, and the rays of one, span so many

    /** How clusters arrive. */
    struct Clusters
    {
        double mean = 0;        //!< L; with 0 there is always one
        double ratePerNs = 0;   //!< Lambda
        double decayNs = 1;     //!< Gamma
        double shadowingDb = 0; //!< sigma_c
    };

    /** How the rays of a cluster arrive: each gap has one of two rates. */
    struct Gaps
    {
        double firstPerNs = 0;  //!< lambda_1; with 0 there is a ray in every tap
        double secondPerNs = 0; //!< lambda_2
        double firstShare = 0;  //!< beta
    };

    /** How their mean power goes with the delay. */
    struct Profile
    {
        double decayNs;    //!< gamma_0, or gamma_1
        double growth = 0; //!< k; where it is not 0, a cluster ends when another would begin
        double riseNs = 1; //!< gamma_rise
        double dip = 0;    //!< chi
    };

    /** How they fade. */
    struct Nakagami
    {
        double mean;       //!< of ln m
        double deviation;  //!< of ln m
        double firstM = 0; //!< the m of a cluster's first ray, if it has one of its own
    };

    /** The standard's parameters. */
    struct Law
    {
        Clusters clusters;
        Gaps gaps;
        Profile profile;
        Nakagami fading;
        PathLossLaw loss;

        /** \return whether there is a ray in every tap */
        bool IsDense() const
        {
            return gaps.firstPerNs == 0;
        }

        /** \return the decay time of a cluster's rays */
        double GetDecayNs(double clusterNs) const
        {
            return profile.decayNs + profile.growth * clusterNs;
        }

        /** \param normal a standard normal variate, for its shadowing
         * \return the logarithm of the root-mean-square gain from which a cluster decays */
        double GetClusterNepers(double clusterNs, double normal) const;

        /** \return that of a ray, against it */
        double GetRayNepers(double rayNs, double decayNs) const;
    };

    Ieee4aModel(const char* name, const Law& law)
        : m_name(name),
          m_law(law)
    {
    }

    /** \return 4a-CM1 to 4a-CM9 */
    static const std::array<Ieee4aModel, 9>& GetAll();

    std::string GetName() const override
    {
        return m_name;
    }

    std::optional<PathLossLaw> GetPathLoss() const override
    {
        return m_law.loss;
    }

    double GetReachNs() const override;
    double GetRayRatePerNs() const override;
    const std::vector<Ray>& DrawRays(uint64_t seed, double horizonNs) const override;
    std::unique_ptr<const MultipathField> MakeField(uint64_t seed) const override;

    /** \return the delay after which no cluster begins */
    double GetClusterSpanNs() const;

    /** \return its parameters */
    const Law& GetLaw() const
    {
        return m_law;
    }

    /** \param first whether it is that of a cluster's first ray \return the fading of a ray */
    const NakagamiTable& GetFading(bool first) const;

  private:
    const char* m_name;
    Law m_law;
    mutable std::once_flag m_tabulated;
    mutable std::vector<NakagamiTable> m_fadings; //!< that of first rays last
};

} // namespace ns3::uwb

#endif // UWB_IEEE_4A_H
