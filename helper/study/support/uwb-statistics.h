// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STATISTICS_H
#define UWB_STATISTICS_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>

namespace ns3::uwb
{

constexpr double INTERVAL_TAIL = 0.025; //!< how often each end of a 95% interval may be wrong

/** \return half the width of Student's 95% interval from so many values, in standard errors */
double GetStudentFactor(size_t count);

/** An estimate with its 95% interval. */
struct Interval
{
    double value;
    double low;
    double high;

    /** \return the longer of its two sides */
    double GetMargin() const
    {
        return std::max(high - value, value - low);
    }

    /** \return it with all three held within limits */
    Interval Within(double minimum, double maximum) const
    {
        return {std::clamp(value, minimum, maximum),
                std::clamp(low, minimum, maximum),
                std::clamp(high, minimum, maximum)};
    }
};

/** The mean of independent samples, and how well it is known. What is not defined is NaN. */
class Sample
{
  public:
    Sample() = default;

    /** Goes on from a sample's count, mean and standard error, which do not do for GetInterval().
     */
    Sample(size_t count, double mean, double standardError);

    /** Adds a value, unless it is NaN. */
    void Add(double value);

    /** Adds all the values of another sample. */
    void Add(const Sample& other);

    /** \return the number of values */
    size_t GetCount() const
    {
        return m_count;
    }

    /** \return the mean */
    double GetMean() const;

    /** \return the standard error of the mean, which takes two values */
    double GetStandardError() const;

    /** \return half the width of Student's 95% interval round the mean, which is too narrow while
     * rare values may not have come up */
    double GetMargin() const;

    /**
     * Gaffke's interval: each end reckons with one more value, at the limit on its side. So it
     * holds the mean whatever the values' law, also if they have all been the same. For values of
     * 0 and 1 it is Clopper and Pearson's.
     *
     * \param minimum what no value can be below
     * \param maximum or above; either gives way to a value that was
     * \param tail how often each end may be wrong
     * \return the mean with its interval, which takes two values
     */
    Interval GetInterval(double minimum, double maximum, double tail = INTERVAL_TAIL) const;

    /** \return the p-value against a mean at a bound or below it: the tail at which that interval
     * begins there; 1 without two values */
    double TestAbove(double bound, double minimum) const;

    /** \return likewise against a mean at a bound or above it */
    double TestBelow(double bound, double maximum) const;

  private:
    struct EndLaw;

    /** \return the law of that interval's end towards a limit, from the value farthest from it */
    EndLaw GetEndLaw(double farthest, double limit) const;

    double m_min = HUGE_VAL;
    double m_max = -HUGE_VAL;
    size_t m_count = 0;
    double m_mean = 0;
    double m_squares = 0; //!< the sum of the squared deviations from the mean
};

/**
 * The interval of any function of means that were each taken over the same independent batches.
 * Unlike the jackknife, whose replicates move too little, it also holds for counts and quantiles.
 *
 * \param batches how many there are
 * \param estimate gives the function for a batch, with each mean moved by Displace(); or for -1,
 *        with the means themselves
 * \return that estimate with its interval
 */
Interval GetBatchInterval(int batches, const std::function<double(int batch)>& estimate);

/** \return a mean, moved towards one of its batches' by as much as the mean itself errs */
double Displace(double mean, double ofBatch, int batches);

} // namespace ns3::uwb

#endif // UWB_STATISTICS_H
