// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-svg-syntax.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <svgpp/definitions.hpp>
#include <svgpp/parser/path_data.hpp>
#include <svgpp/parser/transform_list.hpp>
#include <svgpp/utility/arc_endpoint_to_center.hpp>

namespace ns3::uwb
{

namespace
{

/** Arcs stay arcs, as SVG++ would cut one without a radius into curves without end. */
struct SvgPathPolicy : svgpp::policy::path::minimal
{
    static const bool arc_as_cubic_bezier = false; // NOLINT(readability-identifier-naming)
};

// NOLINTBEGIN(readability-identifier-naming): SVG++ calls these by its own names.
/** Takes what SVG++ finds. */
struct SvgEvents
{
    using Absolute = svgpp::tag::coordinate::absolute;

    void path_move_to(double x, double y, Absolute /* tag */)
    {
        earlierPoints += outlines.empty() ? 0 : GetOpen().size();
        outlines.push_back({{x, y}});
    }

    void path_line_to(double x, double y, Absolute /* tag */)
    {
        GetOpen().emplace_back(x, y);
    }

    void path_cubic_bezier_to(double x1,
                              double y1,
                              double x2,
                              double y2,
                              double x,
                              double y,
                              Absolute /* tag */)
    {
        Outline& outline = GetOpen();
        const std::array<PlanPoint, 4> p{outline.back(),
                                         PlanPoint(x1, y1),
                                         PlanPoint(x2, y2),
                                         PlanPoint(x, y)};
        // Editors write straight lines as curves too.
        const Eigen::ParametrizedLine<double, 2> chord(p[0], (p[3] - p[0]).normalized());
        const bool straight =
            std::max(chord.distance(p[1]), chord.distance(p[2])) <= 1e-3 * (p[3] - p[0]).norm();
        constexpr int STEPS = 8;
        for (int step = straight ? STEPS : 1; step <= STEPS; ++step)
        {
            const double t = static_cast<double>(step) / STEPS;
            const double s = 1 - t;
            outline.emplace_back(s * s * s * p[0] + 3 * s * t * (s * p[1] + t * p[2]) +
                                 t * t * t * p[3]);
        }
    }

    void path_elliptical_arc_to(double rx,
                                double ry,
                                double degrees,
                                bool large,
                                bool rising,
                                double x,
                                double y,
                                Absolute /* tag */)
    {
        Outline& outline = GetOpen();
        const PlanPoint from = outline.back();
        if (rx != 0 && ry != 0 && from != PlanPoint(x, y))
        {
            PlanPoint radii(std::abs(rx), std::abs(ry));
            PlanPoint centre;
            const double tilt = degrees * M_PI / 180;
            double start = 0;
            double end = 0;
            svgpp::arc_endpoint_to_center(from.x(),
                                          from.y(),
                                          x,
                                          y,
                                          radii.x(),
                                          radii.y(),
                                          tilt,
                                          large,
                                          rising,
                                          centre.x(),
                                          centre.y(),
                                          start,
                                          end);
            const double sweep = end - start +
                                 ((end > start) == rising ? 0
                                  : rising                ? 2 * M_PI
                                                          : -2 * M_PI);
            AppendArc(Placement(Placement::Identity()).translate(centre).rotate(tilt).scale(radii),
                      start,
                      sweep,
                      outline);
            outline.pop_back();
        }
        outline.emplace_back(x, y);
    }

    void path_close_subpath()
    {
        Outline& outline = GetOpen();
        const PlanPoint start = outline[0];
        outline.push_back(start);
        path_move_to(start.x(), start.y(), {});
    }

    static void path_exit()
    {
    }

    void transform_matrix(const boost::array<double, 6>& m)
    {
        placement.matrix() << m[0], m[2], m[4], m[1], m[3], m[5];
    }

    // NOLINTEND(readability-identifier-naming)

    Outline& GetOpen()
    {
        if (outlines.empty())
        {
            outlines.push_back({PlanPoint::Zero()});
        }
        if (earlierPoints + outlines.back().size() > 2 * MAX_DRAWN_LINES)
        {
            throw RefuseMoreLines();
        }
        return outlines.back();
    }

    std::vector<Outline> outlines;
    size_t earlierPoints = 0; //!< in all but the last of those
    Placement placement = Placement::Identity();
};

template <class Parser, class Attribute>
SvgEvents
ParseSvgValue(const char* what, const std::string& text)
{
    SvgEvents events;
    try
    {
        if (text.find_first_not_of(" \t\r\n") != std::string::npos && text != "none")
        {
            Parser::parse(Attribute(), events, text, svgpp::tag::source::attribute());
        }
    }
    catch (const svgpp::exception_base&)
    {
        throw InputError(std::string("the ") + what + " " + Quote(text) + " is not valid SVG");
    }
    return events;
}

} // namespace

std::vector<Outline>
ParseSvgPath(const std::string& data)
{
    using Parser =
        svgpp::value_parser<svgpp::tag::type::path_data, svgpp::path_policy<SvgPathPolicy>>;
    return ParseSvgValue<Parser, svgpp::tag::attribute::d>("path", data).outlines;
}

Placement
ParseSvgTransform(const std::string& list)
{
    using Parser = svgpp::value_parser<svgpp::tag::type::transform_list>;
    return ParseSvgValue<Parser, svgpp::tag::attribute::transform>("transform", list).placement;
}

} // namespace ns3::uwb
