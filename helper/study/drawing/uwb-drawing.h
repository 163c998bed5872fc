// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DRAWING_H
#define UWB_DRAWING_H

#include "ns3/uwb-globe.h"
#include "ns3/uwb-input-error.h"
#include "ns3/uwb-input-stream.h"
#include "ns3/uwb-panel.h"

#include <Eigen/Geometry>

#include <map>
#include <optional>

namespace ns3::uwb
{

constexpr size_t MAX_DRAWN_LINES = 2000000; //!< with every copy of a block
constexpr size_t MAX_NESTING = 64;          //!< of blocks, and of SVG's uses
constexpr double CHORD_ANGLE = M_PI / 16;   //!< the most of an arc that one line stands for

using Placement = Eigen::AffineCompact2d; //!< takes a part's coordinates to those of its whole
using Outline = std::vector<PlanPoint>;   //!< a closed one ends with its first point

/** \return the error for a drawing with more than MAX_DRAWN_LINES */
InputError RefuseMoreLines();

/** All that a drawing says of some of its lines. */
struct DrawnLayer
{
    std::string name;                //!< for the user
    std::vector<std::string> tags{}; //!< the names that they go by, the nearest first; or KEY=VALUE
    bool hidden = false;
    std::string material{}; //!< if a property states one
    std::string level{};    //!< likewise the storeys, with semicolons between
    double thickness = 0;   //!< 0 if it is not stated
    double height = 0;      //!< likewise
    std::optional<double> lossDb{};
    bool centred = false;  //!< whether a line with a thickness is the middle of its wall
    std::string problem{}; //!< with a property, which matters only if they are walls

    /** \return whether it comes before another in some order */
    bool operator<(const DrawnLayer& other) const;

    /** Takes a property, if its key is one of those of the members. */
    void Set(const std::string& key, const std::string& value);
};

/** A straight piece of a drawing. */
struct DrawnLine
{
    PlanPoint from;
    PlanPoint to;
    uint32_t layer; //!< an index
    uint32_t place; //!< its line in the file, or its feature's number
    double elevation = 0;
};

/** The lines of a floor plan, in the units of its file and with y upwards. */
class Drawing
{
  public:
    /** \return the index of a layer, which is added if it is new \throw InputError for too many */
    uint32_t Find(const DrawnLayer& layer);

    /** Adds the lines between some points. \throw InputError for too many, or if one is not finite
     */
    void Add(const Outline& outline, const Placement& placement, uint32_t layer, size_t place);

    /** \return the box round all its lines */
    Eigen::AlignedBox2d GetExtent() const;

    std::string format;
    std::optional<double> unitM;  //!< if the file states it
    std::string unitName;         //!< of that
    bool imperial = false;        //!< whether it is known not to be metric
    bool drawsSizes = false;      //!< whether thicknesses and heights are in its units too
    bool hasFeatures = false;     //!< whether places are those, and not lines
    std::optional<LonLat> origin; //!< if it was in longitudes and latitudes
    std::vector<const DrawnLayer*> layers;
    std::vector<DrawnLine> lines;
    std::map<std::string, size_t> others; //!< how many it has of each kind of thing that is no line

    Drawing() = default;
    Drawing(Drawing&&) = default;

  private:
    std::map<DrawnLayer, uint32_t> m_indices;
};

/**
 * Adds a part of an ellipse to an outline, as two or more equal chords of at most 11.25 degrees.
 *
 * \param ellipse takes the unit circle to it
 * \param start the angle on that circle, whose point is added only to an empty outline
 * \param sweep anticlockwise, of at most one turn
 * \param outline gains the points
 */
void AppendArc(const Placement& ellipse, double start, double sweep, Outline& outline);

// The readers. Each throws an InputError that names the line or the feature.

/** \return the lines, polylines, arcs and blocks of an ASCII DXF file's model space */
Drawing ReadDxf(InputStream& stream);

/** \return the shapes of an SVG file, with the origin at the lower left of its page */
Drawing ReadSvg(InputStream& stream);

/** \param stream the file \param origin of longitudes and latitudes; else their south-west corner
 * \return the lines and polygons of a GeoJSON file */
Drawing ReadGeoJson(InputStream& stream, const std::optional<LonLat>& origin);

} // namespace ns3::uwb

#endif // UWB_DRAWING_H
