// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_MULTIPATH_MODEL_H
#define UWB_MULTIPATH_MODEL_H

#include "uwb-antenna-array.h"
#include "uwb-multipath.h"

#include "ns3/uwb-band.h"
#include "ns3/uwb-random.h"

#include <optional>
#include <string>

namespace ns3::uwb
{

constexpr double SHADOWING_DB = 3; //!< standard deviation of IEEE 802.15.3a's shadowing

/**
 * The path loss that comes with a model of IEEE 802.15.4a. Between ideal antennas the power gain is
 * 10^(-referenceDb / 10) (d / 1 m)^(-exponent) (f / 5 GHz)^(-2 (kappa + 1)) / 2.
 */
struct PathLossLaw
{
    double referenceDb;
    double exponent;
    double shadowingDb; //!< its standard deviation
    double kappa;

    /** \return the loss at 1 m, of a signal that fills a band evenly */
    double GetLossAtOneMetreDb(const Band& band) const;
};

/** A model's realisation for every pair of positions: reciprocal, continuous in both, and with the
 * model's statistics everywhere. Threads may share it. */
class MultipathField
{
  public:
    virtual ~MultipathField() = default;

    /** \return the rays between antennas at these positions */
    virtual Multipath At(const Point& a, const Point& b) const = 0;

    /** \return the same with their directions, at any scale, and with the first ray at a delay of 0
     */
    virtual std::vector<TracedRay> Trace(const Point& a, const Point& b) const = 0;

    /** \return the rays between two arrays that are put down at random, so far from the last that
     * the draws are unrelated */
    LinkRays Draw(const ArrayShape& shape, Rng& rng) const;
};

/** A law by which rays arrive and fade, without path loss and shadowing. */
class MultipathModel
{
  public:
    virtual ~MultipathModel() = default;

    /** \return its name, such as "CM1" */
    virtual std::string GetName() const = 0;

    /** \return the delay after which the mean power is down by some 40 dB */
    virtual double GetReachNs() const = 0;

    /** \return the mean rate at which the rays of one cluster arrive */
    virtual double GetRayRatePerNs() const = 0;

    /** \return a seed's rays up to a delay, unsorted and unscaled, until this thread's next call;
     * they are the same for any later horizon */
    virtual const std::vector<Ray>& DrawRays(uint64_t seed, double horizonNs) const = 0;

    /** \return the field that a seed picks */
    virtual std::unique_ptr<const MultipathField> MakeField(uint64_t seed) const = 0;

    /** \return the path loss that its standard gives with it, if any */
    virtual std::optional<PathLossLaw> GetPathLoss() const
    {
        return std::nullopt;
    }

    /** \return the standard deviation of the shadowing that its standard gives with it */
    double GetShadowingDb() const
    {
        const auto law = GetPathLoss();
        return law ? law->shadowingDb : SHADOWING_DB;
    }

    /** \return an independent realisation */
    Multipath Draw(Rng& rng) const
    {
        return Multipath(DrawRays(rng.Bits(), HUGE_VAL));
    }
};

/** \return CM1 to CM4 of IEEE 802.15.3a, and then 4a-CM1 to 4a-CM9 of IEEE 802.15.4a */
std::vector<std::string> GetMultipathModelNames();

/** \return the model of that name \throw InputError if there is none */
const MultipathModel& GetMultipathModel(const std::string& name);

} // namespace ns3::uwb

#endif // UWB_MULTIPATH_MODEL_H
