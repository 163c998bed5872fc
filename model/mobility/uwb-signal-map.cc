// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-map.h"

#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

double
ToRangeDb(double rangeM)
{
    return ToDb(std::max(rangeM, 1.0)); // nearer than that, the law says little
}

} // namespace

void
SignalMap::Add(const RangeMeasurement& range, const Point& there)
{
    constexpr double SPOT_M = 0.7;
    constexpr size_t MAX_SPOTS = 200;
    constexpr double MAX_COUNT = 20; // so that a mean follows a change
    std::deque<Spot>& spots = m_spots[range.neighbour];
    const auto known = std::find_if(spots.begin(), spots.end(), [&](const Spot& spot) {
        return GetFloorDistanceM(spot.here, range.position) < SPOT_M &&
               GetFloorDistanceM(spot.there, there) < 2 * SPOT_M;
    });
    Spot spot{range.position, there, 0, 0, 0};
    if (known != spots.end())
    {
        spot = *known;
        spots.erase(known);
    }
    spot.count = std::min(spot.count + 1, MAX_COUNT);
    spot.rangeDb += (ToRangeDb(range.rangeM) - spot.rangeDb) / spot.count;
    spot.levelDb += (ToDb(range.cn0Hz) - spot.levelDb) / spot.count;
    spots.push_back(spot);
    if (spots.size() > MAX_SPOTS)
    {
        spots.pop_front();
    }
    FitLaw();
    double sumDb = 0;
    for (const Spot& own : spots)
    {
        sumDb += GetGainDb(own);
    }
    m_meanGainsDb[range.neighbour] = sumDb / static_cast<double>(spots.size());
}

double
SignalMap::GetMeanGainDb(ShortAddress neighbour) const
{
    const auto known = m_meanGainsDb.find(neighbour);
    return known != m_meanGainsDb.end() ? known->second : 0;
}

void
SignalMap::FitLaw()
{
    // Least squares, drawn towards the usual exponent. Spots far below the last fit hardly count.
    constexpr double SHADOW_DB = 6;
    constexpr double SHADOW_WEIGHT = 0.02;
    constexpr double USUAL_EXPONENT = 2.5;
    constexpr double USUAL_WEIGHT = 300;
    double count = 0;
    double ranges = 0;
    double levels = 0;
    double squares = 0;
    double products = 0;
    for (const auto& [neighbour, spots] : m_spots)
    {
        for (const Spot& spot : spots)
        {
            const double weight =
                m_exponent > 0 && GetGainDb(spot) < -SHADOW_DB ? SHADOW_WEIGHT : 1;
            count += weight;
            ranges += weight * spot.rangeDb;
            levels += weight * spot.levelDb;
            squares += weight * spot.rangeDb * spot.rangeDb;
            products += weight * spot.rangeDb * spot.levelDb;
        }
    }
    m_exponent = std::clamp((USUAL_WEIGHT * USUAL_EXPONENT + ranges * levels / count - products) /
                                (USUAL_WEIGHT + squares - ranges * ranges / count),
                            1.5,
                            4.0);
    m_levelAt1mDb = (levels + m_exponent * ranges) / count;
}

double
SignalMap::GetLevelDb(double rangeM) const
{
    return m_levelAt1mDb - m_exponent * ToRangeDb(rangeM);
}

double
SignalMap::GetRangeM(double levelDb) const
{
    return FromDb((m_levelAt1mDb - levelDb) / m_exponent);
}

double
SignalMap::GetShadowingDb(ShortAddress neighbour, const Point& here, const Point& there) const
{
    // A spot counts for an eighth so far across its line of sight, along it, where its kind of
    // view goes on, or after such a move of the sender.
    constexpr double ACROSS_M = 1;
    constexpr double ALONG_M = 2;
    constexpr double BEHIND_M = 15;
    constexpr double SENDERS_MOVE_M = 4;
    constexpr double EXPECTED_SHARE = 0.8; // of its mean loss, where a link was not measured
    constexpr double LAW_WEIGHT = 0.1;
    constexpr double FADING_DB = 1.5; // a smaller gain or loss will not last
    const auto spots = m_spots.find(neighbour);
    if (spots == m_spots.end())
    {
        return 0;
    }
    const auto square = [](double value) { return value * value; };
    double weights = LAW_WEIGHT;
    double sumDb = LAW_WEIGHT * EXPECTED_SHARE * std::min(GetMeanGainDb(neighbour), 0.0);
    for (const Spot& spot : spots->second)
    {
        // A shadow goes on away from its sender, and a clear view holds all the way to it.
        const double gainDb = GetGainDb(spot);
        const double spotM = GetFloorDistanceM(there, spot.here);
        const double alongM = GetFloorDistanceM(there, here) - spotM;
        const double acrossSquare =
            std::max(square(GetFloorDistanceM(here, spot.here)) - square(alongM), 0.0);
        const double root = 1 / (1 + acrossSquare / square(ACROSS_M) +
                                 square(alongM / (alongM * gainDb < 0 ? BEHIND_M : ALONG_M)) +
                                 square(GetFloorDistanceM(there, spot.there) / SENDERS_MOVE_M));
        const double weight = root * root * root * spot.count / (spot.count + 2);
        weights += weight;
        sumDb += weight * gainDb;
    }
    const double meanDb = sumDb / weights;
    return meanDb - std::clamp(meanDb, -FADING_DB, FADING_DB);
}

double
SignalMap::GetGainDb(const Spot& spot) const
{
    return spot.levelDb - m_levelAt1mDb + m_exponent * spot.rangeDb;
}

} // namespace ns3::uwb
