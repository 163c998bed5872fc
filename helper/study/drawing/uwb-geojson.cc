// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-drawing.h"

#include "ns3/uwb-heading.h"
#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string.hpp>
#include <nlohmann/json.hpp>

#include <istream>

namespace ns3::uwb
{

namespace
{

using Json = nlohmann::json;

constexpr size_t MAX_JSON_DEPTH = 64;
constexpr size_t MAX_FEATURE_VALUES = MAX_DRAWN_LINES;
constexpr size_t MAX_PROPERTIES = 64;
constexpr double LONGEST_DEGREES = 0.005; //!< of most lines; in metres, walls are longer

/** \return a member of an object; null if there is none */
const Json&
GetMember(const Json& object, const char* key)
{
    static const Json none;
    return object.is_object() && object.contains(key) ? object[key] : none;
}

std::string
SpellJson(const Json& value)
{
    return value.is_string() ? boost::trim_copy(value.get_ref<const std::string&>().substr(0, 255))
           : value.is_number()  ? FormatNumber(value.get<double>())
           : value.is_boolean() ? value.dump()
                                : "";
}

DrawnLayer
DescribeFeature(const Json& feature, bool closed)
{
    DrawnLayer layer;
    layer.centred = !closed;
    std::map<std::string, std::string> values;
    const Json& properties = GetMember(feature, "properties");
    for (auto entry = properties.begin(); properties.is_object() && entry != properties.end();
         ++entry)
    {
        const std::string value = SpellJson(entry.value());
        layer.Set(entry.key(), value);
        if (!value.empty() && values.size() < MAX_PROPERTIES)
        {
            values[boost::to_lower_copy(entry.key().substr(0, 255), std::locale::classic())] =
                value;
        }
    }
    values.emplace("feature_type", SpellJson(GetMember(feature, "feature_type"))); // IMDF's
    layer.tags.insert(layer.tags.end(), layer.material.empty() ? 0 : 1, layer.material);
    for (const std::string key : {"layer",
                                  "indoor",
                                  "barrier",
                                  "category",
                                  "class",
                                  "kind",
                                  "type",
                                  "wall",
                                  "building",
                                  "highway",
                                  "railway",
                                  "waterway",
                                  "natural",
                                  "landuse",
                                  "leisure",
                                  "feature_type",
                                  "name"})
    {
        const auto found = values.find(key);
        if (found != values.end() && !found->second.empty() &&
            !IsAmong(found->second, "no false") && (key != "name" || layer.tags.empty()) &&
            (key != "layer" || values.count("indoor") == 0))
        {
            // In OpenStreetMap's wall=yes and building=school, the key tells what it is.
            layer.tags.push_back(
                IsAmong(key, "wall building highway railway waterway natural landuse leisure")
                    ? key
                    : found->second);
        }
    }
    // There, every room and every building has walls.
    if (values["indoor"] == "room" || (!values["building"].empty() && values["building"] != "no"))
    {
        layer.tags.insert(layer.tags.begin() + (layer.tags.empty() ? 0 : 1), "wall");
    }
    layer.name = layer.tags.empty() ? "(unnamed)" : layer.tags[0];
    layer.tags.resize(std::max<size_t>(layer.tags.size(), 1), layer.name);
    for (const auto& [key, value] : values)
    {
        layer.tags.insert(layer.tags.end(), value.empty() ? 0 : 1, key + "=" + value);
    }
    return layer;
}

/** Draws features, one at a time. */
class GeoJsonReader
{
  public:
    void AddFeature(const Json& feature)
    {
        ++features;
        BlamePlace("feature " + std::to_string(features), [&] {
            const bool bare =
                GetMember(feature, "type") != "Feature" && !feature.contains("geometry");
            AddGeometry(bare ? feature : GetMember(feature, "geometry"), feature);
        });
    }

    Drawing drawing;
    size_t features = 0;

  private:
    void AddGeometry(const Json& geometry, const Json& feature)
    {
        const std::string type = SpellJson(GetMember(geometry, "type"));
        if (geometry.is_null() || IsAmong(type, "Point MultiPoint"))
        {
            ++drawing.others[geometry.is_null() ? "without a geometry" : type];
        }
        else if (type == "GeometryCollection")
        {
            for (const Json& part : GetMember(geometry, "geometries"))
            {
                AddGeometry(part, feature);
            }
        }
        else if (IsAmong(type, "LineString MultiLineString Polygon MultiPolygon"))
        {
            const bool closed = boost::ends_with(type, "Polygon");
            AddOutlines(GetMember(geometry, "coordinates"),
                        (closed ? 1 : 0) + (type[0] == 'M' ? 1 : 0),
                        closed,
                        drawing.Find(DescribeFeature(feature, closed)));
        }
        else
        {
            throw InputError(Quote(type) + " is no type of GeoJSON's geometries");
        }
    }

    /** \param depth of the lists round each outline */
    void AddOutlines(const Json& list, int depth, bool closed, uint32_t layer)
    {
        const auto refuse = [] {
            return InputError("its coordinates are not the lists of [x, y] that its type needs");
        };
        if (!list.is_array())
        {
            throw refuse();
        }
        Outline outline;
        for (const Json& item : list)
        {
            if (depth > 0)
            {
                AddOutlines(item, depth - 1, closed, layer);
                continue;
            }
            if (!item.is_array() || item.size() < 2 || !item[0].is_number() || !item[1].is_number())
            {
                throw refuse();
            }
            outline.emplace_back(item[0].get<double>(), item[1].get<double>());
        }
        if (closed && !outline.empty())
        {
            outline.push_back(PlanPoint(outline[0]));
        }
        drawing.Add(outline, Placement::Identity(), layer, features);
    }
};

// NOLINTBEGIN(readability-identifier-naming): the parser calls these by its own names.
/** Builds the document but for its list of features, each of which is drawn and then dropped. */
class FeatureSplitter
{
  public:
    explicit FeatureSplitter(GeoJsonReader& reader)
        : m_reader(reader)
    {
    }

    bool null()
    {
        return Add({});
    }

    bool boolean(bool value)
    {
        return Add(value);
    }

    bool number_integer(int64_t value)
    {
        return Add(value);
    }

    bool number_unsigned(uint64_t value)
    {
        return Add(value);
    }

    bool number_float(double value, const std::string& /* text */)
    {
        return Add(value);
    }

    bool string(const std::string& value)
    {
        return Add(value);
    }

    static bool binary(const Json::binary_t& /* value */)
    {
        return false;
    }

    bool key(const std::string& name)
    {
        m_key = name;
        return true;
    }

    bool start_object(size_t /* size */)
    {
        return Add(Json::object());
    }

    bool start_array(size_t /* size */)
    {
        const bool features = m_open.empty() || (m_open.size() == 1 && m_key == "features");
        Add(Json::array());
        m_features = features ? m_open.back() : m_features;
        return true;
    }

    bool end_object()
    {
        m_open.pop_back();
        if (!m_open.empty() && m_open.back() == m_features)
        {
            m_reader.AddFeature(m_features->back());
            m_features->clear();
            m_values = 0;
        }
        return true;
    }

    bool end_array()
    {
        m_features = m_open.back() == m_features ? nullptr : m_features;
        m_open.pop_back();
        return true;
    }

    static bool parse_error(size_t /* place */,
                            const std::string& /* token */,
                            const Json::exception& error)
    {
        const std::string_view what = error.what();
        throw InputError(Printable(std::string(what.substr(what.find(']') + 2, 300))));
    }

    // NOLINTEND(readability-identifier-naming)

    Json root;

  private:
    bool Add(Json value)
    {
        if (m_open.size() > MAX_JSON_DEPTH || ++m_values > MAX_FEATURE_VALUES)
        {
            throw InputError("the JSON is nested more than " + std::to_string(MAX_JSON_DEPTH) +
                             " deep, or has more than " + std::to_string(MAX_FEATURE_VALUES) +
                             " values in one feature");
        }
        Json& slot = m_open.empty()              ? root
                     : m_open.back()->is_array() ? m_open.back()->emplace_back()
                                                 : (*m_open.back())[m_key];
        slot = std::move(value);
        m_open.insert(m_open.end(), slot.is_structured() ? 1 : 0, &slot);
        return true;
    }

    GeoJsonReader& m_reader;
    std::vector<Json*> m_open;
    Json* m_features = nullptr; //!< while that list is open
    std::string m_key;
    size_t m_values = 0;
};

/** Puts longitudes and latitudes, or the web's Mercator projection, into metres. */
void
SettleCoordinates(const std::string& system, const std::optional<LonLat>& origin, Drawing& drawing)
{
    const std::vector<std::string> words = SplitName(system);
    const bool mercator = !words.empty() && IsAmong(words.back(), "3857 900913 102100 3785");
    const auto convert = [&](const std::function<PlanPoint(const PlanPoint&)>& map) {
        for (DrawnLine& line : drawing.lines)
        {
            line.from = map(line.from);
            line.to = map(line.to);
        }
    };
    if (mercator)
    {
        convert([](const PlanPoint& point) {
            constexpr double MERCATOR_RADIUS_M = 6378137;
            const PlanPoint angles = point / MERCATOR_RADIUS_M;
            return PlanPoint(180 / M_PI * PlanPoint(angles.x(), std::atan(std::sinh(angles.y()))));
        });
    }
    const Eigen::AlignedBox2d box = drawing.GetExtent();
    const LonLat corner{box.min().x(), box.min().y()};
    const bool onGlobe = IsOnGlobe(corner) && IsOnGlobe({box.max().x(), box.max().y()});
    const size_t tiny =
        std::count_if(drawing.lines.begin(), drawing.lines.end(), [](const DrawnLine& line) {
            return (line.to - line.from).norm() < LONGEST_DEGREES;
        });
    if (!mercator && !(onGlobe && 2 * tiny > drawing.lines.size()))
    {
        // Among these codes of EPSG are the state planes in feet.
        const double code = words.empty() ? 0 : ParseNumber(words.back()).value_or(0);
        drawing.imperial = boost::contains(system, "ft") || (code >= 2222 && code <= 2289) ||
                           (code >= 2867 && code <= 2930) || (code >= 3359 && code <= 3760) ||
                           (code >= 6405 && code <= 6626);
        if (!drawing.imperial && (boost::contains(system, "+units=m") || (code > 0 && !onGlobe)))
        {
            drawing.unitM = 1;
            drawing.unitName = "metres";
        }
        return;
    }
    drawing.origin = origin.value_or(corner);
    drawing.unitM = 1;
    drawing.unitName = "longitudes and latitudes";
    convert([&](const PlanPoint& point) {
        return PlanPoint(ToLocal({point.x(), point.y()}, origin.value_or(corner)).data());
    });
}

} // namespace

Drawing
ReadGeoJson(InputStream& stream, const std::optional<LonLat>& origin)
{
    GeoJsonReader reader;
    FeatureSplitter splitter(reader);
    try
    {
        std::istream input(&stream);
        Json::sax_parse(input, &splitter, Json::input_format_t::json, true, true);
        const Json& root = splitter.root;
        if (root.is_object() && !root.contains("features"))
        {
            if (!root.contains("geometry") && !root.contains("coordinates") &&
                !root.contains("geometries"))
            {
                throw InputError("this JSON is no GeoJSON, as it has no features");
            }
            reader.AddFeature(root);
        }
        SettleCoordinates(
            SpellJson(GetMember(GetMember(GetMember(root, "crs"), "properties"), "name")),
            origin,
            reader.drawing);
    }
    catch (const InputError& error)
    {
        throw boost::starts_with(error.what(), stream.path.string() + ":")
            ? error
            : InputError(stream.path.string() + ": " + error.what());
    }
    reader.drawing.format = "GeoJSON";
    reader.drawing.hasFeatures = true;
    return std::move(reader.drawing);
}

} // namespace ns3::uwb
