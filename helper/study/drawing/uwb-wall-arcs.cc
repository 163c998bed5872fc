// SPDX-License-Identifier: GPL-2.0-or-later
// The two faces of a round wall are cut into chords at different angles, so no two are parallel.
// By their angle and their radius they are straight, and pair as others do.

#include "uwb-drawing.h"
#include "uwb-wall-line.h"

#include <map>
#include <optional>

namespace ns3::uwb
{

namespace
{

constexpr double WIDEST_TURN = 0.4; //!< from one chord to the next, in radians
constexpr double SLIGHTEST_TURN = 0.003;
constexpr double CENTRE_GRID_M = 0.02; //!< on which centres are the same

/** \return the centre of the circle of which two lines are equal chords in a row, if they are */
std::optional<PlanPoint>
FindArcCentre(const WallLine& one, const WallLine& next)
{
    const double lengthM = one.GetLengthM();
    const PlanPoint end = one.Locate(next.to) - PlanPoint(lengthM, 0);
    const double turn = std::atan2(end.y(), end.x());
    if (one.kind != next.kind || (next.from - one.to).norm() > 1e-6 ||
        std::abs(end.norm() - lengthM) > 1e-3 * lengthM || std::abs(turn) > WIDEST_TURN ||
        std::abs(turn) < SLIGHTEST_TURN)
    {
        return std::nullopt;
    }
    const PlanPoint along = one.GetAlong();
    return (one.from + one.to) / 2 +
           lengthM / 2 / std::tan(turn / 2) * PlanPoint(-along.y(), along.x());
}

/** Chords round one centre, and their images in which x is the way round and y the radius. */
struct Ring
{
    void Unroll(const WallLine& chord, std::vector<WallLine>& images) const
    {
        const PlanPoint from = chord.from - centre;
        const PlanPoint to = chord.to - centre;
        const double chordRadiusM = from.norm();
        const double start = std::atan2(from.y(), from.x());
        const double end = start + std::atan2(from.x() * to.y() - from.y() * to.x(), from.dot(to));
        // One that crosses the cut at half a turn is in two parts.
        for (const double shift : {-2 * M_PI, 0.0, 2 * M_PI})
        {
            const double low = std::max(std::min(start, end) + shift, -M_PI);
            const double high = std::min(std::max(start, end) + shift, M_PI);
            if (high - low > 1e-9)
            {
                images.push_back({{radiusM * low, chordRadiusM},
                                  {radiusM * high, chordRadiusM},
                                  chord.kind,
                                  chord.place});
            }
        }
    }

    void Roll(const WallLine& image, std::vector<WallLine>& chords) const
    {
        const auto steps =
            static_cast<int>(std::ceil(image.GetLengthM() / radiusM / CHORD_ANGLE - 1e-6));
        const auto getPoint = [&](int step) {
            const PlanPoint place = image.from + (image.to - image.from) * step / steps;
            return PlanPoint(centre + place.y() * PlanPoint(std::cos(place.x() / radiusM),
                                                            std::sin(place.x() / radiusM)));
        };
        for (int step = 0; step < steps; ++step)
        {
            chords.push_back(
                {getPoint(step), getPoint(step + 1), image.kind, image.place, image.thicknessM});
        }
    }

    PlanPoint centre;
    double radiusM; //!< on which the way round is measured
};

} // namespace

void
PairArcs(std::vector<WallLine>& lines, const std::vector<double>& maxThicknessM, WorkLimit& limit)
{
    using Chords = std::multimap<double, size_t>; // by radius
    std::map<std::tuple<uint32_t, double, double>, std::pair<PlanPoint, Chords>> circles;
    for (size_t i = 0; i < lines.size(); ++i)
    {
        auto centre = i + 1 < lines.size() ? FindArcCentre(lines[i], lines[i + 1]) : std::nullopt;
        centre = !centre && i > 0 ? FindArcCentre(lines[i - 1], lines[i]) : centre;
        if (centre)
        {
            // The grid is shifted, so that no round number is on a border.
            const PlanPoint cell =
                (*centre / CENTRE_GRID_M + PlanPoint(0.123, 0.123)).array().round();
            auto& [common, chords] =
                circles.try_emplace({lines[i].kind, cell.x(), cell.y()}, *centre, Chords())
                    .first->second;
            chords.emplace((lines[i].from - common).norm(), i);
        }
    }
    std::vector<bool> replaced(lines.size());
    std::vector<WallLine> walls;
    for (const auto& [key, circle] : circles)
    {
        const auto& [centre, chords] = circle;
        for (auto first = chords.begin(), last = first; first != chords.end(); first = last)
        {
            const Ring ring{centre, first->first};
            std::vector<WallLine> images;
            for (double radiusM = ring.radiusM;
                 last != chords.end() && last->first - radiusM <= maxThicknessM[std::get<0>(key)];
                 ++last)
            {
                radiusM = last->first;
                ring.Unroll(lines[last->second], images);
            }

            images = PairFaces(std::move(images), maxThicknessM, limit);
            if (std::any_of(images.begin(), images.end(), [](const WallLine& image) {
                    return image.thicknessM > 0;
                }))
            {
                std::for_each(first, last, [&](const auto& chord) {
                    replaced[chord.second] = true;
                });
                std::for_each(images.begin(), images.end(), [&](const WallLine& image) {
                    ring.Roll(image, walls);
                });
            }
        }
    }
    for (size_t i = 0; i < lines.size(); ++i)
    {
        walls.insert(walls.end(), replaced[i] ? 0 : 1, lines[i]);
    }
    lines = std::move(walls);
}

} // namespace ns3::uwb
