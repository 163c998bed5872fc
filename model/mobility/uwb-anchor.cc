// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-anchor.h"

#include "ns3/uwb-units.h"

namespace ns3::uwb
{

bool
Anchor::Listen(const MotionQuery& query, SignalMap& map)
{
    constexpr double FAINT_DB = 8; // below what data needs
    constexpr double SILENT_GAPS = 6;
    constexpr double GAP_GAIN = 0.2;
    constexpr double MAX_DOUBT = 0.6;
    const auto range =
        std::find_if(query.ranges.begin(), query.ranges.end(), [&](const RangeMeasurement& any) {
            return any.neighbour == address;
        });
    if (range == query.ranges.end())
    {
        // An unusual silence is taken for a deep shadow.
        if (GetSilenceS(query) > SILENT_GAPS * m_usualGapS && IsKnown(query))
        {
            NoteLevel({address,
                       query.timeS,
                       query.position,
                       GetFloorDistanceM(query.position, Predict(query.timeS).position),
                       query.neededCn0Hz / FromDb(2 * FAINT_DB)},
                      map);
        }
        return false;
    }
    const double gapS = range->timeS - m_tracker.GetLastS();
    const bool faint = range->cn0Hz < query.neededCn0Hz / FromDb(FAINT_DB);
    if (!faint && !m_faint)
    {
        m_usualGapS += GAP_GAIN * (std::min(gapS, 2 * LOST_S) - m_usualGapS);
    }
    m_faint = faint;
    m_tracker.Add(*range, query.rangingErrorM);
    if (std::isinf(gapS) || GetDoubt(query) < MAX_DOUBT)
    {
        m_sureS = range->timeS;
    }
    NoteLevel(*range, map);
    return true;
}

void
Anchor::NoteLevel(const RangeMeasurement& range, SignalMap& map)
{
    map.Add(range, Predict(range.timeS).position);
    m_gainDb = ToDb(range.cn0Hz) - map.GetLevelDb(range.rangeM);
    m_gainS = range.timeS;
}

bool
Anchor::IsKnown(const MotionQuery& query) const
{
    constexpr double LOST_GAPS = 3;
    constexpr double LEAST_SPEED_MPS = 0.2; // with which one that stood may have left
    constexpr double ASTRAY_M = 4;
    const double silenceS = GetSilenceS(query);
    if (std::isinf(silenceS))
    {
        return false;
    }
    const RangeTracker::Estimate estimate = Predict(query.timeS);
    if (m_faint && query.timeS - m_sureS > LOST_S && estimate.spreadM > ASTRAY_M)
    {
        return false; // it gives too few ranges to be found from here
    }
    const double speedMps = GetFloorDistanceM({}, estimate.velocity) + LEAST_SPEED_MPS;
    return silenceS < std::max(LOST_S, LOST_GAPS * m_usualGapS) ||
           estimate.spreadM + silenceS * speedMps < ASTRAY_M;
}

double
Anchor::GetDoubt(const MotionQuery& query) const
{
    constexpr double NEAR_M = 3; // within it, a bearing matters less
    const RangeTracker::Estimate estimate = Predict(query.timeS);
    return estimate.spreadM / std::max(estimate.GetRangeM(query.position), NEAR_M);
}

std::optional<double>
Anchor::GetGainDb(const MotionQuery& query) const
{
    return query.timeS - m_gainS <= 2 * query.stepS ? std::optional(m_gainDb) : std::nullopt;
}

} // namespace ns3::uwb
