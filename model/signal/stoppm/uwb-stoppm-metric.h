// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STOPPM_METRIC_H
#define UWB_STOPPM_METRIC_H

#include "ns3/uwb-fading.h"

#include <array>
#include <mutex>
#include <string>
#include <vector>

namespace ns3::uwb
{

/**
 * What a STOPPM detector adds for one branch, which reads y = sqrt(s) g + w in a used slot and w in
 * any other, with unit noise. Threads may share it.
 */
class BranchMetric
{
  public:
    static constexpr int NODES = 129;     //!< values of |y| in a table
    static constexpr double STEP = 0.125; //!< between them

    /** The metric at one s. */
    struct Table
    {
        /** \return the metric, which goes on as a parabola beyond the last node */
        double operator()(double y) const;

        std::array<double, NODES> values;
    };

    /** \param detector "energy", "lncosh" or "ml" \param fading what it assumes */
    BranchMetric(const std::string& detector, const Fading& fading);

    /** \return the metric itself: s y^2 / (2 + 2s), ln cosh(gain y), or the log-likelihood ratio */
    double Compute(double s, double y) const;

    /** \return the index of the table for an s, with a fraction; they are 0.25 dB apart */
    static double FindTable(double s);

    /** \return a table, which is filled when first asked for */
    const Table& GetTable(int index) const;

    /** \return whether it grows as y^2 / 2 at most, and no slower for a large s */
    bool IsQuadratic() const
    {
        return m_kind != Kind::LNCOSH;
    }

  private:
    enum class Kind
    {
        ENERGY,
        LNCOSH,
        ML
    };

    Kind m_kind;
    Fading m_fading;
    mutable std::vector<Table> m_tables;
    mutable std::vector<std::once_flag> m_filled;
};

} // namespace ns3::uwb

#endif // UWB_STOPPM_METRIC_H
