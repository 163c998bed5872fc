// SPDX-License-Identifier: GPL-2.0-or-later
#include "uwb-figure-reading.h"

#include "ns3/uwb-ray-source.h"
#include "ns3/uwb-units.h"

#include <boost/math/tools/roots.hpp>

namespace ns3::uwb
{

namespace
{

constexpr Interval UNKNOWN{NAN, NAN, NAN};
constexpr std::array BOUNDS{&Interval::value, &Interval::low, &Interval::high};

/** A point of a curve. Only one of its coordinates has an interval. */
struct Mark
{
    Interval x;
    Interval y;
};

using Line = std::vector<Mark>;

Interval
Exactly(double value)
{
    return {value, value, value};
}

/** \return where a line first passes a value, as the other coordinate; y goes by its logarithm */
Interval
ReadOff(const Line& line, bool atX, double at)
{
    Interval found = UNKNOWN;
    for (const auto bound : BOUNDS)
    {
        const auto locate = [&](const Mark& mark) {
            const double x = mark.x.*bound;
            const double y = std::log(mark.y.*bound);
            return atX ? std::pair(x - at, y) : std::pair(y - std::log(at), x);
        };
        for (size_t i = 0; i < line.size() && std::isnan(found.*bound); ++i)
        {
            const auto [off, value] = locate(line[i]);
            const auto [nextOff, next] = locate(line[std::min(i + 1, line.size() - 1)]);
            if (off == 0 || off * nextOff < 0)
            {
                found.*bound = off == 0 ? value : value + (next - value) * off / (off - nextOff);
            }
        }
        found.*bound = atX ? std::exp(found.*bound) : found.*bound;
    }
    return found.low > found.value || found.high < found.value || found.low > found.high
               ? Interval{found.value, found.high, found.low}
               : found;
}

/** \return the bit rate at a distance: nearer than the whole line its fastest, and farther none */
Interval
ReadBitRate(const Line& line, double distanceM)
{
    Interval rate = ReadOff(line, true, distanceM);
    for (const auto bound : BOUNDS)
    {
        double fastest = line.empty() ? NAN : 0;
        for (const Mark& mark : line)
        {
            fastest = mark.x.*bound >= distanceM ? std::max(fastest, mark.y.value) : fastest;
        }
        rate.*bound = std::isnan(rate.*bound) ? fastest : rate.*bound;
    }
    return rate;
}

/** \return the rates that had errors against Eb/N0. An interval is even on the logarithm. */
Line
ToLine(const Figure& figure, const MeasuredLink& link)
{
    Line line;
    for (const ErrorRates& rates : link.rates)
    {
        const Sample& rate = figure.rate == "ber" ? rates.ber : rates.ser;
        const double mean = rate.GetMean();
        if (mean > 0 && rate.GetCount() > 1)
        {
            const double factor = std::exp(rate.GetMargin() / mean);
            line.push_back(
                {Exactly(rates.ebn0Db), {mean, mean / factor, std::min(mean * factor, 1.0)}});
        }
    }
    std::sort(line.begin(), line.end(), [](const Mark& a, const Mark& b) {
        return a.x.value < b.x.value;
    });
    return line;
}

/** \return how far a scheme has some Eb/N0 */
Interval
ToDistanceM(const NetworkConfig& budget, const Scheme& scheme, const Interval& ebn0Db)
{
    const auto source =
        MakeStatisticalSource(budget.channel, budget.slope, {}, scheme.facts.occupancy.band, 0);
    const auto find = [&](double db) -> double {
        const auto getExcessDb = [&](double logM) {
            const LinkBudget& link = budget.linkBudget;
            return ToDb(link.GetCn0Hz(scheme, *source, {std::exp(logM)}, link) /
                        scheme.facts.bitRateBps) -
                   db;
        };
        constexpr double WIDEST = 16; // 0.1 micrometres to 9,000 km
        if (!(getExcessDb(-WIDEST) > 0 && getExcessDb(WIDEST) < 0))
        {
            return NAN;
        }
        return std::exp(
            boost::math::tools::bisect(getExcessDb, -WIDEST, WIDEST, [](double a, double b) {
                return b - a < 1e-12;
            }).first);
    };
    return {find(ebn0Db.value), find(ebn0Db.high), find(ebn0Db.low)};
}

/** Adds what one link gives to its curve. \param value of the varied key */
void
AddLink(const Figure& figure, const MeasuredLink& link, double value, Line& curve)
{
    const Line rates = ToLine(figure, link);
    if (figure.kind == Figure::Kind::RANGE)
    {
        const Interval rangeM =
            ToDistanceM(figure.budget, *link.scheme, ReadOff(rates, false, figure.target));
        if (!std::isnan(rangeM.value))
        {
            curve.push_back({rangeM, Exactly(link.scheme->facts.bitRateBps / 1e6)});
        }
        return;
    }
    for (const auto& [ebn0Db, rate] : rates)
    {
        curve.push_back({figure.kind == Figure::Kind::DISTANCE
                             ? ToDistanceM(figure.budget, *link.scheme, ebn0Db)
                         : figure.kind == Figure::Kind::VARIED ? Exactly(value)
                                                               : ebn0Db,
                         rate});
    }
}

/** \return the difference of two estimates, or their ratio, as if they were independent */
Interval
CompareCurves(Interval a, Interval b, bool ratio)
{
    const auto apply = [&](Interval& interval, double (*function)(double)) {
        for (const auto bound : BOUNDS)
        {
            interval.*bound = ratio ? function(interval.*bound) : interval.*bound;
        }
    };
    apply(a, std::log);
    apply(b, std::log);
    const double value = a.value - b.value;
    Interval result{value,
                    value - std::hypot(a.value - a.low, b.high - b.value),
                    value + std::hypot(a.high - a.value, b.value - b.low)};
    apply(result, std::exp);
    return result;
}

const char*
JudgeClaim(const Figure::Claim& claim, const Interval& measured)
{
    if (std::isnan(measured.value))
    {
        return "not reached";
    }
    if (measured.low >= claim.minimum && measured.high <= claim.maximum)
    {
        return "holds";
    }
    if (measured.high < claim.minimum || measured.low > claim.maximum)
    {
        return "differs";
    }
    return "unclear";
}

} // namespace

Tables
ReadFigure(const Figure& figure, const std::vector<MeasuredLink>& links)
{
    const bool ranges = figure.kind == Figure::Kind::RANGE;
    Tables tables;
    tables["figures"].Add({{"figure", figure.name},
                           {"title", figure.title},
                           {"choices", figure.choices},
                           {"x_axis",
                            figure.kind == Figure::Kind::EBN0     ? "Eb/N0 (dB)"
                            : figure.kind == Figure::Kind::VARIED ? figure.axis
                                                                  : "Distance (m)"},
                           {"y_axis",
                            ranges                 ? "Bit rate (Mb/s)"
                            : figure.rate == "ber" ? "Bit error rate"
                                                   : "Symbol error rate"}});

    std::map<std::string, Line> lines;
    auto link = links.begin();
    for (const Figure::Curve& curve : figure.curves)
    {
        Line& line = lines[curve.label];
        for (size_t i = 0; i < curve.links.size(); ++i)
        {
            AddLink(figure, *link++, curve.values.empty() ? 0 : curve.values[i], line);
        }
        // A curve without a point still has a row, and so its line in the legend.
        for (const Mark& mark : line.empty() ? Line{{UNKNOWN, UNKNOWN}} : line)
        {
            tables["figure_points"].Add(
                {{"figure", figure.name}, {"curve", curve.label}, {"x", mark.x}, {"y", mark.y}});
        }
    }
    for (const Figure::Claim& claim : figure.claims)
    {
        const auto read = [&](const std::string& label) {
            return ranges && claim.x ? ReadBitRate(lines.at(label), *claim.x)
                                     : ReadOff(lines.at(label),
                                               claim.x.has_value(),
                                               claim.x ? *claim.x : *claim.y);
        };
        const Interval measured =
            claim.versus.empty()
                ? read(claim.curve)
                : CompareCurves(read(claim.curve), read(claim.versus), claim.x.has_value());
        tables["claims"].Add({{"figure", figure.name},
                              {"claim", claim.text},
                              {"paper", claim.paper},
                              {"measured", measured},
                              {"verdict", JudgeClaim(claim, measured)}});
    }
    return tables;
}

} // namespace ns3::uwb
